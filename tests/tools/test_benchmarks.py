"""The benchmarks are not run here. They still load, and their page has a place for them."""

import re
from importlib import import_module

from tests.conftest import ROOT
from tools.benchmarks import LONG, USUAL, with_lines


def test_each_benchmark_loads_and_has_rows_in_the_page():
    page = (ROOT / "docs" / "performance.md").read_text(encoding="utf-8")
    assert {*re.findall(r"(?m)^\| `(\w+)` \|", page), "troubles"} == {*USUAL, *LONG}
    for name in (*USUAL, *LONG):
        assert callable(import_module(f"tools.benchmarks.{name}").measure)


def test_a_figure_replaces_its_own_row_alone():
    page = "Text\n\n| `a` | One | 1 s |\n| `a` | One more | 2 s |\n| `b` | One | 3 s |\n"
    assert with_lines(page, ["| `a` | One | 9 s |"]) == page.replace("1 s", "9 s")
