"""A level with no cues. Its first class means go, and its second stop."""

import math
from typing import Literal

from bci.events import Moved, Origin
from game.therapy.events import DifficultyChanged, Progress
from game.therapy.level import Level, SelfPaced
from game.therapy.rules.script import Emit, Interrupted, Rules, Script

_INTENT_S = 5


def simulated_intent(level: Level, time_s: float) -> str | None:
    """Return what a simulated patient imagines with no cues: each class in turn, between rests."""
    turns = [intent for name in level.classes for intent in (None, name)]
    return turns[int(time_s // _INTENT_S) % len(turns)]


class SelfPacedRules(Rules):
    def __init__(
        self, level: Level, pace: SelfPaced, emit: Emit, *, origin: Origin, false_per_min: float
    ) -> None:
        super().__init__(emit, origin)
        self._level, self._pace, self._false_per_min = level, pace, false_per_min
        self._stop_at_s = math.inf
        self._left_s = pace.duration_s

    @property
    def expected(self) -> str | None:
        return self._level.classes[-1 if self._moving else 0]

    @property
    def _moving(self) -> bool:
        return self._stop_at_s < math.inf

    def _script(self) -> Script[None]:
        hold_s = self._level.trials.hold_s
        self._emit(DifficultyChanged(0.0, 0, self._pace.coast_s, hold_s, self._false_per_min))
        while self._left_s > 0:
            self._emit(Progress(self.now_s, 0, 0, self._left_s))
            yield from self._once(self._drive(min(1.0, self._left_s)))
        self._stop("timeout")

    def _drive(self, duration_s: float) -> Script[None]:
        began_s = self.now_s
        try:
            while self.now_s < began_s + duration_s:
                # So that a gap in the signal stops the machine, as it would void a trial.
                self.in_trial = self._moving
                if command := (yield min(began_s + duration_s, self._stop_at_s)):
                    self._obey(command.name)
                elif self.now_s >= self._stop_at_s:
                    self._stop("timeout")
        except Interrupted:
            self._left_s -= self.now_s - began_s
            self._stop("pause")
            raise
        self._left_s -= duration_s

    def _obey(self, name: str) -> None:
        if name != self._level.classes[0]:
            self._stop("command")
            return
        if not self._moving:
            self._emit(Moved(self.now_s, moving=True, reason="command"))
        self._stop_at_s = self.now_s + self._pace.coast_s

    def _stop(self, reason: Literal["command", "timeout", "pause"]) -> None:
        if self._moving:
            self._stop_at_s = math.inf
            self._emit(Moved(self.now_s, moving=False, reason=reason))
