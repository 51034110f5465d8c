"""Scratch data folders with one simulated patient."""

import tempfile
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from bci.bus import Bus
from bci.inputs.sources import SimulatedPatient
from game.records import SessionLog, Store
from game.records.levels import load_level
from game.session import Session, SessionPlan
from game.therapy.level import Level
from tools.testing.courses import grow_worlds

PATIENT = "P1"
_VISITS = 26
"""The next visit has every find, in mist, which is the dearest weather to draw."""


@contextmanager
def scratch_store() -> Iterator[Store]:
    """Yield the records of one new patient. Other files may go beside their folder."""
    with tempfile.TemporaryDirectory() as scratch, Store.open(Path(scratch, "home")) as store:
        store.patients.add(PATIENT)
        yield store


def begin_game(store: Store, visit_id: int | None = None) -> SessionLog:
    """Begin the log of a game with a headset, which the caller makes up."""
    return store.sessions.begin(
        patient=PATIENT,
        kind="play",
        level="duck-hunt",
        settings={},
        source="lsl",
        origin="eeg",
        seed=0,
        classes=("left", "right"),
        visit_id=visit_id,
    )


@contextmanager
def calibrated_store(levels: Iterable[Level]) -> Iterator[Store]:
    with scratch_store() as store:
        for level in {frozenset(level.classes): level for level in levels}.values():
            plan = SessionPlan("calibration", PATIENT, level, seed=0, preset="graz")
            session = Session(plan, store, SimulatedPatient(seed=0, speed=None), Bus())
            session.run()
            session.train()
        yield store


@contextmanager
def seasoned_store(levels: Sequence[Level]) -> Iterator[Store]:
    """Yield a folder whose patient has the fullest worlds, and has never been calibrated.

    One game of the bar was played, from which the levels with no cues take their decoder.
    """
    with scratch_store() as store:
        grow_worlds(store, PATIENT, levels, _VISITS)
        plan = SessionPlan("play", PATIENT, load_level("bar"), seed=0, trials=40)
        Session(plan, store, SimulatedPatient(seed=0, speed=None), Bus()).run()
        yield store
