"""The records of a large clinic, and the room that a session's events take."""

import statistics
import time
from collections.abc import Callable, Iterator
from datetime import UTC, datetime, timedelta
from functools import partial
from random import Random

from bci.events import Cue, Event, Evidence, Outcome
from game.records import Store
from game.records.backup.writing import write_backup
from game.screens.clinic.patients import PatientsScreen
from game.screens.clinic.progress import ProgressScreen
from game.screens.shell import AppScreen
from game.therapy.events import FalseCommand, RestCounted, Reward
from tools.benchmarks import Rows
from tools.benchmarks._clinic import PATIENT, begin_game, scratch_store
from tools.testing.driver import driven_app

PATIENTS = 500
SESSIONS = 20_000
LONG_COURSE = 400
"""Sessions of the patient whose progress is timed: ten times the mean."""
TRIAL_S = 8


def measure() -> Rows:
    with scratch_store() as store:
        _fill(store)
        listing_s, progress_s = _screens_s(store)
        backup_s = _timed_s(partial(write_backup, store, store.home.with_name("backup.zip")))
        erasing_s = _timed_s(partial(store.patients.erase, "Q1"))
    return [
        ("Opening the patient list", f"{listing_s:.2f} s"),
        (f"Opening the progress of {LONG_COURSE} sessions", f"{progress_s:.2f} s"),
        ("A backup without EEG; erasing one patient", f"{backup_s:.1f} s; {erasing_s:.1f} s"),
        ("Disk space for a minute's events", f"{_kb_a_minute():.0f} kB"),
    ]


def _timed_s(job: Callable[[], object]) -> float:
    start_s = time.perf_counter()
    job()
    return time.perf_counter() - start_s


def _screens_s(store: Store) -> list[float]:
    """Return the median time from making each screen to having drawn it."""
    with driven_app(store) as d:

        def opening_s(make: Callable[[], AppScreen]) -> float:
            d.app.choose_patient(store.patients.get(PATIENT))
            return _timed_s(lambda: d.app.replace(make())) + _timed_s(d.app.draw)

        makers = (partial(PatientsScreen, d.app, "", print), partial(ProgressScreen, d.app))
        return [statistics.median(opening_s(make) for _ in range(5)) for make in makers]


def _log(store: Store, events: Iterator[Event]) -> None:
    log = begin_game(store)
    for event in events:
        log.write(event)
    log.close("complete")


def _events(trials: int, *, evidence: bool) -> Iterator[Event]:
    rng = Random(0)
    for trial in range(trials):
        start_s, end_s, cue = trial * TRIAL_S, (trial + 1) * TRIAL_S, ("left", "right")[trial % 2]
        yield RestCounted(start_s, 3.0, "eeg")
        if trial % 10 == 0:
            yield FalseCommand(start_s, cue, "eeg")
        yield Cue(start_s, trial, cue, 6.0)
        for step in range(TRIAL_S * 8 if evidence else 0):
            shares = {name: rng.random() for name in ("left", "right", "rest")}
            yield Evidence(start_s + step / 8, shares, {"left": rng.random(), "right": 0.0})
        yield Outcome(end_s, trial, cue, "hit", "eeg", cue, 2.5)
        yield Reward(end_s, trial, "success", 10, 10 * trial, trial)


def _fill(store: Store) -> None:
    """Log one session as usual. The others are copies of it, with all its events."""
    others = [f"Q{number}" for number in range(1, PATIENTS)]
    for patient in others:
        store.patients.add(patient, name=f"Name Número {patient}", condition="stroke")
    _log(store, _events(10, evidence=False))
    first = datetime(2024, 1, 1, 9, tzinfo=UTC)
    copies = [
        (
            others[number % len(others)] if number % (SESSIONS // LONG_COURSE) else PATIENT,
            (first + timedelta(minutes=20 * number)).isoformat(),
        )
        for number in range(1, SESSIONS)
    ]
    same = "status, kind, level, classes, source, origin, seed, executed, assisted, software, tally"
    with store.database.writing() as connection:
        connection.executemany(
            f"INSERT INTO sessions (patient, started_at, {same})"
            f" SELECT ?, ?, {same} FROM sessions WHERE id = 1",
            copies,
        )
        connection.execute(
            "INSERT INTO events SELECT id, position, time_s, events.kind, data"
            " FROM sessions CROSS JOIN events WHERE session_id = 1 AND id > 1"
        )


def _kb_a_minute() -> float:
    trials = 150
    with scratch_store() as store:
        _log(store, _events(trials, evidence=True))
        store.close()  # which empties the write-ahead log
        size_kb = sum(p.stat().st_size for p in store.home.rglob("*") if p.is_file()) / 1000
    return size_kb / (trials * TRIAL_S / 60)
