"""A plug-in that is broken or missing is named, and stops nothing else."""

import json
import os
import sys

import pytest
from typer.testing import CliRunner

import bci
from bci.analysis.evaluation import evaluate
from bci.computer.plugins import blame
from bci.decoding import decoders
from bci.inputs.sources import open_source
from game import games
from game.cli import build_app
from game.records.levels import level_mistakes, list_levels, load_level
from tests.bci.inputs.formats import samples
from tests.conftest import ROOT
from tests.cued_runs import named, shuffled, synthetic

ENTRY_POINTS = """
[intenta.decoders]
exits = faulty_exits:pipeline
absent = faulty_absent:pipeline
number = math:pi
default = math:pi
late = faulty_late:Late
later = faulty_late:Later
[intenta.sources]
fails = math:pow
unplugged = faulty_late:Unplugged
[intenta.formats]
exits = faulty_exits:FORMAT
[intenta.games]
absent = faulty_absent
"""
FAILS_AT_WORK = """
from bci.decoding.decoders.default import DefaultDecoder
from bci.inputs.sources import SimulatedPatient

class Unplugged(SimulatedPatient):
    def __init__(self, argument, options):
        super().__init__(speed=None)

    def read(self, timeout_s):
        return 1 / 0

class Late(DefaultDecoder):
    def describer(self, layout):
        return 1 / 0

class Later(DefaultDecoder):
    def fit(self, layout, runs):
        return 1 / 0
"""


def declare(site, package, entry_points):
    (folder := site / f"{package}-2.0.dist-info").mkdir(parents=True)
    (folder / "METADATA").write_text(f"Name: {package}\nVersion: 2.0\n")
    (folder / "entry_points.txt").write_text(entry_points)


@pytest.fixture(autouse=True)
def _faulty(install, tmp_path):
    declare(tmp_path / "site", "faulty", ENTRY_POINTS)
    (tmp_path / "site" / "faulty_exits.py").write_text("raise SystemExit('no licence')")
    (tmp_path / "site" / "faulty_late.py").write_text(FAILS_AT_WORK)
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
        (lambda: load_level("its-level"), "no level called.*absent of faulty 2.0"),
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
    loading = [name for (_kind, name), trouble in troubles.items() if not trouble]
    assert loading == ["late", "later", "fails", "unplugged"]


def test_one_that_fails_at_work_is_named_and_the_others_are_scored():
    hands = named("left", "right")
    run = synthetic(shuffled(hands, 8))
    found = evaluate(run, classes=hands, decoders="late,mdm,later", jobs=1)
    assert [result.decoder for result in found.results] == ["mdm"]
    assert ["of faulty 2.0" in warning for warning in found.warnings] == [True, True]
    with pytest.raises(ZeroDivisionError) as raised:
        bci.calibrate(run, classes=hands, decoder="later")
    assert "faulty 2.0 failed (ZeroDivisionError" in blame(raised.value)
    assert blame(ValueError()) is None


def test_a_source_that_fails_in_a_game_is_named_without_a_traceback(intenta, tmp_path):
    intenta("patients", "add", "P1")
    as_a_user = {"PYTHONPATH": f"{ROOT}{os.pathsep}{tmp_path / 'site'}", "INTENTA_DEBUG": ""}
    play = ("play", "bar", "--patient", "P1", "--source", "unplugged", "--headless")
    assert "faulty 2.0 failed" in intenta(*play, refused=True, env=as_a_user).stderr


def test_listing_them_imports_none_and_passes_over_garbled_metadata(tmp_path):
    declare(tmp_path / "site", "garbled", "[intenta.games]\n???")
    (tmp_path / "site" / "faulty_absent.py").write_text("")
    assert "absent" in decoders.names()
    assert "faulty 2.0" in decoders.describe("absent")
    assert "faulty_absent" not in sys.modules


@pytest.mark.parametrize(
    "offer",
    ['classes = ["left", "right"]', "classes = [1]", "look.size = 3", 'look.sky = "blue"'],
)
def test_a_game_whose_offer_has_the_wrong_shape_is_named(install, tmp_path, offer):
    declare(site := tmp_path / "more", "kites", "[intenta.games]\nkite = faulty_kite")
    (levels := site / "faulty_kite" / "levels").mkdir(parents=True)
    (site / "faulty_kite" / "scene.toml").write_text(offer)
    level = 'title = "Fly"\nscene = "kite"\nclasses = ["left", "right"]\nlook.size = "big"'
    (levels / "fly.toml").write_text(level)
    install(site)
    assert list_levels()
    assert "kite of kites 2.0" in games.game_mistakes()["kite"]
