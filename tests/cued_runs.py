"""Runs with cues: generated ones, and fixtures of real ones."""

import numpy as np
import pytest

import bci
from bci.signal.recording import Marker, Recording

HANDS = {"left": "T1", "right": "T2"}
HANDS_AND_REST = HANDS | {"rest": "T0"}
GRASP = {"close": "OVTK_GDF_Right", "rest": "OVTK_GDF_Tongue"}
MOTOR = ["FC3", "FC4", "C3", "Cz", "C4", "CP3", "CP4"]


def synthetic(cues, *, seed=0, channels=("C3", "Cz", "C4"), rate_hz=128.0, depth=0.7):
    """Noise and rhythms, with 4 s trials 5 s apart. `left` damps the last channel's rhythm by
    `depth`, and `right` the first's. The rhythms differ in frequency, so they do not correlate."""
    rng = np.random.default_rng(seed)
    times_s = np.arange(round((5 * len(cues) + 3) * rate_hz)) / rate_hz
    rhythms = 15 * np.sin(2 * np.pi * np.linspace(9, 12, len(channels))[:, None] * times_s)
    markers = [Marker(2.0 + 5 * i, cue) for i, cue in enumerate(cues)]
    for marker in markers:
        if marker.label != "rest":
            during = (times_s >= marker.time_s) & (times_s < marker.time_s + 4)
            rhythms[-1 if marker.label == "left" else 0, during] *= 1 - depth
    noise = rng.normal(0, 6 * np.sqrt(rate_hz / 128), rhythms.shape)
    return Recording(rate_hz, list(channels), rhythms + noise, markers)


def shuffled(names, each, seed=0):
    return np.random.default_rng(seed).permutation(list(names) * each).tolist()


def named(*names):
    return {name: name for name in names}


@pytest.fixture(scope="session")
def hands(shared):
    """Three runs of imagined left and right hands, from a person with good control."""
    return [bci.read(shared / "eeg" / "physionet" / f"S002R{run:02}.edf") for run in (4, 8, 12)]


@pytest.fixture(scope="session")
def grasps(shared):
    return [bci.read(shared / "eeg" / "openbci-grasp" / f"S04_R{run}.edf") for run in (1, 2)]
