"""A scene in which the patient's own hand works at a table, wherever that table stands."""

import math
from abc import abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from panda3d.core import LPoint3, LVector3

from game.engine.easing import smooth
from game.engine.scene import Viewpoint
from game.scenes.central_sign import CentralSign
from game.scenes.hand.arm import Arm, Order
from game.scenes.hand.repertoire import Recipe
from game.scenes.hand.task import Idle
from game.scenes.parts import sizes
from game.scenes.parts.butterfly import Butterfly
from game.scenes.parts.hand import Side, read_hand
from game.scenes.parts.movement_scene import MovementScene
from game.scenes.parts.props import Props
from game.scenes.parts.shadows import ShadowCatcher
from game.scenes.plain import plain_colours, plain_floor
from game.scenes.sparkles import Sparkles, stars_for
from game.scenes.steps import Job, Steps

TOP_M = sizes.TABLE_HEIGHT_M
_ON_SCREEN = Viewpoint((0.0, 0.02, 1.11), (0.0, 1.02, 0.745), 54.0)
_IN_HEADSET = Viewpoint((0.0, 0.04, 1.2), (0.0, 1.0, 0.76), 60.0)
_NEARER = LVector3(0, -0.05, 0.035)
"""How the table comes toward the eyes in a demonstration."""
_ABOVE_THE_WORK = LPoint3(0, 0.85, TOP_M + 0.14)
"""Where stars start from. It is beyond the hand, which passes before them."""
_MOST_MOVEMENTS = 10
_SHOWN_OF_MADE = 3


class TableScene(MovementScene):
    """Plays tasks at a table. A subclass gives the `recipes`, the `own_tasks` and the scenery."""

    far_edge_m = sizes.TABLE_Y_M[1]

    @property
    @abstractmethod
    def recipes(self) -> Mapping[str, Recipe]:
        """Return the tasks that the level's movement can do here, by name."""

    @abstractmethod
    def own_tasks(self) -> Sequence[str]:
        """Return the names of the tasks to play outside an activity, in order."""

    @abstractmethod
    def furnish(self) -> Iterator[None]:
        """Build `scenery` and all else round the table, under `world`."""

    @abstractmethod
    def made(self, name: str) -> list[Order]:
        """Return the task whose dish stands on the table for an earlier activity, if any does."""

    def order(self, job: Job) -> Order:
        """Return what each arm sets out for a job. Two arms, or two commands, share its count."""
        uses = math.ceil(job.movements / len(self.setup.classes))
        return Order(job.step, self.recipes[job.step], uses)

    def build(self) -> Iterator[None]:
        setup = self.setup
        view = _IN_HEADSET if setup.immersive else _ON_SCREEN
        self.viewpoint = replace(view, background=plain_colours(setup)[0])
        self.world = world = self.root.attach_new_node("world")
        self._zoom, self._idle = 0.0, False
        self.props = Props("home")
        yield
        yield from self.furnish()
        half = sizes.TABLE_HALF_WIDTH_M
        self._shadows = ShadowCatcher(
            world,
            TOP_M,
            toward_light=(-0.25, 0.12, 0.9),
            edges=(-half, sizes.TABLE_Y_M[0], half, self.far_edge_m),
            softness=(0.002, 0.09, 0.16),
        )
        if setup.plain:
            plain_floor(setup, (-2, 2), (sizes.TABLE_Y_M[0], 1.05), TOP_M).reparent_to(world)
        self.sparkles = Sparkles(world, still=setup.reduced_motion, in_depth=True)
        self.steps = Steps([Job(name, self._movements(name)) for name in self.own_tasks()])
        yield from read_hand(setup.quality)
        self.arms: dict[str, Arm] = {}
        yield from self._add_arms()
        self.butterfly = Butterfly(
            world, size=1.1, from_afar=LVector3(-0.1, 0.5, 0.3), still=setup.reduced_motion
        )
        rise = 0.05 if setup.immersive else 0.42
        self.sign = CentralSign(self.root, self.viewpoint, setup, distance_m=0.4, rise=rise)
        self.animate(0.0, 0.0)

    @property
    def busy_s(self) -> float:
        return max(arm.busy_s for arm in self.arms.values())

    def begin_round(self, number: int) -> None:
        if number > 1 and not self.steps.in_activity:
            self.steps.skip()
            self._set_out()

    def begin_activity(self, steps: Sequence[str], goal: str) -> None:
        def most(step: str) -> int:
            return self._movements(step) if self.recipes[step].uses == 1 else _MOST_MOVEMENTS

        self.steps.begin(steps, goal, self.recipes, most)
        self._set_out()

    def get_ready(self) -> None:
        if self._idle:
            self._set_out()

    def prepare(self, movement: str) -> None:
        self.get_ready()
        arm = self._arm_for(movement)
        if len(self.setup.classes) == 2 and movement == "open" and not arm.has_hold:
            arm.start()
        elif movement == "close" and arm.has_hold:
            arm.release()

    def perform(self, movement: str, quality: float | None) -> None:
        self._move(movement, quality or 0.0)
        if quality is not None:
            self.sparkles.fan(_ABOVE_THE_WORK, stars_for(quality), 0.15 + 0.08 * quality)
        in_activity = self.steps.in_activity
        if self.steps.count():
            self._set_out()
        if in_activity and not self.steps.in_activity:
            self._rest_hands()

    def tidy(self) -> None:
        self._rest_hands()
        for arm in self.arms.values():
            arm.finish()

    def _rest_hands(self) -> None:
        """Clear the work away, so that what was made has the table until the next trial."""
        self._idle = True
        for arm in self.arms.values():
            arm.change_to(Order("", Recipe(Idle), 1))

    def sign_shift(self, name: str) -> LVector3:
        return LVector3(-3.4 * math.copysign(1, self._arm_for(name).node.get_sx()), 0, -0.3)

    def demonstrate(self, movement: str) -> None:
        self.prepare(movement)
        self._move(movement, 1.0)
        self._arm_for(movement).change_to(self.order(self.steps.job), keep=False)

    def end_demonstrations(self) -> None:
        for arm in self.arms.values():
            if arm.has_hold:
                arm.release()

    def celebrate(self, *, bonus: bool) -> None:
        if bonus:
            self.sparkles.fan(_ABOVE_THE_WORK, 13, 0.28, life_s=2.4)
        else:
            self.sparkles.fan(self.perch() + LVector3(0, 0.1, 0.09), 5, 0.08)

    def perch(self) -> LPoint3:
        return self.arms[self.setup.affected_side].perch()

    def animate(self, dt_s: float, movement_s: float) -> None:
        for side, arm in self.arms.items():
            arm.update(movement_s, self.feedback.level(self._command_of(side)))
        # A view that moves is sickening in a headset, and is what reduced motion rules out.
        if self._zoom != self.focus and not (self.setup.immersive or self.setup.reduced_motion):
            self._zoom = self.focus
            self.world.set_pos(_NEARER * smooth(self.focus))
            self._shadows.follow()

    def _movements(self, name: str) -> int:
        """Return the movements of a task outside an activity. To close and to open are two."""
        return self.recipes[name].uses * len(self.setup.classes)

    def _move(self, movement: str, quality: float) -> None:
        arm = self._arm_for(movement)
        arm.release() if arm.has_hold else arm.start(quality)

    def _set_out(self) -> None:
        order, self._idle = self.order(self.steps.job), False
        for arm in self.arms.values():
            arm.change_to(order)

    def _arm_for(self, movement: str) -> Arm:
        return self.arms.get(movement, self.arms[self.setup.affected_side])

    def _command_of(self, side: str) -> str:
        """Return the command that would move an arm next, whatever was cued."""
        if side in self.setup.classes:
            return side
        if len(self.setup.classes) == 1:
            return self.setup.classes[0]
        return "open" if self.arms[side].has_hold else "close"

    def _add_arms(self) -> Iterator[None]:
        setup, both = self.setup, "left" in self.setup.classes
        sides: tuple[Side, ...] = ("left", "right") if both else (setup.affected_side,)
        # On a screen the arm is larger than life, since it is what the patient must watch.
        size = 1.0 if setup.immersive else 1.08 if both else 1.25
        ahead_m = 0.42 if setup.immersive else 0.53
        across_m = 0.125 if both else 0.055 if setup.classes == ("wrist",) else -0.02
        for side in sides:
            self.arms[side] = Arm(
                self.world,
                side,
                setup,
                self.props,
                self.sparkles,
                first=self.order(self.steps.job),
                place=LPoint3(across_m, ahead_m, TOP_M),
                size=size,
            )
            yield
        made = [] if setup.plain else [order for name in setup.made for order in self.made(name)]
        for order in made[-_SHOWN_OF_MADE:]:
            self.arms[setup.affected_side].serve(order)
