"""Trees and flowers, in summer."""

import numpy as np

from tools.art.finds.figure import Figure, blob, limb, line, oval
from tools.art.scenery import trees
from tools.art.scenery.canvas import ramp
from tools.art.scenery.trees import GREENS

_WILLOW = ("#2b5647", "#4b7f4c", "#86b256", "#c0d975", "#eef2a8")


def bank(f: Figure, reach: float, height: float) -> None:
    """Paint a low, grassy islet for something to stand on."""
    mound = [part * (reach, height) for part in blob("-1,0 -.5,.8 0,1 .5,.8 1,0 0,-1")]
    f.solid(mound, "#7fae52", (oval(0, 0, reach, height / 4), "#3f6340", height / 8), relief=0.5)
    for x in f.rng.uniform(-0.94, 0.94, 150):
        y = f.rng.uniform(0.1, 0.9) * height * (1 - x * x)
        tip = x * reach + f.rng.normal(0, height / 7), y + f.rng.uniform(0.25, 0.6) * height
        blade = line((x * reach, y), tip, height / 16, 0.05)
        f.flat(blade, ramp(GREENS, f.rng.uniform(0.35, 0.85)))


def _swords(f: Figure, count: int, tall: float, radius: float) -> None:
    for depth in np.linspace(0, 1, count):
        x = f.rng.normal(0, 8)
        lean, top = 1.5 * x + f.rng.normal(0, 7), tall * f.rng.uniform(0.55, 1) * (1 - depth / 4)
        leaf = limb(f"{x},0,{radius} {x + lean / 3},{top * 0.55},{radius} {x + lean},{top},.1")
        tone = 0.2 + 0.4 * depth + f.rng.normal(0, 0.07)
        tip = oval(x + lean, top, top / 2), ramp(GREENS, tone + 0.25), 8
        f.solid(leaf, ramp(GREENS, tone), tip, relief=0.3)


def iris(f: Figure) -> None:
    _swords(f, 44, 82, 1.7)
    for x, y in ((-26, 66), (-13, 84), (3, 92), (17, 79), (30, 62), (-4, 67), (-17, 50), (13, 54)):
        f.flat(limb(f"{x / 4},0,.7 {x * 0.6},{y / 2},.6 {x},{y},.5"), "#5d9a47")
        with f.placed(x, y, 0.85):
            f.solid(limb("0,0,.6 -2,4,1.6 -2,8,.3") + limb("0,0,.6 2,4,1.6 2.6,7,.3"), "#fbe56a")
            for fall in (
                "0,0,.6 -5,1,2 -8,-3,2.8 -8,-7,.5",
                "0,0,.6 5,1,2 8,-3,2.8 8,-7,.5",
                "0,0,1 0,-4,3.2 0,-9,.6",
            ):
                f.solid(limb(fall), "#fbd22f", (oval(0, -1, 4, 2), "#d9921c", 1), relief=0.5)


def loosestrife(f: Figure) -> None:
    _swords(f, 22, 52, 1.3)
    for x in f.rng.permutation(np.linspace(-30, 30, 15)):
        top = f.rng.uniform(72, 100) - abs(x) * 0.6
        f.flat(line((x / 3, 0), (x, top), 0.55, 0.3), "#4c7a45")
        for share in np.linspace(0.2, 0.6, 7):
            with f.placed(x / 3 + x * share / 1.5, top * share):
                leaves = line((0, 0), (6, 4), 1.1, 0.1) + line((0, 0), (-6, 4), 1.1, 0.1)
                f.flat(leaves, ramp(GREENS, f.rng.uniform(0.3, 0.7)))
        for share in np.linspace(0.62, 1, 60):
            across = f.rng.normal(0, 4.2) * (1.06 - share)
            tone = f.rng.uniform(0.2, 0.9) - across / 6
            petal = oval(x / 3 + x * share / 1.5 + across, top * share, 2.7 - 2 * share)
            f.flat(petal, ramp(("#7a2a78", "#b63f9c", "#e377c4", "#f6b4e0"), tone))


def sunflowers(f: Figure) -> None:
    for x, y in ((-30, 72), (14, 88), (-10, 80), (34, 68), (-18, 52), (12, 58)):
        f.flat(line((x * 0.8, 0), (x, y), 1.1), "#4c7a45")
        for index, height in enumerate(range(10, y - 12, 10)):
            with f.placed(x * 0.9, height, (-1) ** index):
                leaf = limb("0,0,.4 6,3,3.8 14,-2,.2")
                f.solid(leaf, ramp(GREENS, f.rng.uniform(0.35, 0.65)), relief=0.5)
        with f.placed(x, y):
            for angle in np.linspace(0, 2 * np.pi, 18, endpoint=False):
                petal = line(
                    (6 * np.cos(angle), 6 * np.sin(angle)),
                    (11.5 * np.cos(angle), 11.5 * np.sin(angle)),
                    1.9,
                    0.3,
                )
                f.flat(petal, ramp(("#eda51f", "#ffd94a"), f.rng.uniform()))
            f.solid(oval(0, 0, 5.2), "#5c3a22", (oval(0, 0, 2.4), "#8a6a2c", 0.8))


def willow(f: Figure) -> None:
    """Paint a leaning trunk under curtains of single leaves."""
    crowns = [
        (-6, 88, 20),
        (17, 82, 19),
        (-27, 76, 17),
        (35, 66, 15),
        (-41, 58, 12),
        (6, 72, 16),
        (-17, 62, 13),
        (25, 54, 11),
    ]

    def curtain(x: float, y: float, reach: float, light: float, strands: int) -> None:
        for out in f.rng.uniform(-1, 1, strands):
            drop, lift = f.rng.uniform(0.45, 0.85) * y, f.rng.uniform(-3, 7)
            shares = np.sort(f.rng.uniform(0, 1, int(drop * 1.1)))
            xs = x + out * reach * (1 - np.exp(-7 * shares)) + f.rng.normal(0, 0.45, len(shares))
            ys = y + lift + 5 * (1 - out**2) * np.exp(-3 * shares) - drop * shares**1.5
            for part in np.array_split(np.arange(len(shares)), 4):
                tone = light - 0.42 * shares[part].mean() - 0.12 * out - x / 400
                leaves = [leaf for i in part for leaf in oval(xs[i], ys[i], 0.5, 1.35)]
                f.flat(leaves, ramp(_WILLOW, tone + f.rng.normal(0, 0.05)))

    for x, y, reach in crowns[:5]:
        curtain(x, y, reach, 0.36, 34)
    bank(f, 50, 6)
    boughs = limb("-4,3,5.4 -3,16,3.6 2,34,3 -4,58,2 -8,80,.8") + limb(
        "2,32,2.4 14,50,1.7 22,72,.7"
    )
    f.solid(boughs + limb("-1,40,1.8 -16,54,1.3 -28,68,.6"), "#5f4c3d")
    for x, y, reach in crowns:
        curtain(x, y, reach, 0.88, 20)
    for x in (-36, 33):
        f.tree(trees.bush, x, 3, 7, GREENS)
