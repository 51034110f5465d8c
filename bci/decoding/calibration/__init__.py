"""Trains a decoder on recordings with cues, and cross-validates it.

Start at `calibrate`, which returns a `Model` with its `Verdict`. To fit and score many splits of
the same recordings, `prepare` filters them and extracts features once; `Prepared.fit` and
`Prepared.score`, or `train` and `replay`, then work on any of their trials.
"""

from bci.decoding.calibration.chance import level_to_beat
from bci.decoding.calibration.model import Model
from bci.decoding.calibration.prepared import Prepared, prepare
from bci.decoding.calibration.training import calibrate, replay, train
from bci.decoding.calibration.verdict import Verdict
from bci.signal.trials import Trial

__all__ = [
    "Model",
    "Prepared",
    "Trial",
    "Verdict",
    "calibrate",
    "level_to_beat",
    "prepare",
    "replay",
    "train",
]
