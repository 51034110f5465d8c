"""The patient's garden, in which they stand up and sit down, or work with one hand.

Start at `scene`, or for one hand at `potting`. `movement` is how far the person has risen,
`skeleton` and `person` the body, `chores` what rising is for, and `garden` what the world holds.
"""

from panda3d.core import NodePath

from game.engine.scene import Scene, SceneSetup
from game.scenes.sit_stand.potting import RECIPES, PottingScene
from game.scenes.sit_stand.scene import SitStandScene


def _scene_for(root: NodePath, setup: SceneSetup) -> Scene:
    by_hand = any(name in RECIPES for name in setup.classes)
    return PottingScene(root, setup) if by_hand else SitStandScene(root, setup)


SCENE = _scene_for

__all__ = ["SCENE", "PottingScene", "SitStandScene"]
