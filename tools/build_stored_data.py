"""Write tests/stored/vN: a small data folder in today's formats, which must open for ever.

    python -m tools.build_stored_data [--overwrite]

Run it when a stored format changes. Never overwrite the folder of a version that was released.
"""

import argparse
import json
import shutil
import tempfile
from collections import Counter
from datetime import date
from pathlib import Path
from typing import Any

import numpy as np

import bci
from bci.bus import Bus
from bci.events import Outcome
from bci.inputs.sources import SimulatedPatient
from game.bundle import LEVELS
from game.records import PlanItem, Store
from game.records.backup.writing import write_backup
from game.records.clinic.screening import REASONS
from game.records.decoders.learners import LearnerKey
from game.records.decoders.learning import key_for, learning_of
from game.records.levels import list_levels, load_level
from game.records.progress.agenda import begin_course, place_in_course
from game.records.storage import schema
from game.records.travel.sending import send_patient
from game.session import Session, SessionPlan

STORED = Path(__file__).resolve().parent.parent / "tests" / "stored"
LARGEST_BYTES = 450_000
PASSWORD = "contraseña"
_MOTOR_CAP = ("FC3", "FC4", "C3", "Cz", "C4", "P3", "Pz", "P4")


def fill(store: Store) -> None:
    """Store one record of every kind. Few electrodes at the lowest rate keep the EEG small."""
    store.settings.update(language="es", volume=0.5, placements={"board": ["C3", "", "C4"]})
    (store.home / "levels").mkdir()
    shutil.copy(LEVELS / "duck-hunt.toml", store.home / "levels" / "own-level.toml")
    level = load_level("own-level", store.home / "levels")
    store.patients.add("P1", name="Simulación", affected_side="left", mmse=22, notes="a\nb")
    store.patients.update("P1", onset=date(2020, 2, 29), limb="arm", neglect=True, aphasia=True)
    store.patients.update("P1", avatar=3, seeing_side="right", text_size=1.25, plain_backdrop=True)
    store.patients.update("P1", born=date(1950, 1, 31), goals="Abrir un tarro", attempt=True)
    store.patients.update("P1", luck=0.1, headsets=("lsl:Gorro",), daily_minutes=30, contact="112")
    store.patients.archive(store.patients.add("P2").id)
    store.plans.set("P1", [PlanItem(level.id, 20)], visits_per_week=3)
    begin_course(store, "P1", "neglect", visits_per_week=2)
    store.screenings.add("P1", dict.fromkeys(REASONS, False) | {"skin": True})
    store.scores.add("P1", "MIQ-R", {"visual": 22, "kinaesthetic": 19})
    visit = store.visits.begin("P1", before={"sleep": 7, "pain": 2}, therapist="Inés")

    source = SimulatedPatient(seed=1, channels=("C3", "Cz", "C4"), rate_hz=100, speed=None)
    plan = SessionPlan("calibration", "P1", level, seed=1, preset="top-up", visit_id=visit)
    calibration = Session(plan, store, source, Bus())
    calibration.run()
    calibration.train()

    bus = Bus()
    play = Session(SessionPlan("play", "P1", level, 2, 4, visit_id=visit), store, source, bus)
    bus.subscribe(Outcome, lambda ended: play.use_keyboard() if ended.trial == 3 else None)
    play.run()
    cap = SimulatedPatient(seed=2, channels=_MOTOR_CAP, rate_hz=100, speed=None)
    Session(SessionPlan("play", "P1", level, 4, 2, visit_id=visit), store, cap, Bus()).run()
    key = LearnerKey("P1", level.classes, "sim")
    store.learners.choose(key, {calibration.id: True})
    store.learners.freeze(key)
    event = store.adverse_events.add("P1", "headache", "mild", note="Pasó pronto", visit_id=visit)
    store.adverse_events.decide(event.id, "go_on", by="Inés")
    store.scores.remove(store.scores.add("P1", "Berg", {"total": 1}).id)
    store.visits.update(visit, after={"concentration": 8, "pain": 4}, note="Una nota", ended=True)
    # Left open, so that the backup holds a session that the next start finds interrupted.
    Session(SessionPlan("play", "P1", level, seed=3), store, None, Bus(), clock=None)


def describe(store: Store) -> Any:
    """Open and use everything in a folder, and return what was found as JSON."""
    own_levels = {path.stem for path in (store.home / "levels").iterdir()}
    patients = store.patients.find(archived=None)
    described = {
        "settings": store.settings.load().model_dump(exclude_unset=True),
        "levels": [each.id for each in list_levels(store.home / "levels") if each.id in own_levels],
        "patients": [patient.as_json() | _records(store, patient.id) for patient in patients],
    }
    return json.loads(json.dumps(described, default=str))


def _records(store: Store, patient: str) -> dict[str, Any]:
    place, screening = place_in_course(store, patient), store.screenings.latest(patient)
    return {
        "course": place and [place.course.id, place.visit],
        "adverse_events": [event.as_json() for event in store.adverse_events.list(patient)],
        "screening": screening and vars(screening),
        "learner": _learner(store, LearnerKey(patient, ("left", "right"), "sim")),
        "motor_learner": _learner(store, key_for(store, patient, ("left", "right"), "sim")),
        "plans": [
            vars(plan) | {"items": [vars(item) for item in plan.items]}
            for plan in store.plans.history(patient)
        ],
        "scores": [vars(score) for score in store.scores.list(patient)],
        "visits": [vars(v) | {"sessions": len(v.sessions)} for v in store.visits.list(patient)],
        "sessions": [_session(store, session.id) for session in store.sessions.list(patient)],
        "models": [_model(store, model.id) for model in store.models.list(patient)],
    }


def _session(store: Store, id: int) -> dict[str, Any]:
    session = store.sessions.get(id)
    recordings = [bci.read(stored.path) for stored in session.recordings]
    shown = {key: value for key, value in session.as_json().items() if key != "recording"}
    return shown | {
        "status": "interrupted" if session.status == "running" else session.status,
        "settings": store.sessions.settings(id),
        "events": Counter(type(event).__name__ for event in store.sessions.events(id)),
        "trial_list": [vars(trial) for trial in store.sessions.trials(id)],
        "recordings": [
            [r.channels, r.rate_hz, r.duration_s, len(r.markers), float(r.samples_uv.std())]
            for r in recordings
        ],
    }


def _learner(store: Store, key: LearnerKey) -> dict[str, Any]:
    learning, states = learning_of(store, key), store.learners.states(key)
    return {
        "sessions": learning.session_ids,
        "frozen": learning.frozen,
        "chosen": store.learners.choices(key).sessions,
        "saved_trials": [dict(bci.Learner.from_bytes(s.read() or b"").trials) for s in states],
    }


def _model(store: Store, id: int) -> dict[str, Any]:
    model = bci.Model.from_bytes(store.models.load(id))
    calibration = store.sessions.get(store.models.get(id).session_ids[0])
    recording = bci.read(calibration.recordings[0].path)
    steps = model.start(recording.channels, recording.rate_hz).push(recording.samples_uv[:, :2000])
    decided = {name: np.mean([s.probabilities[name] for s in steps]) for name in model.classes}
    return {"accuracy": model.verdict.accuracy, "mean_probabilities": decided}


def _write_patient_file(path: Path) -> None:
    """Write a small encrypted file, so that its layout too is held to for ever."""
    with tempfile.TemporaryDirectory() as scratch, Store.open(scratch) as store:
        store.patients.add("P9", name="Viajera")
        store.adverse_events.add("P9", "fall", "mild")
        level = load_level("bar")
        Session(SessionPlan("play", "P9", level, seed=1), store, None, Bus(), clock=None)
        store.sessions.abandon_open_logs()
        send_patient(store, "P9", path, PASSWORD, overwrite=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--overwrite", action="store_true", help="for a version not yet released")
    parser.add_argument("--name", default=f"v{schema.latest_version()}", help="of the folder")
    options = parser.parse_args()
    out = STORED / options.name
    if out.exists() and not options.overwrite:
        parser.error(f"{out} exists. Give another --name, or --overwrite if it was not released.")
    with tempfile.TemporaryDirectory() as scratch, Store.open(scratch) as store:
        fill(store)
        size = write_backup(store, out / "backup.zip", overwrite=True).path.stat().st_size
        expected = json.dumps(describe(store), indent=1, ensure_ascii=False) + "\n"
    _write_patient_file(out / "patient.intenta")
    (out / "expected.json").write_bytes(expected.encode())
    if size > LARGEST_BYTES:
        parser.exit(1, f"The archive has {size} bytes, too many to commit. Record less.\n")
    print(f"Wrote {out} ({size // 1000} kB)")


if __name__ == "__main__":
    main()
