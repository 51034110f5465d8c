"""Calibration: cues with no feedback, so that the decoder has nothing but imagery to learn."""

from collections.abc import Sequence
from random import Random
from statistics import fmean

from bci.events import REST, Cue, Origin, Outcome
from game.therapy.cued import CuedRules
from game.therapy.events import GetReady, Progress
from game.therapy.level import Level
from game.therapy.protocols import IMAGERY_S, Protocol
from game.therapy.rules import Emit, Script
from game.therapy.schedule import FixedTrial
from game.therapy.timing import DEMONSTRATION_S, LEAD_IN_S, OPENING_S

_TAIL_S = 1.0
_PER_BLOCK = 2
"""Classes are shuffled in small blocks, so that a slow drift tells nothing of them."""


def calibration_minutes(level: Level, protocol: Protocol) -> float:
    """Return about how long the whole protocol takes, its demonstration included."""
    groups = _groups(level, protocol, protocol.per_class, Random(0))
    opening_s = OPENING_S + DEMONSTRATION_S * len(level.movements) + LEAD_IN_S
    return (opening_s + _seconds(groups, protocol)) / 60


def _groups(level: Level, protocol: Protocol, per_class: int, rng: Random) -> list[list[str]]:
    """Return, for each warning signal, the movements that are cued after it."""
    if protocol.chained:
        return [[*level.movements, REST] for _ in range(per_class)]
    names: list[str] = []
    for done in range(0, per_class, _PER_BLOCK):
        block = [*level.classes, REST] * min(_PER_BLOCK, per_class - done)
        names += rng.sample(block, len(block))
    return [[name] for name in names]


def _seconds(groups: Sequence[Sequence[str]], protocol: Protocol) -> float:
    return sum(protocol.ready_s + len(g) * IMAGERY_S + fmean(protocol.rest_s) for g in groups)


class CalibrationRules(CuedRules):
    def __init__(
        self,
        level: Level,
        protocol: Protocol,
        emit: Emit,
        *,
        origin: Origin,
        rng: Random,
        trials: int | None = None,
        fixed: Sequence[FixedTrial] | None = None,
    ) -> None:
        """`trials` is the number of imagery trials, where it is not the protocol's."""
        super().__init__(level, emit, origin)
        self._protocol, self._rng, self._fixed = protocol, rng, fixed
        cues = len(level.movements if protocol.chained else level.classes)
        per_class = -(-trials // cues) if trials else protocol.per_class
        self._groups = _groups(level, protocol, per_class, rng)

    def _script(self) -> Script[None]:
        yield from self._demonstrate(self._fixed, self._protocol.ready_s)
        yield from (self._drawn() if self._fixed is None else self._recorded(self._fixed))

    def _drawn(self) -> Script[None]:
        protocol, groups = self._protocol, self._groups
        run = (protocol.per_run or len(groups)) * (len(self._level.classes) + 1)
        for done, group in enumerate(groups):
            self._emit(Progress(self.now_s, done, len(groups), _seconds(groups[done:], protocol)))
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

    def _recorded(self, trials: Sequence[FixedTrial]) -> Script[None]:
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
