"""Loads chosen columns of a table, a block of lines at a time."""

import math
import re
import sys
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field

import numpy as np

from bci.errors import FormatError
from bci.inputs.formats.machinery import limits
from bci.inputs.formats.machinery.dialect import FILLER, is_comment, is_number
from bci.inputs.formats.machinery.text import line_blocks
from bci.inputs.formats.readers.tables.table import Table
from bci.language import _
from bci.signal.recording import Floats

_SUMMARY = re.compile(
    r'[ "]*((grand |sub)?total|sum(me|a)?|average|mean|promedio)\b', re.IGNORECASE
)


@dataclass
class Columns:
    """The loaded columns of a table. `numbers` and `texts` are keyed by the index of a column."""

    values: Floats
    """The EEG, (channels, samples)."""
    numbers: dict[int, Floats]
    texts: dict[int, list[str]]
    breaks: list[int] = field(default_factory=list)
    """Samples just before which a row had to be skipped."""
    between: list[tuple[int, list[str]]] = field(default_factory=list)
    """Rows without EEG that have a cell in `texts`, each with the sample that follows."""
    notes: list[str] = field(default_factory=list)


def load(
    table: Table, eeg: Sequence[int], numbers: Sequence[int] = (), texts: Sequence[int] = ()
) -> Columns:
    """Load columns by index. Text in `eeg` refuses the file, and in `numbers` becomes NaN."""
    limits.check_shape(len(eeg))
    rows = 0
    for _first, lines in _blocks(table):
        rows += sum(bool(line.strip(FILLER)) for line in lines)
        limits.check_shape(len(eeg), rows)
    return _Loader(table, list(eeg), list(numbers), list(texts), rows).run()


def _blocks(table: Table) -> Iterator[tuple[int, list[str]]]:
    """Yield blocks of lines from the first sample on, each with the number of its first line."""
    seen = 0
    for lines in line_blocks(table.path, table.encoding):
        skip = max(table.first_line - seen, 0)
        yield seen + skip + 1, lines[skip:]
        seen += len(lines)


class _Loader:
    def __init__(
        self, table: Table, eeg: list[int], numbers: list[int], texts: list[int], rows: int
    ) -> None:
        self._table, self._dialect, self._eeg = table, table.dialect, eeg
        self._rows_left = rows
        self._out = Columns(
            np.empty((len(eeg), rows)), {i: np.empty(rows) for i in numbers}, {i: [] for i in texts}
        )
        self._count = 0
        self._skipped = 0
        self._first_skipped = 0
        lengths = {len(row) for row in table.rows[:-1]}
        # Where all rows are equally long, a shorter one lost a cell, and the rest have shifted.
        self._fewest = max(eeg) + 1 if len(lengths) != 1 else min(lengths.pop(), table.width)

    def run(self) -> Columns:
        for first, lines in _blocks(self._table):
            if not self._take_clean([line for line in lines if line.strip(FILLER)]):
                for number, line in enumerate(lines, first):
                    if line.strip(FILLER):
                        self._rows_left -= 1
                        self._take_line(number, line.lstrip("\ufeff"))
        out = self._out
        if self._skipped > max(self._count // 10, 3) or not self._count:
            raise FormatError(
                _(
                    "Its rows differ in their number of cells, first at line {line}. "
                    "Export it again, with a decimal point and one separator."
                ).format(line=self._first_skipped or self._table.first_line + 1)
            )
        if self._skipped:
            out.notes.append(
                _("Lines that are no whole sample were skipped: {count}, from line {line}.").format(
                    count=self._skipped, line=self._first_skipped
                )
            )
        out.values = out.values[:, : self._count]
        out.numbers = {i: column[: self._count] for i, column in out.numbers.items()}
        out.breaks = sorted({at for at in out.breaks if 0 < at < self._count})
        return out

    def _take_clean(self, lines: list[str]) -> bool:
        """Load a block at once with NumPy, or return False if any of its lines is irregular."""
        separator, out = self._dialect.separator, self._out
        if not lines or any(map(_SUMMARY.match, lines[-9:])) or not self._all_whole(lines):
            return False
        side = [*out.numbers, *out.texts]
        # Beside a decimal comma, a point may group thousands: such a cell must fail here.
        swap = str.maketrans(",.", ".,")
        pointed = lines if self._dialect.decimal == "." else [x.translate(swap) for x in lines]
        how = {"delimiter": separator.strip(" ") or None, "comments": None, "quotechar": '"'}
        try:
            values = np.loadtxt(pointed, usecols=self._eeg, ndmin=2, **how)  # type: ignore[call-overload]
            cells = np.loadtxt(lines, object, usecols=side, ndmin=2, **how) if side else values  # type: ignore[call-overload]
        except ValueError:
            return False
        if len(values) != len(lines) or len(cells) != len(lines):
            return False
        where = slice(self._count, self._count + len(lines))
        out.values[:, where] = values.T
        for place, column in enumerate(out.numbers.values()):
            column[where] = self._numbers(cells[:, place].tolist())
        for place, texts in enumerate(out.texts.values(), len(out.numbers)):
            texts += [sys.intern(cell.strip()) for cell in cells[:, place]]
        self._count += len(lines)
        self._rows_left -= len(lines)
        return True

    def _all_whole(self, lines: list[str]) -> bool:
        separator = self._dialect.separator
        if separator == " ":
            return {len(line.split()) for line in lines} == {self._table.width}
        if self._dialect.decimal in separator:
            return False
        counts = {line.count(separator) + 1 for line in lines}
        usual = len(self._table.rows[len(self._table.rows) // 2])
        return min(counts) >= self._fewest and max(counts) <= max(usual, self._table.width)

    def _numbers(self, cells: list[str]) -> list[float]:
        if self._dialect.decimal == ".":
            with suppress(ValueError):
                return [float(cell or "nan") for cell in cells]
        return [self._dialect.number_or_nan(cell.strip()) for cell in cells]

    def _take_line(self, number: int, line: str) -> None:
        out, width = self._out, self._table.width
        row = self._dialect.split(line)
        whole = len(row) >= self._fewest and not any(row[width:])
        row += [""] * (width - len(row))
        cells = [row[i] for i in self._eeg]
        if is_comment(line) or _SUMMARY.match(line):
            return
        if not any(cells) and any(row[i] for i in out.texts):
            out.between.append((self._count, row))
        elif not whole or not any(is_number(cell) or cell.upper() == "NA" for cell in cells):
            self._skip(number)
        elif (values := self._parse(number, cells)) is not None:
            out.values[:, self._count] = values
            for i, column in out.numbers.items():
                column[self._count] = self._dialect.number_or_nan(row[i])
            for i, texts in out.texts.items():
                texts.append(sys.intern(row[i]))
            self._count += 1

    def _skip(self, number: int) -> None:
        self._skipped += 1
        self._first_skipped = self._first_skipped or number
        if self._out.breaks[-1:] != [self._count]:
            self._out.breaks.append(self._count)

    def _parse(self, number: int, cells: list[str]) -> list[float] | None:
        values = [math.nan] * len(cells)
        for place, cell in enumerate(cells):
            try:
                values[place] = self._dialect.number(cell)
            except ValueError:
                if self._rows_left or not self._count:
                    raise _no_number(number, cell) from None
                self._skip(number)  # the last line, cut in the middle of a number
                return None
        return values


def _no_number(line: int, cell: str) -> FormatError:
    if is_number(cell):
        text = _(
            "Line {line} has {cell!r}: a spreadsheet has lost the decimal point. "
            "Use the original file, as the recording program saved it."
        )
    else:
        text = _(
            "Line {line} has {cell!r} where a sample belongs. "
            "Mend that cell, or use the file as the recording program saved it."
        )
    return FormatError(text.format(line=line, cell=cell[:30]))
