"""Renames that allow for Windows, which refuses to move or replace what a program has open."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from bci.errors import StorageError
from bci.language import _

PATIENCE_S = 2.0
"""A virus scanner or the search index holds a new file for a moment, so a rename waits so long."""

_ACCESS_DENIED, _SHARING_VIOLATION, _LOCK_VIOLATION = 5, 32, 33

Move = Callable[[Path, Path], None]


def move(source: Path, target: Path) -> None:
    """Rename a file or folder, replacing a file at `target`. A refusal names what is open."""
    deadline_s = time.monotonic() + PATIENCE_S
    while True:
        try:
            source.replace(target)
            return
        except PermissionError as error:
            if _windows_code(error) not in (_ACCESS_DENIED, _SHARING_VIOLATION, _LOCK_VIOLATION):
                raise
            if time.monotonic() >= deadline_s:
                if held := _find_open(source) or _find_open(target):
                    raise open_elsewhere(held) from error
                raise
        time.sleep(0.1)


@contextmanager
def all_or_nothing() -> Iterator[Move]:
    """Yield a `move` whose renames are all undone, last first, if the block fails.

    Nothing may be at a rename's target, since what it replaced could not be brought back.
    """
    done: list[tuple[Path, Path]] = []

    def noted(source: Path, target: Path) -> None:
        move(source, target)
        done.append((source, target))

    try:
        yield noted
    except Exception:
        for source, target in reversed(done):
            move(target, source)
        raise


def is_open_elsewhere(error: OSError) -> bool:
    return _windows_code(error) in (_SHARING_VIOLATION, _LOCK_VIOLATION)


def open_elsewhere(path: Path | str) -> StorageError:
    text = _("{path} is open in another program. Close it there, and try again.")
    return StorageError(text.format(path=path))


def _windows_code(error: OSError) -> int | None:
    return getattr(error, "winerror", None)


def _find_open(path: Path) -> Path | None:
    """Find what is open by renaming each thing to itself, since Windows names only the folder."""
    for each in [*sorted(path.rglob("*"), reverse=True), path] if path.is_dir() else [path]:
        try:
            each.replace(each)
        except OSError as error:
            if is_open_elsewhere(error):
                return each
    return None
