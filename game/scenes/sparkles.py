"""Small pictures that drift and fade: stars, feathers, drops, notes, steam and light."""

import math
from dataclasses import dataclass
from functools import cache
from typing import Literal, get_args

from panda3d.core import LPoint3, LVector3, NodePath, Texture

from game.engine.drawing import rgb
from game.engine.easing import ease_out, overshoot, span
from game.scenes.signs import GOLD, INK, PAPER, disc, fade, grown, paint, sign, star, stroke

Kind = Literal["star", "feather", "drop", "note", "steam", "light"]
_RIGHT = LVector3.right()


@cache
def picture(kind: Kind) -> Texture:
    if kind == "star":
        shape = star(0.74, 0.1)
        return paint([(grown(shape, 0.1), PAPER, 1.0), (shape, GOLD, 1.0)], 64)
    if kind == "drop":
        return paint([(disc(0.9), rgb("#bfe6fb"), 0.95), (disc(0.25, (-0.3, 0.3)), PAPER, 0.9)], 16)
    if kind == "note":
        head, stem = disc(0.3, (-0.2, -0.5)), stroke(0.07, [(0.04, -0.5), (0.04, 0.7), (0.5, 0.35)])
        edges = [(grown(shape, 0.1), PAPER, 1.0) for shape in (head, stem)]
        return paint([*edges, (head, INK, 1.0), (stem, INK, 1.0)], 64)
    if kind == "feather":
        left, right = disc(1.25, (0.98, 0.1)), disc(1.25, (-0.98, 0.1))
        quill = stroke(0.035, [(0, -0.92), (0, 0.5)]), rgb("#d9c9ad"), 1.0
        return paint([(lambda x, y: left(x, y).clip(right(x, y)), PAPER, 1.0), quill], 64)
    colour = PAPER if kind == "steam" else rgb("#ffe27a")
    return paint([(disc(radius / 12), colour, 0.09) for radius in range(11, 2, -1)], 32)


def stars_for(quality: float) -> int:
    """Return how many stars a success of some quality brings."""
    return 5 + round(6 * quality)


@dataclass
class _Sparkle:
    node: NodePath
    start: LPoint3
    travel: LVector3
    size_m: float
    life_s: float
    fall_m: float
    turn_deg: float
    age_s: float


class Sparkles:
    """The sparkles of one scene. With `still`, for reduced motion, they fade without moving."""

    def __init__(self, parent: NodePath, *, still: bool, in_depth: bool = False) -> None:
        """Those that are `in_depth` go behind what is nearer. Others show over everything."""
        self._root, self._still = parent.attach_new_node("sparkles"), still
        if in_depth:
            self._root.set_depth_test(True, 1)
        self._alive: list[_Sparkle] = []
        for kind in get_args(Kind):
            picture(kind)

    @property
    def busy_s(self) -> float:
        """Return how long it is until the last one has faded."""
        return max((each.life_s - each.age_s for each in self._alive), default=0.0)

    def add(
        self,
        kind: Kind,
        at: LPoint3,
        travel: LVector3,
        size_m: float,
        *,
        life_s: float = 1.2,
        fall_m: float = 0.0,
        turn_deg: float = 0.0,
        delay_s: float = 0.0,
    ) -> None:
        node = self._root.attach_new_node(kind)
        node.set_billboard_point_world()
        sign(node, picture(kind), order=30)
        node.hide()
        self._alive.append(_Sparkle(node, at, travel, size_m, life_s, fall_m, turn_deg, -delay_s))

    def burst(
        self, at: LPoint3, count: int, reach_m: float, size_m: float, *, life_s: float = 1.2
    ) -> None:
        """Send a circle of stars outward from a point."""
        angles = [2 * math.pi * (index + 0.5) / count for index in range(count)]
        self._spread(at, angles, _RIGHT, reach_m, size_m, life_s)

    def fan(
        self,
        at: LPoint3,
        count: int,
        reach_m: float,
        *,
        across: LVector3 = _RIGHT,
        life_s: float = 1.5,
    ) -> None:
        """Send stars up from a point, clear of all below, in the upright plane along `across`."""
        angles = [2.6 * ((index + 0.5) / count - 0.5) for index in range(count)]
        self._spread(at, angles, across, reach_m, reach_m * min(0.17, 1.1 / count), life_s)

    def rise(self, kind: Kind, at: LPoint3) -> None:
        """Send up a few notes or puffs of steam from a thing on the table, or light it up."""
        if kind == "light":
            self.add(kind, at, LVector3(), 0.17, life_s=2.8)
            return
        for index in range(4):
            travel = LVector3(0.05 * math.sin(index * 2.4), 0, 0.11)
            size_m = 0.018 if kind == "note" else 0.035
            self.add(kind, at, travel, size_m, life_s=1.1, delay_s=0.25 * index)

    def update(self, dt_s: float) -> None:
        for each in self._alive:
            each.age_s += dt_s
            share = each.age_s / each.life_s
            if share >= 1:
                each.node.remove_node()
            elif share > 0:
                self._place(each, 0.6 if self._still else share)
                fade(each.node, span(share, 1, 0.6))
        self._alive = [each for each in self._alive if each.age_s < each.life_s]

    def _spread(
        self,
        at: LPoint3,
        angles: list[float],
        across: LVector3,
        reach_m: float,
        size_m: float,
        life_s: float,
    ) -> None:
        for angle in angles:
            out = (across * math.sin(angle) + LVector3.up() * math.cos(angle)) * reach_m
            turn_deg = math.copysign(40, math.sin(angle))
            self.add("star", at + out * 0.6, out * 0.4, size_m, life_s=life_s, turn_deg=turn_deg)

    @staticmethod
    def _place(each: _Sparkle, share: float) -> None:
        position = each.start + each.travel * ease_out(share)
        position.z -= each.fall_m * share * share
        each.node.set_pos(position)
        card = each.node.get_child(0)
        card.set_r(each.turn_deg * share)
        card.set_scale(each.size_m * (0.4 + 0.6 * overshoot(share * 4)))
