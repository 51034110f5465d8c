import numpy as np
import pytest
from PIL import Image

from bci.events import Cue
from game.engine.view.board import Board
from game.engine.view.eyes import SideBySide
from game.records.levels import load_level
from game.screens.play import SessionScreen, start_session
from game.session import Session, SessionPlan
from tools.vr.parallax import parallax_px


def playing(d, store, level="duck-hunt"):
    store.patients.add("P1")
    plan = SessionPlan("play", "P1", load_level(level))
    start_session(d.app, lambda bus: Session(plan, store, None, bus), lambda *_ended: None)
    d.wait_until(lambda: isinstance(d.app.screen, SessionScreen))
    return d.app.screen


@pytest.mark.parametrize("apart_mm", [50, 70])
@pytest.mark.parametrize("viewer", ["phone", "screen"])
def test_the_eyes_differ_by_the_parallax_of_their_distance(d, store, tmp_path, viewer, apart_mm):
    d.app.change_settings(display="stereo", stereo_viewer=viewer, eye_distance_mm=apart_mm)
    playing(d, store, "bar")

    def picture():
        return Image.open(d.screenshot(tmp_path / "eyes.png")).convert("RGB")

    found, due = parallax_px(d.app, 0.5, picture)
    assert found == pytest.approx(due, abs=1)
    if viewer == "phone":
        assert due == pytest.approx(apart_mm / 500 * 360 / np.tan(np.radians(40)))


@pytest.mark.parametrize("level", ["duck-hunt", "sit-stand", "hand-grasp"])
def test_cues_hang_in_the_world_and_the_eyes_stay_put(d, store, level, monkeypatch):
    painted = []
    paint = Board.paint

    def noting(board, layer):
        painted.extend(widget.words() for widget in layer.walk())
        paint(board, layer)

    monkeypatch.setattr(Board, "paint", noting)
    d.app.change_settings(display="stereo")
    screen = playing(d, store, level)
    before = d.app.stage.eyes.seat.get_net_transform()
    screen.view.show(Cue(0, 1, "rest", 5, "rest"))
    screen.view.update(0.0)
    assert {"Score", "Stay still"} <= set(painted)
    assert not d.sees("Score")
    assert d.app.stage.eyes.seat.get_net_transform() == before
    d.app.pop()
    assert d.app.stage.root.find("board").is_empty()


@pytest.mark.parametrize("lost", [False, True])
def test_a_headset_that_is_taken_off_or_lost_pauses_the_game(d, store, lost):
    eyes = SideBySide(d.app.stage.root, d.app.window.output, phone=True, apart_m=0.06)
    d.app.stage.use_eyes(eyes)
    screen = playing(d, store)
    eyes.problem, eyes.lost = "It was taken off.", lost
    d.app.draw()
    d.wait_for("It was taken off.")
    assert screen.view.state.pause.reason == "display"
    d.click("Continue")
    d.wait_until(lambda: screen.view.state.pause is None)
    assert (d.app.stage.eyes is None) == lost == d.sees("Keyboard")


HURRIED = """
import time
from game.cli import main, running
running.time = type("Hurried", (), {"monotonic": lambda: 20 * time.monotonic()})
main()
"""


def test_with_no_runtime_the_desktop_is_used_and_it_says_so(python, store, display, tmp_path):
    store.patients.add("P1")
    level = tmp_path / "brief.toml"
    level.write_text(
        'title="B"\nscene="bar"\nclasses=["left","right"]\n[self_paced]\nduration_s=10'
    )
    command = ["play", level, "--patient", "P1", "--source", "keyboard", "--display", "xr"]
    env = {"DISPLAY": display, "XR_RUNTIME_JSON": str(tmp_path / "none.json")}
    done = python("-c", HURRIED, *command, env=env)
    assert "No VR headset answers, so the desktop view is used" in done.stderr
    assert store.sessions.list()[0].status == "complete"
