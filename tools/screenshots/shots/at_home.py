"""Handing a computer to a patient, and what they and a carer then see."""

from collections.abc import Iterator

from bci.language import _
from game.records.clinic import at_home
from game.records.progress.agenda import begin_course
from game.screens.at_home.handing import HandingScreen
from game.screens.home import HomeScreen
from tools.testing.driver import Driver

_PATIENT = "P8"


def shots(d: Driver) -> Iterator[str]:
    app, store = d.app, d.app.store
    patient = store.patients.add(_PATIENT, name="Rosa", focus="both", contact="Ana, 555 0100")
    begin_course(store, _PATIENT, "hand", visits_per_week=5)
    app.choose_patient(patient)
    d.open(HandingScreen(app))
    yield "handing"
    at_home.hand_over(store, _PATIENT, pin="4821", key="")
    d.open(HomeScreen(app))
    yield "at-home"
    start = app.screen
    for control in (_("Start"), "pain-0"):
        d.click(control)
    for step in range(1, 7):
        d.click(_("Continue"))
        yield f"cap-{step}"
    store.adverse_events.add(_PATIENT, "headache", "mild")
    app.pop_to(start)
    yield "at-home-stopped"
    d.click(_("Something is wrong"))
    yield "at-home-harm"
    at_home.take_back(store)
    app.enter_home_use()
