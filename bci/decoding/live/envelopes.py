"""Turns samples of surface EMG into each muscle's power, its rest, and the effort.

Mains hum and its harmonics are notched, and what is slower than a muscle is filtered away. Where
that was far larger than the EMG, as with a knocked cable or a loose electrode, some of it gets
through any filter, so the step is spoiled.
"""

import math
from collections.abc import Sequence

import numpy as np

from bci.decoding.live.blocks import Blocks
from bci.decoding.live.filters import HIGHEST_RATE_HZ, MAINS_HZ, Band, FilterBank, StepGrid
from bci.errors import CalibrationError
from bci.language import _
from bci.signal.recording import Floats

LOWEST_RATE_HZ = 190.0
"""An armband that states 200 Hz may run a little under it."""

_STEPS_PER_S = 16
_LOW_HZ, _HIGH_HZ = 25.0, 350.0
_OTHER_OVER_EMG, _OTHER_OVER_USUAL = 8.0, 12.0
_RINGING_STEPS = 3
_SMOOTHING_S = 0.1
_REST_QUANTILE, _REST_CREEP_PER_S = 0.25, 0.25
_QUANTILE_TO_MEAN = 0.35  # in log power, for so short a step
_SETTLING_S = 0.75
_LEAST_BEST = 1.4  # of the envelope at rest
_RELAXED_SHARE, _RELAXED_RATIO = 0.25, 1.35


class Envelopes:
    """Filters some rows of a stream, one step at a time."""

    def __init__(self, rows: Sequence[int], rate_hz: float) -> None:
        if not LOWEST_RATE_HZ <= rate_hz <= HIGHEST_RATE_HZ:
            raise CalibrationError(
                _(
                    "Muscles sampled at {rate:g} Hz cannot be decoded. "
                    "Set the device to a rate from 200 to {high:g} Hz."
                ).format(rate=rate_hz, high=HIGHEST_RATE_HZ)
            )
        grid, count = StepGrid(float(rate_hz), _STEPS_PER_S, least_kept_hz=1000.0), len(rows)
        high_hz = min(_HIGH_HZ, 0.48 * rate_hz)
        hums_hz = sorted({hz * n for hz in MAINS_HZ for n in range(1, 8) if hz * n < high_hz + 5})
        bands = [Band(_LOW_HZ, high_hz, 4), Band(1.5, high_hz, 1, notched=False)]
        self._filters = FilterBank(bands, grid, count, notches_hz=hums_hz)
        self._blocks, self.step_s = Blocks(rows, grid), grid.step_s
        self.window = np.zeros((count, 2 * grid.kept_per_step))
        """The last two steps without artefacts, filtered: shape (muscles, samples)."""
        self.power = np.ones(count)
        """Each muscle's power in the latest of those steps."""
        self.rest = np.ones(count)
        """Each muscle's power at rest today: a low quantile, which follows slowly."""
        self.bad_steps = np.zeros(count, np.int64)
        """For each muscle, how many steps in a row it has been an artefact."""
        self.over_rest = [1.0] * count
        """Each muscle's envelope, as a multiple of that at rest."""
        self.effort, self.relaxed = 0.0, True
        self._smooth = np.zeros(count)
        self._usual = np.zeros((2, count))
        self._seen, self._best = 0, _LEAST_BEST
        self.skip_gap()

    @property
    def samples_to_step(self) -> int:
        return self._blocks.room

    @property
    def spoiled(self) -> bool:
        return self._ringing > 0 or self._seen * self.step_s <= _SETTLING_S

    def skip_gap(self) -> None:
        self._filters.restart()
        self._blocks.skip_gap()
        self._ringing = _RINGING_STEPS + 1

    def blank(self, seconds: float) -> None:
        self._blocks.blank(seconds)

    def take(self, piece_uv: Floats, *, trying: bool) -> bool:
        """Take `samples_to_step` samples at most, and say whether they complete a step.

        Only an effort that is made while `trying` can be the day's best.
        """
        if (block := self._blocks.take(piece_uv)) is None:
            return False
        if self._blocks.blanked:
            self.skip_gap()
        else:
            self._advance(block, trying=trying)
        return True

    def _advance(self, block: Floats, *, trying: bool) -> None:
        lost = self._blocks.lost
        filtered = self._filters.step(block)
        powers = np.einsum("bcs,bcs->bc", filtered, filtered) / filtered.shape[2] + 1e-12
        over = np.log(powers) - self._usual
        bad = powers[1] > _OTHER_OVER_EMG * powers[0]
        bad &= over[1] > (math.log(_OTHER_OVER_USUAL) if self._seen else math.inf)
        bad |= powers[0] < 1e-9 if lost is None else lost
        if np.count_nonzero(bad):
            self.bad_steps, self._ringing = (self.bad_steps + 1) * bad, _RINGING_STEPS
            return
        self._ringing = max(0, self._ringing - 1)
        self.window = np.concatenate((self.window[:, filtered.shape[2] :], filtered[0]), axis=1)
        if self._ringing:
            return
        self.bad_steps[:], self.power = 0, powers[0]
        self._follow_rest(over)
        if not self.spoiled:
            self._grade(trying=trying)

    def _follow_rest(self, over: Floats) -> None:
        self._seen += 1
        if self._seen * self.step_s <= _SETTLING_S:
            self._usual += over / self._seen
            self._smooth = np.exp(self._usual[0])
        else:
            creep = max(_REST_CREEP_PER_S * self.step_s, 2 / self._seen)
            self._usual += creep * (_REST_QUANTILE - (over < 0))
        self.rest = np.exp(self._usual[0] + _QUANTILE_TO_MEAN)

    def _grade(self, *, trying: bool) -> None:
        self._smooth += (self.power - self._smooth) * (1 - math.exp(-self.step_s / _SMOOTHING_S))
        ratios = (self._smooth / self.rest).tolist()
        self.over_rest = [math.sqrt(ratio) for ratio in ratios]
        size = math.sqrt(sum(ratios) / len(ratios))
        self._best = max(self._best, size) if trying else self._best
        self.effort = min(1.0, max(0.0, (size - 1) / (self._best - 1)))
        self.relaxed = size < _RELAXED_RATIO or self.effort < _RELAXED_SHARE
