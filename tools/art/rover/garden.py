"""The painted lawn with its path and pond, the flowers and tree, and the solid ornaments."""

import numpy as np
from numpy.random import Generator

from game.scenes.rover.layout import GRASS, LAWN_M, LOOP_RADII, MIDDLE, POND_RADII
from tools.art.modelling import Array, Mesh, join, mix, noise, primitives, smoothstep, vector
from tools.art.scenery import trees
from tools.art.scenery.canvas import Canvas, over, ramp
from tools.art.scenery.trees import GARDEN_GREENS

_PIXELS = 2048
_PATH_HALF_M = 0.37
_PETALS = ("#ff8fae", "#fff6e6", "#ffd447", "#b79cf5", "#ff7a5c")


def _outside_m(points: Array, radii: tuple[float, float]) -> Array:
    """Return about how far points are outside an oval round the origin."""
    scaled = points[..., :2] / radii + 1e-9
    reach = np.linalg.norm(scaled, axis=-1)
    return np.asarray(reach * (reach - 1) / np.linalg.norm(scaled / radii, axis=-1))


def lawn(rng: Generator) -> Array:
    axis = np.linspace(-LAWN_M / 2, LAWN_M / 2, _PIXELS, dtype=np.float32)
    points = np.stack(np.meshgrid(axis, -axis), axis=-1)
    coarse = points[::4, ::4].reshape(-1, 2)
    flat = np.column_stack([coarse, np.zeros(len(coarse))])
    patches, wobble = (
        np.kron(noise(flat, size, seed=seed, octaves=2).reshape(_PIXELS // 4, -1), np.ones((4, 4)))
        for size, seed in ((1.1, 1), (0.3, 2))
    )
    colours = ramp(GARDEN_GREENS, 0.6 + 0.075 * patches + 0.02 * wobble)
    off_path = abs(_outside_m(points, LOOP_RADII)) - _PATH_HALF_M + 0.02 * wobble
    colours *= 1 - 0.13 * smoothstep(0.09, 0, off_path)[..., None]
    gravel = mix("#f3e0b4", "#dcbf8c", smoothstep(-0.2, 0.04, off_path + 0.04 * patches))
    colours = mix(colours, gravel, smoothstep(0.008, -0.008, off_path))
    off_pond = _outside_m(points, POND_RADII)
    colours *= 1 - 0.3 * smoothstep(0.2, 0, off_pond)[..., None]
    water = mix("#3f9fc0", "#b5e3f2", smoothstep(-0.7, 0.7, points[..., 1] + 0.1 * wobble))
    water = mix(water, "#2f7480", 0.7 * smoothstep(-0.16, 0, off_pond))
    colours = mix(colours, water, smoothstep(0.008, -0.008, off_pond))
    picture = over(_litter(rng), np.dstack([colours, np.ones_like(off_path)]))
    edge = smoothstep(LAWN_M / 2 - 1.3, LAWN_M / 2 - 0.1, abs(points).max(axis=-1))
    return mix(picture[..., :3], GRASS, edge)


def _litter(rng: Generator) -> Array:
    """Paint tufts, daisies, pebbles and lily pads. What stands is long, to be seen at a slant."""
    canvas = Canvas(_PIXELS, _PIXELS)
    spots = rng.uniform(-LAWN_M / 2, LAWN_M / 2, (7000, 2))
    off_path, off_pond = abs(_outside_m(spots, LOOP_RADII)), _outside_m(spots, POND_RADII)
    for spot, path_m, pond_m in zip(spots, off_path, off_pond, strict=True):
        at, luck = (spot / LAWN_M + 0.5) * _PIXELS, rng.uniform()
        if pond_m < -0.2 and luck < 0.14:
            canvas.dab(at - (0, 2), (19, 19), GARDEN_GREENS[1])
            canvas.dab(at, (18, 18), ramp(GARDEN_GREENS, rng.uniform(0.5, 0.7)))
        elif path_m < _PATH_HALF_M:
            canvas.dab(at, rng.uniform(1.5, 3.5, 2), mix("#cdb080", "#fdf1d2", luck))
        elif pond_m > 0 and luck < 0.07:
            canvas.dab(at, (3.6, 6), _PETALS[1 + int(luck < 0.025)])
            canvas.dab(at, (1.3, 2), "#f5b82e")
        elif pond_m > 0:
            colour = ramp(GARDEN_GREENS, 0.6 + rng.choice((-1, 1)) * rng.uniform(0.05, 0.13))
            for lean in (-4.5, 0.0, 4.5):
                blade = vector([(-1.4, 0), (1.4, 0), (lean, rng.uniform(12, 22))])
                canvas.polygon(blade + at + (lean / 2, 0), colour)
    return canvas.pixels()


def flowers(rng: Generator) -> Array:
    canvas = Canvas(512, 256)
    for x, height in ((170, 120), (330, 135), (90, 72), (420, 76), (255, 84)):
        trees.bush(canvas, x, 8, height, GARDEN_GREENS, rng)
    for x in rng.uniform(70, 440, 9):
        tall, colour = rng.uniform(150, 235) * (1 - abs(x - 256) / 600), _PETALS[rng.choice((0, 3))]
        for share in np.linspace(0, 1, 44):
            at = vector((x + rng.normal(0, 5) * (1.1 - share), tall - 85 * (1 - share)))
            canvas.dab(at, (4.5, 4), mix(colour, "#ffffff", rng.uniform(0, 0.5) * share))
    for x in rng.uniform(40, 472, 60):
        at = vector((x, rng.uniform(18, 115) * (1 - (abs(x - 256) / 270) ** 3)))
        colour = _PETALS[int(x / 75 + rng.uniform(0, 1.5)) % len(_PETALS)]
        for angle in np.arange(5) * 1.257 + rng.uniform(0, 1):
            canvas.dab(at + 5.5 * vector((np.cos(angle), np.sin(angle))), (5, 4), colour, angle)
        canvas.dab(at, (3, 3), "#f2a51f")
    return canvas.pixels()


def tree(rng: Generator) -> Array:
    canvas = Canvas(512, 512)
    canvas.dab((262, 11), (150, 9), "#6ea04e")
    trees.oak(canvas, 256, 8, 420, GARDEN_GREENS, rng)
    for angle, reach in zip(rng.uniform(0, 7, 26), np.sqrt(rng.uniform(0, 1, 26)), strict=True):
        at = vector((256 + 175 * reach * np.cos(angle), 265 + 125 * reach * np.sin(angle)))
        canvas.dab(at, (7, 7), "#dd4f3e")
        canvas.dab(at + vector((-2, 2)), (2.6, 2.6), "#ff9c7c")
    return canvas.pixels()


def ornaments(rng: Generator) -> Mesh:
    """Return the stones round the pond, and a picket fence behind the path."""
    parts = []
    for angle in np.linspace(0, 2 * np.pi, 34, endpoint=False):
        size = rng.uniform((0.09, 0.06, 0.045), (0.125, 0.085, 0.08))
        stone = primitives.ball(size, mix("#a9aaa8", "#ddd3c2", rng.uniform()), sides=7)
        stone = stone.lit(0.7 + 0.3 * smoothstep(0, 0.04, stone.points[:, 2]))
        at = POND_RADII * vector((np.cos(angle), np.sin(angle))) + MIDDLE
        parts.append(stone.turned(np.degrees(angle) + 90).moved(at[0], at[1], 0.015))
    outline = [(-0.04, 0), (0.04, 0), (0.04, 0.36), (0, 0.42), (-0.04, 0.36)]
    picket = primitives.fan(outline, "#c08f5c").turned(pitch=90)
    angles = np.linspace(0.5, np.pi - 0.5, 44)
    line = np.column_stack([3.7 * np.cos(angles), MIDDLE[1] + 2.9 * np.sin(angles), 0 * angles])
    parts += [picket.moved(*at) for at in line]
    for z in (0.1, 0.27):
        rail = np.array([line + vector((0, 0.02, up)) for up in (z, z + 0.04)])[:, ::-1]
        parts.append(primitives.sheet(rail, "#8f6642"))
    return join(parts)
