"""Hits, the hits that chance would give, and whether control may be claimed."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from statistics import fmean
from typing import Literal

from bci.decoding.focus import Focus, Hemispheres
from bci.events import DECODED_ORIGINS, REST, Event
from bci.language import N_, _
from game.records.progress.chance_test import CONVINCING, e_value
from game.records.sessions.artefacts import Doubt, doubts, may_follow_cue
from game.records.sessions.counts import Counts, Performance
from game.records.sessions.responses import Response
from game.records.sessions.summary import SessionSummary
from game.records.sessions.tally import Counter

_FEWEST_TRIALS = 8
_CENTRAL_SHARE = 0.2
"""With the target at the centre in this share of a learner's trials, the test rests on those."""
_SIDES_ADD = 10.0
"""The most by which the trials at the sides may then multiply the evidence."""
_AGREES = 3.0
"""The evidence that one visit needs by itself, once the course has shown control."""

_MUSCLE_DOUBT = N_(
    "A knocked cable, a loose electrode or something else that is no effort went with the cues, "
    "so the hits may come from that."
)
DOUBTS: dict[str, str] = {
    "swapped": N_(
        "The left and right leads seemed to be exchanged. Check the wiring. "
        "If it is right, start this patient's decoder afresh."
    ),
    "decoder": N_(
        "The eyes or the jaw, or something else that is not imagery, went with the cues, "
        "so the hits may come from that."
    ),
    "follows_cue": N_(
        "Blinks, the jaw or movement spoiled the signal more after some cues than after others, "
        "so the hits may come from them."
    ),
    "mostly_spoiled": N_(
        "Blinks, the jaw or movement spoiled most of the signal in the trials, "
        "so the hits may come from them."
    ),
}


@dataclass(frozen=True)
class Game:
    """What one decoded input did in one session of play."""

    performance: Performance
    visit: int = 0
    """The visit's number in the course."""
    attempt: bool = False
    """The patient moved or tried to, and did not just imagine."""
    doubt: Doubt | Literal["swapped"] | None = None
    hemispheres: Hemispheres = "both"

    @property
    def way(self) -> tuple[object, ...]:
        """What two games must have in common for their hits to be compared."""
        return self.attempt, self.hemispheres, self.performance.learning

    @cached_property
    def responses(self) -> list[Response]:
        return self.performance.responses


@dataclass(frozen=True)
class Control:
    """The evidence that a patient controls one task, from their games in order.

    Build it with `Control.of`.
    """

    games: tuple[Game, ...] = ()
    course: "Control | None" = None
    """For a part of a course, the whole: no part claims control unless that does."""

    @staticmethod
    def of(games: Iterable[Game]) -> "Control":
        """Gather a task's games, and mark those that the eyes or the jaw may have driven."""
        given = list(games)
        marks = zip(given, doubts([game.performance for game in given]), strict=True)
        return Control(tuple(replace(game, doubt=game.doubt or doubt) for game, doubt in marks))

    def in_visits(self, *numbers: int) -> "Control":
        return Control(tuple(g for g in self.games if g.visit in numbers), self.course or self)

    @property
    def focus(self) -> Focus:
        return self.games[-1].performance.focus if self.games else "any"

    @property
    def suspect(self) -> bool:
        """Whether the eyes, the jaw or exchanged leads may have driven the latest game."""
        return bool(self.games and self.games[-1].doubt)

    @property
    def doubt(self) -> str:
        """The reason why it is suspect, as a sentence, or ""."""
        reason = self.games[-1].doubt if self.games else None
        if not reason:
            return ""
        return _(_MUSCLE_DOUBT if self.focus == "muscle" else DOUBTS[reason])

    @cached_property
    def trusted(self) -> tuple[Game, ...]:
        return tuple(game for game in self.games if not game.doubt)

    @property
    def comparable(self) -> list[Game]:
        """The trusted games that were played in the same way as the latest of them."""
        return [game for game in self.trusted if game.way == self.trusted[-1].way]

    @cached_property
    def performance(self) -> Performance:
        """The totals of the trusted games or, while the task is suspect, of all of them."""
        return Performance.total(
            game.performance for game in (self.games if self.suspect else self.trusted)
        )

    @cached_property
    def counts(self) -> Counts:
        return self.performance.counts

    @property
    def hits(self) -> int:
        return self.counts.hits

    @property
    def trials(self) -> int:
        """The movement trials that could have been hits, so not those of a warm-up."""
        return self.counts.judged

    @property
    def warm_ups(self) -> int:
        return self.counts.warm_up

    @cached_property
    def responses(self) -> list[Response]:
        """The first commands of the trials outside the warm-up, in the games of `performance`."""
        return [each for each in self.performance.responses if not each.warm_up]

    @property
    def wrong(self) -> int:
        """The trials whose first command was the other movement, even if the game ignored it."""
        return sum(each.cue != REST and each.first not in ("", each.cue) for each in self.responses)

    @property
    def rests(self) -> list[Response]:
        """The rest trials that measure chance."""
        return [each for each in self.responses if each.cue == REST and each.counts]

    @cached_property
    def lucky_hits(self) -> float | None:
        """The hits that chance would give, or None while there is nothing to tell it by."""
        expected = self.performance.hits_by_chance()
        return sum(expected.values()) if expected else None

    @property
    def hit_rate(self) -> float | None:
        return self.counts.hit_rate

    @property
    def delay_s(self) -> float | None:
        return self.counts.delay_s

    @property
    def allowed_s(self) -> float | None:
        """The mean time that a trial allowed."""
        return fmean(each.allowed_s for each in self.responses) if self.responses else None

    @property
    def false_per_min(self) -> float | None:
        return self.performance.false_per_min

    def chance_rate(self, name: str | None = None) -> float | None:
        return self.performance.chance_rate(name)

    @cached_property
    def tested(self) -> list[list[Response]]:
        """The trials of each trusted game that the test rests on.

        A learner that hears the whole head can hear attention to a side. So where enough of its
        trials had their target at the centre, the others are left out.
        """
        learned = (game for game in self.trusted if game.performance.learning)
        sides = [each.at_side for game in learned for each in game.responses if not each.warm_up]
        central = sides.count(False) >= _CENTRAL_SHARE * len(sides)
        return [
            [
                each
                for each in game.responses
                if not (central and game.performance.learning and each.at_side)
            ]
            for game in self.trusted
        ]

    @cached_property
    def evidence(self) -> float | None:
        """The e-value for control. None with too few trials, or none to compare them with."""
        if self.suspect or self.trials < _FEWEST_TRIALS:
            return None
        movements = sorted(self.performance.by_class)
        found = e_value(self.tested, movements)
        if found is None or not self.trusted[-1].performance.learner_in_control:
            return found
        # The learner found control at the centre, so the trials at the sides may add a little.
        with_sides = e_value([game.responses for game in self.trusted], movements) or 0.0
        return max(found, min(with_sides, _SIDES_ADD * found))

    @cached_property
    def unsettled(self) -> bool:
        """Whether artefacts may follow the cue, though there are too few trials to be sure."""
        return may_follow_cue([game.performance for game in self.trusted])

    @cached_property
    def above_chance(self) -> bool:
        """Whether control may be claimed."""
        allowed = self.course.above_chance if self.course else not self.unsettled
        enough = (self.evidence or 0.0) >= (_AGREES if self.course else CONVINCING)
        return allowed and enough and self.lucky_hits is not None and self.hits > self.lucky_hits


def control_of(session: SessionSummary) -> Control:
    """Return the hits and the lucky hits of one game. A claim needs `course_control`."""
    return _control(session.by_origin)


class Scoreboard:
    """Counts the hits and the lucky hits of a game that is under way."""

    def __init__(
        self, classes: Sequence[str], *, alternating: bool = False, suspect: bool = False
    ) -> None:
        """Begin at nothing. `suspect` is the calibration's verdict, where a fixed decoder plays.

        With `alternating`, the level cues its two movements in turn.
        """
        self._counter, self._suspect = Counter(classes, alternating=alternating), suspect

    def hear(self, event: Event) -> None:
        self._counter.count(event)

    @property
    def control(self) -> Control:
        played = {
            name: replace(Performance.total([so_far]), suspect=self._suspect or so_far.suspect)
            for name, so_far in self._counter.tally.by_origin.items()
        }
        return _control(played)


def _control(by_origin: dict[str, Performance]) -> Control:
    return Control.of(Game(by_origin[name]) for name in DECODED_ORIGINS if name in by_origin)
