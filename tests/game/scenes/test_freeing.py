import gc

import pytest
from panda3d.core import RenderState, TransformState, WeakNodePath

from tests.game.scenes.pictures import pixels, setup
from tools.testing.scene_script import CLASSES, steps_for


@pytest.mark.parametrize("scene", ["bar", "duck_hunt", "hand", "rover", "sit_stand"])
def test_the_nodes_of_a_closed_scene_are_freed(preview, scene):
    given = setup(CLASSES.get(scene, ("left", "right")))
    root = WeakNodePath(preview.load(scene, given).root)
    list(preview.run(steps_for(scene, given)))
    pixels(preview)
    preview.unload()
    for _ in range(3):
        pixels(preview)
        gc.collect()
        TransformState.garbage_collect()
        RenderState.garbage_collect()
    assert root.was_deleted()
