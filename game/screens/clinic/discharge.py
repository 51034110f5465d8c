"""The end of a course: its summary to sign, and the choice between discharge and going on."""

from functools import partial

from bci.language import _
from game.engine.ui import Button, Column, Page, Row, Widget
from game.records.clinic.handover import handover
from game.records.progress import load_course
from game.records.progress.agenda import extend_course
from game.records.progress.summary_text import HEADINGS, practice, safety
from game.screens import words
from game.screens.clinic import findings
from game.screens.clinic.saving import save_report
from game.screens.parts import scrolling_card
from game.screens.shell import AppScreen, Shell


class DischargeScreen(AppScreen):
    """Shows the chosen patient's discharge summary."""

    def __init__(self, app: Shell) -> None:
        super().__init__(app)
        self._course = load_course(app.store, app.chosen_patient.id)

    def build(self) -> Widget:
        course = self._course
        done = Column(
            findings.notices(course, ending=True),
            findings.answer(_(HEADINGS["practice"]), " ".join(practice(course))),
            findings.answer(_("Safety"), " ".join(safety(course))),
            gap=12,
        )
        columns = (done, findings.control_by_task(course))
        cards = (scrolling_card(each) for each in columns if each)
        body = Row(*(card.sized(grow=1) for card in cards), align="stretch").sized(grow=1)
        save = partial(save_report, self.app, discharge=True)
        return Page(
            f"{_('Discharge summary')} · {words.patient_title(course.patient)}",
            Column(findings.outcomes_beside_goals(course), body, gap=12),
            on_back=self.back,
            actions=[
                Button(_("Go on with therapy"), self._go_on),
                Button(_("Discharge"), self._discharge),
                Button(_("Save to sign"), save, kind="primary", icon="file").autofocus(),
            ],
        )

    def _go_on(self) -> None:
        """Go back, and add visits to a course that has none left."""
        app, patient = self.app, self.app.chosen_patient.id
        over = handover(app.store, patient).course_is_over
        place = extend_course(app.store, patient) if over else None
        app.pop()
        if place:
            app.toast(_("The course goes on until visit {number}.").format(number=place.last_visit))

    def _discharge(self) -> None:
        app = self.app
        app.store.patients.archive(app.chosen_patient.id)
        app.pop_to(app.screens[0])
        app.toast(_("Discharged and archived. Nothing was removed."))


def open_discharge(app: Shell) -> None:
    app.push(DischargeScreen(app))
