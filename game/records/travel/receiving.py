"""Merges a patient's file into this computer's records, whole or not at all.

The file is first read to its end, into a work folder. One transaction then adds the rows and
announces their files, which `scratch` moves into place, at the next start if need be.
"""

import json
import shutil
import sqlite3
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from bci.errors import BciError, StorageError
from bci.language import N_, _
from game.records.clinic.adverse_events import DECISIONS
from game.records.clinic.patients import Patient, clean_id
from game.records.storage import encryption, erasure, folder, history, scratch
from game.records.store import Store
from game.records.travel import records, sending
from game.records.travel.merging import merged
from game.records.travel.records import PATIENT, Numbers, Records

_LARGEST_RECORDS_BYTES = 200_000_000
_TITLES = {
    "visits": N_("Visits"),
    "sessions": N_("Sessions"),
    "adverse_events": N_("Adverse events"),
    "scores": N_("Scores"),
    "screenings": N_("Screenings"),
    "plans": N_("Plans"),
}
_FAULTS = (ValueError, TypeError, LookupError, AttributeError, OverflowError, RecursionError)


class TakenIdError(BciError):
    """Another person has this patient's ID here."""

    def __init__(self, id: str) -> None:
        text = _(
            "Another person here has the ID {id!r}, so nothing was changed.\n"
            "To take this one in under another ID, add --as ID."
        )
        super().__init__(text.format(id=id))
        self.id = id


@dataclass(frozen=True)
class Received:
    patient: Patient
    is_new: bool
    added: dict[str, int]
    """By table, the records that this computer lacked."""
    edited: tuple[str, ...]
    """The fields of the patient's form that took the other computer's value."""
    changed: bool
    """False where this computer had it all already."""
    notes: tuple[str, ...] = ()

    def lines(self) -> list[str]:
        """Return what happened, as sentences for the user."""
        if not self.changed:
            return [_("Nothing is new: this computer had all of {id}.").format(id=self.patient.id)]
        done = _("{id} is now on this computer.") if self.is_new else _("{id} is up to date.")
        lines = [done.format(id=self.patient.id)]
        if new := [f"{_(title)}: {n}" for t, title in _TITLES.items() if (n := self.added[t])]:
            lines.append(_("New here. {counts}").format(counts=" · ".join(new)))
        if self.edited:
            lines.append(_("Their form took the later changes from the other computer."))
        return lines


def receive_patient(
    store: Store,
    path: Path,
    password: encryption.Password,
    *,
    new_id: str | None = None,
    progress: folder.Progress = lambda share: None,
) -> Received:
    """Take in a file from `send_patient`. `new_id` is for a patient who is new here."""
    check_file(path)
    # An erasure that was held up would later take the files of a patient who has come back.
    erasure.finish(store.database)
    with (
        encryption.opened(path, password, encryption.PATIENT, lambda s: progress(0.9 * s)) as file,
        scratch.work_folder(store.database) as place,
    ):
        files = file.files()
        with _understood(path):
            arrival = _Arrival(store, _records_in(files), new_id, place)
            for name, blocks in files:
                arrival.take(name, blocks)
        scratch.tidy(store.database)
        with store.database.writing() as connection, _understood(path):
            received = arrival.merge(connection)
    progress(1.0)
    return received


def check_file(path: Path) -> None:
    """Refuse what is plainly no patient's file, before anybody is asked for its password."""
    if not path.is_file():
        raise BciError(_("There is no file at {path}. Check the path.").format(path=path))
    if not encryption.is_encrypted(path) and zipfile.is_zipfile(path):
        raise encryption.other_kind(path, encryption.BACKUP)


def _records_in(files: Iterator[tuple[str, Iterator[bytes]]]) -> Records:
    name, blocks = next(files, ("", iter(())))
    data = bytearray()
    for block in blocks:
        data += block
        if len(data) > _LARGEST_RECORDS_BYTES:
            raise ValueError("too many records")
    if name != sending.RECORDS:
        raise ValueError(name)
    return records.loads(bytes(data))


@contextmanager
def _understood(path: Path) -> Iterator[None]:
    try:
        yield
    except (*_FAULTS, sqlite3.IntegrityError, sqlite3.ProgrammingError) as error:
        raise encryption.damaged(path, _("it holds records that cannot be used")) from error


class _Arrival:
    """Takes in one patient's file. No name from it is used for a path until it is checked."""

    def __init__(self, store: Store, theirs: Records, new_id: str | None, place: Path) -> None:
        self._store, self._theirs, self._place = store, theirs, place
        self._folder: str = theirs["patients"][PATIENT].fields["folder"]
        self._new_id = new_id
        self._files: dict[str, Path] = {}
        """What may be new here, by its name in the archive."""
        self._notes: list[str] = []
        with store.database.at_one_instant() as connection:
            self._ours, self._numbers = records.collect(connection, self._folder)
            self._joined = self._join(connection, self._ours)
        self._models = {
            record.fields["path"]
            for table in ("models", "learner_states")
            for record in self._joined[table].values()
        }

    def take(self, name: str, blocks: Iterator[bytes]) -> None:
        """Keep one of the archive's files, unless this computer has as much of it."""
        kind, _slash, rest = name.partition("/")
        if kind == sending.EVENTS:
            here, wanted = None, self._lacks_events(self._ours, rest)
        else:
            relative = self._relative(name, self._numbers)
            here = self._store.home / relative if relative else None
            wanted = kind != "models" or rest in self._models
        if not wanted:
            return
        staged = self._place / str(len(self._files))
        with open(staged, "wb", opener=folder.private) as file:
            file.writelines(blocks)
        if here and here.is_file() and not self._replaces(staged, here, kind):
            staged.unlink()
        elif self._files.setdefault(name, staged) != staged:
            raise ValueError(f"{name} comes twice")
        else:
            # Now, so that no other patient's session waits for it during the transaction.
            folder.sync(staged)

    def merge(self, connection: sqlite3.Connection) -> Received:
        """Write the rows in the open transaction, and announce their files."""
        ours, numbers = records.collect(connection, self._folder)
        if self._numbers["sessions"].items() - numbers["sessions"].items():
            raise StorageError(_("The records changed meanwhile. Receive the file again."))
        joined = self._join(connection, ours)
        with history.suspended(connection):
            records.store(connection, ours, joined, numbers)
        for uid in self._theirs["sessions"]:
            if self._lacks_events(ours, uid):
                self._store_events(connection, uid, numbers["sessions"][uid])
        patient = self._checked(joined["patients"][PATIENT].fields["id"])
        arriving = [name for name in self._files if not name.startswith(f"{sending.EVENTS}/")]
        for name in arriving:
            target = scratch.arriving(self._place, self._relative(name, numbers) or "")
            shutil.move(self._files[name], target)
        if arriving:
            scratch.announce(connection, self._place)
        self._notes += _clashes(ours, self._theirs, joined)
        return _receipt(patient, ours, joined, bool(arriving), self._notes)

    def _join(self, connection: sqlite3.Connection, ours: Records) -> Records:
        """Merge the records, under an ID that nobody else has here."""
        joined, here = merged(ours, self._theirs), ours["patients"].get(PATIENT)
        form = joined["patients"][PATIENT]
        wanted = form.fields["id"] if here or self._new_id is None else self._new_id
        id = clean_id(wanted)
        query = "SELECT 1 FROM patients WHERE id = ? AND folder != ?"
        if connection.execute(query, (id, self._folder)).fetchall():
            if not here:
                raise TakenIdError(id)
            text = _("Their ID is now {new!r}, but another person has that here. It stays {id!r}.")
            self._notes.append(text.format(new=id, id=here.fields["id"]))
            id = here.fields["id"]
        joined["patients"][PATIENT] = records.Record(form.fields | {"id": id}, form.edits)
        if here:
            sending.refuse_during_play(self._store, here.fields["id"])
        return joined

    def _relative(self, name: str, numbers: Numbers) -> str | None:
        """Return a file's place in the data folder, or None while its session has no number."""
        match name.split("/"):
            case ["sessions", uid, last] if records.is_file_name(last):
                if uid not in self._theirs["sessions"]:
                    raise ValueError(name)
                if (number := numbers["sessions"].get(uid)) is None:
                    return None
                return f"{folder.session_folder(self._folder, number)}/{last}"
            case ["models", last] if records.is_file_name(last):
                return folder.model_path(self._folder, last)
            case [folder.LEVELS, last] if sending.level_name(last):
                return name
        raise ValueError(name)

    def _replaces(self, staged: Path, here: Path, kind: str) -> bool:
        """Return whether the sent file takes the place of the one here.

        It does if that was cut short. A level is everybody's, so it always stays.
        """
        if kind != folder.LEVELS:
            return staged.stat().st_size > here.stat().st_size
        if staged.stat().st_size != here.stat().st_size or staged.read_bytes() != here.read_bytes():
            text = _(
                "The level {path} differs from the one sent, and was kept. "
                "To take the other, delete it and receive the file again."
            )
            self._notes.append(text.format(path=here))
        return False

    def _lacks_events(self, ours: Records, uid: str) -> bool:
        here, sent = ours["sessions"].get(uid), self._theirs["sessions"][uid]
        return here is None or bool(here.fields["events"] < sent.fields["events"])

    def _store_events(self, connection: sqlite3.Connection, uid: str, number: int) -> None:
        with self._files[f"{sending.EVENTS}/{uid}"].open("rb") as lines:
            rows = ((number, *json.loads(line)) for line in lines)
            connection.executemany("INSERT OR REPLACE INTO events VALUES (?, ?, ?, ?, ?)", rows)

    def _checked(self, id: str) -> Patient:
        """Read the new rows as the screens will, so that none that would stop them is kept."""
        store = self._store
        for each in (store.visits, store.scores, store.adverse_events, store.models):
            each.list(id)
        for session in store.sessions.list(id):
            store.sessions.settings(session.id)
        store.plans.history(id)
        store.screenings.latest(id)
        return store.patients.get(id)


def _clashes(ours: Records, theirs: Records, joined: Records) -> Iterator[str]:
    """Yield a sentence for each adverse event that the two computers dealt with apart."""
    text = _(
        "The adverse event of {day} was dealt with on both computers. The stricter decision "
        "holds: {kept}. Set aside: {other}. Look at it again."
    )
    for uid, kept in joined["adverse_events"].items():
        here, there = (side["adverse_events"].get(uid) for side in (ours, theirs))
        if not (here and there) or kept.removed or not kept.fields["decision"] or kept == here:
            continue
        for side in (here, there):
            decision = side.fields.get("decision")
            taken, lifted = (f"{mark}{decision}" for mark in (history.DECIDED, history.LIFTED))
            stood = side.edits.get(taken, 0) > kept.edits.get(lifted, 0)
            if side.removed or (stood and _decided(side) != _decided(kept)):
                yield text.format(day=kept.fields["day"], kept=_decided(kept), other=_decided(side))


def _decided(event: records.Record) -> str:
    if event.removed:
        return _("its removal")
    decision, by, note = (event.fields[n] for n in ("decision", "decided_by", "decision_note"))
    return " · ".join(filter(None, (_(DECISIONS.get(decision, decision)), by, note)))


def _receipt(
    patient: Patient, before: Records, after: Records, new_files: bool, notes: list[str]
) -> Received:
    added = {
        table: sum(uid not in before[table] and not r.removed for uid, r in after[table].items())
        for table in history.ORDERED
    }
    form = after["patients"][PATIENT].fields
    old = before["patients"][PATIENT].fields if before["patients"] else form
    edited = tuple(name for name in old | form if old.get(name) != form.get(name))
    replaced = _("A later edit replaced this text in their form: “{text}”")
    for name in ("notes", "goals"):
        if name in edited and old[name] not in form[name]:
            notes.append(replaced.format(text=old[name]))
    if added["adverse_events"] and before["patients"]:
        notes.insert(0, _("An adverse event was recorded on the other computer. Look at it now."))
    changed = new_files or before != after
    return Received(
        patient, not before["patients"], added, edited, changed, tuple(dict.fromkeys(notes))
    )
