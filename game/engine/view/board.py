"""Shows widgets on a board inside the scene, for stereo and for a headset."""

import math

import panda3d.core as p3d

from game.engine import theme
from game.engine.scene import Viewpoint
from game.engine.ui import Painter
from game.engine.ui.layer import Layer

_AWAY_M = 2.0
_ABOVE_DEG = 27.0
"""The angle from the scene's line of sight up to the board's top edge."""
_WIDTH_M = 3.2
_SHARPNESS = 1.5


class Board:
    """A board that stays in place when the head turns. It shows the top middle of a layer."""

    def __init__(self, root: p3d.NodePath, viewpoint: Viewpoint, *, life_size: bool) -> None:
        self._painter = Painter(None)
        width, height = (round(n * _SHARPNESS) for n in (theme.DESIGN_WIDTH, theme.DESIGN_HEIGHT))
        self._painter.fit(width, height)
        above_deg = _ABOVE_DEG if life_size else viewpoint.vertical_fov_deg / 2 - 1
        self._node = root.attach_new_node("board")
        self._node.set_pos(*viewpoint.eye)
        self._node.look_at(*viewpoint.look_at)
        self._painter.root.reparent_to(self._node)
        self._painter.root.set_scale(_WIDTH_M / width)
        top_m = _AWAY_M * math.tan(math.radians(above_deg))
        self._painter.root.set_pos(-_WIDTH_M / 2, _AWAY_M, top_m)

    def paint(self, layer: Layer) -> None:
        layer.lay_out(self._painter.fonts, self._painter.bounds)
        self._painter.begin()
        layer.draw(self._painter)

    def remove(self) -> None:
        self._node.remove_node()
