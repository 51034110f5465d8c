"""The shade and the ripples that make a model seem to float on the painted water."""

from panda3d.core import LPoint3, NodePath, TransparencyAttrib

from game.engine.easing import ease_out
from game.scenes.gauge import ring_node
from game.scenes.outdoors.painted import behind
from game.scenes.parts.shadows import add_shadow
from game.scenes.signs import PAPER, fade, on_top

_RIPPLE_S = 1.8


def _ripple(parent: NodePath, opacity: float) -> NodePath:
    ring = behind(on_top(ring_node(parent, 0.05, PAPER, opacity, steps=10), 0), 17)
    ring.set_p(-90)
    return ring


def set_afloat(body: NodePath, *, length_m: float) -> None:
    behind(add_shadow(body, (0, 0, 0), length_m * 1.25, 0.4), 16)
    _ripple(body, 0.35).set_scale(length_m * 1.15)


def vanish(node: NodePath, share: float) -> None:
    """Fade a solid thing out. While it is whole it is not blended, which is cheaper."""
    if share > 0:
        node.set_transparency(TransparencyAttrib.M_alpha)
        node.set_alpha_scale(1 - share)
    elif node.has_transparency():
        node.clear_transparency()
        node.clear_color_scale()


class Ripples:
    """Rings that spread from a splash."""

    def __init__(self, root: NodePath) -> None:
        self._rings = [_ripple(root, 0.8) for _ in range(2)]
        self._age_s = _RIPPLE_S
        for ring in self._rings:
            ring.hide()

    def start(self, at: LPoint3) -> None:
        self._age_s = 0.0
        for ring in self._rings:
            ring.set_pos(at)

    def update(self, dt_s: float) -> None:
        if self._age_s < _RIPPLE_S:
            self._age_s += dt_s
            share = self._age_s / _RIPPLE_S
            for ring, reach_m in zip(self._rings, (1.2, 0.7), strict=True):
                ring.set_scale(0.2 + reach_m * ease_out(share))
                fade(ring, 1 - share)
