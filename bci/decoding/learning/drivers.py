"""Says at which electrodes and in which bands imagery differs from rest."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from bci.decoding.learning.focuses.electrodes import Filters, freedom_per_s
from bci.decoding.learning.memory import Example, training_set
from bci.events import REST

BANDS_HZ = Filters.bands_hz
_FEWEST_TRIALS = 8
_CLEAR_T = 3.0
_OVER_MOTOR_CORTEX = re.compile(r"(FC|C|CP)[1-6z]( sulcus)?")
_MOTOR_BANDS_HZ = (8.0, 30.0)
_NARROW = len(BANDS_HZ) - 1  # the last band spans the others


@dataclass(frozen=True)
class Drivers:
    """The clearest changes in power that go with the cues.

    These are patterns of the signal, not the decoder's weights, which also serve to cancel noise
    (Haufe et al. 2014).

    Attributes
    ----------
    electrodes : tuple of str
        Up to three electrodes, the clearest first. With the motor focus, those over the beams.
    bands_hz : tuple of (float, float)
        Up to two bands, the clearest first.
    falls : bool
        Whether the clearest change is a fall in power during imagery.
    motor_like : bool
        Whether most of the three clearest changes are falls in the mu or beta rhythm over the
        motor cortex. Otherwise attention or vision may be what the decoder hears.
    """

    electrodes: tuple[str, ...]
    bands_hz: tuple[tuple[float, float], ...]
    falls: bool
    motor_like: bool


def find_drivers(
    examples: Sequence[Example], classes: Sequence[str], channels: tuple[str, ...]
) -> Drivers | None:
    """Return the drivers, or None while no change in power is clear."""
    examples = [
        each for each in examples if 2 * len({*channels} & {*each.channels}) >= len(channels)
    ]
    counts = np.bincount([each.label for each in examples], minlength=len(classes))
    if counts.min() < _FEWEST_TRIALS:
        return None
    data = training_set(examples, channels, bands=len(examples[0].covariance))
    bias = 1 / (freedom_per_s(BANDS_HZ[:_NARROW]) * data.clean_s[:, None])
    powers = np.log(np.einsum("tbii->tbi", data.covariances[:, :_NARROW])) + bias[..., None]
    contrasts = []
    for label in range(len(classes) - (REST in classes)):
        others = data.labels == len(classes) - 1 if REST in classes else data.labels != label
        mine, theirs = powers[data.labels == label, :_NARROW], powers[others, :_NARROW]
        error = np.sqrt(mine.var(axis=0) / len(mine) + theirs.var(axis=0) / len(theirs)) + 1e-9
        contrasts.append((mine.mean(axis=0) - theirs.mean(axis=0)) / error)
    # With no rest, one movement's fall is the other's rise, and it is read as the fall.
    falls, rises = np.min(contrasts, axis=0), np.max(contrasts, axis=0)
    t_values = np.where(rises > 1e-6 - falls, rises, falls)
    order = np.argsort(-np.abs(t_values), axis=None)
    clear = [divmod(int(i), len(channels)) for i in order if abs(t_values.flat[i]) >= _CLEAR_T]
    if not clear:
        return None
    motor = [
        t_values[band, row] < 0
        and _OVER_MOTOR_CORTEX.fullmatch(channels[row]) is not None
        and _MOTOR_BANDS_HZ[0] <= np.mean(BANDS_HZ[band]) <= _MOTOR_BANDS_HZ[1]
        for band, row in clear[:3]
    ]
    return Drivers(
        electrodes=tuple(
            dict.fromkeys(channels[row].removesuffix(" sulcus") for _band, row in clear)
        )[:3],
        bands_hz=tuple(dict.fromkeys(BANDS_HZ[band] for band, _row in clear))[:2],
        falls=bool(t_values[clear[0]] < 0),
        motor_like=bool(2 * sum(motor) > len(motor)),
    )
