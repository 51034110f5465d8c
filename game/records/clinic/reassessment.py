"""When a course asks for its outcome score: at the start, midway and at the end."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Literal

from bci.language import N_, _
from game.records.clinic.scores import INSTRUMENTS, MIQ_R, Score
from game.records.progress.agenda import Place

Moment = Literal["start", "midway", "end"]

_ASKS: dict[Moment, str] = {
    "start": N_("The course begins: {instrument} is due."),
    "midway": N_("Halfway through the course: {instrument} is due."),
    "end": N_("The course ends: {instrument} is due."),
}
_LEEWAY_VISITS = 2
"""A score this many visits early will do, and a missing one is asked for this many visits more."""
_BASELINE_AGE = timedelta(days=30)


@dataclass(frozen=True)
class DueScore:
    instrument: str
    moment: Moment

    @property
    def text(self) -> str:
        return _(_ASKS[self.moment]).format(instrument=self.instrument)


def due_score(place: Place, scores: Sequence[Score], today: date) -> DueScore | None:
    """Return the score to give at this place in a course, if one is due.

    The instrument is the course's own, unless the clinic has begun with another.
    """
    first_day = min([today, *(visit.day for visit in place.held)])
    scores = [s for s in scores if s.instrument != MIQ_R and s.day >= first_day - _BASELINE_AGE]
    instrument = place.course.outcome[0]
    if all(score.instrument != instrument for score in scores):
        instrument = next((s.instrument for s in scores if s.instrument in INSTRUMENTS), instrument)
    moments: dict[int, Moment] = {1: "start", (place.course.visits + 1) // 2: "midway"}
    moments[place.last_visit] = "end"
    visit = max(number for number in moments if number <= place.visit)
    if moments[visit] != "end" and place.visit > visit + _LEEWAY_VISITS:
        return None
    given = (_visit_of(score, place, today) for score in scores if score.instrument == instrument)
    if any(number >= visit - _LEEWAY_VISITS for number in given):
        return None
    return DueScore(instrument, moments[visit])


def _visit_of(score: Score, place: Place, today: date) -> int:
    """Return the number of visits held before a score, which may have been typed in later."""
    return sum(v.seq < score.seq and not score.day < v.day <= today for v in place.held)
