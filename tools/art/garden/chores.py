"""The chair, and what there is to stand up for. Big things are placed from the sitter's ankles."""

import numpy as np

from game.scenes.parts import sizes
from tools.art.garden.foliage import BARK, clumps, fruit, leafy
from tools.art.modelling import Mesh, Occluder, Parts, join, sdf, vector
from tools.art.modelling.primitives import ball, block, curve, lathe, tube
from tools.art.room.furniture import OAK, legs
from tools.art.room.plants import pot

_CUSHION, _ENAMEL, _IRON = "#e9c46a", "#4fa3a5", "#27403a"


def parts() -> Parts:
    fruits = ("apple", "cherry", "pear", "plum", "lemon", "peach")
    found: Parts = {
        "chair": _shaded(_chair(), 0.012),
        "stool": _stool(),
        "tree": _tree(np.random.default_rng(4)),
        "hanging_basket": _hanging_basket(np.random.default_rng(2)),
        "root_ball": lathe(
            [(0, -0.03), (0.024, -0.03), (0.032, 0.03), (0, 0.034)], "#6d503b", sides=8
        ),
        "can": _can(),
        "flower_pot": _shaded(pot(0.11, 0.16, sides=12), 0.01),
    }
    return found | {name: fruit(name, 9) for name in fruits}


def _shaded(mesh: Mesh, cell_m: float) -> Mesh:
    """Darken a mesh's hollows by ambient occlusion."""
    openness = mesh.smoothed(Occluder(mesh, cell_m).openness(mesh.points, mesh.normals))
    return mesh.lit(0.62 + 0.38 * openness)


def _chair() -> Mesh:
    (back, front), top, half = sizes.SEAT_Y_M, sizes.SEAT_HEIGHT_M, sizes.SEAT_HALF_WIDTH_M
    depth, middle = front - back, (front + back) / 2
    pad = block((2 * half, depth, 0.05), _CUSHION, rounding=0.02, cell=0.15)
    frame = block((2 * half - 0.02, depth - 0.02, 0.05), OAK, rounding=0.006, cell=0.2)
    pieces = [pad.moved(0, middle, top - 0.025), frame.moved(0, middle, top - 0.07)]
    post = curve([(0, back - 0.07, 0), (0, back + 0.06, top), (0, back - 0.05, 0.92)], 8)
    for x in (0.03 - half, half - 0.03):
        pieces += [
            tube(post, [0.014, 0.017, 0.019, 0.02, 0.02, 0.019, 0.017, 0.015], OAK).moved(x),
            ball(0.019, OAK, sides=6).moved(x, *post[-1, 1:]),
            tube([(x, front - 0.03, 0), (x, front - 0.04, top - 0.06)], [0.014, 0.021], OAK),
            tube([(x, back - 0.02, 0.2), (x, front - 0.035, 0.2)], 0.01, OAK),
        ]
    rest = block((2 * half - 0.04, 0.045, 0.22), _CUSHION, rounding=0.02, cell=0.15)
    rail = block((2 * half - 0.06, 0.018, 0.04), OAK, rounding=0.005)
    pieces += [rest.turned(pitch=9).moved(0, back - 0.012, 0.78), rail.moved(0, back, 0.58)]
    return join(pieces)


def _stool() -> Mesh:
    top = sizes.STOOL_HEIGHT_M
    rim = [(0, top - 0.03), (0.14, top - 0.03), (0.15, top - 0.015), (0.143, top), (0.14, top)]
    return join([lathe([*rim, (0, top)], OAK), legs(0.08, 0.08, top - 0.02, 0.018).lit([0.85])])


def _tree(random: np.random.Generator) -> Mesh:
    """Return a small fruit tree with no fruit on it. The scene hangs that."""
    crown = vector(sizes.TREE_CROWN)
    foot = crown * (1, 1, 0) + (0, 0.22, 0)
    trunk = curve([*foot + vector([(0, 0, 0), (0, -0.1, 0.6), (0, 0.12, 1.1)]), crown], 9)
    pieces = [
        ball((0.27, 0.27, 0.025), "#7d6244", sides=12).moved(*foot),
        tube(trunk, [0.075, *np.linspace(0.052, 0.026, 8)], BARK, sides=8),
    ]
    centres = [(0, 0, 0.1), (0.08, -0.3, 0.02), (-0.2, -0.22, 0.05), (0.22, 0.1, -0.03)]
    centres += [(-0.18, 0.2, 0), (0.04, 0.42, -0.08), (0.03, 0.1, 0.24)]
    for centre in crown + vector(centres)[1:6]:
        bough = curve([trunk[5], (trunk[6] + centre) / 2 - (0, 0, 0.08), centre], 4)
        pieces.append(tube(bough, [0.026, 0.02, 0.014, 0.009], BARK, sides=4))
    leaves = leafy(
        clumps(centres, 0.22), random, leaves=380, leaf_m=0.105, triangles=320, near=True
    )
    return join([*pieces, leaves.moved(*crown)])


def _hanging_basket(random: np.random.Generator) -> Mesh:
    """Return a basket on an iron crook. The middle of its soil is above the origin."""
    soil = sizes.HANGING_SOIL_M
    profile = [(0, -0.15), (0.1, -0.125), (0.16, -0.06), (0.175, 0), (0.18, 0.012), (0.165, 0.012)]
    bowl = lathe(profile, "#b58448", sides=20)
    bowl = bowl.lit(1 + 0.1 * (-1) ** np.arange(len(bowl.points)))
    earth = lathe([(0.166, 0), (0, 0.012)], "#5b4334", sides=12)
    chains = (
        tube([(0.17, 0, 0.01), (0, 0, 0.46)], 0.003, _IRON, sides=3).turned(at)
        for at in (60, 180, 300)
    )
    turns = np.linspace(0, 1.5 * np.pi, 14)
    curl = np.linspace(0.5 * np.pi, -1.2 * np.pi, 8)[1:]
    crook = [(0, 0.3 + 0.26 * np.cos(at), 0.42 + 0.26 * np.sin(at)) for at in turns[:9]]
    crook += [(0, 0.045 * np.sin(at) - 0.002, 0.505 - 0.045 * np.cos(at)) for at in curl]
    pole = tube([(0, 0.56, -soil), (0, 0.56, 0.3), *crook], 0.013, _IRON)
    ivy = sdf.capsule((0, 0.56, 0.1 - soil), (0, 0.56, -0.35), 0.05, 0.015)
    leaves = leafy(ivy, random, leaves=70, leaf_m=0.09, triangles=40, near=True)
    return join([bowl, earth, *chains, pole, leaves]).moved(z=soil)


def _can() -> Mesh:
    """Return a watering can, with its handle upright through the origin and its spout toward +Y."""
    wall = [(0, -0.075), (0.062, -0.075), (0.062, -0.07), (0.054, 0.05), (0.05, 0.054), (0, 0.045)]
    handle = [(0, 0.06, 0.04), (0, 0.02, 0.062), (0, 0, 0.045), (0, 0, -0.045), (0, 0.02, -0.062)]
    spout = curve([(0, 0.14, -0.05), (0, 0.22, -0.04), (0, 0.21, 0.05), sizes.CAN_SPOUT], 6)
    rose = lathe([(0.007, -0.02), (0.022, 0), (0, 0.004)], "#f3d27a", sides=8)
    return join(
        [
            lathe(wall, _ENAMEL, sides=14).moved(y=0.1),
            tube([*handle, (0, 0.05, -0.055)], 0.01, _ENAMEL),
            tube(spout, np.linspace(0.014, 0.007, 6), _ENAMEL),
            rose.turned(pitch=-65).moved(*sizes.CAN_SPOUT),
        ]
    )
