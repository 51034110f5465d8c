"""The sign in the middle of the view that says what to imagine, in calibration and in play."""

import math
from functools import cache
from pathlib import Path

from panda3d.core import LPoint3, NodePath, Texture

from bci.events import Cue, Event, Evidence, Outcome, SessionEnded
from game.bundle import ASSETS
from game.engine.drawing import read_image, set_shown, texture_of
from game.engine.easing import approach
from game.engine.scene import SceneSetup, Viewpoint
from game.scenes.feedback import Feedback, share_of
from game.scenes.gauge import CALM, Gauge
from game.scenes.signs import GOLD, sign
from game.therapy.events import Demonstration, GetReady, RelaxAsked

SIGNS = ("ready", "rest", "left", "right", "close", "open", "wrist", "stand", "sit", "feet")
SIGN_SHARE = 0.21
"""The sign's diameter in a trial, as a share of the view's height."""
_SIDED = ("close", "open", "wrist")
_GAUGE_RADIUS = 1.16
_DEMONSTRATION_SCALE = 1.45


def sign_picture(name: str, side: str = "right") -> Path:
    """Return the PNG file of one of `SIGNS`. A sign of one hand shows that of `side`."""
    return ASSETS / "signs" / (f"{name}_{side}.png" if name in _SIDED else f"{name}.png")


@cache
def sign_texture(name: str, side: str = "right") -> Texture:
    """Return one of `SIGNS` as a texture. Its file is read once."""
    image = read_image(sign_picture(name, side)).convert("RGBA")
    return texture_of("sign", image.size, image.tobytes("raw", "BGRA", 0, -1))


class CentralSign:
    """Shows a cross before a trial, then the class's sign until the outcome, over the scene.

    In play, a ring round it fills with the evidence for the cue or, in another colour, with the
    stillness of a rest. In a trial that is not in view it shows the largest charge, for any class.
    A demonstration shows the sign larger. Give it every event, and call `update` every frame.
    `distance_m` matters in a headset: keep it nearer than whatever is behind the sign.
    `rise` moves it up from the middle, in halves of the view's height.
    """

    def __init__(
        self,
        root: NodePath,
        viewpoint: Viewpoint,
        setup: SceneSetup,
        *,
        distance_m: float = 2.0,
        rise: float = 0.0,
    ) -> None:
        self.node = root.attach_new_node("central sign")
        eye = LPoint3(*viewpoint.eye)
        ahead = (LPoint3(*viewpoint.look_at) - eye).normalized()
        self.node.set_pos(eye + ahead * distance_m)
        self.node.look_at(eye + ahead * (distance_m + 1))
        half_height_m = distance_m * math.tan(math.radians(viewpoint.vertical_fov_deg / 2))
        self.node.set_z(self.node, rise * half_height_m)
        self.node.set_scale(half_height_m * SIGN_SHARE)
        # All are read now, so that no class's first cue comes late.
        self._textures = {name: sign_texture(name, setup.affected_side) for name in SIGNS}
        self._card = sign(self.node, self._textures["ready"], order=54)
        self._gauge = Gauge(self.node, half_width=0.11, order=50)
        self._gauge.node.set_scale(_GAUGE_RADIUS)
        self._gauged = not setup.calibration
        self._feedback = Feedback(setup)
        self._in_trial = False
        self._charge = self._shown_charge = 0.0
        self._left_s = math.inf
        self.node.hide()

    def show(self, event: Event) -> None:
        self._feedback.show(event)
        match event:
            case GetReady():
                self._display("ready")
            case RelaxAsked():
                self._display("rest")
            case Demonstration():
                self._display(event.movement or event.name, for_s=event.duration_s)
            case Cue():
                self._display(event.movement if event.movement in SIGNS else event.name)
                self._in_trial = True
                self._gauge.paint(CALM if self._feedback.resting else GOLD)
            case Evidence() if self._in_trial:
                self._charge = max(map(share_of, event.charge.values()), default=0.0)
            case Outcome() | SessionEnded():
                self.hide()

    def hide(self) -> None:
        """Take the sign away until the next event that shows one."""
        self.node.hide()
        self._in_trial, self._left_s = False, math.inf

    def update(self, dt_s: float) -> None:
        self._left_s -= dt_s
        if self._left_s <= 0:
            self.hide()
        self._feedback.update(dt_s)
        if self._feedback.resting:
            self._gauge.fill(self._feedback.stillness)
        elif self._feedback.cue is not None:
            self._gauge.fill(self._feedback.level(self._feedback.cue.name))
        elif self._in_trial:
            self._shown_charge = approach(self._shown_charge, self._charge, dt_s, 0.1)
            self._gauge.fill(self._shown_charge)

    def _display(self, name: str, *, for_s: float = math.inf) -> None:
        demonstrating = math.isfinite(for_s)
        self._card.set_texture(self._textures[name])
        self._card.set_scale(_DEMONSTRATION_SCALE if demonstrating else 1.0)
        self._charge = self._shown_charge = 0.0
        self._gauge.fill(0.0)
        set_shown(self._gauge.node, self._gauged and not demonstrating)
        self._in_trial, self._left_s = False, for_s
        self.node.show()
