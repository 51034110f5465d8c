"""The far shore in each season: a third of the horizon, whose two ends join."""

from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from tools.art.modelling import Array, mix, smoothstep
from tools.art.scenery.canvas import Canvas, over, ramp
from tools.art.scenery.trees import GREENS, Leaves, Tree, bush, oak, pine, poplar, willow

_WIDTH, _HEIGHT = 4096, 512
_MIDDLE = _WIDTH / 2

_DEEP = ("#1a3f45", "#27594c", "#3f7d52", "#78ab5e", "#b2d07c")
_LIME = ("#35604f", "#54854f", "#8db659", "#c6dd7a", "#f0f3ae")
_BLOSSOM = ("#7d5f80", "#b87f9e", "#e8a9bd", "#fbd3d8", "#fff1e8")
_AMBER = ("#56364a", "#94503f", "#d47f38", "#f4b14c", "#ffdf8a")
_RUST = ("#452b45", "#77353f", "#b64e3a", "#e57f47", "#fbb770")
_OLIVE = ("#33344a", "#4c4d45", "#7c7443", "#b8a050", "#ecce78")
_SNOWY = ("#24404c", "#3f5f68", "#b9c9da", "#f3f6fb", "#ffffff")
_FROSTED = ("#6b6f88", "#9296ad", "#c2c8da", "#e9edf6", "#ffffff")
_MOONLIT = ("#0f1f38", "#16334d", "#235067", "#3f7a8a", "#7fb2b8")


@dataclass(frozen=True)
class Shore:
    mist: str
    hills: tuple[str, str]
    """The far ones and the near ones."""
    peaks_px: float
    reeds: Leaves
    woods: tuple[tuple[Tree, Leaves], ...]
    seed: int


SHORES = {
    "dawn": Shore(
        "#f8e2d2", ("#bdb4d6", "#a3b3bd"), 190, ("#5b7a58", "#9db46c", "#e2dfa0"),
        ((willow, _LIME), (oak, _BLOSSOM), (oak, _LIME), (poplar, _LIME), (oak, _BLOSSOM)),
        3,
    ),
    "day": Shore(
        "#cfe8ee", ("#86aed6", "#6fa9a0"), 220, ("#3f7044", "#86ad4f", "#d8dc86"),
        ((oak, GREENS), (willow, _LIME), (poplar, _DEEP), (oak, _DEEP), (oak, _LIME)),
        5,
    ),
    "dusk": Shore(
        "#f7bf94", ("#b183a6", "#976b88"), 210, ("#5d4140", "#b07c48", "#f2c474"),
        ((oak, _AMBER), (poplar, _AMBER), (oak, _RUST), (pine, _OLIVE), (oak, _OLIVE)),
        8,
    ),
    "night": Shore(
        "#5c7fae", ("#41598f", "#2f4a78"), 320, ("#14293f", "#2b5263", "#5f8f94"),
        ((pine, _MOONLIT), (pine, _MOONLIT), (pine, _MOONLIT), (oak, _MOONLIT)),
        11,
    ),
    "winter": Shore(
        "#e6ebf4", ("#f4f6fc", "#b4c2da"), 330, ("#8a8488", "#d9dde8", "#ffffff"),
        ((pine, _SNOWY), (oak, _FROSTED), (pine, _SNOWY), (poplar, _FROSTED), (pine, _SNOWY)),
        13,
    ),
}  # fmt: skip


def paint(shore: Shore) -> Array:
    rng = np.random.default_rng(shore.seed)
    picture = _ridge(shore.peaks_px, 1.35, shore.hills[0], shore.mist, rng)
    picture = over(_ridge(0.55 * shore.peaks_px, 1.9, shore.hills[1], shore.mist, rng), picture)
    for canvas, mist in ((_far_woods, 0.52), (_middle_woods, 0.24), (_near_woods, 0.03)):
        picture = over(_misted(canvas(shore, rng).pixels(), shore.mist, mist), picture)
    return picture


def _heights_px() -> Array:
    return np.arange(_HEIGHT)[::-1, None] + 0.5


def _ridge(top_px: float, smoothness: float, colour: str, mist: str, rng: Generator) -> Array:
    waves = np.arange(3, 90)[:, None]
    turn = np.linspace(0, 2 * np.pi, _WIDTH, endpoint=False)
    line = (np.sin(waves * turn + rng.uniform(0, 7, waves.shape)) / waves**smoothness).sum(axis=0)
    line = top_px * (0.5 + 0.5 * (line - line.min()) / np.ptp(line))
    # The valley in the middle leads the eye in, and leaves room for a low sun.
    line *= 1 - 0.4 * np.exp(-(((turn - np.pi) / 0.45) ** 2))
    colours = mix(mist, colour, smoothstep(-0.15 * top_px, 0.8 * top_px, _heights_px() + 0 * line))
    return np.dstack([colours, np.clip((line - _heights_px()) / 1.5, 0, 1)])


def _misted(pixels: Array, mist: str, share: float) -> Array:
    amount = share + 0.5 * share * smoothstep(70, 0, _heights_px())
    return np.dstack([mix(pixels[..., :3], mist, amount), pixels[..., 3]])


def _any(shore: Shore, rng: Generator) -> tuple[Tree, Leaves]:
    return shore.woods[rng.integers(len(shore.woods))]


def _far_woods(shore: Shore, rng: Generator) -> Canvas:
    canvas = Canvas(_WIDTH, _HEIGHT, wrap=True)
    canvas.box(0, 0, _WIDTH, 34, shore.reeds[1])
    for x in rng.permutation(np.arange(0, _WIDTH, 24.0)):
        tree, leaves = _any(shore, rng)
        height = rng.uniform(34, 56) * (1 + 0.3 * np.sin(x / _WIDTH * 14 * np.pi))
        (oak if tree is willow else tree)(canvas, x, 20, height, leaves, rng)
    return canvas


def _middle_woods(shore: Shore, rng: Generator) -> Canvas:
    canvas = Canvas(_WIDTH, _HEIGHT, wrap=True)
    for x in rng.permutation(np.arange(0, _WIDTH, 52.0)):
        out = abs(x - _MIDDLE)
        if out > 620 or -520 < x - _MIDDLE < -330:
            tree, leaves = _any(shore, rng)
            height = rng.uniform(70, 115) * (0.75 + min(out, 1300) / 1500)
            tree(canvas, x + rng.normal(0, 12), 14, height, leaves, rng)
    for x in rng.permutation(np.arange(0, _WIDTH, 30.0)):
        if abs(x - _MIDDLE) > 230:
            bush(canvas, x, 12, rng.uniform(14, 30), _any(shore, rng)[1], rng)
    _reed_bed(canvas, shore, 7, 15, 0, rng)
    return canvas


def _near_woods(shore: Shore, rng: Generator) -> Canvas:
    canvas = Canvas(_WIDTH, _HEIGHT, wrap=True)
    places = [(-1330, 350), (1120, 265), (-930, 200), (1350, 340), (-1130, 260), (900, 170)]
    places += [(-1560, 290), (1600, 270), (-1800, 330), (1830, 310), (2040, 260)]
    for index, (x, height) in enumerate(places):
        tree, leaves = shore.woods[index % len(shore.woods)]
        tree(canvas, _MIDDLE + x, 8, height, leaves, rng)
    for x in rng.permutation(np.arange(0, _WIDTH, 60.0)):
        if abs(x - _MIDDLE) > 700:
            bush(canvas, x, 8, rng.uniform(26, 58), _any(shore, rng)[1], rng)
    _reed_bed(canvas, shore, 0, 30, 380, rng)
    return canvas


def _reed_bed(
    canvas: Canvas, shore: Shore, y: float, tall_px: float, gap_px: float, rng: Generator
) -> None:
    for tone, share in ((0.85, 1.0), (0.55, 0.7), (0.1, 0.22)):
        for x in rng.uniform(0, _WIDTH, 4500):
            fullness = smoothstep(gap_px - 1, gap_px + 350, abs(x - _MIDDLE))
            height = share * tall_px * fullness * rng.uniform(0.55, 1.1)
            height *= 1 + 0.25 * np.sin(x / _WIDTH * 46 * np.pi)
            blade = [(x - 1.8, y), (x + 1.8, y), (x + rng.normal(1, 2.5), y + height)]
            if height > 1:
                canvas.polygon(np.array(blade), ramp(shore.reeds, tone + rng.normal(0, 0.1)))
