"""The plain, high-contrast backdrop that can take the place of the scenery."""

from collections.abc import Sequence
from dataclasses import replace

from panda3d.core import NodePath

from game.engine.drawing import (
    Lighting,
    Triple,
    apply_look,
    grid_triangles,
    mesh_node,
    rgb,
    set_unlit,
)
from game.engine.scene import SceneSetup, Viewpoint

_DARK, _PALE = rgb("#101c28"), rgb("#b4c8d6")
_DARK_SKIN = 4
"""From this skin tone on, the hands show better against the pale backdrop."""
_LIGHTING = Lighting((-0.3, -0.7, 0.6), (0.7, 0.68, 0.62), (0.66, 0.68, 0.72), (0.5, 0.5, 0.52))


def on_dark(setup: SceneSetup) -> bool:
    """Say whether a plain backdrop is dark, as it is behind all but the darkest skin."""
    return setup.skin_tone < _DARK_SKIN


def plain_colours(setup: SceneSetup) -> tuple[Triple, Triple]:
    """Return the colours of a plain backdrop that has a floor or a table, and of that."""
    if on_dark(setup):
        return rgb("#070d14"), rgb("#17232f")
    return rgb("#eef3f5"), rgb("#c9d8df")


def plain_floor(
    setup: SceneSetup, xs: Sequence[float], ys: Sequence[float], height_m: float
) -> NodePath:
    """Return the level rectangle that stands for a floor or a table."""
    corners = [(x, y, height_m) for y in ys for x in xs]
    return set_unlit(mesh_node("floor", corners, grid_triangles(2, 2), plain_colours(setup)[1]))


def light_plainly(root: NodePath, setup: SceneSetup) -> None:
    """Light a scene brightly and evenly."""
    apply_look(root, _LIGHTING, setup.quality)


def make_plain(root: NodePath, setup: SceneSetup, viewpoint: Viewpoint) -> Viewpoint:
    """Light a scene that has no scenery, and return its viewpoint with the backdrop."""
    light_plainly(root, setup)
    return replace(viewpoint, background=_DARK if on_dark(setup) else _PALE)
