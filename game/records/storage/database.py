"""The one SQLite connection of a store: transactions, and what to do when the disk refuses."""

import os
import re
import sqlite3
import threading
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import closing, contextmanager, suppress
from datetime import datetime
from pathlib import Path

from bci.errors import StorageError
from bci.language import _
from game.records.storage import folder, history, schema

Clock = Callable[[], datetime]

WAIT_S = 20.0
"""How long a write waits for another copy of the program to finish its own."""

_UNWRITABLE = (
    sqlite3.SQLITE_READONLY,
    sqlite3.SQLITE_CANTOPEN,
    sqlite3.SQLITE_PERM,
    sqlite3.SQLITE_FULL,
    sqlite3.SQLITE_IOERR,
)


class DamageError(StorageError):
    """The database is damaged or missing. `repair` may save it."""


def local_now() -> datetime:
    return datetime.now().astimezone()


class Database:
    """The records' SQLite file. Threads may share it, and any failure is a `StorageError`."""

    def __init__(self, home: Path, clock: Clock = local_now) -> None:
        self.home = home
        self.path = home / folder.DATABASE
        self.clock = clock
        self._lock = threading.RLock()
        self._connection: sqlite3.Connection | None = None
        self._closed = False
        self._upgraded_copy: sqlite3.Connection | None = None
        self._prepare_file()
        self.read("SELECT 1 FROM patients LIMIT 1")
        folder.make_private(home)
        folder.make_private(self.path)

    def stamp(self, moment: datetime | None = None) -> str:
        """Return a time as it is stored: local, with its UTC offset, so its day never shifts."""
        moment = moment or self.clock()
        return (moment if moment.tzinfo else moment.astimezone()).isoformat(timespec="seconds")

    def read(self, query: str, values: Sequence[object] = ()) -> list[sqlite3.Row]:
        with self.reading() as connection:
            return connection.execute(query, values).fetchall()

    def write(self, query: str, values: Sequence[object] = ()) -> None:
        """Run one statement as a transaction of its own."""
        with self.writing() as connection:
            connection.execute(query, values)

    @contextmanager
    def reading(self) -> Iterator[sqlite3.Connection]:
        """Yield a connection to read from. This works on a full or read-only disk too."""
        with self._lock, self._refusals():
            try:
                connection = self._connected()
            except sqlite3.OperationalError as error:
                if _code(error) not in _UNWRITABLE:
                    raise
                connection = self._upgraded_copy or self._connect_without_writing(error)
                try:
                    # A copy in memory is slow to make, so it is kept until the disk takes writes.
                    if not connection.execute("PRAGMA database_list").fetchone()["file"]:
                        self._upgraded_copy = connection
                    yield connection
                finally:
                    if connection is not self._upgraded_copy:
                        connection.close()
            else:
                yield connection

    @contextmanager
    def at_one_instant(self) -> Iterator[sqlite3.Connection]:
        """Yield a connection whose reads all see the same records."""
        with self.reading() as connection, connection:
            connection.execute("BEGIN")
            yield connection

    @contextmanager
    def apart(self) -> Iterator[sqlite3.Connection]:
        """Yield a connection of its own for a long read, which then holds up no session."""
        with self._refusals(), closing(self._connect_without_writing()) as connection:
            yield connection

    @contextmanager
    def writing(self, *, sync: bool = True) -> Iterator[sqlite3.Connection]:
        """Yield a transaction. Without `sync` it survives a crash, but maybe not a power cut."""
        with self._lock, self._refusals():
            connection = self._connected()
            if connection.in_transaction:
                raise held_by_another()
            connection.execute(f"PRAGMA synchronous = {'FULL' if sync else 'NORMAL'}")
            with connection:
                connection.execute("BEGIN IMMEDIATE")
                yield connection

    def scrub(self) -> bool:
        """Wipe deleted text from the file and its write-ahead log.

        Return False if another program's reader prevents it for now.
        """
        with self._lock, self._refusals():
            connection = self._connected()
            connection.execute("PRAGMA synchronous = FULL")
            connection.execute("VACUUM")
            return not connection.execute("PRAGMA wal_checkpoint(TRUNCATE)").fetchone()[0]

    def close(self) -> None:
        self._closed = True
        self._disconnect()
        self._drop_upgraded_copy()

    def _drop_upgraded_copy(self) -> None:
        with self._lock:
            if self._upgraded_copy is not None:
                self._upgraded_copy.close()
                self._upgraded_copy = None

    def _disconnect(self) -> None:
        with self._lock:
            if self._connection is not None:
                self._connection.close()
                self._connection = None

    def _prepare_file(self) -> None:
        with folder.writing_to(self.home):
            # Looked at first: another copy may be creating the database right now.
            was_used = _has_bytes(self._log()) or any((self.home / folder.PATIENTS).glob("*/*"))
            if _has_bytes(self.path):
                self._refuse_newer()
                return
            # A new, empty database would hide that the old one is gone, and delete its log.
            if was_used:
                raise _damaged(self.path)
            folder.make_folder(self.home)
            # SQLite gives its log the permissions of this file.
            with suppress(FileExistsError):
                self.path.touch(mode=0o600, exist_ok=False)

    def _refuse_newer(self) -> None:
        # An ordinary connection would fold a newer version's log into its database on closing.
        options = "mode=ro" if self._log().exists() else "immutable=1"
        with suppress(sqlite3.Error), closing(connect(self.path, options)) as connection:
            if schema.version_of(connection) > schema.latest_version():
                raise newer_data(self.home)

    def _log(self) -> Path:
        return self.path.with_name(self.path.name + "-wal")

    def _connected(self) -> sqlite3.Connection:
        if self._closed:
            raise StorageError(_("The records are closed. Start Intenta again."))
        if self._connection is None:
            connection = connect(self.path, "mode=rw")
            try:
                self._set_up(connection)
            except BaseException:
                connection.close()
                raise
            self._connection = connection
            self._drop_upgraded_copy()
        return self._connection

    def _set_up(self, connection: sqlite3.Connection) -> None:
        version = self._checked_version(connection)
        # On macOS an ordinary sync does not outlast a power cut. Elsewhere this changes nothing.
        connection.execute("PRAGMA fullfsync = ON")
        _use_write_ahead_log(connection)
        connection.execute("PRAGMA secure_delete = ON")
        if version < schema.latest_version():
            schema.migrate(connection)
        connection.execute("PRAGMA foreign_keys = ON")
        history.keep(connection, self.clock)

    def _checked_version(self, connection: sqlite3.Connection) -> int:
        version, application, tables = connection.execute(
            "SELECT user_version, application_id, (SELECT count(*) FROM sqlite_master)"
            " FROM pragma_user_version, pragma_application_id"
        ).fetchone()
        if version > schema.latest_version():
            raise newer_data(self.home)
        if (tables or version) and (application != schema.APPLICATION_ID or version < 1):
            raise _damaged(self.path)
        return int(version)

    def _connect_without_writing(self, cause: sqlite3.Error | None = None) -> sqlite3.Connection:
        # A log needs an index file. Where none can be made, SQLite keeps the index in memory for
        # a connection that takes no locks; and an empty log need not be read at all.
        unlocked = f"mode=ro&vfs={'win32' if os.name == 'nt' else 'unix'}-none"
        for options in ("mode=ro", unlocked if _has_bytes(self._log()) else "immutable=1"):
            connection = connect(self.path, options)
            try:
                if options == unlocked:
                    connection.execute("PRAGMA locking_mode = EXCLUSIVE")
                if (version := self._checked_version(connection)) == schema.latest_version():
                    return connection
                if version:
                    return self._migrated_in_memory(connection)
            except sqlite3.OperationalError as error:
                cause = cause or error
            except BaseException:
                connection.close()
                raise
            connection.close()
        raise cause or folder.read_only(self.home)

    def _migrated_in_memory(self, older: sqlite3.Connection) -> sqlite3.Connection:
        """Return an upgraded copy of an older database whose disk takes no writes."""
        with closing(older):
            copy = sqlite3.connect(":memory:", isolation_level=None, check_same_thread=False)
            try:
                older.backup(copy)
                schema.migrate(copy)
            except BaseException:
                copy.close()
                raise
        copy.row_factory = sqlite3.Row
        return copy

    @contextmanager
    def _refusals(self) -> Iterator[None]:
        try:
            with folder.writing_to(self.home):
                yield
        except sqlite3.ProgrammingError:
            raise
        except sqlite3.DatabaseError as error:
            if _code(error) == sqlite3.SQLITE_READONLY:
                # SQLite never asks again whether a file that it opened read-only is writable.
                self._disconnect()
            raise _refusal(error, self.home, self.path) from error


def connect(path: Path, options: str) -> sqlite3.Connection:
    # With an empty host, SQLite also takes the \\server\share paths of Windows.
    address = re.sub(r"^file://(?!/)", "file:////", path.as_uri())
    connection = sqlite3.connect(
        f"{address}?{options}",
        uri=True,
        timeout=WAIT_S,
        isolation_level=None,
        check_same_thread=False,
    )
    connection.row_factory = sqlite3.Row
    return connection


def insert(connection: sqlite3.Connection, table: str, row: Mapping[str, object]) -> int:
    """Add a row and return its number. Table and column names must never come from a user."""
    query = f"INSERT INTO {table} ({', '.join(row)}) VALUES ({', '.join('?' * len(row))})"
    return connection.execute(query, tuple(row.values())).lastrowid or 0


def newer_data(place: Path) -> StorageError:
    text = _("{place} is from a newer version of Intenta and was not touched. Update Intenta.")
    return StorageError(text.format(place=place))


def held_by_another() -> StorageError:
    return StorageError(_("Another program is holding the records. Close it and try again."))


def is_in_use(home: Path) -> bool:
    """Return whether a program has the database open. If so, it holds a shared lock on it."""
    if not (home / f"{folder.DATABASE}-shm").exists():
        return False
    try:
        with closing(connect(home / folder.DATABASE, "mode=rw")) as connection:
            connection.execute("PRAGMA busy_timeout = 0")
            connection.execute("PRAGMA locking_mode = EXCLUSIVE")
            connection.execute("BEGIN EXCLUSIVE")
    except sqlite3.Error as error:
        return _code(error) == sqlite3.SQLITE_BUSY
    return False


def _damaged(path: Path) -> StorageError:
    text = _(
        "The database {path} is damaged or missing, and nothing was overwritten.\n"
        "Save what can be read with `intenta repair`, or use `intenta restore FILE --replace`."
    )
    return DamageError(text.format(path=path))


def _use_write_ahead_log(connection: sqlite3.Connection) -> None:
    # SQLite does not wait for this lock, which two copies that start together both want.
    deadline = time.monotonic() + WAIT_S
    while True:
        try:
            connection.execute("PRAGMA journal_mode = WAL")
            return
        except sqlite3.OperationalError as error:
            if _code(error) != sqlite3.SQLITE_BUSY or time.monotonic() > deadline:
                raise
            time.sleep(0.02)


def _has_bytes(path: Path) -> bool:
    try:
        return path.stat().st_size > 0
    except (FileNotFoundError, NotADirectoryError):
        return False


def _code(error: sqlite3.Error) -> int:
    return getattr(error, "sqlite_errorcode", 0) & 0xFF


def _refusal(error: sqlite3.Error, place: Path, path: Path) -> StorageError:
    code = _code(error)
    if code == sqlite3.SQLITE_FULL:
        return folder.disk_full(place)
    if code == sqlite3.SQLITE_IOERR:
        text = _("The disk that holds {place} is full or failing. Free some space, or check it.")
        return StorageError(text.format(place=place))
    if code in _UNWRITABLE:
        return folder.read_only(place)
    if code in (sqlite3.SQLITE_BUSY, sqlite3.SQLITE_LOCKED, sqlite3.SQLITE_PROTOCOL):
        return held_by_another()
    if code == sqlite3.SQLITE_CONSTRAINT:
        return StorageError(_("That patient, visit or model is no longer stored. Choose again."))
    return _damaged(path)
