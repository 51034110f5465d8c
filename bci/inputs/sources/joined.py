"""A cap and a device for EMG, read as one source on one clock."""

import re
import time
from collections import deque
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from bci.errors import SourceError
from bci.inputs.sources.lsl.library import load_lsl
from bci.inputs.sources.protocol import Actor, Chunk, CueFollower, Source, SourceState
from bci.language import _
from bci.signal.bridging import Mask
from bci.signal.recording import Floats

EMG_PREFIX = "emg:"
"""Put before a source's name, it takes that device for muscles alone."""

_SECOND = re.compile(r"\+(?=(?:emg|lsl|brainflow|sim|replay)(?::|$))", re.IGNORECASE)
_POLL_S = 0.004
_KEPT_S = 5.0  # how long one device's samples wait for the other's
_TAPS = np.arange(-5, 7)
_KNOWN_S, _ENVELOPE_S = 0.4, 2.0
_RATE_ERROR = 0.01
_SLEW_S, _MOST_SLEW, _ADRIFT_S = 0.4, 0.05, 0.15


def split_spec(spec: str) -> list[str]:
    """Return the name of each device in ``CAP+MUSCLES``. The second begins with `EMG_PREFIX`."""
    first, *more = (part.strip() for part in _SECOND.split(spec.strip(), maxsplit=1))
    return [first, *(x if x.lower().startswith(EMG_PREFIX) else EMG_PREFIX + x for x in more)]


class JoinedSource:
    """Two live devices as one source, aligned by their timestamps.

    The faster one sets the rate, and the other is resampled to its samples. A gap or a stall of
    either is one of both.

    Parameters
    ----------
    cap, muscles : Source
        Open devices, whose channels follow each other in this order. Closing closes both.
    clock : callable, optional
        Gives the time that their chunks are stamped in. By default it is LSL's.

    Raises
    ------
    SourceError
        If either is a file or a simulation, which keeps no time with the other.
    """

    def __init__(
        self, cap: Source, muscles: Source, *, clock: Callable[[], float] | None = None
    ) -> None:
        self.parts = (cap, muscles)
        first, second = cap.info, muscles.info
        if first.can_wait or second.can_wait:
            self.close()
            raise SourceError(
                _("Only live devices can be joined. Send the other with intenta stream.")
            )
        renamed = (f"{name} #2" if name in first.channels else name for name in second.channels)
        self.info = replace(
            first,
            name=f"{first.name} + {second.name}",
            origin=second.origin if first.origin == "eeg" else first.origin,
            channels=(*first.channels, *renamed),
            rate_hz=max(first.rate_hz, second.rate_hz),
            device=f"{first.device}+{second.device}",
            left_out=(*first.left_out, *second.left_out),
        )
        self._tracks = [_Track(part, clock or _lsl_clock()) for part in self.parts]
        self._fast, self._slow = sorted(self._tracks, key=lambda track: -track.rate_hz)
        self._place: float | None = None
        self._given_s: float | None = None

    @property
    def state(self) -> SourceState:
        states = {part.state for part in self.parts}
        if "ended" in states:
            return "ended"
        return "stalled" if "stalled" in states or self._fast.overflows else "streaming"

    @property
    def silence(self) -> str:
        """A sentence that names the device that has dropped out, if just one has."""
        stalled = [part.info.name for part in self.parts if part.state == "stalled"]
        text = _("{name} sends nothing. Check that it is switched on, charged and in reach.")
        return text.format(name=stalled[0]) if len(stalled) == 1 else ""

    @property
    def notes(self) -> list[str]:
        notes = (f"{part.info.name}: {note}" for part in self.parts for note in part.notes)
        return list(filter(None, [self.silence, *notes]))

    def read(self, timeout_s: float) -> Chunk:
        deadline_s = time.monotonic() + timeout_s
        while True:
            if any([track.receive() for track in self._tracks]):  # noqa: C419  # both must be read
                self._place = None
            chunk = self._join()
            if chunk or time.monotonic() >= deadline_s or self.state == "ended":
                return chunk or Chunk(np.empty((len(self.info.channels), 0)))
            time.sleep(_POLL_S)

    def skip_to_now(self) -> None:
        for track in self._tracks:
            track.source.skip_to_now()
            track.restart()
        self._place = self._given_s = None

    def close(self) -> None:
        for part in self.parts:
            part.close()

    def follow(self, name: str | None, ago_s: float) -> None:
        """Pass a cue on to a device that is a simulated patient."""
        for part in self.parts:
            if isinstance(part, CueFollower):
                part.follow(name, ago_s)

    def act(self, name: str | None) -> None:
        """Pass on what the signal check asks for, to a device that is a simulated patient."""
        for part in self.parts:
            if isinstance(part, Actor):
                part.act(name)

    def _join(self) -> Chunk | None:
        fast, slow = self._fast, self._slow
        if not (fast.known and slow.known and fast.end > fast.first):
            return None
        step = fast.period_s / slow.period_s
        due = slow.index_at(fast.time_of(fast.first))
        if self._place is not None and abs(due - self._place) * slow.period_s > _ADRIFT_S:
            self._place = None
        follows_on = self._place is not None and self._place + _TAPS[0] >= slow.first
        if self._place is None or not follows_on:
            early = max(0, int(np.ceil((slow.first - _TAPS[0] - due) / step)))
            fast.drop(fast.first + early)
            place = due + early * step
        else:
            # Corrections are spread out, since a jump would be a click in the signal.
            off = (due - self._place) * slow.period_s / _SLEW_S
            place, step = self._place, step * (1 + float(np.clip(off, -_MOST_SLEW, _MOST_SLEW)))
        places = place + step * np.arange(fast.end - fast.first)
        if not len(places := places[places < slow.end - _TAPS[-1]]):
            return None
        began_s, self._place = fast.time_of(fast.first), float(places[-1] + step)
        gap_s = 0.0
        if not follows_on and self._given_s is not None:
            gap_s = max(began_s - self._given_s, 1 / fast.rate_hz)
        parts = [t.take(len(places)) if t is fast else t.resample(places) for t in self._tracks]
        samples_uv, bridged = np.vstack([p[0] for p in parts]), np.vstack([p[1] for p in parts])
        self._given_s = fast.time_of(fast.first - 1)
        late_s = max(fast.late_s, slow.late_s)
        return Chunk(samples_uv, gap_s, self._given_s, bridged if bridged.any() else None, late_s)


class _Track:
    """One device's recent samples, and the time at which each was taken."""

    def __init__(self, source: Source, clock: Callable[[], float]) -> None:
        self.source, self.rate_hz, self._clock = source, source.info.rate_hz, clock
        self.period_s, self.late_s = 1 / self.rate_hz, 0.0
        self.restart()

    def restart(self) -> None:
        self.first = self.end = 0
        self.overflows = False
        self._samples_uv = np.empty((len(self.source.info.channels), 0))
        self._bridged = np.zeros(self._samples_uv.shape, bool)
        self._stamps: deque[tuple[int, float]] = deque(maxlen=1000)
        self._zero_s = 0.0

    @property
    def known(self) -> bool:
        return self.end >= _KNOWN_S * self.rate_hz

    def time_of(self, index: float) -> float:
        return self._zero_s + index * self.period_s

    def index_at(self, time_s: float) -> float:
        return (time_s - self._zero_s) / self.period_s

    def receive(self) -> bool:
        """Take what has arrived, and say whether it does not follow on from what was taken."""
        broken = fresh = False
        while (chunk := self.source.read(0)).samples_uv.size:
            if chunk.gap_s:
                self.restart()
                broken = True
            none = np.zeros(chunk.samples_uv.shape, bool)
            self._samples_uv = np.hstack([self._samples_uv, chunk.samples_uv])
            self._bridged = np.hstack(
                [self._bridged, none if chunk.bridged is None else chunk.bridged]
            )
            self.end += chunk.samples_uv.shape[1]
            stamp_s = self._clock() if chunk.stamp_s is None else min(chunk.stamp_s, self._clock())
            self._stamps.append((self.end - 1, stamp_s))
            self.late_s, fresh = chunk.late_s, True
        if fresh:
            self._fit()
            oldest = self.end - round(_KEPT_S * self.rate_hz)
            self.overflows = oldest > self.first
            self.drop(oldest)
        return broken or (fresh and self.overflows)

    def drop(self, until: int) -> None:
        count = min(max(until - self.first, 0), self.end - self.first)
        self._samples_uv, self._bridged = self._samples_uv[:, count:], self._bridged[:, count:]
        self.first += count

    def take(self, count: int) -> tuple[Floats, Mask]:
        taken = self._samples_uv[:, :count], self._bridged[:, :count]
        self.drop(self.first + count)
        return taken

    def resample(self, places: Floats) -> tuple[Floats, Mask]:
        """Interpolate at these indices with a Blackman sinc, and forget what lies before them."""
        whole = np.floor(places + 1e-9).astype(int)
        away = _TAPS - (places - whole)[:, None]
        turn = np.pi * away / _TAPS[-1]
        weights = np.sinc(away) * (0.42 + 0.5 * np.cos(turn) + 0.08 * np.cos(2 * turn))
        weights /= weights.sum(axis=1, keepdims=True)
        at = whole - self.first
        # Taken about the nearest sample, so that a flat channel stays exactly flat.
        centre, bridged = self._samples_uv[:, at], self._bridged[:, at]
        around = self._samples_uv[:, np.clip(at[:, None] + _TAPS, 0, self.end - self.first - 1)]
        samples_uv = centre + np.einsum("cst,st->cs", around - centre[:, :, None], weights)
        self.drop(int(whole[-1]) + _TAPS[0] - 1)
        return samples_uv, bridged

    def _fit(self) -> None:
        """Fit a line under the stamps: delays only ever make a stamp later."""
        indices, stamps_s = np.array(self._stamps).T
        nominal_s = 1 / self.rate_hz
        if len(indices) >= 5:
            x, y = indices - indices.mean(), stamps_s - stamps_s.mean()
            jitter = np.var(y - x * (x @ y) / (x @ x))
            trust = jitter / (_RATE_ERROR * nominal_s) ** 2
            fitted_s = (x @ y + trust * nominal_s) / (x @ x + trust)
            self.period_s = float(fitted_s) if fitted_s > nominal_s / 200 else nominal_s
        recent = indices >= self.end - 1 - _ENVELOPE_S * self.rate_hz
        self._zero_s = float(np.min(stamps_s[recent] - indices[recent] * self.period_s))


def _lsl_clock() -> Callable[[], float]:
    try:
        clock: Callable[[], float] = load_lsl().local_clock
    except SourceError:
        return time.monotonic  # without LSL, no chunk is stamped
    return clock
