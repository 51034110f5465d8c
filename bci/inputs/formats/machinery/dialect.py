"""How a table separates its cells and writes its numbers."""

import csv
import math
import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, datetime

FILLER = ' \t,;|"\ufeff'
"""A line that has nothing but these characters is an empty row."""

_NUMBER_LIKE = re.compile(
    r"'?[+−-]?[.,]?\d+(?:(?:[.,]|['’ \xa0\u202f](?=\d{3}))\d+)*\.?(?:[eE][+-]?\d+)?"
)
_MISSING = frozenset(
    ("nan", "-nan", "na", "n/a", "#n/a", "null", "none", "-", "#num!", "-nan(ind)")
)
_SPACE_IN_NUMBER = re.compile(r"(?<=\d)['’ \xa0\u202f](?=\d{3}(?!\d))")
_GROUPED = {
    ".": re.compile(r"[+-]?[1-9]\d{0,2}(,\d{2,3})*,\d{3}(\.\d*)?"),
    ",": re.compile(r"[+-]?[1-9]\d{0,2}(\.\d{3})+(,\d*)?"),
}
_COMMENT = re.compile(r'[ "]*(%|//|```|#(?!N/A|[A-Z/0]+[!?]))')  # but not a spreadsheet's #DIV/0!
_CLOCK = re.compile(r"(?:^|[ T])(\d\d?):(\d\d):(\d\d(?:[.,]\d+)?)$")


def is_number(cell: str) -> bool:
    """Say whether a cell is meant as a number, in any country's notation."""
    return len(cell) < 400 and (bool(_NUMBER_LIKE.fullmatch(cell)) or cell.lower() == "nan")


def is_missing(cell: str) -> bool:
    """Say whether a cell is empty, or says that it has no value."""
    return not cell or cell.lower() in _MISSING


def squeezed(name: str) -> str:
    """Return a column's name without spaces or underscores, and with full-width signs as ASCII."""
    return re.sub("[ _]", "", unicodedata.normalize("NFKC", name))


def is_comment(line: str) -> bool:
    return _COMMENT.match(line) is not None


@dataclass(frozen=True)
class Dialect:
    separator: str
    """A space stands for any run of blanks."""
    decimal: str = "."

    def split(self, line: str) -> list[str]:
        if self.separator == ", ":
            return [cell.strip() for cell in line.split(", ")]
        if '"' not in line:
            cells = line.split(None if self.separator == " " else self.separator)
        else:
            try:
                text = line.strip(" ") if self.separator == " " else line
                cells = next(csv.reader([text], delimiter=self.separator, skipinitialspace=True))
            except csv.Error:
                cells = [line]
        return [cell.strip() for cell in cells]

    def number(self, cell: str) -> float:
        """Parse a cell. One that has no value gives NaN, and other text raises ValueError."""
        if is_missing(cell):
            return math.nan
        if not cell.replace("-", "").replace(self.decimal, "").isdigit():
            cell = _SPACE_IN_NUMBER.sub("", cell.lstrip("'=").strip('"').replace("−", "-"))
            if _GROUPED[self.decimal].fullmatch(cell) and not _lost_its_point(cell):
                cell = cell.replace("," if self.decimal == "." else ".", "")
        return float(cell.replace(self.decimal, "."))

    def number_or_nan(self, cell: str) -> float:
        """Parse a cell beside the EEG: a date or time gives seconds, and other text NaN."""
        try:
            return self.number(cell)
        except ValueError:
            return _seconds(cell)


def _lost_its_point(cell: str) -> bool:
    """Say whether a number lost its decimal point, as 401.089.746 did: no EEG is that large."""
    return cell.count(".") + cell.count(",") > 1 and not ("." in cell and "," in cell)


def _seconds(cell: str) -> float:
    try:
        moment = datetime.fromisoformat(cell)
    except ValueError:
        clock = _CLOCK.search(cell)
        if not clock:
            return math.nan
        return int(clock[1]) * 3600 + int(clock[2]) * 60 + float(clock[3].replace(",", "."))
    return moment.replace(tzinfo=moment.tzinfo or UTC).timestamp()


def sniff(lines: Sequence[str]) -> Dialect:
    """Find the separator that splits rows of samples into numbers, and their decimal mark."""
    separator = _separator(lines)
    cells = [c for line in lines for c in Dialect(separator).split(line) if is_number(c)]
    commas = sum(cell.rfind(",") > cell.rfind(".") for cell in cells)
    points = sum(cell.rfind(".") > cell.rfind(",") for cell in cells)
    return Dialect(separator, "," if commas > points else ".")


def _separator(lines: Sequence[str]) -> str:
    for separator in "\t;|":
        if _share_of_numbers(lines, separator) >= 0.3:
            return separator
    # The OpenBCI GUI, where the country writes a decimal comma: 0, 12,50, -3,25
    if all(len(re.findall(r" -?\d+,\d+(?=, |$)", x)) > x.count(", ") / 2 > 0 for x in lines):
        return ", "
    by_comma, by_space = _share_of_numbers(lines, ","), _share_of_numbers(lines, " ")
    return " " if by_space == 1 > by_comma or by_space >= 0.3 > by_comma else ","


def _share_of_numbers(lines: Sequence[str], separator: str) -> float:
    rows = [[cell for cell in Dialect(separator).split(line) if cell] for line in lines]
    if sum(len(row) > 1 for row in rows) * 2 < len(rows):
        return 0.0
    cells = [cell for row in rows if len(row) > 1 for cell in row]
    return sum(map(is_number, cells)) / max(len(cells), 1)
