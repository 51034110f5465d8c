"""Trees of the far shore. The light comes from the upper left."""

from collections.abc import Callable, Sequence

import numpy as np
from numpy.random import Generator

from tools.art.modelling import primitives, vector
from tools.art.scenery.canvas import Canvas, ramp

Leaves = Sequence[str]
"""Colours from deep shade to full light."""
Tree = Callable[[Canvas, float, float, float, Leaves, Generator], None]
"""Paints one at x and y, of a height."""

GREENS = ("#1f4a45", "#2f6b47", "#5d9a47", "#a5cc5c", "#dcea8c")
GARDEN_GREENS = ("#24543f", "#3f7f45", "#6faa4c", "#a2cf60", "#d5e98c")
_BARK = "#4a3d38"
_LIGHT = vector((-0.5, 0.86))


def _clump(
    canvas: Canvas,
    at: tuple[float, float],
    radii: tuple[float, float],
    leaves: Leaves,
    tone: float,
    rng: Generator,
) -> None:
    """Paint a ball of leaves that is lit on top, and about `tone` bright."""
    canvas.dab(at, vector(radii) * 0.88, ramp(leaves, tone - 0.12))
    leaf = 1.6 + min(radii) * 0.085
    count = int(1.5 * radii[0] * radii[1] / leaf**2) + 6
    angles, reach = rng.uniform(0, 2 * np.pi, count), np.sqrt(rng.uniform(0, 1, count))
    spots = np.column_stack([np.cos(angles), np.sin(angles)]) * reach[:, None]
    light = tone + 0.27 * spots @ _LIGHT + rng.normal(0, 0.035, count)
    for index in np.argsort(light):
        size = vector((1.45, 0.9)) * leaf * rng.uniform(0.7, 1.2)
        canvas.dab(spots[index] * radii + at, size, ramp(leaves, light[index]), rng.normal(0, 0.5))


def _crown(
    canvas: Canvas,
    at: tuple[float, float],
    radii: tuple[float, float],
    leaves: Leaves,
    rng: Generator,
    clumps: int,
) -> None:
    canvas.dab(at, vector(radii) * 0.78, ramp(leaves, 0.12))
    turns = np.arange(clumps) * 2.4 + rng.uniform(0, 6)
    reach = 0.8 * np.sqrt((np.arange(clumps) + 0.5) / clumps)
    spots = np.column_stack([np.cos(turns), np.sin(turns)]) * reach[:, None]
    for u, v in spots[::-1] + rng.normal(0, 0.05, spots.shape):
        size = np.sqrt(radii[0] * radii[1] / clumps) * rng.uniform(1.05, 1.5)
        centre = at[0] + u * radii[0], at[1] + v * radii[1]
        tall = 0.8 if radii[0] > 0.6 * radii[1] else 1.4
        tone = 0.48 + 0.3 * (u * _LIGHT[0] + v * _LIGHT[1])
        _clump(canvas, centre, (size / np.sqrt(tall), size * np.sqrt(tall)), leaves, tone, rng)


def _trunk(canvas: Canvas, x: float, y: float, height: float, rng: Generator) -> None:
    for lean in (-0.2, rng.normal(0, 0.03), 0.2):
        path = primitives.curve([(0, 0), (0, 0.3), (lean, 0.55)], 6) * height + (x, y)
        canvas.stroke(path, np.linspace(0.028, 0.01, 6) * height, _BARK)


def oak(canvas: Canvas, x: float, y: float, height: float, leaves: Leaves, rng: Generator) -> None:
    _trunk(canvas, x, y, height, rng)
    radii = height * rng.uniform(0.42, 0.52), height * 0.38
    _crown(canvas, (x, y + 0.62 * height), radii, leaves, rng, 8 + int(height / 14))


def poplar(
    canvas: Canvas, x: float, y: float, height: float, leaves: Leaves, rng: Generator
) -> None:
    canvas.box(x - 0.012 * height, y, 0.024 * height, 0.3 * height, _BARK)
    _crown(canvas, (x, y + 0.6 * height), (0.125 * height, 0.52 * height), leaves, rng, 24)


def bush(canvas: Canvas, x: float, y: float, height: float, leaves: Leaves, rng: Generator) -> None:
    _crown(canvas, (x, y + 0.3 * height), (height, 0.7 * height), leaves, rng, 7)


def willow(
    canvas: Canvas, x: float, y: float, height: float, leaves: Leaves, rng: Generator
) -> None:
    canvas.dab((x, y + 0.52 * height), (0.38 * height, 0.33 * height), ramp(leaves, 0.12))
    _trunk(canvas, x, y, height, rng)
    tops = [(-0.36, 0.62), (0.36, 0.6), (-0.22, 0.84), (0.22, 0.82), (0, 0.97), (-0.1, 0.7)]
    for u, v in [*tops, (0.16, 0.6), (-0.3, 0.5)]:
        for _ in range(70):
            out, drop = rng.uniform(-1, 1), rng.uniform(0.22, 0.5)
            controls = [(0.05 * out, 0), (0.19 * out, 0.03), (0.19 * out, -drop)]
            path = (primitives.curve(controls, 9) + vector((u, v - rng.uniform(0, 0.06)))) * height
            tone = 0.3 + 0.55 * v - 0.3 * u - 0.14 * out + rng.normal(0, 0.06)
            for part, shade in ((path[3:], 0.28), (path[1:6], 0.12), (path[:4], 0.0)):
                widths = np.sin(np.linspace(0.5, 3, len(part))) * height * 0.008
                canvas.stroke(part + vector((x, y)), widths, ramp(leaves, tone - shade))


def pine(canvas: Canvas, x: float, y: float, height: float, leaves: Leaves, rng: Generator) -> None:
    canvas.box(x - 0.014 * height, y, 0.028 * height, 0.3 * height, _BARK)
    for level in np.linspace(0.28, 1.06, 11):
        spread = 0.26 * (1.16 - level)
        for out in rng.permutation(np.linspace(-1, 1, 9)) + rng.normal(0, 0.08, 9):
            tip = out * spread, level - 0.17 + 0.03 * abs(out)
            path = primitives.curve([(0, level), (0.3 * tip[0], level - 0.11), tip], 5)
            widths = vector((0.002, 0.013, 0.02, 0.015, 0.002)) * height
            tone = 0.15 + 0.35 * level - 0.25 * out + rng.normal(0, 0.05)
            canvas.stroke(path * height + (x, y), widths, ramp(leaves, tone))
