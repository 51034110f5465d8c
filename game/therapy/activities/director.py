"""Leads a game from one activity to the next, and lets the patient choose between them."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import chain, repeat

from bci.events import DECODED_ORIGINS, REST, Origin, Outcome
from game.therapy.activities import ACTIVITIES, Activity, Part, bests, outdoors
from game.therapy.activities.events import (
    SURPRISE,
    ActivityEnded,
    ActivityStarted,
    ChoiceKind,
    ChoiceOffered,
    Chosen,
    PersonalBest,
)
from game.therapy.level import Level
from game.therapy.rules.script import Emit, Interrupted, Script

_FEWEST_TRIALS, _MOST_TRIALS = 3, 10
"""What an activity is meant to take, if no trial is a movement and if every one is.

Ten take under three minutes with their rest trials. Fewer leave room for a run of misses.
"""
_USUAL_HITS = 0.6
_MOST_OPTIONS = 3
_LOOKING_S = 3.0
_LIT_BY_HAND_S, _LIT_BY_SIGNAL_S = 2.5, 5.0
_LAPS = 2
_ADMIRING_S = 2.5
"""How long a finished activity, or a chosen picture, is left in view."""


@dataclass(frozen=True)
class Programme:
    """What a patient's earlier visits give one game."""

    activities: tuple[str, ...] = ()
    """The ids of those on offer, the freshest first."""
    wishes: tuple[str, ...] = ()
    """The finds that can be chosen for the next visit."""
    bests: Mapping[str, float] = field(default_factory=dict)
    choosing: bool = False
    """Somebody is watching, so choices are put to them."""


def parts_in(level: Level, activity: Activity, movements: int) -> tuple[Part, ...]:
    """Return the part of each movement of an activity, as a level plays it.

    Where two movements take turns, as standing and sitting do, each step is a pair of them.
    """
    paired = 1 + (level.trials.order == "alternate" and len(level.movements) == 2)
    hunting = level.look.get("mode") != "photo"
    return tuple(
        outdoors.DUCK if hunting and part is outdoors.SNAPSHOT else part
        for part in activity.steps(movements // paired)
        for _movement in range(paired)
    )


class Director:
    """Says which activity each movement belongs to, and puts the choices. It changes no trial."""

    def __init__(
        self, programme: Programme, level: Level, emit: Emit, now_s: Callable[[], float]
    ) -> None:
        self.choosing = False
        """While it is true, a command is a choice, which no scene or output may hear of."""
        self._programme, self._level, self._emit, self._now_s = programme, level, emit, now_s
        self._queue = list(programme.activities)
        self._bests = dict(programme.bests)
        self._activity: str | None = None
        self._steps_left = self._tried = self._made = 0
        self._begun = self._admiring = False
        self._round: list[Outcome] = []
        self._rests: list[Outcome] = []
        self._inputs: set[bool] = set()
        """Whether trials were decoded. Bests are of one input, so a change of it ends them."""

    def before_trial(
        self, trials_left: int, origin: Origin, *, helping: bool, may_wait: bool = True
    ) -> Script[None]:
        """Begin an activity if none is under way and one can still be finished.

        Without `may_wait`, as in a replay, no choice is put.
        """
        if self._activity:
            return
        lengths = {id: len(parts_in(self._level, ACTIVITIES[id], 0)) for id in self._queue}
        options = [id for id, fewest in lengths.items() if fewest <= trials_left][:_MOST_OPTIONS]
        if not options:
            return
        chosen = options[0]
        if self._programme.choosing and may_wait and options[1:]:
            yield from self._admire()
            chosen = yield from self._choose("activity", options, origin)
        self._queue.remove(chosen)
        self._queue.append(chosen)
        sure = helping or origin not in DECODED_ORIGINS
        activity = ACTIVITIES[chosen]
        parts = parts_in(self._level, activity, self._movements_to_expect(trials_left, sure=sure))
        self._activity, self._steps_left, self._begun = chosen, len(parts), True
        tasks = tuple(part.task for part in parts)
        self._emit(ActivityStarted(self._now_s(), chosen, tasks, activity.goal))

    def count(self, outcome: Outcome) -> None:
        """Hear how a trial ended, and end the activity with its last step."""
        self._round.append(outcome)
        self._inputs.add(outcome.origin in DECODED_ORIGINS)
        if outcome.cue == REST:
            self._rests.append(outcome)
            return
        moved = outcome.result in ("hit", "assisted")
        self._tried, self._made = self._tried + 1, self._made + moved
        self._steps_left -= moved
        if self._activity and not self._steps_left:
            self._end_activity(finished=True)

    def end_round(self, *, trusted: bool, luck_limit: float | None) -> None:
        """Announce the round's personal bests.

        `trusted` is false while a learner has not shown control, or suspects the eyes or the jaw.
        """
        outcomes, self._round = self._round, []
        if not trusted or len(self._inputs) != 1:
            return
        for measure, value in bests.measure_round(outcomes, self._rests, luck_limit or 0.0).items():
            if bests.beats(measure, value, self._bests):
                self._emit(PersonalBest(self._now_s(), measure, value, self._bests.get(measure)))
                self._bests[measure] = value

    def end_game(self, origin: Origin, *, may_wait: bool = True) -> Script[None]:
        """End the activity under way. If there was any, ask what the next visit shall bring."""
        if self._activity:
            self._end_activity(finished=False)
        if not (self._programme.choosing and may_wait):
            return
        yield from self._admire()
        if self._programme.wishes and self._begun:
            yield from self._choose("find", (SURPRISE, *self._programme.wishes), origin)

    def _movements_to_expect(self, trials_left: int, *, sure: bool) -> int:
        """Return the length at which an activity takes its share of the trials that are left."""
        share = (self._made + 4 * (1.0 if sure else _USUAL_HITS)) / (self._tried + 4)
        each = _FEWEST_TRIALS + share * (_MOST_TRIALS - _FEWEST_TRIALS)
        return math.floor(share * trials_left / max(1, round(trials_left / each)) + 1e-9)

    def _end_activity(self, *, finished: bool) -> None:
        self._emit(ActivityEnded(self._now_s(), self._activity or "", finished))
        self._activity, self._admiring = None, finished

    def _admire(self) -> Script[None]:
        if self._admiring:
            self._admiring = False
            yield from self._wait(_ADMIRING_S)

    def _choose(self, kind: ChoiceKind, options: Sequence[str], origin: Origin) -> Script[str]:
        """Light each option in turn until one is taken. After a pause it begins again."""
        self.choosing = True
        while True:
            try:
                taken = yield from self._scan(kind, tuple(options), origin)
                break
            except Interrupted:
                yield math.inf
        self._emit(Chosen(self._now_s(), kind, taken or options[0], taken is not None))
        yield from self._wait(_ADMIRING_S / 2)
        self.choosing = False
        return taken or options[0]

    def _scan(
        self, kind: ChoiceKind, options: tuple[str, ...], origin: Origin
    ) -> Script[str | None]:
        """A command with an option's name takes that option, and any other takes the lit one."""
        lit_s = _LIT_BY_SIGNAL_S if origin in DECODED_ORIGINS else _LIT_BY_HAND_S
        for lit in (None, *chain(*repeat(range(len(options)), _LAPS))):
            duration_s = _LOOKING_S if lit is None else lit_s
            end_s = self._now_s() + duration_s
            self._emit(ChoiceOffered(self._now_s(), kind, options, lit, duration_s))
            while command := (yield end_s):
                if command.name in options:
                    return command.name
                if lit is not None and command.name in self._level.classes:
                    return options[lit]
        return None

    def _wait(self, duration_s: float) -> Script[None]:
        end_s = self._now_s() + duration_s
        try:
            while (yield end_s):
                pass
        except Interrupted:
            yield math.inf
