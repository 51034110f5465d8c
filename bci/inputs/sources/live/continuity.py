"""Cuts a stream where samples were lost, even if only timestamps that cannot be trusted show it.

Many programs stamp a sample when it reaches them, so a jump in the timestamps may be a burst or a
busy computer. Then the samples that follow make up the time at once. After a real loss they stay
behind. What follows a jump is held back, for a quarter of a second or so, until that is clear.
"""

from dataclasses import dataclass

import numpy as np

from bci.inputs.sources.live.order import Ints, Ordered, Sequencer
from bci.inputs.sources.live.pace import RateMeter
from bci.signal.bridging import Mask, longest
from bci.signal.recording import Floats

_HISTORY_S = 3.0
_HOLD_S = 0.25
_JITTER_S = 0.06  # with no counter and no clock of the device's own, a shorter loss goes unseen
_BACKWARD_S = 0.25
# A counter that wraps misses only a loss of whole turns, and a turn is at least this long.
_COUNTER_TURN_S = 0.4
# The share of a jump that must be made up for it to have been a delay.
_MADE_UP = 0.7


@dataclass(frozen=True, eq=False)
class Piece:
    """Samples with no gap between them. A short loss is NaN until it is bridged."""

    samples_uv: Floats
    gap_s: float
    stamp_s: float
    """The timestamp of the last sample, on the sender's clock."""
    bridged: Mask | None = None


class Continuity:
    """Cuts a stream into pieces at the places where samples were lost."""

    def __init__(self, rate_hz: float) -> None:
        self._rate_hz = rate_hz
        self.order = Sequencer(rate_hz)
        self._meter = RateMeter()
        self._past = np.empty(0)
        self._held_uv, self._held_stamps = np.empty((0, 0)), np.empty(0)
        self._waited_s = self._pushed_s = 0.0
        self._gap_s = 0.0

    def push(
        self, samples_uv: Floats, stamps: Floats, counts: Floats | None, now_s: float
    ) -> list[Piece]:
        """Take at least one sample, which arrived at `now_s`; return those that are settled."""
        stamps = np.nan_to_num(stamps, posinf=0, neginf=0)
        if len(self._held_stamps):
            # A second silence proves nothing: only signal that comes at its own pace does.
            self._waited_s += min(now_s - self._pushed_s, len(stamps) * self._period_s)
        self._pushed_s = now_s
        return self._cut(self.order.push(samples_uv, stamps, counts))

    def release(self) -> list[Piece]:
        """Stop waiting, and return what was held back as following a gap."""
        held = self.order.release()
        return (self._cut(held) if held else []) + self._give_up()

    def _cut(self, ordered: Ordered) -> list[Piece]:
        if not len(ordered.stamps):
            return []
        samples_uv, stamps, lost = self._with_holes(ordered)
        self._meter.add(len(stamps), float(stamps[-1]))
        pieces, start = [], 0
        for at in np.flatnonzero(lost).tolist():
            pieces += self._settle(samples_uv[:, start:at], stamps[start:at])
            pieces += self._give_up()
            jump_s = stamps[at] - self._past[-1] if len(self._past) else 0.0
            self._break(max(lost[at] / self._rate_hz, jump_s if jump_s > 1 else 0.0))
            start = at
        return pieces + self._settle(samples_uv[:, start:], stamps[start:])

    def _with_holes(self, ordered: Ordered) -> tuple[Floats, Floats, Ints]:
        """Put NaN in the place of each loss that is short enough to bridge."""
        short = np.where(ordered.lost <= longest(self._rate_hz), ordered.lost, 0)
        if not short.any():
            return ordered.samples_uv, ordered.stamps, ordered.lost
        places = np.cumsum(short + 1) - 1
        samples_uv = np.full((len(ordered.samples_uv), places[-1] + 1), np.nan)
        lost = np.zeros(places[-1] + 1, np.int64)
        samples_uv[:, places], lost[places] = ordered.samples_uv, ordered.lost - short
        ahead = np.repeat(places, short + 1) - np.arange(len(lost))
        return samples_uv, np.repeat(ordered.stamps, short + 1) - ahead * self._period_s, lost

    def _give_up(self) -> list[Piece]:
        if not len(self._held_stamps):
            return []
        self._break(float(self._behind_s().min()))
        return self._give(len(self._held_stamps))

    @property
    def _period_s(self) -> float:
        return 1 / (self._meter.rate_hz or self._rate_hz)

    def _settle(self, samples_uv: Floats, stamps: Floats) -> list[Piece]:
        held = len(self._held_stamps)
        self._held_uv = np.hstack([self._held_uv, samples_uv]) if held else samples_uv
        self._held_stamps = np.append(self._held_stamps, stamps)
        pieces: list[Piece] = []
        while len(self._held_stamps):
            first = self._past[-1] if len(self._past) else self._held_stamps[0]
            jumps_s = self._held_stamps - np.append(first, self._held_stamps[:-1]) - self._period_s
            least_s = _COUNTER_TURN_S if self.order.counted else _JITTER_S
            odd = np.flatnonzero((jumps_s > least_s) | (jumps_s < -_BACKWARD_S))
            if not len(odd) or odd[0] > 0:
                pieces += self._give(int(odd[0]) if len(odd) else len(jumps_s))
            elif count := self._judge(jumps_s, least_s):
                pieces += self._give(count)
            else:
                break
        return pieces

    def _judge(self, jumps_s: Floats, least_s: float) -> int:
        """Return how many of the held samples, which begin with a jump, may be given out."""
        if (jump_s := float(jumps_s[0])) < 0:
            settled = len(self._past) >= self._rate_hz
            if jump_s < -_HISTORY_S or (settled and self._behind_s(_HISTORY_S)[0] < -_BACKWARD_S):
                self._meter = RateMeter()
                self._break(0.0)
            return 1
        # Stamps from another clock say nothing about this jump.
        reset = np.flatnonzero(jumps_s < -_HISTORY_S)
        behind_s = self._behind_s()[: reset[0] if len(reset) else None]
        caught_up = np.flatnonzero(behind_s < max(least_s, (1 - _MADE_UP) * jump_s))
        if len(caught_up):
            return int(caught_up[0]) + 1
        if self._waited_s < _HOLD_S and not len(reset):
            return 0
        self._break(float(behind_s.min()))
        return 1

    def _behind_s(self, since_s: float = 1.0) -> Floats:
        """Return how much later each held sample is stamped than the recent samples predict."""
        past = self._past[-int(since_s * self._rate_hz) :]
        stamps = np.append(past, self._held_stamps)
        lag_s = stamps - np.arange(len(stamps)) * self._period_s
        behind_s: Floats = lag_s[len(past) :] - lag_s[: len(past)].min()
        return behind_s

    def _break(self, gap_s: float) -> None:
        self._gap_s += max(gap_s, 1 / self._rate_hz)
        self._past = np.empty(0)

    def _give(self, count: int) -> list[Piece]:
        stamps, self._held_stamps = self._held_stamps[:count], self._held_stamps[count:]
        piece = Piece(self._held_uv[:, :count], float(self._gap_s), float(stamps[-1]))
        self._held_uv, self._gap_s, self._waited_s = self._held_uv[:, count:], 0.0, 0.0
        self._past = np.append(self._past, stamps)[-int(_HISTORY_S * self._rate_hz) :]
        return [piece]
