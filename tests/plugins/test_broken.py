"""A plug-in that is broken or missing is named, and stops nothing else."""

import json
import sys

import pytest
from typer.testing import CliRunner

import bci
from bci import decoders
from bci.sources import open_source
from game import games
from game.cli import build_app
from game.records.levels import level_mistakes, list_levels
from tests.formats import samples

ENTRY_POINTS = """
[intenta.decoders]
exits = faulty_exits:pipeline
absent = faulty_absent:pipeline
number = math:pi
default = math:pi
[intenta.sources]
fails = math:pow
[intenta.formats]
exits = faulty_exits:FORMAT
[intenta.games]
absent = faulty_absent
"""


@pytest.fixture(autouse=True)
def _faulty(install, tmp_path):
    for name, text in {"faulty": ENTRY_POINTS, "garbled": "[intenta.games]\n???"}.items():
        (folder := tmp_path / "site" / f"{name}-2.0.dist-info").mkdir(parents=True)
        (folder / "METADATA").write_text(f"Name: {name}\nVersion: 2.0\n")
        (folder / "entry_points.txt").write_text(text)
    (tmp_path / "site" / "faulty_exits.py").write_text("raise SystemExit('no licence')")
    install(tmp_path / "site")


@pytest.mark.parametrize(
    ("use", "words"),
    [
        (lambda: decoders.create("exits"), "exits of faulty 2.0 .*no licence"),
        (lambda: decoders.create("absent"), "absent of faulty 2.0 .*faulty_absent"),
        (lambda: decoders.create("number"), "number of faulty 2.0 .*no classifier"),
        (lambda: decoders.create("gone"), "'gone'. If it is a plug-in, install"),
        (lambda: open_source("fails:1"), "fails of faulty 2.0"),
        (lambda: games.scene_class("absent"), "absent of faulty 2.0"),
        (lambda: games.scene_class("gone"), "gone is not installed"),
    ],
)
def test_using_one_names_it(use, words):
    with pytest.raises(bci.BciError, match=words):
        use()


def test_all_else_goes_on(tmp_path):
    assert type(decoders.create("default")).__name__ == "DefaultDecoder"
    assert bci.read(samples.plain(tmp_path)).channels == samples.LABELS
    assert list(games.games()) == list(games.BUILT_IN)
    assert list_levels()
    assert "absent of faulty" in level_mistakes(tmp_path)[0]


def test_a_file_that_nothing_reads_names_the_broken_format(tmp_path):
    (tmp_path / "a.odd").write_text("nothing here")
    with pytest.raises(bci.BciError, match="exits of faulty"):
        bci.read(tmp_path / "a.odd")


def test_the_command_lists_each_with_its_trouble():
    rows = json.loads(CliRunner().invoke(build_app(), ["plugins", "--json"]).stdout)
    troubles = {(row["kind"], row["name"]): row["trouble"] for row in rows}
    assert "name is taken" in troubles["decoder", "default"]
    assert [key for key, trouble in troubles.items() if not trouble] == [("source", "fails")]


def test_listing_them_imports_none(tmp_path):
    (tmp_path / "site" / "faulty_absent.py").write_text("")
    assert "absent" in decoders.names()
    assert "faulty 2.0" in decoders.describe("absent")
    assert "faulty_absent" not in sys.modules
