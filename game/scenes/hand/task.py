"""What every task of the hand has: a place on the table, and one movement that repeats."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import ClassVar, NamedTuple

from panda3d.core import LPoint3, NodePath

from game.engine.easing import lerp
from game.scenes.hand.dish import SHADOW_OFFSET, Dish
from game.scenes.hand.reach import Bearing, Reach, from_wrist
from game.scenes.parts.props import Props
from game.scenes.parts.shadows import add_shadow, as_shadow
from game.scenes.sparkles import Kind

_PLAINEST = 0.55
"""What a movement of no quality achieves, as a share of what the best does."""


class Pose(NamedTuple):
    """Where a right hand is, and how far its grip is closed, from 0 to 1."""

    reach: Reach
    closure: float
    loosened: float = 0.0


@dataclass(frozen=True)
class Bench:
    """What a task is given. Its points are measured from the middle of its place on the table."""

    node: NodePath
    props: Props
    emit: Callable[[Kind, LPoint3], None]
    """Sends up steam, notes or light from a point."""
    uses: int
    """The movements that finish the task."""
    turn: int
    """How many tasks went before, for those that show something else each time."""
    dish: Dish
    """What the task fills or opens. It may come from the task before, and outlasts this one."""
    tint: str
    """The colour of what is grown or picked."""


class Task(ABC):
    """A task for a right hand. Its picture follows from the time in a movement and from `done`."""

    grip: ClassVar[str]
    length_s: ClassVar[float] = 3.3
    hold_s: ClassVar[float] = 0.0
    """Where a level with both `close` and `open` waits, with the thing still in the hand."""
    dish_at: ClassVar[LPoint3] = LPoint3(-0.03, 0.0, 0)

    def __init__(self, bench: Bench) -> None:
        self.bench, self.dish = bench, bench.dish
        self.used = 0
        """The movements that are over."""
        self.done = 0.0
        """What they achieved, from 0 to 1."""
        self.quality = 0.0
        """Of the movement under way, from 0 to 1."""

    @abstractmethod
    def pose(self, time_s: float, effort: float) -> Pose:
        """Place the things for a moment of the movement, and return the hand's pose.

        `effort` is the evidence for the next movement, from 0 to 1. The hand follows it.
        """

    def passed(self, from_s: float, to_s: float) -> None:  # noqa: B027
        """Do whatever happens just once between two moments of the movement."""

    @property
    def amount(self) -> float:
        """Return what the movement under way achieves, as a share of what the best would."""
        return lerp(_PLAINEST, 1.0, self.quality)

    def progress(self, share_of_movement: float) -> float:
        """Return how much of the whole task is done, from 0 to 1."""
        return min(self.done + share_of_movement * self.amount / self.bench.uses, 1.0)

    def put_down(self) -> Dish | None:
        """Give up what the hand worked with as a dish, if it is to stay on the table."""
        return None

    def end_movement(self) -> None:
        self.used, self.done = self.used + 1, self.progress(1.0)

    def stand(self, name: str, at: LPoint3, shadow_m: float) -> NodePath:
        """Put a thing on the table, with a shadow of some radius."""
        thing = self.bench.props.add(name, self.bench.node, "gloss", tint=self.bench.tint)
        thing.set_pos(at)
        add_shadow(self.bench.node, LPoint3(at.x, at.y, 0) + SHADOW_OFFSET, shadow_m, 0.4)
        return thing

    def carried(self, name: str) -> NodePath:
        """Add a thing whose shadow follows it. Its first child is the thing itself."""
        holder = self.bench.node.attach_new_node(name)
        self.bench.props.add(name, holder, "gloss", tint=self.bench.tint)
        as_shadow(self.bench.props.add(name, holder))
        return holder


class Idle(Task):
    """Between activities the hand lies on the table, beside what it has made."""

    grip = "relax"

    def pose(self, time_s: float, effort: float) -> Pose:
        return Pose(from_wrist(LPoint3(0.15, -0.07, 0.034), Bearing(14.0, 15.0)), 0.6)
