"""Finds the title, the header and the first row of samples in a table."""

import re
from collections import Counter
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from bci.inputs.formats.machinery import limits
from bci.inputs.formats.machinery.dialect import (
    FILLER,
    Dialect,
    is_comment,
    is_number,
    sniff,
    squeezed,
)
from bci.inputs.formats.machinery.text import line_blocks, not_a_recording
from bci.inputs.formats.options import ReadOptions
from bci.signal.channels import canonical
from bci.signal.recording import Floats
from bci.signal.units import stated_scale

_LOOK_AT_LINES = 600
_HEADING = re.compile(
    r"time|sampl|index|chan|eeg|rate|marker$|label$|event$|(t|fs)$", re.IGNORECASE
)
_RATE = re.compile(
    r"(?:sampl(?:e|ing)[ _]?(?:rate|freq[a-z]*)|sampling|\b(?:s?rate|fs|sfreq))"
    r"(?:[ _]?[(\[]?hz[)\]]?)?[\s:=,;\"]{1,8}(?:eeg_)?"
    # No EEG is sampled at 2.048 Hz: after one digit, a mark before three more groups thousands.
    r"(?:(?P<grouped>[1-9][.,'’ \xa0\u202f]\d{3})(?!\d)"
    r"|(?P<number>\d+(?:[.,]\d{1,9})?) ?(?P<k>k?))",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Table:
    """The top of a text table, from which its columns are told apart before they are loaded."""

    path: Path
    options: ReadOptions
    encoding: str
    dialect: Dialect
    title: str
    """All that stands above the header."""
    header: list[str]
    """Empty where there is none."""
    units: list[str]
    """The row beneath the header, where it holds units."""
    first_line: int
    """How many lines stand above the samples."""
    rows: list[list[str]]
    """The first rows of samples."""
    width: int
    """The cells in a row, without empty ones that only pad it."""

    def find(self, pattern: str) -> list[int]:
        """List the columns whose whole name matches, in any case, with or without spaces."""
        match = re.compile(pattern, re.IGNORECASE).fullmatch
        return [i for i, x in enumerate(self.header) if match(x) or match(squeezed(x))]

    def first(self, pattern: str) -> int | None:
        """Return the first column that `find` lists, if there is one."""
        return next(iter(self.find(pattern)), None)

    def cells(self, column: int) -> list[str]:
        return [row[column] if column < len(row) else "" for row in self.rows]

    def preview(self, column: int) -> Floats:
        """Return the first values of a column, with NaN for a cell that is no number."""
        return np.array([self.dialect.number_or_nan(cell) for cell in self.cells(column)])

    def holds_numbers(self, column: int) -> bool:
        filled = [cell for cell in self.cells(column) if cell]
        return sum(map(is_number, filled)) * 2 > len(filled)

    @property
    def stated_rate_hz(self) -> float | None:
        if not (match := _RATE.search(self.title)):
            return None
        if match["grouped"]:
            return float(re.sub(r"\D", "", match["grouped"]))
        return float(match["number"].replace(",", ".")) * (1000 if match["k"] else 1)


def open_table(path: Path, options: ReadOptions, encoding: str | None = None) -> Table:
    """Read the first lines of a table, and find its dialect, header and first row of samples."""
    encoding = encoding or options.text.of_file(path)
    lines = _first_lines(path, encoding)
    body = [line for line in lines.values() if re.search(r"\d", line) and not is_comment(line)]
    if not body:
        raise not_a_recording()
    dialect = sniff(body[len(body) // 2 :][-40:])
    rows = {at: dialect.split(line) for at, line in lines.items()}
    limits.check_columns(max(len(_trimmed(row)) for row in rows.values()))
    first = _first_samples({at: row for at, row in rows.items() if not is_comment(lines[at])})
    samples = [row for at, row in rows.items() if at >= first and not is_comment(lines[at])]
    width = _usual([len(_trimmed(row)) for row in samples])
    above = [at for at in lines if at < first and re.search(r"\w", lines[at])]
    units = (
        rows[above.pop()]
        if len(above) > 1 and _holds_units(rows[above[-1]], rows[above[-2]])
        else []
    )
    header = _header(lines, above, dialect, width)
    if not header:
        # A column of markers may be empty in most rows.
        full = _usual([len(row) for row in samples])
        width = max(size for row in samples if (size := len(_trimmed(row))) <= full)
    title = "\n".join(lines[at] for at in above)
    width = max(width, len(header))
    return Table(path, options, encoding, dialect, title, header, units, first, samples, width)


def _first_lines(path: Path, encoding: str) -> dict[int, str]:
    """Map the number of each of the first lines that hold something to its text."""
    with closing(line_blocks(path, encoding)) as blocks:
        lines = next(blocks, [])
        lines += next(blocks, []) if len(lines) < _LOOK_AT_LINES else []
    filled = [(at, x) for at, x in enumerate(lines) if x.strip(FILLER)]
    return {at: x.lstrip("\ufeff") for at, x in filled[:_LOOK_AT_LINES]}


def _trimmed(row: list[str]) -> list[str]:
    end = len(row)
    while end and not row[end - 1]:
        end -= 1
    return row[:end]


def _usual(counts: list[int]) -> int:
    return Counter(counts).most_common(1)[0][0]


def _first_samples(rows: dict[int, list[str]]) -> int:
    later = list(rows.values())[len(rows) // 2 :][-40:]
    # Streams that are slower than the EEG fill only some rows: the emptier rows are the measure.
    usual = sorted(sum(map(is_number, row)) for row in later)[len(later) // 4]
    for at, row in rows.items():
        if at == min(rows) and _counts_columns(row):
            continue
        if usual and sum(map(is_number, row)) * 2 > usual and not _names_columns(row):
            return at
    raise not_a_recording()


def _names_columns(row: list[str]) -> bool:
    """Say whether a row of numbers is a header all the same, like `Time:250Hz,Epoch,1,2,3`."""
    return bool(_HEADING.match(row[0]) or _HEADING.match(row[-1]))


def _counts_columns(row: list[str]) -> bool:
    """Say whether a row is 0,1,2,3..., the header of a data frame without column names."""
    cells = [cell for cell in row if cell]
    return len(cells) > 2 and any(
        cells == [str(start + i) for i in range(len(cells))] for start in (0, 1)
    )


def _holds_units(row: list[str], row_above: list[str]) -> bool:
    if any(map(canonical, row)):
        return False
    volts = sum(stated_scale(cell) is not None for cell in row)
    return volts * 2 >= len(_trimmed(row)) or sum(bool(canonical(x)) for x in row_above) > 1


def _header(lines: dict[int, str], above: list[int], dialect: Dialect, width: int) -> list[str]:
    """Find the header among the lines `above` the samples, and take its line out of that list."""
    for at in reversed(above):
        text = re.sub(r"^\s*(?:[%#]+|//) *(?=[^,;\t])", "", lines[at])
        cells = _trimmed(dialect.split(text))
        if dialect.separator == " " and len(cells) > width:
            cells = re.split(r"\s{2,}|\t", text.strip())
        if _counts_columns(cells):
            return []
        named = sum(map(bool, cells))
        is_title = sum(bool(re.search(r"\w ?[:=] ?\S", cell)) for cell in cells) * 2 > named
        if is_comment(lines[at]) and len(cells) != width:
            continue
        if named * 3 > width and (named > 1 or len(cells) == width) and not is_title:
            above.remove(at)
            return [" ".join(cell.strip("'").split())[:200] for cell in cells]
    return []
