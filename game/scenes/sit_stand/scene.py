"""A person on a chair in the patient's garden, who stands up to plant, to water and to pick."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from panda3d.core import CullFaceAttrib, LPoint3, LVector3, NodePath

from game.engine.drawing import Triple
from game.engine.easing import clamp, smooth, span
from game.engine.scene import SceneSetup, Viewpoint
from game.scenes.central_sign import CentralSign
from game.scenes.parts import sizes
from game.scenes.parts.butterfly import Butterfly
from game.scenes.parts.movement_scene import MovementScene
from game.scenes.parts.props import Props
from game.scenes.parts.scenery import Scenery
from game.scenes.parts.shadows import ShadowCatcher, add_shadow
from game.scenes.plain import plain_colours, plain_floor
from game.scenes.sit_stand.chores import RISES, STEPS, STOOL, Spot, chores_for, make_chore
from game.scenes.sit_stand.garden import Garden, place_in_garden
from game.scenes.sit_stand.movement import Movement
from game.scenes.sit_stand.person import Person, read_person
from game.scenes.sit_stand.skeleton import ANKLE
from game.scenes.sit_stand.views import ONLOOKER, VIEWS, follow_eyes, view_for
from game.scenes.sparkles import Sparkles, stars_for
from game.scenes.steps import Steps
from game.therapy.worlds import Find

_SWAP_S = 0.55
"""How long one chore takes to go, and the next to come."""
_GLAD_S = 3.4


class SitStandScene(MovementScene):
    def build(self) -> Iterator[None]:
        root, setup = self.root, self.setup
        self._kind = view_for(setup)
        self._view = view = VIEWS[self._kind]
        self.viewpoint = replace(view.viewpoint, background=plain_colours(setup)[0])
        # The eyes never move, so through the patient's own eyes it is the world that does.
        self._world = world = self._on_own_side().attach_new_node("world")
        self.scenery = Scenery(root, world, setup, self._toward_sun())
        yield from self.scenery.read("garden_grounds")
        place_in_garden(self.scenery.node)
        self.scenery.outside.set_z(1.0)
        props, calm = Props("garden_chores"), setup.reduced_motion
        yield
        things = Props("garden_things")
        yield
        self.garden = None if setup.plain else Garden(self.scenery.baked, things, setup)
        if self.garden is None:
            plain_floor(setup, (-0.6, 2.4), (-1.0, 1.8), 0.0).reparent_to(world)
        else:
            yield from self.garden.plant()
            yield from self.garden.surround_sitter()
        yield from read_person(setup, own=self._kind != "side")
        self._shadows = ShadowCatcher(
            world, 0, toward_light=(0.3, -0.2, 1), edges=(-4, -4, 4, 4), softness=(0.02, 0.07, 1.2)
        )
        self._near = near = world.attach_new_node("near")
        self.person = _seat(near, props, setup, own=self._kind == "first")
        yield
        props.add("stool", near).set_pos(STOOL)
        add_shadow(near, STOOL + LVector3(0, 0, 0.003), 0.22, 0.3)
        if self._kind == "headset":
            self._seat_onlooker(props)
        self.movement = Movement()
        self.sparkles = Sparkles(world, still=calm)
        self.butterfly = Butterfly(
            world, size=view.butterfly_size, from_afar=LVector3(-0.8, 0.5, 0.6), still=calm
        )
        self.sign = CentralSign(
            root, self.viewpoint, setup, distance_m=view.cue_distance_m, rise=view.cue_rise
        )
        yield
        self._spot = Spot(near, self.person, props, things, self.sparkles)
        self.steps = Steps(chores_for(setup))
        self._changing = False
        """The chore gives way to that of `steps`, as soon as the person sits with an empty hand."""
        self.chore = make_chore(self.steps.job, self._spot, setup)
        self._presence, self._time_s, self._glad_s = 1.0, 1.0, -1.0
        self.animate(0.0, 0.0)

    @property
    def busy_s(self) -> float:
        leaving = self._changing and not self.movement.standing
        swap_s = (1 + self._presence if leaving else 1 - self._presence) * _SWAP_S
        return self.movement.left_s + swap_s

    def begin_round(self, number: int) -> None:
        if number > 1 and not self.steps.in_activity:
            self.steps.skip()
            self._changing = True

    def begin_activity(self, steps: Sequence[str], goal: str) -> None:
        self.steps.begin(steps, goal, STEPS, lambda step: 2 * RISES)
        self._changing = True

    def prepare(self, movement: str) -> None:
        if movement == ("stand" if self.movement.standing else "sit"):
            self._move()

    def perform(self, movement: str, quality: float | None) -> None:
        self._move(quality or 0.0)
        if quality is not None:
            self._glad_s = _GLAD_S
            self._fan(stars_for(quality), 0.8 + 0.5 * quality, life_s=1.5)
        job, in_activity = self.steps.job, self.steps.in_activity
        self._changing |= self.steps.count()
        if in_activity and not self.steps.in_activity and self.garden is not None:
            self.garden.add_made(job.goal)

    def sign_shift(self, name: str) -> LVector3:
        return LVector3(1.5 * self._world.get_parent().get_sx(), 0, -0.8)

    def demonstrate(self, movement: str) -> None:
        self.prepare(movement)
        self._move()
        self._changing = True

    def end_demonstrations(self) -> None:
        self.prepare("stand")

    def celebrate(self, *, bonus: bool) -> None:
        self._glad_s = _GLAD_S
        self._fan(13 if bonus else 5, 1.5 if bonus else 0.6, life_s=2.2)

    def perch(self) -> LPoint3:
        return self.person.hands["right"].node.get_pos() + LVector3(0, 0.05, 0.06)

    def animate(self, dt_s: float, movement_s: float) -> None:
        due = "sit" if self.movement.standing else "stand"
        charge = self.feedback.level(due if due in self.setup.classes else "feet")
        self._time_s += dt_s * (not self.setup.reduced_motion)
        self._glad_s -= max(dt_s, movement_s)
        self._swap_chores(movement_s)
        self.movement.update(dt_s, movement_s, charge)
        self._pose()
        if self._kind == "first":
            follow_eyes(self._world, self.person, self.chore.reach)
            self._shadows.follow()

    @property
    def backdrop_is_steady(self) -> bool:
        return self._kind != "first" and super().backdrop_is_steady

    def close_up(self, find: Find) -> Viewpoint:
        self._near.hide()
        return self.garden.show_off(find.id, self.root) if self.garden else self.viewpoint

    def _pose(self) -> None:
        person, chore = self.person, self.chore
        # Breathing would sway the whole view through the patient's own eyes.
        breath_deg = 0.6 * math.sin(self._time_s * 1.5) * (self._kind != "first")
        person.take_posture(self.movement.rise, breath_deg)
        person.place_hand("left", person.resting_hand("left"))
        person.hands["left"].close(0.25 + 0.6 * person.rise, "relax")
        chore.update(self.movement)
        # A glad face turns to whoever is watching.
        shared = smooth(span(self._glad_s, 1.5, 0.9)) * smooth(span(self._glad_s, -1.0, -0.3))
        up_deg = 6 + (chore.goal.z - 1.45) * 55 * chore.reach
        person.look(10 + 28 * shared, up_deg, glad=self._glad_s > -0.6)
        person.blink(self._time_s)

    def _on_own_side(self) -> NodePath:
        """Return a node that mirrors the garden for a left side, which is then the one in view."""
        side = self.root.attach_new_node("side")
        if self.setup.affected_side == "left":
            side.set_sx(-1)
            side.set_attrib(CullFaceAttrib.make_reverse())
            (x, y, z), (to_x, to_y, to_z) = self.viewpoint.eye, self.viewpoint.look_at
            self.viewpoint = replace(self.viewpoint, eye=(-x, y, z), look_at=(-to_x, to_y, to_z))
        return side

    def _toward_sun(self) -> Triple:
        x, y, z = self._view.toward_sun
        return -x if self.setup.affected_side == "left" else x, y, z

    def _fan(self, count: int, size: float, *, life_s: float) -> None:
        at, reach_m = self._view.stars_at[self.movement.standing], size * self._view.burst_m
        self.sparkles.fan(at, count, reach_m, across=self._view.across, life_s=life_s)

    def _move(self, quality: float = 0.0) -> None:
        # In a replayed file, trials may follow faster than their movements.
        while self.busy_s > 0:
            self.animate(0.0, 60.0)
        self.movement.begin()
        if self.movement.standing:
            self.chore.qualities[self.chore.rises] = quality
            self.chore.rises += 1
            self._changing |= self.chore.rises >= RISES

    def _swap_chores(self, movement_s: float) -> None:
        """Shrink one chore away and grow the next, once the person is seated with an empty hand."""
        idle = not (self.movement.left_s or self.movement.standing)
        if self._changing and idle:
            self._presence = clamp(self._presence - movement_s / _SWAP_S)
            if self._presence <= 0:
                self.chore.remove()
                self._changing = False
                self.chore = make_chore(self.steps.job, self._spot, self.setup)
        elif self._presence < 1:
            self._presence = clamp(self._presence + movement_s / _SWAP_S)
        else:
            return
        self.chore.set_presence(smooth(self._presence))

    def _seat_onlooker(self, props: Props) -> None:
        """Add the patient's own body, which stays seated as the patient does."""
        place = self._world.attach_new_node("onlooker")
        place.set_pos_quat(*ONLOOKER)
        person = _seat(place, props, self.setup, own=True)
        person.rest(0.0)
        for hand in person.hands.values():
            hand.close(0.25, "relax")


def _seat(parent: NodePath, props: Props, setup: SceneSetup, *, own: bool) -> Person:
    props.add("chair", parent)
    add_shadow(parent, (0, sum(sizes.SEAT_Y_M) / 2, 0.002), 0.45, 0.3)
    # The feet never move, and without this they seem to hover.
    for side in (-1, 1):
        add_shadow(parent, (side * ANKLE.x, 0.06, 0.003), 0.13, 0.55).set_sy(1.7)
    return Person(parent, setup, own=own)
