"""One plant of each flower, 1 high. The scene colours its white `NAME_petals`, and fills beds."""

from dataclasses import dataclass

import numpy as np

from tools.art.modelling import Mesh, Part, Parts, bake, circle, join, vector
from tools.art.modelling.primitives import ball, cylinder, fan, lathe, tube
from tools.art.room import plants


def _ring(count: int, length: float, width: float, pitch_deg: float, shade: float = 1.0) -> Mesh:
    """Return petals round +Z, each darker toward the middle."""
    outline = vector(
        [(0, 0, 0), (width, 0.62 * length, 0), (0, length, 0), (-width, 0.62 * length, 0)]
    )
    petal = Mesh.of(outline, [(0, 1, 2), (0, 2, 3)]).lit(vector((0.72, 0.96, 1, 0.9)) * shade)
    return join(petal.turned(pitch=pitch_deg).turned(360 * at / count) for at in range(count))


def _rings(*rings: tuple[int, float, float, float, float]) -> Mesh:
    return join(_ring(*ring) for ring in rings)


def _tulip() -> Mesh:
    cup = lathe([(0, 0), (0.085, 0.05), (0.09, 0.15), (0.055, 0.25)], sides=6)
    points = cup.points.copy()
    points[-6::2, 2] -= 0.05
    return cup.reshaped(points).moved(z=-0.03)


def _spike(radius: float, length: float) -> Mesh:
    steps = np.linspace(0, 1, 4)
    radii = radius * (1 - 0.7 * steps) * np.where(np.arange(4) % 2, 1.0, 0.6)
    mesh = lathe([*zip(radii, (steps - 0.8) * length, strict=True), (0, 0.26 * length)], sides=4)
    return mesh.lit(0.8 + 0.2 * (np.arange(len(mesh.points)) // 4 % 2))


def _floret_ball() -> Mesh:
    head = ball((0.22, 0.22, 0.18), sides=7)
    return head.lit(np.random.default_rng(1).uniform(0.78, 1.08, len(head.points)))


@dataclass(frozen=True)
class _Flower:
    head: Mesh
    stems: int
    leaf: tuple[float, float]
    """A leaf's length and width."""
    leaf_heights: float = 0.0
    """How far up the stems the leaves grow."""
    nod_deg: float = 0.0
    heart: tuple[float, str] | None = None
    green: str = "#5fa356"


def _flowers() -> dict[str, _Flower]:
    rose = _rings((5, 0.14, 0.08, 18, 1), (4, 0.115, 0.07, 48, 0.88), (3, 0.1, 0.05, 74, 0.75))
    dahlia = _rings((10, 0.18, 0.045, 4, 1), (8, 0.135, 0.04, 28, 0.92), (5, 0.085, 0.03, 56, 0.82))
    iris = join([_ring(3, 0.18, 0.075, -32), _ring(3, 0.18, 0.065, 68).turned(60)])
    sunflower, poppy = _ring(13, 0.15, 0.032, 6), _ring(5, 0.17, 0.12, 26)
    return {
        "tulips": _Flower(_tulip(), 3, (0.62, 0.16)),
        "lavender": _Flower(_spike(0.06, 0.38), 5, (0.55, 0.12), green="#86ab86"),
        "sunflowers": _Flower(sunflower, 1, (0.24, 0.17), 0.7, 72, (0.066, "#5c3a22")),
        "roses": _Flower(rose, 4, (0.34, 0.24), 0.55, 40, green="#3f8a55"),
        "poppies": _Flower(poppy, 3, (0.45, 0.15), 0.15, 42, (0.04, "#2a2530")),
        "irises": _Flower(iris, 3, (0.85, 0.09), heart=(0.03, "#ffd45e")),
        "dahlias": _Flower(dahlia, 2, (0.34, 0.22), 0.5, 55, green="#3f8a55"),
        "lupins": _Flower(_spike(0.085, 0.52), 3, (0.36, 0.14), 0.25),
        "hydrangeas": _Flower(_floret_ball(), 3, (0.5, 0.36), 0.45, green="#4a9455"),
    }


def parts() -> Parts:
    random = np.random.default_rng(9)
    found: Parts = {"soil": _soil()}
    for name, flower in _flowers().items():
        green, petals = _plant(flower, random)
        found[name] = green
        found[f"{name}_petals"] = Part(petals, parent=name)
    return found


def _soil() -> Mesh:
    """Return a level bed of radius 1."""
    return fan(circle(14), "#7d6244").lit(np.where(np.arange(15) < 14, 1.0, 0.6))


def _plant(flower: _Flower, random: np.random.Generator) -> tuple[Mesh, Mesh]:
    greens, petals = [], []
    for index in range(flower.stems):
        out = 0.26 * np.sqrt(index / flower.stems)
        top = out * np.cos(index * 2.4), out * np.sin(index * 2.4), 0.9 - 0.7 * out
        greens.append(tube([(0, 0, 0), top], 0.012, flower.green, sides=3).lit([0.85]))
        nod = (top[0] * 120, flower.nod_deg)
        petals.append(flower.head.turned(*nod).moved(top[0], top[1] - 0.02, top[2]))
        if flower.heart:
            heart = cylinder(flower.heart[0], 0.03, flower.heart[1], sides=7)
            greens.append(heart.turned(*nod).moved(top[0], top[1] - 0.02, top[2]))
    for index in range(6):
        blade = plants.leaf(*flower.leaf, flower.green, rows=3, both_sides=False)
        blade = blade.lit([random.uniform(0.85, 1.2)])
        pitch = random.uniform(20, 50) if flower.leaf_heights else random.uniform(66, 86)
        greens.append(
            blade.turned(index * 137.5, pitch).moved(z=flower.leaf_heights * (index + 1) / 6)
        )
    return _in_soft_light(join(greens)), _in_soft_light(join(petals))


def _in_soft_light(mesh: Mesh) -> Mesh:
    return bake(mesh, sky=(0.92, 0.93, 0.94), ground=(0.82, 0.82, 0.8), sun=(0.14, 0.13, 0.1))
