"""A session's running totals, stored with its events so that no list has to read those."""

import json
from collections import deque
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from bci.decoding.focus import Focus, Hemispheres, Side
from bci.events import (
    REST,
    Cue,
    DecoderNoticed,
    Event,
    Evidence,
    Outcome,
    OutputChanged,
    Paused,
    Resumed,
    SessionStarted,
    SignalChanged,
    SignalJudged,
)
from game.records.sessions.artefacts import ends_suspect
from game.records.sessions.counts import Counts, Performance
from game.records.sessions.responses import ResponseReader, pack
from game.records.storage import codec
from game.records.storage.codec import known_fields
from game.therapy.activities.keepsakes import Keepsakes, keep
from game.therapy.events import (
    DifficultyChanged,
    FalseCommand,
    LearnerChanged,
    RestCounted,
    Reward,
    RoundEnded,
)
from game.therapy.muscles import MuscleWatch
from game.therapy.pulses import Pulses

VERSION = 2
"""A tally of version 1 has no responses and no spoiled time, and is counted again when read."""

_LONGEST_STEP_S = 0.25
"""A longer wait between two decisions was a pause."""


@dataclass
class Tally:
    """The totals of one session. Its field names are stored, and never change."""

    by_origin: dict[str, Performance] = field(default_factory=dict)
    duration_s: float = 0.0
    paused_s: float = 0.0
    bad_signal_s: float = 0.0
    void: int = 0
    score: int = 0
    best_streak: int = 0
    round_stars: list[int] = field(default_factory=list)
    first_step: int | None = None
    last_step: int | None = None
    electrodes_off: list[str] = field(default_factory=list)
    decoded_s: float = 0.0
    spoiled_s: float = 0.0
    """The part of `decoded_s` that blinks, the jaw or movement spoiled."""
    drivers: dict[str, Any] | None = None
    """The electrodes and bands that drove the learner at the end, as `bci.Drivers` has them."""
    version: int = 1
    focus: Focus = "any"
    attempt: bool = False
    side: Side | None = None
    hemispheres: Hemispheres = "both"
    signal: dict[str, Any] | None = None
    """The fields of the last `SignalJudged`."""
    notices: list[str] = field(default_factory=list)
    """What the decoder noticed: `swapped` or `changed`."""
    muscle: str = ""
    """Each trial's `MuscleTrial`, packed."""
    best_quality: float = 0.0
    """The highest quality of any hit."""
    keepsakes: Keepsakes = field(default_factory=lambda: Keepsakes())

    def dumps(self) -> str:
        return json.dumps(self, separators=(",", ":"), default=vars)

    @classmethod
    def loads(cls, text: str) -> "Tally":
        tally = cls(**known_fields(cls, json.loads(text)))
        stored: dict[str, Any] = tally.by_origin
        for origin, values in stored.items():
            stored[origin] = performance = Performance(**known_fields(Performance, values))
            performance.by_class = {
                name: Counts(**known_fields(Counts, counts))
                for name, counts in values["by_class"].items()
            }
        return tally


class Counter:
    """Keeps a tally up to date as events come."""

    def __init__(self, classes: Iterable[str], *, alternating: bool = False) -> None:
        """Begin an empty tally. With `alternating`, the level cues its two movements in turn."""
        self.tally = Tally(version=VERSION)
        self._commands = [name for name in classes if name != REST]
        self._responses = ResponseReader(self._commands, alternating=alternating)
        self._arm, self._pulses = MuscleWatch(), Pulses()
        self._learning = self._suspect = self._in_control = False
        self._suspicions: list[bool] = []
        self._decided_s = 0.0
        self._spoiled: deque[tuple[float, float]] = deque(maxlen=1024)
        """The time and the length of each recent spoiled step."""
        self._cue: Cue | None = None
        self._paused = False
        self._bad_signal = False

    def count(self, event: Event) -> None:
        tally = self.tally
        self._advance(float(event.time_s))
        if (response := self._responses.hear(event)) and isinstance(event, Outcome):
            self._of(event.origin).packed += pack(response)
        keep(tally.keepsakes, event)
        if trial := self._arm.hear(event):
            tally.muscle += codec.pack(trial)
        match event:
            case OutputChanged():
                self._pulses.hear(event)
            # What a stimulator spoils is not the patient's doing.
            case Evidence() if event.time_s > self._pulses.decoded_from_s:
                self._count_decision(event)
            case SessionStarted():
                self._learning = bool(event.learning)
                tally.focus, tally.attempt = event.focus, bool(event.attempt)
                tally.side, tally.hemispheres = event.side, event.hemispheres
            case SignalJudged():
                tally.signal = vars(event) | {"left_out": dict(event.left_out)}
            case DecoderNoticed() if event.notice:
                tally.notices = sorted({*tally.notices, event.notice})
            case LearnerChanged():
                self._count_learner(event)
            case Cue():
                self._cue = event
            case Outcome():
                self._count_outcome(event)
            case FalseCommand():
                self._counts(event.origin, event.name).false_commands += 1
            case RestCounted():
                self._count_rest(event)
            case Reward():
                tally.score = int(event.score)
                tally.best_streak = max(tally.best_streak, int(event.streak))
            case RoundEnded():
                tally.round_stars.append(int(event.stars))
            case DifficultyChanged():
                tally.last_step = int(event.step)
                if tally.first_step is None:
                    tally.first_step = tally.last_step
            case Paused() | Resumed():
                self._paused = isinstance(event, Paused)
            case SignalChanged():
                self._bad_signal = event.state != "good"
                tally.electrodes_off = sorted({*tally.electrodes_off, *event.electrodes})

    def _advance(self, time_s: float) -> None:
        passed_s = time_s - self.tally.duration_s
        if passed_s > 0:
            self.tally.duration_s = time_s
            self.tally.paused_s += passed_s * self._paused
            self.tally.bad_signal_s += passed_s * self._bad_signal

    def _of(self, origin: str) -> Performance:
        if origin not in self.tally.by_origin:
            # Every command is listed, cued or not: chance is shared among them all.
            self.tally.by_origin[origin] = Performance(
                {name: Counts() for name in self._commands},
                learning=self._learning,
                suspect=self._suspect,
                learner_in_control=self._in_control,
                judged_alone=True,
                focus=self.tally.focus,
            )
        return self.tally.by_origin[origin]

    def _counts(self, origin: str, name: str) -> Counts:
        return self._of(origin).by_class.setdefault(name, Counts())

    def _count_decision(self, evidence: Evidence) -> None:
        time_s = float(evidence.time_s)
        step_s = min(_LONGEST_STEP_S, max(0.0, time_s - self._decided_s))
        self._decided_s = time_s
        self.tally.decoded_s += step_s
        if evidence.spoiled:
            self.tally.spoiled_s += step_s
            self._spoiled.append((time_s, step_s))

    def _count_rest(self, rest: RestCounted) -> None:
        performance, began_s = self._of(rest.origin), rest.time_s - rest.duration_s
        performance.rest_s += float(rest.duration_s)
        performance.spoiled_rest_s += sum(step_s for at, step_s in self._spoiled if at > began_s)

    def _count_learner(self, state: LearnerChanged) -> None:
        if state.drivers:
            self.tally.drivers = dict(state.drivers)
        self._suspicions.append(bool(state.suspect))
        self._suspect = ends_suspect(self._suspicions, self.tally.drivers)
        self._in_control = bool(state.in_control)
        for performance in self.tally.by_origin.values():
            performance.suspect, performance.learner_in_control = self._suspect, self._in_control

    def _count_outcome(self, outcome: Outcome) -> None:
        if outcome.result == "void":
            self.tally.void += 1
            return
        if outcome.cue == REST:
            self._of(outcome.origin).rest_trials += 1
            self._of(outcome.origin).held += outcome.result == "held"
            return
        counts = self._counts(outcome.origin, outcome.cue)
        counts.trials += 1
        counts.hits += outcome.result == "hit"
        counts.wrong += outcome.result == "wrong"
        counts.missed += outcome.result == "miss"
        counts.assisted += outcome.result == "assisted"
        counts.recorded += outcome.result == "recorded"
        if outcome.result == "hit":
            counts.hit_delays_s += float(outcome.delay_s or 0.0)
            self.tally.best_quality = max(self.tally.best_quality, float(outcome.quality))
        counts.warm_up += bool(outcome.warm_up)
        judged = outcome.result != "recorded" and not outcome.warm_up
        if judged and self._cue and self._cue.trial == outcome.trial:
            counts.allowed_s += max(0.0, float(self._cue.duration_s - self._cue.reaction_s))
