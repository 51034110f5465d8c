"""The patient's own hands, seen from their eyes. Each follows the evidence for its command."""

import math

from panda3d.core import LPoint3, LVector3, NodePath

from bci.events import Event, Outcome
from game.engine.drawing import set_shown
from game.engine.easing import approach, lerp, smooth, span
from game.engine.scene import SceneSetup, Viewpoint
from game.scenes.feedback import Feedback
from game.scenes.parts.hand import FOREARM_M, SIDES, Hand, Side
from game.scenes.parts.rig import turned
from game.therapy.events import Demonstration

ONE_HANDED = ("close", "open", "wrist")
_BY_EVIDENCE = 0.82
"""The share of a movement that evidence makes. Only a success makes the rest."""
_HIT_S, _HELPED_S = 1.1, 2.2
_REPEAT_S = 2.0
"""In a demonstration, to make the movement and let go again."""
_SHOWN = LVector3(-0.1, -0.1, 0.1)
_AWAY = LVector3(0.0, 0.0, -0.3)
"""How a right hand moves when it shows the movement, and when it is out of sight."""


class _Arm:
    """One arm. `amount` is how much of its movement it has made, from 0 to 1."""

    def __init__(
        self, root: NodePath, side: Side, movement: str, setup: SceneSetup, *, away: bool
    ) -> None:
        self._side, self._movement = SIDES[side], movement
        self.hand = Hand(root, side, setup)
        # On a screen the hands are held higher than is restful, to be in the picture.
        self._rest = LPoint3(0.19, 0.4, -0.26) if setup.immersive else LPoint3(0.29, 0.5, -0.205)
        if len(setup.classes) == 1 and not setup.immersive:
            self._rest += LVector3(-0.05, -0.03, 0.025)
        self._reach = 0.5 if setup.immersive else 1.0
        # A wrist's lift shows best from the side, with the forearm across the body.
        across_deg = (30 if setup.immersive else 52) if movement == "wrist" else 30
        self._forearm = turned(self._side * across_deg, 6 if movement == "wrist" else 18)
        self._made_s, self._helped = 0.0, False
        self._idle = _AWAY if away else LVector3()
        self.amount, self._moved = 0.0, LVector3(self._idle)
        self._show_s = self._shown_s = 0.0
        self._place()

    def demonstrate(self, duration_s: float) -> None:
        self._show_s, self._shown_s = duration_s, 0.0

    def complete(self, *, helped: bool) -> None:
        self._made_s, self._helped = _HELPED_S if helped else _HIT_S, helped

    def update(self, dt_s: float, level: float) -> None:
        self._made_s -= dt_s
        self._shown_s += dt_s
        showing = self._shown_s < self._show_s - 0.4
        wanted = _BY_EVIDENCE * level
        # `level` is smooth already, so only letting go of a whole movement needs a lag.
        lag_s = 0.16 if self._made_s > -0.8 or self._shown_s < self._show_s + 0.8 else 1e-3
        if showing:
            wanted, lag_s = 0.5 - 0.5 * math.cos(self._phase()), 0.08
        elif self._made_s > 0 and self._helped:
            wanted += (1 - wanted) * smooth(span(self._made_s, _HELPED_S, 0.8))
        elif self._made_s > 0:
            wanted, lag_s = 1.0, 0.06
        goal = _SHOWN * self._reach if showing else self._idle
        # A hand at rest is left alone, since posing it is most of what it costs.
        if abs(wanted - self.amount) > 0.002 or (goal - self._moved).length() > 3e-4:
            self.amount = approach(self.amount, wanted, dt_s, lag_s)
            self._moved += (goal - self._moved) * approach(0, 1, dt_s, 0.18)
            self._place()

    def _phase(self) -> float:
        """Return the phase in radians of a whole number of movements, once the hand is up."""
        start_s, end_s = 0.15 * self._show_s, 0.9 * self._show_s
        repeats = max(1, round((end_s - start_s) / _REPEAT_S))
        return 2 * math.pi * repeats * span(self._shown_s, start_s, end_s)

    def _place(self) -> None:
        (x, y, z), side = self._rest + self._moved, self._side
        if self._movement == "wrist":
            roll_deg, extension_deg = 10.0, lerp(2, 54, self.amount)
            self.hand.close(0.4, "relax")
        else:
            closure = lerp(0.9, -0.25, self.amount) if self._movement == "open" else self.amount
            # The wrist rises a little as the fingers close, as it does in a sound grip.
            roll_deg, extension_deg = 106.0, lerp(10, 22, closure)
            self.hand.close(lerp(0.2, 1, closure))
        wrist = LPoint3(side * x, y, z)
        turn = turned(pitch=extension_deg) * turned(roll=side * roll_deg) * self._forearm
        self.hand.node.set_pos_quat(wrist, turn)
        elbow = wrist - self._forearm.get_forward() * FOREARM_M
        self.hand.hang_from(LPoint3(side * 0.22, -0.03, -0.28), elbow)
        set_shown(self.hand.node, self._moved.z >= 0.95 * _AWAY.z)


class OwnHands:
    """Both hands in a level of left and right, and otherwise the affected one.

    With `away`, they come into view only to demonstrate. Give it every event.
    """

    def __init__(
        self, root: NodePath, setup: SceneSetup, viewpoint: Viewpoint, *, away: bool = False
    ) -> None:
        self.node = root.attach_new_node("hands")
        self.node.set_pos(*viewpoint.eye)
        self.node.look_at(*viewpoint.look_at)
        self._feedback, self._away = Feedback(setup), away
        own = [name for name in setup.classes if name in ONE_HANDED]
        self.arms: dict[str, _Arm] = {
            name: _Arm(self.node, setup.affected_side, name, setup, away=away) for name in own
        } or {side: _Arm(self.node, side, "close", setup, away=away) for side in SIDES}
        """By the command that moves each."""

    def show(self, event: Event) -> None:
        if isinstance(event, Demonstration):
            for name, arm in self.arms.items():
                arm.demonstrate(event.duration_s if name == event.name else 0.0)
        elif not self._away:
            self._feedback.show(event)
            match event:
                case Outcome(result="hit" | "assisted") if event.cue in self.arms:
                    self.arms[event.cue].complete(helped=event.result == "assisted")

    def update(self, dt_s: float) -> None:
        self._feedback.update(dt_s)
        for name, arm in self.arms.items():
            arm.update(dt_s, self._feedback.level(name))
