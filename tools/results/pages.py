"""Writes rows into the table of a page of the manual."""

from collections.abc import Mapping, Sequence
from pathlib import Path

DOCS = Path(__file__).resolve().parents[2] / "docs"
END = "<!-- end of table -->"


def start(table: str = "") -> str:
    """Return the comment that opens a table. A page with several names each."""
    return f"<!-- table: {f'python -m tools.results {table}'.strip()} -->"


def cell(figures: Mapping[str, float], name: str, places: int) -> str:
    return f"{figures[name]:.{places}f}" if name in figures else "-"


def line(cells: Sequence[str]) -> str:
    return f"| {' | '.join(cells)} |"


def with_lines(page: str, lines: Sequence[str], *, key_cells: int, table: str = "") -> str:
    """Replace the table's rows that begin with the same `key_cells` cells, and add the others."""
    before, _start, rest = page.partition(start(table))
    old, _end, after = rest.partition(END)
    rows = {
        tuple(row.split("|")[: key_cells + 1]): row for row in [*old.split("\n"), *lines] if row
    }
    return "\n".join([before + start(table), "", *rows.values(), "", END + after])


def cells(page: str, table: str) -> dict[tuple[str, str], dict[str, float]]:
    """Read a table whose rows begin with a decoder and a signal, by those and each title."""
    text = page.partition(start(table))[2].partition(END)[0]
    head, _rule, *rows = (
        [x.strip(" `") for x in row.split("|")[1:-1]] for row in text.strip().splitlines()
    )
    return {
        (row[0], row[1]): {t: float(x) for t, x in zip(head[2:], row[2:], strict=True) if x != "-"}
        for row in rows
    }
