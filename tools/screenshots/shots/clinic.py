"""Patients, plans, progress, a stored session and the data."""

from collections.abc import Iterator

from bci.language import _
from game.cli.course import fill_course
from game.records.levels import load_level
from game.screens.clinic.data import DataScreen
from game.screens.clinic.patient import PatientScreen
from game.screens.clinic.patients import PatientsScreen
from game.screens.clinic.playback import WatchScreen
from tools.testing.driver import Driver

_VISITS = 6


def shots(d: Driver) -> Iterator[str]:
    app, patients = d.app, d.app.store.patients
    patient = fill_course(app.store, load_level("duck-hunt"), 2, lambda _share: None, _VISITS)
    patients.add("P2", condition=_("Stroke"), mmse=22)
    d.open(PatientsScreen(app, _("Patients"), print, archive=True))
    yield "patients"
    app.choose_patient(patients.get(patient))
    d.open(home := PatientScreen(app))
    yield "patient"
    for name, title in (
        ("details", _("Details")),
        ("plan-own", _("Therapy plan")),
        ("scores", _("Scores")),
        ("progress", _("Progress")),
        ("erase", _("Erase")),
        ("sessions", _("Sessions")),
    ):
        app.pop_to(home)
        d.click(title)
        yield name
    d.press("enter")
    d.wait_until(lambda: isinstance(app.screen, WatchScreen))
    for _frame in range(90):
        d.step(0.1)
    yield "watching"
    app.pop_to(home)
    d.click(_("Therapy plan"))
    d.click(_("Hand after stroke"))
    yield "plan"
    d.click(_("Signal and help"))
    yield "plan-signal"
    d.open(DataScreen(app))
    yield "data"
