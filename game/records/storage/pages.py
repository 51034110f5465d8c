"""Reads rows straight from the pages of an SQLite file, passing over those that are damaged.

SQLite stops at the first bad page, and Python does not offer its recovery extension. The layout is
that of sqlite.org/fileformat2.html.
"""

import struct
from collections.abc import Iterator
from typing import Any

Row = tuple[int | None, list[Any]]
"""A row's number, which is None in an index or a table without rowids, and its values."""

_SIGNATURE = b"SQLite format 3\0"
_USUAL_PAGE_BYTES = 4096
_INDEX_INTERIOR, _TABLE_INTERIOR, _INDEX_LEAF, _TABLE_LEAF = 2, 5, 10, 13
_KINDS = (_INDEX_INTERIOR, _TABLE_INTERIOR, _INDEX_LEAF, _TABLE_LEAF)
_INTEGER_BYTES = {1: 1, 2: 2, 3: 3, 4: 4, 5: 6, 6: 8}
_FAULTS = (ValueError, IndexError, struct.error)


class Pages:
    """The pages of one file. It remembers which it has read, so that none is read twice."""

    def __init__(self, data: bytes) -> None:
        self._data = data
        whole_header = data.startswith(_SIGNATURE) and len(data) >= 100
        stated = int.from_bytes(data[16:18]) if whole_header else 0
        self._size = stated if stated >= 512 and stated.bit_count() == 1 else _USUAL_PAGE_BYTES
        self.user_version = int.from_bytes(data[60:64]) if whole_header else None
        self.application_id = int.from_bytes(data[68:72]) if whole_header else None
        self._seen: set[int] = set()

    def tree(self, root: int) -> tuple[list[Row], int]:
        """Return the rows under a table's or an index's first page, and how many places are bad."""
        rows: list[Row] = []
        faults, waiting = 0, [root]
        while waiting:
            found, children, bad = self._read(waiting.pop())
            rows += found
            waiting += children
            faults += bad
        return rows, faults

    def strays(self) -> Iterator[Row]:
        """Yield the rows of the pages that no `tree` has reached, as below a lost page."""
        for number in range(2, len(self._data) // self._size + 1):
            if number not in self._seen:
                yield from self._read(number)[0]

    def _page(self, number: int) -> bytes:
        page = self._data[(number - 1) * self._size : number * self._size]
        if number < 1 or len(page) != self._size:
            raise ValueError(f"no page {number}")
        return page

    def _read(self, number: int) -> tuple[list[Row], list[int], int]:
        """Return one page's rows, the pages below it, and the count of what cannot be read."""
        start = 100 if number == 1 else 0
        try:
            page = self._page(number)
            kind, count = page[start], int.from_bytes(page[start + 3 : start + 5])
            interior = kind in (_INDEX_INTERIOR, _TABLE_INTERIOR)
            cells = struct.unpack_from(f">{count}H", page, start + (12 if interior else 8))
        except _FAULTS:
            return [], [], 1
        if kind not in _KINDS or number in self._seen:
            return [], [], 1
        self._seen.add(number)
        pointers = (start + 8, *cells) if interior else ()
        children = [int.from_bytes(page[at : at + 4]) for at in pointers]
        rows, faults = [], 0
        for at in cells if kind != _TABLE_INTERIOR else ():
            try:
                rows.append(self._cell(page, at + 4 * interior, numbered=kind == _TABLE_LEAF))
            except _FAULTS:
                faults += 1
        return rows, children, faults

    def _cell(self, page: bytes, at: int, *, numbered: bool) -> Row:
        length, at = _varint(page, at)
        rowid, at = _varint(page, at) if numbered else (None, at)
        if length > len(self._data):
            raise ValueError("a row longer than its file")
        most = self._size - 35 if numbered else (self._size - 12) * 64 // 255 - 23
        least = (self._size - 12) * 32 // 255 - 23
        here = length if length <= most else least + (length - least) % (self._size - 4)
        here = here if here <= most else least
        payload, following = bytearray(page[at : at + here]), page[at + here : at + here + 4]
        while len(payload) < length:
            try:
                overflow = self._page(int.from_bytes(following))
            except ValueError:
                # The rest reads as empty, so that the start of a long row is still saved.
                overflow = bytes(length + 4)
            following = overflow[:4]
            payload += overflow[4:]
        return rowid, _values(bytes(payload[:length]))


def _values(record: bytes) -> list[Any]:
    body, at = _varint(record, 0)
    end_of_types, values = body, list[Any]()
    while at < end_of_types:
        kind, at = _varint(record, at)
        size = 8 if kind == 7 else _INTEGER_BYTES.get(kind, max(0, kind - 12) // 2)
        data, body = record[body : body + size], body + size
        if kind in _INTEGER_BYTES:
            values.append(int.from_bytes(data, signed=True))
        elif kind == 7:
            values.append(struct.unpack(">d", data)[0])
        elif kind >= 13 and kind % 2:
            values.append(data.decode(errors="replace"))
        elif kind in (0, 8, 9):
            values.append(kind - 8 if kind else None)
        else:
            raise ValueError("no table here holds a blob")
    if not values or body != len(record):
        raise ValueError("a row that does not fill its cell")
    return values


def _varint(data: bytes, at: int) -> tuple[int, int]:
    """Return the number at `at`, and where it ends."""
    value = 0
    for end in range(at, at + 8):
        value = value << 7 | data[end] & 0x7F
        if data[end] < 0x80:
            return value, end + 1
    raise ValueError("no number here is so large")
