"""What a patient's record says of harm, and how far that holds the therapy back."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from statistics import fmean
from typing import Literal

from bci.language import _
from game.records.clinic.adverse_events import AdverseEvent
from game.records.progress.figures import Course, VisitFigures
from game.records.progress.formatting import number, short_day
from game.records.sessions.visits import BEFORE
from game.records.sessions.wellbeing import concern

Level = Literal["stop", "review", "ease"]
"""How far a harm holds the therapy back.

stop: no play until the therapist has decided.
review: its cause is to be found before the next game.
ease: play may go on, but no harder and no longer.
"""
WORST_FIRST: tuple[Level, ...] = ("stop", "review", "ease")

RECENT_VISITS = 3
"""For so many visits after it has passed, a harm still keeps the therapy from growing harder."""
_CREEP = 2.5
"""A rise in pain or fatigue, out of 10, from the course's first three visits to its last three."""


@dataclass(frozen=True)
class Harm:
    """One reason to hold the therapy back, with the sentence that tells of it."""

    level: Level
    about: Literal["event", "pain", "wellbeing"]
    text: str
    event: AdverseEvent | None = None


def harms(course: Course) -> list[Harm]:
    """Return what weighs on the next visit, the worst first, from all of the course so far."""
    history = course.history
    found = [*_events(history), *_feelings(history.visits)]
    return sorted(dict.fromkeys(found), key=lambda harm: WORST_FIRST.index(harm.level))


def _events(history: Course) -> Iterator[Harm]:
    visits = [each.visit for each in history.visits]
    for event in reversed(history.adverse_events):
        seq = next((v.seq for v in visits if v.id and v.id == event.visit_id), event.seq)
        visits_since = sum(visit.day > event.day and visit.seq > seq for visit in visits)
        if level := _event_level(event, recent=visits_since < RECENT_VISITS):
            yield Harm(level, "event", f"{event.title}, {short_day(event.day)}.", event)


def _event_level(event: AdverseEvent, *, recent: bool) -> Level | None:
    """Return how far an event holds the therapy back. Time alone settles only a mild one."""
    if event.blocks_play:
        return "stop"
    if not event.is_open:
        return "ease" if recent else None
    return "review" if recent or event.severity != "mild" else None


def _feelings(visits: Sequence[VisitFigures]) -> Iterator[Harm]:
    """Yield each question's latest concern. A question that was skipped settles nothing."""
    for question in dict.fromkeys(("pain", "fatigue", *BEFORE, "concentration")):
        about: Literal["pain", "wellbeing"] = "pain" if question == "pain" else "wellbeing"
        asked = [each for each in visits if question in each.visit.before | each.visit.after]
        lasts = RECENT_VISITS if question in ("pain", "fatigue") else 1
        for each in asked[: -lasts - 1 : -1]:
            if said := concern(question, each.visit, [v.visit for v in visits[: each.number - 1]]):
                text = f"{_('Visit {number}').format(number=each.number)}: {said}"
                unsettled = question == "pain" and each is asked[-1]
                yield Harm("review" if unsettled else "ease", about, text)
                break
        if question in ("pain", "fatigue") and (text := _creep(question, visits)):
            yield Harm("review" if question == "pain" else "ease", about, text)


def _creep(question: str, visits: Sequence[VisitFigures]) -> str:
    given = [each.visit.before[question] for each in visits if question in each.visit.before]
    if len(given) < 6 or (late := fmean(given[-3:])) - (early := fmean(given[:3])) < _CREEP:
        return ""
    text = _("{what} has risen over the course, from about {first} to about {last} of 10.")
    return text.format(what=_(BEFORE[question]), first=number(early), last=number(late))
