"""Patients given as rates of commands, who play whole courses through the real rules with no EEG.

A course takes a fraction of a second, so thousands can show how often the report's claims are
false. Start at `claims_made`.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from random import Random
from typing import Literal, get_args

from bci.decoding.focus import Focus
from bci.events import REST, Command, Cue, Event, Evidence, Outcome, SessionStarted
from game.records.levels import list_levels, load_level
from game.records.progress.control import Control, Game
from game.records.progress.trend import shared_trend, trend_of
from game.records.sessions.tally import Counter
from game.therapy.events import DifficultyChanged, LearnerChanged
from game.therapy.level import Level
from game.therapy.reinforcement.control import needs_warm_up
from game.therapy.rules.play import PlayRules
from game.therapy.rules.script import Script
from game.therapy.rules.trial import PlayTerms, Sent

Way = Literal["learner", "fixed", "format 1", "motor"]
"""What decodes: a learner of the whole head, a calibrated model, a model under the rules of stored
format 1, or a learner of the motor cortex."""
WAYS: tuple[Way, ...] = get_args(Way)
_LEARNERS: dict[Way, Focus] = {"learner": "any", "motor": "motor"}

_FALSE_PER_MIN, _LUCK = 2.0, 0.12
_FORMING_S, _REFRACTORY_S, _STEP_S = 1.0, 3.0, 0.5


@dataclass(frozen=True)
class Patient:
    """A patient as rates of commands a minute at the therapist's limit, which strictness lowers."""

    idle: float = 2.0
    """Unwanted commands, at any time."""
    stirred: float = 0.0
    """More of them after any cue, rest included."""
    effort: float = 0.0
    """More of them after a movement's cue, whichever it is."""
    bias: float = 0.5
    """The share of unwanted commands that are the level's first."""
    drift: float = 0.0
    """How far their rate and their bias wander from trial to trial."""
    growth: float = 1.0
    """By how much their rate multiplies over the course."""
    startled: float = 0.0
    """More of them in a game's first trial."""
    posture: float = 0.0
    """The command that the posture on screen allows, after any cue."""
    sideways: float = 0.0
    """The command on the side of the target."""
    skill: Callable[[float], float] = lambda _progress: 0.0
    """The cued command, as the course goes from 0 to 1."""
    moods: float = 0.0
    """The standard deviation of the log of that skill from day to day."""
    clenches: float = 0.05
    """The share of movement trials that are spoiled."""
    clenches_at_rest: float = 0.05

    def fits(self, level: Level, way: Way) -> bool:
        """Say whether these games could tell this patient from one with control at all."""
        if self.effort:
            return len(level.classes) == 2
        if self.posture:
            return level.trials.order == "alternate"
        return not self.sideways or (way == "learner" and level.share_at_sides > 0)


NO_CONTROL = {
    "quiet": Patient(),
    "restless": Patient(idle=12),
    "stirred by every cue": Patient(stirred=15),
    "stirred by movement cues": Patient(effort=25),
    "leaning": Patient(idle=6, stirred=10, bias=0.9),
    "drifting": Patient(idle=8, drift=0.3),
    "growing more restless": Patient(stirred=2, growth=10),
    "startled at the start": Patient(startled=60),
    "following the posture": Patient(posture=15),
    "attending to the side": Patient(sideways=30),
    "clenching": Patient(skill=lambda _: 25, clenches=0.6),
    "clenching at rest": Patient(idle=15, clenches_at_rest=0.7),
}
STEADY = {
    "weak control": Patient(skill=lambda _: 6),
    "good control": Patient(skill=lambda _: 40),
    "good control, restless": Patient(idle=8, skill=lambda _: 60),
    "good and bad days": Patient(skill=lambda _: 12, moods=0.8),
    "good control, blinking": Patient(skill=lambda _: 40, clenches=0.2, clenches_at_rest=0.2),
}
CHANGING = {
    "improving steadily": Patient(skill=lambda progress: 1.5 * 25**progress),
    "improving suddenly": Patient(skill=lambda progress: 25 if progress > 0.5 else 0),
    "weak control, growing more restless": Patient(skill=lambda _: 6, growth=10),
    "fading": Patient(skill=lambda progress: 1.5 * 25 ** (1 - progress)),
}
WEAK_THEN_WELL = Patient(skill=lambda progress: 160 if progress > 0.5 else 15)
"""About 67% hits in the first half of the course, and 97% in the second."""

STAGED_VISITS = 24
STAGED = {
    "hand-grasp": (range(1, 17), 0.7),
    "hand-open": (range(4, 25), 1.0),
    "hand-wrist": (range(9, 25), 1.4),
    "hand-open-close": (range(17, 25), 1.4),
}
"""A course of several tasks: each level's visits, and how easy it comes. The later, the easier."""


def cued_levels() -> list[Level]:
    return [level for level in list_levels() if not level.self_paced]


def claims_made(patient: Patient, level: Level, way: Way, *, visits: int, seed: int) -> set[str]:
    """Look after every visit, and return what was ever said: control, rising, falling, suspect."""
    games: list[Game] = []
    said = set()
    for number, events in enumerate(play_course(patient, level, way, visits=visits, seed=seed), 1):
        games.append(_counted(level, events, number))
        control = Control.of(games)
        if control.suspect:
            said.add("suspect")
        if control.above_chance:
            said.add("control")
            if trend := trend_of(control):
                said.add(trend.direction)
    return said - {"unclear"}


def claims_in_tasks(patient: Patient, *, seed: int, every_visit: bool = True) -> set[str]:
    """Return what was said of the tasks of `STAGED` together, and of each ("hand-open rising")."""
    played = {
        level.id: [_counted(level, events, number) for number, events in visits]
        for level, visits in play_staged(patient, seed=seed)
    }
    said = set()
    for until in range(1 if every_visit else STAGED_VISITS, STAGED_VISITS + 1):
        tasks = {name: Control.of(g for g in played[name] if g.visit <= until) for name in played}
        together = shared_trend(list(tasks.values()))
        trends = {f"{name} ": trend_of(control, together) for name, control in tasks.items()}
        said |= {name + t.direction for name, t in (trends | {"": together}).items() if t}
    return {claim for claim in said if not claim.endswith("unclear")}


def _counted(level: Level, events: list[Event], visit: int) -> Game:
    counter = Counter(level.classes, alternating=level.trials.order == "alternate")
    for event in events:
        counter.count(event)
    return Game(counter.tally.by_origin["eeg"], visit)


def play_staged(
    patient: Patient, *, seed: int
) -> Iterator[tuple[Level, Iterator[tuple[int, list[Event]]]]]:
    """Yield each level of `STAGED` with its visits. Those of one day share that day's mood."""
    rng = Random(seed)
    skills = [
        patient.skill(at / (STAGED_VISITS - 1)) * math.exp(rng.gauss(0, patient.moods))
        for at in range(STAGED_VISITS)
    ]
    for name, (numbers, ease) in STAGED.items():
        mine = [ease * skills[number - 1] for number in numbers]
        player = replace(patient, moods=0.0, skill=partial(_at_progress, mine))
        level = load_level(name)
        games = play_course(player, level, "motor", visits=len(mine), seed=rng.getrandbits(31))
        yield level, zip(numbers, games, strict=True)


def _at_progress(skills: list[float], progress: float) -> float:
    return skills[round(progress * (len(skills) - 1))]


def play_course(
    patient: Patient, level: Level, way: Way, *, visits: int, seed: int, trials: int = 20
) -> Iterator[list[Event]]:
    """Yield the events of each visit's game. The difficulty carries over, as in a clinic."""
    rng, step, learned = Random(seed), 0, 0
    assisted = rng.random() < 0.25
    # A learner finds control wrongly in one course of twenty. Here it does so in half, except where
    # the report leans on it: in telling imagery from attention to the side.
    trusted = rng.random() < (0.05 if patient.sideways else 0.5)
    for visit in range(visits):
        progress = visit / max(1, visits - 1)
        skill = patient.skill(progress) * math.exp(rng.gauss(0, patient.moods))
        in_control = learned > 0 and (trusted or skill > 5)
        state = LearnerChanged(0.0, trials=learned, in_control=in_control)
        luck, focus = _LUCK if way in _LEARNERS else None, _LEARNERS.get(way, "any")
        terms = PlayTerms(_FALSE_PER_MIN, trials, assisted, step=step, luck_limit=luck, focus=focus)
        game = _Game(patient, level, terms, way, state, rng)
        events = game.play(skill, patient.growth**progress)
        step, learned = game.difficulty.step, learned + trials + trials // 3
        yield events


class _FormatOneRules(PlayRules):
    """The rules that wrote stored format 1, where they differ.

    A rest trial lasted 5 s. With help, or where movements take turns, a wrong command was dropped
    and the next one could still be a hit. No outcome named the first command.
    """

    def _trial(self, name: str, duration_s: float, *, teaches: bool) -> Script[Outcome]:
        return super()._trial(name, 5.0 if name == REST else duration_s, teaches=teaches)

    def _attempt(self, cue: Cue, *, helping: bool) -> Script[tuple[Sent, Sent]]:
        forgiving = helping or self._level.trials.order == "alternate"
        while command := (yield cue.time_s + cue.duration_s):
            in_time = command.time_s - cue.time_s > cue.reaction_s
            if in_time and (command.name == cue.name or not forgiving):
                return None, command
        return None, None


class _Game:
    def __init__(
        self,
        patient: Patient,
        level: Level,
        terms: PlayTerms,
        way: Way,
        state: LearnerChanged,
        rng: Random,
    ) -> None:
        self._patient, self._names, self._rng = patient, level.classes, rng
        self._focus = terms.focus
        self._learner = self._told(state) if way in _LEARNERS else None
        self._events: list[Event] = [
            SessionStarted(
                0.0, "play", level.classes, "eeg", learning=way in _LEARNERS, focus=terms.focus
            )
        ]
        self._events += [self._learner] if self._learner else []
        self.difficulty = DifficultyChanged(0.0, 0, 0.0, 0.0, _FALSE_PER_MIN)
        self._cue: Cue | None = None
        self._due: str = level.classes[0]
        self._wandered = [rng.gauss(0, 3 * patient.drift) for _ in level.classes]
        self._clean_from_s = self._ready_s = self._told_s = 0.0
        self._rules = (_FormatOneRules if way == "format 1" else PlayRules)(
            level, terms, self._hear, origin="eeg", rng=rng, learner=self._learner
        )

    def play(self, skill: float, restlessness: float) -> list[Event]:
        rules = self._rules
        rules.begin()
        while not rules.finished:
            rates = self._rates(skill, restlessness)
            at_s = math.inf
            if total := sum(rates):
                at_s = max(rules.now_s, self._ready_s) + self._rng.expovariate(total / 60)
            self._tell_artefacts(min(at_s, rules.deadline_s))
            if at_s >= rules.deadline_s:
                rules.advance(rules.deadline_s)
                continue
            command = Command(at_s, self._rng.choices(self._names, rates)[0], "eeg")
            self._ready_s = math.inf if self._learner else at_s + _REFRACTORY_S
            self._events.append(command)
            rules.command(command)
        return self._events

    def _hear(self, event: Event) -> None:
        self._events.append(event)
        if isinstance(event, DifficultyChanged):
            self.difficulty = event
        elif isinstance(event, Cue):
            self._begin_trial(event)
        elif isinstance(event, Outcome):
            self._cue = None
            if event.result in ("hit", "assisted"):
                self._due = self._names[self._names.index(event.cue) - 1]
            if state := self._learner:
                self._learner = self._told(replace(state, trials=state.trials + 1))
                self._rules.hear(self._learner)

    def _told(self, state: LearnerChanged) -> LearnerChanged:
        return replace(state, warming_up=needs_warm_up(state, self._focus))

    def _begin_trial(self, cue: Cue) -> None:
        patient, rng = self._patient, self._rng
        self._cue, self._told_s = cue, cue.time_s
        self._wandered = [0.95 * old + rng.gauss(0, patient.drift) for old in self._wandered]
        spoiled = rng.random() < (
            patient.clenches_at_rest if cue.name == REST else patient.clenches
        )
        self._clean_from_s = cue.time_s + (rng.uniform(2, 6) if spoiled else 0.0)
        self._ready_s = max(cue.time_s + _FORMING_S, self._clean_from_s)

    def _tell_artefacts(self, until_s: float) -> None:
        """Give the decoder's steps in a trial that is spoiled. Any other needs none."""
        if self._cue and self._clean_from_s > self._cue.time_s:
            while (at_s := self._told_s + _STEP_S) < until_s:
                self._events.append(Evidence(at_s, {}, {}, spoiled=at_s < self._clean_from_s))
                self._told_s = at_s

    def _rates(self, skill: float, restlessness: float) -> list[float]:
        patient, cue = self._patient, self._cue
        if self._learner and not cue:
            return []
        strictness = self.difficulty.false_per_min / _FALSE_PER_MIN
        unwanted = patient.idle
        wanted = dict.fromkeys((*self._names, REST, "left", "right"), 0.0)
        if cue:
            unwanted += patient.stirred + patient.effort * (cue.name != REST)
            unwanted += patient.startled * (cue.trial == 1)
            wanted[cue.name] += skill
            wanted[self._due] += patient.posture
            if cue.placement:
                wanted["left" if cue.placement < 0 else "right"] += patient.sideways
        shares = (patient.bias, 1 - patient.bias) if len(self._names) == 2 else (1.0,)
        return [
            unwanted * restlessness * share * math.exp(wandered) * strictness
            + wanted[name] * strictness**0.4
            for name, share, wandered in zip(self._names, shares, self._wandered, strict=True)
        ]
