"""The garden's furniture and buildings. Each stands on the origin."""

from itertools import pairwise

import numpy as np

from tools.art.garden.crops import pumpkin
from tools.art.garden.foliage import fruit, leafy, spots_on
from tools.art.modelling import Colour, Mesh, circle, join, length, mix, sdf, smoothstep
from tools.art.modelling.primitives import ball, block, cylinder, fan, lathe, tube
from tools.art.room import plants

WHITE, STONE = "#f7f3e8", "#cfc8b8"
_TEAK, _IRON = "#b9834f", "#3f4a50"


def meshes() -> dict[str, Mesh]:
    random = np.random.default_rng(12)
    return {
        "bench": _bench(),
        "pond": _pond(random),
        "shed": _shed(),
        "beehive": _beehive(),
        "arch": _arch(random),
        "wheelbarrow": _wheelbarrow(random),
        "table": _table(),
        "sundial": _sundial(),
    }


def _bench() -> Mesh:
    paint = "#5f9fb5"
    pieces = [block((1.25, 0.12, 0.03), paint).moved(0, y, 0.42) for y in (-0.16, -0.02, 0.12)]
    pieces += [block((1.25, 0.025, 0.09), paint).moved(0, 0.21, z) for z in (0.56, 0.69, 0.82)]
    for x in (-0.58, 0.58):
        pieces += [
            block((0.05, 0.05, top), WHITE).moved(x, y, top / 2)
            for y, top in ((-0.19, 0.6), (0.24, 0.88))
        ]
        pieces.append(block((0.06, 0.5, 0.035), WHITE).moved(x, 0.02, 0.61))
    return join(pieces)


def _pond(random: np.random.Generator) -> Mesh:
    water = lathe([(1, 0.02), (0.7, 0.021), (0.35, 0.021), (0, 0.021)], sides=14)
    water = water.painted(
        mix("#8fd0ea", "#3f86a0", smoothstep(0.3, 1, length(water.points[:, :2])))
    )
    pieces = [water.scaled((0.55, 0.42, 1))]
    for x, y in circle(16) * (0.58, 0.45):
        stone = ball(random.uniform((0.1, 0.08, 0.04), (0.13, 0.1, 0.07)), STONE, sides=5)
        pieces.append(stone.lit([random.uniform(0.8, 1.05)]).moved(x, y, 0.02))
    pads = ((-0.2, 0.08), (0.02, -0.12), (0.24, 0.1))
    pieces += [cylinder(0.09, 0.006, "#5fa856", sides=7).moved(x, y, 0.022) for x, y in pads]
    return join(
        [*pieces, plants.blossom(0.075, "#f9a8c4").scaled((1, 1, 2)).moved(0.02, -0.12, 0.035)]
    )


def gable(width_m: float, depth_m: float, rise_m: float, walls: Colour, roof: Colour) -> Mesh:
    """Return a pitched roof that sits on the origin, with its gable toward -Y."""
    end = (
        fan([(-width_m / 2, 0), (width_m / 2, 0), (0, rise_m)], walls)
        .turned(pitch=90)
        .moved(y=-depth_m / 2)
    )
    slope_deg = np.degrees(np.arctan2(rise_m, width_m / 2))
    side = block((np.hypot(width_m / 2, rise_m) * 1.22, depth_m * 1.2, width_m / 24), roof)
    side = side.turned(roll=slope_deg).moved(width_m * 0.29, 0, rise_m * 0.46)
    return join([end, end.turned(180), side.mirrored()])


def _shed() -> Mesh:
    paint = "#7fa9a0"
    boards = (
        block((1.4, 1.1, 0.175), paint).lit([0.95 + 0.05 * (at % 2)]).moved(z=0.09 + 0.18 * at)
        for at in range(8)
    )
    door = block((0.52, 0.04, 1.25), WHITE).moved(-0.28, -0.56, 0.63)
    frame = block((0.46, 0.04, 0.46), WHITE).moved(0.34, -0.56, 0.95)
    panes = (
        block((0.17, 0.05, 0.17), "#7fb2d6").moved(0.34 + x, -0.56, 0.95 + z)
        for x in (-0.1, 0.1)
        for z in (-0.1, 0.1)
    )
    knob = ball(0.03, _IRON, sides=4).moved(-0.1, -0.6, 0.65)
    return join(
        [*boards, door, frame, *panes, knob, gable(1.4, 1.1, 0.48, paint, "#b5624a").moved(z=1.44)]
    )


def _beehive() -> Mesh:
    legs = (
        block((0.04, 0.04, 0.2), _TEAK).moved(x, y, 0.1)
        for x in (-0.17, 0.17)
        for y in (-0.17, 0.17)
    )
    tier = lathe([(0.32, 0), (0.28, 0.15)], WHITE, sides=4).turned(45)
    tiers = (
        tier.lit(0.8 + 0.2 * (tier.points[:, 2] < 0.1)).moved(z=0.18 + 0.14 * at) for at in range(4)
    )
    door = block((0.16, 0.1, 0.025), _IRON).moved(0, -0.2, 0.21)
    bees = (
        ball(0.016, "#e8b020", sides=4).moved(*at)
        for at in ((0.1, -0.35, 0.4), (-0.16, -0.3, 0.55), (0.28, -0.3, 0.62))
    )
    return join(
        [*legs, *tiers, door, *bees, gable(0.44, 0.44, 0.13, WHITE, "#e3b458").moved(z=0.75)]
    )


def _arch(random: np.random.Generator) -> Mesh:
    angles = np.linspace(0, np.pi, 8)
    bow = np.column_stack([0.55 * np.cos(angles), np.zeros(8), 1.45 + 0.5 * np.sin(angles)])
    path = np.vstack([(0.55, 0, 0), bow, (-0.55, 0, 0)])
    frames = (tube(path, 0.022, WHITE, sides=4).moved(y=y) for y in (-0.17, 0.17))
    climber = np.vstack([(0.57, 0, 0.55), bow, (-0.57, 0, 0.3)])
    shape = sdf.union(*(sdf.capsule(a, b, 0.11) for a, b in pairwise(climber)))
    spots, outward = spots_on(shape, 50, random)
    roses = (
        ball(0.058, "#f78fb0", sides=4).moved(*at)
        for at in (spots + 0.04 * outward)[outward[:, 1] < 0.2]
    )
    return join([*frames, leafy(shape, random, leaves=120, leaf_m=0.15, triangles=150), *roses])


def _wheelbarrow(random: np.random.Generator) -> Mesh:
    tray = lathe([(0, 0.26), (0.22, 0.26), (0.22, 0.26), (0.34, 0.46)], "#d9584a", sides=8).scaled(
        (1.25, 0.85, 1)
    )
    wheel = cylinder(0.14, 0.05, _IRON, sides=10).turned(pitch=90).moved(-0.42, 0.025, 0.14)
    pieces = [
        tray.two_sided(),
        wheel,
        pumpkin(0.13).moved(-0.12, 0, 0.4),
        ball((0.36, 0.25, 0.05), "#6f9a4a", sides=8).moved(z=0.43),
    ]
    for y in (-0.17, 0.17):
        pieces.append(tube([(-0.42, 0.3 * y, 0.14), (0.72, 1.2 * y, 0.45)], 0.018, _TEAK, sides=4))
        pieces.append(tube([(0.25, y, 0.3), (0.28, y, 0)], 0.016, _IRON, sides=4))
    for index, at in enumerate(random.uniform((0.02, -0.15, 0.49), (0.3, 0.12, 0.52), (9, 3))):
        pieces.append(fruit(("apple", "pear", "plum")[index % 3], 5).scaled(1.5).moved(*at))
    return join(pieces)


def _table() -> Mesh:
    cloth = lathe([(0.47, 0.5), (0.45, 0.68), (0.45, 0.68), (0, 0.685)], WHITE, sides=12)
    gore = Mesh.of([(0, 0, 1.95), (0.85, -0.276, 1.62), (0.85, 0.276, 1.62)], [(0, 1, 2)])
    panels = (gore.painted(("#e8705a", WHITE)[at % 2]).turned(36 * at) for at in range(10))
    seat = cylinder(0.18, 0.035, "#e9c46a", sides=8).moved(z=0.4)
    back = block((0.025, 0.32, 0.2), "#e9c46a").moved(0.18, 0, 0.72)
    legs = (
        tube([(x, y, 0), (x, y, 0.8 if x > 0 else 0.4)], 0.012, _IRON, sides=3)
        for x in (-0.13, 0.16)
        for y in (-0.13, 0.13)
    )
    chair = join([seat, back, *legs]).moved(0.62)
    jug = cylinder(0.05, 0.16, "#ffe26a", sides=6).moved(0.15, -0.15, 0.685)
    pole = tube([(0, 0, 0), (0, 0, 1.98)], 0.02, _TEAK, sides=4)
    return join([cloth, join(panels).two_sided(), pole, jug, chair, chair.turned(180)])


def pedestal(height_m: float) -> Mesh:
    profile = [(0.17, 0), (0.17, 0.06), (0.07, 0.14), (0.1, 0.4), (0.055, 0.85), (0.12, 1)]
    return lathe(profile, STONE, sides=8).scaled((1, 1, height_m))


def _sundial() -> Mesh:
    dial = join([cylinder(0.2, 0.03, STONE, sides=10), cylinder(0.16, 0.036, "#d9a94a", sides=10)])
    gnomon = fan([(-0.11, 0), (0.11, 0), (0.11, 0.15)], "#a87c2f").turned(pitch=90).moved(z=0.036)
    return join([pedestal(0.66), join([dial, gnomon.two_sided()]).moved(z=0.66)])
