"""The reward for rest: a butterfly that comes nearer while the body is still, and then settles."""

import math

from panda3d.core import LPoint3, LVector3, NodePath

from game.engine.easing import bump, clamp, lerp, smooth, span
from game.scenes.parts.props import Props, set_size

_FLIGHT_S, _STAY_S = 1.1, 2.0
_WAITING = (0.3, 0.62)
"""How near it comes during a rest, with no stillness and with all. That is clear of the limb."""


class Butterfly:
    """With `still`, for reduced motion, it does not fly or flap: it grows, and shrinks away."""

    def __init__(self, parent: NodePath, *, size: float, from_afar: LVector3, still: bool) -> None:
        self.node = Props("props").add("butterfly", parent, "glow")
        self.node.hide()
        self._wings = self.node.find("**/left_wing"), self.node.find("**/right_wing")
        self._size, self._afar, self._still = size, from_afar, still
        self._nearness = self._beat = self._stay_s = 0.0
        self._called = False

    @property
    def busy_s(self) -> float:
        """Return how long it is until it has gone, or 0 while it means to stay."""
        if self._called:
            return 0.0
        return self._stay_s + _FLIGHT_S if self._stay_s > 0 else self._nearness * _FLIGHT_S

    def settle(self) -> None:
        """Land for a while."""
        self._stay_s = _STAY_S

    def update(self, dt_s: float, perch: LPoint3, stillness: float | None) -> None:
        """Move on by a frame. `stillness` is from 0 to 1 in a rest trial, and None outside one."""
        self._stay_s -= dt_s
        self._called = stillness is not None
        wanted = float(self._stay_s > 0) if stillness is None else lerp(*_WAITING, stillness)
        if wanted == self._nearness == 0:
            return
        step = dt_s / _FLIGHT_S
        self._nearness += clamp(wanted - self._nearness, -step, step)
        away = 0.3 if self._still else 1 - smooth(self._nearness)
        flying = span(away, 0, 0.05)
        sway = LVector3(math.sin(away * 7), 0, 0.8) * bump(away) * 0.12 * self._afar.length()
        self.node.set_pos(perch + self._afar * away + sway)
        self.node.set_hpr(20 - 50 * bump(away), 32, 0)
        grown = self._nearness**0.5 if self._still else smooth(span(self._nearness, 0, 0.3))
        set_size(self.node, self._size * grown)
        self._beat += dt_s * lerp(0.35, 2.0, flying) * (not self._still)
        raised = 14 + lerp(14, 26, flying) * (1 - math.cos(self._beat * math.tau))
        self._wings[0].set_r(raised)
        self._wings[1].set_r(-raised)
