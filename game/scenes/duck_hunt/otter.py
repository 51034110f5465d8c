"""The otter in the bow, who watches, points and cheers, and never shows disappointment."""

import math
from typing import Literal, NamedTuple

from panda3d.core import NodePath

from game.engine.drawing import add_model, set_shown
from game.engine.easing import approach, bump
from game.scenes.parts.shadows import add_shadow

Mood = Literal["idle", "ready", "watch", "point", "cheer", "clap", "wave", "hush"]

PLACE = (0.0, 2.1, 0.34)
_LAG_S = 0.12
_BLINK_EVERY_S = 4.3


class _Pose(NamedTuple):
    """Angles in degrees. Turns are toward the patient's right; so is the right arm."""

    turn: float = 0
    head_turn: float = 0
    head_up: float = 4
    head_tilt: float = 0
    left_out: float = -32
    left_up: float = 52
    right_out: float = -32
    right_up: float = 52


class Otter:
    def __init__(self, root: NodePath, *, calm: bool) -> None:
        self._node = root.attach_new_node("otter")
        self._node.set_pos(*PLACE)
        self._node.set_scale(0.82)
        model = add_model("otter", self._node, "skin")
        add_shadow(self._node, (0, 0, 0.004), 0.23, 0.45)
        # It faces the patient, so its own left arm is on the patient's right.
        names = ("body", "head", "tail", "eyes", "shut_eyes", "right_arm", "left_arm")
        self._body, self._head, self._tail, self._eyes, self._shut, self._left, self._right = (
            model.find(f"**/{name}") for name in names
        )
        self._calm, self._pose = calm, _Pose()
        self._mood: Mood = "idle"
        self._time_s = self._mood_s = self._side = 0.0
        self._for_s = math.inf
        self.update(0.0)

    def feel(self, mood: Mood, side: float = 0.0, *, for_s: float = math.inf) -> None:
        """Show a mood for a while, toward the patient's left (`side` -1) or right (1)."""
        self._mood, self._side, self._mood_s, self._for_s = mood, side, 0.0, for_s

    def update(self, dt_s: float) -> None:
        self._time_s += dt_s
        self._mood_s += dt_s
        if self._mood_s > self._for_s:
            self.feel("idle")
        pairs = zip(self._pose, self._wanted(), strict=True)
        pose = self._pose = _Pose(*(approach(now, to, dt_s, _LAG_S) for now, to in pairs))
        alive = 0.0 if self._calm else 1.0
        hopping = self._mood == "cheer" and self._mood_s < 1.1
        self._body.set_z(0.06 * alive * hopping * abs(math.sin(self._mood_s * math.pi / 0.55)))
        self._body.set_h(180 + pose.turn)
        self._body.set_sz(1 + 0.008 * alive * math.sin(1.6 * self._time_s))
        self._head.set_hpr(pose.head_turn, pose.head_up, pose.head_tilt)
        self._tail.set_h(7 * alive * math.sin(1.1 * self._time_s))
        self._left.set_hpr(0, pose.left_up, -pose.left_out)
        self._right.set_hpr(0, pose.right_up, pose.right_out)
        blinking = not self._calm and self._time_s % _BLINK_EVERY_S > _BLINK_EVERY_S - 0.14
        shut = blinking or self._mood in ("cheer", "clap", "hush")
        set_shown(self._shut, shut)
        set_shown(self._eyes, not shut)

    def _wanted(self) -> _Pose:
        side = self._side
        swing = 0.0 if self._calm else math.sin(9 * self._mood_s)
        match self._mood:
            case "ready":
                return _Pose(head_up=12, left_up=78, right_up=78)
            case "watch":
                return _Pose(turn=22 * side, head_turn=26 * side, head_up=24)
            case "point":
                return self._one_arm(_Pose(8 * side, 30 * side, 22), 118)
            case "wave":
                nod = 12 * bump(self._mood_s - 1.0)
                return self._one_arm(_Pose(head_up=8 - nod, head_tilt=-9 * side), 122 + 18 * swing)
            case "cheer":
                return _Pose(0, 0, 16, 5 * swing, 142, -14, 142, -14)
            case "clap":
                out = -22 + 22 * swing
                return _Pose(0, 0, 10, 8, out, 84, out, 84)
            case "hush":
                return _Pose(0, 0, -2, 8, -30, 62, -30, 62)
        return _Pose()

    def _one_arm(self, pose: _Pose, out_deg: float) -> _Pose:
        if self._side < 0:
            return pose._replace(left_out=out_deg, left_up=-10)
        return pose._replace(right_out=out_deg, right_up=-10)
