"""pyRiemann's usual pipelines, on all the electrodes and with no Intenta code."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from pyriemann.estimation import Covariances
from pyriemann.spatialfilters import CSP
from pyriemann.tangentspace import TangentSpace
from scipy.signal import butter, sosfilt
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis
from sklearn.linear_model import LogisticRegression
from sklearn.pipeline import make_pipeline

from bci.signal.recording import Floats, Recording
from tools.results.people import TRIAL_S


class Epochs:
    """Cuts pieces from a recording that was band-passed to 8-30 Hz."""

    def __init__(self, run: Recording) -> None:
        sections = butter(5, (8, 30), "bandpass", fs=run.rate_hz, output="sos")
        filtered = sosfilt(sections, run.samples_uv - run.samples_uv[:, :1])
        self._signal, self._rate_hz = np.pad(filtered, ((0, 0), (0, 8)), "edge"), run.rate_hz

    def at(self, start_s: float, length_s: float) -> Floats:
        first = int(start_s * self._rate_hz)
        return np.asarray(self._signal[:, first : first + int(length_s * self._rate_hz)])

    def trial(self, cue_s: float) -> Floats:
        return self.at(cue_s + 0.5, TRIAL_S - 0.5)


def fit(recipe: str, examples: Sequence[tuple[Floats, str]]) -> Any:
    """Return a scikit-learn pipeline, `csp-lda` or `ts-lr`, fitted to epochs and their classes."""
    if recipe == "csp-lda":
        stages = CSP(6), LinearDiscriminantAnalysis()
    else:
        stages = TangentSpace(), LogisticRegression(max_iter=1000)
    epochs, names = zip(*examples, strict=True)
    return make_pipeline(Covariances("oas"), *stages).fit(np.array(epochs), np.array(names))
