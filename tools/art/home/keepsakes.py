"""What earned hits bring to the home, and the robin."""

from itertools import pairwise

import numpy as np

from tools.art.animals import songbird
from tools.art.home.held import CHINA
from tools.art.modelling import Mesh, Parts, join, primitives, sdf, smoothstep
from tools.art.modelling.primitives import ball, block, curve, cylinder, fan, tube
from tools.art.room import plants


def parts() -> Parts:
    random = np.random.default_rng(8)
    return {
        "robin": songbird("#8a6f52", "#f0703a").scaled(0.085),
        "geranium": _geranium(random),
        "stained_glass": _stained_glass(),
        "cat": _cat(),
        "clock": _clock(),
        "ivy": _ivy(random),
        "ship": _ship(),
        "orchid": _orchid(),
    }


def _geranium(random: np.random.Generator) -> Mesh:
    pieces = [plants.pot(0.04, 0.06, sides=10)]
    pieces.append(plants.tuft(0.065, 10, random, width=0.8, rows=3).moved(z=0.055))
    for top in ((-0.03, 0, 0.125), (0.005, -0.01, 0.15), (0.034, 0, 0.12)):
        pieces.append(tube([(0, 0, 0.055), top], 0.0015, "#5d9c55", sides=3))
        for offset in random.normal(0, 0.008, (7, 3)):
            floret = ball(0.009, "#ee3a48", sides=4).lit([random.uniform(0.85, 1.15)])
            pieces.append(floret.moved(*np.add(top, offset)))
    return join(pieces)


def _stained_glass() -> Mesh:
    """Return a round pane that hangs on a thread, above the origin."""
    colours = ("#e8584f", "#ffcb4f", "#4fa8e0", "#62b86a", "#b07ae0", "#ff9a4b")
    arc = np.radians(np.linspace(-28, 28, 4))
    wedge = [(0.006, 0), *zip(0.046 * np.cos(arc), 0.046 * np.sin(arc), strict=True)]
    panes = [
        fan(wedge, colour).turned(60 * at).moved(z=0.0025) for at, colour in enumerate(colours)
    ]
    heart = cylinder(0.012, 0.003, "#fff3b8", sides=8)
    disc = join([cylinder(0.05, 0.002, "#3a3f4a"), *panes, heart]).turned(pitch=90).moved(z=0.05)
    return join([disc, tube([(0, 0, 0.1), (0, 0, 0.9)], 0.0007, "#6d6a5c", sides=3)])


def _cat() -> Mesh:
    """Return a ginger cat, curled up asleep on a cushion."""
    tail = curve([(0.07, 0.01, 0.035), (0.11, -0.06, 0.03), (0.0, -0.075, 0.03)], 5)
    body = sdf.union(
        sdf.ellipsoid((0.01, 0.005, 0.05), (0.08, 0.058, 0.042)),
        sdf.ellipsoid((-0.055, -0.035, 0.052), (0.036, 0.032, 0.03)),
        sdf.capsule((-0.05, -0.055, 0.026), (-0.02, -0.062, 0.026), 0.011),
        *(sdf.capsule(a, b, 0.012) for a, b in pairwise(tail)),
        *(
            sdf.capsule((x, -0.033, 0.07), (1.25 * x + 0.014, -0.035, 0.093), 0.012, 0.002)
            for x in (-0.075, -0.037)
        ),
        blend=0.008,
    )
    fur = sdf.surface(body, 0.0035, triangles=620, colour="#e89a4a")
    x, y, z = fur.points.T
    fur = fur.painted(
        "#b8652c", 0.7 * smoothstep(0.2, 0.8, np.sin(x * 190)) * smoothstep(0.04, 0.07, z)
    )
    fur = fur.painted(
        "#fff1dc", smoothstep(-0.052, -0.064, y) * smoothstep(0.054, 0.044, z) * (x < -0.01)
    )
    lids = [
        tube(
            body.snap(
                curve(
                    [(at - 0.007, -0.07, 0.06), (at, -0.07, 0.053), (at + 0.007, -0.07, 0.06)], 4
                ),
                0.001,
                4,
            ),
            0.0013,
            "#4a2f22",
            sides=3,
        )
        for at in (-0.069, -0.042)
    ]
    nose = ball(0.0035, "#d9707a", sides=4).moved(-0.055, -0.067, 0.049)
    return join([fur, *lids, nose, ball((0.11, 0.09, 0.016), "#5f7fb0").moved(z=0.012)])


def _clock() -> Mesh:
    def disc(radius: float, depth: float, colour: str) -> Mesh:
        return cylinder(radius, depth, colour).turned(pitch=90).moved(0, 0.02, 0.058)

    foot = block((0.135, 0.05, 0.022), "#6d3f26", rounding=0.006).moved(z=0.011)
    tips = ((-0.016, 0.07), (0.022, 0.076))
    hands = (
        tube([(0, -0.026, 0.058), (x, -0.026, z)], 0.0016, "#22262e", sides=3) for x, z in tips
    )
    rings = disc(0.048, 0.04, "#7d4a2c"), disc(0.039, 0.042, "#e3b458"), disc(0.035, 0.044, CHINA)
    return join([foot, *rings, *hands])


def _ivy(random: np.random.Generator) -> Mesh:
    """Return a pot on three cords. Its lowest leaves reach the origin."""
    pieces = [plants.pot(0.04, 0.05, CHINA, sides=10).moved(z=0.1)]
    pieces.append(plants.tuft(0.055, 8, random, width=0.6, rows=3).moved(z=0.145))
    for heading in (30, 150, 270):
        cord = tube([(0.04, 0, 0.148), (0, 0, 0.4), (0, 0, 0.9)], 0.0008, "#a98a5c", sides=3)
        pieces.append(cord.turned(heading))
    for heading, low in ((-10, 0.02), (-70, 0.06), (-130, 0.01), (180, 0.05)):
        vine = curve([(0.03, 0, 0.15), (0.06, 0, 0.16), (0.048, 0, low)], 6)
        for index, at in enumerate(vine[1:]):
            leaf = plants.leaf(0.028, 0.024, plants.green(random), rows=3)
            pieces.append(leaf.turned(-90 + 50 * (-1) ** index, -50).moved(*at).turned(heading))
    return join(pieces)


def _ship() -> Mesh:
    hull = ball((0.065, 0.016, 0.022), "#27476e", sides=10)
    hull = hull.reshaped(np.minimum(hull.points, (1, 1, 0.004))).moved(z=0.03)
    sails = (
        [(0.004, 0.042), (0.055, 0.044), (0.004, 0.15)],
        [(-0.062, 0.04), (-0.003, 0.044), (-0.002, 0.135)],
    )
    cloth = (fan(outline, CHINA).two_sided().turned(pitch=90) for outline in sails)
    stand = block((0.06, 0.03, 0.01), "#8a5632").moved(z=0.005)
    return join(
        [hull, stand, *cloth, tube([(0, 0, 0.03), (0, 0, 0.155)], 0.0016, "#8a5632", sides=4)]
    )


def _orchid() -> Mesh:
    stem = primitives.curve([(0, 0, 0.05), (0.02, 0, 0.2), (-0.05, -0.01, 0.165)], 8)
    leaves = (
        plants.leaf(0.07, 0.03, "#3f8a55").turned(h, 30).moved(z=0.05) for h in (80, -80, 170)
    )
    flower = plants.blossom(0.017, "#e070c0", petals=5).turned(pitch=80)
    flowers = (
        flower.moved(*np.add(at, (0, -0.005, 0.008 * (-1) ** n))) for n, at in enumerate(stem[3:])
    )
    pot = plants.pot(0.033, 0.055, CHINA, sides=10)
    return join([pot, tube(stem, 0.0014, "#5d7c45", sides=3), *leaves, *flowers])
