"""The decoder's screen: before anything is learned, after a first game, and its questions."""

from collections.abc import Iterator

from bci.bus import Bus
from bci.inputs.sources import SimulatedPatient
from bci.language import _
from game.records.levels import load_level
from game.screens.learning import LearningScreen
from game.session import Session, SessionPlan
from tools.testing.driver import Driver


def shots(d: Driver) -> Iterator[str]:
    app, level = d.app, load_level("hand-wrist")
    app.use_source("sim", SimulatedPatient(seed=1))
    d.open(LearningScreen(app, level, on_calibrate=app.pop))
    yield "decoder-new"
    for seed, trials in enumerate((20, 4)):
        plan = SessionPlan("play", app.chosen_patient.id, level, seed, trials=trials)
        Session(plan, app.store, SimulatedPatient(seed=seed, speed=None), Bus()).run()
    app.replace(LearningScreen(app, level, on_calibrate=app.pop))
    d.settle()
    yield "decoder"
    d.click(_("Undo the last visit"))
    yield "decoder-undo"
    d.click(_("Undo"))
    yield "decoder-undone"
