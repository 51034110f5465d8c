"""Reads the small tables that lie beside a recording, with its markers or its channels."""

import math
import re
from pathlib import Path

from bci.errors import FormatError
from bci.inputs.formats.machinery.dialect import FILLER, Dialect, squeezed
from bci.inputs.formats.machinery.text import Encodings
from bci.language import _

Row = dict[str, str]


def rows(path: Path, needed: str, text: Encodings) -> list[Row]:
    """Read the rows beneath the header that has the column `needed`.

    Columns are named in lower case, without spaces or underscores: ``Trial Type`` is ``trialtype``.
    """
    lines = [line for line in text.lines(path) if line.strip(FILLER)]
    for place, line in enumerate(lines):
        dialect, names = Dialect(max("\t;,|", key=line.count)), squeezed(line).lower()
        if needed in names and needed in (header := dialect.split(names)):
            return [dict(zip(header, dialect.split(x), strict=False)) for x in lines[place + 1 :]]
    refusal = _("{name} has no column {column}. Mend it, or move it out of the folder.")
    raise FormatError(refusal.format(name=path.name, column=needed))


def dialect_of(cell: str) -> Dialect:
    """Return the dialect in which a cell writes its number, with a decimal point or comma."""
    return Dialect("\t", "," if re.search(r",[^.]*$", cell) else ".")


def number(cell: str) -> float:
    """Parse a number or a time of day. Anything else gives NaN."""
    return dialect_of(cell).number_or_nan(cell)


def seconds(cell: str, path: Path) -> float:
    """Parse a time of the table at `path`, and refuse a cell that holds none."""
    if not math.isfinite(time_s := number(cell)):
        raise no_time(cell, path)
    return time_s


def no_time(cell: str, path: Path) -> FormatError:
    text = _("{name} has {cell!r} where a time in seconds belongs. Mend that cell.")
    return FormatError(text.format(name=path.name, cell=cell[:30]))
