"""One duck, from its take-off until it has flown away or swum out of sight."""

import math
from collections.abc import Callable

from panda3d.core import LPoint3, LVector3, NodePath

from game.engine.drawing import add_model
from game.engine.easing import approach, bump, ease_out, lerp, smooth, span
from game.scenes.duck_hunt.afloat import set_afloat, vanish
from game.scenes.outdoors.painted import around

PLUMAGES = ("mallard", "teal", "hen")
DISTANCE_M = 4.0
_HEIGHT_M = 1.8
_LANDING_M = 5.6
_RISE_S, _LURED_RISE_S, _FALL_S, _LEAVE_S = 0.8, 1.4, 1.5, 2.2
_FLAPS_HZ = 2.2
_FLUSH_S, _GLIDE_S = 0.45, 2.8
_AFLOAT_SIZE = 1.0


class Duck:
    """A duck that holds its place in the air while it is the target, so the eyes keep still."""

    def __init__(
        self,
        root: NodePath,
        plumage: str,
        right_deg: float,
        *,
        size: float,
        lured: bool,
        calm: bool,
        on_splash: Callable[[LPoint3], None],
        flushed_from: LPoint3 | None = None,
    ) -> None:
        """A duck that is `flushed_from` a place darts out from there before it does as told."""
        self.node = add_model(f"duck_{plumage}", root, "glow")
        self.node.set_scale(size)
        self.flying, self._afloat = self.node.find("**/flying"), self.node.find("**/afloat")
        self._afloat.hide()
        # The middle of the bird, not of its body, is what the ring goes round.
        self.flying.set_pos(0, -0.035, -0.03)
        names = ("left_wing", "right_wing", "left_tip", "right_tip")
        self._wings = [self.node.find(f"**/{name}") for name in names]
        self._right_deg, self._side = right_deg, math.copysign(1, right_deg)
        self._calm, self._on_splash = calm, on_splash
        self.station = around(right_deg, DISTANCE_M, _HEIGHT_M)
        # A lured duck starts where the patient is looking already, and leads the eyes out.
        self._start = around(0, DISTANCE_M, 1.5) if lured else around(right_deg * 0.6, 6.5, 0.3)
        self._rise_s = _LURED_RISE_S if lured else _RISE_S
        self._flushed = flushed_from is not None
        if flushed_from is not None:
            self._start, self._rise_s = flushed_from, _FLUSH_S
        self._size, self._fall_s = size, _FALL_S
        self._then: Callable[[float], None] | None = None
        self._heading = -right_deg - self._side * 112
        self._act: Callable[[float], None] = self._hover
        self._acted_s = self._flap = 0.0
        self._from_hpr = LVector3()
        self._home: LPoint3 | None = None
        self._tumbles = False
        self.gone = False
        self.update(0.0)

    def come_down(self, home: LPoint3 | None, *, tumbling: bool, slowly: bool) -> None:
        """Land, and paddle to `home`; with none, paddle out of sight."""
        self._fall_s = _GLIDE_S if slowly else _FALL_S
        if slowly and self._flushed:
            self._rise_s = 2 * _FLUSH_S
        self._home, self._tumbles = home, tumbling and not self._calm
        self._begin(self._fall)

    def escape(self) -> None:
        self._begin(self._leave)

    def dismiss(self) -> None:
        self._home = None
        if self._act == self._paddle:
            self._begin(self._paddle)

    def update(self, dt_s: float) -> None:
        self._acted_s += dt_s
        self._act(dt_s)

    def _begin(self, act: Callable[[float], None]) -> None:
        if self._flushed:
            self._then = act
            return
        self._act, self._acted_s = act, 0.0
        self._start, self._from_hpr = self.node.get_pos(), LVector3(self.node.get_hpr())
        vanish(self.node, 0.0)

    def _beat(self, dt_s: float, hz: float, depth: float = 1.0) -> None:
        self._flap += 2 * math.pi * dt_s * (hz / 2 if self._calm else hz)
        inner = 16 + 44 * depth * math.cos(self._flap)
        outer = -8 + 28 * depth * math.sin(self._flap + 0.5)
        for wing, roll in zip(self._wings, (inner, -inner, outer, -outer), strict=True):
            wing.set_r(roll)

    def _hover(self, dt_s: float) -> None:
        t = self._acted_s
        risen = 1.0 if self._calm else 1 - (1 - span(t, 0, self._rise_s)) ** 2
        sway = 0.0 if self._calm else risen
        position = self._start + (self.station - self._start) * risen
        position += LVector3(0.1 * math.sin(0.9 * t), 0, 0.05 * math.sin(1.5 * t)) * sway
        self.node.set_pos(position)
        bank = self._side * (24 + 9 * sway * math.sin(0.9 * t))
        self.node.set_hpr(self._heading + 9 * sway * math.cos(0.9 * t), lerp(35, 4, risen), bank)
        self._beat(dt_s, lerp(1.3 * _FLAPS_HZ, _FLAPS_HZ, risen))
        self.flying.set_z(-0.03 - 0.012 * sway * math.cos(self._flap))
        vanish(self.node, span(t, 0.15, -0.05))
        if self._then is not None and t >= self._rise_s:
            act, self._then, self._flushed = self._then, None, False
            self._begin(act)

    def _fall(self, dt_s: float) -> None:
        share = span(self._acted_s, 0, self._fall_s)
        self.node.set_scale(lerp(self._size, _AFLOAT_SIZE, share))
        landing = around(self._side * 14 + self._right_deg * 0.1, _LANDING_M, 0.08)
        position = self._start + (landing - self._start) * smooth(share)
        heading, pitch, roll = self._from_hpr
        if self._tumbles:
            position.z = lerp(self._start.z, landing.z, share**2) + 1.5 * share * (1 - share)
            self.node.set_hpr(heading, lerp(pitch, 360, 1 - (1 - share) ** 1.6), roll * (1 - share))
            self._beat(dt_s, _FLAPS_HZ, 0.5)
        else:
            self.node.set_hpr(
                heading + self._side * 70 * bump(share), pitch + 15 * share, roll * (1 - share)
            )
            self._beat(dt_s, _FLAPS_HZ / 2, lerp(1, 0.35, ease_out(share)))
        self.node.set_pos(position)
        if share >= 1:
            self.flying.hide()
            self._afloat.show()
            set_afloat(self._afloat, length_m=0.3)
            self.node.set_pos_hpr((landing.x, landing.y, 0), (heading, 0, 0))
            self._on_splash(self.node.get_pos())
            self._begin(self._paddle)

    def _paddle(self, dt_s: float) -> None:
        position = self.node.get_pos()
        way = (self._home or self._start * 2) - position
        if way.length() > 0.1:
            self.node.set_pos(position + way.normalized() * min(way.length(), 0.9) * dt_s)
            wanted = math.degrees(math.atan2(-way.x, way.y))
        else:
            wanted = self._side * 100
        heading = self.node.get_h()
        wanted = heading + (wanted - heading + 180) % 360 - 180
        if abs(wanted - heading) > 0.5:
            self.node.set_h(approach(heading, wanted, dt_s, 0.9))
        if self._home is None:
            vanish(self.node, span(self._acted_s, 0.8, 1.8))
            self.gone = self._acted_s >= 1.8

    def _leave(self, dt_s: float) -> None:
        t = self._acted_s
        away = LVector3(self._side * 0.9 * t, 2.2 * t * t, 0.5 * t + 0.75 * t * t)
        self.node.set_pos(self._start + away * (0.3 if self._calm else 1))
        heading, pitch, roll = self._from_hpr
        turned = ease_out(t / 1.4)
        self.node.set_hpr(
            heading + self._side * 80 * turned,
            pitch + 16 * turned,
            lerp(roll, -self._side * 28, turned),
        )
        self._beat(dt_s, 1.25 * _FLAPS_HZ)
        vanish(self.node, span(t, _LEAVE_S - 0.7, _LEAVE_S))
        self.gone = t >= _LEAVE_S
