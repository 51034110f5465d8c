"""The rowing boat that the patient sits in, at the origin, and the water lily."""

from itertools import pairwise

import numpy as np

from tools.art.marsh.features import feather
from tools.art.modelling import Array, Mesh, join, noise, primitives, smoothstep, vector

_BOW_M, _STERN_M, _DECK_FROM_M = 2.75, -1.0, 1.55
_DECK_M = 0.34
_WOOD, _PAINT = "#cf9c62", "#2f8088"


def half_beam(y: Array) -> Array:
    """Return half the boat's width at each distance along it, in metres."""
    return np.asarray(0.7 * (1 - (abs(y - 0.2) / (_BOW_M - 0.2)) ** 2.7) + 1e-3)


def _hull_line(y: Array, height: float) -> Array:
    """Return a line along the right side, at a height from the keel (0) to the gunwale (1)."""
    top = _DECK_M + 0.025 + 0.07 * smoothstep(1.6, 3.2, y)
    return np.column_stack([half_beam(y) * height**0.3, y, 0.02 + (top - 0.02) * height**1.5])


def _grained(mesh: Mesh, seed: int) -> Mesh:
    return mesh.lit(0.95 + 0.11 * noise(mesh.points, (0.03, 0.5, 0.05), seed=seed))


def boat() -> Mesh:
    y = np.linspace(_STERN_M, _BOW_M, 30)
    gunwale = _hull_line(y, 1.0)
    rail = primitives.tube(gunwale, 0.034, _PAINT, sides=8)
    trim = primitives.tube(gunwale - (0.03, 0.02, 0.014), 0.02, "#f6ecd6", sides=5)
    post = primitives.lathe(
        [(0.04, 0), (0.036, 0.1), (0.048, 0.12), (0.04, 0.15), (0, 0.16)], _PAINT, sides=10
    )
    seat = primitives.block((1.3, 0.34, 0.04), _WOOD, rounding=0.012).moved(0, -0.1, 0.3)
    stern = primitives.block((1.2, 0.05, 0.38), _PAINT, rounding=0.015).moved(0, _STERN_M, 0.2)
    sides = join([rail, trim, _planking()]).mirrored()
    return join([_deck(), _rope(), post.moved(0, _BOW_M - 0.02, 0.36), sides, seat, stern])


def _planking() -> Mesh:
    y = np.linspace(_STERN_M, _DECK_FROM_M + 0.5, 9)
    parts = []
    for index, (low, high) in enumerate(pairwise((0, 0.01, 0.1, 0.35, 0.6, 0.8, 1))):
        plank = primitives.sheet(np.array([_hull_line(y, low), _hull_line(y, high)]), _WOOD)
        plank = plank.inside_out().lit(np.repeat((0.9, 0.74), len(y)))
        parts.append(_grained(plank, index).lit(1 - 0.6 * smoothstep(1.2, 2, plank.points[:, 1])))
    for at in np.arange(-0.6, _DECK_FROM_M, 0.5):
        rib = [_hull_line(vector([at]), height)[0] for height in (0, 0.05, 0.3, 0.6, 0.95)]
        parts.append(primitives.tube(rib, 0.02, "#a87445", sides=4))
    return join(parts)


def _deck() -> Mesh:
    """Return planks that taper to the bow, with shaded seams, since thin gaps would shimmer."""
    y = np.linspace(_DECK_FROM_M, _BOW_M, 9)
    planks = []
    for index, (left, right) in enumerate(pairwise(np.linspace(-1, 1, 10))):
        across = left + (right - left) * vector((0, 0.07, 0.5, 0.93, 1))
        x = np.outer(half_beam(y), across)
        points = np.dstack([x, y[:, None] + 0 * x, _DECK_M + 0 * x])
        tone = np.tile((0.7, 1, 1.02, 1, 0.7), len(y)) * (1.03 if index % 2 else 0.97)
        planks.append(_grained(primitives.sheet(points, _WOOD).lit(tone), index))
    width = 2 * float(half_beam(y[0]))
    beam = primitives.block((width, 0.06, 0.07), "#b07c48", rounding=0.015)
    return join([*planks, beam.moved(0, _DECK_FROM_M, _DECK_M - 0.02)])


def _rope() -> Mesh:
    turn = np.linspace(0, 6.4 * np.pi, 44)
    radius = 0.02 + 0.0038 * turn
    coil = np.column_stack([radius * np.cos(turn), radius * np.sin(turn), 0 * turn])
    rope = primitives.tube(coil, 0.012, "#efdfb8", sides=5)
    return rope.lit(0.85 + 0.15 * rope.normals[:, 2]).moved(0.29, 1.82, _DECK_M + 0.012)


def water_lily() -> Mesh:
    petals = []
    for count, rise_deg, reach in ((9, 18, 0.12), (7, 42, 0.11), (5, 66, 0.09)):
        petal = feather((0, 0.01, 0), (0, reach, 0), 0.055, "#ffffff", "#ffa3c6").two_sided()
        petals += [petal.turned(360 * (i + rise_deg / 50) / count, rise_deg) for i in range(count)]
    return join([*petals, primitives.ball(0.026, "#ffd23e", sides=6).moved(z=0.045)])


def oar() -> Mesh:
    """Return an oar along +Y, which turns about the origin in its rowlock."""
    loom = primitives.tube([(0, -0.1, 0), (0, 0.4, 0), (0, 1.05, 0)], [0.014, 0.018, 0.013], _WOOD)
    blade = primitives.ball((0.01, 0.26, 0.075), _PAINT, sides=10).moved(y=1.15)
    blade = blade.painted("#f6ecd6", blade.points[:, 1] > 1.3)
    rowlock = primitives.cylinder(0.022, 0.07, "#33373f", sides=8).moved(z=-0.05)
    return join([loom, blade, rowlock])
