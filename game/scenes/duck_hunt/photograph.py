"""The photograph that a hit takes, and those of earlier outings, which hang in the boat."""

from collections.abc import Sequence
from functools import cache

import numpy as np
from panda3d.core import LPoint3, NodePath, Texture

from game.engine.drawing import grid_triangles, mesh_node, mix, rgb
from game.engine.easing import lerp, overshoot, smooth, span
from game.scenes.duck_hunt.afloat import vanish
from game.scenes.duck_hunt.voyage import find_picture
from game.scenes.outdoors import SETTINGS, Setting
from game.scenes.signs import PAPER, Shape, on_top, paint, sign, square

_PRINT_S = 2.6
_SHAKE = 0.07
"""How far the camera shakes at the least quality, in halves of the print's width."""
_ON_DECK = ((-0.2, 1.8), (0.2, 1.8), (-0.37, 1.68), (0.37, 1.68), (-0.07, 1.64), (0.09, 1.64))
_DECK_M = 0.41


@cache
def _border() -> Texture:
    outer, window = square(0.93, 0.95), square(0.78, 0.66, (0, 0.13))

    def frame(margin: float) -> Shape:
        return lambda x, y: np.maximum(outer(x, y), -window(x, y)) + np.float32(margin)

    return paint([(frame(0), rgb("#b9ad9a"), 1.0), (frame(0.015), PAPER, 1.0)], 256)


def _view(setting: Setting) -> NodePath:
    """Return the sky and the water of the moment, to go behind the subject."""
    shallows = mix(setting.water, setting.horizon, 0.5)
    bands = {-0.56: setting.water, -0.3: shallows, -0.28: setting.horizon, 0.82: setting.sky}
    points = [(x, 0, z) for z in bands for x in (-0.81, 0.81)]
    colours = np.repeat(list(bands.values()), 2, axis=0)
    return mesh_node("view", points, grid_triangles(len(bands), 2), colours)


def _print(
    parent: NodePath, subject: NodePath | Texture, setting: Setting, blur: float, order: int
) -> NodePath:
    """Add a print from -1 to 1 that faces -Y. With `blur`, its subject is there three times."""
    node = parent.attach_new_node("print")
    on_top(_view(setting), order).reparent_to(node)
    for shake in (-blur, blur, 0.0) if blur > 0.005 else (0.0,):
        holder = node.attach_new_node("subject")
        holder.set_pos(shake, 0, 0.1 + 0.4 * shake)
        if isinstance(subject, Texture):
            aspect = subject.get_x_size() / subject.get_y_size()
            half = min(0.58, 0.68 / aspect)
            sign(holder, subject, order=order + 1).set_scale(half * aspect, 1, half)
        else:
            # Flattened, but not quite, so that its parts still hide one another.
            holder.set_sy(0.1)
            copy = subject.copy_to(holder)
            copy.set_pos_hpr_scale((0, 0, 0), subject.get_hpr(), (1.9, 1.9, 1.9))
            copy.clear_color_scale()
            copy.set_bin("fixed", order + 1)
            copy.set_depth_write(not shake)
        vanish(holder, 0.62 if shake else 0.3 * blur / _SHAKE)
    sign(node, _border(), order=order + 2)
    return node


class Print:
    """A photograph as it is taken, which is the sharper and the larger for a better effort.

    There is no flash.
    """

    def __init__(
        self,
        root: NodePath,
        subject: NodePath | Texture,
        way: tuple[LPoint3, LPoint3],
        setting: Setting,
        *,
        quality: float,
        calm: bool,
    ) -> None:
        """`way` is where it appears, and where it is put away."""
        self.node = _print(root, subject, setting, _SHAKE * span(quality, 0.75, 0), 25)
        self._from, self._calm = way[0], calm
        self._to = self._from if calm else way[1]
        self._size_m, self._age_s = lerp(0.42, 0.56, quality), 0.0
        self.gone = False

    def update(self, dt_s: float) -> None:
        self._age_s += dt_s
        stowed = smooth(span(self._age_s, _PRINT_S - 0.8, _PRINT_S))
        grown = 1.0 if self._calm else lerp(0.85, 1, overshoot(self._age_s / 0.35))
        self.node.set_pos(self._from + (self._to - self._from) * stowed)
        self.node.set_scale(self._size_m * grown * lerp(1, 0.04, stowed))
        self.node.set_r(-7 * grown)
        self.gone = self._age_s >= _PRINT_S


class Album:
    """The prints of what the patient rowed out to see, propped on the deck. The newest stay."""

    def __init__(self, boat: NodePath, made: Sequence[str]) -> None:
        self._node = boat.attach_new_node("album")
        self._prints: list[NodePath] = []
        for find in made[-len(_ON_DECK) :]:
            self.add(find)

    def add(self, find: str) -> None:
        if (picture := find_picture(find)) is None:
            return
        self._prints.append(node := _print(self._node, picture, SETTINGS["day"], 0.0, 2))
        # The hands pass before it.
        node.set_depth_test(True, 1)
        if len(self._prints) > len(_ON_DECK):
            self._prints.pop(0).remove_node()
        for each, (x, y) in zip(self._prints, _ON_DECK, strict=False):
            each.set_pos_hpr_scale((x, y, _DECK_M), (0, -25, 22 * x), (0.072, 0.072, 0.072))
