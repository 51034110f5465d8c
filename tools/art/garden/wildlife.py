"""The animals that earned hits bring to the garden. Each stands on the origin."""

import numpy as np

from tools.art.animals import songbird
from tools.art.garden.foliage import spots_on
from tools.art.garden.ornaments import STONE, WHITE, gable, pedestal
from tools.art.modelling import Colour, Mesh, circle, join, sdf, smoothstep
from tools.art.modelling.primitives import ball, block, cylinder, fan, lathe, tube

_BLACK = "#1d1a1c"


def meshes() -> dict[str, Mesh]:
    return {
        "bird_bath": _bird_bath(),
        "hedgehog": _hedgehog().turned(-125),
        "hens": join(
            [_hen("#b8652c").turned(110).moved(-0.22), _hen(WHITE).turned(-120).moved(0.25, 0.1)]
        ),
        "rabbit": _rabbit().turned(125),
        "dovecote": _dovecote(),
        "peacock": _peacock(),
    }


def _bird_bath() -> Mesh:
    basin = lathe([(0.1, 0.6), (0.27, 0.68), (0.28, 0.71), (0.24, 0.705)], STONE, sides=12)
    water = cylinder(0.245, 0.002, "#8fd0ea", sides=12).moved(z=0.7)
    tit = (
        songbird("#4f8fd6", "#f7dc4a", triangles=160)
        .scaled(0.26)
        .turned(115)
        .moved(0.22, -0.06, 0.71)
    )
    return join([pedestal(0.62), basin, water, tit])


def _hedgehog() -> Mesh:
    shape = sdf.ellipsoid((0, 0, 0.07), (0.1, 0.13, 0.085))
    spots, outward = spots_on(shape, 110, np.random.default_rng(1))
    spines = (
        tube(
            [at - 0.01 * out, at + 0.04 * out - (0, 0.02, 0)], [0.016, 0.001], "#6d5038", sides=3
        ).lit(np.repeat((0.8, 1.7), 3))
        for at, out in zip(spots, outward, strict=True)
        if at[2] > 0.04 and at[1] < 0.09
    )
    snout = tube(
        [(0, 0.08, 0.065), (0, 0.14, 0.055), (0, 0.2, 0.045)], [0.06, 0.04, 0.01], "#dcbf98"
    )
    eyes = ball(0.009, _BLACK, sides=4).moved(0.03, 0.145, 0.08).mirrored()
    nose = ball(0.014, _BLACK, sides=4).moved(0, 0.2, 0.046)
    return join(
        [sdf.surface(shape, 0.012, triangles=70, colour="#5c4330"), *spines, snout, eyes, nose]
    )


def _hen(colour: Colour) -> Mesh:
    shape = sdf.union(
        sdf.ellipsoid((0, 0, 0.19), (0.1, 0.14, 0.105)),
        sdf.capsule((0, 0.08, 0.22), (0, 0.12, 0.35), 0.06, 0.038),
        sdf.capsule((0, -0.08, 0.22), (0, -0.18, 0.33), 0.06, 0.035, squash=(0.5, 1, 1)),
        blend=0.04,
    )
    comb = ball((0.009, 0.034, 0.024), "#e0313a", sides=5).moved(0, 0.125, 0.395)
    wattle = ball((0.01, 0.012, 0.02), "#e0313a", sides=4).moved(0, 0.155, 0.315)
    beak = tube([(0, 0.15, 0.35), (0, 0.19, 0.342)], [0.013, 0.001], "#f2c244", sides=3)
    side = join(
        [
            tube([(0.035, 0, 0), (0.035, 0, 0.11)], 0.008, "#f2c244", sides=3),
            ball(0.007, _BLACK, sides=4).moved(0.033, 0.135, 0.36),
        ]
    )
    body = sdf.surface(shape, 0.012, triangles=170, colour=colour)
    return join([body, comb, wattle, beak, side.mirrored()])


def _rabbit() -> Mesh:
    shape = sdf.union(
        sdf.ellipsoid((0, 0, 0.09), (0.085, 0.125, 0.095)),
        sdf.ellipsoid((0, 0.12, 0.185), (0.05, 0.068, 0.05)),
        sdf.capsule((0.035, 0.1, 0.12), (0.035, 0.115, 0.015), 0.022).mirrored(),
        sdf.capsule((0.02, 0.09, 0.22), (0.042, 0.055, 0.33), 0.013, 0.019).mirrored(),
        blend=0.025,
    )
    fur = sdf.surface(shape, 0.008, triangles=300, colour="#b08c68")
    fur = fur.painted(
        "#f0e4d0",
        smoothstep(0.1, 0.14, fur.points[:, 1]) * smoothstep(0.17, 0.14, fur.points[:, 2]),
    )
    tail = ball(0.032, WHITE, sides=5).moved(0, -0.13, 0.06)
    return join([fur, tail, ball(0.01, _BLACK, sides=4).moved(0.04, 0.145, 0.198).mirrored()])


def _dovecote() -> Mesh:
    house = block((0.46, 0.4, 0.4), WHITE).moved(z=1.65)
    ledge = block((0.66, 0.56, 0.025), WHITE).moved(z=1.45)
    doors = (
        ball((0.05, 0.01, 0.075), "#4a4540", sides=6).moved(x, -0.2, 1.58) for x in (-0.11, 0.11)
    )
    dove = songbird("#ffffff", "#ffffff", triangles=110).scaled(0.24)
    doves = dove.turned(110).moved(-0.27, -0.24, 1.46), dove.turned(-100).moved(0, -0.1, 2.08)
    post = block((0.08, 0.08, 1.45), WHITE).moved(z=0.72)
    return join(
        [post, house, ledge, *doors, *doves, gable(0.46, 0.4, 0.22, WHITE, "#5f7fa0").moved(z=1.85)]
    )


def _peacock() -> Mesh:
    shape = sdf.union(
        sdf.ellipsoid((0, 0, 0.28), (0.09, 0.14, 0.11)),
        sdf.capsule((0, -0.08, 0.32), (0, -0.12, 0.56), 0.05, 0.022),
        sdf.sphere((0.008, -0.13, 0.58), 0.032),
        blend=0.03,
    )
    beak = tube([(0.025, -0.15, 0.58), (0.06, -0.18, 0.57)], [0.011, 0.001], "#d9c9a0", sides=3)
    legs = tube([(0.035, 0, 0), (0.035, 0, 0.2)], 0.008, "#8a7a66", sides=3).mirrored()
    feather = [fan([(0, 0), (0.066, 0.5), (0, 0.6), (-0.066, 0.5)], "#2f9a6b")]
    for reach, size in ((0.49, 0.036), (0.33, 0.025)):
        for scale, colour, lift in ((1.0, "#e3c24a", 0.003), (0.6, "#1f4fb5", 0.006)):
            feather.append(fan(circle(5) * size * scale, colour).moved(0, reach, lift))
    train = join(join(feather).turned(angle) for angle in np.linspace(-90, 90, 13))
    body = sdf.surface(shape, 0.012, triangles=150, colour="#1f5fd0")
    return join([body, beak, legs, train.two_sided().turned(pitch=80).moved(0, 0.1, 0.24)])
