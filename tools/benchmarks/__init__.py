"""Measures speed and memory for docs/performance.md.

Each module that is named here has a `measure`, which returns its rows of that page. A row's first
cell says what was measured, and is the same in every run. `claims` is a program of its own.
"""

from collections.abc import Sequence
from importlib import import_module

from tools.results.pages import line

USUAL = ("startup", "frames", "learner", "decoder", "live", "records", "travel", "report", "files")
LONG = ("day", "twenty_minutes", "troubles")

Rows = list[tuple[str, ...]]


def lines_of(name: str) -> list[str]:
    """Run a benchmark, and return its rows as the page has them."""
    return [line([f"`{name}`", *row]) for row in import_module(f"{__name__}.{name}").measure()]


def with_lines(page: str, lines: Sequence[str]) -> str:
    """Replace the page's rows that begin with the same two cells."""
    new = {tuple(each.split("|")[:3]): each for each in lines}
    return "\n".join(new.get(tuple(old.split("|")[:3]), old) for old in page.split("\n"))
