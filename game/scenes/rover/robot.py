"""The robot on its loop."""

import math

from panda3d.core import LPoint3, NodePath

from game.engine.drawing import add_model, set_shown
from game.engine.easing import approach
from game.scenes.parts.shadows import add_shadow
from game.scenes.rover.layout import CLEAT_M, LOOP_RADII, MIDDLE, TRACK_FRAMES, WHEEL_M

_SPEED_M_PER_S = 0.55


def on_loop(angle: float) -> LPoint3:
    """Return the point of the path at an angle, in radians anticlockwise from the nearest."""
    return LPoint3(
        MIDDLE[0] + LOOP_RADII[0] * math.sin(angle), MIDDLE[1] - LOOP_RADII[1] * math.cos(angle), 0
    )


class Robot:
    """The rover, which looks where it is going and, once it has stopped, at the patient."""

    def __init__(self, root: NodePath, *, calm: bool) -> None:
        self.node = add_model("rover", root, "gloss")
        add_shadow(self.node, (0, 0, 0.003), 0.5, 0.5).set_sx(0.85)
        self._head = self.node.find("**/head")
        self._wheels = list(self.node.find_all_matches("**/wheels_?"))
        self._cleats = [self.node.find(f"**/cleats_{frame}") for frame in range(TRACK_FRAMES)]
        self._top_speed = _SPEED_M_PER_S * (0.6 if calm else 1)
        self.moving = False
        self.pace = 1.0
        """The share of its top speed at which it drives."""
        self.angle = self._speed = self._driven_m = 0.0
        self._head.set_h(-90)
        self.update(0.0)

    def update(self, dt_s: float) -> None:
        # It stops faster than it starts, as the real machine must.
        lag_s = 0.2 if self.moving else 0.08
        self._speed = approach(self._speed, self._top_speed * self.pace * self.moving, dt_s, lag_s)
        ahead = LOOP_RADII[0] * math.cos(self.angle), LOOP_RADII[1] * math.sin(self.angle)
        self.angle += self._speed * dt_s / math.hypot(*ahead)
        self._driven_m += self._speed * dt_s
        place, heading = on_loop(self.angle), math.degrees(math.atan2(-ahead[0], ahead[1]))
        self.node.set_pos_hpr(place, (heading, 0, 0))
        for wheels in self._wheels:
            wheels.set_p(-math.degrees(self._driven_m / WHEEL_M) % 360)
        shown = int(self._driven_m / CLEAT_M * TRACK_FRAMES) % TRACK_FRAMES
        for frame, cleats in enumerate(self._cleats):
            set_shown(cleats, frame == shown)
        to_patient = math.degrees(math.atan2(place.x, -place.y)) - heading
        now = self._head.get_h()
        turn = ((0 if self.moving else to_patient) - now + 180) % 360 - 180
        up = approach(self._head.get_p(), 0 if self.moving else 14, dt_s, 0.3)
        self._head.set_hpr(approach(now, now + turn, dt_s, 0.3), up, 0)
