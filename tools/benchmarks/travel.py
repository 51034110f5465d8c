"""Sending and receiving a course of 25 visits with its EEG, by the commands, with their bars."""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

from bci.events import Cue, Outcome
from bci.inputs.formats import Recorder
from game.records import Store
from tools.benchmarks.figure import Figure

VISITS, GAMES, GAME_S = 25, 3, 600
CHANNELS, RATE_HZ = [f"E{number}" for number in range(1, 17)], 250
TRIAL_S = 10


def measure() -> list[Figure]:
    with tempfile.TemporaryDirectory() as scratch:
        clinic, home, file = (Path(scratch, name) for name in ("clinic", "home", "P1.intenta"))
        send, receive = ("send", "P1", file, "--overwrite"), ("receive", file)
        with Store.open(clinic) as store:
            store.patients.add("P1")
            _visit(store)
            few_mb = max(_timed(clinic, *send)[1], _timed(home, *receive)[1])
            for _ in range(VISITS - 1):
                _visit(store)
        (sending_s, sending_mb), size_mb = _timed(clinic, *send), file.stat().st_size / 1e6
        receiving_s, receiving_mb = _timed(home, *receive)
        many_mb = max(sending_mb, receiving_mb)
        return [
            Figure(f"Send {VISITS} visits ({size_mb:.0f} MB)", sending_s, "s"),
            Figure("Receive them", receiving_s, "s"),
            Figure("Receive them again", _timed(home, *receive)[0], "s"),
            Figure("Peak memory of either, with one visit", few_mb, "MB"),
            Figure(f"The same with {VISITS}", many_mb, "MB", at_most=round(few_mb + 10)),
        ]


def _timed(home: Path, *words: object) -> tuple[float, float]:
    """Run `intenta patients ...`, and return its seconds and its peak memory in MB."""
    env = os.environ | {"INTENTA_HOME": str(home), "INTENTA_PASSWORD": "a benchmark's password"}
    command, start_s = [sys.executable, "-m", "game", "patients", *map(str, words)], time.time()
    process = subprocess.Popen(command, env=env, stdout=subprocess.DEVNULL)
    _pid, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        raise subprocess.CalledProcessError(process.returncode, command)
    return time.time() - start_s, usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)


def _visit(store: Store) -> None:
    visit, classes = store.visits.begin("P1"), ("left", "right")
    noise_uv = np.random.default_rng(visit).normal(0, 20, (len(CHANNELS), TRIAL_S * RATE_HZ))
    for _ in range(GAMES):
        log = store.sessions.begin(
            patient="P1",
            kind="play",
            level="duck-hunt",
            settings={},
            source="lsl",
            origin="eeg",
            seed=0,
            classes=classes,
            visit_id=visit,
        )
        with Recorder(log.new_recording(), CHANNELS, RATE_HZ) as recorder:
            for trial in range(GAME_S // TRIAL_S):
                cue, start_s = classes[trial % 2], trial * TRIAL_S
                recorder.write(noise_uv)
                log.write(Cue(start_s, trial, cue, 6.0))
                log.write(Outcome(start_s + 3, trial, cue, "hit", "eeg", cue, 2.5))
        log.close("complete")
