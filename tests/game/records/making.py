"""Small sessions and folders for the tests of the records."""

import numpy as np

from bci.events import Command, Cue, Evidence, Outcome
from bci.inputs.formats import Recorder
from game.records.storage.encryption import Key

CHANNELS = ["C3", "Cz", "C4"]
RATE_HZ = 128
KEY = Key(b"s" * 16, b"k" * 32)
"""A ready key, which spares each test the slow work of turning a password into one."""
AWKWARD = [
    "José Ñúñez",
    'O\'Brien "Bob"',
    "a/b\\c",
    "..",
    "../../escaped",
    "<script>alert(1)</script>",
    "=1+1",
    "CON",
    "con",
    "nul.txt",
    "x'); DROP TABLE patients; --",
    "100%_{0}",
    "[bold]李雷",
]


def begin(store, patient="P1", **changes):
    usual = {
        "kind": "play",
        "level": "duck-hunt",
        "settings": {"trials": 10},
        "source": "lsl",
        "origin": "eeg",
        "seed": 1,
        "classes": ("left", "right"),
    }
    return store.sessions.begin(patient=patient, **usual | changes)


def trial(number, cue="left", result="hit", origin="eeg"):
    start_s = number * 8.0
    events = [Cue(start_s, number, cue, 5.0, movement=cue, reaction_s=1.0)]
    events += [
        Evidence(
            start_s + step / 8, {"left": step / 17, "rest": 1 - step / 17}, {"left": step / 19}
        )
        for step in range(1, 12)
    ]
    command = {"hit": cue, "wrong": "right" if cue == "left" else "left"}.get(result)
    if command:
        events.append(Command(start_s + 2.5, command, origin))
    return [*events, Outcome(start_s + 2.5, number, cue, result, origin, command, command and 2.5)]


def write(log, *groups):
    events = [event for group in groups for event in group]
    for event in events:
        log.write(event)
    return events


def noise(seconds, seed=0):
    shape = (len(CHANNELS), seconds * RATE_HZ)
    return np.random.default_rng(seed).normal(0, 20, shape).astype("float32")


def play(store, patient="P1", **changes):
    """A hit and a miss, with their EEG."""
    log = begin(store, patient, **changes)
    with Recorder(log.new_recording(trial_s=5.0), CHANNELS, RATE_HZ) as recorder:
        recorder.write(noise(24, log.id))
        recorder.mark(8.0, "left", 2.5)
        recorder.mark(16.0, "right", 2.5)
    origin = changes.get("origin", "eeg")
    write(log, trial(1, origin=origin), trial(2, "right", "miss", origin))
    log.close("complete")
    return store.sessions.get(log.id)


def save_model(store, patient="P1", **changes):
    usual = {
        "classes": ("left", "right", "rest"),
        "data": b"weights",
        "verdict": {"accuracy": 0.8, "above_chance": True},
        "decoder": "default",
        "origin": "eeg",
    }
    return store.models.save(patient=patient, **usual | changes)


def files(folder):
    return {
        path.relative_to(folder).as_posix(): path.read_bytes()
        for path in folder.rglob("*")
        if path.is_file()
    }


def everything(store):
    """All that a store holds, in a form that does not depend on where its folder is."""
    held = {"settings": store.settings.load()}
    for patient in store.patients.find(archived=None):
        sessions = store.sessions.list(patient.id)
        held[patient] = [
            [session.as_json() | {"recording": None, "recordings": None} for session in sessions],
            [store.sessions.events(session.id) for session in sessions],
            [files(r.path.parent) for session in sessions for r in session.recordings],
            [store.models.load(model.id) for model in store.models.list(patient.id)],
            [(v.started_at, v.before, v.after, v.note) for v in store.visits.list(patient.id)],
            store.plans.history(patient.id),
            store.scores.list(patient.id),
            store.adverse_events.list(patient.id),
        ]
    return held
