"""A ring round a thing, which fills as evidence builds."""

from functools import cache

import numpy as np
from panda3d.core import NodePath

from game.engine.drawing import Triple, geom_node, grid_triangles, mesh_node, rgb, set_shown
from game.scenes.signs import GOLD, INK, PAPER, on_top

CALM = rgb("#8fe6d2")
"""The colour of a ring that fills with stillness."""
_STEPS = 48
"""The steps in which each half of the ring fills."""
_FEATHER = 0.016


@cache
def _band(half_width: float, colour: Triple, opacity: float, steps: int) -> NodePath:
    """Return a ring whose triangles are ordered from the bottom up, both sides at once."""
    radii = 1 + np.array([-1, -1, 1, 1]) * half_width + np.array([-1, 0, 0, 1]) * _FEATHER
    angles = np.linspace(0, np.pi, steps + 1)
    circle = np.column_stack([np.sin(angles), 0 * angles, -np.cos(angles)])
    right = (circle[:, None] * radii[:, None]).reshape(-1, 3)
    faces = grid_triangles(steps + 1, 4).reshape(steps, -1)
    order = np.hstack([faces, faces + len(right)]).ravel()
    colours = np.tile([(*colour, opacity * solid) for solid in (0, 1, 1, 0)], (len(right) // 2, 1))
    points = np.concatenate([right, right * (-1, 1, 1)])
    return mesh_node("band", points[order], np.arange(len(order)), colours[order])


def ring_node(
    parent: NodePath,
    half_width: float,
    colour: Triple,
    opacity: float = 1.0,
    *,
    steps: int = _STEPS,
) -> NodePath:
    """Add a smooth ring of radius 1 that faces -Y."""
    return _band(half_width, colour, opacity, steps).copy_to(parent)


class Gauge:
    """A ring of radius 1 that faces -Y: a bright fill in a dark track with a pale edge.

    So it shows against any backdrop, and without colour vision.
    It fills up both sides alike, and so never leads the eyes to the left or the right.
    """

    def __init__(
        self, parent: NodePath, colour: Triple = GOLD, *, half_width: float = 0.075, order: int = 20
    ) -> None:
        self.node = parent.attach_new_node("gauge")
        on_top(ring_node(self.node, half_width + 0.04, PAPER), order)
        on_top(ring_node(self.node, half_width + 0.018, INK), order + 1)
        self._fill = on_top(ring_node(self.node, half_width - 0.012, (1, 1, 1)), order + 2)
        self.paint(colour)
        self._steps = -1
        self.fill(0.0)

    def paint(self, colour: Triple) -> None:
        self._fill.set_color_scale(*colour, 1)

    def fill(self, share: float) -> None:
        steps = min(round(share * _STEPS), _STEPS)
        if steps == self._steps:
            return
        self._steps = steps
        if steps > 0:
            triangles = geom_node(self._fill).modify_geom(0).modify_primitive(0)
            triangles.set_nonindexed_vertices(0, steps * 36)
        set_shown(self._fill, steps > 0)
