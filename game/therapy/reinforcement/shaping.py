"""Keeps a level about as hard as the patient can manage, by its time and by its luck.

A weighted staircase (Kaernbach 1991): a hit climbs by 1 - target and a failure falls by target.
Many patients stay under the target at the easiest step, so the target is no promise of hits.
"""

import math

from game.therapy.events import DifficultyChanged
from game.therapy.level import Level

EASIEST_STEP, HARDEST_STEP = -3, 8

_TIME_PER_STEP = 0.92
_SHORTEST_ALLOWED_S = 3.0
_LUCK_PER_STEP = 0.85
_TIGHTENING = 0.6
_TIGHTEST = 0.05
_SURPRISE_DEVIATIONS = 1.65


class Shaper:
    """Moves a level's difficulty by steps, as hits and failures come.

    Step 0 is the level as written, with the threshold at the therapist's limit. An easier step
    gives more time. A harder one gives less, and lets less luck through.
    """

    def __init__(
        self,
        level: Level,
        *,
        false_limit_per_min: float,
        luck_limit: float | None = None,
        step: int = 0,
    ) -> None:
        self._level = level
        self._limit, self._luck_limit = false_limit_per_min, luck_limit
        self.step = _within_range(step) if level.shaping.enabled else 0
        self._climb = 0.0
        self._caution = 1.0
        self._false_commands = 0
        self._rest_s = 0.0

    def difficulty(self, time_s: float) -> DifficultyChanged:
        trials = self._level.trials
        allowed_s = max(_SHORTEST_ALLOWED_S, trials.allowed_s * _TIME_PER_STEP**self.step)
        share_of_limit = min(1.0, _LUCK_PER_STEP**self.step) * self._caution
        return DifficultyChanged(
            time_s,
            self.step,
            allowed_s=round(allowed_s, 2),
            hold_s=trials.hold_s,
            false_per_min=self._limit * share_of_limit,
            luck=self._luck_limit and self._luck_limit * share_of_limit,
        )

    def count_trial(self, *, hit: bool) -> None:
        if not self._level.shaping.enabled:
            return
        self._climb += hit - self._level.shaping.target
        if steps := math.trunc(round(self._climb, 6)):
            self._climb -= steps
            self.step = _within_range(self.step + steps)

    def count_rest(self, duration_s: float, false_commands: int) -> None:
        """Raise a fixed decoder's threshold when today's false commands are clearly too many.

        Its calibration only predicts their rate. A learner follows its own rest trials.
        """
        if self._luck_limit:
            return
        self._rest_s += duration_s
        self._false_commands += false_commands
        expected = self._limit * self._rest_s / 60
        if self._false_commands > max(1.0, expected + _SURPRISE_DEVIATIONS * math.sqrt(expected)):
            self._caution = max(_TIGHTEST, self._caution * _TIGHTENING)
            self._false_commands, self._rest_s = 0, 0.0


def _within_range(step: int) -> int:
    return max(EASIEST_STEP, min(HARDEST_STEP, step))
