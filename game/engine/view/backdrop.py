"""Keeps a picture of a scene's far scenery, which is most of what a software renderer draws.

The camera never moves, and the scenery only sways and ripples. So each frame draws one upright
strip of it again, shows the whole picture, and draws the rest of the scene over that.
"""

import math
from typing import cast

import panda3d.core as p3d

from game.engine.drawing import picture_card, set_shown
from game.engine.view.eyes import Frustum
from game.engine.window import Window

_FRONT, _BACK = p3d.BitMask32.bit(0), p3d.BitMask32.bit(1)
_STRIPS = 10
"""With so many, the slow scenery moves by about a pixel before it is drawn again."""


def put_in_backdrop(node: p3d.NodePath) -> None:
    """Mark scenery that hides nothing outside the backdrop. See `Scene.backdrop_is_steady`."""
    node.hide(_FRONT)
    node.show_through(_BACK)


def keep_in_front(node: p3d.NodePath) -> None:
    """Take a part of the backdrop out of it again, since it is quick or near."""
    node.hide(_BACK)
    node.show_through(_FRONT)


class Backdrop:
    """The kept picture of the backdrop, as `camera` sees it in `size` pixels."""

    def __init__(
        self, window: Window, camera: p3d.NodePath, size: tuple[int, int], colour: p3d.LColor
    ) -> None:
        self._window, self._width, self._strips = window, size[0], min(_STRIPS, size[0])
        self._view = cast(p3d.Camera, camera.node())
        fov_deg = self._view.get_lens().get_fov()
        self._across, self._up = (math.tan(math.radians(angle / 2)) for angle in fov_deg)
        self._buffer, texture = window.make_picture("backdrop", size)
        self._buffer.set_sort(self._buffer.get_sort() - 1)
        self._buffer.set_clear_color(colour)
        self._buffer.set_clear_depth_active(False)
        self._node = camera.attach_new_node("backdrop")
        self._lens = p3d.PerspectiveLens()
        strip_camera = p3d.Camera("strip", self._lens)
        strip_camera.set_camera_mask(_BACK)
        camera.get_top().hide(_BACK)
        self._region = self._buffer.make_mono_display_region()
        self._region.set_clear_depth_active(True)
        self._region.set_camera(self._node.attach_new_node(strip_camera))
        # Its pixels are those of the view, so none need be blended with its neighbours.
        texture.set_minfilter(p3d.SamplerState.FT_nearest)
        texture.set_magfilter(p3d.SamplerState.FT_nearest)
        card = picture_card(texture)
        card.reparent_to(self._node)
        card.set_pos_hpr_scale((0, 1, 0), (0, 0, 0), (self._across, 1, self._up))
        card.set_bin("background", -1)
        self._strip: int | None = None
        """The strip that was drawn last, or None while the picture is out of date."""

    @property
    def in_use(self) -> bool:
        return self._strip is not None

    def use(self, used: bool) -> None:
        """Get the next frame ready, with the picture or without it."""
        self._buffer.set_active(used)
        set_shown(self._node, used)
        self._view.set_camera_mask(_FRONT if used else p3d.PandaNode.get_all_camera_mask())
        if not used:
            self._strip = None
        elif self._strip is None:
            self._strip = 0
            self._draw(0, self._strips)
        else:
            self._strip = (self._strip + 1) % self._strips
            self._draw(self._strip, self._strip + 1)

    def close(self) -> None:
        self.use(False)
        self._node.remove_node()
        self._window.engine.remove_window(self._buffer)

    def _draw(self, first: int, end: int) -> None:
        width, strips = self._width, self._strips
        left, right = (width * edge // strips / width for edge in (first, end))
        self._region.set_dimensions(left, right, 0, 1)
        self._buffer.set_clear_color_active(end - first == strips)
        across, up = self._across, self._up
        Frustum(across * (2 * left - 1), across * (2 * right - 1), -up, up).apply_to(self._lens)
