"""The therapy plan: one of the ready courses, or the therapist's own list of levels."""

from dataclasses import replace
from functools import partial

from bci.language import _
from game.engine import theme
from game.engine.ui import (
    Action,
    Badge,
    Button,
    Caption,
    Card,
    Choice,
    Column,
    Divider,
    Hint,
    Label,
    Notice,
    Row,
    Scroll,
    Stepper,
    Tile,
    Toggle,
    Widget,
)
from game.records import Patient, PlanItem
from game.records.clinic.handover import handover
from game.records.clinic.plans import MOST_REPETITIONS, MOST_VISITS_PER_WEEK
from game.records.levels import load_level
from game.records.progress import agenda
from game.screens import words
from game.screens.clinic.forms import FormScreen
from game.screens.clinic.listening import Listening
from game.screens.parts import level_picture
from game.screens.play.games import GamesScreen
from game.screens.shell import Shell
from game.therapy.courses import COURSES, ReadyCourse, Stage, suggest_course
from game.therapy.level import Level

_REPETITIONS = (5, *range(10, 200, 10), *range(200, MOST_REPETITIONS + 1, 50))
_USUAL_REPETITIONS = 20
_DOSES = (0.25, 0.5, 0.75, 1.0, 1.25, 1.5)
_EASED = 0.5


class PlanScreen(FormScreen):
    """The form of a patient's plan, which calls `on_done` once that is stored.

    It opens on the course that suits a new patient and, with `ease`, on half of the dose.
    """

    def __init__(
        self, app: Shell, patient: Patient, on_done: Action, *, ease: bool = False
    ) -> None:
        super().__init__(app)
        store = app.store
        self._patient, self._on_done = store.patients.get(patient.id), on_done
        self._suggested = suggest_course(
            side=patient.affected_side, limb=patient.limb, neglect=patient.neglect
        )
        if handover(store, patient.id).muscle_shows:
            self._suggested = COURSES["moving-hand"]
        self._places = {name: agenda.next_place(store, patient.id, course=name) for name in COURSES}
        self._around_min = agenda.minutes_around_play(store, patient.id)
        self._stored = stored = store.plans.prescribed(patient.id)
        self._course = COURSES.get(stored.course or "") if stored else self._suggested
        current = store.plans.get(patient.id) if self._course else stored
        first = agenda.Place(self._suggested, 1)
        self._items = list(
            current.items if current else agenda.course_items(store, patient.id, first)
        )
        self._per_week = (stored or self._suggested).visits_per_week
        self._dose, self._restart = stored.dose if stored else 1.0, False
        self._listening, self._tab = Listening(app, self._patient, self.refresh), "games"
        self._at_first = self._chosen()
        if ease:
            self._dose = max(_DOSES[0], self._dose * _EASED)
            self._items = list(agenda.dosed(self._items, _EASED))

    @property
    def changed(self) -> bool:
        return self._chosen() != self._at_first or self._listening.changed

    def build(self) -> Widget:
        tabs = Choice({"games": _("Games"), "signal": _("Signal and help")}, self._tab, self._open)
        body = self._games() if self._tab == "games" else self._listening.body()
        title = f"{_('Therapy plan')} · {words.patient_title(self._patient)}"
        return self.page(title, body, ready=True, corner=tabs)

    def store(self) -> None:
        store, patient = self.app.store, self._patient.id
        changed = self._chosen() != self._at_first
        if self._course and (changed or not self._stored):
            agenda.begin_course(
                store,
                patient,
                self._course.id,
                visits_per_week=self._per_week,
                dose=self._dose,
                restart=self._restart,
            )
        elif changed:
            store.plans.set(patient, self._items, visits_per_week=self._per_week)
        self._at_first, self._stored = self._chosen(), store.plans.prescribed(patient)
        self._listening.store(then=self._on_done)

    def _chosen(self) -> tuple[object, int]:
        course = self._course and (self._course, self._dose, self._restart)
        return course or tuple(self._items), self._per_week

    def _open(self, tab: str) -> None:
        self._tab = tab
        self.refresh()

    def _games(self) -> Widget:
        choices = Column(*map(self._tile, (*COURSES.values(), None)), gap=8).sized(400)
        weekly = Stepper(
            range(1, MOST_VISITS_PER_WEEK + 1), self._per_week, self._set_per_week, text_width=36
        )
        doses = sorted({*_DOSES, self._dose})
        dose = Stepper(doses, self._dose, self._set_dose, text="{:.0%}".format, text_width=66)
        for button, name in ((dose.children[0], "less-dose"), (dose.children[-1], "more-dose")):
            button.named(name)
        amounts = Row(
            *((_caption(_("Dose")), dose) if self._course else ()),
            _caption(_("Visits a week"), grow=1),
            weekly,
            gap=10,
        )
        details = Card(
            Scroll(self._stages(self._course) if self._course else self._own_levels()),
            Divider(),
            Label(self._minutes_text(), theme.SMALL_STRONG),
            amounts,
            gap=8,
            pad=18,
        )
        return Row(choices, details.sized(grow=1), align="stretch", gap=20)

    def _tile(self, course: ReadyCourse | None) -> Widget:
        if course is None:
            title, line = _("Your own plan"), _("You choose the levels")
        elif (place := self._places[course.id]) and place.held:
            title, line = _(course.title), place.title
        else:
            title, line = _(course.title), _("{count} visits").format(count=course.visits)
        mark = Badge(_("Suggested"), tone="good") if course is self._suggested else None
        return Tile(
            Label(title, theme.STRONG, max_lines=1),
            Row(Hint(line).sized(grow=1), mark),
            action=partial(self._choose, course),
            selected=course is self._course,
            gap=0,
            pad=(20, 4),
            justify="center",
        ).sized(grow=1)

    def _stages(self, course: ReadyCourse) -> Widget:
        aphasia = _("With aphasia, each visit keeps to one kind of movement.")
        place = self._places[course.id]
        again = Toggle(_("Begin again from visit 1"), self._restart, self._set_restart)
        return Column(
            Label(_(course.goal), theme.SMALL_STRONG),
            *(self._stage(course, stage) for stage in course.stages),
            Notice(aphasia) if self._patient.aphasia else None,
            again if place and place.held else None,
            gap=8,
        )

    def _stage(self, course: ReadyCourse, stage: Stage) -> Widget:
        levels = [load_level(exercise.level) for exercise in stage.exercises]
        names = (
            _("{level} (once there is control)").format(level=_(level.title))
            if exercise.easier
            else _(level.title)
            for exercise, level in zip(stage.exercises, levels, strict=True)
        )
        span = _("Visits {first} to {last}: {count} repetitions").format(
            first=stage.first_visit,
            last=course.last_visit_of(stage),
            count=sum(item.repetitions for item in self._dosed(stage)),
        )
        text = Column(
            Label(span, theme.SMALL_STRONG),
            Hint(", ".join(dict.fromkeys(names))),
            gap=0,
        )
        return Row(level_picture(levels[-1], self._patient).sized(112, 63), text.sized(grow=1))

    def _own_levels(self) -> Widget:
        games = agenda.planned_games(self.app.store, self._items)
        add = Button(_("Add a level"), partial(self._pick_level, len(games)), icon="plus")
        caption = _("Levels in the order played, and their repetitions")
        return Column(
            Caption(caption),
            *(self._row(index, game) for index, game in enumerate(games)),
            Row(add),
            gap=12,
        )

    def _row(self, index: int, game: agenda.PlannedGame) -> Widget:
        level, count = game.level, game.item.repetitions
        picture = level_picture(level, self._patient).sized(96, 54) if level else None
        title = Label(_(level.title) if level else game.item.level, theme.STRONG, max_lines=1)
        counts = sorted({*_REPETITIONS, count})
        stepper = Stepper(counts, count, partial(self._set_count, index), text_width=60)
        remove = Button(
            "", partial(self._remove, index), icon="trash", enabled=len(self._items) > 1
        )
        return Row(
            Tile(
                Row(picture, title.sized(grow=1)), action=partial(self._pick_level, index), pad=6
            ).sized(grow=1),
            None if level and level.self_paced else stepper,
            remove.named("remove"),
        )

    def _minutes_text(self) -> str:
        course = self._course
        plans = [self._items]
        if course:
            plans = [self._dosed(stage) for stage in course.stages]
        minutes = [
            self._around_min + sum(g.minutes_left for g in agenda.planned_games(self.app.store, p))
            for p in plans
        ]
        span = "–".join(dict.fromkeys(f"{value:.0f}" for value in (min(minutes), max(minutes))))
        return _("A visit takes about {minutes} min").format(minutes=span)

    def _dosed(self, stage: Stage) -> list[PlanItem]:
        items = [PlanItem(each.level, each.repetitions) for each in stage.exercises]
        return list(agenda.dosed(items, self._dose))

    def _choose(self, course: ReadyCourse | None) -> None:
        self._course, self._restart = course, False
        place = course and self._places[course.id]
        self._listening.suggest(place.course.stage_at(place.visit).focus if place else None)
        self.refresh()

    def _set_dose(self, dose: float) -> None:
        self._dose = dose
        self.refresh()

    def _set_restart(self, restart: bool) -> None:
        self._restart = restart

    def _pick_level(self, index: int) -> None:
        def chosen(level: Level) -> None:
            count = self._items[index].repetitions if self._items[index:] else _USUAL_REPETITIONS
            self._items[index : index + 1] = [PlanItem(level.id, count)]
            self.app.pop_to(self)

        self.app.push(GamesScreen(self.app, chosen, locks=False))

    def _remove(self, index: int) -> None:
        del self._items[index]
        self.refresh()

    def _set_count(self, index: int, repetitions: int) -> None:
        self._items[index] = replace(self._items[index], repetitions=repetitions)
        self.refresh()

    def _set_per_week(self, visits: int) -> None:
        self._per_week = visits


def _caption(text: str, *, grow: float = 0) -> Widget:
    return Hint(text, align="right").sized(grow=grow)
