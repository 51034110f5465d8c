"""What a visit holds: the games that the plan or its ready course asks for, and their minutes.

It follows from the records alone, so a visit goes on where it stood after a crash.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from statistics import median

from bci.errors import BciError
from bci.events import LIVE
from bci.language import _
from game.records.clinic.plans import DOSES, Plan, PlanItem
from game.records.clinic.validation import check_range
from game.records.levels import load_level
from game.records.progress import course_control
from game.records.sessions.visits import Visit
from game.records.store import Store
from game.therapy.courses import COURSES, ReadyCourse
from game.therapy.level import Level
from game.therapy.timing import level_minutes

_USUAL_MINUTES_AROUND_PLAY = 10.0
"""An allowance for fitting the headset, the questions, the signal check and pauses."""
_RECENT_VISITS = 5
_MORE_VISITS = 10
"""What going on adds to a course that is over."""
_COUNTED_ANY_TRIAL = ("0.1.", "0.2.")
"""The releases in which one trial with any input was a visit. An upgrade moves nobody back."""


@dataclass(frozen=True)
class PlannedGame:
    item: PlanItem
    level: Level | None
    """None where its file is gone or has a mistake, which `problem` then names."""
    played: int = 0
    done: bool = False
    problem: str = ""

    @property
    def left(self) -> int:
        return max(0, self.item.repetitions - self.played)

    @property
    def minutes_left(self) -> float:
        return level_minutes(self.level, self.left) if self.level and not self.done else 0.0


@dataclass(frozen=True)
class Place:
    """Where a patient stands in a ready course."""

    course: ReadyCourse
    visit: int
    """The number of the visit under way, or of the next. It goes on past the course's end."""
    extended_to: int | None = None
    """The last visit, where the therapist chose to go on."""
    held: tuple[Visit, ...] = field(default=(), compare=False, repr=False)
    """The visits that brought the patient here."""

    @property
    def last_visit(self) -> int:
        return self.extended_to or self.course.visits

    @property
    def title(self) -> str:
        """As in "Visit 3 of 25", in the current language."""
        if self.visit > self.last_visit:
            return _("Visit {number}").format(number=self.visit)
        return _("Visit {number} of {count}").format(number=self.visit, count=self.last_visit)


def place_in_course(
    store: Store, patient: str, visit_id: int | None = None, *, course: str | None = None
) -> Place | None:
    """Return the place of visit `visit_id`, or of the next one. None without a ready course.

    A course keeps its place while the patient follows another plan, so `course` may name one that
    they have left. Otherwise it is the one that they are on.
    """
    plans = store.plans.history(patient)
    prescribed = [plan for plan in plans if not plan.followed]
    name = course or (prescribed[-1].course if prescribed else None)
    if (ready := COURSES.get(name or "")) is None:
        return None
    own = [plan for plan in prescribed if plan.course == name]
    begun = max((plan.seq for plan in own if plan.restart), default=0)
    plans = [plan for plan in plans if plan.seq >= begun]
    held = tuple(
        visit
        for visit in store.visits.list(patient)
        if (visit_id is None or visit.id != visit_id) and _moves_on(visit, ready, plans)
    )
    return Place(ready, len(held) + 1, own[-1].last_visit if own else None, held)


def _moves_on(visit: Visit, course: ReadyCourse, plans: Sequence[Plan]) -> bool:
    """Say whether a visit was one of the course.

    One trial with the patient's own signal is enough. Any other input may be somebody trying a
    level, so it takes half of the day's repetitions.
    """
    share = 0.0
    for session in visit.sessions:
        plan = next((plan for plan in reversed(plans) if plan.seq < session.seq), None)
        if session.kind == "play" and session.trials and plan and plan.course == course.id:
            whole = LIVE in session.origins or session.software.startswith(_COUNTED_ANY_TRIAL)
            share += 1 if whole else session.trials / plan.repetitions
    return round(share, 6) >= 0.5


def next_place(store: Store, patient: str, *, course: str | None = None) -> Place | None:
    """Return the place of today's visit if one is under way, or else of the next."""
    unfinished = store.visits.unfinished_today(patient)
    return place_in_course(store, patient, unfinished.id if unfinished else None, course=course)


def begin_course(
    store: Store,
    patient: str,
    name: str,
    *,
    visits_per_week: int,
    dose: float = 1.0,
    restart: bool = False,
) -> Plan:
    """Put a patient on a ready course. One who has been on it keeps their place, unless `restart`.

    `dose` is the share of its repetitions to give.
    """
    if (place := next_place(store, patient, course=name)) is None or not name:
        text = _("There is no course {name!r}. Use one of: {known}.")
        raise BciError(text.format(name=name[:40], known=", ".join(COURSES)))
    check_range(dose, *DOSES, what=_("The dose"), whole=False)
    place = Place(place.course, 1) if restart else place
    return store.plans.set(
        patient,
        dosed(course_items(store, patient, place), dose),
        visits_per_week=visits_per_week,
        course=name,
        dose=dose,
        last_visit=place.extended_to,
        restart=restart,
    )


def extend_course(store: Store, patient: str) -> Place | None:
    """Go on with a course's last stage for some more visits, and return the new place."""
    plan, place = store.plans.prescribed(patient), next_place(store, patient)
    if plan is None or place is None:
        return None
    place = replace(place, extended_to=max(place.last_visit, place.visit - 1) + _MORE_VISITS)
    items = dosed(course_items(store, patient, place), plan.dose)
    _store(store, patient, replace(plan, items=items, last_visit=place.extended_to))
    return place


def follow_course(store: Store, patient: str, visit_id: int) -> None:
    """Store the plan that the therapist's last one gives this visit, if it has changed."""
    prescribed, current = store.plans.prescribed(patient), store.plans.get(patient)
    if prescribed is None or current is None:
        return
    items = prescribed.items
    if place := place_in_course(store, patient, visit_id):
        items = dosed(course_items(store, patient, place), prescribed.dose)
    if (items, prescribed.course) != (current.items, current.course):
        _store(store, patient, replace(prescribed, items=items, followed=True))


def _store(store: Store, patient: str, plan: Plan) -> None:
    """Store a changed copy of a plan. It does not restart the course once more."""
    store.plans.set(
        patient,
        plan.items,
        visits_per_week=plan.visits_per_week,
        course=plan.course,
        dose=plan.dose,
        last_visit=plan.last_visit,
        followed=plan.followed,
    )


def dosed(items: Sequence[PlanItem], dose: float) -> tuple[PlanItem, ...]:
    """Return the same games with `dose` times their repetitions."""
    return tuple(replace(i, repetitions=max(1, round(i.repetitions * dose))) for i in items)


def course_items(store: Store, patient: str, place: Place) -> tuple[PlanItem, ...]:
    """Return the games of one visit of a course, as they suit this patient."""

    def has_control(level: str) -> bool:
        return course_control(store, patient, load_level(level).classes).above_chance

    def movement_of(level: str) -> tuple[str, ...]:
        return load_level(level).classes

    one_movement = movement_of if store.patients.get(patient).aphasia else None
    games = place.course.games_at(place.visit, has_control=has_control, movement_of=one_movement)
    return tuple(PlanItem(*game) for game in games)


def planned_games(
    store: Store, items: Sequence[PlanItem], visit: Visit | None = None
) -> list[PlannedGame]:
    """Return each item with its level, and how much of it `visit` has played.

    A level that the plan lists twice is filled in order.
    """
    trials: Counter[str] = Counter()
    for session in visit.sessions if visit else ():
        if session.kind == "play":
            trials[session.level] += session.trials
    games = []
    for item in items:
        try:
            level = load_level(item.level, store.home / "levels")
        except BciError as mistake:
            games.append(PlannedGame(item, None, problem=str(mistake)))
            continue
        played = min(item.repetitions, trials[level.id])
        # A self-paced level has no trials to count.
        done = level.id in trials if level.self_paced else played == item.repetitions
        if played:
            trials[level.id] -= played
        games.append(PlannedGame(item, level, played, done))
    return games


def games_of(store: Store, visit: Visit) -> list[PlannedGame]:
    """Return the games of a visit that is under way."""
    plan = store.plans.get(visit.patient)
    return planned_games(store, plan.items if plan else (), visit)


def minutes_around_play(store: Store, patient: str) -> float:
    """Return the minutes that a visit takes besides its games.

    It is the median of the patient's last finished visits, or an allowance until they have one.
    """
    spans = (
        (visit.ended_at - visit.started_at).total_seconds() / 60 - visit.minutes
        for visit in store.visits.list(patient)
        if visit.ended_at and visit.repetitions
    )
    # An hour or more is a visit that was left open, and less than nothing a sped-up simulation.
    recent = [span for span in spans if 0 <= span < 60][-_RECENT_VISITS:]
    return median(recent) if recent else _USUAL_MINUTES_AROUND_PLAY
