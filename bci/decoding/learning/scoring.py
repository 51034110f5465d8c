"""Averages a stream's windows, and says how well each class explains a trial."""

import math
from collections.abc import Sequence

import numpy as np

from bci.decoding.learning.discriminant import Discriminant
from bci.decoding.learning.features import Timing, Window


class RecentScores:
    """Scores the last second or so of signal, whether or not a trial is open."""

    def __init__(self, discriminant: Discriminant, timing: Timing) -> None:
        self.discriminant = discriminant
        self._window_s, self._step_s = timing.window_s, discriminant.prior.layout.step_s
        self._kept = math.exp(-self._step_s / timing.recent_s)
        self.powers = np.ones((len(discriminant.filters), discriminant.filters.shape[-1]))
        """The filter powers of the latest window without artefacts, shape (bands, filters)."""
        self._mean = self.powers.copy()
        self._log_power = np.zeros(len(self.powers))
        self._windows = 0.0

    def restart(self) -> None:
        """Forget the windows so far, as when a trial's evidence begins."""
        self._windows = 0.0

    def step(self, window: Window) -> list[float]:
        """Return the score on each axis. A window with an artefact changes nothing."""
        if not window.spoiled:
            self.powers = self.discriminant.powers(window.shape)
            self._windows = self._windows * self._kept + 1
            self._mean += (self.powers - self._mean) / self._windows
            self._log_power += (window.log_power - self._log_power) / self._windows
        # An exponential mean is as steady as a plain one over nearly twice its weight.
        covered_s = self._window_s + 2 * max(self._windows - 1, 0) * self._step_s
        log_gain = self._log_power + self.discriminant.prior.log_bias(covered_s)
        scores: list[float] = self.discriminant.scores(self._mean, log_gain).tolist()
        return scores


def likelihoods(discriminant: Discriminant, scores: Sequence[float]) -> tuple[float, ...]:
    """Return how well each class explains a trial's scores, as shares of 1."""
    means = discriminant.class_means
    # Two commands have one axis between them, and it is listed once for each.
    shares = np.ones(means.shape[1])
    if len(means) - bool(len(discriminant.rest_scores)) == 2:
        shares[:2] = 0.5
    misfits = ((np.array(scores) - means) ** 2 * shares).sum(axis=1) / 2
    fits = np.exp(0.8 * (misfits.min() - misfits)) + 0.03
    return tuple((fits / fits.sum()).tolist())
