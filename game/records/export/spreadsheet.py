"""CSV that Excel opens rightly with a double click, given the separators that it expects."""

import csv
import math
import re
from collections.abc import Iterable, Sequence
from datetime import datetime
from pathlib import Path

Separators = tuple[str, str]
"""The mark between cells, and the one before decimals."""

_SIGNS = "=+\\-@\uff1d\uff0b\uff0d\uff20"
_FORMULA = re.compile(rf"\s*[{_SIGNS}]|[\t\r]")
_NUMBER_OR_DATE = re.compile(r"\d[\d.,:/ -]*(e[+-]?\d+|%)?", re.IGNORECASE)
_SAFE_INTEGER = re.compile(r"0|[1-9]\d{0,10}")


def write_csv(
    path: Path, header: Sequence[str], rows: Iterable[Sequence[object]], separators: Separators
) -> None:
    # Without the byte-order mark Excel reads the system's code page. A `sep=` line would undo it.
    with path.open("w", encoding="utf-8-sig", newline="") as file:
        writer = csv.writer(file, delimiter=separators[0])
        writer.writerow(header)
        writer.writerows([_cell(value, *separators) for value in row] for row in rows)


def _cell(value: object, separator: str, decimal: str) -> str:
    match value:
        case None:
            return ""
        case bool():
            # TRUE is only a word to a Spanish Excel.
            return str(int(value))
        case float():
            digits = f"{value:.4f}".rstrip("0").rstrip(".") if math.isfinite(value) else ""
            return digits.replace(".", decimal)
        case datetime():
            return f"{value:%Y-%m-%d %H:%M:%S}"
        case str():
            return _as_text(value, separator)
    return str(value)


def _as_text(text: str, separator: str) -> str:
    """Add an apostrophe where Excel would run the text, or make 007 a 7 and 3-4 a date."""
    # Opened in the other locale, the text is cut at the other separator.
    text = re.sub(rf"(?<={',' if separator == ';' else ';'})(?=[{_SIGNS}])", "'", text)
    converted = _NUMBER_OR_DATE.fullmatch(text) and not _SAFE_INTEGER.fullmatch(text)
    return "'" + text if converted or _FORMULA.match(text) else text
