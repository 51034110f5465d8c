"""Loads a MATLAB file, and takes text, numbers and structures out of its variables.

The structure of a file of versions 5 to 7 is checked first, because SciPy trusts it: an unknown
type of number ends the process, and a wrong size takes all memory.
"""

import math
import struct
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from bci.inputs.formats.machinery import limits
from bci.inputs.formats.machinery.triggers import code_label
from bci.language import _
from bci.signal.recording import Floats

Struct = dict[str, Any]

_NUMBERS = frozenset((1, 2, 3, 4, 5, 6, 7, 9, 12, 13, 16, 17, 18))
_MATRIX, _COMPRESSED = 14, 15
_CELL, _STRUCT, _OBJECT, _SPARSE, _FUNCTION, _OPAQUE = 1, 2, 3, 5, 16, 17
_COMPLEX = 0x800


def load(path: Path) -> Struct:
    """Return the variables of a file of versions 5 to 7.3, with axes of length 1 removed."""
    import pymatreader

    _check_structure(path)
    variables: Struct = pymatreader.read_mat(path)
    return variables


def records(value: Any, *, scalar: str) -> list[Struct]:
    """Return one structure, an array of them or a cell array of them as a list.

    An array of structures is loaded as one structure with a list in each field. To tell the two
    apart, `scalar` names a field that holds one value in a single structure.
    """
    if isinstance(value, list | np.ndarray):
        return [each for each in value if isinstance(each, dict)]
    if not isinstance(value, dict) or not value:
        return []
    lists = {name: x for name, x in value.items() if isinstance(x, list) or np.ndim(x)}
    if not (count := len(lists.get(scalar, ()))):
        return [value]
    return [{name: x[i] for name, x in lists.items() if len(x) == count} for i in range(count)]


def text(value: Any) -> str:
    """Return a string, or a number as a label, or "" for an empty value."""
    if isinstance(value, str):
        return value.strip()
    if isinstance(value, list | np.ndarray):
        return text(np.ravel(value)[0]) if np.size(value) == 1 else ""
    return code_label(float(value)) if isinstance(value, int | float | np.number) else ""


def texts(value: Any) -> list[str]:
    """Return a cell array of strings, or one string, as a list."""
    if isinstance(value, str):
        return [value.strip()]
    return [text(each) for each in value] if isinstance(value, list | np.ndarray) else []


def numbers(value: Any) -> Floats:
    """Return any numbers as a flat array, which is empty for a missing value."""
    return np.asarray([] if value is None else value, np.float64).ravel()


def number(value: Any) -> float:
    """Return one number, or NaN for a value that is missing or empty."""
    found = numbers(None if isinstance(value, str) else value)
    return float(found[0]) if len(found) else math.nan


def _check_structure(path: Path) -> None:
    with path.open("rb") as file:
        top = file.read(128)
        order = "<" if top[126:] == b"IM" else ">"
        _require(top[126:] in (b"IM", b"MI") and all(top[:4]))
        if struct.unpack(f"{order}H", top[124:126])[0] >> 8 == 2:
            return  # version 7.3 is HDF5, which has checks of its own
        content = memoryview(file.read())
    for kind, body in _elements(content, order):
        variables = _elements(_unpacked(body), order) if kind == _COMPRESSED else [(kind, body)]
        for inner_kind, variable in variables:
            _require(inner_kind == _MATRIX)
            _check_matrix(variable, order)


def _require(condition: bool) -> None:
    if not condition:
        raise limits.damaged(_("it holds less than its header says"))


def _unpacked(body: memoryview) -> memoryview:
    data = zlib.decompressobj().decompress(body, limits.MAX_FILE_BYTES + 1)
    limits.check_bytes(len(data))
    return memoryview(data)


def _elements(data: memoryview, order: str) -> Iterator[tuple[int, memoryview]]:
    at = 0
    while at + 8 <= len(data):
        kind, size = struct.unpack_from(f"{order}II", data, at)
        if kind >> 16:  # up to four bytes, stored inside the tag
            _require(kind >> 16 <= 4 and kind & 0xFFFF in _NUMBERS)
            yield kind & 0xFFFF, data[at + 4 : at + 4 + (kind >> 16)]
            at += 8
            continue
        _require(at + 8 + size <= len(data))
        yield kind, data[at + 8 : at + 8 + size]
        at += 8 + size + (0 if kind == _COMPRESSED else -size % 8)


def _check_matrix(body: memoryview, order: str) -> None:
    if not body:
        return
    parts = list(_elements(body, order))
    _require(len(parts) >= 3 and len(parts[0][1]) == 8)
    _require(all(kind == _MATRIX or kind in _NUMBERS for kind, _part in parts))
    inner = [part for kind, part in parts if kind == _MATRIX]
    flags = struct.unpack_from(f"{order}I", parts[0][1])[0]
    kind, plain = flags & 0xFF, len(parts) - len(inner)
    count = math.prod(struct.unpack_from(f"{order}{len(parts[1][1]) // 4}I", parts[1][1]))
    if kind in (_FUNCTION, _OPAQUE):
        _require(len(inner) == 1)
    elif kind == _CELL:
        _require(len(inner) == count)
    elif kind in (_STRUCT, _OBJECT):
        _require(plain == (5 if kind == _STRUCT else 6) and count <= len(body))
        name_bytes = struct.unpack_from(f"{order}I", parts[plain - 2][1])[0]
        _require(len(inner) == count * (len(parts[plain - 1][1]) // max(name_bytes, 1)))
    else:
        wanted = (6 if kind == _SPARSE else 4) + bool(flags & _COMPLEX)
        _require(not inner and plain == wanted and (kind == _SPARSE or count <= len(body)))
    for part in inner:
        _check_matrix(part, order)
