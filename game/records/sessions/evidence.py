"""The decoder's decisions, 8 a second, packed in a file beside the EEG.

In the database they would be nine tenths of it, and every backup and erasure would take as long.

After the line `Intenta evidence 1`, each block is a length and zlib data. Inside, a line of JSON
lists the keys of each of `_MAPPINGS`. Then each decision has its position among the events,
`spoiled` (1 byte), its time, the mappings' values and `effort` (64-bit floats), and `relaxed`
(1 byte). All are little-endian, and lengths and positions have 32 bits.
"""

import json
import struct
import zlib
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import islice
from pathlib import Path
from typing import Any

from bci.events import Event, Evidence
from game.records.storage import folder

FILE = "evidence.bin"

_SIGNATURE = b"Intenta evidence 1\n"
_MAPPINGS = ("probabilities", "charge", "rhythm", "muscles", "parts")
_FIELDS = {"time_s", "spoiled", "effort", "relaxed", *_MAPPINGS}
_LENGTH = struct.Struct("<I")

Step = tuple[int, Evidence]
"""An event's position among all the session's events, and the event."""


def can_pack(event: Event) -> bool:
    """Return whether the event fits this file. One with a newer field goes to the database."""
    return type(event) is Evidence and vars(event).keys() == _FIELDS


class EvidenceFile:
    def __init__(self, place: Path) -> None:
        self._path = place / FILE
        self._size = 0

    def append(self, steps: Sequence[Step]) -> None:
        """Add steps. After a failure, the next call writes over whatever part reached the disk."""
        data = b"".join(map(_pack, _runs(steps)))
        if not self._size:
            folder.make_folder(self._path.parent)
            data = _SIGNATURE + data
        with open(self._path, "r+b" if self._size else "wb", opener=folder.private) as file:
            file.seek(self._size)
            file.write(data)
        self._size += len(data)


def read(place: Path) -> Iterator[Step]:
    """Yield the steps in a session's folder, skipping damaged blocks. A missing file has none."""
    try:
        data = (place / FILE).read_bytes()
    except OSError:
        return
    at = len(_SIGNATURE) if data.startswith(_SIGNATURE) else len(data)
    while at + _LENGTH.size <= len(data):
        start = at + _LENGTH.size
        at = start + _LENGTH.unpack_from(data, at)[0]
        with suppress(ValueError, struct.error, zlib.error):
            yield from _unpack(data[start:at])


def _runs(steps: Sequence[Step]) -> list[list[Step]]:
    """Group consecutive steps that have the same class names, since those share a block."""
    runs: list[list[Step]] = []
    for step in steps:
        if not runs or _names(runs[-1][0][1]) != _names(step[1]):
            runs.append([])
        runs[-1].append(step)
    return runs


def _names(event: Evidence) -> list[list[str]]:
    return [list(getattr(event, mapping)) for mapping in _MAPPINGS]


def _layout(names: list[list[str]]) -> struct.Struct:
    """Return a step's layout. Blocks from before format 3 end after the first two mappings."""
    decided, measured = sum(map(len, names[:2])), sum(map(len, names[2:]))
    return struct.Struct(f"<I?{1 + decided}d" + (f"{measured}dd?" if names[2:] else ""))


def _pack(run: list[Step]) -> bytes:
    names = _names(run[0][1])
    layout = _layout(names)
    steps = b"".join(layout.pack(position, *_values(event)) for position, event in run)
    block = zlib.compress(json.dumps(names).encode() + b"\n" + steps)
    return _LENGTH.pack(len(block)) + block


def _values(event: Evidence) -> list[float]:
    mapped = (value for mapping in _MAPPINGS for value in getattr(event, mapping).values())
    return [bool(event.spoiled), event.time_s, *mapped, event.effort, bool(event.relaxed)]


def _unpack(block: bytes) -> Iterator[Step]:
    header, steps = zlib.decompress(block).split(b"\n", 1)
    names = json.loads(header)
    for position, spoiled, time_s, *row in _layout(names).iter_unpack(steps):
        values = iter(row)
        found: dict[str, Any] = {
            mapping: dict(zip(keys, islice(values, len(keys)), strict=True))
            for mapping, keys in zip(_MAPPINGS, names, strict=False)
        }
        found.update(zip(("effort", "relaxed"), values, strict=False))
        yield position, Evidence(time_s, spoiled=spoiled, **found)
