"""The ring on the duck, the marks that close in on it, and the arrows that lead the eyes to it."""

from functools import cache

from panda3d.core import LPoint3, NodePath, Texture

from game.engine.drawing import rgb, set_shown
from game.engine.easing import bump, ease_out, lerp, smooth, span
from game.scenes.central_sign import sign_texture
from game.scenes.gauge import Gauge
from game.scenes.outdoors.painted import behind, order_at
from game.scenes.signs import GOLD, PAPER, disc, fade, outlined, paint, sign, stroke

_SKY = rgb("#cfe8f7")
_FRAME_M = 1.2
_CHEVRON = stroke(0.17, [(-0.3, 0.55), (0.3, 0.0), (-0.3, -0.55)])


@cache
def _mark(kind: str) -> Texture:
    corner = stroke(0.12, [(0.3, 0.7), (-0.4, 0.0), (0.3, -0.7)])
    shape = corner if kind == "corner" else _CHEVRON
    return paint(outlined(shape, GOLD if kind == "lure" else PAPER, 0.09), 64)


def _face(node: NodePath, at: LPoint3, eye: LPoint3, *, flat: bool) -> None:
    """Place a flat thing so that it looks undistorted: parallel to a screen, or facing the eye."""
    node.set_pos(at)
    if not flat:
        node.look_at(at + (at - eye))


class Sight:
    """A ring that follows the target and fills with `charge`."""

    def __init__(
        self, root: NodePath, eye: LPoint3, size: float, *, photo: bool, flat: bool, backed: bool
    ) -> None:
        """A ring that is `backed` has a patch of clear sky behind the duck, to hide scenery."""
        self._eye, self._flat = eye, flat
        self._radius_m = self._duck_m = 0.41 * size
        self._gauge = Gauge(root, half_width=0.085)
        self._node = self._gauge.node
        self._node.hide()
        self._sign = sign(self._node, sign_texture("ready"), order=25)
        self._sign.set_pos_hpr_scale((0, 0, -1.08), (0, 0, 0), (0.46, 1, 0.46))
        self._patch: NodePath = NodePath()
        if backed:
            self._patch = sign(self._node, paint([(disc(1.0), _SKY, 0.85)], 32))
            behind(self._patch, order_at(0) + 1)
        self._marks = []
        for angle in (45, 135, 225, 315):
            arm = self._node.attach_new_node("arm")
            arm.set_r(angle)
            mark = sign(arm, _mark("corner" if photo else "chevron"), order=24)
            mark.set_scale(0.36 if photo else 0.17)
            self._marks.append(mark)
        self.charge = self._age_s = 0.0
        self._target: NodePath | None = None
        self._ended_s, self._won = 1.0, False

    def aim(self, target: NodePath, mark: Texture, *, in_flight: bool = True) -> None:
        """Follow a duck, or frame something on the water, with a class's sign on the ring."""
        self._sign.set_texture(mark)
        self._radius_m = self._duck_m if in_flight else _FRAME_M
        self._sign.set_z(-1.08 if in_flight else 1.12)
        self._sign.set_scale(0.46 if in_flight else 0.36)
        if self._patch:
            set_shown(self._patch, in_flight)
        self._target, self.charge, self._age_s = target, 0.0, 0.0

    def release(self, *, won: bool) -> None:
        if self._target is None:
            return
        self._target, self._ended_s, self._won = None, 0.0, won
        if won:
            self._fill(1.0)

    def update(self, dt_s: float) -> None:
        if self._target is not None:
            self._age_s += dt_s
            self._fill(self.charge)
            _face(
                self._node,
                self._target.get_pos(self._node.get_parent()),
                self._eye,
                flat=self._flat,
            )
            self._node.set_scale(self._radius_m)
            fade(self._node, span(self._age_s, 0.1, 0.5))
        elif self._ended_s < 0.5:
            self._ended_s += dt_s
            share = self._ended_s / 0.5
            self._node.set_scale(self._radius_m * (1 + 0.3 * self._won * ease_out(share)))
            fade(
                self._node, min(1 - smooth(share), 1 if self._won else span(self._age_s, 0.1, 0.5))
            )

    def _fill(self, share: float) -> None:
        self._gauge.fill(share)
        for mark in self._marks:
            mark.set_x(-lerp(1.55, 1.3, share))


class Lure:
    """Arrows from the middle of the view out to the duck. A slow swell runs along them."""

    def __init__(self, root: NodePath, eye: LPoint3, *, calm: bool, flat: bool) -> None:
        self._eye, self._calm, self._flat = eye, calm, flat
        self._node = root.attach_new_node("lure")
        self._arrows = [sign(self._node, _mark("lure"), order=19) for _ in range(5)]
        self._node.hide()
        self._age_s = 0.0

    def lead_to(self, target: LPoint3) -> None:
        """Show the arrows, starting a little inside the half of the view that the patient sees."""
        side = -1 if target.x < 0 else 1
        start = LPoint3(-side * 0.45, target.y, target.z - 0.15)
        end = target - LPoint3(side * 0.9, 0, 0)
        for index, arrow in enumerate(self._arrows):
            at = start + (end - start) * index / (len(self._arrows) - 1)
            _face(arrow, LPoint3(at), self._eye, flat=self._flat)
            arrow.set_r(90 - side * 90)
        self._age_s = 0.0
        self._node.show()

    def hide(self) -> None:
        self._node.hide()

    def update(self, dt_s: float) -> None:
        if self._node.is_hidden():
            return
        self._age_s += dt_s
        for index, arrow in enumerate(self._arrows):
            due_s = self._age_s - 0.16 * index
            swell = 0.5 if self._calm else bump(due_s % 1.6 / 0.9)
            arrow.set_scale(0.11 + 0.05 * swell)
            fade(arrow, span(due_s, 0, 0.25) * lerp(0.75, 1, swell))
