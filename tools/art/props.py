"""The garden's basket, and the butterfly that the home and the garden share."""

import numpy as np

from tools.art.modelling import Mesh, Part, Parts, join, mix, primitives, smoothstep, write_model
from tools.art.modelling.primitives import curve, lathe, tube


def build() -> None:
    parts: Parts = {
        "basket": wicker(0.118, 0.055),
        "butterfly": _butterfly_body(),
        "right_wing": Part(_wing(), parent="butterfly"),
        "left_wing": Part(_wing().scaled((-1, 1, 1)), parent="butterfly"),
    }
    write_model("props", parts)


def wicker(radius: float, height: float) -> Mesh:
    """Return a basket of few triangles, whose weave is only painted."""
    wall = lathe(
        [(0.8, 0), (0.88, 0.3), (0.94, 0.6), (1, 0.9), (0.97, 1), (0.7, 0.1)], "#e0b576", sides=18
    )
    rows, columns = np.divmod(np.arange(len(wall.points)), 18)
    return wall.lit(0.92 + 0.12 * (-1) ** (rows + columns)).scaled((radius, radius, height))


def _butterfly_body() -> Mesh:
    feeler = tube(
        curve([(0, 0.011, 0), (0.002, 0.018, 0.006), (0.007, 0.022, 0.006)], 4), 0.0004, sides=3
    )
    thorax = primitives.ball((0.0022, 0.011, 0.0022), sides=6)
    head = primitives.ball(0.0024, sides=6)
    return join([thorax, head.moved(y=0.011), feeler.mirrored()]).painted("#33304a")


def _wing() -> Mesh:
    """Return a right wing: two lobes that spread from the body."""
    reach, angle = np.meshgrid(
        (1, 0.93, 0.86, 0.78, 0.72, 0.4, 0.02), np.radians(np.linspace(-78, 72, 21)), indexing="ij"
    )
    fore = 0.037 * np.exp(-(((angle - 0.62) / 0.72) ** 4)) * (1 + 0.2 * (angle - 0.62))
    hind = 0.027 * np.exp(-(((angle + 0.72) / 0.68) ** 4))
    radius = reach * np.maximum(fore, hind)
    wing = primitives.sheet(
        np.stack([radius * np.cos(angle), radius * np.sin(angle), radius * 0], axis=-1)
    )
    out, rib = reach.ravel(), np.tile(np.arange(21) % 2, 7)
    wing = wing.painted(mix("#2f6fe0", "#7fdcff", smoothstep(0.1, 0.7, out))).lit(1 - 0.1 * rib)
    wing = wing.painted("#26305a", out > 0.75).painted(
        "#ffffff", (abs(out - 0.9) < 0.05) & (rib == 1)
    )
    return wing.two_sided()
