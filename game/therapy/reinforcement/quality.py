"""Grades how well a trial went, from 0 to 1: how quick, how strong and how steady."""

from itertools import pairwise
from statistics import fmean

from bci.events import Cue, Evidence

_ENOUGH_EFFORT = 0.5
"""Of the day's best. More earns nothing more, so straining is never rewarded."""
_DEEP_FALL = 0.4
"""Of a motor rhythm's usual power."""
_LAST_S = 1.0
_LEAST = 0.05
"""So that 0 is left to mean that nothing was earned."""


class Grader:
    """Follows the decoder's steps through one trial."""

    def __init__(self, cue: Cue, *, muscle: bool) -> None:
        self._cue, self._muscle = cue, muscle
        self._steps: list[Evidence] = []

    def hear(self, step: Evidence) -> None:
        self._steps.append(step)

    def hit(self, delay_s: float, *, slow_s: float) -> float:
        """Grade a hit. One that takes `slow_s` earns nothing for speed, whatever the difficulty."""
        soonest_s = 2 * self._cue.reaction_s
        quick = 1 - (delay_s - soonest_s) / (slow_s - soonest_s)
        parts = [part for part in (quick, self._strength(), self._steadiness()) if part is not None]
        return _rounded(fmean(min(1.0, max(0.0, part)) for part in parts))

    def stillness(self) -> float:
        """Grade a rest trial that was held, by how far the evidence stayed from a command."""
        charges = [max(step.charge.values(), default=0.0) for step in self._steps]
        return _rounded(1 - max(charges, default=0.0))

    def _strength(self) -> float | None:
        if not self._steps:
            return None
        recent = [step for step in self._steps if step.time_s > self._steps[-1].time_s - _LAST_S]
        if self._muscle:
            return max(step.effort for step in recent) / _ENOUGH_EFFORT
        rhythms = [min(step.rhythm.values()) for step in recent if step.rhythm]
        return (1 - fmean(rhythms)) / _DEEP_FALL if rhythms else None

    def _steadiness(self) -> float | None:
        """Return the share of the evidence's rise that was not lost again on the way."""
        charges = [0.0, *(step.charge.get(self._cue.name, 0.0) for step in self._steps)]
        risen = sum(max(0.0, later - earlier) for earlier, later in pairwise(charges))
        return max(charges) / risen if risen else None


def _rounded(quality: float) -> float:
    return round(max(_LEAST, float(quality)), 3)
