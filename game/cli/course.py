"""Fills in a simulated course of therapy, so that a newcomer has a whole report to look at."""

from dataclasses import replace
from datetime import datetime, timedelta
from random import Random

from bci.bus import Bus
from bci.inputs.sources import SimulatedPatient
from game.records import PlanItem, Store
from game.records.clinic.scores import MIQ_R
from game.records.storage.folder import Progress
from game.session import Session, SessionPlan
from game.therapy.level import Level

VISITS = 10
_WEAK_VISITS = 4
_REPETITIONS = 20
_DAYS_APART = (2, 2, 3)


class _Calendar:
    """A clock that stands in the past, and moves on by each session's length."""

    def __init__(self, now: datetime) -> None:
        self.now = now

    def __call__(self) -> datetime:
        return self.now


def fill_course(
    today: Store, level: Level, seed: int, progress: Progress, visits: int = VISITS
) -> str:
    """Simulate a new patient's visits, and return their ID. The records say they are simulated."""
    names = (f"demo-course{f'-{n}' if n > 1 else ''}" for n in range(1, 10_000))
    patient = next(name for name in names if not today.patients.exists(name))
    gaps = [_DAYS_APART[n % len(_DAYS_APART)] for n in range(visits)]
    morning = today.database.clock().replace(hour=10, minute=0, second=0, microsecond=0)
    calendar, rng = _Calendar(morning - timedelta(days=sum(gaps))), Random(seed)
    with Store.open(today.home, clock=calendar) as store:
        store.patients.add(patient, name="Simulated patient", affected_side="right")
        store.plans.set(patient, [PlanItem(level.id, _REPETITIONS)], visits_per_week=3)
        store.scores.add(patient, MIQ_R, {"visual": 21, "kinaesthetic": 17}, note="Simulated")
        for number in range(visits):
            calendar.now = morning - timedelta(days=sum(gaps[number:]))
            _visit(store, calendar, SessionPlan("play", patient, level), number, rng)
            progress((number + 1) / visits)
    return patient


def _visit(store: Store, calendar: _Calendar, plan: SessionPlan, number: int, rng: Random) -> None:
    before = {name: rng.randint(5, 8) for name in ("sleep", "mood")}
    before |= {name: rng.randint(0, 2) for name in ("fatigue", "pain")}
    visit = store.visits.begin(plan.patient, before=before)
    plan = replace(plan, visit_id=visit, trials=_REPETITIONS)
    calibration = replace(plan, kind="calibration")
    steps = [replace(calibration, executed=True)] if number == 0 else []
    # Only cued trials teach the decoder.
    steps += [calibration, plan] if plan.level.self_paced else [plan]
    for step in steps:
        seed = rng.getrandbits(31)
        profile = "weak" if number < _WEAK_VISITS and not step.executed else "good"
        source = SimulatedPatient(profile, seed=seed, speed=None)
        session = Session(replace(step, seed=seed), store, source, Bus())
        session.run()
        if step.kind == "calibration":
            session.train()
        calendar.now += timedelta(minutes=store.sessions.get(session.id).minutes + 1)
    notes = {0: "Simulated: real movement first.", _WEAK_VISITS: "Simulated: stronger from here."}
    after = {"concentration": rng.randint(5, 9), "mood": rng.randint(6, 9)}
    store.visits.update(visit, after=after, note=notes.get(number, ""), ended=True)
