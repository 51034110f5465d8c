"""A simulated patient's calibration, the verdict, the briefing and the results."""

from collections.abc import Iterator
from dataclasses import replace

from bci.bus import Bus
from bci.events import Cue, Event
from bci.inputs.sources import SimulatedPatient
from bci.language import _
from game.records import SessionSummary
from game.records.decoders.learners import LearnerKey
from game.records.decoders.training import newest_model
from game.records.levels import load_level
from game.screens import flow
from game.screens.calibration.verdict import TrainingScreen, VerdictScreen
from game.screens.play import SessionScreen, SessionView
from game.screens.play.pictures import StillScreen
from game.screens.play.results import ResultsScreen
from game.session import Session, SessionPlan
from tools.testing.driver import Driver


def shots(d: Driver) -> Iterator[str]:
    app, level = d.app, load_level("duck-hunt")
    plan = SessionPlan("calibration", app.chosen_patient.id, level, seed=1, trials=24)
    session, events = _simulate(d, plan)
    cue = [event for event in events if isinstance(event, Cue) and event.name == "left"][1]
    _still(d, plan).run_to(cue.time_s + 1, events)
    yield "calibration"
    model = (
        newest_model(app.store, LearnerKey(plan.patient, level.classes, "sim")) or session.train()
    )
    app.replace(TrainingScreen(app, lambda: model, lambda _model: None))
    yield "training"
    d.open(VerdictScreen(app, model, app.pop, on_again=app.pop))
    yield "verdict"
    app.use_source("sim", SimulatedPatient(seed=1))
    flow.brief(app, level)
    yield "briefing"
    d.click(_("Details"))
    yield "decoder"
    d.click(_("Calibrate"))
    yield "calibration-setup-again"
    summary = app.store.sessions.get(_simulate(d, replace(plan, kind="play", trials=None))[0].id)
    app.replace(ResultsScreen(app, summary, level, app.pop, on_again=app.pop))
    yield "results"
    _play_by_hand(d, replace(plan, kind="play", assisted=True))
    yield "results-assisted"


def _simulate(d: Driver, plan: SessionPlan) -> tuple[Session, list[Event]]:
    source = SimulatedPatient(seed=len(plan.kind), speed=None)
    session, events = Session(plan, d.app.store, source, Bus()), list[Event]()
    session.bus.subscribe(Event, events.append)
    session.run()
    return session, events


def _still(d: Driver, plan: SessionPlan) -> StillScreen:
    app, calibration = d.app, plan.kind == "calibration"
    view = SessionView(app, plan.level, app.chosen_patient, calibration=calibration, seed=1)
    d.open(still := StillScreen(app, view))
    return still


def _play_by_hand(d: Driver, plan: SessionPlan) -> None:
    app, level = d.app, plan.level

    def results(_session: Session, summary: SessionSummary) -> None:
        app.replace(ResultsScreen(app, summary, level, app.pop))

    now_s = [0.0]
    session = Session(plan, app.store, None, Bus(), clock=lambda: now_s[0])
    d.open(screen := SessionScreen(app, session, results))
    d.wait_until(lambda: screen.view.state.round)
    now_s[0] = 30
    d.wait_until(lambda: screen.view.state.results)
    session.stop()
    d.wait_until(lambda: app.screen is not screen)
