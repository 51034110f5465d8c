"""Gives out made or stored samples at the speed of a headset."""

import math
import time
from collections.abc import Callable

LONGEST_CHUNK_S = 0.25
_TICK_S = 1 / 64


class Pacer:
    """Says how many samples are due. With no `speed` a full chunk always is."""

    def __init__(
        self,
        rate_hz: float,
        speed: float | None,
        *,
        clock: Callable[[], float] = time.perf_counter,
        sleep: Callable[[float], None] = time.sleep,
    ) -> None:
        self._per_s = None if speed is None else rate_hz * speed
        self._most = max(1, int(rate_hz * LONGEST_CHUNK_S))
        self._least = min(self._most, math.ceil((self._per_s or 0) * _TICK_S))
        self._clock, self._sleep = clock, sleep
        self._given_until_s: float | None = None

    def take(self, timeout_s: float) -> int:
        """Wait up to `timeout_s` for samples to fall due, and count them as given."""
        if self._per_s is None:
            return self._most
        if self._given_until_s is None:
            self._given_until_s = self._clock()
        wait_s = self._given_until_s + self._least / self._per_s - self._clock()
        if wait_s > 0:
            self._sleep(min(wait_s, timeout_s))
        count = min(self._most, int((self._clock() - self._given_until_s) * self._per_s + 1e-6))
        self._given_until_s += count / self._per_s
        return count

    def restart(self) -> None:
        """Forget the time in which nobody was reading."""
        self._given_until_s = None
