"""Puts restored data in the place of the old, by renames.

If one is refused, all are undone. If the program dies among them, the next start finishes them.
"""

import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path

from bci.errors import StorageError
from bci.language import _
from game.records.storage import folder, moves

# One folder takes these names in turn, and so says how far a restore got.
_UNPACKING = ".restore-unpacking"
_READY = ".restore-ready"
_MOVING_IN = ".restore-moving-in"
_OLD = ".restore-old"

_SWAPPED = (
    folder.PATIENTS,
    folder.LEVELS,
    folder.SETTINGS,
    folder.SCRATCH,
    *(folder.DATABASE + ending for ending in ("", "-wal", "-shm", "-journal")),
)


@contextmanager
def locked(home: Path) -> Iterator[None]:
    """Keep any other copy of the program from restoring into this folder meanwhile."""
    from filelock import FileLock, Timeout

    try:
        with FileLock(folder.make_folder(home / folder.LOCKS) / "restore.lock", 0, mode=0o600):
            yield
    except Timeout:
        raise StorageError(_("A restore is under way. Wait for it to end.")) from None


def finish_interrupted(home: Path) -> None:
    """Finish a restore that a crash or a power cut interrupted, if there is one."""
    with folder.writing_to(home):
        if any((home / name).exists() for name in (_UNPACKING, _READY, _MOVING_IN)):
            with locked(home):
                shutil.rmtree(home / _UNPACKING, ignore_errors=True)
                _swap(home)


@contextmanager
def unpacking(home: Path) -> Iterator[Path]:
    """Yield a folder to unpack a backup in. It is removed, unless `swap_in` has taken it."""
    if (home / _UNPACKING).exists():
        shutil.rmtree(home / _UNPACKING)
    try:
        yield folder.make_folder(home / _UNPACKING)
    finally:
        shutil.rmtree(home / _UNPACKING, ignore_errors=True)


def swap_in(home: Path) -> Path | None:
    """Put the unpacked data in place. Return where the old data is kept, if there was any."""
    return _swap(home, unpacked=True)


def _swap(home: Path, *, unpacked: bool = False) -> Path | None:
    kept = None
    try:
        with moves.all_or_nothing() as move:
            if unpacked:
                move(home / _UNPACKING, home / _READY)
                folder.sync(home)
            if (home / _READY).exists():
                kept = _move_old_out(home, move)
                move(home / _READY, home / _MOVING_IN)
                folder.sync(home)
            for path in sorted((home / _MOVING_IN).glob("*")):
                move(path, home / path.name)
    finally:
        for name in (_OLD, _MOVING_IN):
            with suppress(OSError):
                (home / name).rmdir()
        folder.sync(home)
    return kept


def _move_old_out(home: Path, move: moves.Move) -> Path | None:
    for name in _SWAPPED:
        if (home / name).exists():
            move(home / name, folder.make_folder(home / _OLD) / name)
    if not (home / _OLD).exists():
        return None
    move(home / _OLD, kept := place_to_keep(home))
    return kept


def place_to_keep(home: Path) -> Path:
    """Return a name that is free in `replaced`."""
    places = (folder.make_folder(home / folder.REPLACED) / str(number) for number in count(1))
    return next(place for place in places if not place.exists())
