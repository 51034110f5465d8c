"""Puts a stream's samples in order, each once, and tells how many are missing between them.

A sample's place comes from the device's counter or, failing that, from a clock that ticks evenly.
With neither, samples keep the order in which they came.
"""

from collections import OrderedDict, deque
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from bci.signal.recording import Floats

_PACKETS_TO_LEARN, _MOST_TO_LEARN = 23, 2048
_CLOCK_LEARNED_S, _CLOCK_KEPT_S = 0.4, 3.0
_TICK_ERROR_S, _RATE_ERROR = 2e-5, 0.02
_LONGEST_JUMP_S = 0.5  # a clock that moves further may have been set
_LONGEST_WAIT_S, _LONG_TURN_S = 0.3, 4.0
_SAME_COUNT_S, _SAME_STAMP_S = 0.35, 2.5  # a counter's turn is longer than the first
_COMPARED_ROWS = 16

Ints = NDArray[np.int64]


@dataclass(frozen=True, eq=False)
class Ordered:
    """Samples in their true order."""

    samples_uv: Floats
    stamps: Floats
    lost: Ints
    """How many samples are missing before each of these."""


class Sequencer:
    """Drops packets that come twice, and puts back those that come out of turn.

    It waits for a missing packet only as long as an earlier one was overdue, so a stream that keeps
    its order is never delayed.
    """

    def __init__(self, rate_hz: float) -> None:
        self.repeated = self.overdue = 0
        """How many times a packet has come twice, and out of turn."""
        self._rate_hz = rate_hz
        self._repeats, self._counter, self._clock = _Repeats(rate_hz), _Counter(), _Clock(rate_hz)
        self._holes: deque[range] = deque(maxlen=32)
        self._place = self._head = self._given = -1
        self._wait = 0
        self._held: tuple[Floats, Floats, Ints] | None = None

    @property
    def counted(self) -> bool:
        """Whether the device's own counter shows the losses."""
        return bool(self._counter.step)

    def push(self, samples_uv: Floats, stamps: Floats, counts: Floats | None) -> Ordered:
        """Take (channels, samples) as they came, and return those whose place is settled."""
        counts = None if counts is None else np.nan_to_num(counts, posinf=0, neginf=0)
        fresh = np.ones(len(stamps), bool)
        # One or two channels of a coarse converter often repeat themselves within a packet.
        if len(samples_uv) >= 3 or (self.counted and self._counter.per_packet == 1):
            fresh = self._repeats.fresh(samples_uv, stamps, counts)
        if not fresh.all():
            self.repeated += int(np.count_nonzero(np.diff(~fresh * 1, prepend=0) > 0))
            samples_uv, stamps = samples_uv[:, fresh], stamps[fresh]
        places = self._places(stamps, None if counts is None else counts[fresh])
        if self._held:
            samples_uv = np.hstack([self._held[0], samples_uv])
            stamps, places = np.append(self._held[1], stamps), np.append(self._held[2], places)
        if np.any(np.diff(places, prepend=self._given) <= 0):
            places, order = np.unique(places, return_index=True)
            order, places = order[places > self._given], places[places > self._given]
            samples_uv, stamps = samples_uv[:, order], np.sort(stamps[order])
        self._held = samples_uv, stamps, places
        before = np.append(self._given, places[:-1])[: len(places)]
        awaited = np.flatnonzero((places - before > 1) & (self._head - before <= self._wait))
        return self._give(self._held, int(awaited.min(initial=len(places))))

    def release(self) -> Ordered | None:
        """Stop waiting, and return what was held back."""
        return self._give(self._held, len(self._held[1])) if self._held else None

    def _give(self, held: tuple[Floats, Floats, Ints], count: int) -> Ordered:
        samples_uv, stamps, places = held
        lost = np.diff(places[:count], prepend=self._given) - 1
        self._given = int(places[count - 1]) if count else self._given
        rest = samples_uv[:, count:], stamps[count:], places[count:]
        self._held = rest if count < len(places) else None
        return Ordered(samples_uv[:, :count], stamps[:count], lost)

    def _places(self, stamps: Floats, counts: Floats | None) -> Ints:
        if not len(stamps):
            return np.zeros(0, np.int64)
        ahead = behind = self._clock.skips(stamps) if not self.counted else np.zeros(len(stamps))
        if counts is not None:
            by_counter = self._counter.skips(counts)
            ahead, behind = by_counter if self.counted else (ahead, behind)
        steps, start = np.ones(len(stamps), np.int64), self._place
        for at in np.flatnonzero(ahead).tolist():
            before = start + int(steps[:at].sum())
            self._head = max(self._head, before)
            steps[at] += self._skip(before, int(min(ahead[at], 2**31)), int(behind[at]))
        places = start + np.cumsum(steps)
        self._place = int(places[-1])
        self._head = max(self._head, self._place)
        return places

    def _skip(self, before: int, ahead: int, behind: int) -> int:
        """Decide whether a jump after the place `before` went back to a hole, or on past one."""
        place = before + 1 + behind
        overdue = behind < 0 and self._head - place < self._rate_hz
        if overdue and (hole := next((each for each in self._holes if place in each), None)):
            self.overdue += 1
            longest = round(_LONGEST_WAIT_S * self._rate_hz)
            self._wait = min(max(self._wait, self._head - hole.start + 1), longest)
            return behind
        # A short step back is a copy, unless it could as well be the loss of most of a turn.
        short = -behind <= _LONGEST_WAIT_S * self._rate_hz and ahead > _LONG_TURN_S * self._rate_hz
        if ahead < 0 or short:
            self.repeated += 1
            return behind
        if before + ahead > self._head:
            self._holes.append(range(self._head + 1, before + ahead + 1))
        return ahead


class _Repeats:
    """Recognises a sample that came before, by its values together with its stamp or count."""

    def __init__(self, rate_hz: float) -> None:
        self._rate_hz = rate_hz
        self._seen: OrderedDict[bytes, tuple[int, float, float]] = OrderedDict()
        self._last: deque[bytes] = deque(maxlen=2)
        self._number, self._count, self._counted_at = 0, 0.0, -np.inf

    def fresh(self, samples_uv: Floats, stamps: Floats, counts: Floats | None) -> NDArray[np.bool_]:
        fresh = np.ones(len(stamps), bool)
        samples = np.ascontiguousarray(np.nan_to_num(samples_uv[:_COMPARED_ROWS].T))
        telling = np.flatnonzero(samples.any(axis=1))
        counts = np.zeros(len(stamps)) if counts is None else counts
        for at, stamp, count in zip(
            telling.tolist(), stamps[telling].tolist(), counts[telling].tolist(), strict=True
        ):
            fresh[at] = not self._is_repeat(samples[at].tobytes(), stamp, count)
        while len(self._seen) > _SAME_STAMP_S * self._rate_hz:
            self._seen.popitem(last=False)
        return fresh

    def _is_repeat(self, sample: bytes, stamp: float, count: float) -> bool:
        flat = len(self._last) == 2 and sample == self._last[0] == self._last[1]
        self._last.append(sample)
        if count != self._count:
            self._count, self._counted_at = count, self._number
        if (seen := self._seen.get(sample)) and not flat:
            lately = self._number - _SAME_COUNT_S * self._rate_hz
            if stamp == seen[1] or (count == seen[2] and min(seen[0], self._counted_at) > lately):
                return True
        self._number += 1
        self._seen[sample] = self._number, stamp, count
        return False


class _Clock:
    """Finds losses in timestamps that are whole ticks apart, as a device's own clock's are."""

    def __init__(self, rate_hz: float) -> None:
        self._rate_hz = rate_hz
        self._steps = np.empty(0)
        self._last: float | None = None

    def skips(self, stamps: Floats) -> Floats:
        """Return how many ticks were skipped before each sample; fewer than 0 for a step back."""
        first = self._last is None
        steps = np.diff(stamps, prepend=stamps[0] if self._last is None else self._last)
        self._last = float(stamps[-1])
        near = np.abs(steps) < _LONGEST_JUMP_S
        near[0] &= not first
        kept = max(round(_CLOCK_KEPT_S * self._rate_hz), len(steps))
        self._steps = known = np.append(self._steps, steps[near])[-kept:]
        jumps = np.abs(steps * self._rate_hz - 1).max() > 0.5
        # Stamps that are merely rounded, as to milliseconds, are whole ticks apart too, but repeat.
        telling = jumps and known.all() and len(known) >= _CLOCK_LEARNED_S * self._rate_hz
        tick = np.median(known) if telling else 0.0
        if abs(tick * self._rate_hz - 1) > _RATE_ERROR:
            return np.zeros(len(steps))
        ticks = np.round(known / tick)
        even = np.abs(known - ticks * tick).max() < min(_TICK_ERROR_S, tick / 50)
        if not even or np.mean(ticks == 1) < 0.75:
            return np.zeros(len(steps))
        return np.where(near, np.round(steps / tick) - 1, 0.0)


class _Counter:
    """Finds losses by a packet counter, whose step, wrap and packet size it learns."""

    def __init__(self) -> None:
        self.step = 0.0
        self.per_packet = 1
        self._opening = np.empty(0)
        self._learning = True
        self._last: float | None = None
        self._low, self._high = np.inf, -np.inf

    def skips(self, counts: Floats) -> tuple[Floats, Floats]:
        """Return how many samples were skipped before each, and the same less a whole turn."""
        before = np.append(counts[0] if self._last is None else self._last, counts[:-1])
        self._last, steps = counts[-1], counts - before
        low = np.minimum(self._low, np.minimum.accumulate(counts))
        high = np.maximum(self._high, np.maximum.accumulate(counts))
        self._low, self._high = low[-1], high[-1]
        if self._learning:
            self._learn(steps)
        # Past 2**24 a float32 counter can no longer count in ones.
        if not self.step or max(self._high, -self._low) >= 2**24:
            self.step = 0.0
            return np.zeros(len(counts)), np.zeros(len(counts))
        skipped = np.where(steps < 0, (high - before) + (counts - low), steps - self.step)
        ahead = np.floor(np.maximum(skipped, 0) / self.step)
        turn = np.floor((high - low) / self.step) + 1
        return ahead * self.per_packet, np.maximum(ahead - turn, -(2**24)) * self.per_packet

    def _learn(self, steps: Floats) -> None:
        """Trust the column if its first packets are mostly of one size and one step apart."""
        self._opening = np.append(self._opening, steps)
        starts = np.flatnonzero(self._opening)
        if len(starts) >= _PACKETS_TO_LEARN:
            sizes, rises = np.diff(starts), self._opening[starts]
            size, step = int(np.median(sizes)), float(np.median(rises))
            if step > 1e-6 and min(np.mean(sizes == size), np.mean(rises == step)) > 0.7:
                self.step, self.per_packet = step, size
        self._learning = not self.step and len(self._opening) < _MOST_TO_LEARN
