"""The kept picture of far scenery must look like the scenery itself."""

import numpy as np
import pytest

from game.engine.view.quality import QualityGovernor
from game.engine.view.stage import Stage
from game.engine.window import Window
from game.scenes import scene_builder
from game.therapy.events import Demonstration, RoundStarted
from game.therapy.worlds import Growth
from tests.game.scenes.pictures import changed, setup

SIZE = (322, 180)
BOTH = ("left", "right")


@pytest.fixture(scope="module")
def stage():
    window = Window(offscreen=True, size=SIZE)
    stage = Stage(window, QualityGovernor("llvmpipe"))
    yield stage
    stage.close()
    window.close()


def drawn(stage, frames=1, *, kept=True):
    stage.quality.setting = "auto" if kept else "low"
    for _ in range(frames):
        stage.prepare()
        stage.window.render()
    image = bytes(stage.window.output.get_screenshot().get_ram_image_as("RGB"))
    return np.frombuffer(image, np.uint8).reshape(*SIZE[::-1], 3).astype(int)


def load(stage, game, classes):
    return stage.load(scene_builder(game, setup(classes, growth=Growth(14, 200))))


@pytest.mark.parametrize(
    ("game", "classes"),
    [
        ("duck_hunt", BOTH),
        ("rover", BOTH),
        ("hand", ("close",)),
        ("sit_stand", ("feet",)),
        ("sit_stand", ("close",)),
    ],
)
def test_strip_by_strip_it_catches_up_with_the_scene(stage, game, classes):
    scene = load(stage, game, classes)
    drawn(stage)
    scene.update(40.0)
    kept = drawn(stage, 10)
    assert stage._backdrop.in_use
    assert changed(kept, drawn(stage, kept=False)).sum() < 20


@pytest.mark.parametrize(
    ("game", "classes", "event"),
    [
        ("duck_hunt", BOTH, RoundStarted(0.0, 2, 4, 10)),
        ("sit_stand", ("feet",), RoundStarted(0.0, 4, 4, 10)),
        ("sit_stand", ("close",), Demonstration(0.0, "close", "close", 9.0)),
    ],
)
def test_scenery_that_changes_is_whole_in_every_frame(stage, game, classes, event):
    scene = load(stage, game, classes)
    before = drawn(stage)
    scene.show(event)
    scene.update(0.4)
    during = drawn(stage)
    assert not stage.typical
    scene.update(3.0)
    after = drawn(stage)
    assert stage.typical
    assert abs(during - before).mean() > 0.5
    assert changed(after, drawn(stage, kept=False)).sum() < 20


def test_a_window_may_be_narrower_than_the_strips_are_many(stage):
    load(stage, "bar", BOTH)
    stage.quality.setting = "auto"
    stage.window.resize(7, 300)
    for _ in range(12):
        stage.prepare()
        stage.window.render()
    assert stage._backdrop.in_use
    stage.window.resize(*SIZE)
