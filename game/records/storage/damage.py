"""Finds damage in the database, and puts what `salvage` saves of it in its place."""

import sqlite3
from contextlib import closing, suppress
from dataclasses import dataclass
from pathlib import Path

from bci.errors import BciError, StorageError
from bci.language import _
from game.records.storage import folder, schema, swap
from game.records.storage.database import DamageError, Database, connect, is_in_use, newer_data
from game.records.storage.pages import Pages
from game.records.storage.salvage import salvage

# The last page of a long row has no structure for SQLite to check. Lost, it reads as zeros.
_LONG_TEXTS = {
    "patients": "notes || goals",
    "visits": "note",
    "scores": "note",
    "adverse_events": "note || decision_note",
    "sessions": "tally",
    "session_settings": "settings",
    "events": "data",
    "models": "verdict",
    "learner_states": "summary",
}
_SECTOR_BYTES = 4096


@dataclass(frozen=True)
class Repaired:
    patients: int
    sessions: int
    kept: Path
    """The folder that holds the damaged database."""
    notes: tuple[str, ...]
    """Sentences on what was lost."""

    @property
    def line(self) -> str:
        text = _("Saved. Patients: {patients}. Sessions: {sessions}. The damaged file is in {kept}")
        return text.format(**vars(self))


def is_damaged(database: Database) -> bool:
    try:
        with database.apart() as connection:
            return not is_sound(connection)
    except StorageError as error:
        return isinstance(error, DamageError)


def is_sound(connection: sqlite3.Connection) -> bool:
    """Read every page of a database, and return whether all are as they should be."""
    zeros = " OR ".join(
        f"EXISTS (SELECT 1 FROM {table} WHERE instr(CAST({text} AS BLOB), x'00'))"
        for table, text in _LONG_TEXTS.items()
    )
    try:
        if connection.execute("PRAGMA integrity_check(1)").fetchone()[0] != "ok":
            return False
        current = schema.version_of(connection) == schema.latest_version()
        return not (current and connection.execute(f"SELECT {zeros}").fetchone()[0])
    except sqlite3.OperationalError as error:
        # A lock is no damage, but a page that the disk cannot read is.
        return error.sqlite_errorname not in ("SQLITE_IOERR_READ", "SQLITE_IOERR_CORRUPTFS")
    except sqlite3.DatabaseError:
        return False


def warning(database: Database) -> str:
    text = _(
        "Part of the database {path} is damaged. Save all that can be read with Repair, "
        "under Data, or with `intenta repair`. The newest visits are kept."
    )
    return text.format(path=database.path)


def in_backup() -> str:
    return _("The database is damaged. The backup holds all that could be read: keep the last too.")


def repair(home: Path | str | None = None) -> Repaired | None:
    """Replace a damaged database, on which no `Store` may be open. Return None if it is sound."""
    home = folder.find_home(home)
    path = home / folder.DATABASE
    swap.finish_interrupted(home)
    if is_in_use(home):
        raise BciError(_("Intenta is open on {home}. Close it, then repair.").format(home=home))
    with suppress(DamageError), closing(Database(home)) as database:
        if not is_damaged(database):
            return None
    with folder.writing_to(home), swap.locked(home):
        saved, notes = salvage(_own_pages(path), home)
        with closing(saved):
            query = "SELECT (SELECT count(*) FROM patients), (SELECT count(*) FROM sessions)"
            patients, sessions = saved.execute(query).fetchone()
            if not patients:
                raise _nothing_to_save(path)
            with folder.whole_file(path) as partial:
                partial.write_bytes(saved.serialize())
                kept = _set_aside(home)
    return Repaired(patients, sessions, kept, notes)


def _own_pages(path: Path) -> bytes:
    """Return the database's bytes, with its log applied where SQLite can do that."""
    data = _readable_bytes(path) if path.is_file() else b""
    with suppress(sqlite3.Error, MemoryError), closing(connect(path, "mode=ro")) as connection:
        data = connection.serialize() if data else data
    pages = Pages(data)
    if not data or pages.application_id not in (None, schema.APPLICATION_ID):
        raise _nothing_to_save(path)
    if (pages.user_version or 0) > schema.latest_version():
        raise newer_data(path)
    return data


def _readable_bytes(path: Path) -> bytes:
    """Return a file's bytes, with zeros for the sectors that the disk cannot read."""
    data = bytearray(path.stat().st_size)
    with path.open("rb", buffering=0) as file:
        for start in range(0, len(data), _SECTOR_BYTES):
            with suppress(OSError):
                file.seek(start)
                file.readinto(memoryview(data)[start : start + _SECTOR_BYTES])
    return bytes(data)


def _set_aside(home: Path) -> Path:
    """Keep a copy of the damaged files, and remove the log, which fits no other database."""
    kept = folder.make_folder(swap.place_to_keep(home))
    log, index = (home / f"{folder.DATABASE}-{end}" for end in ("wal", "shm"))
    for path in (home / folder.DATABASE, log):
        if path.exists():
            folder.write_whole(kept / path.name, _readable_bytes(path))
    for path in (log, index):
        path.unlink(missing_ok=True)
    return kept


def _nothing_to_save(path: Path) -> StorageError:
    text = _(
        "No record can be read in {path}, and nothing was changed.\n"
        "Bring back a backup with: intenta restore FILE --replace"
    )
    return StorageError(text.format(path=path))
