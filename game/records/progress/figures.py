"""Each visit's figures, with the patient's own control kept apart from every other input."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property
from typing import Any, NamedTuple

from bci.decoding.focus import Focus
from bci.errors import BciError
from bci.events import DECODED_ORIGINS, REST, Origin
from bci.language import _
from game.records.clinic.adverse_events import AdverseEvent
from game.records.clinic.patients import Patient
from game.records.clinic.plans import Plan
from game.records.clinic.scores import Score
from game.records.progress.control import Control, Game
from game.records.progress.trend import Trend, shared_trend, trend_of
from game.records.sessions.summary import SessionSummary
from game.records.sessions.visits import Visit
from game.records.store import Store

Movements = tuple[str, ...]
"""The classes of a level, sorted."""

_REALEST_FIRST: tuple[Origin, ...] = ("eeg", "replay", "sim")


class Task(NamedTuple):
    """One skill. The games that ask for it are judged together, and apart from all others."""

    movements: Movements
    focus: Focus = "any"


def movements_of(session: SessionSummary) -> Movements:
    return tuple(sorted(session.classes))


def task_of(session: SessionSummary) -> Task:
    return Task(movements_of(session), session.focus)


@dataclass(frozen=True)
class VisitFigures:
    """One visit of a course."""

    number: int
    """Counted from 1, as `intenta report --visit` takes it."""
    visit: Visit
    plan: Plan | None
    """The plan that was in force during it."""
    origin: Origin
    """The input that the course shows. Control and calibration are of that input alone."""

    @property
    def planned(self) -> int | None:
        return self.plan.repetitions if self.plan else None

    @cached_property
    def played(self) -> list[SessionSummary]:
        return [session for session in self.visit.sessions if session.kind == "play"]

    @cached_property
    def repetitions(self) -> Counter[str]:
        """Trials by input: eeg, replay, sim, keyboard (anything pressed) or assisted (the game)."""
        counted: Counter[str] = Counter()
        for session in self.played:
            for origin, performance in session.by_origin.items():
                counts = performance.counts
                helped = counts.assisted if origin == self.origin else 0
                counted[origin if origin in DECODED_ORIGINS else "keyboard"] += (
                    counts.trials - helped
                )
                counted["assisted"] += helped
        return +counted

    def games(self, task: Task) -> list[SessionSummary]:
        """Return the sessions in which the course's input played trials of this task."""
        return [
            session
            for session in self.played
            if task == task_of(session) and self.origin in session.by_origin
            if session.by_origin[self.origin].counts.trials
        ]

    def verdict(self, movements: Movements | None = None) -> dict[str, Any] | None:
        """Return the verdict of the visit's last calibration with imagined movement."""
        found = (
            session.verdict
            for session in reversed(self.visit.sessions)
            if session.kind == "calibration" and not session.executed
            if session.origin == self.origin and session.verdict
            if movements in (None, movements_of(session))
        )
        return next(found, None)


@dataclass(frozen=True)
class Course:
    """A patient's visits, oldest first."""

    patient: Patient
    visits: tuple[VisitFigures, ...]
    origin: Origin
    """`eeg`, unless there is only replay or simulation to show. Then say so wherever it shows."""
    adverse_events: tuple[AdverseEvent, ...] = ()
    whole: "Course | None" = None
    """Where this is the last visit alone, the course up to it."""
    later_visits: int = 0
    """How many visits came after these, where the course was cut at an earlier one."""
    scores: tuple[Score, ...] = ()

    @property
    def history(self) -> "Course":
        return self.whole or self

    def last_visit(self) -> "Course":
        """Return the last visit alone, with the adverse events since the day of the one before."""
        since = self.visits[-2].visit.day if len(self.visits) > 1 else date.min
        last = self.visits[-1].visit
        events = tuple(
            event
            for event in self.adverse_events
            if (
                event.visit_id == last.id
                if event.visit_id
                else event.day > since or event.day == last.day
            )
        )
        return replace(self, visits=self.visits[-1:], adverse_events=events, whole=self)

    @cached_property
    def repetitions(self) -> Counter[str]:
        return sum((visit.repetitions for visit in self.visits), Counter())

    @cached_property
    def tasks(self) -> dict[Task, Control]:
        """Control in each task that the course's input played, the most practised first."""
        played = sorted({task_of(session) for visit in self.visits for session in visit.played})
        found = {task: self._control(task) for task in played}
        ranked = sorted(found.items(), key=lambda item: -item[1].counts.trials)
        return {task: control for task, control in ranked if control.games}

    @property
    def tasks_in_order(self) -> list[Task]:
        """The tasks in the order in which they were first played."""
        return sorted(self.tasks, key=lambda task: self.tasks[task].games[0].visit)

    def by_visit(self, task: Task) -> list[Control]:
        """Return the task's games in each visit, some of which may have none."""
        control = self.tasks.get(task, Control())
        return [control.in_visits(visit.number) for visit in self.visits]

    @cached_property
    def trends(self) -> dict[Task, Trend | None]:
        """How control changed in each task over the whole history. None where it is too early."""
        tasks, shared = self.history.tasks, self.shared_trends
        return {task: trend_of(tasks[task], shared.get(task.focus)) for task in self.tasks}

    @cached_property
    def shared_trends(self) -> dict[Focus, Trend]:
        """How control changed in all the tasks of each focus together, where there are several."""
        tasks = self.history.tasks
        found = {
            focus: shared_trend([tasks[task] for task in tasks if task.focus == focus])
            for focus in dict.fromkeys(task.focus for task in self.tasks)
        }
        return {focus: trend for focus, trend in found.items() if trend}

    def rose(self, task: Task) -> bool:
        """Return whether control rose in this task, or in the tasks of its focus together."""
        trends = (self.trends[task], self.shared_trends.get(task.focus))
        return any(trend and trend.direction == "rising" for trend in trends)

    def games(self, task: Task) -> list[SessionSummary]:
        return [game for visit in self.visits for game in visit.games(task)]

    def drivers(self, task: Task) -> dict[str, Any] | None:
        """Return the electrodes and bands that last drove the learner in this task."""
        games = reversed(self.games(task))
        # A game that was cut short never stored them.
        told = (game for game in games if game.tally.drivers or game.status == "complete")
        return next((game.tally.drivers for game in told if game.overall.learning), None)

    def _control(self, task: Task) -> Control:
        if self.whole:
            whole = self.whole.tasks.get(task, Control())
            return whole.in_visits(*(visit.number for visit in self.visits))
        return Control.of(
            Game(
                session.by_origin[self.origin],
                visit.number,
                session.attempt,
                "swapped" if session.swapped else None,
                session.hemispheres,
            )
            for visit in self.visits
            for session in visit.games(task)
        )


def course_control(store: Store, patient: str, classes: Iterable[str]) -> Control:
    """Return the patient's control so far in the task that these classes make.

    It is that of the focus which they last played it with.
    """
    movements = tuple(sorted(set(classes) - {REST}))
    tasks = load_course(store, patient).tasks
    played = (control for task, control in tasks.items() if task.movements == movements)
    return max(played, key=lambda control: control.games[-1].visit, default=Control())


def load_course(store: Store, patient: str, *, until: int | None = None) -> Course:
    """Return every visit, or those up to number `until`, whose input is then the one shown."""
    visits = store.visits.list(patient)
    if until is not None and not 1 <= until <= len(visits):
        raise _no_such_visit(until, len(visits))
    origin = _shown_origin(visits if until is None else [visits[until - 1]])
    plans = store.plans.history(patient)
    figures = tuple(
        VisitFigures(number, visit, _in_force(plans, visit), origin)
        for number, visit in enumerate(visits[:until], 1)
    )
    later = visits[len(figures) :]
    last_day = figures[-1].visit.day if later else date.max
    events = tuple(
        event
        for event in store.adverse_events.list(patient)
        if event.day <= last_day
        if event.visit_id is None or all(event.visit_id != each.id for each in later)
    )
    scores = tuple(score for score in store.scores.list(patient) if score.day <= last_day)
    person = store.patients.get(patient)
    return Course(person, figures, origin, events, later_visits=len(later), scores=scores)


def _no_such_visit(number: int, visits: int) -> BciError:
    if not visits:
        return BciError(_("This patient has no visits yet. Report on the whole course instead."))
    text = _("There is no visit {number}. Choose one from 1 to {last}.")
    return BciError(text.format(number=number, last=visits))


def _in_force(plans: Sequence[Plan], visit: Visit) -> Plan | None:
    """Return the plan of the visit's day. One that was set once it was over is for the next."""
    over_at = visit.ended_at if visit.id else visit.sessions[-1].started_at
    by_then = (plan for plan in reversed(plans) if plan.set_at.date() <= visit.day)
    return next((plan for plan in by_then if not over_at or plan.set_at <= over_at), None)


def _shown_origin(visits: Iterable[Visit]) -> Origin:
    """Return the input to show. No rehearsal stands in for a patient who has worn the headset."""
    used = {(s.kind, o) for visit in visits for s in visit.sessions for o in s.by_origin}
    if ("calibration", "eeg") in used:
        return "eeg"
    found = (o for kind in ("play", "calibration") for o in _REALEST_FIRST if (kind, o) in used)
    return next(found, "eeg")
