"""Counts of trials that add up across classes, inputs and sessions, and what chance would give."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from bci.decoding.focus import Focus
from game.records.sessions.chance import PRIOR_COMMANDS, hits_by_chance
from game.records.sessions.responses import Response, unpack


@dataclass
class Counts:
    """Imagery trials that ended, by result. Rest trials and void ones are not among them."""

    trials: int = 0
    hits: int = 0
    wrong: int = 0
    missed: int = 0
    assisted: int = 0
    recorded: int = 0
    false_commands: int = 0
    allowed_s: float = 0.0
    """The time in which a command would have counted, summed over the judged trials."""
    hit_delays_s: float = 0.0
    """The time from the cue to the command, summed over the hits."""
    warm_up: int = 0
    """The assisted trials in which no command could count yet."""

    @property
    def judged(self) -> int:
        """The trials that could have been hits: neither calibration nor warm-up."""
        return self.trials - self.recorded - self.warm_up

    @property
    def hit_rate(self) -> float | None:
        return self.hits / self.judged if self.judged else None

    @property
    def delay_s(self) -> float | None:
        """The mean time from the cue to a hit."""
        return self.hit_delays_s / self.hits if self.hits else None

    @staticmethod
    def total(parts: Iterable["Counts"]) -> "Counts":
        return Counts(*map(sum, zip(*(vars(part).values() for part in parts), strict=True)))


@dataclass
class Performance:
    """What one input did in one session, or any `total` of those."""

    by_class: dict[str, Counts] = field(default_factory=dict)
    rest_s: float = 0.0
    """The rest in which false commands were counted: rest trials, and pauses between trials."""
    rest_trials: int = 0
    held: int = 0
    spoiled_rest_s: float = 0.0
    """The part of `rest_s` in which artefacts kept any command from coming."""
    learning: bool = False
    """A learner decoded the trials, so no command could come between them."""
    suspect: bool = False
    """The calibration or the learner found that the eyes or the jaw followed the cues."""
    learner_in_control: bool = False
    """At the end, the learner's own test had found control in the trials that taught it."""
    packed: str = ""
    """The `responses`, as text, so that a list of sessions need not parse them."""
    judged_alone: bool = False
    """`suspect` rests on this game's trials alone. Version 0.2 also drew on the games before."""
    focus: Focus = "any"
    """What the decoder listened to. A total of parts that differ in this has `any`."""

    @property
    def counts(self) -> Counts:
        return Counts.total(self.by_class.values())

    @property
    def responses(self) -> list[Response]:
        """The decoder's response in each trial, in order."""
        return unpack(self.packed)

    @property
    def clean_rest_s(self) -> float:
        return max(0.0, self.rest_s - self.spoiled_rest_s)

    @property
    def false_per_min(self) -> float | None:
        """False commands a minute of clean rest. None where commands come only inside trials."""
        if self.learning or not self.clean_rest_s:
            return None
        return 60 * self.counts.false_commands / self.clean_rest_s

    def hits_by_chance(self, *, prior: float = PRIOR_COMMANDS) -> dict[str, float] | None:
        """Return the hits that chance would give in each movement, or None with no yardstick."""
        commands = list(self.by_class)
        return hits_by_chance(self.responses, commands, in_pauses=self._in_pauses(), prior=prior)

    def chance_rate(self, name: str | None = None) -> float | None:
        """Return the share of judged trials, of one movement or of all, that chance would hit."""
        return self._share(self.hits_by_chance() or {}, name)

    def _share(self, expected: dict[str, float], name: str | None) -> float | None:
        names = [each for each in expected if name in (None, each)]
        trials = sum(self.by_class[each].judged for each in names)
        return sum(expected[each] for each in names) / trials if trials else None

    def _in_pauses(self) -> dict[str, float] | None:
        """Return the share of trials that each command would hit at its rate between trials.

        This only keeps chance from being 0 in a game of two movements with no rest trial. Alone it
        is no yardstick, since whatever a cue stirs is missing from the pauses.
        """
        if len(self.by_class) < 2 or self.false_per_min is None:
            return None
        commands = self.counts.false_commands + PRIOR_COMMANDS
        shares = {}
        for name, counts in self.by_class.items():
            allowed_s = counts.allowed_s / max(1, counts.judged)
            mine = (counts.false_commands + PRIOR_COMMANDS / len(self.by_class)) / commands
            shares[name] = -math.expm1(-commands / self.clean_rest_s * allowed_s) * mine
        return shares

    @staticmethod
    def total(parts: Iterable["Performance"]) -> "Performance":
        whole, packed, focuses = Performance(), [], set()
        by_class: dict[str, list[Counts]] = {}
        for part in parts:
            whole.rest_s += part.rest_s
            whole.spoiled_rest_s += part.spoiled_rest_s
            whole.rest_trials += part.rest_trials
            whole.held += part.held
            whole.learning |= part.learning
            whole.suspect |= part.suspect
            packed.append(part.packed)
            focuses.add(part.focus)
            for name, counts in part.by_class.items():
                by_class.setdefault(name, []).append(counts)
        whole.by_class = {name: Counts.total(each) for name, each in by_class.items()}
        whole.packed = "\n".join(packed)
        whole.focus = focuses.pop() if len(focuses) == 1 else "any"
        return whole

    def as_json(self) -> dict[str, Any]:
        expected = self.hits_by_chance() or {}

        def shown(counts: Counts, name: str | None) -> dict[str, Any]:
            plain = {key: value for key, value in vars(counts).items() if not key.endswith("_s")}
            return plain | {"delay_s": counts.delay_s, "chance_rate": self._share(expected, name)}

        return shown(self.counts, None) | {
            "rest_s": self.rest_s,
            "rest_trials": self.rest_trials,
            "held": self.held,
            "false_per_min": self.false_per_min,
            "by_class": {name: shown(counts, name) for name, counts in self.by_class.items()},
        }
