"""The scenes, which draw a session's events and decide nothing.

Each game is a package, named as in a level's `scene`. Start at `game.engine.scene` for the
interface and at `bar`, the simplest. All share `central_sign`, the cue, and `feedback`, which says
how far a limb has moved. `steps` follows an activity. `outdoors` is the scenery of Duck Hunt and
the rover, and `parts` that of the other games.
"""

from collections.abc import Callable

from panda3d.core import NodePath

from game.engine.scene import Builder, Building, Scene, SceneSetup, finish
from game.games import find_game, scene_class


def scene_builder(name: str, setup: SceneSetup) -> Builder:
    """Import a game's scene, and return what builds it under a node."""
    make: Callable[[NodePath, SceneSetup], Scene] = scene_class(name)

    def building(parent: NodePath) -> Building:
        with find_game(name).blamed():
            scene = make(parent.attach_new_node(name), setup)
            yield from scene.build()
        return scene

    return building


def build_scene(name: str, parent: NodePath, setup: SceneSetup) -> Scene:
    """Build a game's scene at once."""
    return finish(scene_builder(name, setup)(parent))
