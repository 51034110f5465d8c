"""The tasks that opening the hand achieves. Each starts from a fist with something in it."""

import math

from panda3d.core import LPoint3, LVector3, NodePath

from game.engine.easing import bump, clamp, ease_out, lerp, smooth, span, there_and_back
from game.scenes.hand.reach import Bearing, Reach, from_wrist, reach
from game.scenes.hand.task import Bench, Pose, Task
from game.scenes.parts.props import bounds, set_size

_OPEN_S = 0.5
_MOST_BY_EVIDENCE = 0.7
_PALM = LVector3(0.002, 0.072, -0.0155)
"""The hollow of the palm, from the wrist."""
_GOLDEN_ANGLE = 2.39996


def _spiral(index: int, count: int, radius_m: float) -> LVector3:
    """Return one of `count` points that cover a level disc evenly."""
    reach_m, angle = radius_m * math.sqrt((index + 0.5) / count), index * _GOLDEN_ANGLE
    return LVector3(reach_m * math.cos(angle), reach_m * math.sin(angle), 0)


def _opened(time_s: float, effort: float, closing_s: tuple[float, float]) -> float:
    opened = max(ease_out(time_s / _OPEN_S), effort * _MOST_BY_EVIDENCE)
    return opened * (1 - smooth(span(time_s, *closing_s)))


class Drop(Task):
    """The upturned fist opens, and tips its handful into a dish. It then fetches the next."""

    grip = "fist"
    dish_at, _SUPPLY = LPoint3(-0.025, 0.0, 0), LPoint3(0.175, 0.055, 0)
    _WAITING = LPoint3(0.14, -0.07, 0.068)
    _FETCHED_S = 2.55

    def __init__(
        self, bench: Bench, piece: str, handful: int, *, sinks: bool = False, fills: bool = False
    ) -> None:
        """Pieces that `sink` are not seen again. With `fills`, the dish's level rises too."""
        super().__init__(bench)
        self._handful, self._sinks, self._fills = handful, sinks, fills
        self._pieces = [self._piece(piece, self.dish.node, n) for n in range(handful * bench.uses)]
        self._size_m = bounds(self._pieces[0], self.dish.node)[1].z
        self._held = [self._piece(piece, bench.node, n) for n in range(handful)]
        low, high = bounds(self._held[0], bench.node)
        self._radius_m = max(*high, *-low)
        self._tightest = clamp(1.0 - 19 * self._radius_m, 0.5, 0.93)
        """How far the fingers close before they meet what they hold."""
        supply, count = self.stand("side_dish", self._SUPPLY, 0.055), min(3 * handful, 18)
        for index in range(count):
            place = _spiral(index, count, max(0.032 - self._size_m, 0.018))
            self._piece(piece, supply, index).set_pos(place + LVector3(0, 0, 0.008 + self._size_m))
        self._over = self.dish_at + LVector3(0.03, 0.006, max(self.dish.mouth_m, 0.07) + 0.062)
        self._palm = _PALM - LVector3(0, 0, self._radius_m)

    def _piece(self, name: str, parent: NodePath, index: int) -> NodePath:
        piece = self.bench.props.add(name, parent, "gloss", tint=self.bench.tint)
        piece.set_h(index * 67)
        return piece

    def pose(self, time_s: float, effort: float) -> Pose:
        # An empty hand goes loose on its way to the next handful.
        opened = _opened(time_s, effort, (2.25, 2.65)) * (1 - 0.45 * smooth(span(time_s, 1.4, 1.8)))
        up = there_and_back(time_s, (0.3, 0.8), (1.7, 2.15))
        over = there_and_back(time_s, (0.5, 1.05), (1.55, 2.05))
        fetching = there_and_back(time_s, (1.55, 2.15), (2.7, self.length_s))
        way = self._over - self._WAITING
        palm = self._WAITING + LVector3(way.x * over, way.y * over, way.z * up)
        palm += (self._SUPPLY + LVector3(0, 0, 0.06 + self._size_m) - self._WAITING) * fetching
        tipped = there_and_back(time_s, (0.75, 1.2), (2.7, self.length_s))
        hand = reach(self._palm, palm, Bearing(142 - 52 * tipped - 60 * fetching, 15.0))
        self._hold(hand, time_s)
        self._let_fall(time_s)
        progress = self.progress(span(time_s, 1.4, 2.4))
        self.dish.fill(progress) if self._fills else self.dish.grow(progress)
        return Pose(hand, self._tightest * (1 - opened))

    def _hold(self, hand: Reach, time_s: float) -> None:
        more = self.used + (time_s > 0) < self.bench.uses
        for place, piece in enumerate(self._held):
            waiting = time_s <= self._leaves_s(place) and self.used < self.bench.uses
            set_size(piece, float(waiting or (more and time_s > self._FETCHED_S)))
            # Across the palm, where the fingers leave most room.
            x, y, _z = _spiral(place, self._handful, 0.017 * (self._handful > 1))
            piece.set_pos(hand.point(self._palm + LVector3(x, 0.35 * y, 0)))

    def _leaves_s(self, place: int) -> float:
        return 1.1 + 0.25 * place / self._handful

    def _let_fall(self, time_s: float) -> None:
        for index, piece in enumerate(self._pieces):
            handful, place = divmod(index, self._handful)
            if handful < self.used:
                continue
            since_s = time_s - self._leaves_s(place) if handful == self.used else -1.0
            sunk = span(since_s, 0.6, 1.4) * self._sinks
            set_size(piece, (since_s > 0) * (1 - sunk) * lerp(0.85, 1.15, self.quality))
            if since_s > 0:
                start = LPoint3(self._over - self.dish_at)
                fall = span(since_s, 0, 0.34)
                way = self._resting_place(handful, place) - start
                bounce_m = 0.006 * bump(span(since_s, 0.34, 0.5))
                # It rolls off the palm toward the eyes, clear of the little finger.
                out = LVector3(-0.026, -0.022, 0) * math.sin(math.pi * fall**0.7)
                piece.set_pos(start + out + LVector3(way.x, way.y, way.z * fall) * fall)
                piece.set_z(piece.get_z() + bounce_m)

    def _resting_place(self, handful: int, place: int) -> LPoint3:
        room_m = max(0.9 * self.dish.radius_m - self._size_m, 0.01)
        spot = _spiral(place * self.bench.uses + handful, len(self._pieces), room_m)
        return LPoint3(spot + LVector3(0, 0, self.dish.surface_m + 0.7 * self._size_m))


class FeedRobin(Task):
    """The upturned fist opens on some seed, and the robin hops up to eat it."""

    grip = "fist"
    dish_at = LPoint3(-0.07, 0.03, 0)
    _HAND = from_wrist(LPoint3(0.16, -0.07, 0.052), Bearing(160.0, 10.0))
    _SEEDS = 9

    def __init__(self, bench: Bench) -> None:
        super().__init__(bench)
        self._robin = self.carried("robin")
        self._fingers = self._HAND.point(LVector3(-0.004, 0.135, -0.018))
        self._seeds = [bench.props.add("seed", bench.node, "glow") for _ in range(self._SEEDS)]
        for index, seed in enumerate(self._seeds):
            at = self._HAND.point(
                _PALM + _spiral(index, self._SEEDS, 0.012) - LVector3(0, 0, 0.003)
            )
            seed.set_pos_hpr(at, LVector3(index * 67, 0, 0))
            seed.set_color_scale(0.55, 0.42, 0.3, 1)

    def pose(self, time_s: float, effort: float) -> Pose:
        opened = _opened(time_s, effort, (2.75, self.length_s))
        eaten = span(time_s, 1.1, 2.2)
        for index, seed in enumerate(self._seeds):
            set_size(seed, 1.3 * (opened > 0.15 and index >= eaten * self._SEEDS))
        there = span(time_s, 0.55, 1.0) * (1 - span(time_s, 2.3, 2.75))
        # It waits a little nearer after each meal, and the more so after a good one.
        tame = self.progress(float(time_s > 2.0))
        waiting = self.dish_at + LVector3(0.01 * tame, -0.11 * tame**0.3, 0.02 * (tame == 0))
        at = waiting + (self._fingers - waiting) * there
        self._robin.set_pos(at + LVector3(0, 0, 0.2) * there * (1 - there))
        self._robin.set_hpr(lerp(-112, -128, there), -40 * bump(eaten * 3 % 1), 0)
        return Pose(self._HAND, 0.93 * (1 - opened))

    def passed(self, from_s: float, to_s: float) -> None:
        if from_s < 2.3 <= to_s:
            self.bench.emit("note", self.dish_at + LVector3(0, 0, 0.07))
