"""Rowing: the oars, the water that slips past, and the find that draws nearer."""

import math

import numpy as np
from panda3d.core import NodePath, SamplerState, Texture

from game.bundle import ASSETS
from game.engine.drawing import add_model
from game.engine.easing import approach, bump, lerp, span, there_and_back
from game.engine.scene import SceneSetup
from game.scenes.outdoors.painted import backdrop, cards, load_picture, lying, order_at
from game.scenes.outdoors.sky import soft_spot
from game.scenes.signs import fade

_STROKE_S, _GLIDE_S = 1.7, 2.8
_GLIDE_M = (1.6, 5.0)
"""How far a stroke carries the boat, at the least quality and at the best."""
_FAR_M, _NEAR_M = 22.0, 6.6
_GOAL_M = (1.9, 1.75)
"""The most room that the goal's picture takes, across and up."""
_IN_THE_SKY = ("geese", "osprey")
_FLOATING = ((-2.1, 0.1), (2.5, 0.22), (-3.4, 0.41), (1.7, 0.55), (-1.5, 0.7), (3.6, 0.86))
"""Each patch of leaves that slips past: how far to the right, and its share of the stretch."""
_STRETCH_M = (1.5, 17.0)


def find_picture(find: str) -> Texture | None:
    """Return the painting of a find of the marsh, if it has one."""
    if not find.isidentifier() or not (ASSETS / "pictures" / "finds" / f"{find}.jpg").is_file():
        return None
    picture = load_picture(f"finds/{find}")
    picture.set_minfilter(SamplerState.FT_linear_mipmap_linear)
    return picture


class Voyage:
    """Rows toward a find. The boat stays where it is, and all else comes toward it.

    In a headset and with reduced motion nothing slips past, since that would make people ill.
    """

    def __init__(self, root: NodePath, boat: NodePath, setup: SceneSetup) -> None:
        self.node = root.attach_new_node("voyage")
        self.node.set_shader_input("time_s", 0.0)
        # The goal is on the sound side, where it is sure to be seen and no hand is before it.
        self._side = 1.0 if setup.affected_side == "left" else -1.0
        self._clearing = not setup.plain
        self._oars = {side: _oar(boat, side) for side in (-1.0, 1.0)}
        still = setup.immersive or setup.reduced_motion or setup.plain
        self._leaves = [] if still else [self._leaf(index) for index in range(len(_FLOATING))]
        self.goal: NodePath = NodePath()
        """The middle of what is rowed to. It is empty while there is none."""
        self.picture: Texture | None = None
        self._card: NodePath = NodePath()
        self._old: NodePath = NodePath()
        self.rowed_m = self._from_m = self._to_m = 0.0
        self._nearness = self._from_nearness = self._to_nearness = 0.0
        self._stroke_s, self._pace, self._set_s, self._afloat = _GLIDE_S, 1.0, 1.0, 0.0
        self._place(0.0)

    def head_for(self, find: str, *, already_there: bool) -> None:
        """Put a find ahead, in place of the last."""
        self._old.remove_node()
        self._old, self._card, self.goal = self._card, NodePath(), NodePath()
        self._nearness = self._from_nearness = self._to_nearness = float(already_there)
        self.picture, self._set_s = find_picture(find), 0.0
        if (picture := self.picture) is None:
            return
        aspect = picture.get_x_size() / picture.get_y_size()
        height_m = min(_GOAL_M[1], _GOAL_M[0] / aspect)
        foot_m = 1.7 if find in _IN_THE_SKY else 0.0
        frame = np.array([(0, 0, foot_m), (height_m * aspect, 0, 0), (0, 0, height_m)])
        self._card = self.node.attach_new_node("goal")
        backdrop(self._card, cards(picture, [frame]), order_at(0) - 1)
        if self._clearing:
            # A patch of mist sets it off from the rest of the marsh.
            mist_m = height_m + 1.7
            mist = np.array([(0, 0, foot_m + (height_m - mist_m) / 2), (3.8, 0, 0), (0, 0, mist_m)])
            backdrop(self._card, cards(soft_spot(), [mist] * 2, (1, 1, 1, 0.42)), order_at(0) - 2)
        if not foot_m:
            backdrop(self._card, cards(picture, [frame], (0.55, 0.66, 0.74, 0.4)), 14).set_sz(-0.6)
        self.goal = self._card.attach_new_node("middle")
        self.goal.set_z(foot_m + height_m / 2)
        self._place(0.0)

    def stroke(self, quality: float | None, strokes_left: int) -> None:
        """Pull once. With no `quality` the game has helped. The last stroke always arrives."""
        self._stroke_s, self._pace = 0.0, 1.0 if quality is not None else 0.7
        self._from_m, self._from_nearness = self.rowed_m, self._nearness
        self._to_m += lerp(*_GLIDE_M, quality or 0.0)
        share = 1.0 if strokes_left <= 1 else lerp(0.6, 1.4, quality or 0.0) / strokes_left
        self._to_nearness += (1 - self._to_nearness) * share

    def update(self, dt_s: float) -> None:
        afloat = float(bool(self._card))
        if self._stroke_s < _GLIDE_S or self._set_s < 1 or abs(afloat - self._afloat) > 0.01:
            self._stroke_s += dt_s * self._pace
            self._set_s += dt_s
            self._afloat = approach(self._afloat, afloat, dt_s, 0.2)
            self._place(1 - (1 - span(self._stroke_s, 0.15, _GLIDE_S)) ** 2.4)

    def _place(self, glided: float) -> None:
        self.rowed_m = lerp(self._from_m, self._to_m, glided)
        self._nearness = lerp(self._from_nearness, self._to_nearness, glided)
        share = span(self._stroke_s, 0, _STROKE_S)
        pull = there_and_back(share, (0, 0.5), (0.55, 1))
        for side, oar in self._oars.items():
            oar.set_hpr(-side * lerp(38, 74, pull), -4 - 9 * bump(span(share, 0, 0.55)), 0)
        near_m, far_m = _STRETCH_M
        for leaf, (right_m, place) in zip(self._leaves, _FLOATING, strict=False):
            ahead = (place - self.rowed_m / (far_m - near_m)) % 1
            leaf.set_pos(right_m, lerp(near_m, far_m, ahead), 0)
            fade(leaf, span(ahead, 1, 0.7) * max(self._afloat, span(self.rowed_m, 0, 0.5)))
        if self._old:
            fade(self._old, 1 - self._set_s)
        if self._card:
            # Equal steps of nearness then look equal on screen.
            distance_m = 1 / lerp(1 / _FAR_M, 1 / _NEAR_M, self._nearness)
            self._card.set_pos(self._side * lerp(2.2, 1.55, self._nearness), distance_m, 0)
            fade(self._card, min(self._set_s, 1))

    def _leaf(self, index: int) -> NodePath:
        patch = self.node.attach_new_node("slipping")
        size_m = (1.1 * (-1) ** index, 1.1)
        backdrop(patch, cards(load_picture("lily_pads"), [lying(0, 0, size_m)]), 15)
        glints = [lying(90, 0.9 * math.sin(index + turn), (0.05, 0.7)) for turn in (1, 3)]
        backdrop(patch, cards(soft_spot(), glints, (1, 1, 1, 0.5)), 15).set_y(1.1)
        return patch


def _oar(boat: NodePath, side: float) -> NodePath:
    oar = add_model("oar", boat)
    oar.set_pos(side * 0.4, 2.08, 0.43)
    return oar
