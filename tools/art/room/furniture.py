"""Furniture. Each piece stands on the origin with its front toward -Y, unless it says otherwise."""

import numpy as np

from tools.art.modelling import Colour, Mesh, join, mix, primitives, sdf, smoothstep
from tools.art.modelling.primitives import block, lathe

OAK, PAINT = "#c79a68", "#fdfaf2"
_COVERS = ("#c9694f", "#e3b458", "#5f9597", "#3f6480", "#efe5d2", "#8fae7c", "#b9809a")


def legs(half_x: float, half_y: float, height_m: float, radius_m: float = 0.024) -> Mesh:
    leg = lathe(
        [(radius_m * 0.65, 0), (radius_m * 0.85, height_m / 2), (radius_m, height_m)], OAK, sides=8
    )
    return join(leg.moved(x, y) for x in (-half_x, half_x) for y in (-half_y, half_y))


def window(half_width_m: float, sill_m: float, top_m: float) -> Mesh:
    """Return a window's frame and sill, for a wall whose inner face is at y = 0."""
    width, height, middle = 2 * half_width_m, top_m - sill_m, (top_m + sill_m) / 2
    parts = [block((width + 0.1, 0.24, 0.035), PAINT, cell=0.15).moved(0, 0.02, sill_m - 0.017)]
    parts.append(block((width + 0.1, 0.14, 0.07), PAINT, cell=0.5).moved(0, 0.05, top_m))
    parts.append(block((width, 0.04, 0.03), PAINT, cell=0.3).moved(0, 0.11, sill_m + 0.012))
    parts.append(block((width, 0.03, 0.028), PAINT).moved(0, 0.1, sill_m + height * 0.68))
    for side in (-1, 1):
        jamb = block((0.05, 0.14, height), PAINT, cell=0.2)
        parts.append(jamb.moved(side * half_width_m, 0.05, middle))
    return join(parts)


def shelves(inner_m: float, outer_m: float, heights_m: tuple[float, ...]) -> Mesh:
    """Return boards on brackets at both sides of the origin, on a wall at y = 0."""
    width, middle, parts = outer_m - inner_m, (outer_m + inner_m) / 2, []
    for top in heights_m:
        board = block((width, 0.16, 0.016), OAK, cell=0.14)
        parts.append(board.moved(middle, -0.08, top - 0.008))
        bracket = block((0.012, 0.09, 0.02), PAINT)
        parts += [bracket.moved(x, -0.045, top - 0.026) for x in (inner_m + 0.02, outer_m - 0.02)]
    return join(parts).mirrored()


def sofa() -> Mesh:
    cloth, cushions = "#6f9ba6", []
    frame = [
        sdf.box((0, 0, 0.24), (1.6, 0.72, 0.22), rounding=0.05),
        sdf.box((0, 0.3, 0.5), (1.6, 0.18, 0.6), rounding=0.08),
        sdf.box((0.8, -0.01, 0.37), (0.2, 0.76, 0.48), rounding=0.09).mirrored(),
        sdf.box((0.35, -0.07, 0.41), (0.69, 0.64, 0.15), rounding=0.065).mirrored(),
        sdf.box((0.35, 0.17, 0.65), (0.69, 0.17, 0.4), rounding=0.08).mirrored(),
    ]
    body = sdf.surface(sdf.union(*frame, blend=0.012), 0.018, triangles=1500, colour=cloth)
    pillow = sdf.union(
        sdf.box((0, 0, 0), (0.34, 0.05, 0.34), rounding=0.025),
        sdf.ellipsoid((0, 0, 0), (0.15, 0.07, 0.15)),
        blend=0.06,
    )
    for x, colour in ((-0.5, "#efc56a"), (0.5, "#f5ecda")):
        mesh = sdf.surface(pillow, 0.015, triangles=160, colour=colour)
        cushions.append(mesh.turned(-x * 40, -20, x * 12).moved(x, 0, 0.65))
    return join([body, *cushions, legs(0.76, 0.28, 0.15)])


def bookcase(random: np.random.Generator) -> Mesh:
    parts = [block((0.9, 0.02, 1.8), "#b58a5d", cell=0.18).moved(0, 0.14, 0.9)]
    parts += [block((0.03, 0.3, 1.8), OAK, cell=0.4).moved(x, 0, 0.9) for x in (-0.45, 0.45)]
    for shelf in np.linspace(0.08, 1.79, 6):
        parts.append(block((0.9, 0.3, 0.03), OAK, cell=0.3).moved(z=shelf))
        x, end = random.uniform(-0.43, -0.25), random.uniform(0.1, 0.38)
        while x < end and shelf < 1.7:
            width, height = random.uniform(0.035, 0.065), random.uniform(0.19, 0.27)
            spine = block((width - 0.004, 0.2, height), str(random.choice(_COVERS)))
            parts.append(spine.moved(x + width / 2, -0.03, shelf + 0.015 + height / 2))
            x += width
    return join(parts)


def sideboard() -> Mesh:
    parts = [
        block((1.1, 0.4, 0.56), OAK, rounding=0.015, cell=0.25).moved(z=0.48),
        legs(0.48, 0.15, 0.2),
    ]
    for side in (-1, 1):
        parts.append(
            block((0.5, 0.02, 0.47), "#f3ead8", rounding=0.006).moved(side * 0.26, -0.2, 0.48)
        )
        parts.append(primitives.ball(0.016, "#8a6a48", sides=6).moved(side * 0.06, -0.22, 0.52))
    return join(parts)


def lamp_foot() -> Mesh:
    profile = [(0.06, 0), (0.1, 0.07), (0.105, 0.14), (0.06, 0.24), (0.02, 0.29), (0.012, 0.36)]
    return lathe(profile, "#5f9597", sides=14)


def lamp_shade() -> Mesh:
    shade = lathe([(0.18, 0.33), (0.15, 0.44), (0.115, 0.56)], "#ffe2a8", sides=18)
    return shade.painted("#fff6da", smoothstep(0.56, 0.36, shade.points[:, 2])).two_sided()


def landscape(width_m: float, height_m: float, sky: Colour, land: Colour) -> Mesh:
    """Return a picture of hills under a sun, centred on the origin."""
    xs = np.linspace(-0.5, 0.5, 9)
    layers = [primitives.grid((-0.5, 0.5), (-0.5, 0.5), sky)]
    sun = primitives.cylinder(0.13, 0.001, "#fff4d6", sides=10).scaled((1, width_m / height_m, 1))
    layers.append(sun.moved(0.17, 0.2))
    for index in range(3):
        ridge = 0.05 - 0.17 * index + 0.07 * np.sin(xs * 6 + index * 2.3 + width_m * 9)
        rows = [
            np.column_stack([xs, ys, np.full(9, 0.002 * index + 0.003)])
            for ys in (xs * 0 - 0.5, ridge)
        ]
        layers.append(primitives.sheet(np.array(rows), mix(sky, land, 0.45 + 0.27 * index)))
    return join(layers).scaled((width_m, height_m, 1)).turned(pitch=90)


def painting(width_m: float, height_m: float, sky: Colour, land: Colour) -> Mesh:
    """Return a landscape in a frame that is centred on the origin."""
    art = landscape(width_m, height_m, sky, land).moved(y=-0.024)
    mount = block((width_m + 0.09, 0.04, height_m + 0.09), PAINT)
    return join([art, mount, block((width_m + 0.14, 0.034, height_m + 0.14), "#a97e52")])


def door() -> Mesh:
    parts = [block((1.04, 0.04, 2.12), PAINT, cell=0.5).moved(z=1.06)]
    parts.append(block((0.86, 0.06, 2.02), "#e9dfca", cell=0.5).moved(z=1.02))
    parts += [block((0.6, 0.08, 0.72), "#f5eddc", rounding=0.012).moved(z=z) for z in (0.55, 1.48)]
    return join([*parts, primitives.ball(0.03, "#c9a24e", sides=8).moved(0.36, -0.07, 1.02)])
