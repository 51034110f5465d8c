"""Sending and receiving a course of 25 visits with its EEG, by the commands, with their bars."""

import resource
import sys
from pathlib import Path

import numpy as np

from bci.events import Cue, Outcome
from bci.inputs.formats import Recorder
from game.records import Store
from tools.benchmarks import Rows
from tools.benchmarks._clinic import PATIENT, begin_game, scratch_store
from tools.benchmarks._commands import time_python

VISITS, GAMES, GAME_S = 25, 3, 600
CHANNELS, RATE_HZ = [f"E{number}" for number in range(1, 17)], 250
TRIAL_S = 10


def measure() -> Rows:
    with scratch_store() as store:
        file = store.home.with_name("patient.intenta")
        _visit(store)
        _travel(store.home, file)
        few_mb = _peak_mb()
        for _ in range(VISITS - 1):
            _visit(store)
        times = _travel(store.home, file)
        size_mb = file.stat().st_size / 1e6
    return [
        (f"Sending {VISITS} visits with EEG; receiving them", f"{times} ({size_mb:.0f} MB)"),
        (f"Most memory, with 1 visit; with {VISITS}", f"{few_mb:.0f} MB; {_peak_mb():.0f} MB"),
    ]


def _travel(clinic: Path, file: Path) -> str:
    """Send the patient to another data folder, and return how long each half took."""
    patients = ("-m", "game", "patients")
    sending_s = time_python(clinic, *patients, "send", PATIENT, file, "--overwrite")
    receiving_s = time_python(clinic.with_name("other"), *patients, "receive", file)
    return f"{sending_s:.0f} s; {receiving_s:.0f} s"


def _peak_mb() -> float:
    """Return the most memory that any command has taken so far."""
    peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss
    return peak / (1e6 if sys.platform == "darwin" else 1e3)


def _visit(store: Store) -> None:
    visit, classes = store.visits.begin(PATIENT), ("left", "right")
    noise_uv = np.random.default_rng(visit).normal(0, 20, (len(CHANNELS), TRIAL_S * RATE_HZ))
    for _ in range(GAMES):
        log = begin_game(store, visit)
        with Recorder(log.new_recording(), CHANNELS, RATE_HZ) as recorder:
            for trial in range(GAME_S // TRIAL_S):
                cue, start_s = classes[trial % 2], trial * TRIAL_S
                recorder.write(noise_uv)
                log.write(Cue(start_s, trial, cue, 6.0))
                log.write(Outcome(start_s + 3, trial, cue, "hit", "eeg", cue, 2.5))
        log.close("complete")
