"""The garden's potting table, and what one hand sows, waters and picks at it."""

import numpy as np

from game.scenes.parts import sizes
from tools.art.home.dishes import dish, filling
from tools.art.home.lidded import lever
from tools.art.modelling import Mesh, Part, Parts, join, noise
from tools.art.modelling.primitives import ball, block, curve, tube
from tools.art.room import plants
from tools.art.room.furniture import legs

_LEAF = "#4f9c4c"


def parts() -> Parts:
    radius = sizes.FRUIT_RADIUS_M
    pot = plants.pot(0.068, 0.05)
    seedling = plants.leaf(0.01, 0.006, _LEAF, rows=3).moved(-0.03, 0.02, 0.047)
    return (
        {"potting_table": _table(), "stalk": _stalk()}
        | dish("planter", pot, filling(0.058, 0.04, 0.047, "#5b4334"), grow=seedling)
        | _post()
        | _tinted("crop", _calyx(radius), ball(radius * 0.985, sides=14))
        | _tinted("bloom", _calyx(radius).turned(pitch=180), _pompon(radius))
        | _tinted("small_crop", _calyx(0.014), ball(0.014, sides=8))
        | _tinted("small_bloom", _calyx(0.014).turned(pitch=180), _pompon(0.014))
    )


def _tinted(name: str, green: Mesh, white: Mesh) -> Parts:
    return {name: green, f"{name}_tint": Part(white, parent=name)}


def _calyx(radius: float) -> Mesh:
    sepal = plants.leaf(0.45 * radius, 0.22 * radius, _LEAF, droop=0.2, rows=3).moved(z=radius)
    return join(sepal.turned(at) for at in range(0, 360, 72))


def _pompon(radius: float) -> Mesh:
    """Return a round head of florets, as large as the hand's grip for fruit."""
    floret = plants.blossom(0.36 * radius, "#ffffff", petals=5).moved(z=0.88 * radius)
    rings = ((0, 1), (40, 6), (78, 9), (118, 8))
    florets = (
        floret.turned(360 * (index + tilt / 80) / count, tilt)
        for tilt, count in rings
        for index in range(count)
    )
    return join([ball(0.88 * radius, "#d8d8d8", sides=9), *florets])


def _stalk() -> Mesh:
    """Return a plant in a small pot, which bears a fruit or a bloom where the hand takes it."""
    top = sizes.FRUIT_STAND_M
    leaves = (
        plants.leaf(0.04, 0.02, _LEAF, droop=0.25, rows=4).turned(at, 6).moved(z=0.015)
        for at in (60, 105, 150, 195)
    )
    stem = tube(curve([(0, 0, 0.01), (-0.004, 0, 0.02), (0, 0, top + 0.002)], 4), 0.003, _LEAF)
    return join([plants.pot(0.024, 0.014, sides=12), stem, *leaves])


def _post() -> Parts:
    """Name the parts of a young tree in a pot, with a lever that shakes its bough."""
    x, y, z = sizes.TAP_SPOUT
    path = curve(
        [(0, 0, 0.04), (0.01, 0, z + 0.03), (x / 2, y, z + 0.05), (x - 0.04, y, z + 0.012)], 10
    )
    leaves = (
        plants.leaf(0.04, 0.02, _LEAF, rows=4).turned(index * 140, 20).moved(*path[3 + index // 2])
        for index in range(14)
    )
    bough = join([tube(path, np.linspace(0.007, 0.003, 10), "#7a5a3c"), *leaves])
    return {
        "post": plants.pot(0.036, 0.055),
        "post_bough": Part(bough, (0.0, 0.0, 0.04), "post"),
        "post_lid": lever("post"),
    }


def _table() -> Mesh:
    """Return a table of weathered planks, in the room's space."""
    near, far, top, half = sizes.TABLE_Y_M[0], sizes.POTTING_FAR_M, sizes.TABLE_HEIGHT_M, 0.85
    edges = np.linspace(near, far, 8)
    planks = []
    for index, middle in enumerate((edges[1:] + edges[:-1]) / 2):
        size = (2 * half, edges[1] - edges[0] - 0.004, 0.03)
        plank = block(size, "#86c2b4", rounding=0.003, cell=0.12).moved(0, middle, top - 0.015)
        grain = noise(plank.points, (0.5, 0.03, 0.05), seed=index)
        planks.append(plank.lit(0.97 + 0.03 * (-1) ** index + 0.07 * grain))
    under = block((2 * half - 0.02, far - near - 0.02, 0.01), "#3f554f").moved(z=top - 0.02)
    frame = join([under, legs(half - 0.06, (far - near) / 2 - 0.06, top - 0.03, 0.03)])
    return join([*planks, frame.moved(y=(near + far) / 2)])
