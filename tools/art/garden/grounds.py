"""The lawn with its path, the paved terrace and the hedge, each a painted surface."""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from game.scenes.parts.sizes import TERRACE
from tools.art.modelling import (
    Array,
    Mesh,
    Part,
    Parts,
    circle,
    join,
    length,
    mix,
    noise,
    primitives,
    smoothstep,
    vector,
)
from tools.art.scenery.canvas import Canvas, over, ramp
from tools.art.scenery.trees import GARDEN_GREENS

_LOW, _HIGH = vector((-7.0, -4.6)), vector((7.0, 6.2))
"""The garden's corners."""
_TERRACE_M = 1.0
# A larger picture would take Panda3D more than a tenth of a second to read, in one frame.
_LAWN_PIXELS, _TERRACE_PIXELS = 1152, 512
_PATH = primitives.curve([(0.35, 0.75), (1.3, 1.6), (0.7, 3.5), (1.55, 6.0)], 40)


def parts() -> Parts:
    random = np.random.default_rng(7)
    disc = primitives.fan(circle(40))
    paving = replace(disc, uvs=disc.points[:, :2] / 2 + 0.5).scaled((_TERRACE_M, _TERRACE_M, 1))
    field = primitives.grid((_LOW[0], _HIGH[0]), (_LOW[1], _HIGH[1]))
    field = replace(field, uvs=(field.points[:, :2] - _LOW) / (_HIGH - _LOW))
    return {
        "terrace": Part(paving.moved(*TERRACE), picture=_paving(random)),
        "hedge": Part(_hedge(), picture=_hedge_leaves(random)),
        "lawn": Part(field.moved(z=-0.012), picture=_lawn(random)),
    }


def _paving(random: np.random.Generator) -> Array:
    axis = np.linspace(-1, 1, _TERRACE_PIXELS)
    x, y = np.meshgrid(axis, axis)
    rings = np.hypot(x, y) * 3.5 + 0.5
    ring = np.floor(rings).clip(0, 3)
    slabs = (np.arctan2(y, x) / (2 * np.pi) + 0.5 + 0.03 * ring) * np.maximum(7 * ring, 1)
    tone = random.random(200)[(ring * 40 + np.floor(slabs) % np.maximum(7 * ring, 1)).astype(int)]
    grain = noise(np.column_stack([x.ravel(), y.ravel(), 0 * x.ravel()]), 0.05, octaves=3)
    colours = mix("#dcc6a4", "#f3e4c8", 0.15 + 0.7 * tone + 0.16 * grain.reshape(x.shape))
    along = (0.5 - abs(slabs % 1 - 0.5)) * 0.26 + (ring == 0)
    from_joint = np.minimum((0.5 - abs(rings % 1 - 0.5)) / 3.5, along)
    return mix(colours, "#a89a7c", smoothstep(0.011, 0.003, from_joint))


def _lawn(random: np.random.Generator) -> Array:
    size = _LAWN_PIXELS
    coarse = np.stack(
        np.meshgrid(*np.linspace((_LOW[0], _HIGH[1]), (_HIGH[0], _LOW[1]), size // 4).T), -1
    )
    points = np.pad(coarse.reshape(-1, 2), ((0, 0), (0, 1)))
    tone = 0.6 + 0.07 * noise(points, 1.3, seed=1, octaves=3).reshape(coarse.shape[:2])
    from_hedge = np.minimum(coarse - _LOW, _HIGH - coarse).min(axis=-1)
    tone -= 0.3 * smoothstep(0.9, 0, from_hedge)
    tone -= 0.16 * smoothstep(0.12, -0.02, length(coarse - TERRACE) - _TERRACE_M)
    tone = np.kron(tone, np.ones((4, 4))) + random.normal(0, 0.012, (size, size))
    canvas, per_m = Canvas(size, size), size / (_HIGH - _LOW)
    for spot in random.uniform(_LOW + 0.8, _HIGH - 0.8, (9000, 2)):
        at, luck = (spot - _LOW) * per_m, random.random()
        if luck < 0.035:
            canvas.dab(at, (1.2, 2.6), "#fff6e6" if luck > 0.01 else "#ffd447")
            continue
        colour = ramp(GARDEN_GREENS, 0.6 + random.choice((-1, 1)) * random.uniform(0.04, 0.11))
        for lean in (-2.0, 2.0):
            canvas.polygon(
                vector([(-0.8, 0), (0.8, 0), (lean, random.uniform(8, 15))]) + at, colour
            )
    steps = np.cumsum(length(np.diff(_PATH, axis=0, prepend=_PATH[:1])))
    for along in np.arange(0.2, steps[-1], 0.55):
        at = (_PATH[np.searchsorted(steps, along)] - _LOW) * per_m
        canvas.dab(at - (0, 3), per_m * (0.25, 0.2), GARDEN_GREENS[1])
        canvas.dab(at, per_m * (0.235, 0.185), mix("#dcc6a4", "#f3e4c8", random.random()))
    grass = np.dstack([ramp(GARDEN_GREENS, tone), np.ones((size, size))])
    return over(canvas.pixels(), grass)[..., :3]


def _hedge() -> Mesh:
    """Return upright strips round the garden, each with the whole picture and an uneven top."""
    corners = _LOW + (_HIGH - _LOW) * vector([(0, 1), (1, 1), (1, 0), (0, 0), (0, 1)])
    shares, strips = np.linspace(0, 1, 25), []
    for start, end in pairwise(corners):
        for part in range(4):
            foot = np.pad(start + np.outer((part + shares) / 4, end - start), ((0, 0), (0, 1)))
            top = 1.12 + 0.07 * noise(foot, 0.9, seed=2) + 0.035 * noise(foot, 0.2)
            strip = primitives.sheet(
                np.array([foot - (0, 0, 0.02), foot + np.outer(top, (0, 0, 1))])
            )
            uvs = np.column_stack([np.tile(shares, 2), np.repeat((0.0, 1.0), len(shares))])
            strips.append(replace(strip, uvs=uvs))
    return join(strips)


def _hedge_leaves(random: np.random.Generator) -> Array:
    width, height = 512, 160
    canvas = Canvas(width, height, wrap=True)
    canvas.box(0, 0, width, height, GARDEN_GREENS[0])
    spots = random.uniform((0, 0), (width, height), (7000, 2))
    angles = spots[:, 0] / width * 2 * np.pi
    round_it = np.column_stack([np.cos(angles), np.sin(angles), spots[:, 1] / width * 2 * np.pi])
    tones = (
        0.1
        + 0.36 * spots[:, 1] / height
        + 0.09 * noise(round_it, 0.5)
        + random.normal(0, 0.05, len(spots))
    )
    for spot, tone in zip(spots, tones, strict=True):
        canvas.dab(
            spot, (4.2, 2.6), mix(ramp(GARDEN_GREENS, tone), "#b5d0c8", 0.12), random.normal(0, 0.6)
        )
    return canvas.pixels()[..., :3]
