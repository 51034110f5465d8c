"""Leaves, flowers and pots."""

import numpy as np

from tools.art.modelling import Colour, Mesh, join, mix, primitives, smoothstep

TERRACOTTA = "#d98d68"


def leaf(
    length_m: float,
    width_m: float,
    colour: Colour,
    *,
    droop: float = 0.3,
    rows: int = 5,
    both_sides: bool = True,
) -> Mesh:
    """Return a leaf from the origin along +Y, folded on its rib."""
    along, across = np.meshgrid(np.linspace(0, 1, rows), (-1, 0, 1), indexing="ij")
    width = np.sin(np.pi * (0.03 + 0.96 * along) ** 0.85) ** 0.75 * width_m / 2
    height = abs(across) * width * 0.3 - droop * length_m * along**2
    blade = primitives.sheet(np.stack([across * width, along * length_m, height], axis=-1), colour)
    blade = blade.lit((0.86 + 0.16 * along + 0.07 * (across == 0)).ravel())
    return blade.two_sided() if both_sides else blade


def green(random: np.random.Generator) -> Colour:
    return mix("#3f8a55", "#86bd62", random.random())


def pot(radius_m: float, height_m: float, colour: Colour = TERRACOTTA, *, sides: int = 18) -> Mesh:
    outside = [
        (0.68, 0),
        (0.86, 0.4),
        (0.93, 0.8),
        (1.0, 0.82),
        (1.02, 0.97),
        (0.97, 1),
        (0.9, 0.98),
    ]
    body = primitives.lathe([*outside, (0.88, 0.88)], colour, sides=sides)
    soil = primitives.lathe([(0.89, 0.89), (0, 0.92)], "#5b4334", sides=sides)
    return join([body, soil]).scaled((radius_m, radius_m, height_m))


def tuft(
    size_m: float, leaves: int, random: np.random.Generator, *, width: float = 0.36, rows: int = 5
) -> Mesh:
    """Return leaves that arch out from the origin."""
    return join(
        leaf(size_m * random.uniform(0.7, 1), size_m * width, green(random), droop=0.35, rows=rows)
        .turned(pitch=38 + 50 * index / leaves)
        .turned(index * 137.5)
        for index in range(leaves)
    )


def house_plant(height_m: float, colour: Colour, random: np.random.Generator) -> Mesh:
    """Return broad leaves on long stalks, in a pot."""
    parts = [pot(0.15, 0.26, colour)]
    for index in range(13):
        top, out = 0.45 + 0.5 * index / 13, 0.2 - 0.012 * index
        stalk = primitives.curve([(0, 0.02, 0.22), (0, 0.03, top - 0.08), (0, out, top)], 4)
        blade = leaf(0.27, 0.17, green(random), droop=0.5).turned(pitch=15 + 3 * index)
        stem = primitives.tube(stalk, 0.005, "#5d9455", sides=3)
        parts.append(join([stem, blade.moved(*stalk[-1])]).turned(index * 137.5))
    return join(parts).scaled(height_m)


def blossom(radius_m: float, colour: Colour, *, petals: int = 7) -> Mesh:
    """Return an open flower that faces +Z."""
    outline = [(0, 0), (0.26, 0.45), (0.3, 0.75), (0.15, 0.98), (-0.15, 0.98), (-0.3, 0.75)]
    petal = primitives.fan([*outline, (-0.26, 0.45)], colour).scaled((7 / petals, 1, 1))
    petal = petal.painted("#fff6dc", 0.55 * smoothstep(0.55, 0.1, petal.points[:, 1]))
    petal = petal.lit(1 - 0.35 * abs(petal.points[:, 0])).turned(pitch=16, roll=9)
    ring = join(petal.turned(index * 360 / petals) for index in range(petals))
    heart = primitives.ball((0.25, 0.25, 0.16), "#f4b63a", sides=5).moved(z=0.08)
    return join([ring, heart]).scaled(radius_m)
