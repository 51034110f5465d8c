"""Fruit trees and vegetables. Each stands on the origin."""

import numpy as np

from tools.art.garden.foliage import BARK, Greens, clumps, fruit, leafy, spots_on
from tools.art.modelling import Mesh, join, sdf, vector
from tools.art.modelling.primitives import ball, block, curve, lathe, tube
from tools.art.room import plants

_SOIL, _PLANK, _CANE = "#6d503b", "#bd9160", "#d9bd84"
_TREES: dict[str, tuple[float, float, Greens]] = {
    "cherry": (2.3, 1.0, ("#4f9a4c", "#b5dc78")),
    "pear": (2.5, 0.72, ("#4a8a45", "#b5d468")),
    "plum": (2.1, 0.95, ("#5c8f52", "#b0cf80")),
    "peach": (1.9, 1.05, ("#4f9450", "#bfdc78")),
    "lemon": (1.25, 0.85, ("#2c7548", "#7dbf62")),
}
"""Each tree's height in metres, its width as a factor, and its greens."""


def meshes() -> dict[str, Mesh]:
    random = np.random.default_rng(3)
    trees = {f"{name}_tree": _tree(name, random) for name in _TREES}
    return trees | {
        "lettuces": _lettuces(random),
        "tomatoes": _tomatoes(random),
        "beans": _beans(random),
        "pumpkins": _pumpkins(random),
    }


def _tree(name: str, random: np.random.Generator) -> Mesh:
    height_m, width, greens = _TREES[name]
    centres = vector(
        [(0, 0, 0.83), (-0.19, 0, 0.68), (0.19, 0.02, 0.7), (0, -0.14, 0.64), (0, 0.16, 0.68)]
    )
    shape = clumps(
        (centres + random.normal(0, 0.015, (5, 3))) * (width, width, 1) * height_m, 0.19 * height_m
    )
    trunk = curve([(0, 0, 0), (0.03, 0, 0.25), (-0.02, 0, 0.6)], 4) * height_m
    pieces = [tube(trunk, vector((0.034, 0.024, 0.02, 0.018)) * height_m, BARK)]
    pieces += [
        tube([trunk[2], centres[at] * height_m], 0.012 * height_m, BARK, sides=4) for at in (1, 2)
    ]
    pieces.append(
        leafy(shape, random, leaves=210, leaf_m=0.085 * height_m, greens=greens, triangles=150)
    )
    spots, outward = spots_on(shape, 60, random)
    seen = np.flatnonzero((outward[:, 1] < 0.1) & (outward[:, 2] < 0.7))[:13]
    one = fruit(name, 5).scaled(0.8 + 0.52 * height_m)
    pieces += [one.moved(*spots[at] + outward[at] * 0.05) for at in seen]
    if name == "lemon":
        pieces.append(plants.pot(0.2, 0.32, sides=10))
    return join(pieces)


def _bed(width_m: float, depth_m: float) -> Mesh:
    frame = block((width_m, depth_m, 0.14), _PLANK, cell=0.4).moved(z=0.07)
    return join(
        [frame, block((width_m - 0.07, depth_m - 0.07, 0.02), _SOIL, cell=0.2).moved(z=0.137)]
    )


def _lettuces(random: np.random.Generator) -> Mesh:
    pieces = [_bed(1.05, 0.62)]
    for index in range(6):
        colour = "#a5506a" if index in (1, 3) else "#9fd45e"
        leaves = (
            plants.leaf(0.17, 0.15, colour, droop=0.2, rows=3)
            .turned(pitch=random.uniform(28, 50))
            .turned(turn * 60)
            for turn in range(6)
        )
        head = join([*leaves, ball(0.068, "#cbe88a", sides=6).moved(z=0.06)])
        pieces.append(head.moved((index % 3 - 1) * 0.32, (index // 3 - 0.5) * 0.28, 0.15))
    return join(pieces)


def _tomatoes(random: np.random.Generator) -> Mesh:
    pieces = [_bed(1.1, 0.45)]
    for x in (-0.36, 0, 0.36):
        shape = sdf.capsule((x, 0, 0.33), (x, 0, 0.8), 0.13, 0.08)
        pieces += [tube([(x, 0, 0.1), (x, 0, 1.08)], 0.009, _CANE, sides=3)]
        pieces.append(leafy(shape, random, leaves=34, leaf_m=0.13, triangles=36))
        for index, z in enumerate((0.32, 0.42, 0.55, 0.66, 0.78)):
            tomato = ball(0.042, "#f0402f" if index < 4 else "#f5a23c", sides=5)
            pieces.append(tomato.moved(x + 0.06 * (-1) ** index, -0.15 + 0.01 * index, z))
    return join(pieces)


def _beans(random: np.random.Generator) -> Mesh:
    canes = (
        tube([(0.4, 0, 0), (-0.05, 0, 1.7)], 0.011, _CANE, sides=3).turned(turn * 60)
        for turn in range(6)
    )
    shape = sdf.capsule((0, 0, 0.45), (0, 0, 1.25), 0.28, 0.08)
    spots, outward = spots_on(shape, 26, random)
    blooms = (ball(0.026, "#f5482f", sides=4).moved(*at) for at in spots + 0.05 * outward)
    return join([*canes, leafy(shape, random, leaves=90, leaf_m=0.17, triangles=70), *blooms])


def pumpkin(radius_m: float) -> Mesh:
    body = lathe(
        [(0, 0.05), (0.7, 0), (1, 0.55), (0.9, 1.1), (0.45, 1.42), (0, 1.3)], "#f58a26", sides=14
    )
    ribs = np.cos(7 * np.arctan2(body.points[:, 1], body.points[:, 0]))
    body = body.reshaped(body.points * (1 + np.outer(ribs, (0.06, 0.06, 0)))).lit(
        0.94 + 0.08 * ribs
    )
    return join([body, tube([(0, 0, 1.3), (0.1, 0, 1.7)], 0.1, "#5d7c45", sides=4)]).scaled(
        radius_m
    )


def _pumpkins(random: np.random.Generator) -> Mesh:
    fruits = (
        pumpkin(size).moved(x, y)
        for x, y, size in ((-0.26, -0.1, 0.17), (0.1, -0.2, 0.13), (0.32, 0.02, 0.15))
    )
    leaves = (
        plants.leaf(0.26, 0.25, plants.green(random), rows=3)
        .turned(random.uniform(-70, 70), 40)
        .moved(x, random.uniform(0.02, 0.15), 0.04)
        for x in np.linspace(-0.45, 0.45, 11)
    )
    return join([ball((0.6, 0.38, 0.04), _SOIL, sides=10), *fruits, *leaves])
