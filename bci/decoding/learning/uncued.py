"""Decodes a stream with no cues, from what a learner took from cued trials."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from bci.decoding.commands import RestEvidence
from bci.decoding.decoders.ridge import probabilities
from bci.decoding.learning.discriminant import fit
from bci.decoding.learning.focuses import features_of
from bci.decoding.learning.focuses.electrodes import ElectrodeFeatures
from bci.decoding.learning.leads import LeadWatch
from bci.decoding.learning.scoring import RecentScores
from bci.decoding.learning.state import State
from bci.decoding.live import Notice, Step
from bci.decoding.live.blocks import pieces
from bci.decoding.live.debouncing import Debouncing, IgnoresTrials
from bci.decoding.live.electrodes import as_chunk
from bci.errors import CalibrationError
from bci.events import REST
from bci.language import _

_SETTLING_S = 4.0
_FEWEST_REST_STEPS = 40
_STEPS_A_TRIAL = 24
_LOOK_EVERY = 40


class UncuedDecoder(IgnoresTrials):
    """Gives debounced commands at any time, as `LiveDecoder` does, and learns nothing.

    `Learner.start_uncued` makes one. With both focuses, the muscle gives the commands.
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
        self._state = state = state.parts[-1] if state.parts else state
        self._width, self._steps = len(channels), 0
        self._stream = stream = features_of(state, channels, rate_hz)
        self._eeg = stream if isinstance(stream, ElectrodeFeatures) else None
        self._leads = self._eeg and LeadWatch(state, self._eeg, None)
        if self._eeg:
            self._eeg.guard()
        if not self._refit(false_per_min=false_per_min, hold_s=hold_s):
            raise CalibrationError(
                _(
                    "The decoder has too few trials with this headset to play without cues. "
                    "Play a cued level with the same movements first, or calibrate."
                )
            )

    @property
    def channels(self) -> tuple[str, ...]:
        """The electrodes or muscles in use."""
        return self._stream.inputs

    @property
    def notice(self) -> Notice | None:
        """Why no command comes: the signal has "changed" in size, or the leads look "swapped"."""
        if self._eeg and self._eeg.front.changed:
            return "changed"
        return "swapped" if self._leads and self._leads.swapped else None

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
        steps, stream = [], self._stream
        for piece in pieces(as_chunk(chunk_uv, self._width), stream):
            if (window := stream.take(piece)) and self._follow_inputs():
                scores = self._recent.step(window)
                shares = probabilities(scores, with_rest=REST in self._state.classes)
                held = window.time_s < _SETTLING_S or self._state.suspect or bool(self.notice)
                step = self._debouncing.step(
                    window.time_s, shares, spoiled=window.spoiled, held=held
                )
                readings: dict[str, Any] = dict(stream.readings)
                steps.append(replace(step, **readings))
        return steps

    def skip_gap(self) -> None:
        """Say that the next sample does not follow the last."""
        self._stream.skip_gap()
        if self._leads:
            self._leads.look_again()
        self.rearm()

    def blank(self, seconds: float) -> None:
        """Decode nothing from the next `seconds` of signal, as while a stimulator pulses."""
        self._stream.blank(seconds)

    def _follow_inputs(self) -> bool:
        """Keep up with the leads, and say whether the electrodes that are left can be decoded."""
        self._steps += 1
        if self._leads and self._steps % _LOOK_EVERY == 0:
            self._leads.look()
        now = self._debouncing
        return self._stream.layout is self._layout or self._refit(
            false_per_min=now.false_per_min, hold_s=now.hold_s
        )

    def _refit(self, *, false_per_min: float, hold_s: float) -> bool:
        """Fit on the stream's electrodes, and say whether there were trials enough."""
        state, layout = self._state, self._stream.layout
        if (
            not state.examples
            or (discriminant := fit(self._stream.prior(), state.examples)) is None
        ):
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
        with_rest = REST in state.classes
        rows = np.array([probabilities(row, with_rest=with_rest) for row in scores.tolist()])
        at_rest = RestEvidence(state.classes, rows, layout.step_s)
        self._debouncing = Debouncing(
            at_rest, layout.step_s, false_per_min=false_per_min, hold_s=hold_s
        )
        self._layout, self._recent = layout, RecentScores(discriminant, self._stream.timing)
        return True
