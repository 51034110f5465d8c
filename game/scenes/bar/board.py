"""The parts of the Graz display. They lie in the XZ plane; the goals are at X = -1 and 1."""

import numpy as np
from panda3d.core import NodePath

from game.engine.drawing import Triple, grid_triangles, mesh_node, mix, rgb
from game.engine.easing import approach
from game.scenes.gauge import ring_node
from game.scenes.signs import GOLD, PAPER, fade, on_top, paint, sign, star

BACKGROUND = rgb("#0d1f2a")
_GLOW, _TRACK, _LINE, _BAR = rgb("#1f4757"), rgb("#0a1921"), rgb("#6f9bab"), rgb("#5fd6cd")
_FEATHER = 0.0035
_CAP_STEPS = 13


def capsule(half_length: float, radius: float, colour: Triple, *, sheen: float = 0.0) -> NodePath:
    """Return a bar along X with round ends and a smooth edge. `sheen` lightens its top."""
    angles = np.linspace(-np.pi / 2, np.pi / 2, _CAP_STEPS)
    cap = np.column_stack([np.cos(angles), 0 * angles, np.sin(angles)])
    outward = np.concatenate([cap, -cap, cap[:1]])
    ends = np.outer([1] * _CAP_STEPS + [-1] * _CAP_STEPS + [1], (half_length, 0, 0))
    points = np.concatenate([ends + outward * out for out in (0, radius, radius + _FEATHER)])
    colours = np.ones((len(points), 4))
    colours[:, :3] = np.clip(np.array(colour) + sheen * points[:, 2:] / radius, 0, 1)
    colours[-len(ends) :, 3] = 0
    return mesh_node("capsule", points, grid_triangles(3, len(ends)), colours)


def _drawn(parent: NodePath, node: NodePath, order: int) -> NodePath:
    node.reparent_to(parent)
    return on_top(node, order)


def draw_glow(board: NodePath) -> None:
    """Draw the soft light behind everything."""
    angles, radii = np.linspace(0, 2 * np.pi, 33), np.linspace(0, 1, 7)
    oval = np.column_stack([1.9 * np.cos(angles), 0 * angles, 1.15 * np.sin(angles)])
    points = (radii[:, None, None] * oval).reshape(-1, 3)
    tints = [mix(BACKGROUND, _GLOW, np.cos(radius * np.pi / 2) ** 2) for radius in radii]
    glow = mesh_node("glow", points, grid_triangles(7, 33), np.repeat(tints, 33, axis=0))
    _drawn(board, glow, 0).clear_transparency()


def draw_cross(board: NodePath) -> None:
    """Draw the track that the bar runs in, and the cross."""
    _drawn(board, capsule(0.46, 0.003, _LINE), 2).set_r(90)
    _drawn(board, capsule(1, 0.118, mix(_GLOW, _LINE, 0.4)), 2)
    _drawn(board, capsule(1, 0.112, _TRACK), 3)
    _drawn(board, capsule(0.87, 0.002, _LINE), 4)
    for x in (-0.75, -0.5, -0.25, 0.25, 0.5, 0.75):
        _drawn(board, capsule(0.02, 0.002, _LINE), 4).set_pos_hpr((x, 0, 0), (0, 0, 90))


class Arm:
    """One side's bar, and its goal. The bar reaches the goal as the command fires."""

    def __init__(self, board: NodePath, side: float) -> None:
        self._board, self._side = board, side
        self.goal = board.attach_new_node("goal")
        self.goal.set_x(side)
        self.goal.set_scale(0.088)
        on_top(ring_node(self.goal, 0.03, _LINE), 6)
        self._mark = self.goal.attach_new_node("mark")
        on_top(ring_node(self._mark, 0.08, PAPER), 7)
        self._star = sign(self._mark, paint([(star(0.56, 0.08), GOLD, 1.0)]), order=8)
        self._mark.hide()
        self._bar = board.attach_new_node("bar")
        self._length = self.charge = self._marked = 0.0
        self.cued = self._helped = False
        self._full_s = 0.0

    def reach(self, for_s: float, *, helped: bool = False) -> None:
        """Fill the bar for a while: at once or, if the game has `helped`, slowly and in grey."""
        self._full_s, self._helped = for_s, helped

    def update(self, dt_s: float) -> None:
        self._full_s -= dt_s
        full = self._full_s > 0
        wanted = 1.0 if full else self.charge
        if abs(wanted - self._length) > 0.002:
            lag_s = (0.5 if self._helped else 0.04) if full else 0.02
            self._length = approach(self._length, wanted, dt_s, lag_s)
            self._helped &= full or self._length > 0.01
            bar = capsule(self._length / 2, 0.088, _LINE if self._helped else _BAR, sheen=0.09)
            self._bar.remove_node()
            self._bar = _drawn(self._board, bar, 5)
            self._bar.set_x(self._side * self._length / 2)
            fade(self._bar, min(self._length * 10 - 0.1, 1))
        self._marked = approach(
            self._marked, float(self.cued or (full and not self._helped)), dt_s, 0.1
        )
        fade(self._mark, self._marked)
