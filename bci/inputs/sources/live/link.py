"""One connection to a device, from when it opens until it breaks."""

import math
import threading
import time
from itertools import pairwise
from typing import Protocol

import numpy as np

from bci.errors import SourceError
from bci.inputs.sources.live.continuity import Continuity, Piece
from bci.inputs.sources.live.layout import Description, lay_out
from bci.inputs.sources.live.order import Sequencer
from bci.inputs.sources.live.scale import Scale
from bci.language import _
from bci.signal.bridging import Bridge, Mask
from bci.signal.quality.grader import are_spectra
from bci.signal.recording import Floats

OLDEST_S = 60.0
"""A timestamp that is older than this is taken to come from another clock."""

_FIRST_SIGNAL_S = 0.5
_FIRST_SIGNAL_WAIT_S = 6.0
_EMPTY_GAP_S = 1.0


class LinkLost(Exception):
    """The other end has gone."""


class Link(Protocol):
    """What LSL and BrainFlow each provide."""

    @property
    def description(self) -> Description: ...

    def pull(self, timeout_s: float) -> tuple[Floats, Floats]:
        """Wait for values (columns, samples), and return them with their timestamps (samples,)."""

    def local_time(self, stamp_s: float) -> tuple[float | None, float]:
        """Return a fresh timestamp on this machine's LSL clock, if known, and its age in seconds.

        A stamp over `OLDEST_S` old is taken to be from another clock, and to mean now.
        """

    def close(self) -> None:
        """Release the device or the stream."""


class Connection:
    """A link that has proved to send signal, read in µV and in order, with short losses bridged."""

    def __init__(self, link: Link, cancelled: threading.Event) -> None:
        self.link = link
        try:
            self.layout = lay_out(link.description)
            self._rate_hz = self.layout.info.rate_hz
            first = self._first_signal(cancelled)
        except BaseException:
            link.close()
            raise
        self._first: tuple[Floats, Floats] | None = first
        self._stamp_to_s = _stamp_scale(first[1], self._rate_hz)
        self._opening = first[0]
        self._begin()

    def open_spare_inputs(self) -> None:
        """Give the device's free inputs too, as muscles."""
        self.layout = lay_out(self.link.description, with_spare=True)
        self._begin()

    def _begin(self) -> None:
        values = self._signal(self._opening)
        self.scale = Scale(values, self.layout.units, self._rate_hz)
        self.sends_spectra = are_spectra(values, self.layout.info.channels)
        self._restart()

    @property
    def order(self) -> Sequencer:
        """The sequencer, which counts the repeated and overdue packets since the last `skip`."""
        return self._continuity.order

    def pull(self, timeout_s: float) -> list[Piece]:
        values, stamps = self._first or self.link.pull(timeout_s)
        self._first = None
        if not len(stamps):
            return []
        counts = None if self.layout.counter is None else values[self.layout.counter]
        signal, stamps = self._signal(values), stamps * self._stamp_to_s
        return self._mended(self._continuity.push(signal, stamps, counts, time.monotonic()))

    def release(self) -> list[Piece]:
        """Return the samples that were held back while it was unclear what was lost."""
        return self._mended(self._continuity.release()) + self._cut(*self._bridge.restart())

    def skip(self) -> None:
        self._first = None
        self._restart()
        while len(self.link.pull(0)[1]) > self._rate_hz / 10:
            pass

    def _restart(self) -> None:
        self._continuity = Continuity(self._rate_hz)
        self._bridge = Bridge(self.layout.info.channels, self._rate_hz)
        self._gap_s = self._stamp_s = 0.0
        self._empty = 0

    def _first_signal(self, cancelled: threading.Event) -> tuple[Floats, Floats]:
        values, stamps = np.empty((len(self.link.description.labels), 0)), np.empty(0)
        deadline_s = time.monotonic() + _FIRST_SIGNAL_WAIT_S
        while len(stamps) < _FIRST_SIGNAL_S * self._rate_hz:
            try:
                if cancelled.is_set() or time.monotonic() > deadline_s:
                    raise LinkLost
                more, their_stamps = self.link.pull(0.1)
            except LinkLost:
                raise SourceError(
                    _(
                        "{name} is there but sends no signal. Switch the headset on, start the "
                        "stream in its program, and try again."
                    ).format(name=self.layout.info.name)
                ) from None
            values, stamps = np.hstack([values, more]), np.append(stamps, their_stamps)
        return values, stamps

    def _signal(self, values: Floats) -> Floats:
        signal = values[self.layout.columns]
        known = np.abs(signal) < 1e30
        if self.layout.interpolated is not None:
            known &= values[self.layout.interpolated] != 1  # Emotiv makes up what it lost
        return np.where(known, signal, np.nan) * self.layout.gains

    def _mended(self, pieces: list[Piece]) -> list[Piece]:
        mended = []
        for piece in pieces:
            # A new unit is a step in the signal, so the filters must start afresh as at a gap.
            if gap_s := max(piece.gap_s, self.scale.follow(piece.samples_uv) / self._rate_hz):
                mended += self._cut(*self._bridge.restart())
                self._gap_s += gap_s
            self._stamp_s = piece.stamp_s
            mended += self._cut(*self._bridge.push(piece.samples_uv * self.scale.to_uv))
        return mended

    def _cut(self, samples_uv: Floats, bridged: Mask) -> list[Piece]:
        """Turn samples that are NaN in every channel into a gap, for up to a second of them."""
        empty, count = np.asarray(np.isnan(samples_uv).all(axis=0)), samples_uv.shape[1]
        edges = [0, *(np.flatnonzero(np.diff(empty)) + 1).tolist(), count]
        pieces = []
        for first, end in pairwise(edges if count else ()):
            self._empty = self._empty + end - first if empty[first] else 0
            if 0 < self._empty <= _EMPTY_GAP_S * self._rate_hz:
                self._gap_s += (end - first) / self._rate_hz
                continue
            stamp_s = self._stamp_s - (count - end + self._bridge.held) / self._rate_hz
            filled = bridged[:, first:end] if bridged[:, first:end].any() else None
            pieces.append(Piece(samples_uv[:, first:end], self._gap_s, stamp_s, filled))
            self._gap_s = 0.0
        return pieces


def _stamp_scale(stamps: Floats, rate_hz: float) -> float:
    """Return what turns timestamps into seconds. A Neurosity Crown's are in milliseconds."""
    steps = np.diff(stamps)
    steps = steps[np.isfinite(steps) & (steps > 0)]
    if len(steps) >= 3:
        ratio = float(np.median(steps)) * len(steps) * rate_hz / len(stamps)
    else:
        ratio = float(np.nan_to_num(stamps[-1], posinf=0)) / time.time()
    return float(1000.0 ** -min(round(math.log10(ratio) / 3), 3)) if 100 < ratio < 1e12 else 1.0
