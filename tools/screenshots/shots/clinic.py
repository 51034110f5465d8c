"""Patients, plans, progress, a stored session and the data."""

from collections.abc import Iterator
from datetime import date, timedelta

from bci.bus import Bus
from bci.inputs.sources import SimulatedPatient
from bci.language import _
from game.records import PlanItem, Store
from game.records.levels import load_level
from game.screens.clinic.data.screen import DataScreen
from game.screens.clinic.patient import PatientScreen
from game.screens.clinic.patients import PatientsScreen
from game.screens.clinic.playback import WatchScreen
from game.session import Session, SessionPlan
from tools.testing.courses import store_game
from tools.testing.driver import Driver

_PATIENT, _VISITS = "P6", 6


def shots(d: Driver) -> Iterator[str]:
    app, patients = d.app, d.app.store.patients
    _store_course(app.store)
    patients.add("P2", condition=_("Stroke"), mmse=22)
    d.open(PatientsScreen(app, _("Patients"), print, archive=True))
    yield "patients"
    app.choose_patient(patients.get(_PATIENT))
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


def _store_course(today: Store) -> None:
    """Store made-up visits, and play one short game so that there is something to watch."""
    days, level = [today.database.clock() - timedelta(days=2 * _VISITS)], load_level("duck-hunt")
    with Store.open(today.home, clock=lambda: days[-1]) as store:
        store.patients.add(_PATIENT, affected_side="right", born=date(1950, 4, 3), goals="Tea")
        store.plans.set(_PATIENT, [PlanItem(level.id, 20)], visits_per_week=3)
        for number in range(_VISITS):
            visit = store.visits.begin(_PATIENT, before={"pain": 2, "fatigue": 4}, therapist="Ana")
            store_game(store, _PATIENT, level, hits=6 + 2 * number, lucky_rests=1, visit_id=visit)
            if number in (0, _VISITS - 1):
                store.scores.add(_PATIENT, "Fugl-Meyer", {"upper": 14 + 2 * number})
            store.visits.update(visit, after={"pain": number + 1}, note="Tired", ended=True)
            days.append(days[-1] + timedelta(days=2))
    plan = SessionPlan("play", _PATIENT, level, seed=2, trials=2)
    Session(plan, today, SimulatedPatient(seed=2, speed=None), Bus()).run()
