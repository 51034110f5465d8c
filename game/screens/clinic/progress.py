"""A patient's course: its outcome beside the goals, its findings, and four charts."""

import math
from collections.abc import Iterable
from functools import partial

from bci.language import _
from game.engine.ui import Button, Column, Page, Row, Select, Widget
from game.records.progress import Control, load_course
from game.records.progress.advice import advice
from game.records.progress.figures import Task
from game.records.progress.formatting import number, percent
from game.records.progress.labels import task_title
from game.records.progress.summary_text import HEADINGS, practice
from game.screens import words
from game.screens.clinic import findings
from game.screens.clinic.chart import Chart
from game.screens.clinic.saving import save_report
from game.screens.parts import scrolling_card
from game.screens.shell import AppScreen, Shell


class ProgressScreen(AppScreen):
    def __init__(self, app: Shell) -> None:
        super().__init__(app)
        self._course = load_course(app.store, app.chosen_patient.id)
        tasks = self._course.tasks
        self._task = max(tasks, key=lambda task: tasks[task].games[-1].visit, default=None)

    def build(self) -> Widget:
        course = self._course
        column = Column(
            findings.notices(course),
            findings.answer(_(HEADINGS["next"]), *advice(course)),
            findings.control_by_task(course),
            findings.answer(_(HEADINGS["practice"]), " ".join(practice(course))),
            gap=12,
        )
        text = scrolling_card(column)
        cards = [chart.card() for chart in self._charts()]
        rows = (Row(*cards[i : i + 2], align="stretch", gap=12).sized(grow=1) for i in (0, 2))
        charts = Column(*rows, gap=12).sized(grow=1)
        body = Row(text.sized(560), charts, align="stretch", gap=12) if course.visits else text
        tasks = {task: task_title(task, course) for task in course.tasks}
        which = Select(_("Movement"), tasks, self._task, self._show).sized(420)
        report = Button(_("Report"), partial(save_report, self.app), kind="primary", icon="file")
        return Page(
            f"{_('Progress')} · {words.patient_title(course.patient)}",
            Column(findings.outcomes_beside_goals(course), body.sized(grow=1), gap=12),
            on_back=self.back,
            actions=[which if len(tasks) > 1 else None, report.autofocus()],
        )

    def _show(self, task: Task) -> None:
        self._task = task
        self.refresh()

    def _charts(self) -> list[Chart]:
        visits = self._course.visits
        # Games that the eyes or the jaw may have driven are not charted.
        control = [Control(each.trusted) for each in self._course.by_visit(self._task or Task(()))]
        hits, chance = [c.hit_rate for c in control], [c.chance_rate() for c in control]
        done, planned = [v.repetitions.total() for v in visits], [v.planned for v in visits]

        def felt(title: str, name: str) -> Chart:
            before = [each.visit.before.get(name) for each in visits]
            after = [each.visit.after.get(name) for each in visits]
            return Chart(title, before, 10, number, after, _("After"))

        return [
            Chart(_("Hits"), hits, 1, percent, chance, _("Chance")),
            Chart(
                _("Repetitions"), done, _top(done + planned, 10), number, planned, _("Plan"), True
            ),
            felt(_("Pain"), "pain"),
            felt(_("Fatigue"), "fatigue"),
        ]


def _top(values: Iterable[float | None], step: int) -> float:
    return step * max(1, math.ceil(max(filter(None, values), default=0) / step))
