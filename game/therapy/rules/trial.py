"""One trial of a game: the warning, the cue, the attempt and what it earns."""

from abc import abstractmethod
from dataclasses import dataclass, replace
from random import Random

from bci.decoding.focus import Focus
from bci.events import (
    DECODED_ORIGINS,
    REST,
    Command,
    Cue,
    Event,
    Evidence,
    Guess,
    Origin,
    Outcome,
    OutputChanged,
    Result,
)
from game.therapy.answer import Answer
from game.therapy.events import (
    ControlPassed,
    FalseCommand,
    GetReady,
    LearnerChanged,
    RelaxAsked,
    RestCounted,
    StopOffered,
)
from game.therapy.level import Level
from game.therapy.pulses import Pulses
from game.therapy.reinforcement.arm import Arm
from game.therapy.reinforcement.control import has_control
from game.therapy.reinforcement.quality import Grader
from game.therapy.reinforcement.rewards import Scorekeeper
from game.therapy.reinforcement.shaping import Shaper
from game.therapy.rules import schedule
from game.therapy.rules.cued import CuedRules
from game.therapy.rules.script import Emit, Interrupted, Script
from game.therapy.timing import MUSCLE_REACTION_S, REACTION_S

_LONGEST_TENSE_S = 30.0
"""A cue waits no longer for an arm to relax, as a spastic one may never do so."""
_LOOK_EVERY_S = 0.25
_SLOW_MUSCLE_S = 3.0

Sent = Command | Guess | None


@dataclass(frozen=True)
class PlayTerms:
    """What the therapist and earlier visits add to a level."""

    false_limit_per_min: float
    trials: int | None = None
    assisted: bool = False
    affected_side: str = "left"
    step: int = 0
    luck_limit: float | None = None
    """The share of rest trials in which each command may come, where a learner decodes."""
    focus: Focus = "any"
    trusted: bool = True
    """False for a calibrated decoder that did no better than chance: its hits may all be luck."""


class TrialRules(CuedRules):
    """Plays single trials, as the learner's state and the arm allow. A subclass orders them."""

    def __init__(
        self,
        level: Level,
        terms: PlayTerms,
        emit: Emit,
        *,
        origin: Origin,
        rng: Random,
        learner: LearnerChanged | None,
    ) -> None:
        super().__init__(level, emit, origin)
        self._terms, self._rng, self._learner_state = terms, rng, learner
        self._in_control = bool(learner and has_control(learner))
        self._grader: Grader | None = None
        self._score = Scorekeeper(level.rewards, Random(rng.random()))
        self._pulses, self._arm = Pulses(), Arm(self._score)
        self._shaper = Shaper(
            level,
            false_limit_per_min=terms.false_limit_per_min,
            luck_limit=terms.luck_limit,
            step=terms.step,
        )
        self._movements_made = 0
        side = level.neglect.side if level.neglect else None
        self._neglected = terms.affected_side if side == "affected" else side

    def hear(self, event: Event) -> None:
        match event:
            case LearnerChanged():
                self._learner_state = event
            case Evidence() if self._grader:
                self._grader.hear(event)
            case OutputChanged():
                self._pulses.hear(event)
        for earned in self._arm.hear(event) if self._by_muscle else ():
            if isinstance(earned, StopOffered):
                self._offer(earned)
            elif not self.finished:
                self._emit(earned)

    @property
    def _learner(self) -> LearnerChanged | None:
        """The learner's state. Its part ends when the therapist switches to the keyboard."""
        return self._learner_state if self.origin in DECODED_ORIGINS else None

    @property
    def _by_muscle(self) -> bool:
        return bool(self._learner) and self._terms.focus in ("muscle", "both")

    @property
    def _warming_up(self) -> bool:
        return bool(self._learner and self._learner.warming_up)

    @property
    def _trusted(self) -> bool:
        """Until control shows, a hit cannot be told from luck, nor stillness from no control."""
        if self._learner:
            return has_control(self._learner)
        return self._terms.trusted or self.origin not in DECODED_ORIGINS

    @property
    def _helping(self) -> bool:
        return self._terms.assisted or bool(self._learner and not self._in_control)

    @property
    @abstractmethod
    def _progress(self) -> float:
        """How far the game has come, from 0 to 1."""

    @abstractmethod
    def _count(self, outcome: Outcome, *, helping: bool) -> None:
        """Take note of a trial that was played to its end."""

    @abstractmethod
    def _offer(self, offer: StopOffered | None) -> None:
        """Offer a rest, if this is a time for one."""

    def _get_ready(self, *, teaches: bool) -> Script[None]:
        """Warn of a cue, which waits for a stimulator's after-effect and for a tense muscle."""
        ready_s = self._level.trials.ready_s
        while (left_s := self._pulses.decoded_from_s - self.now_s) > 1e-6:
            yield from self._wait(left_s)
        give_up_s = self.now_s + _LONGEST_TENSE_S

        def tense() -> bool:
            waiting = self._by_muscle and self.now_s < give_up_s
            return waiting and not self._arm.is_relaxed(self.now_s)

        while True:
            if tense():
                self._emit(RelaxAsked(self.now_s))
            while tense():
                yield from self._wait(_LOOK_EVERY_S)
            self._emit(self._warning(teaches=teaches))
            yield from self._pause(ready_s)
            if not tense():
                return

    def _warning(self, *, teaches: bool) -> GetReady:
        ready_s = self._level.trials.ready_s
        return GetReady(self.now_s, ready_s, teaches, in_view=self._in_view(teaches=teaches))

    def _in_view(self, *, teaches: bool) -> bool:
        """Only the focus `any` can hear attention, and so must not learn from what is shown."""
        return not teaches or self._terms.focus != "any"

    def _review_control(self) -> bool:
        """Return True if control passes to the patient now."""
        before = self._in_control
        self._in_control = bool(self._learner and has_control(self._learner, before=before))
        if passes := self._in_control and not before:
            self._emit(ControlPassed(self.now_s))
        return passes

    def _trial(self, name: str, duration_s: float, *, teaches: bool) -> Script[Outcome]:
        cue, helping = self._make_cue(name, duration_s, teaches=teaches), self._helping
        grader = self._grader = Grader(cue, muscle=self._by_muscle)
        with self._showing(cue):
            if name == REST and not cue.warm_up:
                first = command = yield from self._hold_still(cue)
            else:
                first, command = yield from self._attempt(cue, helping=helping)
        result = _result(cue, command, helping=helping)
        outcome = Outcome(
            self.now_s,
            cue.trial,
            name,
            result,
            command.origin if command else self.origin,
            command=command.name if command else None,
            delay_s=command.time_s - cue.time_s if command else None,
            first_command=first.name if first else None,
            warm_up=cue.warm_up,
            quality=self._quality(cue, result, grader),
        )
        self._grader = None
        self._emit(outcome)
        for reward in self._score.rewards(outcome):
            self._emit(reward)
        self._movements_made += result in ("hit", "assisted")
        self._count(outcome, helping=helping)
        return outcome

    def _quality(self, cue: Cue, result: Result, grader: Grader) -> float:
        if cue.warm_up or not self._trusted:
            return 0.0
        if result == "hit":
            slow_s = (
                _SLOW_MUSCLE_S if self._terms.focus == "muscle" else self._level.trials.allowed_s
            )
            return grader.hit(self.now_s - cue.time_s, slow_s=slow_s)
        return grader.stillness() if result == "held" else 0.0

    def _make_cue(self, name: str, duration_s: float, *, teaches: bool) -> Cue:
        reaction_s = MUSCLE_REACTION_S if self._terms.focus == "muscle" else REACTION_S
        teaches = teaches and bool(self._learner) and self.now_s + 1e-6 >= self._pulses.over_s
        cue = Cue(
            self.now_s,
            self._next_trial(),
            name,
            duration_s,
            movement=name if name in (REST, *self._level.movements) else self._next_movement(),
            reaction_s=reaction_s if self.origin in DECODED_ORIGINS else 0.0,
            teaches=teaches,
            warm_up=self._warming_up,
            in_view=self._in_view(teaches=teaches),
        )
        if not cue.in_view:
            return cue
        progress, neglect = self._progress, self._level.neglect
        return replace(
            cue,
            placement=schedule.place(self._level, name, self._neglected, progress, self._rng),
            lure=bool(neglect and neglect.lure and name == self._neglected),
        )

    def _next_movement(self) -> str:
        return self._level.movements[self._movements_made % len(self._level.movements)]

    def _attempt(self, cue: Cue, *, helping: bool) -> Script[tuple[Sent, Sent]]:
        """Return the first command after the reaction time, and the one that ended the trial.

        A decoder has one try: if it could go on after a wrong command, luck would earn hits.
        """
        answer = Answer(cue)
        while command := (yield cue.time_s + cue.duration_s):
            if not answer.hear(command):
                continue
            decoded = command.origin in DECODED_ORIGINS
            if cue.warm_up or (decoded and command is not answer.first):
                continue
            # With help, a wrong command waits: the movement must not seem to be its reward.
            forgiven = helping or (not decoded and self._level.trials.order == "alternate")
            if command.name == cue.name or not forgiven:
                return answer.first, command
        return answer.first, None

    def _hold_still(self, cue: Cue) -> Script[Sent]:
        if cue.reaction_s:
            yield from self._wait(cue.reaction_s)
        return (yield from self._rest(cue.time_s + cue.duration_s, until_command=True))

    def _pause(self, duration_s: float) -> Script[None]:
        """Wait between trials. A learner gives no commands here, so that rest proves nothing."""
        if self._learner:
            yield from self._wait(duration_s)
        else:
            yield from self._rest(self.now_s + duration_s)

    def _rest(self, end_s: float, *, until_command: bool = False) -> Script[Sent]:
        """Count decoded commands as false, and the time in which they could have come."""
        began_s, origin, false_commands = self.now_s, self.origin, 0
        try:
            while command := (yield end_s):
                if command.origin in DECODED_ORIGINS:
                    false_commands += 1
                    self._emit(FalseCommand(self.now_s, command.name, command.origin))
                if until_command:
                    break
        except Interrupted:
            self._count_rest(began_s, origin, false_commands)
            raise
        self._count_rest(began_s, origin, false_commands)
        return command

    def _count_rest(self, began_s: float, origin: Origin, false_commands: int) -> None:
        if origin in DECODED_ORIGINS and self.now_s > began_s:
            self._emit(RestCounted(self.now_s, self.now_s - began_s, origin))
            self._shaper.count_rest(self.now_s - began_s, false_commands)


def _result(cue: Cue, command: Sent, *, helping: bool) -> Result:
    if cue.name == REST:
        return "moved" if command else "held"
    if command:
        return "hit" if command.name == cue.name else "wrong"
    return "assisted" if helping or cue.warm_up else "miss"
