"""Cuts a stream into blocks of one step, however its samples arrive, and mends short losses."""

from collections import deque
from collections.abc import Iterator, Sequence
from typing import Protocol

import numpy as np

from bci.decoding.live.filters import StepGrid
from bci.signal.bridging import Mask, fill
from bci.signal.recording import Floats

_LARGEST_UV = 1e9
_CONTEXT_BLOCKS = 8


class _Stepping(Protocol):
    @property
    def samples_to_step(self) -> int: ...


def pieces(chunk_uv: Floats, taker: _Stepping) -> Iterator[Floats]:
    """Cut (channels, samples) where the steps of `taker` end. It must take each piece in turn.

    So everything happens at the same sample, whatever the sizes of the chunks.
    """
    while chunk_uv.shape[1]:
        size = taker.samples_to_step
        piece, chunk_uv = chunk_uv[:, :size], chunk_uv[:, size:]
        yield piece


class Blocks:
    """Gathers some rows of a stream. A block never holds NaN."""

    def __init__(self, rows: Sequence[int], grid: StepGrid) -> None:
        self._rows, self._rate_hz = np.array(rows), grid.rate_hz
        self._size = grid.samples_per_step
        self._past: deque[Floats] = deque(maxlen=_CONTEXT_BLOCKS)
        self._pieces: list[Floats] = []
        self._blank_until = 0.0
        self.samples = 0
        self.room = self._size
        """How many more samples complete the block."""
        self.blanked = False
        """The latest block was blanked, and is all zeros."""
        self.lost: Mask | None = None
        """Which rows of the latest block lost more than could be bridged, if any did."""

    def blank(self, seconds: float) -> None:
        self._blank_until = max(self._blank_until, self.samples + seconds * self._rate_hz)

    def skip_gap(self) -> None:
        self._past.clear()
        self._pieces, self.room = [], self._size

    def take(self, piece_uv: Floats) -> Floats | None:
        """Take (channels, `room` at most), and return the (rows, samples) that it completes."""
        block = np.asarray(piece_uv[self._rows], np.float64)
        self.samples += block.shape[1]
        self.room -= block.shape[1]
        if self.room or self._pieces:
            self._pieces.append(block)
            if self.room:
                return None
            block, self._pieces = np.hstack(self._pieces), []
        self.room, self.lost = self._size, None
        self.blanked = self.samples - self._size < self._blank_until
        if self.blanked:
            self._past.clear()
            return np.zeros_like(block)
        if not np.vdot(block, block) < _LARGEST_UV**2:
            block = self._mended(block)
        self._past.append(block)
        return block

    def _mended(self, block: Floats) -> Floats:
        """Bridge short losses. Over longer ones hold the last value, as a jump would ring."""
        recent = np.hstack([*self._past, block])
        first = recent.shape[1] - self._size
        fill(recent, ~(np.abs(recent) < _LARGEST_UV), self._rate_hz, since=first, to_end=True)
        known = np.abs(recent) < _LARGEST_UV
        if known.all():
            return recent[:, first:]
        self.lost = ~known.all(axis=1)
        latest = np.maximum.accumulate(known * np.arange(known.shape[1]), axis=1)
        held = np.take_along_axis(np.where(known, recent, 0.0), latest, axis=1)
        return held[:, first:]
