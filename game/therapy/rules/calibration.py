"""Calibration: cues with no feedback, so that the decoder has nothing but imagery to learn."""

from collections.abc import Sequence
from random import Random

from bci.events import REST, Cue, Origin, Outcome
from game.therapy.events import GetReady, Progress
from game.therapy.level import Level
from game.therapy.protocols import IMAGERY_S, Protocol
from game.therapy.rules.cued import CuedRules
from game.therapy.rules.schedule import RecordedTrial
from game.therapy.rules.script import Emit, Script
from game.therapy.timing import LEAD_IN_S

_TAIL_S = 1.0


class CalibrationRules(CuedRules):
    """Gives the cues of a protocol, or those that are `recorded` in a replay."""

    def __init__(
        self,
        level: Level,
        protocol: Protocol,
        emit: Emit,
        *,
        origin: Origin,
        rng: Random,
        trials: int | None = None,
        recorded: Sequence[RecordedTrial] | None = None,
    ) -> None:
        """`trials` is the number of imagery trials, where it is not the protocol's."""
        super().__init__(level, emit, origin)
        self._protocol, self._rng, self._recorded = protocol, rng, recorded
        cues = len(level.movements if protocol.chained else level.classes)
        per_class = -(-trials // cues) if trials else protocol.per_class
        self._groups = protocol.draw_groups(level, per_class, rng)

    def _script(self) -> Script[None]:
        yield from self._demonstrate(self._recorded, self._protocol.ready_s)
        yield from (self._drawn() if self._recorded is None else self._replay(self._recorded))

    def _drawn(self) -> Script[None]:
        protocol, groups = self._protocol, self._groups
        run = (protocol.per_run or len(groups)) * (len(self._level.classes) + 1)
        for done, group in enumerate(groups):
            self._emit(Progress(self.now_s, done, len(groups), protocol.seconds(groups[done:])))
            gap_s = self._rng.uniform(*protocol.rest_s) if done else LEAD_IN_S
            if done and done % run == 0:
                yield from self._take_break(protocol.break_s)
            while not (yield from self._once(self._group(group, gap_s))):
                gap_s = LEAD_IN_S
        self._emit(Progress(self.now_s, len(groups), len(groups), 0.0))
        yield from self._once(self._wait(_TAIL_S))

    def _group(self, movements: Sequence[str], gap_s: float) -> Script[bool]:
        yield from self._wait(gap_s)
        self._emit(GetReady(self.now_s, self._protocol.ready_s, teaches=True))
        yield from self._wait(self._protocol.ready_s)
        for movement in movements:
            yield from self._trial(movement, IMAGERY_S)
        return True

    def _replay(self, trials: Sequence[RecordedTrial]) -> Script[None]:
        end_s = trials[-1].time_s + trials[-1].duration_s
        for done, trial in enumerate(trials):
            self._emit(Progress(self.now_s, done, len(trials), max(0.0, end_s - self.now_s)))
            if (yield from self._reach(trial, GetReady(0.0, self._protocol.ready_s, teaches=True))):
                yield from self._once(self._trial(trial.name, trial.duration_s))
        self._emit(Progress(self.now_s, len(trials), len(trials), 0.0))

    def _trial(self, movement: str, duration_s: float) -> Script[None]:
        name = REST if movement == REST else self._level.class_for(movement)
        cue = Cue(self.now_s, self._next_trial(), name, duration_s, movement=movement, teaches=True)
        with self._showing(cue):
            yield from self._wait(duration_s)
        self._emit(Outcome(self.now_s, cue.trial, name, "recorded", self.origin))
