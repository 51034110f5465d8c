"""What differs between the focuses: the features, their prior and their timing.

Each module gives one `Features`, which names its `Prior` and its `Timing`. The rest of the learner
is the same for all. `electrodes` is the focus "any", and `motor` builds on it.
"""

from collections.abc import Sequence

from bci.decoding.learning.features import Features
from bci.decoding.learning.focuses.electrodes import ElectrodeFeatures
from bci.decoding.learning.focuses.motor import MotorFeatures
from bci.decoding.learning.focuses.muscle import MuscleFeatures
from bci.decoding.learning.state import State


def features_of(state: State, channels: Sequence[str], rate_hz: float) -> Features:
    """Begin the features of a learner with one focus on a stream."""
    if state.focus == "muscle":
        return MuscleFeatures(state.classes, channels, rate_hz)
    if state.focus == "motor":
        return MotorFeatures(
            state.classes, channels, rate_hz, side=state.side, hemispheres=state.hemispheres
        )
    # A frozen learner cannot learn a larger headset, so it keeps to the electrodes that it knows.
    known = state.examples[-1].channels if state.frozen and state.examples else ()
    return ElectrodeFeatures(state.classes, channels, rate_hz, known=known)
