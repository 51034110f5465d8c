"""What standing up is for: picking, planting and watering. Each guides the right hand."""

import math
import random
from abc import ABC, abstractmethod
from dataclasses import dataclass

from panda3d.core import LPoint3, LVector3, NodePath

from game.engine.easing import lerp, smooth, span, there_and_back
from game.engine.scene import SceneSetup
from game.scenes.parts import sizes
from game.scenes.parts.hand import load_grip
from game.scenes.parts.props import Props, set_size
from game.scenes.parts.rig import turned
from game.scenes.parts.shadows import add_shadow
from game.scenes.sit_stand.garden import FLOWERS, TREES, add_flower, grown_in, petal_colours
from game.scenes.sit_stand.movement import Movement
from game.scenes.sit_stand.person import Person
from game.scenes.sit_stand.skeleton import Place
from game.scenes.sparkles import Sparkles
from game.scenes.steps import Job

RISES = 5
"""The most rises that one chore has."""
STOOL = LPoint3(0.45, -0.16, 0)
_STOOL_TOP = STOOL + LVector3(0, 0, sizes.STOOL_HEIGHT_M)
_IN_REACH = (
    (0.24, 0.5, 1.68),
    (0.06, 0.47, 1.69),
    (0.32, 0.52, 1.76),
    (0.15, 0.57, 1.65),
    (0.2, 0.42, 1.77),
)
_OUT_OF_REACH = (
    (0.5, 1.0, 1.78),
    (0.36, 1.3, 1.7),
    (0.42, 0.82, 1.9),
    (0.5, 1.12, 1.93),
    (0.3, 1.5, 1.8),
    (0.34, 1.0, 2.12),
    (0.2, 1.18, 1.68),
)
_OVER_BASKET_M = 0.189
"""How high above the stool the hand lets a fruit go."""
_HANDED_OVER_S = 1.9
"""When the hand takes or leaves its thing, at the top of a rise or back on the chair."""
_FACING_VIEWER_DEG = 105


@dataclass(frozen=True)
class Spot:
    """What a chore is given. Its points are in the space of `skeleton`."""

    parent: NodePath
    person: Person
    props: Props
    things: Props
    sparkles: Sparkles


class Chore(ABC):
    """A task in the garden that the person stands up to do.

    Its picture follows from the movement under way and from the count of `rises`.
    """

    goal: LPoint3
    """What the person looks at while reaching."""

    def __init__(self, spot: Spot) -> None:
        self.spot, self.person = spot, spot.person
        self.rises = 0
        """Those that have begun."""
        self.qualities = [0.0] * RISES
        """Of each rise, from 0 to 1. A better one grows a larger plant, or picks a larger fruit."""
        self.reach = 0.0
        """How far the hand has gone toward the goal, from 0 to 1."""
        self.presence = 1.0
        self._groups: list[NodePath] = []
        self._in_hand = load_grip("fruit").centres[0]

    @abstractmethod
    def update(self, movement: Movement) -> None:
        """Place the things and the right hand for this moment of the movement."""

    @property
    def quality(self) -> float:
        return self.qualities[self.rises - 1]

    def set_presence(self, share: float) -> None:
        """Scale its things, from absent (0) to full size (1)."""
        self.presence = share
        for group in self._groups:
            set_size(group, share)

    def remove(self) -> None:
        for group in self._groups:
            group.remove_node()

    def _group(self, pivot: LPoint3) -> NodePath:
        """Return a node with the parent's space, which comes and goes about a point."""
        outer = self.spot.parent.attach_new_node("chore")
        outer.set_pos(pivot)
        self._groups.append(outer)
        inner = outer.attach_new_node("things")
        inner.set_pos(-pivot)
        return inner

    def _around(self, at: LPoint3, *hpr: float) -> Place:
        """Return the place of the hand that holds a round thing at a point."""
        turn = turned(*hpr)
        return Place(LPoint3(at - turn.xform(LVector3(self._in_hand))), turn)

    def _carrying(self, roll_deg: float) -> Place:
        """Return the hand's place before the waist, clear of the thigh and level in any lean."""
        elbow_height = self.person.bones["chest"].point(LPoint3(0.245, 0, 0.2))
        return Place(elbow_height + LVector3(0, 0.22, -0.14), turned(6, 4, roll_deg))

    def _hold(self, hand: Place, closure: float, readiness: float) -> LPoint3:
        """Place and shape the hand, and return where a thing in it is."""
        hand = self.person.place_grasp("right", hand, self._in_hand)
        if closure > 0:
            self.person.hands["right"].close(closure, "fruit")
        else:
            self.person.hands["right"].change_grip("relax", "fruit", readiness)
        return hand.point(self._in_hand)


def _reaching(time_s: float) -> float:
    return there_and_back(time_s, (0.85, 1.7), (2.15, 3.0))


def _in_basket(index: int) -> LVector3:
    """Return where a fruit lies in the basket: the first in its middle, and the rest round it."""
    radius_m = sizes.FRUIT_RADIUS_M
    if index == 0:
        return LVector3(0, 0, radius_m + 0.004)
    return LVector3(turned(60 * (index - 1)).xform((2.02 * radius_m, 0, radius_m + 0.006)))


class Pick(Chore):
    """Standing up picks a fruit, and sitting down puts it in the basket."""

    def __init__(self, spot: Spot, fruit: str) -> None:
        super().__init__(spot)
        foot = LPoint3(sizes.TREE_CROWN[0], sizes.TREE_CROWN[1] + 0.22, 0)
        tree = self._group(foot)
        spot.props.add("tree", tree).set_two_sided(True)
        add_shadow(tree, foot + LVector3(-0.1, 0, 0.003), 0.45, 0.3)
        for place in _OUT_OF_REACH:
            spot.props.add(fruit, tree, "gloss").set_pos(*place)
        self._tree, self._stool = tree, self._group(_STOOL_TOP)
        Props("props").add("basket", self._stool).set_pos(_STOOL_TOP)
        self._fruit = [spot.props.add(fruit, tree, "gloss") for _ in _IN_REACH]
        for each, place in zip(self._fruit, _IN_REACH, strict=True):
            each.set_pos(*place)
        self.goal = LPoint3(*_IN_REACH[0])

    def update(self, movement: Movement) -> None:
        time_s, resting = movement.time_s, self.person.resting_hand("right")
        if not self.rises:
            self._hold(resting, 0.0, 0.0)
            return
        index, carrying = self.rises - 1, self._carrying(150)
        fruit, self.goal = self._fruit[index], LPoint3(*_IN_REACH[index])
        before = time_s < _HANDED_OVER_S
        self.reach = _reaching(time_s) * movement.standing
        if movement.standing:
            hand = (resting if before else carrying).toward(
                self._around(self.goal, 8, 48, 95), self.reach
            )
            held = self._hold(hand, smooth(span(time_s, 1.6, _HANDED_OVER_S)), self.reach)
            fruit.set_pos(self.goal if before else held)
            return
        over, share = _STOOL_TOP + LVector3(0, 0, _OVER_BASKET_M), _reaching(time_s)
        hand = (carrying if before else resting).toward(self._around(over, -35, -12, 30), share)
        held = self._hold(hand, smooth(span(time_s, 2.15, _HANDED_OVER_S)), share)
        way = _STOOL_TOP + _in_basket(index) - over
        fruit.reparent_to(self._stool)
        fruit.set_scale(1 + 0.25 * self.quality * span(time_s, _HANDED_OVER_S, 2.25))
        fruit.set_pos(held if before else over + way * span(time_s, _HANDED_OVER_S, 2.25) ** 2)


class _BasketChore(Chore):
    """A chore at the hanging basket, which has room for one plant a rise."""

    _SMALL_M, _GROWN_M = 0.17, 0.36

    def __init__(self, spot: Spot, flower: str, colour: str, ahead_m: float) -> None:
        super().__init__(spot)
        self.goal = LPoint3(0.16, ahead_m, sizes.HANGING_SOIL_M)
        foot = LPoint3(self.goal.x, ahead_m + 0.56, 0)
        self._post = self._group(foot)
        basket = spot.props.add("hanging_basket", self._post)
        basket.set_pos(self.goal.x, ahead_m, 0)
        basket.set_two_sided(True)
        add_shadow(self._post, foot + LVector3(0, 0, 0.003), 0.2, 0.35)
        self._plants = [add_flower(spot.things, flower, colour, self._post) for _ in range(RISES)]
        self._petals = [plant.find(f"**/{flower}_petals") for plant in self._plants]
        for index in range(RISES):
            self._set_in_basket(index, 0.0)

    def _hole(self, index: int) -> LPoint3:
        """Return where a plant goes. The far ones come first, so that the hand has room."""
        angle = math.radians((0, 72, -72, 144, -144)[index])
        return self.goal + LVector3(math.sin(angle), math.cos(angle), 0) * 0.095

    def _set_in_basket(self, index: int, grown: float) -> None:
        plant, out = self._plants[index], (self._hole(index) - self.goal) * 260 * grown
        plant.reparent_to(self._post)
        plant.set_pos_quat(self._hole(index), turned(_FACING_VIEWER_DEG) * turned(0, -out.y, out.x))
        grown_m = self._GROWN_M * lerp(0.85, 1.3, self.qualities[index])
        plant.set_scale(lerp(self._SMALL_M, grown_m, grown))


class Plant(_BasketChore):
    """Standing up sets a young plant in the basket, and sitting down fetches the next."""

    def __init__(self, spot: Spot, flower: str, colour: str) -> None:
        super().__init__(spot, flower, colour, 0.6)
        self._stool = self._group(_STOOL_TOP)
        self._roots = [spot.props.add("root_ball", self._stool) for _ in range(RISES)]

    def update(self, movement: Movement) -> None:
        time_s, resting = movement.time_s, self.person.resting_hand("right")
        before, share = time_s < _HANDED_OVER_S, _reaching(time_s)
        carrying = resting.toward(self._carrying(80), self.presence)
        index = self.rises - movement.standing
        self.reach = share * movement.standing
        if movement.standing:
            hole = self._around(self._hole(index) + LVector3(0, 0, 0.05), 4, 0, 80)
            hand = (carrying if before else resting).toward(hole, share)
            held = self._hold(hand, smooth(span(time_s, 2.15, _HANDED_OVER_S)), share)
        elif index < RISES:
            waiting = self._around(self._on_stool(index), -35, -20, 65)
            hand = (resting if before else carrying).toward(waiting, share)
            held = self._hold(hand, smooth(span(time_s, 1.6, _HANDED_OVER_S)), share)
        else:
            held = self._hold(resting, 0.0, 0.0)
        for each, (plant, roots) in enumerate(zip(self._plants, self._roots, strict=True)):
            planted = each < index or (each == index and movement.standing and not before)
            set_size(roots, float(not planted))
            if planted:
                self._set_in_basket(each, 1.0 if each < index else smooth(span(time_s, 2.0, 3.1)))
                continue
            in_hand = each == index and before == movement.standing
            roots.set_pos(held if in_hand else self._on_stool(each))
            plant.reparent_to(self._stool)
            plant.set_pos(roots.get_pos() + LVector3(0, 0, 0.03))

    def _on_stool(self, index: int) -> LPoint3:
        angle = index * math.pi / 2
        return _STOOL_TOP + LVector3(0.08 * math.sin(angle), 0.08 * math.cos(angle), 0.03)


class Water(_BasketChore):
    """Each rise waters the basket. Its plants grow, and one more comes into flower."""

    _HANDLE = LPoint3(0, 0.078, -0.03)
    _POURING_S = (1.55, 2.4)

    def __init__(self, spot: Spot, flower: str, colour: str) -> None:
        super().__init__(spot, flower, colour, 0.84)
        self._can = spot.props.add("can", spot.parent, "gloss")
        self._groups.append(self._can)
        self._drops = 0

    def update(self, movement: Movement) -> None:
        time_s, person = movement.time_s, self.person
        self.reach = there_and_back(time_s, (0.7, 1.55), (2.45, 3.2)) * movement.standing
        tilt = there_and_back(time_s, (1.2, 1.7), (2.35, 2.8))
        pouring = Place(self.goal + LVector3(0, -0.44, 0.21), turned(0, -28 * tilt, 90))
        holding = person.resting_hand("right").toward(self._carrying(90), self.presence)
        wanted = holding.toward(pouring, self.reach)
        # The handle turns in the fist, so that the can tips further than the wrist does.
        handle = person.place_grasp("right", wanted, self._HANDLE).point(self._HANDLE)
        self._can.set_pos_quat(handle, turned(roll=-90) * wanted.turn)
        person.hands["right"].close(0.86 * self.presence, "fist")
        watered = self.rises - movement.standing * smooth(span(time_s, 3.0, 1.9))
        for index, petals in enumerate(self._petals):
            self._set_in_basket(
                index, 0.25 + 0.35 * watered / RISES + 0.4 * span(watered, index, index + 1)
            )
            set_size(petals, float(watered > index + 0.3))
        drops = int(22 * time_s)
        if (
            movement.standing
            and self._POURING_S[0] <= time_s < self._POURING_S[1]
            and drops != self._drops
        ):
            spout = self.spot.parent.get_relative_point(self._can, sizes.CAN_SPOUT)
            spread = LVector3(math.sin(time_s * 90), math.cos(time_s * 50), 0) * 0.05
            way = self.goal + spread - spout
            level = LVector3(way.x, way.y, 0)
            size_m = lerp(0.01, 0.016, self.quality)
            self.spot.sparkles.add("drop", spout, level, size_m, life_s=0.45, fall_m=-way.z)
        self._drops = drops


STEPS = ("sow", "water", "pick")


def make_chore(job: Job, spot: Spot, setup: SceneSetup) -> Chore:
    """Set out a job. Where its goal does not suit it, it is about the garden's newest flower.

    To pick with no tree for a goal is to pick apples.
    """
    if job.step == "pick":
        return Pick(spot, job.goal.removesuffix("_tree") if job.goal in TREES else "apple")
    flowers = [name for name in grown_in(setup.growth) if name in FLOWERS]
    flower = job.goal if job.goal in FLOWERS else flowers[0]
    kind = Plant if job.step == "sow" else Water
    return kind(spot, flower, petal_colours(setup.growth)[flower])


def chores_for(setup: SceneSetup) -> list[Job]:
    """Return the level's own chores in the order of play.

    A level's `garden` plants and picks what the garden holds: the newest first, then watering or
    picking apples, then the rest shuffled.
    """
    water, apples = Job("water", 2 * RISES), Job("pick", 2 * RISES)
    named = {"fruit": [apples], "plant": [water], "cycle": [apples, water]}
    if (asked := setup.options.get("task", "cycle")) in named:
        return named[asked]
    newest, *others = (
        Job("sow" if name in FLOWERS else "pick", 2 * RISES, name)
        for name in grown_in(setup.growth)
    )
    rest = [water, apples, *others]
    random.Random(setup.seed + setup.growth.visits).shuffle(rest)
    return [newest, *rest]
