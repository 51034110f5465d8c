"""A 20th visit from its welcome to its summary, also with large text on the seeing side."""

from collections.abc import Iterator
from datetime import timedelta

from bci.inputs.sources import SimulatedPatient
from bci.language import _
from game.records import Store
from game.records.levels import load_level
from game.records.progress.agenda import begin_course, follow_course, games_of
from game.screens.clinic.visit import start_visit
from tools.testing.courses import store_game
from tools.testing.driver import Driver

_PATIENT = "P7"
_EARLIER_VISITS = 19


def shots(d: Driver) -> Iterator[str]:
    app = d.app
    _earlier_visits(app.store)
    app.choose_patient(app.store.patients.get(_PATIENT))
    app.change_settings(therapist="Ana")
    start_visit(app)
    for face in ("pain-2", "fatigue-4", "mood-8"):
        d.click(face)
    yield from _both_ways(d, "welcome")
    d.click(_("Continue"))
    d.click(_("Simulated patient"))
    d.click("go")
    d.wait_for(_("Change the plan"))
    app.use_source("sim", SimulatedPatient(seed=3, speed=None))
    app.screen.refresh()
    yield from _both_ways(d, "visit")
    d.click(_("Start"))
    d.wait_for(_("Results"))
    yield from _both_ways(d, "visit-results")
    d.click(_("Continue"))
    d.click(_("Finish"))
    d.click("pain-6")
    yield from _both_ways(d, "farewell")
    d.click(_("Adverse event"))
    yield "adverse-events"
    d.press("escape")
    d.click(_("Continue"))
    yield from _both_ways(d, "summary")
    yield from _handover(d)


def _both_ways(d: Driver, name: str) -> Iterator[str]:
    yield name
    patients = d.app.store.patients
    for changes in (
        {"text_size": 1.5, "seeing_side": "right"},
        {"text_size": 1.0, "seeing_side": None},
    ):
        d.app.choose_patient(patients.update(_PATIENT, **changes))
        d.app.screen.refresh()
        d.step()
        if changes["seeing_side"]:
            yield f"{name}-large"


def _earlier_visits(today: Store) -> None:
    """Store short games with no hits: effort alone moves a course and a world on."""
    days = [today.database.clock() - timedelta(days=2 * _EARLIER_VISITS + 1)]
    with Store.open(today.home, clock=lambda: days[-1]) as store:
        store.patients.add(_PATIENT, affected_side="left", limb="arm")
        begin_course(store, _PATIENT, "hand", visits_per_week=3, dose=0.25)
        for _number in range(_EARLIER_VISITS):
            days.append(days[-1] + timedelta(days=2))
            visit = store.visits.begin(_PATIENT, therapist="Ana", before={"pain": 2})
            follow_course(store, _PATIENT, visit)
            for game in games_of(store, store.visits.get(visit)):
                level = load_level(game.item.level)
                store_game(store, _PATIENT, level, hits=0, trials=2, visit_id=visit)
            store.visits.update(visit, ended=True)


def _handover(d: Driver) -> Iterator[str]:
    app = d.app
    app.store.adverse_events.add(_PATIENT, "seizure", "moderate")
    start_visit(app)
    d.step()
    yield "handover"
    d.click(_("Decide"))
    d.click(_("Pause the therapy"))
    yield "decision"
