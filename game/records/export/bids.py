"""Exports the EEG as a BIDS data set that holds no name, ID, note or date.

A recording of EMG alone goes under `eeg/` too, since `emg/` takes only formats that would round it.
"""

import csv
import json
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

import game
from bci.errors import BciError
from bci.events import CLASS_NAMES
from bci.inputs.formats import read
from bci.language import _
from bci.signal.bridging import BRIDGED_LABEL
from bci.signal.channels import canonical, is_muscle
from bci.signal.markers import GAP_LABEL, Marker, is_bad
from bci.signal.recording import Recording
from bci.signal.trials import SHORTEST_TRIAL_S
from game.records.clinic.patients import Patient
from game.records.export import bids_text
from game.records.export.destination import Export, chosen_patients, staged, subject_label
from game.records.sessions import imported
from game.records.sessions.summary import SessionSummary, StoredRecording
from game.records.sessions.trials import Trial
from game.records.storage import folder
from game.records.store import Store

_OUR_BAD_LABELS = (GAP_LABEL, "BAD_pause", "BAD_void")


def export_bids(
    store: Store,
    out: Path,
    *,
    patient: str | None = None,
    progress: folder.Progress = lambda share: None,
) -> Export:
    """Write into a new or empty folder. A damaged recording is left out, with a note."""
    out = out.expanduser().resolve()
    patients = chosen_patients(store, patient)
    with folder.writing_to(out):
        if any(out.glob("*")):
            raise BciError(_("{path} is not empty. Export BIDS to a new folder.").format(path=out))
    work = [
        (each, number, session)
        for each in patients
        for number, visit in enumerate(store.visits.list(each.id), 1)
        for session in visit.sessions
        if session.recordings
    ]
    with staged(store, out, overwrite=False) as root:
        data_set = _DataSet(store, root)
        for done, item in enumerate(work):
            progress(done / len(work))
            data_set.add(*item)
        if not data_set.patients:
            text = _("There is no EEG to export. Calibrate or play with a headset first.")
            raise BciError(data_set.notes[0] if data_set.notes else text)
        data_set.describe()
    progress(1.0)
    subjects = {id: subject_label(each) for id, each in data_set.patients.items()}
    return Export(out, len(data_set.sessions), tuple(data_set.notes), subjects)


class _DataSet:
    """Writes the runs of a data set one by one, and then what describes them all."""

    def __init__(self, store: Store, root: Path) -> None:
        self.patients: dict[str, Patient] = {}
        self.sessions: set[int] = set()
        self.notes: list[str] = []
        self._store = store
        self._root = root
        self._runs: Counter[str] = Counter()
        self._mains_hz = store.settings.load().mains_hz

    def add(self, patient: Patient, visit: int, session: SessionSummary) -> None:
        subject, ses = subject_label(patient), f"ses-{visit:02}"
        name = f"{subject}_{ses}_task-{_task(session)}_acq-{session.origin}"
        trials = self._store.sessions.trials(session.id)
        for stored in session.recordings:
            try:
                recording = read(stored.path)
            except BciError as error:
                text = _("A recording of session {id} is left out. {reason}")
                self.notes.append(text.format(id=session.id, reason=error))
                continue
            if recording.cut_short:
                text = _(
                    "A recording of session {id} is cut short. What is left of it is exported."
                )
                self.notes.append(text.format(id=session.id))
            self._runs[name] += 1
            place = folder.make_folder(self._root / subject / ses / "eeg")
            stem = place / f"{name}_run-{self._runs[name]:02}"
            self._write_run(stem, session, _anonymous(recording, stored), stored.start_s, trials)
            self.patients[patient.id] = patient
            self.sessions.add(session.id)

    def describe(self) -> None:
        description = {
            "Name": "Motor imagery sessions recorded with Intenta",
            "BIDSVersion": "1.10.0",
            "DatasetType": "raw",
            "GeneratedBy": [{"Name": "Intenta", "Version": game.__version__}],
        }
        _write_json(self._root / "dataset_description.json", description)
        (self._root / "README").write_text(bids_text.README, encoding="utf-8")
        people = sorted([subject_label(p), p.affected_side] for p in self.patients.values())
        _write_tsv(self._root / "participants.tsv", ["participant_id", "affected_side"], people)
        _write_json(self._root / "participants.json", bids_text.PARTICIPANTS)

    def _write_run(
        self,
        stem: Path,
        session: SessionSummary,
        recording: Recording,
        start_s: float,
        trials: Sequence[Trial],
    ) -> None:
        imported.copy(recording, Path(f"{stem}_eeg.vhdr"))
        _write_json(Path(f"{stem}_eeg.json"), _sidecar(session, recording, self._mains_hz))
        channels = (_channel(name, session.signal.left_out) for name in recording.channels)
        _write_tsv(Path(f"{stem}_channels.tsv"), bids_text.CHANNEL_COLUMNS, channels)
        events = (_event(each, recording.rate_hz, start_s, trials) for each in recording.markers)
        _write_tsv(Path(f"{stem}_events.tsv"), bids_text.EVENT_COLUMNS, events)
        shown_by = {"SoftwareName": "Intenta", "SoftwareVersion": session.software}
        presented = {} if session.origin == "replay" else {"StimulusPresentation": shown_by}
        _write_json(Path(f"{stem}_events.json"), bids_text.EVENTS | presented)


def _task(session: SessionSummary) -> str:
    """Name the task by its classes, since a therapist's level may be named after a patient."""
    classes = "".join(name.title() for name in CLASS_NAMES if name in session.classes)
    return f"{session.kind}{_way(session)}{classes}"


def _way(session: SessionSummary) -> str:
    if session.executed:
        return "Executed"
    return "Attempted" if session.attempt or session.focus == "muscle" else "Imagined"


def _channel(name: str, left_out: Mapping[str, str]) -> list[str | None]:
    kind, status = "EMG" if is_muscle(name) else "EEG", "bad" if name in left_out else "good"
    return [name, kind, "µV", status, left_out.get(name)]


def _anonymous(recording: Recording, stored: StoredRecording) -> Recording:
    """Keep only cues and bad spans, in our own words: an imported file's markers are free text."""
    classes = {label: name for name, label in stored.markers.items()}
    markers = []
    for marker in sorted(recording.markers, key=lambda marker: marker.time_s):
        left_s = recording.duration_s - marker.time_s
        if name := classes.get(marker.label):
            # A brief marker of an imported file tells how long the cue was shown.
            timed = marker.duration_s >= SHORTEST_TRIAL_S or not stored.trial_s
            duration_s = marker.duration_s if timed else stored.trial_s or 0.0
        elif is_bad(marker.label):
            name = marker.label if marker.label in _OUR_BAD_LABELS else "BAD_other"
            duration_s = marker.duration_s
        elif marker.label == BRIDGED_LABEL:
            name, duration_s = marker.label, marker.duration_s
        else:
            continue
        if left_s > 0:
            markers.append(Marker(marker.time_s, name, min(duration_s, left_s)))
    return Recording(recording.rate_hz, recording.channels, recording.samples_uv, markers)


def _event(marker: Marker, rate_hz: float, start_s: float, trials: Sequence[Trial]) -> list[Any]:
    row = [marker.time_s, marker.duration_s, marker.label, round(marker.time_s * rate_hz)]
    for trial in trials:
        if trial.cue == marker.label and abs(trial.start_s - start_s - marker.time_s) < 2 / rate_hz:
            return [
                *row,
                trial.delay_s and round(trial.delay_s, 6),
                trial.result,
                trial.origin,
                trial.command,
            ]
    return [*row, None, None, None, None]


def _sidecar(session: SessionSummary, recording: Recording, mains_hz: int | None) -> dict[str, Any]:
    broken = any(marker.label == GAP_LABEL for marker in recording.markers)
    electrodes = [name for name in recording.channels if not is_muscle(name)]
    about = [bids_text.KINDS[session.kind], bids_text.ORIGINS[session.origin]]
    about += [bids_text.FOCUSES[session.focus]] if session.kind == "play" else []
    return {
        "TaskName": _task(session),
        "TaskDescription": " ".join(about),
        "Instructions": bids_text.INSTRUCTIONS[_way(session)],
        "SamplingFrequency": recording.rate_hz,
        "PowerLineFrequency": mains_hz or "n/a",
        "SoftwareFilters": "n/a",
        "SoftwareVersions": f"Intenta {session.software}",
        "EEGReference": "n/a",
        "EEGGround": "n/a",
        "HardwareFilters": "n/a",
        "EEGPlacementScheme": "10-05" if electrodes and all(map(canonical, electrodes)) else "n/a",
        "EEGChannelCount": len(electrodes),
        "EMGChannelCount": len(recording.channels) - len(electrodes),
        **{f"{kind}ChannelCount": 0 for kind in ("EOG", "ECG", "MISC", "Trigger")},
        "RecordingDuration": (recording.samples_uv.shape[1] - 1) / recording.rate_hz,
        "RecordingType": "discontinuous" if broken else "continuous",
    }


def _write_json(path: Path, value: Mapping[str, Any]) -> None:
    path.write_text(json.dumps(value, indent=2) + "\n", encoding="utf-8")


def _write_tsv(path: Path, header: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file, delimiter="\t", lineterminator="\n")
        writer.writerow(header)
        writer.writerows(["n/a" if value is None else value for value in row] for row in rows)
