"""A whole session with no window: simulating, recording, decoding, the rules and the log."""

import time

from bci.bus import Bus
from bci.inputs.sources import SimulatedPatient
from game.records.levels import load_level
from game.session import Session, SessionPlan
from tools.benchmarks._clinic import PATIENT, calibrated_store
from tools.benchmarks.figure import Figure


def measure() -> list[Figure]:
    level, source = load_level("duck-hunt"), SimulatedPatient(seed=1, speed=None)
    with calibrated_store([level]) as store:
        began_s = time.perf_counter()
        plan = SessionPlan("play", PATIENT, level, seed=1, trials=100)
        session = Session(plan, store, source, Bus())
        session.run()
        taken_s = time.perf_counter() - began_s
        played_s = store.sessions.get(session.id).tally.duration_s
    what = f"A headless session of {len(source.info.channels)} channels"
    return [Figure(what, played_s / taken_s, "× real time", at_least=50)]
