"""One of the patient's arms at the table, and the task before it."""

from collections.abc import Callable
from dataclasses import dataclass

from panda3d.core import CullFaceAttrib, LPoint3, LVector3, NodePath

from game.engine.easing import bump, smooth, span
from game.engine.scene import SceneSetup
from game.scenes.hand.dish import Dish
from game.scenes.hand.reach import SHOULDER, Reach, elbow_for, from_wrist
from game.scenes.hand.repertoire import Recipe
from game.scenes.hand.served import BESIDE, BESIDE_PEDESTAL, BEYOND, MANY, Served
from game.scenes.hand.task import Bench, Task
from game.scenes.parts.hand import SIDES, Hand, Side
from game.scenes.parts.props import Props, set_size
from game.scenes.parts.shadows import as_shadow
from game.scenes.sparkles import Kind, Sparkles

_CHANGE_S = 1.0


@dataclass(frozen=True)
class Order:
    """A task to set out."""

    name: str
    recipe: Recipe
    uses: int
    tint: str = ""
    dress: Callable[[Dish], None] | None = None
    """Adds to a new dish what its model lacks."""


class Arm:
    """The patient's forearm and hand.

    It is worked out as a right arm, in a node that is mirrored for a left one. That node's origin
    is the middle of the work on the table: `place`, for a right arm.
    """

    def __init__(
        self,
        parent: NodePath,
        side: Side,
        setup: SceneSetup,
        props: Props,
        sparkles: Sparkles,
        *,
        first: Order,
        place: LPoint3,
        size: float,
    ) -> None:
        self.node = parent.attach_new_node(f"{side}-arm")
        across = SIDES[side]
        self.node.set_pos(across * place.x, place.y, place.z)
        self.node.set_scale(across * size, size, size)
        if side == "left":
            self.node.set_attrib(CullFaceAttrib.make_reverse())
        self.hand = Hand(self.node, "right", setup)
        as_shadow(self.hand.shadow)
        self._props, self._sparkles = props, sparkles
        self._keeps_hold = set(setup.classes) == {"close", "open"}
        beside = BESIDE_PEDESTAL if "wrist" in setup.classes else BESIDE
        self.served = Served(BEYOND if "left" in setup.classes else beside)
        self._turn = 0
        self._wanted: tuple[Order, bool] | None = None
        """The task to change to once the hand is empty, and whether this one's work is kept."""
        self.order, self.task = first, self._set_out(first)
        self._leaving: Task | None = None
        self._spent: list[NodePath] = []
        """What is taken away at the end of a change of task."""
        self._shrinking: list[tuple[NodePath, float]] = []
        self._growing: list[tuple[NodePath, float]] = []
        self._time_s = self._stop_s = self._change_s = 0.0
        self._pose = self.task.pose(0.0, 0.0)
        self._ends = self._pose, self._pose
        self._posed: tuple[object, ...] = ()
        """What `_pose` was worked out from. A hand at rest is left alone."""
        self.update(0.0, 0.0)

    @property
    def has_hold(self) -> bool:
        """Say whether the hand has taken a thing, and must open to let it go."""
        return self._keeps_hold and self._stop_s == self.task.hold_s

    @property
    def busy_s(self) -> float:
        """Return how long it will still move, the change to its next task included."""
        changes = self._wanted is not None and not self.has_hold
        under_way_s = _CHANGE_S - self._change_s if self._leaving else self._stop_s - self._time_s
        return under_way_s + _CHANGE_S * changes

    def perch(self) -> LPoint3:
        """Return the top of the wrist, where a butterfly lands, in the parent's space."""
        top = self.hand.node.get_pos() + LVector3(0.01, -0.005, 0.031)
        return self.node.get_parent().get_relative_point(self.node, top)

    def change_to(self, order: Order, *, keep: bool = True) -> None:
        """Go on to a task once the hand is empty. Without `keep`, what was done is undone."""
        self._wanted = order, keep and (self._wanted is None or self._wanted[1])

    def serve(self, order: Order) -> None:
        """Put on the table, at once, what a task made on an earlier day."""
        dish = self._new_dish(order)
        dish.garnish()
        self.served.make_way_for(dish.name)
        self.served.add(dish)
        self.served.move(1.0)

    def start(self, quality: float = 0.0) -> None:
        """Begin the task's movement. In a level with `open` too, it stops with a hold."""
        self.finish()
        self.task.quality = quality
        self._stop_s = self.task.hold_s if self._keeps_hold else self.task.length_s

    def release(self) -> None:
        """Open the hand that has hold, and end the movement."""
        self.finish()
        self._stop_s = self.task.length_s

    def finish(self) -> None:
        """Skip to the end of what is under way, since a replayed file's trials may not wait."""
        while self.busy_s > 0:
            self.update(60.0, 0.0)

    def update(self, movement_s: float, effort: float) -> None:
        """Move on by a frame. `effort` is the evidence for the hand's next movement."""
        if self._leaving is None:
            self._play(movement_s, effort)
        else:
            self._change(self._leaving, movement_s)

    def _play(self, movement_s: float, effort: float) -> None:
        task, before_s = self.task, self._time_s
        self._time_s = min(before_s + movement_s, self._stop_s)
        task.passed(before_s, self._time_s)
        if self._time_s >= task.length_s:
            task.pose(task.length_s, 0.0)
            task.end_movement()
            self._time_s = self._stop_s = 0.0
        if (now := (task, task.used, self._time_s, effort)) != self._posed:
            self._posed = now
            self._pose = pose = task.pose(self._time_s, effort)
            self._place(pose.reach)
            self.hand.close(pose.closure, task.grip, loosened=pose.loosened)
        if self._wanted is not None and self._stop_s == 0:
            self._begin_change(*self._wanted)

    def _begin_change(self, order: Order, keep: bool) -> None:
        old, dish = self.task, self.task.dish
        same = (dish.name, self.order.tint) == (order.recipe.dish, order.tint)
        worked_on = keep and old.used > 0
        goes_on = same and worked_on and order.name != self.order.name
        self._spent = [old.bench.node]
        if worked_on and (tool := old.put_down()):
            self.served.make_way_for(tool.name)
            self.served.add(tool)
        for name in (order.recipe.dish, order.recipe.takes):
            self.served.make_way_for(name)
        if not goes_on:
            made = worked_on and dish.name not in ("", order.recipe.takes)
            if made and (dish.name != order.recipe.dish or dish.name in MANY):
                self.served.add(dish)
            else:
                self._spent.append(dish.node)
        self._turn += keep
        self._wanted, self._leaving, self._change_s = None, old, 0.0
        self.order, self.task = order, self._set_out(order, dish if goes_on else None)
        self._ends = self._pose, self.task.pose(0.0, 0.0)
        self._shrinking = _sized(*old.bench.node.children, *self._spent[1:])
        self._growing = _sized(
            *self.task.bench.node.children, *[self.task.dish.node] * (not goes_on)
        )
        self._change(old, 0.0)

    def _change(self, old: Task, movement_s: float) -> None:
        self._change_s = min(self._change_s + movement_s, _CHANGE_S)
        share, new = self._change_s / _CHANGE_S, self.task
        (start, end), turn = self._ends, smooth(span(share, 0.2, 0.8))
        for node, size in self._shrinking:
            set_size(node, size * smooth(span(share, 0.3, 0)))
        self.served.move(share)
        for node, size in self._growing:
            set_size(node, size * smooth(span(share, 0.7, 1)))
        if new.dish is old.dish:
            new.dish.node.set_pos(old.dish_at + (new.dish_at - old.dish_at) * turn)
        wrist = start.reach.wrist + (end.reach.wrist - start.reach.wrist) * turn
        wrist.z += 0.02 * bump(turn)
        self._place(from_wrist(wrist, start.reach.bearing.toward(end.reach.bearing, turn)))
        self.hand.change_grip(old.grip, new.grip, turn, closures=(start.closure, end.closure))
        if share >= 1:
            for node in self._spent:
                node.remove_node()
            self._leaving, self._spent, self._shrinking, self._growing = None, [], [], []

    def _place(self, reach: Reach) -> None:
        self.hand.node.set_pos_quat(reach.wrist, reach.turn)
        self.hand.hang_from(SHOULDER, elbow_for(reach.wrist))

    def _set_out(self, order: Order, dish: Dish | None = None) -> Task:
        start, end = order.recipe.levels
        kept, dish = dish is not None, dish or self._new_dish(order)
        dish.aim(dish.level if kept else start, end)
        node = self.node.attach_new_node("task")
        bench = Bench(node, self._props, self._emit, order.uses, self._turn, dish, order.tint)
        task = order.recipe.make(bench)
        if not kept:
            dish.node.set_pos(task.dish_at)
        return task

    def _new_dish(self, order: Order) -> Dish:
        dish = Dish(self._props, self.node, order.recipe.dish, order.tint)
        if order.dress is not None:
            order.dress(dish)
        return dish

    def _emit(self, kind: Kind, at: LPoint3) -> None:
        self._sparkles.rise(kind, self.node.get_parent().get_relative_point(self.node, at))


def _sized(*nodes: NodePath) -> list[tuple[NodePath, float]]:
    """Return those of the nodes that show, each with its size."""
    return [(node, node.get_sx()) for node in nodes if not node.is_hidden()]
