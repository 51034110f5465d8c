"""What a colleague would tell the therapist before a patient's next visit."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from bci.decoding.focus import Focus
from bci.events import LIVE
from game.records.clinic.adverse_events import AdverseEvent
from game.records.clinic.patients import Patient
from game.records.clinic.reassessment import DueScore, due_score
from game.records.progress.agenda import Place, next_place
from game.records.progress.muscles import Activity, active_trials
from game.records.sessions.visits import Visit
from game.records.sessions.wellbeing import concerns
from game.records.store import Store

_LONG_ABSENCE_DAYS = 10
_NEW_STAGE_VISITS = 3
_MUSCLE_VISITS = 3
_MUSCLE_TRIALS = 20
_MUSCLE_LEAD = 0.4
"""The arm must be active in this much more of the movement trials than of the rest trials."""


@dataclass(frozen=True)
class Handover:
    """What happened at the last visit at the clinic and since, such as in a week at home."""

    patient: Patient
    place: Place | None
    events: tuple[AdverseEvent, ...]
    """Those that are open, that keep the patient from playing, or that are new. Worst first."""
    screening_due: bool
    """Whether the questions before stimulation must be answered again."""
    concerns: tuple[tuple[date, str], ...]
    """High or rising answers, each with its day."""
    last_visit: Visit | None
    last_pain: tuple[date, int] | None
    noted: Visit | None
    """The last visit that has a note."""
    note_is_new: bool
    at_home: tuple[Visit, ...]
    absent_days: int | None
    """The days since the last visit, if that is a long time."""
    score_due: DueScore | None
    muscle_shows: Activity | None
    """In how many of how many recent attempts the arm was active, if that calls for a new focus."""
    focus_due: Focus | None
    """What the course's new stage is meant to listen to, if the patient has another focus."""

    @property
    def blocks_play(self) -> bool:
        return any(event.blocks_play for event in self.events)

    @property
    def course_is_over(self) -> bool:
        return self.place is not None and self.place.visit > self.place.last_visit

    @property
    def must_be_read(self) -> bool:
        """Whether it holds something that is for the therapist's eyes before the visit begins."""
        news = (self.note_is_new, self.at_home, self.muscle_shows, self.focus_due)
        return self._is_pressing or self.patient.mmse_flagged or any(news)

    @property
    def needs_attention(self) -> bool:
        """Whether the list of patients marks it."""
        return self._is_pressing or self.score_due is not None

    @property
    def _is_pressing(self) -> bool:
        return any((self.events, self.concerns, self.absent_days, self.course_is_over))


def handover(store: Store, patient: str) -> Handover:
    """Gather the handover for today's visit, or for the next."""
    person, today = store.patients.get(patient), store.database.clock().date()
    visits, place = store.visits.list(patient), next_place(store, patient)
    finished = [n for n, visit in enumerate(visits) if _was_given(visit, today)]
    first = finished[-1] if finished else 0
    recent = visits[first:]
    since = recent[0].seq if finished else 0
    events = [
        event
        for event in store.adverse_events.list(patient)[::-1]
        if event.is_open or event.blocks_play or event.seq > since
    ]
    pains = [
        (visit.day, answers["pain"])
        for visit in visits
        for answers in (visit.before, visit.after)
        if "pain" in answers
    ]
    noted = next((visit for visit in reversed(visits) if visit.note), None)
    plan = store.plans.prescribed(patient)
    return Handover(
        patient=person,
        place=place,
        events=tuple(sorted(events, key=lambda event: (not event.blocks_play, not event.is_open))),
        screening_due=store.screenings.due_after(patient) is not None,
        concerns=tuple(
            (visit.day, text)
            for n, visit in enumerate(recent, first)
            for text in concerns(visit, visits[:n])
        ),
        last_visit=visits[-1] if visits else None,
        last_pain=pains[-1] if pains else None,
        noted=noted,
        note_is_new=noted is not None and noted.seq >= since,
        at_home=tuple(visit for visit in recent if visit.at_home),
        absent_days=_absence(visits, today, plan.visits_per_week if plan else 3),
        score_due=due_score(place, store.scores.list(patient), today) if place else None,
        muscle_shows=_muscle_shows(visits) if person.focus in ("motor", "any") else None,
        focus_due=_focus_due(place, person) if place else None,
    )


def _was_given(visit: Visit, today: date) -> bool:
    """Say whether a therapist gave this visit, and it is over."""
    over = visit.ended_at is not None or visit.day != today
    return visit.id is not None and not visit.at_home and bool(visit.sessions) and over


def _focus_due(place: Place, patient: Patient) -> Focus | None:
    stage = place.course.stage_at(place.visit)
    is_new = place.visit - stage.first_visit < _NEW_STAGE_VISITS
    return stage.focus if is_new and stage.focus != patient.focus else None


def _absence(visits: Sequence[Visit], today: date, visits_per_week: int) -> int | None:
    days = next(((today - visit.day).days for visit in reversed(visits) if visit.sessions), 0)
    return days if days >= max(_LONG_ABSENCE_DAYS, 3 * 7 / visits_per_week) else None


def _muscle_shows(visits: Sequence[Visit]) -> Activity | None:
    """Hold the arm's activity in attempts against rest trials, as a tense arm is always active."""
    recent = [visit for visit in visits if visit.sessions][-_MUSCLE_VISITS:]
    games = (game for visit in recent for game in visit.sessions if LIVE in game.origins)
    moving, resting = active_trials(games)
    if moving.trials < _MUSCLE_TRIALS or not resting.trials:
        return None
    lead = moving.active / moving.trials - resting.active / resting.trials
    return moving if lead >= _MUSCLE_LEAD else None
