"""Comparing what scenes draw."""

import numpy as np
from panda3d.core import LPoint2

from game.engine.scene import SceneSetup


def setup(classes=("left", "right"), **changes):
    return SceneSetup(classes, **({"quality": "low"} | changes))


def pixels(preview):
    return np.asarray(preview.picture()).astype(int)


def after(preview, scene, given, *steps):
    """The picture of a new scene once the steps are played."""
    preview.load(scene, given)
    list(preview.run(steps))
    return pixels(preview)


def changed(first, second):
    """(rows, columns): where two pictures differ enough to see."""
    return abs(first - second).max(axis=2) > 24


def across(mask):
    """The middle of the marked pixels, from -1 (left edge) to 1."""
    return np.nonzero(mask)[1].mean() / mask.shape[1] * 2 - 1


def nodes(preview):
    return len(preview.world.find_all_matches("**;+s"))


def on_screen(preview, node):
    spot = LPoint2()
    assert preview.camera.node().get_lens().project(node.get_pos(preview.camera), spot)
    return spot
