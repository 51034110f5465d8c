"""Decodes a stream with no cues, from what a learner took from cued trials."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from bci.commands import Debouncer, RestEvidence, Timing
from bci.errors import CalibrationError
from bci.events import REST
from bci.language import _
from bci.learning.covariances import CovarianceStream
from bci.learning.discriminant import fit
from bci.learning.scoring import RecentScores, probabilities
from bci.learning.state import State
from bci.live import Notice, Step

_SETTLING_S = 4.0
_FEWEST_REST_STEPS = 40
_STEPS_A_TRIAL = 24


class UncuedDecoder:
    """Gives debounced commands at any time, as `LiveDecoder` does, and learns nothing.

    `Learner.start_uncued` makes one.
    """

    def __init__(
        self,
        state: State,
        channels: Sequence[str],
        rate_hz: float,
        *,
        false_per_min: float,
        hold_s: float,
    ) -> None:
        self._state = state
        self._stream = CovarianceStream(state.classes, channels, rate_hz)
        self._false_per_min, self._hold_s = false_per_min, hold_s
        self._debouncer = Debouncer(state.classes, step_s=self._stream.layout.step_s)
        if not self._refit():
            raise CalibrationError(
                _(
                    "The decoder has too few trials with this headset to play without cues. "
                    "Play a cued level with the same movements first, or calibrate."
                )
            )

    @property
    def channels(self) -> tuple[str, ...]:
        """The electrodes in use."""
        return self._stream.layout.channels

    def push(self, chunk_uv: ArrayLike) -> list[Step]:
        """Take the next samples.

        Parameters
        ----------
        chunk_uv : array_like, shape (channels, samples)
            Any number of samples in µV.

        Returns
        -------
        list of Step
            The decisions that these samples complete.

        Raises
        ------
        CalibrationError
            If the chunk has another number of channels.
        """
        steps, classes = [], self._state.classes
        for window in self._stream.push(chunk_uv):
            if self._stream.layout is not self._layout and not self._refit():
                continue
            shares = probabilities(self._recent.step(window), classes)
            held = window.spoiled or window.time_s < _SETTLING_S or self._state.suspect
            command = self._debouncer.step(shares, spoiled=held)
            named = dict(zip(classes, shares, strict=True))
            steps.append(
                Step(window.time_s, named, command, self._debouncer.charge, window.spoiled)
            )
        return steps

    notice: Notice | None = None

    def open_trial(self, allowed_s: float, *, warm_up: bool = False) -> None:
        """Ignore a cue."""

    def close_trial(self, name: str | None, *, teach: bool = True) -> None:
        """Ignore a trial's end."""

    def blank(self, seconds: float) -> None:
        """Decode nothing from the next `seconds` of signal."""

    def leave_out(self, electrodes: Sequence[str]) -> None:
        """Do nothing: it needs every electrode."""

    def skip_gap(self) -> None:
        """Say that the next sample does not follow the last."""
        self._stream.skip_gap()
        self.rearm()

    def rearm(self) -> None:
        """Forget the evidence so far, and any wait after a command."""
        self._debouncer.reset()

    def set_strictness(
        self, *, false_per_min: float | None = None, hold_s: float | None = None
    ) -> None:
        """Change how readily commands come. What is not given stays as it is.

        Parameters
        ----------
        false_per_min : float, optional
            The false commands to allow in a minute of rest.
        hold_s : float, optional
            How long the evidence must stay over the threshold, in seconds.
        """
        rate = self._false_per_min if false_per_min is None else false_per_min
        timing = Timing(dwell_s=self._hold_s if hold_s is None else hold_s)
        self._debouncer.resting, self._debouncer.threshold = self._at_rest.levels(rate, timing)
        self._debouncer.timing, self._false_per_min, self._hold_s = timing, rate, timing.dwell_s

    def _refit(self) -> bool:
        """Fit on the stream's electrodes, and say whether there were trials enough."""
        state, layout = self._state, self._stream.layout
        if (discriminant := fit(layout, state.examples)) is None:
            return False
        if REST in state.classes:
            if len(state.rest_wobble) < _FEWEST_REST_STEPS:
                return False
            # Rest is taken to move as the judged rest trials did, about the held-out ones' scores.
            wobble = np.array(state.rest_wobble)
            trials = np.arange(len(wobble)) // _STEPS_A_TRIAL % len(discriminant.rest_scores)
            scores = wobble + discriminant.rest_scores[::-1][trials]
        else:
            axes = discriminant.class_means.shape[1]
            scores = np.repeat(np.random.default_rng(0).normal(0, 1.5, (100, axes)), 8, axis=0)
        rows = np.array([probabilities(row, state.classes) for row in scores.tolist()])
        self._at_rest = RestEvidence(state.classes, rows, layout.step_s)
        self._layout, self._recent = layout, RecentScores(discriminant, layout.step_s)
        self.set_strictness()
        self.rearm()
        return True
