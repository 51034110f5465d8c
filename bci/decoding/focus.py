"""What a learner may listen to, and which of those a set of channels allows.

This loads nothing slow, so a plan or a screen can use it.
"""

from collections.abc import Sequence
from typing import Literal, get_args

from bci.errors import CalibrationError
from bci.language import _
from bci.signal.channels import canonical, is_muscle

Focus = Literal["any", "motor", "muscle", "both"]
"""any: every electrode. motor: the sensorimotor cortex. muscle: EMG. both: motor and muscle."""

Side = Literal["left", "right"]
"""The hand that `close`, `open` and `wrist` mean."""

Hemispheres = Literal["both", "damaged"]
"""Whether the motor focus hears both hemispheres, or only the one opposite the side."""

FOCUSES: tuple[Focus, ...] = get_args(Focus)


def hears_motor_cortex(channels: Sequence[str]) -> bool:
    """Say whether a cap can tell the hands' cortex from the back of the head.

    Parameters
    ----------
    channels : sequence of str
        The stream's labels, in any spelling. Those that name no 10-05 electrode are ignored.

    Returns
    -------
    bool
    """
    from bci.decoding.beams import Beams  # it loads NumPy

    return (
        len(set(filter(None, map(canonical, channels)))) > 1 and Beams(channels).tell_motor_cortex
    )


def usable_focus(focus: Focus, channels: Sequence[str]) -> Focus:
    """Return the focus to play with on these channels.

    Parameters
    ----------
    focus : {"any", "motor", "muscle", "both"}
        The one that is wanted.
    channels : sequence of str
        The stream's labels.

    Returns
    -------
    str
        `focus`, but "any" in place of "motor" for a cap that cannot hear the motor cortex.

    Raises
    ------
    CalibrationError
        If muscles are wanted and there are none, or "both" is wanted with such a cap.
    """
    if focus in ("muscle", "both") and not any(map(is_muscle, channels)):
        raise CalibrationError(
            _(
                "This signal has no muscle channel. Mark the channels that are on muscles, "
                "add an EMG device, or choose the motor cortex as the focus."
            )
        )
    if focus in ("any", "muscle") or hears_motor_cortex(channels):
        return focus
    if focus == "both":
        raise CalibrationError(
            _(
                "These electrodes cannot tell the motor cortex from the back of the head. "
                "Use a cap with C3 and C4, or choose muscle alone as the focus."
            )
        )
    return "any"
