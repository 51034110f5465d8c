"""The cost of one decision beside pyRiemann's usual pipeline, and of a calibration."""

import time
from collections.abc import Callable

import numpy as np
from pyriemann.estimation import Covariances
from pyriemann.tangentspace import TangentSpace
from scipy.signal import butter, sosfilt
from sklearn.linear_model import LogisticRegression
from sklearn.pipeline import make_pipeline

import bci
from bci.inputs.sources import SimulatedPatient
from bci.signal.recording import Floats
from tools.benchmarks import Rows

RATE_HZ, STEP = 128, 16
CLASSES = {"close": "close", "rest": "rest"}
# All over the motor cortex, so that the default decoder uses every one, as the peer does.
CHANNELS = [row + column for row in ("FC", "C", "CP") for column in "31z24"]


def simulated_run(trials: int, seed: int = 0) -> bci.Recording:
    patient = SimulatedPatient(seed=seed, channels=CHANNELS, rate_hz=RATE_HZ, speed=None)
    cues = np.random.default_rng(seed).permutation([*CLASSES] * (trials // 2)).tolist()
    parts = []
    for name in cues:
        for shown, seconds in ((None, 6), (name, 4)):
            patient.follow(shown)
            parts.append(patient.take(seconds * RATE_HZ))
    markers = [bci.Marker(10.0 * index + 6, name) for index, name in enumerate(cues)]
    return bci.Recording(RATE_HZ, CHANNELS, np.hstack(parts), markers)


class Peer:
    """pyRiemann's usual pipeline, live: one band, and a window of a second."""

    def __init__(self, run: bci.Recording) -> None:
        self._sections = butter(5, (8, 30), "bandpass", fs=RATE_HZ, output="sos")
        filtered = sosfilt(self._sections, run.samples_uv)
        starts = [round((marker.time_s + 2) * RATE_HZ) for marker in run.markers]
        self._pipeline = make_pipeline(Covariances("oas"), TangentSpace(), LogisticRegression())
        windows = np.array([filtered[:, start : start + RATE_HZ] for start in starts])
        self._pipeline.fit(windows, [marker.label for marker in run.markers])
        self._state = np.zeros((len(self._sections), len(CHANNELS), 2))
        self._window = windows[0]

    def push(self, chunk_uv: Floats) -> object:
        filtered, self._state = sosfilt(self._sections, chunk_uv, zi=self._state)
        self._window = np.hstack([self._window[:, STEP:], filtered])
        return self._pipeline.predict_proba(self._window[None])


def cost_ms(push: Callable[[Floats], object], run: bci.Recording) -> float:
    chunks = np.split(run.samples_uv[:, : 1000 * STEP], 1000, axis=1)
    began_s = time.perf_counter()
    for chunk in chunks:
        push(chunk)
    return (time.perf_counter() - began_s) * 1000 / len(chunks)


def measure() -> Rows:
    run = simulated_run(40)
    began_s = time.perf_counter()
    model = bci.calibrate([run], classes=CLASSES)
    calibrating_s = time.perf_counter() - began_s
    # In turns, so that a busy spell of the machine falls on both.
    turns = [
        (cost_ms(model.start(CHANNELS, RATE_HZ).push, run), cost_ms(Peer(run).push, run))
        for _ in range(9)
    ]
    ours, peer = np.median(turns, axis=0)
    return [
        ("A calibrated decoder's decision", f"{ours:.2f} ms, {ours / peer:.2f} of pyRiemann's"),
        ("Calibrating 40 trials", f"{calibrating_s:.1f} s"),
    ]
