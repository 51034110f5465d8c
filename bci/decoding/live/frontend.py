"""Turns samples into features. This half of the causal path needs no training."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

import numpy as np

from bci.decoding.decoders.protocol import Decoder, Flags, Ints, Layout
from bci.decoding.live import artefacts
from bci.decoding.live.blocks import Blocks, pieces
from bci.decoding.live.electrodes import check_rate, find_rows
from bci.decoding.live.filters import MAINS_HZ, Band, FilterBank, StepGrid
from bci.decoding.live.steadiness import Steadiness
from bci.signal.recording import Floats

_BATCH_STEPS = 64
_RINGING_STEPS = 1
"""The filters go on ringing for this many steps after an artefact."""
_LATE_STEPS = 3
"""A window counts as an artefact once it lacks more than this many of the latest blocks."""


@dataclass(frozen=True, eq=False)
class FeatureBatch:
    """The features of consecutive steps, with a row in each array for each step."""

    ends: Ints
    """How many samples the stream had given when each window closed."""
    features: Floats
    spoiled: Flags
    excess: Floats
    """Slow and fast power over the usual, as log ratios, shape (steps, 2)."""


class FrontEnd:
    """Picks electrodes, filters, cuts windows, flags artefacts and extracts features."""

    def __init__(
        self,
        decoder: Decoder,
        *,
        electrodes: Sequence[str],
        classes: Sequence[str],
        channels: Sequence[str],
        rate_hz: float,
        watched: int | None = None,
    ) -> None:
        """Artefacts are looked for at the first `watched` electrodes, or else at all."""
        self._watched = watched
        check_rate(rate_hz)
        grid = StepGrid(float(rate_hz))
        self.layout = Layout(tuple(electrodes), tuple(classes), grid.kept_rate_hz, grid.step_s)
        bands = [Band(low, high, decoder.filter_order) for low, high in decoder.bands_hz]
        self._bands = len(bands)
        notches_hz = MAINS_HZ if decoder.notches_mains else ()
        self._filters = FilterBank(
            [*bands, *artefacts.BANDS], grid, len(electrodes), notches_hz=notches_hz
        )
        self._detector = artefacts.ArtefactDetector(grid.step_s)
        self._describe = decoder.describer(self.layout)
        self._blocks = Blocks(find_rows(electrodes, channels), grid)
        self._steadiness: Steadiness | None = None
        length = round(decoder.window_s * grid.kept_rate_hz)
        self.window = np.zeros((len(bands), len(electrodes), length))
        """The latest filtered signal without artefacts, shape (bands, channels, samples)."""
        self._steps_per_window = math.ceil(length / grid.kept_per_step)
        self.dead_steps = np.zeros(len(electrodes), np.int64)
        """For each electrode, how many steps in a row it has been flat or without data."""
        self._was_stuck = False
        self.skip_gap()

    @property
    def samples_to_step(self) -> int:
        """How many more samples complete the current step."""
        return self._blocks.room

    @property
    def spoiled(self) -> bool:
        """Whether an artefact lies in the latest step, or has left the window out of date."""
        return self._ringing > 0 or self._left_out > _LATE_STEPS

    @property
    def excess(self) -> tuple[float, float]:
        """The latest step's slow and fast power over the usual, as log ratios."""
        return self._detector.excess

    @property
    def changed(self) -> bool:
        """Whether the guard has held the signal back for some seconds."""
        return self._steadiness is not None and self._steadiness.changed

    def guard(self, *, on: bool = True) -> None:
        """Count a signal that has shrunk or swollen as spoiled, until it is itself again."""
        self._steadiness = Steadiness(self.layout.step_s) if on else None

    def blank(self, seconds: float) -> None:
        """Count the next `seconds` of signal as spoiled, and let nothing of them ring on."""
        self._blocks.blank(seconds)

    def skip_gap(self) -> None:
        """The next sample does not follow the last: start the filters and the window afresh."""
        self._filters.restart()
        self._blocks.skip_gap()
        self._steps_to_fill = self._steps_per_window
        self._ringing = self._left_out = 0

    def push(self, chunk_uv: Floats) -> Iterator[FeatureBatch]:
        """Take (channels, samples). Long chunks come back in batches, which bounds memory."""
        steps = (
            (self._blocks.samples, self.window, self.spoiled, self.excess)
            for piece in pieces(chunk_uv, self)
            if self.take(piece)
        )
        while batch := list(islice(steps, _BATCH_STEPS)):
            ends, windows, spoiled, excess = map(np.array, zip(*batch, strict=True))
            yield FeatureBatch(ends, self._describe(windows, spoiled), spoiled, excess)

    def take(self, piece_uv: Floats) -> bool:
        """Take `samples_to_step` samples at most, and say whether they complete a `window`."""
        block = self._blocks.take(piece_uv)
        return block is not None and self._advance(block)

    def _advance(self, block: Floats) -> bool:
        """Filter a finished block into the window, and say whether the window is full."""
        filtered = self._filters.step(block)
        if blanked := self._blocks.blanked:
            self._filters.restart()
        flagged = blanked or self._is_stuck(block) or self._blocks.lost is not None
        flagged = flagged or self._detector.step(filtered[self._bands :, : self._watched])
        if self._steadiness and self._steadiness.step(filtered, artefact=flagged):
            flagged = True
        self._ringing = _RINGING_STEPS + 1 if flagged else max(0, self._ringing - 1)
        # A spoiled block stays out of the window. After a long spell of them the window is old,
        # and counts as spoiled until most of it is new.
        change = 1 if self._ringing else -1
        self._left_out = min(max(0, self._left_out + change), self._steps_per_window + _LATE_STEPS)
        if not self._ringing or self._steps_to_fill > 0:
            older = self.window[:, :, filtered.shape[2] :]
            self.window = np.concatenate((older, filtered[: self._bands]), axis=2)
        self._steps_to_fill -= 1
        return self._steps_to_fill <= 0

    def _is_stuck(self, block: Floats) -> bool:
        """Say whether some electrode gave one value throughout the block."""
        if self._was_stuck or np.count_nonzero(block[:, 0] == block[:, -1]):
            flat = (block == block[:, :1]).all(axis=1)
            self.dead_steps, self._was_stuck = (self.dead_steps + 1) * flat, bool(flat.any())
        return self._was_stuck
