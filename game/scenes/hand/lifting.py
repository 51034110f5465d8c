"""The tasks that lifting the wrist achieves: the fingertips raise a lid, a switch or a lever.

The thing stands on a pedestal, with its tab above the fingers. Evidence lifts them toward it.
"""

import math

from panda3d.core import LPoint3, LVector3, NodePath

from game.engine.easing import bump, ease_out, lerp, smooth, span
from game.scenes.hand.dish import SWITCH_DEG, Stream
from game.scenes.hand.reach import Bearing, from_wrist
from game.scenes.hand.task import Bench, Pose, Task
from game.scenes.parts import sizes
from game.scenes.parts.props import set_size
from game.scenes.parts.rig import turned
from game.scenes.sparkles import Kind

_WRIST = LPoint3(0.13, -0.095, 0.029)
_ROLL_DEG, _CURL = 8.0, 0.3
_FLAT_DEG, _TOUCH_DEG = 8.0, 33.0
"""The wrist's extension with the hand on the table, and as the fingertips meet the tab."""
_LIFT_DEG = (46.0, 58.0)
"""The extension that a success reaches, at the least quality and at the best."""
_HEADING_DEG = from_wrist(_WRIST, Bearing(0.0, 0.0)).turn.get_hpr().x
_AHEAD = turned(_HEADING_DEG)
_THING = LPoint3(_WRIST.xy + _AHEAD.xform(LVector3(-0.004, 0.156 - sizes.TAB[1], 0)).xy, 0)
_ON_PEDESTAL = _THING + LVector3(0, 0, sizes.PEDESTAL_M)


class _Lifted(Task):
    """The forearm stays on the table, and the hand rises from it."""

    grip = "relax"
    _LOWERING_S = (1.7, 2.5)

    def __init__(self, bench: Bench) -> None:
        super().__init__(bench)
        self.stand("pedestal", _THING, 0.06)

    def lift(self, time_s: float, effort: float) -> Pose:
        extension_deg = max(
            lerp(_FLAT_DEG, lerp(*_LIFT_DEG, self.quality), ease_out(time_s / 0.9)),
            lerp(_FLAT_DEG, _TOUCH_DEG - 2, effort),
        )
        lowered = smooth(span(time_s, *self._LOWERING_S))
        bearing = Bearing(_ROLL_DEG, lerp(extension_deg, _FLAT_DEG, lowered))
        return Pose(from_wrist(_WRIST, bearing), _CURL)

    @staticmethod
    def thrown(time_s: float) -> float:
        """Return how far the tab has gone, from 0 to 1. It keeps ahead of the fingertips."""
        return ease_out(span(time_s, 0.12, 0.62))


class Lift(_Lifted):
    """One lift opens the thing, or switches it on."""

    dish_at = _ON_PEDESTAL

    def __init__(self, bench: Bench, open_deg: float, effect: Kind | None = None) -> None:
        super().__init__(bench)
        thing, name = self.dish.thing, self.dish.name
        thing.set_h(_HEADING_DEG)
        self.dish.node.find("shadow").set_scale(0.6)
        self._lid = thing.find(f"**/{name}_lid")
        self._open_deg, self._effect = open_deg, effect
        views = list(thing.find_all_matches(f"**/{name}_on?"))
        for view in views:
            view.hide()
        self._view = views[bench.turn % len(views)] if views else NodePath()
        if self._view and open_deg == SWITCH_DEG:
            self._view.set_shader_input("finish", (0, 0, 0, 1))

    def pose(self, time_s: float, effort: float) -> Pose:
        thrown = 1.0 if self.used else self.thrown(time_s)
        self._lid.set_p(-self._open_deg * thrown)
        if self._view and thrown > 0.1:
            self._view.show()
        # Opened, it turns to show what is in it.
        shown = 1.0 if self.used else smooth(span(time_s, self._LOWERING_S[1] - 0.2, 3.1))
        self.dish.thing.set_h(lerp(_HEADING_DEG, 8, shown))
        return self.lift(time_s, effort)

    def passed(self, from_s: float, to_s: float) -> None:
        for at_s in (0.3, 1.3) if self.quality > 0.5 else (0.3,):
            if self._effect is not None and from_s < at_s <= to_s:
                spout = LVector3(_AHEAD.xform(LVector3(-0.068, 0, 0))) * (self._effect == "steam")
                self.bench.emit(self._effect, self.dish_at + spout + LVector3(0, 0, 0.11))


class _Levered(_Lifted):
    """A thing whose lever springs back as the hand comes down. Its spout is over the dish."""

    dish_at = LPoint3(_THING + _AHEAD.xform(LVector3(sizes.TAP_SPOUT[0], sizes.TAP_SPOUT[1], 0)))

    def __init__(self, bench: Bench, name: str, tint: str = "") -> None:
        super().__init__(bench)
        self.thing = bench.props.add(name, bench.node, "gloss", tint=tint)
        self.thing.set_pos_hpr(_ON_PEDESTAL, LVector3(_HEADING_DEG, 0, 0))
        self.spout = bench.node.get_relative_point(self.thing, sizes.TAP_SPOUT)
        self._lever = self.thing.find(f"**/{name}_lid")

    def lift(self, time_s: float, effort: float) -> Pose:
        self._lever.set_p(-SWITCH_DEG * self.thrown(time_s) * smooth(span(time_s, 2.6, 2.15)))
        return super().lift(time_s, effort)


class Tap(_Levered):
    """Each lift opens a tap, and the dish under it fills."""

    def __init__(self, bench: Bench, colour: str, *, grains: bool = False) -> None:
        super().__init__(bench, "tap", colour)
        self._stream = Stream(bench.props, bench.node, colour, grains=grains)

    def pose(self, time_s: float, effort: float) -> Pose:
        self.dish.fill(self.progress(span(time_s, 0.5, 2.3)))
        self._stream.run(self.spout, self.dish.surface_m, time_s, (0.3, 2.2), self.amount)
        return self.lift(time_s, effort)


class Shake(_Levered):
    """Each lift shakes a bough, and what is ripe on it falls into the basket beneath."""

    _RIPE = 3

    def __init__(self, bench: Bench, piece: str) -> None:
        super().__init__(bench, "post")
        self._bough = self.thing.find("**/post_bough")
        self._ripe = [
            bench.props.add(piece, bench.node, "gloss", tint=bench.tint) for _ in range(self._RIPE)
        ]
        self._heap = [
            bench.props.add(piece, self.dish.node, "gloss", tint=bench.tint)
            for _ in range(self._RIPE * bench.uses)
        ]
        for index, each in enumerate(self._heap):
            layer, place = divmod(index, 9)
            each.set_pos(turned(137.5 * index).xform(LVector3(0.015 * place**0.5, 0, 0.02)))
            each.set_z(each.get_z() + 0.02 * layer)
            each.hide()

    def pose(self, time_s: float, effort: float) -> Pose:
        self._bough.set_r(5 * math.sin(14 * time_s) * bump(span(time_s, 0.2, 1.6)))
        for place, piece in enumerate(self._ripe):
            hanging = self.spout + _AHEAD.xform(LVector3(0.028 * (place - 1), 0, 0.008 * place))
            # A better lift shakes more of them down.
            falls = place <= self.quality * (self._RIPE - 1) + 0.5
            fall = span(time_s, 0.5 + 0.25 * place, 0.9 + 0.25 * place) * falls
            piece.set_pos(hanging + (self.dish_at + LVector3(0, 0, 0.02) - hanging) * fall**2)
            if fall >= 1:
                self._heap[min(self.used, self.bench.uses - 1) * self._RIPE + place].show()
                piece.set_pos(hanging)
            set_size(piece, smooth(span(time_s, 2.6, self.length_s)) if fall >= 1 else 1.0)
        return self.lift(time_s, effort)
