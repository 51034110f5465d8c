"""The end of a course: its summary to sign, and the choice between discharge and going on."""

from functools import partial

from bci.language import _
from game.engine.ui import Action, Button, Card, Column, Page, Row, Scroll, Widget
from game.records.progress import load_course
from game.records.progress.summary_text import HEADINGS, practice, safety
from game.screens import words
from game.screens.clinic import findings
from game.screens.clinic.saving import save_report
from game.screens.shell import AppScreen, Shell


class DischargeScreen(AppScreen):
    def __init__(
        self, app: Shell, on_go_on: Action | None = None, on_discharge: Action | None = None
    ) -> None:
        super().__init__(app)
        self._course = load_course(app.store, app.chosen_patient.id)
        self._on_go_on, self._on_discharge = on_go_on, on_discharge

    def build(self) -> Widget:
        course = self._course
        done = Column(
            findings.notices(course, ending=True),
            findings.answer(_(HEADINGS["practice"]), " ".join(practice(course))),
            findings.answer(_("Safety"), " ".join(safety(course))),
            gap=12,
        )
        columns = (done, findings.control_by_task(course))
        cards = (Card(Scroll(each).sized(height=100, grow=1), pad=18) for each in columns if each)
        body = Row(*(card.sized(grow=1) for card in cards), align="stretch").sized(grow=1)
        save = partial(save_report, self.app, discharge=True)
        return Page(
            f"{_('Discharge summary')} · {words.patient_title(course.patient)}",
            Column(findings.outcomes_beside_goals(course), body, gap=12),
            on_back=self.back,
            actions=[
                Button(_("Go on with therapy"), self._on_go_on) if self._on_go_on else None,
                Button(_("Discharge"), self._on_discharge) if self._on_discharge else None,
                Button(_("Save to sign"), save, kind="primary", icon="file").autofocus(),
            ],
        )
