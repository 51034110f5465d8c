"""The way from a course's last visit to its discharge summary, and the choice to go on."""

from functools import partial

from bci.language import _
from game.engine.ui import Button
from game.records.progress.agenda import extend_course
from game.screens.shell import Shell


def course_end_button(app: Shell, *, with_tour: bool = False) -> Button:
    """Return the button that ends the course. The tour of what they built is for the patient."""

    def begin() -> None:
        from game.screens.worlds.tour import show_ending

        if with_tour:
            show_ending(app, partial(open_discharge, app))
        else:
            open_discharge(app)

    title = _("End the course") if with_tour else _("Discharge summary")
    return Button(title, begin, kind="primary", icon="file")


def open_discharge(app: Shell) -> None:
    """Open the chosen patient's discharge summary. Going on returns to the screen below it."""
    from game.screens.clinic.discharge import DischargeScreen

    base, patient = app.screen, app.chosen_patient.id

    def go_on() -> None:
        place = extend_course(app.store, patient)
        app.pop_to(base)
        if place:
            app.toast(_("The course goes on until visit {number}.").format(number=place.last_visit))

    def discharge() -> None:
        app.store.patients.archive(patient)
        app.pop_to(app.screens[0])
        app.toast(_("Discharged and archived. Nothing was removed."))

    app.push(DischargeScreen(app, on_go_on=go_on, on_discharge=discharge))
