"""What play and calibration share: a demonstration, then trials from a cue to one outcome."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace

from bci.events import REST, Cue, Origin, Outcome
from game.therapy.events import BreakStarted, Demonstration, GetReady
from game.therapy.level import Level
from game.therapy.rules.schedule import RecordedTrial
from game.therapy.rules.script import Emit, Interrupted, Rules, Script
from game.therapy.timing import DEMONSTRATION_S, OPENING_S


class CuedRules(Rules):
    """Shows cues, and sees that each has exactly one outcome."""

    def __init__(self, level: Level, emit: Emit, origin: Origin) -> None:
        super().__init__(emit, origin)
        self._level = level
        self._cue: Cue | None = None
        self._cues_given = 0
        self._demonstrating = False

    @property
    def expected(self) -> str | None:
        return self._cue.name if self._cue and self._cue.name != REST else None

    @property
    def commands_count(self) -> bool:
        return not (self._demonstrating or self.choosing or (self._cue and self._cue.warm_up))

    def _next_trial(self) -> int:
        self._cues_given += 1
        return self._cues_given

    @contextmanager
    def _showing(self, cue: Cue) -> Iterator[None]:
        """Announce the cue, and make its trial void if a pause cuts it."""
        self._cue, self.in_trial = cue, True
        self._emit(cue)
        try:
            yield
        except Interrupted:
            void = Outcome(
                self.now_s, cue.trial, cue.name, "void", self.origin, warm_up=cue.warm_up
            )
            self._emit(void)
            raise
        finally:
            self._cue, self.in_trial = None, False

    def _demonstrate(
        self, recorded: Sequence[RecordedTrial] | None, ready_s: float
    ) -> Script[None]:
        """Show each movement to imagine. A recording may leave no time for that."""
        movements = self._level.movements
        needed_s = OPENING_S + DEMONSTRATION_S * len(movements) + ready_s
        if recorded and recorded[0].time_s < needed_s:
            return
        self._demonstrating = True
        yield from self._once(self._wait(OPENING_S))
        for movement in movements:
            if recorded and recorded[0].time_s < self.now_s + DEMONSTRATION_S:
                break
            name = self._level.class_for(movement)
            self._emit(Demonstration(self.now_s, name, movement, DEMONSTRATION_S))
            yield from self._once(self._wait(DEMONSTRATION_S))
        self._demonstrating = False

    def _take_break(self, duration_s: float) -> Script[None]:
        if duration_s:
            self.in_break = True
            self._emit(BreakStarted(self.now_s, duration_s))
            yield from self._once(self._wait(duration_s))
            self.in_break = False

    def _reach(self, trial: RecordedTrial, ready: GetReady) -> Script[bool]:
        """Wait for a recorded trial, and give `ready` in time. Return False if a pause hid it."""
        while self.now_s < trial.time_s:
            yield from self._once(self._announce(trial.time_s, ready))
        return self.now_s - trial.time_s < 1e-3

    def _announce(self, cue_s: float, ready: GetReady) -> Script[None]:
        if self.now_s < cue_s - ready.duration_s:
            yield from self._wait_until(cue_s - ready.duration_s)
            self._emit(replace(ready, time_s=self.now_s))
        yield from self._wait_until(cue_s)
