"""The classic cross and bar. On the side that has evidence, the bar grows and the hand closes.

In a trial that is not in view, the bar waits for the outcome and only the sign's gauge moves.
"""

from collections.abc import Iterator
from dataclasses import replace

from panda3d.core import LPoint3, NodePath

from bci.events import Command, Event, Outcome, SessionStarted
from game.engine.scene import Scene, Viewpoint, update_all
from game.engine.view.backdrop import put_in_backdrop
from game.scenes.bar.board import BACKGROUND, Arm, draw_cross, draw_glow
from game.scenes.bar.sky import draw_sky
from game.scenes.central_sign import CentralSign, sign_texture
from game.scenes.feedback import Feedback
from game.scenes.own_hands import OwnHands
from game.scenes.parts.hand import read_hand
from game.scenes.plain import light_plainly
from game.scenes.signs import sign
from game.scenes.sparkles import Sparkles, stars_for
from game.therapy.events import ControlPassed, Reward
from game.therapy.worlds import Find

_MIDDLE = LPoint3(0, 2.0, 1.15)
_FULL_S, _HELPED_S = 1.2, 2.4


class Bar(Scene):
    viewpoint = Viewpoint((0, 0, 1.15), (0, 2.0, 1.15), 42.0, BACKGROUND)

    def build(self) -> Iterator[None]:
        root, setup = self.root, self.setup
        light_plainly(root, setup)
        sky = root.attach_new_node("sky")
        sky.set_pos(_MIDDLE)
        put_in_backdrop(sky)
        self._finds: dict[str, NodePath] = {}
        if not setup.plain:
            draw_glow(sky)
            self._finds = draw_sky(sky, setup.growth)
        yield
        self._board = board = root.attach_new_node("board")
        board.set_pos(_MIDDLE)
        draw_cross(board)
        self._arms = {"left": Arm(board, -1), "right": Arm(board, 1)}
        sign(board, sign_texture("ready"), order=9).set_scale(0.14)
        self._sign = CentralSign(root, self.viewpoint, setup, distance_m=_MIDDLE.y)
        yield
        yield from read_hand(setup.quality)
        self.hands = OwnHands(root, setup, self.viewpoint)
        self.hands.node.set_bin("fixed", 40)
        self._sparkles = Sparkles(root, still=setup.reduced_motion)
        self._feedback, self._self_paced = Feedback(setup), False

    def show(self, event: Event) -> None:
        for part in (self._sign, self.hands, self._feedback):
            part.show(event)
        match event:
            case SessionStarted():
                self._self_paced = not event.cued
            # With no trials there is no Outcome, and every command counts.
            case Command() if self._self_paced and event.name in self._arms:
                self._arms[event.name].reach(_FULL_S / 2)
            case Outcome():
                self._end_trial(event)
            case Reward(kind="bonus") | ControlPassed():
                self._sparkles.burst(_MIDDLE, 10, 0.52, 0.05, life_s=2.4)

    def update(self, dt_s: float) -> None:
        feedback = self._feedback
        feedback.update(dt_s)
        for name, arm in self._arms.items():
            arm.cued = feedback.cue is not None and feedback.cue.name == name
            arm.charge = feedback.level(name)
        update_all(dt_s, *self._arms.values(), self._sign, self.hands, self._sparkles)

    @property
    def backdrop_is_steady(self) -> bool:
        return not self.setup.plain

    def close_up(self, find: Find) -> Viewpoint:
        self._board.stash()
        for name, node in self._finds.items():
            node.clear_color_scale() if name == find.id else node.stash()
        x, y, z = self._finds[find.id].get_pos(self.root)
        return replace(self.viewpoint, eye=(x, y - 0.42, z), look_at=(x, y, z))

    def _end_trial(self, outcome: Outcome) -> None:
        arm = self._arms.get(outcome.cue)
        if arm and outcome.result == "hit":
            arm.reach(_FULL_S)
            count = stars_for(outcome.quality)
            self._sparkles.burst(arm.goal.get_pos(self.root), count, 0.26, 0.036)
        elif arm and outcome.result == "assisted":
            arm.reach(_HELPED_S, helped=True)
        elif outcome.result == "held" and not outcome.warm_up:
            self._sparkles.burst(_MIDDLE, 8, 0.32, 0.036)
