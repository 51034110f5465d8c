"""The tasks that closing the hand achieves: drinking, pouring, squeezing and carrying."""

import math
from abc import abstractmethod
from typing import ClassVar

from panda3d.core import LMatrix4, LPoint3, LQuaternion, LVector3

from game.engine.drawing import rgb
from game.engine.easing import ease_out, lerp, smooth, span, there_and_back
from game.scenes.hand.dish import Dish, Stream
from game.scenes.hand.reach import THUMB_UP_DEG, Bearing, from_wrist, reach
from game.scenes.hand.task import Bench, Pose, Task
from game.scenes.parts import sizes
from game.scenes.parts.hand import load_grip
from game.scenes.parts.props import bounds, set_size
from game.scenes.parts.rig import turned

_CLOSE_S = 0.45
_CUP_TOP_M = sizes.CUP_HEIGHT_M / 2
_CUP_HOME = LPoint3(0.115, -0.04, _CUP_TOP_M + 0.002)
_FRUIT_HOME = LPoint3(0.125, -0.025, sizes.FRUIT_RADIUS_M + sizes.FRUIT_STAND_M)


class _Grasp(Task):
    """The hand closes on a thing, uses it, puts it back and opens."""

    hold_s = 2.85
    most_by_evidence: ClassVar[float] = 0.88
    stand_off: ClassVar[LVector3] = LVector3(0, -0.02, 0.044)
    """How far the open hand keeps back from the thing, along the hand's axes."""
    at_rest: ClassVar[Bearing] = Bearing(upright=1.0)

    def __init__(self, bench: Bench, thing: str, home: LPoint3) -> None:
        super().__init__(bench)
        self.held, self.home = self.carried(thing), home
        grip = load_grip(self.grip)
        self.centres = grip.centres
        self.in_hand = LQuaternion(turned(*grip.hand_hpr).conjugate())
        """How the thing is turned in the hand."""

    def pose(self, time_s: float, effort: float) -> Pose:
        closure = max(self.closure(time_s), effort * self.most_by_evidence)
        closure *= 1 - ease_out((time_s - self.hold_s) / _CLOSE_S)
        at, bearing = self.carry(time_s)
        grasp = reach(self.centre(closure), at, bearing)
        self.held.set_pos_quat(at, self.in_hand * grasp.turn)
        self.use(time_s, closure)
        back = grasp.point(self.stand_off * max(1 - closure * len(self.centres), 0))
        return Pose(from_wrist(back, bearing), closure, 0.8 * effort * (time_s >= self.hold_s))

    def closure(self, time_s: float) -> float:
        return ease_out(time_s / _CLOSE_S)

    def centre(self, closure: float) -> LPoint3:
        """Return where the thing is in the hand."""
        return self.centres[0]

    def toward(self, goal: LPoint3, along: float, up: float) -> LPoint3:
        """Return a point on the way from home to a goal, which rises apart from going across."""
        way = goal - self.home
        return self.home + LVector3(way.x * along, way.y * along, way.z * up)

    @abstractmethod
    def carry(self, time_s: float) -> tuple[LPoint3, Bearing]:
        """Return where the thing is, and how the hand is carried."""

    @abstractmethod
    def use(self, time_s: float, closure: float) -> None:
        """Show what the thing does, once it is placed."""


class _Mug(_Grasp):
    grip = "cup"

    def __init__(self, bench: Bench, mug: str, colour: str) -> None:
        super().__init__(bench, mug, _CUP_HOME)
        self.drink = bench.props.add("drink", self.held, "gloss")
        self.drink.set_color_scale(*rgb(colour), 1)
        self.drink.set_z(_CUP_TOP_M - 0.012)


class Drink(_Mug):
    """Each movement raises the mug toward the lips, and leaves less in it.

    It stops short of them, where the whole hand can still be seen.
    """

    _SIP = LPoint3(0.05, -0.085, 0.165)

    def __init__(self, bench: Bench, mug: str, colour: str) -> None:
        super().__init__(bench, mug, colour)
        self.stand("saucer", LPoint3(self.home.x, self.home.y, 0), 0.07)

    def carry(self, time_s: float) -> tuple[LPoint3, Bearing]:
        up = there_and_back(time_s, (0.3, 1.2), (2.0, self.hold_s))
        tilt = there_and_back(time_s, (0.8, 1.4), (1.85, 2.4)) * self.amount
        bearing = Bearing(THUMB_UP_DEG - 24 * tilt, upright=1 - 0.6 * tilt)
        return self.toward(self._SIP, up, math.sin(up * math.pi / 2)), bearing

    def use(self, time_s: float, closure: float) -> None:
        below_rim_m = lerp(0.012, 0.05, self.progress(span(time_s, 1.25, 1.95)))
        self.drink.set_z(_CUP_TOP_M - below_rim_m)
        # The drink stays level until it reaches the rim.
        up = self.held.get_relative_vector(self.bench.node, LVector3.up())
        slope = LVector3(-up.x, -up.y, 0) / up.z
        slope *= min(1, below_rim_m / sizes.CUP_RADIUS_M / max(slope.length(), 1e-6))
        level = LMatrix4(self.drink.get_mat())
        level.set_cell(0, 2, slope.x)
        level.set_cell(1, 2, slope.y)
        self.drink.set_mat(level)

    def passed(self, from_s: float, to_s: float) -> None:
        if from_s < 2.1 <= to_s and self.used == 0:
            self.bench.emit("steam", self.home + LVector3(0, 0, 0.09))


class Serve(_Mug):
    """One movement sets a full mug on a guest's saucer, and the hand comes back empty."""

    hold_s, length_s = 1.7, 3.2
    dish_at = LPoint3(0.0, 0.03, 0)

    def __init__(self, bench: Bench, colour: str) -> None:
        super().__init__(bench, "tea_mug", colour)

    def pose(self, time_s: float, effort: float) -> Pose:
        pose = super().pose(time_s, effort)
        away, wrist = smooth(span(time_s, self.hold_s + 0.4, self.length_s)), pose.reach.wrist
        start = reach(self.centres[0], self.home, self.at_rest).point(self.stand_off)
        # The hand goes back sideways, the way that it came, which keeps it clear of the mug.
        return pose._replace(reach=from_wrist(wrist + (start - wrist) * away, self.at_rest))

    def carry(self, time_s: float) -> tuple[LPoint3, Bearing]:
        along = smooth(span(time_s, 0.4, self.hold_s))
        goal = self.dish_at + LVector3(0, 0, self.home.z)
        lift = LVector3(0, 0, 0.03 * there_and_back(time_s, (0.3, 0.8), (1.2, self.hold_s)))
        return self.toward(goal, along, along) + lift, self.at_rest

    def use(self, time_s: float, closure: float) -> None:
        if self.used:
            self.held.hide()

    def end_movement(self) -> None:
        self.held.copy_to(self.dish.node).set_pos(0, 0, self.home.z)
        super().end_movement()

    def passed(self, from_s: float, to_s: float) -> None:
        if from_s <= self.hold_s < to_s:
            self.bench.emit("steam", self.dish_at + LVector3(0, 0, 0.12))


class Pour(_Grasp):
    """Each turn of the forearm tips a jug over a dish, which fills or whose plant grows."""

    grip = "cup"
    dish_at = LPoint3(0.0, 0.03, 0)
    _BEAK_DEG = 38.0
    """The beak points a little toward the wrist, so that it is lowest once the jug is tipped."""
    _TIPPED = Bearing(30.0, 28.0)

    def __init__(
        self, bench: Bench, jug: str, colour: str, *, grains: bool = False, clouds: bool = False
    ) -> None:
        super().__init__(bench, jug, _CUP_HOME - LVector3(0, 0, 0.002))
        low, high = bounds(self.held.get_child(0), self.held)
        self.in_hand = turned(self._BEAK_DEG) * self.in_hand
        self._lip = LVector3(0 if jug == "shaker" else low.x, 0, high.z)
        self._stream, self._clouds = Stream(bench.props, bench.node, colour, grains=grains), clouds
        # The thumb is under the jug as it pours, and must clear the rim.
        above_m = 0.066 if jug == "shaker" else 0.028
        lip = self.dish_at + LVector3(0.55 * self.dish.radius_m, 0, self.dish.mouth_m + above_m)
        lip_in_hand = LPoint3(self.centres[0] + self.in_hand.xform(self._lip))
        self._over = reach(lip_in_hand, lip, self._TIPPED).point(self.centres[0])

    def carry(self, time_s: float) -> tuple[LPoint3, Bearing]:
        up = there_and_back(time_s, (0.25, 0.85), (2.3, self.hold_s))
        tilt = there_and_back(time_s, (0.55, 1.25), (1.95, 2.55))
        return self.toward(self._over, tilt, up), self.at_rest.toward(self._TIPPED, tilt)

    def use(self, time_s: float, closure: float) -> None:
        progress = self.progress(span(time_s, 1.3, 2.1))
        self.dish.fill(progress)
        if self._clouds:
            self.dish.cloud(progress)
        lip = self.bench.node.get_relative_point(self.held, self._lip)
        self._stream.run(lip, self.dish.surface_m, time_s, (1.2, 1.95), self.amount)


class PourTea(Pour):
    """The teapot that was filled is poured from, and then stays on the table."""

    def __init__(self, bench: Bench, colour: str) -> None:
        super().__init__(bench, "held_teapot", colour)

    def put_down(self) -> Dish:
        self.held.hide()
        pot = Dish(self.bench.props, self.bench.node.get_parent(), "teapot")
        pot.node.set_pos(self.home.x, self.home.y, 0)
        pot.thing.set_h(self.held.get_h())
        return pot


class SqueezeBall(_Grasp):
    """An exercise ball, squeezed in the upturned hand."""

    grip, length_s, hold_s = "ball", 1.9, 1.3
    most_by_evidence = 0.6
    stand_off = LVector3(0, 0, 0)
    at_rest = Bearing(140.0, 16.0)

    def __init__(self, bench: Bench, thing: str = "ball", home: LPoint3 | None = None) -> None:
        super().__init__(bench, thing, home or LPoint3(0.075, -0.03, 0.085))
        self.in_hand = turned()

    def closure(self, time_s: float) -> float:
        return ease_out(time_s / _CLOSE_S) * lerp(0.8, 1, self.quality)

    def centre(self, closure: float) -> LPoint3:
        whole, squeezed = self.centres
        return whole + (squeezed - whole) * span(closure, 0.5, 1)

    def carry(self, time_s: float) -> tuple[LPoint3, Bearing]:
        up = there_and_back(time_s, (0, 0.9), (self.hold_s, self.length_s)) * self.amount
        return self.home + LVector3(-0.012, 0, 0.026) * up, self.at_rest

    def use(self, time_s: float, closure: float) -> None:
        squash = span(closure, 0.5, 1)
        self.held.set_scale(*(lerp(1, end, squash) for end in sizes.BALL_SQUASH))


class Squeeze(SqueezeBall):
    """Each movement squeezes half a fruit, or wrings a sponge, over a dish."""

    length_s, hold_s = 3.3, 2.85
    most_by_evidence = 0.46
    stand_off = LVector3(0, -0.006, 0.02)
    at_rest = Bearing(92.0)

    def __init__(self, bench: Bench, thing: str, colour: str) -> None:
        super().__init__(bench, thing, _FRUIT_HOME)
        self.stand("fruit_stand", LPoint3(self.home.x, self.home.y, 0), 0.045)
        self._stream = Stream(bench.props, bench.node, colour, grains=False)

    def closure(self, time_s: float) -> float:
        wringing = there_and_back(time_s, (0.9, 1.3), (2.0, 2.3)) * self.amount
        return 0.5 * ease_out(time_s / _CLOSE_S) + 0.5 * wringing

    def carry(self, time_s: float) -> tuple[LPoint3, Bearing]:
        goal = self.dish_at + LVector3(0.01, -0.004, max(self.dish.mouth_m, 0.07) + 0.064)
        up = there_and_back(time_s, (0.25, 0.8), (2.4, self.hold_s))
        over = there_and_back(time_s, (0.5, 1.1), (2.1, 2.6))
        return self.toward(goal, over, up), Bearing(lerp(self.at_rest.roll_deg, 116, over))

    def use(self, time_s: float, closure: float) -> None:
        super().use(time_s, closure)
        self.dish.fill(self.progress(span(time_s, 1.2, 2.1)))
        under = self.held.get_pos() + LVector3(-0.008, -0.004, -0.026)
        self._stream.run(under, self.dish.surface_m, time_s, (1.1, 1.95), self.amount)


class CarryFruit(_Grasp):
    """Closing takes a fruit to the basket, and opening lets it fall in."""

    grip, length_s, hold_s = "fruit", 2.95, 1.3
    at_rest = Bearing(62.0)
    stand_off = Squeeze.stand_off
    dish_at = LPoint3(-0.045, 0.01, 0)
    _FALL_S = (1.55, 1.85)
    _HEAP = ((-0.036, 0.018, 0), (0.034, 0.022, 0), (0, -0.036, 0), (0, 0.002, 0.05))

    def __init__(self, bench: Bench, fruit: str = "orange", stand: str = "fruit_stand") -> None:
        super().__init__(bench, fruit, _FRUIT_HOME)
        self.stand(stand, LPoint3(self.home.x, self.home.y, 0), 0.045)
        self._fruit = fruit
        self._over = self.dish_at + LVector3(0.02, 0, 0.128)

    def carry(self, time_s: float) -> tuple[LPoint3, Bearing]:
        up = there_and_back(time_s, (0.25, 0.85), (2.2, 2.65))
        along = there_and_back(time_s, (0.55, self.hold_s), (1.8, 2.4))
        return self.toward(self._over, along, up), self.at_rest

    def use(self, time_s: float, closure: float) -> None:
        fall, last = span(time_s, *self._FALL_S), self.used + 1 >= self.bench.uses
        ripening = ease_out(span(time_s, 2.65, self.length_s)) * (not last)
        set_size(self.held, ripening if fall >= 1 else float(self.used < self.bench.uses))
        if fall >= 1:
            self.held.set_pos(self.home)
        elif time_s > self.hold_s:
            way = self.dish_at + LVector3(self._place()) - self._over
            self.held.set_pos(self._over + way * fall**2)

    def passed(self, from_s: float, to_s: float) -> None:
        if from_s < self._FALL_S[1] <= to_s:
            landed = self.bench.props.add(
                self._fruit, self.dish.node, "gloss", tint=self.bench.tint
            )
            landed.set_pos(self._place())
            landed.set_scale(lerp(0.8, 1, self.quality))

    def _place(self) -> LPoint3:
        """Return where the next fruit lies in the basket. More than fit take a turn of the heap."""
        lap, index = divmod(self.used, len(self._HEAP))
        spot = turned(60 * lap).xform(LVector3(*self._HEAP[index]))
        return LPoint3(spot + LVector3(0, 0, sizes.FRUIT_RADIUS_M + 0.002))
