"""A game: a star that swells with the evidence, and shines after a hit."""

from panda3d.core import NodePath

from bci.events import Event, Outcome
from game.engine.easing import approach
from game.engine.scene import Scene, SceneSetup, Viewpoint
from game.scenes.central_sign import CentralSign
from game.scenes.feedback import Feedback
from game.scenes.signs import outlined, paint, sign, star
from game.therapy.events import GetReady

_SMALL_M, _CHARGED_M = 0.08, 0.25
_SIZES_M = {"hit": 0.6, "assisted": 0.3}


class Star(Scene):
    viewpoint = Viewpoint(eye=(0, 0, 1.2), look_at=(0, 2, 1.2), background=(0.1, 0.15, 0.3))

    def __init__(self, root: NodePath, setup: SceneSetup) -> None:
        super().__init__(root, setup)
        self._sign, self._feedback = CentralSign(root, self.viewpoint, setup), Feedback(setup)
        self._star = sign(root, paint(outlined(star(0.8), (1.0, 0.8, 0.2))))
        self._star.set_pos(0.8, 2, 1.2)  # beside the sign
        self._star.set_scale(_SMALL_M)
        self._size_m = _SMALL_M

    def show(self, event: Event) -> None:
        self._sign.show(event)
        self._feedback.show(event)
        if isinstance(event, GetReady):
            self._size_m = _SMALL_M
        elif isinstance(event, Outcome) and not self.setup.calibration:
            self._size_m = _SIZES_M.get(event.result, _SMALL_M)

    def update(self, dt_s: float) -> None:
        self._sign.update(dt_s)
        self._feedback.update(dt_s)
        size_m = self._size_m + _CHARGED_M * self._feedback.level("close")
        self._star.set_scale(approach(self._star.get_sx(), size_m, dt_s, 0.1))


SCENE = Star
