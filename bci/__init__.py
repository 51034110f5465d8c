"""EEG in, commands out. Nothing here knows of a window or a patient.

Start at `read` for a recording, at `Learner` for a decoder that learns from the trials of play, and
at `calibrate` for one that is trained once. Both decoders turn chunks of samples into `Step`s.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from bci.errors import BciError

if TYPE_CHECKING:
    from bci.calibration import Model, Verdict, calibrate
    from bci.decoders.motor_beams import MotorBeams
    from bci.formats import read
    from bci.learning import Forecast, Learner, LiveLearner
    from bci.live import LiveDecoder, Step
    from bci.recording import Marker, Recording

__version__ = "0.3.0"

__all__ = [
    "BciError",
    "Forecast",
    "Learner",
    "LiveDecoder",
    "LiveLearner",
    "Marker",
    "Model",
    "MotorBeams",
    "Recording",
    "Step",
    "Verdict",
    "calibrate",
    "read",
]

# Loaded on first use: the numerical libraries take seconds, and the first screen needs none.
_HOMES = {
    "Forecast": "bci.learning",
    "Learner": "bci.learning",
    "LiveDecoder": "bci.live",
    "LiveLearner": "bci.learning",
    "Marker": "bci.recording",
    "Model": "bci.calibration",
    "MotorBeams": "bci.decoders.motor_beams",
    "Recording": "bci.recording",
    "Step": "bci.live",
    "Verdict": "bci.calibration",
    "calibrate": "bci.calibration",
    "read": "bci.formats",
}


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module 'bci' has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)
