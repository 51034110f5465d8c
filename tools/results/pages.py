"""Writes rows into the table of a page of the manual."""

from collections.abc import Mapping, Sequence
from pathlib import Path

DOCS = Path(__file__).resolve().parents[2] / "docs"
END = "<!-- end of table -->"


def start(table: str) -> str:
    """Return the comment that opens a table, which names the command that writes it."""
    return f"<!-- table: python -m tools.results {table} -->"


def cell(figures: Mapping[str, float], name: str, places: int) -> str:
    return f"{figures[name]:.{places}f}" if name in figures else "-"


def line(cells: Sequence[str]) -> str:
    return f"| {' | '.join(cells)} |"


def with_lines(page: str, lines: Sequence[str], *, key_cells: int, table: str) -> str:
    """Replace the table's rows that begin with the same `key_cells` cells, and add the others."""
    rows = [*_text(page, table).splitlines(), *lines]
    by_key = {tuple(row.split("|")[: key_cells + 1]): row for row in rows}
    return with_text(page, "\n".join(by_key.values()), table=table)


def with_text(page: str, text: str, *, table: str) -> str:
    """Put `text` in place of all that stands between a table's two comments."""
    before, rest = page.split(start(table))
    return "\n\n".join([before + start(table), text, rest[rest.index(END) :]])


def _text(page: str, table: str) -> str:
    return page.partition(start(table))[2].partition(END)[0].strip()


def cells(page: str, table: str) -> dict[tuple[str, str], dict[str, float]]:
    """Read a table whose rows begin with a decoder and a signal, by those and each title."""
    head, _rule, *rows = (
        [x.strip(" `") for x in row.split("|")[1:-1]] for row in _text(page, table).splitlines()
    )
    return {
        (row[0], row[1]): {t: float(x) for t, x in zip(head[2:], row[2:], strict=True) if x != "-"}
        for row in rows
    }
