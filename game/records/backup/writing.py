"""Writes the data folder as one archive, even while a session is running."""

import hashlib
import json
import os
import sqlite3
import zipfile
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import BinaryIO

import game
from bci.errors import StorageError
from game.records.backup.files import Copier, Expected, expected_files
from game.records.storage import damage, encryption, folder, outside, salvage, schema, scratch
from game.records.storage.database import Database, connect
from game.records.store import Store

VERSION = 1
MANIFEST = "manifest.json"


@dataclass(frozen=True)
class Backup:
    path: Path
    patients: int
    sessions: int
    notes: tuple[str, ...] = ()
    """Sentences on the records and files that could not be read in full."""


@dataclass(frozen=True)
class _Snapshot:
    """The database at one instant."""

    blocks: Iterable[bytes]
    patients: list[str]
    """The names of the patients' folders."""
    statuses: dict[int, str]
    """Each session's status."""
    last_session: int
    """The highest number given so far. Up to it, a folder with no row is a lost session's EEG."""
    expected: Expected
    notes: tuple[str, ...]


def write_backup(
    store: Store,
    path: Path,
    *,
    overwrite: bool = False,
    password: encryption.Password | None = None,
    progress: folder.Progress = lambda share: None,
) -> Backup:
    """Back up to `path`, or under a dated name where that is a folder. Caches are left out."""
    home, suffix = store.home, ".zip" if password is None else encryption.SUFFIX
    name = f"intenta-backup-{store.database.clock():%Y-%m-%d-%H%M%S}{suffix}"
    with folder.writing_to(path):
        path = outside.destination(home, path, name, overwrite=overwrite)
    scratch.tidy(store.database)
    # The database is taken first. Recordings only grow, so they then cover every trial in it.
    with _snapshot(store.database) as snapshot, folder.writing_to(path), ExitStack() as stack:
        file = stack.enter_context(outside.new_file(path))
        paths = list(_files(home, snapshot))
        copier = Copier(home, paths, snapshot.expected, progress)
        archive = (
            stack.enter_context(closing(_Zip(file, store.database.stamp())))
            if password is None
            else encryption.Writer(file, password, encryption.BACKUP, copier.size_bytes)
        )
        for each in paths:
            name = each.relative_to(home).as_posix()
            if folder.stays_inside(name) and name.isprintable():
                growing = snapshot.statuses.get(_session_of(each)) == "running"
                archive.add(name, copier.blocks(each, growing=growing))
            else:
                copier.leave_out(ascii(name))
        # It is written last, once the slow part is on the disk, since it alone holds the names.
        file.flush()
        os.fsync(file.fileno())
        archive.add(folder.DATABASE, snapshot.blocks)
        archive.finish()
    progress(1.0)
    notes = snapshot.notes + copier.notes()
    return Backup(path, len(snapshot.patients), len(snapshot.statuses), notes)


class _Zip:
    """Writes a ZIP as `encryption.Writer` writes its archive, with checksums in a manifest."""

    def __init__(self, file: BinaryIO, created_at: str) -> None:
        self._archive = zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1)
        self._created_at = created_at
        self._listing: dict[str, dict[str, object]] = {}

    def add(self, name: str, blocks: Iterable[bytes]) -> None:
        digest, size = hashlib.sha256(), 0
        with self._archive.open(name, "w", force_zip64=True) as member:
            for block in blocks:
                size += member.write(block)
                digest.update(block)
        self._listing[name] = {"bytes": size, "sha256": digest.hexdigest()}

    def finish(self) -> None:
        manifest = {
            "format": encryption.BACKUP,
            "version": VERSION,
            "schema": schema.latest_version(),
            "software": game.__version__,
            "created_at": self._created_at,
            "files": self._listing,
        }
        self._archive.writestr(MANIFEST, json.dumps(manifest, indent=1))

    def close(self) -> None:
        self._archive.close()


@contextmanager
def _snapshot(database: Database) -> Iterator[_Snapshot]:
    """Yield a copy of the database that dies with the program. A damaged one is salvaged."""
    if damage.is_damaged(database):
        with database.apart() as connection:
            saved, losses = salvage.salvage(connection.serialize(), database.home)
        with closing(saved):
            yield _described(saved, [saved.serialize()], (damage.in_backup(), *losses))
        return
    with ExitStack() as stack:
        try:
            snapshot = stack.enter_context(_on_disk(database))
        except StorageError:
            # The data folder's own disk may be the one that is full.
            snapshot = _in_memory(database)
        yield snapshot


@contextmanager
def _on_disk(database: Database) -> Iterator[_Snapshot]:
    with scratch.work_folder(database) as place:
        path = place / folder.DATABASE
        with database.apart() as connection:
            connection.execute("VACUUM INTO ?", (str(path),))
        with closing(connect(path, "immutable=1")) as copy:
            snapshot = _described(copy, ())
        with open(path, "rb", opener=_nameless) as file:
            yield replace(snapshot, blocks=iter(partial(file.read, folder.BLOCK_BYTES), b""))


def _nameless(path: str, flags: int) -> int:
    """Open a file so that the system deletes it once it is closed, however that comes about."""
    descriptor = os.open(path, flags | getattr(os, "O_TEMPORARY", 0))
    with suppress(OSError):
        Path(path).unlink()
    return descriptor


def _in_memory(database: Database) -> _Snapshot:
    with database.apart() as connection, closing(sqlite3.connect(":memory:")) as copy:
        connection.backup(copy)
        return _described(copy, [copy.serialize()])


def _described(
    copy: sqlite3.Connection, blocks: Iterable[bytes], notes: tuple[str, ...] = ()
) -> _Snapshot:
    patients = [name for (name,) in copy.execute("SELECT folder FROM patients")]
    statuses = dict(copy.execute("SELECT id, status FROM sessions"))
    counter = copy.execute("SELECT max(seq) FROM sqlite_sequence WHERE name = 'sessions'")
    last_session = max([counter.fetchone()[0] or 0, *statuses])
    return _Snapshot(blocks, patients, statuses, last_session, expected_files(copy), notes)


def _files(home: Path, snapshot: _Snapshot) -> Iterator[Path]:
    paths = [*home.glob("settings*.json"), *(home / folder.LEVELS).rglob("*")]
    for name in snapshot.patients:
        patient = folder.inside(home, f"{folder.PATIENTS}/{name}")
        paths += [p for p in patient.rglob("*") if not p.is_relative_to(patient / folder.CACHE)]
    # Reversed, markers come before samples, and so none lies past the end of a growing recording.
    for path in sorted(paths, reverse=True):
        begun_since = _session_of(path) > snapshot.last_session
        if not begun_since and path.is_file() and path.suffix != folder.PARTIAL:
            yield path


def _session_of(path: Path) -> int:
    """Return the number of the session that a file belongs to, or 0."""
    named = path.parent.parent.name == "sessions" and path.parent.name.isdecimal()
    return int(path.parent.name) if named else 0
