"""The protected swan of a rest trial."""

from panda3d.core import LPoint3, NodePath

from bci.events import REST
from game.engine.drawing import add_model, set_unlit
from game.engine.easing import approach, bump, ease_out, span
from game.scenes.central_sign import sign_texture
from game.scenes.duck_hunt.afloat import set_afloat, vanish
from game.scenes.gauge import CALM, Gauge
from game.scenes.outdoors.painted import around, behind
from game.scenes.signs import fade, sign

_DISTANCE_M = 7.0
_LEAVE_S = 2.6


def _mirror(bird: NodePath) -> None:
    body = bird.find("**/body")
    image = behind(set_unlit(bird.attach_new_node("reflection"), blend=True), 16)
    image.set_sz(-0.6)
    image.set_alpha_scale(0.16)
    body.instance_to(image)


class Swan:
    """A swan under the sign for rest, whose ring fills with `stillness`. `unease` ruffles it.

    One that comes only as the reward for a rest that is over is not `signed`.
    """

    def __init__(self, root: NodePath, right_deg: float, *, signed: bool, calm: bool) -> None:
        self._place = around(right_deg, _DISTANCE_M)
        self.sign_at = self._place + LPoint3(0, 0, 2.3)
        self.node = root.attach_new_node("swan")
        self._bird = add_model("swan", self.node, "skin")
        self._bird.set_scale(1.8)
        set_afloat(self._bird, length_m=0.45)
        _mirror(self._bird)
        self._neck, self._left, self._right = (
            self._bird.find(f"**/{name}") for name in ("neck", "left_wing", "right_wing")
        )
        self._gauge = Gauge(self.node, CALM, half_width=0.08)
        self._gauge.node.set_pos(self.sign_at)
        self._gauge.node.set_scale(0.62)
        sign(self._gauge.node, sign_texture(REST), order=25).set_scale(0.88)
        if not signed:
            self._gauge.node.stash()
        self._calm = calm
        self._age_s = self._ruffle = 0.0
        self._ended_s: float | None = None
        self._held = False
        self.unease = self.stillness = 0.0
        self.gone = False

    def leave(self, *, held: bool) -> None:
        """Swim away, with a bow first if the patient held still."""
        self._ended_s, self._held, self.unease = self._age_s, held, 0.0
        if held:
            self._gauge.fill(1.0)

    def update(self, dt_s: float) -> None:
        self._age_s += dt_s
        t = self._age_s
        since_s = 0.0 if self._ended_s is None else t - self._ended_s
        if self._ended_s is None:
            self._gauge.fill(self.stillness)
        bow = bump(since_s / 1.8) * self._held
        going_s = max(since_s - 1.2 * self._held, 0.0)
        glide_m = 0.0 if self._calm else 0.7 * (ease_out(t / 1.6) - 1) + 0.45 * going_s**2
        self._bird.set_pos_hpr(
            self._place + LPoint3(glide_m, 0.3 * going_s**2, 0), (-105 + 18 * going_s, 0, 0)
        )
        self._ruffle = approach(self._ruffle, self.unease, dt_s, 0.2)
        lift = max(self._ruffle, bow)
        self._neck.set_p(-24 * bow + 8 * self._ruffle)
        self._right.set_hpr(22 * lift, -24 * lift, 0)
        self._left.set_hpr(-22 * lift, -24 * lift, 0)
        vanish(self._bird, max(span(t, 0.4, -0.1), span(since_s, _LEAVE_S - 0.8, _LEAVE_S)))
        fade(self._gauge.node, min(span(t, -0.1, 0.3), span(since_s, 0.4, 0)))
        self.gone = since_s >= _LEAVE_S
