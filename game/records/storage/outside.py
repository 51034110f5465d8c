"""Writes a file outside the data folder, so that a program that dies leaves no part of it."""

import os
import re
import secrets
import shutil
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from bci.errors import BciError
from bci.language import _
from game.records.storage import folder, moves

SCRATCH_PREFIX = ".intenta-"
_LEFTOVER = re.compile(rf"\.intenta-\w{{8}}|\.[0-9a-f]{{8}}\{folder.PARTIAL}")
_ABANDONED_S = 3600


def destination(home: Path, path: Path, name: str, *, overwrite: bool) -> Path:
    """Return the file to write: `path`, or `name` in it where it is a folder."""
    path = path.expanduser().resolve()
    if path.is_dir():
        path /= name
    folder.refuse_among_records(home, path)
    if path.exists() and not (overwrite and path.is_file()):
        text = _("{path} already exists. Choose another name, or add --overwrite.")
        raise BciError(text.format(path=path))
    return path


@contextmanager
def new_file(path: Path) -> Iterator[BinaryIO]:
    """Yield a private file to fill. It takes the place of `path` whole, or not at all.

    Where the file system allows, it has no name until then.
    """
    clear_leftovers(folder.make_folder(path.parent))
    if (descriptor := _nameless(path.parent)) is None:
        with folder.whole_file(path) as partial, partial.open("wb") as file:
            yield file
        return
    partial = path.with_name(f".{secrets.token_hex(4)}{folder.PARTIAL}")
    try:
        with os.fdopen(descriptor, "wb") as file:
            yield file
            file.flush()
            os.fsync(descriptor)
            # With a folder's descriptor Python calls linkat, which alone follows this link.
            os.link(f"/proc/self/fd/{descriptor}", partial, src_dir_fd=descriptor)
        moves.move(partial, path)
        folder.sync(path.parent)
    finally:
        with suppress(OSError):
            partial.unlink()


def clear_leftovers(place: Path) -> None:
    """Delete what a backup or an export that died long ago left in a folder."""
    for path in place.glob(".*"):
        if _LEFTOVER.fullmatch(path.name) and not path.is_symlink():
            with suppress(OSError):
                written_s = max(each.stat().st_mtime for each in [path, *path.rglob("*")])
                if abs(time.time() - written_s) > _ABANDONED_S:
                    shutil.rmtree(path) if path.is_dir() else path.unlink()


def _nameless(place: Path) -> int | None:
    if hasattr(os, "O_TMPFILE") and Path("/proc/self/fd").is_dir():
        with suppress(OSError):
            return os.open(place, os.O_TMPFILE | os.O_WRONLY, 0o600)
    return None
