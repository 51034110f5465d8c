"""Drives the robot as `Moved` says, and shows over it the evidence for go and for stop."""

import math
from collections.abc import Iterator
from dataclasses import replace

from panda3d.core import LPoint3, LVector3, NodePath

from bci.events import REST, Cue, Event, Evidence, Moved, Outcome
from game.engine.drawing import rgb
from game.engine.easing import approach, span
from game.engine.scene import Scene, Viewpoint, update_all
from game.scenes.central_sign import CentralSign
from game.scenes.feedback import share_of
from game.scenes.gauge import Gauge
from game.scenes.own_hands import OwnHands
from game.scenes.parts.hand import read_hand
from game.scenes.plain import make_plain
from game.scenes.rover.garden import Garden, lay_plain_path
from game.scenes.rover.robot import Robot, on_loop
from game.scenes.signs import INK, PAPER, Shape, disc, fade, grown, paint, sign, square, stroke
from game.scenes.sparkles import Sparkles, picture
from game.therapy.events import ControlPassed, GetReady
from game.therapy.worlds import Find

_STARS = 5
_CUED_DRIVE_S = 2.0
_GO = stroke(0.1, [(-0.13, 0.22), (0.25, 0), (-0.13, -0.22), (-0.13, 0.22)], [(-0.1, 0), (0.1, 0)])
_STOP = grown(square(0.22, 0.22), 0.04)


class _Button:
    """The sign of one command, in a ring of its evidence. The one in force is larger."""

    def __init__(self, parent: NodePath, shape: Shape, colour: str, side: float) -> None:
        self._gauge = Gauge(parent, half_width=0.1)
        self._gauge.node.set_x(side * 0.22)
        face = paint([(disc(0.97), INK, 0.9), (disc(0.64), rgb(colour), 1.0), (shape, PAPER, 1.0)])
        sign(self._gauge.node, face).set_scale(1.22)
        self.charge = self._shown = self._size = 0.0

    def update(self, dt_s: float, *, in_force: bool) -> None:
        self._shown = approach(self._shown, self.charge, dt_s, 0.1)
        self._size = approach(self._size, float(in_force), dt_s, 0.1)
        self._gauge.fill(self._shown)
        self._gauge.node.set_scale(0.125 + 0.04 * self._size)


class Rover(Scene):
    viewpoint = Viewpoint((0, 0, 1.6), (0, 6.0, 0.5), 47.0, (0.55, 0.75, 0.9))

    def build(self) -> Iterator[None]:
        root, setup = self.root, self.setup
        self._eye = LPoint3(*self.viewpoint.eye)
        self._garden = None if setup.plain else Garden(root, setup, self.viewpoint)
        if self._garden is None:
            self.viewpoint = make_plain(root, setup, self.viewpoint)
            lay_plain_path(root)
        else:
            yield from self._garden.build()
        self._robot = Robot(root, calm=setup.reduced_motion)
        yield
        self._sign = CentralSign(root, self.viewpoint, setup, distance_m=2.8, rise=0.3)
        yield
        yield from read_hand(setup.quality)
        self._hands = OwnHands(root, setup, self.viewpoint, away=True)
        self._sparkles = Sparkles(root, still=setup.reduced_motion)
        self._panel = root.attach_new_node("panel")
        # Each sign is on the side of the hand that commands it.
        go_side = -1.0 if setup.classes[0] == "left" else 1.0
        self._go = _Button(self._panel, _GO, "#1c7a4a", go_side)
        self._stop = _Button(self._panel, _STOP, "#b8433a", -go_side)
        self._star = sign(root, picture("star"))
        self._star.set_depth_test(True)
        self._star.set_scale(0.12)
        self._stars_taken, self._star_s = 0, 0.0
        self._drive_left_s = math.inf
        if setup.calibration:
            self._panel.stash()
            self._star.stash()
        self.update(0.0)

    def show(self, event: Event) -> None:
        self._sign.show(event)
        self._hands.show(event)
        if self.setup.calibration:
            return
        go, stop = self.setup.classes[0], self.setup.classes[-1]
        match event:
            case Moved():
                self._robot.moving, self._drive_left_s = event.moving, math.inf
                if event.reason != "command":
                    self._go.charge = self._stop.charge = 0.0
            # A therapist's own level may give this scene cues. Then the central sign takes the
            # place of go and stop, and each success is a short drive.
            case GetReady() | Cue():
                self._panel.hide()
                self._robot.moving = False
            case Evidence():
                self._go.charge = share_of(event.charge.get(go, 0.0))
                self._stop.charge = share_of(event.charge.get(stop, 0.0))
            case Outcome(result="hit" | "assisted") if event.cue != REST:
                self._robot.moving, self._drive_left_s = True, _CUED_DRIVE_S
                self._robot.pace = 1.0 if event.result == "hit" else 0.4
            case ControlPassed():
                self._sparkles.burst(self._sign.node.get_pos(), 14, 0.8, 0.07, life_s=2.4)

    def update(self, dt_s: float) -> None:
        self._drive_left_s -= dt_s
        if self._drive_left_s <= 0:
            self._robot.moving = False
        update_all(dt_s, self._garden, self._robot, self._sign, self._hands, self._sparkles)
        self._go.update(dt_s, in_force=self._robot.moving)
        self._stop.update(dt_s, in_force=not self._robot.moving)
        above = self._robot.node.get_pos() + LVector3(0, 0, 0.95)
        self._panel.set_pos(above)
        self._panel.look_at(above + LVector3(0, above.y, above.z - self._eye.z))
        self._panel.set_scale(math.sqrt(above.y / 3.6))
        self._collect(dt_s)

    @property
    def backdrop_is_steady(self) -> bool:
        return self._garden is not None

    def close_up(self, find: Find) -> Viewpoint:
        for node in (self._panel, self._star, self._robot.node):
            node.stash()
        if self._garden and (view := self._garden.residents.close_up(find.id)):
            self._garden.ornaments.stash()
            return view
        return replace(self.viewpoint, look_at=(0, 6.0, 1.2))

    def _collect(self, dt_s: float) -> None:
        """Keep one star on the path ahead, and burst it when the robot gets there."""
        angle = 2 * math.pi * (self._stars_taken + 0.8) / _STARS
        place = on_loop(angle) + LVector3(0, 0, 0.3)
        self._star_s += dt_s
        self._star.set_pos(place)
        fade(self._star, span(self._star_s, 0, 0.6))
        if self._robot.angle > angle - 0.2:
            self._sparkles.burst(place, 6, 0.45, 0.06)
            self._stars_taken, self._star_s = self._stars_taken + 1, 0.0
