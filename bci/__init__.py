"""EEG in, commands out. Nothing here knows of a window or a patient.

Start at `read` for a recording, at `Learner` for a decoder that learns from the trials of play, and
at `calibrate` for one that is trained once. Both decoders turn chunks of samples into `Step`s.

    inputs -> signal -> decoding -> outputs

Those folders are the way from a sample to a command. `acquisition` drives a live source along it,
and tells the `bus` in `events`. `analysis` asks the same decoders about finished recordings.
"""

import sys
from importlib import import_module
from typing import TYPE_CHECKING

from bci._short_names import STAGE_OF, ShortNames
from bci.errors import BciError

if TYPE_CHECKING:
    from bci.decoding.calibration import Model, Verdict, calibrate
    from bci.decoding.decoders.motor_beams import MotorBeams
    from bci.decoding.learning import Forecast, Learner, LiveLearner
    from bci.decoding.live import LiveDecoder, Step
    from bci.inputs.formats import read
    from bci.signal.recording import Marker, Recording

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
    "Forecast": "bci.decoding.learning",
    "Learner": "bci.decoding.learning",
    "LiveDecoder": "bci.decoding.live",
    "LiveLearner": "bci.decoding.learning",
    "Marker": "bci.signal.recording",
    "Model": "bci.decoding.calibration",
    "MotorBeams": "bci.decoding.decoders.motor_beams",
    "Recording": "bci.signal.recording",
    "Step": "bci.decoding.live",
    "Verdict": "bci.decoding.calibration",
    "calibrate": "bci.decoding.calibration",
    "read": "bci.inputs.formats",
}

sys.meta_path.insert(0, ShortNames())


def __getattr__(name: str) -> object:
    if name in STAGE_OF:
        return import_module(f"bci.{name}")
    if name not in _HOMES:
        raise AttributeError(f"module 'bci' has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)
