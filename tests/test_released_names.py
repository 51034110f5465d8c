"""Programs written against a release keep working, wherever the code has moved since.

released_names.txt lists each public name with its parameters; `=` marks one that has a default.
Lines are added to it at a release, and never changed.
"""

import inspect
import pickle
import pkgutil
from importlib import import_module
from pathlib import Path

import pytest
from panda3d.core import NodePath

import bci
from bci._short_names import STAGE_OF
from bci.events import Cue, Outcome
from game.engine.scene import Viewpoint
from game.scenes.calibration_cue import CalibrationCue

RELEASED = Path(__file__).with_name("released_names.txt").read_text(encoding="utf-8").splitlines()


def fault_of(line):
    """Say why a call that was released would fail today, or return None."""
    name, called, listed = line.rstrip(")").partition("(")
    try:
        found = pkgutil.resolve_name(name)
    except (ImportError, AttributeError):
        return "is gone"
    if not called:
        return None
    by_place, _star, by_name = (part.replace(",", " ").split() for part in listed.partition("*"))
    signature = inspect.signature(found)
    today = [each for each in signature.parameters.values() if each.name != "self"]
    in_order = [each.name for each in today if each.kind is not each.KEYWORD_ONLY]
    if in_order[: len(by_place)] != [each.rstrip("=") for each in by_place]:
        return f"now takes {in_order}"
    if lost := {each.rstrip("=") for each in by_name} - set(signature.parameters):
        return f"no longer takes {lost}"
    optional = (inspect.Parameter.VAR_POSITIONAL, inspect.Parameter.VAR_KEYWORD)
    needed = {p.name for p in today if p.default is p.empty and p.kind not in optional}
    if added := needed - set(by_place + by_name):
        return f"now needs {added}"
    return None


def test_every_released_name_takes_the_calls_that_it_took():
    assert {line: fault for line in RELEASED if (fault := fault_of(line))} == {}


@pytest.mark.parametrize(
    "line",
    [
        "bci.live.no_such_name",
        "bci.live.no_such.module",
        "bci.calibrate(files, *, classes)",
        "bci.calibrate(recordings, *, classes, speed=)",
        "bci.calibrate(recordings, *, classes=)",
    ],
)
def test_a_broken_promise_would_be_noticed(line):
    assert fault_of(line)


def test_a_short_name_is_the_very_module_and_hides_nothing_that_a_package_exports():
    for found in pkgutil.walk_packages(bci.__path__, "bci."):
        _bci, stage, *inner = found.name.split(".")
        if inner and STAGE_OF.get(inner[0]) == stage:
            module = import_module(found.name)
            parent = import_module(found.name.rpartition(".")[0])
            exported = getattr(parent, inner[-1])
            assert import_module(".".join(["bci", *inner])) is module
            assert module.__spec__.name == found.name
            assert getattr(parent, inner[-1]) is exported


def test_short_names_work_as_a_program_s_first_import(python):
    program = (
        "from bci.sources.pacing import Pacer; import bci.erd.analysis; from bci import channels;"
        "print(Pacer.__name__, bci.erd.analyse.__name__, channels.canonical('c3'), bci.units)"
    )
    assert python("-c", program).stdout.startswith("Pacer analyse C3 <module 'bci.signal.units'")


def test_a_thread_that_asks_for_a_short_name_while_it_loads_gets_its_names(python):
    program = """
import sys, threading, bci
def ask():
    from bci.markers import Marker
    print(Marker.__name__)
second = threading.Thread(target=ask)
def meanwhile(event, args):
    if event == "exec" and getattr(args[0], "co_filename", "").endswith("markers.py"):
        second.start()
        second.join(0.2)
sys.addaudithook(meanwhile)
ask()
"""
    assert python("-c", program).stdout.count("Marker") == 2


def test_a_class_that_was_pickled_by_its_short_name_loads():
    assert pickle.loads(b"cbci.decoders.motor_beams\nMotorBeams\n.") is bci.MotorBeams


def test_a_scene_s_calibration_cue_shows_from_the_cue_to_the_outcome():
    cue = CalibrationCue(NodePath("root"), Viewpoint(eye=(0, 0, 1), look_at=(0, 2, 1)))
    cue.show(Cue(0.0, 1, "left", 4.0, "left"))
    cue.update(3.0)
    assert not cue.node.is_hidden()
    cue.show(Outcome(4.0, 1, "left", "recorded", "eeg"))
    assert cue.node.is_hidden()
