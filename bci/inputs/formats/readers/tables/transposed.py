"""Turns a table with a row for each channel into one with a row for each sample."""

from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from bci.errors import FormatError
from bci.inputs.formats.machinery import limits
from bci.inputs.formats.machinery.dialect import Dialect, is_comment, is_number, sniff
from bci.language import _
from bci.signal.channels import canonical

_FEWEST_SAMPLES = 100
_LOOK_AT_CHARS = 4096
_LONGEST_CELL = 200
_MOST_BYTES = 512 * 1024**2


def channels_in_rows(path: Path, encoding: str) -> Dialect | None:
    """Return the table's dialect if it has long rows of numbers and few of them, else None."""
    rows: list[str] = []
    width = short = 0
    with path.open(encoding=encoding, errors="replace") as file:
        while line := file.readline(_MOST_BYTES):
            if (cells := _count_cells(line)) >= _FEWEST_SAMPLES and not is_comment(line):
                rows.append(line[:_LOOK_AT_CHARS].rstrip("\n"))
                width = max(width, cells)
            else:
                short += 1
            if len(rows) + short > limits.MAX_CHANNELS + 8:
                return None
    if not rows or width < 2 * len(rows) or short > len(rows) + 20:
        return None
    dialect = sniff([row[: max(map(row.rfind, ",;\t| "))] for row in rows[-8:]])
    first = [cell for cell in dialect.split(rows[0]) if cell]
    # A header that names every column means an ordinary table, unless rows name electrodes.
    named = len(set(first)) > len(first) * 0.9 and sum(map(is_number, first)) < len(first) / 2
    named = named and not any(
        canonical(cell) for row in rows[1:] for cell in dialect.split(row)[:1]
    )
    return None if named or len(first) < 2 else dialect


def transpose(path: Path, encoding: str, dialect: Dialect, out: Path) -> None:
    """Write the table to `out` with rows and columns swapped, and tabs between its cells."""
    if path.stat().st_size > _MOST_BYTES:
        raise FormatError(_("It has a row for each channel and passes 512 MB. Transpose it."))
    title, rows = [], []
    with path.open(encoding=encoding, errors="replace") as file:
        for line in file:
            cells = dialect.split(line.rstrip("\n").lstrip("\ufeff"))
            if len(cells) < _FEWEST_SAMPLES or is_comment(line) or not any(cells[2:]):
                title += [f"# {line.strip()}\n"] if any(cells) else []
            else:
                rows.append(
                    np.array([x[:_LONGEST_CELL].replace("\t", " ").encode() for x in cells])
                )
    _check(rows)
    with out.open("wb") as copy:
        copy.write("".join(title).encode())
        for start in range(0, len(rows[0]), 4096):
            block = zip(*(row[start : start + 4096].tolist() for row in rows), strict=True)
            copy.writelines(b"\t".join(sample) + b"\n" for sample in block)


def _count_cells(line: str) -> int:
    line = line.strip(" \t\n,;|")
    return next((n for x in "\t;|," if (n := line.count(x)) > 20), len(line.split()) - 1) + 1


def _check(rows: list[NDArray[np.bytes_]]) -> None:
    """Refuse rows that cannot be channels: they differ in length, or each is a labelled trial."""
    if len({len(row) for row in rows}) != 1:
        raise FormatError(
            _("It has a row for each channel, and they differ in length. Export it again.")
        )
    for edge in (0, 1, -1):
        cells = [row[edge] for row in rows[1:] if row[edge]]
        repeats = len(cells) >= 8 and 1 < len(set(cells)) <= len(cells) / 3
        if repeats and len({row[len(row) // 2] for row in rows}) > 2 * len(set(cells)):
            raise FormatError(
                _(
                    "Its rows seem to be labelled trials, not channels. Save a row for each "
                    "sample, with a column for each electrode, the trial and its label."
                )
            )
