"""Reads the data folder's files for an archive, and names those that are not whole."""

import json
import re
import sqlite3
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path

from bci.language import _
from game.records.storage import folder

Expected = dict[str, str | None]
"""Each model's path with its SHA-256, and each recording's header with None."""


def expected_files(connection: sqlite3.Connection, patient: str | None = None) -> Expected:
    """Return the models and the ended recordings that the database names, of one patient or all."""
    theirs, values = "patient = coalesce(?, patient)", (patient,)
    ended = f"SELECT recordings FROM sessions WHERE status != 'running' AND {theirs}"
    listed = (json.loads(each) for (each,) in connection.execute(ended, values))
    models = connection.execute(f"SELECT path, sha256 FROM models WHERE {theirs}", values)
    return dict(models) | {each["path"]: None for some in listed for each in some}


class Copier:
    """Gives files block by block, and tells `progress` how much of them all it has given."""

    def __init__(
        self, home: Path, paths: Iterable[Path], expected: Expected, progress: folder.Progress
    ) -> None:
        self._home, self._expected, self._progress = home, expected, progress
        self._unreadable: list[str] = []
        self._done_bytes = self.size_bytes = 0
        for path in paths:
            with suppress(OSError):
                self.size_bytes += path.stat().st_size
        try:
            with suppress(FileNotFoundError):
                list((home / folder.LEVELS).iterdir())
        except OSError:  # the search for `paths` passes over such a folder in silence
            self.leave_out(folder.LEVELS)

    def blocks(self, path: Path, *, growing: bool = False) -> Iterator[bytes]:
        """Yield the file's bytes up to its present length, or as far as they can be read."""
        try:
            with path.open("rb") as file:
                left = _whole_bytes(path) if growing else path.stat().st_size
                while block := file.read(min(left, folder.BLOCK_BYTES)):
                    left -= len(block)
                    self._done_bytes += len(block)
                    self._progress(0.95 * self._done_bytes / max(self.size_bytes, self._done_bytes))
                    yield block
        except OSError:
            self.leave_out(path.relative_to(self._home).as_posix())

    def leave_out(self, name: str) -> None:
        self._unreadable.append(name)

    def notes(self) -> tuple[str, ...]:
        """Return a sentence for each file that the archive does not hold in full."""
        absent = _("{name} is missing or cannot be read, so the copy does not hold it in full.")
        harmed = _("{name} is damaged or cut short. Keep any earlier backup, which may be whole.")
        notes = dict.fromkeys(self._unreadable, absent)
        for name, sha256 in self._expected.items():
            parts = [name] if sha256 else [name[:-4] + end for end in ("vhdr", "vmrk", "eeg")]
            if gone := [part for part in parts if not (self._home / part).is_file()]:
                notes.update(dict.fromkeys(gone, absent))
            elif name not in notes and _is_harmed(self._home / name, sha256):
                notes[name] = harmed
        return tuple(text.format(name=name) for name, text in notes.items())


def _is_harmed(path: Path, sha256: str | None) -> bool:
    """Return whether a model fails its checksum, or a recording is cut short."""
    from bci.inputs.formats import is_cut_short

    return folder.read_intact(path, sha256) is None if sha256 else is_cut_short(path)


def _whole_bytes(path: Path) -> int:
    """Return a growing recording's length, less the line or sample that is half written."""
    if path.suffix == ".vmrk":
        return path.read_bytes().rfind(b"\n") + 1
    size = path.stat().st_size
    if path.suffix != ".eeg":
        return size
    channels = re.search(rb"NumberOfChannels=([1-9]\d*)\n", path.with_suffix(".vhdr").read_bytes())
    return size - size % (4 * int(channels[1])) if channels else 0
