"""The layout of the data folder, and writing in it privately and durably."""

import errno
import hashlib
import os
import re
import secrets
import stat
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from bci.errors import BciError, StorageError
from bci.language import _
from game.records.storage import moves

DATABASE = "records.sqlite3"
SETTINGS = "settings.json"
PATIENTS = "patients"
LEVELS = "levels"
CACHE = "cache"
LOCKS = "locks"
REPLACED = "replaced"
SCRATCH = "scratch"
PARTIAL = ".partial"
BLOCK_BYTES = 1 << 20

Progress = Callable[[float], None]
"""A callback that receives the fraction of a long job that is done, from 0 to 1."""


def find_home(home: Path | str | None = None) -> Path:
    """Return the data folder: the one given, else `INTENTA_HOME`, else the system's usual one."""
    chosen = home or os.environ.get("INTENTA_HOME")
    if not chosen:
        from platformdirs import user_data_dir

        chosen = user_data_dir("Intenta", appauthor=False)
    return Path(chosen).expanduser().resolve()


def make_folder(path: Path) -> Path:
    """Create a folder, and those above it that are missing, for the owner alone.

    On Windows it takes the rights of the folder that it is in, so that one on a shared drive can
    be shared. There, from Python 3.13, the owner's mode would shut out every colleague.
    """
    if not path.parent.exists() and path.parent != path:
        make_folder(path.parent)
    path.mkdir(mode=0o777 if sys.platform == "win32" else 0o700, exist_ok=True)
    return path


def make_private(path: Path) -> None:
    """Take away everybody else's access, where the file system has such a thing."""
    with suppress(OSError, RuntimeError):
        mode = path.stat().st_mode
        # A common folder, such as /tmp or the user's own, is not ours to close.
        if mode & 0o077 and not mode & stat.S_ISVTX and path != Path.home():
            path.chmod(stat.S_IMODE(mode) & ~0o077)


def private(path: str, flags: int) -> int:
    """Open a file so that only its owner can read it. Pass this to `open` as its `opener`."""
    return os.open(path, flags, 0o600)


def sync(path: Path) -> None:
    """Wait until a file, or a folder's list of names, is on the disk."""
    if path.is_dir():
        # Windows and some network file systems cannot sync a folder.
        with suppress(OSError):
            _sync(os.open(path, os.O_RDONLY))
    else:
        _sync(os.open(path, os.O_RDWR))


def _sync(descriptor: int) -> None:
    try:
        os.fsync(descriptor)
        if sys.platform == "darwin":
            import fcntl

            # There, fsync leaves the data in the drive's cache. Some file systems can do no more.
            with suppress(OSError):
                fcntl.fcntl(descriptor, fcntl.F_FULLFSYNC)
    finally:
        os.close(descriptor)


@contextmanager
def whole_file(path: Path) -> Iterator[Path]:
    """Yield a private file to fill. It takes the place of `path` whole, or not at all."""
    partial = path.with_name(f".{secrets.token_hex(4)}{PARTIAL}")
    try:
        partial.touch(mode=0o600, exist_ok=False)
        yield partial
        sync(partial)
        moves.move(partial, path)
        sync(path.parent)
    finally:
        with suppress(OSError):
            partial.unlink()


def write_whole(path: Path, data: bytes) -> None:
    """Write a private file, which takes the place of `path` whole or not at all."""
    with whole_file(path) as partial:
        partial.write_bytes(data)


def write_inside(home: Path, relative: str, data: bytes) -> None:
    """Write a whole file at a stored path, and make its folder if need be."""
    make_folder(inside(home, relative).parent)
    write_whole(home / relative, data)


def read_intact(path: Path, sha256: str) -> bytes | None:
    """Return a file's bytes, or None if it cannot be read or no longer has this checksum."""
    with suppress(OSError):
        if hashlib.sha256(data := path.read_bytes()).hexdigest() == sha256:
            return data
    return None


def session_folder(patient_folder: str, number: int) -> str:
    return f"{PATIENTS}/{patient_folder}/sessions/{number:06}"


def model_path(patient_folder: str, name: str) -> str:
    return f"{PATIENTS}/{patient_folder}/models/{name}"


def inside(home: Path, relative: str) -> Path:
    """Resolve a stored path. One that leads out of the folder is refused, on any system."""
    if not stays_inside(relative):
        raise StorageError(
            _("The records name a file outside the data folder. Restore them from a backup.")
        )
    return home / relative


def stays_inside(relative: str) -> bool:
    # Windows takes a colon for a drive or a stream, and drops the dots and spaces that end a name.
    return not re.search(r"[\\:\x00-\x1f]|(^|/)[. ]*(/|$)", relative)


def disk_full(place: Path) -> StorageError:
    text = _("The disk that holds {place} is full. What was saved is safe: free some space.")
    return StorageError(text.format(place=place))


def read_only(place: Path) -> StorageError:
    text = _("{place} cannot be written to. What was saved is safe: make it writable.")
    return StorageError(text.format(place=place))


@contextmanager
def writing_to(place: Path) -> Iterator[None]:
    """Turn an `OSError` into a `StorageError` that says what to do."""
    try:
        yield
    except OSError as error:
        if moves.is_open_elsewhere(error):
            raise moves.open_elsewhere(error.filename or place) from error
        if error.errno in (errno.ENOSPC, errno.EFBIG, errno.EDQUOT):
            raise disk_full(place) from error
        if error.errno in (errno.EROFS, errno.EACCES, errno.EPERM):
            raise read_only(place) from error
        text = _("Cannot write to {place} ({reason}). Check the path and the disk.")
        raise StorageError(text.format(place=place, reason=error.strerror or error)) from error


@contextmanager
def reading_from(path: Path) -> Iterator[None]:
    """Turn an `OSError` into a `StorageError` that says what to do."""
    try:
        yield
    except OSError as error:
        text = _("{path} cannot be opened ({reason}). Check the path and the disk.")
        raise StorageError(text.format(path=path, reason=error.strerror)) from error


def refuse_among_records(home: Path, path: Path) -> None:
    """Raise if a backup or an export at `path` would lie among the files it is made from."""
    if path.is_relative_to(home) and path != home:
        top = path.relative_to(home).parts[0].lower()
        ours = (PATIENTS, LEVELS, LOCKS, REPLACED, SCRATCH, SETTINGS)
        if top in ours or top.startswith(DATABASE):
            text = _("{path} is part of the data folder. Choose a place outside it.")
            raise BciError(text.format(path=path))
