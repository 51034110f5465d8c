"""Measures how fast a stream really sends, and in how large chunks."""

import statistics
from collections import deque

_ONE_CHUNK_S = 0.2  # samples that arrive closer together than this came as one chunk
_LONGEST_CHUNK_S = 3.0


class RateMeter:
    """Measures samples a second against a clock, unmoved by bursts, delays and rare gaps."""

    def __init__(self) -> None:
        self.rate_hz: float | None = None
        self._points: deque[tuple[float, float]] = deque(maxlen=120)
        self._count = 0.0

    @property
    def span_s(self) -> float:
        return self._points[-1][0] - self._points[0][0] if self._points else 0.0

    def add(self, count: float, time_s: float) -> None:
        self._count += count
        if self._points and time_s - self._points[-1][0] < 1.0:
            return
        self._points.append((time_s, self._count))
        if len(self._points) >= 4:
            points = list(self._points)
            pairs = zip(points, points[len(points) // 2 :], strict=False)
            self.rate_hz = statistics.median((m - n) / (u - t) for (t, n), (u, m) in pairs)


class ChunkMeter:
    """Learns how much signal a program sends at once. EmotivPRO can be set to two seconds."""

    def __init__(self, rate_hz: float) -> None:
        self._rate_hz = rate_hz
        self._chunks: deque[tuple[float, int]] = deque(maxlen=2)

    @property
    def chunk_s(self) -> float:
        """The shorter of the last two chunks, since a single long one is only a backlog."""
        counts = [count for _time_s, count in self._chunks] if len(self._chunks) == 2 else [0]
        return min(min(counts) / self._rate_hz, _LONGEST_CHUNK_S)

    def add(self, count: int, time_s: float) -> None:
        """Note that `count` samples arrived at `time_s`."""
        if self._chunks and time_s - self._chunks[-1][0] < _ONE_CHUNK_S:
            time_s, before = self._chunks.pop()
            count += before
        self._chunks.append((time_s, count))
