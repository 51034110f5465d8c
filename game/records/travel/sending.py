"""Writes one patient, with everything of theirs, to an encrypted file."""

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from bci.errors import BciError
from bci.language import _
from game.records.backup.files import Copier, expected_files
from game.records.storage import encryption, folder, outside, scratch
from game.records.storage.codec import to_json
from game.records.storage.database import Database
from game.records.store import Store
from game.records.travel import records
from game.records.travel.records import Numbers, Records

RECORDS = "records.json"
EVENTS = "events"


@dataclass(frozen=True)
class Sent:
    path: Path
    patient: str
    sessions: int
    notes: tuple[str, ...] = ()
    """Sentences on the files that are missing or cut short."""


def send_patient(
    store: Store,
    id: str,
    path: Path,
    password: encryption.Password,
    *,
    overwrite: bool = False,
    progress: folder.Progress = lambda share: None,
) -> Sent:
    """Write to `path`, or under a dated name where that is a folder. The patient stays here too."""
    patient, database = store.patients.get(id), store.database
    scratch.tidy(database)
    store.sessions.mark_interrupted()
    with database.at_one_instant() as connection:
        held, numbers = records.collect(connection, patient.folder)
        expected = expected_files(connection, patient.id)
    refuse_during_play(store, patient.id)
    for session in held["sessions"].values():
        # A disk that takes no writes leaves the mark on a session whose program died.
        session.fields["status"] = session.fields["status"].replace("running", "interrupted")
    label = re.sub(r"\W+", "-", patient.id).strip("-")[:32]
    name = f"intenta-{label}-{database.clock():%Y-%m-%d-%H%M%S}{encryption.SUFFIX}"
    with folder.writing_to(path):
        path = outside.destination(store.home, path, name, overwrite=overwrite)
        files = dict(_files(store.home, patient.folder, held, numbers))
        copier = Copier(store.home, files.values(), expected, progress)
        with outside.new_file(path) as file:
            archive = encryption.Writer(file, password, encryption.PATIENT, copier.size_bytes)
            archive.add(RECORDS, [records.dumps(held)])
            for uid, number in numbers["sessions"].items():
                archive.add(f"{EVENTS}/{uid}", _event_lines(database, number))
            for name, source in files.items():
                archive.add(name, copier.blocks(source))
            archive.finish()
    progress(1.0)
    return Sent(path, patient.id, len(held["sessions"]), copier.notes())


def refuse_during_play(store: Store, patient: str) -> None:
    if any(session.status == "running" for session in store.sessions.list(patient)):
        raise BciError(_("This patient is in a session now. End it, and try again."))


def _files(
    home: Path, patient_folder: str, held: Records, numbers: Numbers
) -> Iterator[tuple[str, Path]]:
    """Yield the name in the archive, and the path, of each of the patient's files."""
    found: list[tuple[str, Path]] = []
    for uid, number in numbers["sessions"].items():
        place = folder.inside(home, folder.session_folder(patient_folder, number))
        paths = (path for path in sorted(place.glob("*")) if records.is_file_name(path.name))
        found += [(f"sessions/{uid}/{path.name}", path) for path in paths]
    for record in [*held["models"].values(), *held["learner_states"].values()]:
        name = record.fields["path"]
        found += [(f"models/{name}", folder.inside(home, folder.model_path(patient_folder, name)))]
    items = (item for plan in held["plans"].values() for item in json.loads(plan.fields["items"]))
    levels = {item["level"].lower() for item in items}
    levels |= {session.fields["level"] for session in held["sessions"].values()}
    own = sorted((home / folder.LEVELS).glob("*"))
    found += [(f"{folder.LEVELS}/{p.name}", p) for p in own if level_name(p.name) in levels]
    return ((name, path) for name, path in found if path.is_file())


def level_name(file_name: str) -> str | None:
    """Return the level that a file of this name holds, if it is one that any system can store."""
    named = re.fullmatch(r'([^./*?"<>|][^/*?"<>|]*)\.toml(\.txt)?', file_name.lower())
    device = re.match(r"(con|prn|aux|nul|com\d|lpt\d) *\.", file_name.lower())
    return named[1] if named and not device and folder.stays_inside(file_name) else None


def _event_lines(database: Database, session: int) -> Iterator[bytes]:
    query = "SELECT position, time_s, kind, data FROM events WHERE session_id = ? ORDER BY 1"
    yield "".join(to_json(tuple(row)) + "\n" for row in database.read(query, (session,))).encode()
