"""A scikit-learn estimator as a decoder.

What it learns cannot be stored without pickle. So a model keeps the filtered windows of its
recordings that the estimator learned from, and a copy of the estimator is fitted on them again.
"""

import sys
from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager, nullcontext
from typing import Any

import numpy as np
from scipy.interpolate import CubicSpline
from sklearn.base import clone

from bci.decoding.decoders.motor_beams import MotorBeams
from bci.decoding.decoders.protocol import Decoder, FeatureExtractor, Layout, Run, Scorer, State
from bci.decoding.decoders.published.pipeline import balanced, softmax
from bci.errors import CalibrationError
from bci.language import _
from bci.signal.recording import Floats

RATE_HZ = 128
"""The rate of the windows that an estimator gets, so that it can be fitted and used at any."""

_EVERY_S = 0.5
_MOST_WINDOWS = 1500
_ANSWERS = ("predict_proba", "decision_function", "predict")


class _Lessons(dict[str, Any]):
    """A state that remembers the estimator just fitted on it, which is not stored with it."""

    fitted: Any = None


class EstimatorDecoder(Decoder):
    """Gives an estimator causally filtered windows, shape (windows, channels, samples), in µV.

    Parameters
    ----------
    estimator : scikit-learn classifier or pipeline
        It is cloned for every fit, and any `random_state` of None is then set to 0. Its labels are
        the indices of the classes. Its `predict_proba` is used, or else the softmax of its
        `decision_function`, or else its `predict`.
    band_hz : tuple of float
        The band-pass, within 1 to 45 Hz.
    window_s : float
        The length of a window, from 0.5 to 2 s. Windows are resampled to 128 Hz.

    Raises
    ------
    CalibrationError
        If the estimator cannot classify, or the band or the length is out of range.
    """

    def __init__(
        self, estimator: Any, *, band_hz: tuple[float, float] = (8.0, 30.0), window_s: float = 1.0
    ) -> None:
        self.name = _name_of(estimator)
        if not (hasattr(estimator, "fit") and any(hasattr(estimator, x) for x in _ANSWERS)):
            text = _("{name} is no classifier. End the pipeline with one that can fit and predict.")
            raise CalibrationError(text.format(name=self.name))
        if not (1 <= band_hz[0] < band_hz[1] <= 45 and 0.5 <= window_s <= 2):
            raise CalibrationError(
                _("Choose a band within 1 to 45 Hz, and a window of 0.5 to 2 s.")
            )
        with self._failures():
            self._estimator = clone(estimator, safe=False)
        self.bands_hz, self.window_s = (band_hz,), window_s

    def describer(self, layout: Layout) -> FeatureExtractor:
        given = round(self.window_s * layout.rate_hz)
        places = np.linspace(0, given - 1, round(self.window_s * RATE_HZ))
        resampling = CubicSpline(np.arange(given), np.eye(given))(places).T
        return lambda windows, _spoiled: (windows[:, 0] @ resampling).astype(np.float32)

    def fit(self, layout: Layout, runs: Sequence[Run]) -> State:
        windows, labels = balanced(runs, every_s=_EVERY_S, most=_MOST_WINDOWS)
        lessons = _Lessons(windows=windows, labels=labels)
        lessons.fitted = self._fitted(layout, lessons)
        return lessons

    def scorer(self, layout: Layout, state: State) -> Scorer:
        count = len(layout.classes)
        if (fitted := getattr(state, "fitted", None)) is None:
            fitted = self._fitted(layout, state)

        def score(windows: Floats) -> Floats:
            # A dead electrode gives no command anyway, and a singular covariance would raise.
            alive = (np.ptp(windows, axis=-1) > 1e-6).all(axis=1)
            rows = np.full((len(windows), count), np.nan)
            if alive.any():
                with self._failures():
                    rows[alive] = _probabilities(fitted, windows[alive].astype(np.float64), count)
            rows[~np.isfinite(rows).all(axis=1)] = 1 / count
            return rows

        return score

    def _fitted(self, layout: Layout, state: State) -> Any:
        with self._failures(), _quiet_mne():
            estimator = clone(self._estimator, safe=False)
            if hasattr(estimator, "get_params"):
                given = estimator.get_params().items()
                unseeded = [k for k, v in given if k.endswith("random_state") and v is None]
                estimator.set_params(**dict.fromkeys(unseeded, 0))
                for _key, step in given:
                    if isinstance(step, MotorBeams):
                        step.channels = layout.channels
            estimator.fit(state["windows"].astype(np.float64), state["labels"].copy())
        return estimator

    @contextmanager
    def _failures(self) -> Iterator[None]:
        try:
            yield
        except Exception as error:
            text = _(
                "The decoder {name} failed ({cause}). "
                "It must take an array of (windows, channels, samples)."
            )
            cause = " ".join(f"{type(error).__name__}: {error}".split())[:200]
            raise CalibrationError(text.format(name=self.name, cause=cause)) from error


def _quiet_mne() -> AbstractContextManager[Any]:
    """Stop MNE's estimators from logging each fit to standard output, where a command's JSON is."""
    mne = sys.modules.get("mne")  # whoever has such an estimator has loaded it
    return mne.use_log_level("warning") if mne else nullcontext()


def _name_of(estimator: Any) -> str:
    """Name an estimator by its class, and a pipeline by those of its steps."""
    steps = [step for _name, step in getattr(estimator, "steps", ())] or [estimator]
    return "+".join(type(step).__name__ for step in steps)


def _probabilities(fitted: Any, windows: Floats, count: int) -> Floats:
    if hasattr(fitted, "predict_proba"):
        return np.asarray(fitted.predict_proba(windows)).reshape(len(windows), count)
    if hasattr(fitted, "decision_function"):
        margins = np.asarray(fitted.decision_function(windows), np.float64)
        return softmax(np.column_stack([-margins, margins]) if margins.ndim == 1 else margins)
    # Never quite sure, so that the evidence for a class stays finite.
    return np.asarray(0.9 * np.eye(count)[fitted.predict(windows)] + 0.1 / count)
