"""Buildings, boats and other things that people make."""

import numpy as np

from tools.art.finds.figure import Figure, Shape, blob, box, limb, line, oval, plumes, polygon
from tools.art.modelling import mix
from tools.art.scenery import trees
from tools.art.scenery.trees import GREENS

_FAR_GREENS = ("#4b7570", "#5b8f70", "#7fae73", "#b1d088", "#d9e8ad")
_TIMBER, _DARK_TIMBER = "#a58662", "#5c4937"


def _courses(left: float, right: float, heights: np.ndarray, radius: float = 0.25) -> Shape:
    return [part for y in heights for part in box(left, y, right - left, 2 * radius)]


def jetty(f: Figure) -> None:
    """Paint a jetty that runs out from the right, with a lamp and a lifebuoy."""

    def pile(x: float, foot: float, top: float) -> None:
        damp = box(x - 4, foot - 2, 8, 7), "#39352f", 1.5
        f.solid(box(x - 2.6, foot, 5.2, top - foot), "#7d664e", damp)
        f.roof(oval(x, top, 2.6, 0.9), "#c4ad8c")

    for x in (-84, -34, 16, 66, 112):
        pile(x, 7, 40)
    f.flat(line((-30, 28), (-30, 84), 1.1) + limb("-30,82,.8 -35,88,.7 -42,85,.6"), "#2f3a40")
    f.flat(polygon("-47,81 -42,86 -37,81") + box(-45.5, 71, 7, 10), "#2f3a40")
    f.window(box(-44.6, 72, 5.2, 8.4))
    for x in np.arange(-104, 116, 7.0):
        plank = polygon(f"{x},21 {x + 7.1},21 {x + 19.1},30 {x + 12},30")
        seam = line((x, 21), (x + 12, 30), 0.35), _DARK_TIMBER, 0.1
        f.roof(plank, mix("#b99b74", "#d9c09a", f.rng.uniform()), seam)
    f.flat(box(-104, 16.5, 224, 4.6), "#6f5942", (box(-104, 20, 224, 2), _TIMBER, 0.2))
    for x in (-98, -48, 2, 52, 102):
        pile(x, 0, 34)
    for x in (-98, -48):
        f.flat(limb(f"{x},31,.55 {x + 25},24.5,.55 {x + 50},31,.55"), "#e5d6b0")
    turns = np.linspace(0, 2 * np.pi, 13)
    ring = limb(" ".join(f"{2 + 6 * np.cos(a)},{22 + 6 * np.sin(a)},2" for a in turns))
    f.solid(ring, "#f6f1e6", (box(0, 10, 4, 24) + box(-10, 20, 24, 4), "#d5503c", 0))


def boathouse(f: Figure) -> None:
    f.tree(trees.oak, 52, 2, 92, GREENS)
    for x in range(-58, 62, 17):
        f.flat(box(x, 0, 3, 12), "#3f352c")
    boards = [part for x in range(-60, 64, 5) for part in box(x, 0, 0.5, 90)]
    f.flat(box(0, 8, 60, 38), "#7c3a30", (boards, "#5f2b26", 0), (box(0, 39, 62, 9), "#4c2422", 2))
    f.flat(polygon("-60,8 0,8 0,46 -30,78 -60,46"), "#b0523c", (boards, "#8e3f30", 0))
    f.flat(box(-48, 8, 36, 26) + oval(-30, 33, 18, 9), "#f1e8d6")
    f.flat(box(-45.5, 3, 31, 30) + oval(-30, 32.6, 15.5, 7), "#232b31")
    f.solid(
        blob("-42,13 -30,11 -18,13 -22,3 -30,0 -38,3"),
        "#e8eceb",
        (box(-44, 10, 28, 4), "#2f7f88", 0),
    )
    slates = _courses(-32, 70, np.arange(46, 80, 4.5))
    f.roof(polygon("-30,80 36,80 67,43 3,43"), "#66717d", (slates, "#505a66", 0.1))
    f.flat(line((-64, 43), (-30, 79), 1.5) + line((-30, 79), (3, 44), 1.5), "#f1e8d6")
    for x, y in ((-35, 50), (12, 21), (36, 21)):
        f.flat(box(x - 1.4, y - 1.4, 12.8, 14.8), "#f1e8d6")
        for pane in (box(x + i * 5.5, y + j * 6.5, 4.5, 5.5) for i in (0, 1) for j in (0, 1)):
            f.window(pane)
    for x, height in ((70, 20), (-70, 13)):
        f.tree(trees.bush, x, 0, height, GREENS)


def windmill(f: Figure) -> None:
    shade = box(4, 0, 30, 70), "#c3bfc0", 3
    f.flat(polygon("-17,0 17,0 9,60 -9,60"), "#f8f1e2", shade)
    f.roof(blob("-11,60 0,59 11,60 7,69 0,73 -7,69"), "#a6503f", (box(3, 55, 12, 20), "#7c3c36", 2))
    rails = [part for x in np.linspace(-22, 22, 12) for part in line((x, 23), (x, 28), 0.3)]
    struts = line((-21, 23), (-15, 14), 0.5) + line((21, 23), (15, 14), 0.5)
    f.flat(box(-23, 22, 46, 1.6) + box(-22, 27.6, 44, 0.7) + rails + struts, "#70584a")
    for x, y in ((-5, 33), (-3, 46), (-7, 9)):
        f.window(box(x, y, 4, 6))
    hub = np.array((-1.5, 63))
    for angle in 0.55 + np.arange(4) * np.pi / 2:
        frame = np.array([(np.cos(angle), np.sin(angle)), (-np.sin(angle), np.cos(angle))])
        lattice = [part for x in range(10, 46, 5) for part in box(x, 0, 0.5, 10)]
        cloth, bars, spar = (
            [part @ frame + hub for part in shape]
            for shape in (box(10, 0, 35, 9), lattice, line((0, 0), (46, 0), 0.9, 0.6))
        )
        f.flat(cloth, "#fffaf0", (bars, "#b09a84", 0))
        f.flat(spar, "#70584a")
    for x, height in ((-20, 11), (19, 14), (32, 8)):
        f.tree(trees.bush, x, 0, height, _FAR_GREENS)


def _house(f: Figure, wall: str, tiles: str) -> None:
    f.flat(box(14, 30, 4, 12), mix(wall, "#70707c", 0.4))
    f.flat(polygon("-22,-20 -2,-20 -2,22 -12,35 -22,22"), wall)
    f.flat(box(-2, -20, 28, 42), mix(wall, "#77809c", 0.3))
    f.roof(polygon("-12,36 19,36 29,20 -1,20") + line((-12, 35), (-23, 21), 0.9), tiles)
    for x, y in ((-14.5, 18), (-14.5, 6), (4, 9), (16, 9)):
        f.window(box(x, y, 4.6, 6.4))


def village(f: Figure) -> None:
    for kind, x, height in ((trees.poplar, -84, 58), (trees.oak, 66, 56), (trees.oak, -40, 62)):
        f.tree(kind, x, 0, height, _FAR_GREENS)
    f.flat(box(-9, 0, 18, 72), "#f1e6d2", (box(3, 0, 8, 72), "#c4bfc2", 0))
    f.roof(polygon("-11,71 11,71 0,104"), "#6b7c92", (polygon("3,70 12,70 0,105"), "#566479", 0))
    f.window(box(-5.5, 57, 5, 8) + oval(-3, 65, 2.5))
    f.flat(
        oval(-3, 48, 3.4),
        "#fffdf6",
        (line((-3, 48), (-3, 51), 0.4) + line((-3, 48), (-1, 47), 0.4), "#555a66", 0),
    )
    for x, y, scale, wall, tiles in (
        (32, 16, 1.0, "#f6ead4", "#b5705a"),
        (-36, 12, 0.9, "#f1d9ae", "#a86858"),
        (-68, 0, 0.85, "#f8f2e6", "#bd7a5e"),
        (-12, 0, 0.85, "#ecc9b6", "#8a8492"),
        (62, 0, 0.9, "#f3e0b8", "#b06c56"),
    ):
        with f.placed(x, y, scale):
            _house(f, wall, tiles)
    for x in (-94, -42, 22, 34, 92):
        f.tree(trees.bush, x, 0, f.rng.uniform(9, 15), _FAR_GREENS)


def bridge(f: Figure) -> None:
    xs = np.linspace(-120, 120, 241)
    top = 42 - 20 * (xs / 120) ** 2
    spans = ((-62, 22, 20), (0, 29, 28), (62, 22, 20))
    arches = [rise * np.sqrt(np.clip(1 - ((xs - x) / half) ** 2, 0, 1)) for x, half, rise in spans]
    under = np.max(arches, axis=0)

    def between(low: np.ndarray, high: np.ndarray) -> Shape:
        return [np.vstack([np.column_stack([xs, high]), np.column_stack([xs, low])[::-1]])]

    rims = [part for x, half, rise in spans for part in oval(x, 0, half + 4, rise + 4)]
    soffits = [part for x, half, rise in spans for part in oval(x + 1, 0, half + 1, rise + 0.6)]
    stones = [p for x, y in f.rng.uniform((-120, 0), (120, 40), (170, 2)) for p in box(x, y, 5, 2)]
    marks = (stones, "#b3ab9f", 0.2), (rims, "#e6dfcf", 0), (soffits, "#6f7480", 0)
    f.flat(between(under, top), "#cdc4b2", *marks)
    f.roof(between(top - 1.5, top + 1.5), "#ebe4d3")
    for x, height in ((-122, 26), (-102, 14), (121, 24), (103, 12)):
        f.tree(trees.bush, x, 0, height, _FAR_GREENS)


def sail(f: Figure) -> None:
    f.flat(line((2, 6), (2, 100), 0.8, 0.5) + line((2, 15), (-36, 17), 0.7), "#7a5a3e")
    seams = _courses(-40, 2, np.arange(28, 96, 13), 0.18), "#ddd3c0", 0
    belly = oval(-2, 40, 7, 44), "#dcdde4", 4
    f.flat(
        limb("0,97,.2 -20,60,.2 -35,19,.2") + polygon("1,98 -20,60 -35,19 1,17"),
        "#fffaf0",
        seams,
        belly,
    )
    f.flat(polygon("4,86 22,50 36,14 6,17 9,50"), "#c9603f", (oval(6, 40, 6, 36), "#a04a36", 3))
    f.flat(polygon("2,100 2,96 -8,98.5"), "#c9603f")
    f.solid(line((-22, 9), (-21, 13), 2.8), "#35618a")
    hull = polygon("-34,9.5 0,8.5 39,12 31,0 -31,0")
    f.flat(hull, "#24485f", (limb("-34,8.5,1 0,7.5,1 39,11,1"), "#f1e8d6", 0))


def bench(f: Figure) -> None:
    for x in (-56, 56):
        f.solid(box(x - 3, 0, 6, 80) + box(x - 6, 44, 12, 4), "#2f4a44", relief=0.5)
    for y, reach in ((70, 64), (58, 64), (46, 64), (31, 68), (25, 70)):
        grain = plumes(
            f"{-reach},{y + 2} {-reach},{y + 6}", f"{reach},{y + 3} {reach},{y + 7}", 2, 0.3
        )
        f.solid(
            box(-reach, y, 2 * reach, 9 if y > 40 else 6),
            "#c4935c",
            (grain, "#a67444", 0.2),
            relief=0.6,
        )
    f.flat(box(-66, 0, 6, 25) + box(60, 0, 6, 25), "#263d38")


def beehives(f: Figure) -> None:
    for x, colour in ((-58, "#f3ecda"), (0, "#a9c9cf"), (58, "#f0d283")):
        with f.placed(x):
            f.flat(box(-18, 0, 4, 14) + box(14, 0, 4, 14) + box(-23, 12, 46, 3), _DARK_TIMBER)
            for y in (15, 29, 43):
                lift = polygon(f"-22,{y} 22,{y} 19,{y + 14} -19,{y + 14}")
                f.flat(
                    lift,
                    colour,
                    (box(-24, y + 11, 48, 4) + box(13, y, 12, 14), mix(colour, "#4a5068", 0.3), 1),
                )
            f.flat(box(-7, 16, 14, 2.6), "#33302e")
            f.roof(polygon("-26,56 26,56 26,59 0,70 -26,59"), "#7b8590")


def hay(f: Figure) -> None:
    for x, scale in ((-78, 0.8), (74, 0.7), (-6, 1)):
        with f.placed(x, 0, scale):
            f.solid(box(0, 0, 30, 56) + oval(30, 28, 20, 28), "#cfa650")
            turns = np.linspace(0, 8 * np.pi, 50)
            coil = " ".join(f"{0.85 * a * np.cos(a)},{28 + 1.05 * a * np.sin(a)},.7" for a in turns)
            f.solid(oval(0, 28, 23, 28), "#ecce7c", (limb(coil), "#b98f42", 0.4), relief=0.4)


def balloon(f: Figure) -> None:
    f.flat(line((-4, 6), (-7, 22), 0.3) + line((4, 6), (7, 22), 0.3), _DARK_TIMBER)
    f.solid(box(-4.5, 0, 9, 7), "#8f6a40")
    envelope = blob("-7,20 0,19 7,20 22,42 34,68 24,93 0,100 -24,93 -34,68 -22,42")
    widths = ((0.74, "#f6ecd8"), (0.46, "#b8463c"), (0.16, "#f6ecd8"))
    f.solid(envelope, "#b8463c", *(([envelope[0] * (k, 1)], colour, 0) for k, colour in widths))
