"""The lawn, the pond, and the patient's meadow round them."""

from collections.abc import Iterator

import numpy as np
from panda3d.core import NodePath, SamplerState

from game.engine.drawing import add_model, grid_triangles, mesh_node, rgb, set_unlit
from game.engine.scene import SceneSetup, Viewpoint
from game.scenes.outdoors import Landscape, Residents
from game.scenes.outdoors.landscape import SHORE_M
from game.scenes.outdoors.painted import backdrop, behind, cards, load_picture, lying
from game.scenes.outdoors.residents import spots_held
from game.scenes.outdoors.settings import settings_of_visit
from game.scenes.rover.layout import GRASS, LAWN_M, LOOP_RADII, MIDDLE, NEAR, SPOTS
from game.therapy.worlds.meadow import WORLD

_PATH_HALF_M = 0.4


class Garden:
    def __init__(self, root: NodePath, setup: SceneSetup, viewpoint: Viewpoint) -> None:
        self._root, self._setup, self._viewpoint = root, setup, viewpoint

    def build(self) -> Iterator[None]:
        root, setup = self._root, self._setup
        setting = settings_of_visit(WORLD, setup.growth)[0]
        self._landscape = Landscape(root, setup, setting, water=False)
        yield from self._landscape.build()
        waving = self._landscape.waving
        ground = waving.attach_new_node("ground")
        red, green, blue = (part**1.3 for part in setting.plants)
        ground.set_color_scale(red, green, blue, 1)
        behind(set_unlit(_meadow()), 8).reparent_to(ground)
        lawn = load_picture("lawn", solid=True, halved=setup.quality == "low")
        lawn.set_minfilter(SamplerState.FT_linear)
        square = cards(lawn, [lying(0, MIDDLE[1], (LAWN_M, LAWN_M))])
        backdrop(ground, square, 9).clear_transparency()
        yield
        spots = spots_held(SPOTS, WORLD, setup.growth, NEAR)
        self.residents = Residents(waving, self._viewpoint, water=False)
        yield from self.residents.settle(spots, setting)
        self.ornaments = add_model("garden", root)
        yield

    def update(self, dt_s: float) -> None:
        self._landscape.update(dt_s)
        self.residents.update(self._landscape.time_s)


def lay_plain_path(root: NodePath) -> None:
    """Draw the loop alone, for the plain backdrop."""
    angles = np.linspace(0, 2 * np.pi, 65)
    circle = np.column_stack([np.sin(angles), np.cos(angles), 0 * angles])
    edges = (np.add((*LOOP_RADII, 0), out) for out in (-_PATH_HALF_M, _PATH_HALF_M))
    points = np.vstack([circle * radii + (*MIDDLE, 0) for radii in edges])
    path = mesh_node("path", points, grid_triangles(2, len(angles)), rgb("#55697a"))
    behind(set_unlit(path), 8).reparent_to(root)
    path.set_two_sided(True)


def _meadow() -> NodePath:
    """Return bands of lighter and darker grass, from the lawn's edge out to the far trees."""
    angles = np.radians(np.arange(0, -361, -15))
    ring = np.column_stack([np.cos(angles), np.sin(angles), 0 * angles])
    edge = ring / abs(ring).max(axis=1, keepdims=True) * (LAWN_M / 2 - 0.05) + (*MIDDLE, 0)
    points = np.concatenate([edge, *(ring * far for far in (14, 19, 28, 42, SHORE_M + 1))])
    colours = [rgb(code) for code in (GRASS, "#97c65e", "#88ba5c", "#a9cf72", "#9cc678", "#b4d398")]
    triangles = grid_triangles(len(colours), len(ring))
    meadow = mesh_node("meadow", points, triangles, np.repeat(colours, len(ring), axis=0))
    meadow.set_two_sided(True)
    return meadow
