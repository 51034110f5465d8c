"""Glasses, bowls and pots, which tasks pour or drop things into."""

import numpy as np

from game.scenes.parts import sizes
from tools.art.home.held import CHINA, mug, orange, piece, teapot
from tools.art.modelling import Colour, Mesh, Part, Parts, join, length, smoothstep
from tools.art.modelling.primitives import ball, block, curve, cylinder, lathe, tube
from tools.art.props import wicker
from tools.art.room import plants

_STEEL, _WATER, _WOOD = "#aeb8c0", "#8fd0ea", "#b9834f"


def parts() -> Parts:
    random = np.random.default_rng(6)
    leaves = plants.tuft(0.07, 12, random, width=0.7, rows=3).scaled((1, 1, 0.65)).moved(z=0.022)
    half = sizes.CUP_HEIGHT_M / 2
    found = [
        dish("tea", _teacup(), filling(0.035, 0.012, 0.044, "#a85a22")),
        dish(
            "juice",
            _base(0.028),
            filling(0.031, 0.006, 0.07, "#ffa023", taper=0.86),
            glass=_glass(0.028, 0.034, 0.085),
            done=orange(0.026, 9).moved(0.055, -0.01, 0.026),
        ),
        dish(
            "lemonade",
            join([_base(0.038), _handle(0.039, 0.02, 0.08, "#cfe8ee")]),
            filling(0.038, 0.006, 0.075, "#fff08a", taper=0.95),
            glass=_glass(0.038, 0.041, 0.092),
            done=ball((0.028, 0.021, 0.021), "#ffe03d", sides=8).moved(0.045, -0.04, 0.021),
        ),
        dish(
            "breakfast",
            join([_bowl(0.062, 0.046, "#3f79b5"), _spoon(0.062, 0.046, _STEEL)]),
            filling(0.055, 0.01, 0.037, "#fffdf6"),
            done=_heap("berry", 7, 0.032, 0.046),
            oats=_heap("flake", 16, 0.028, 0.037).scaled((1.5, 1.5, 1)).painted("#d9a04f"),
        ),
        dish("soup", _saucepan(), filling(0.053, 0.008, 0.05, "#e9b44c", taper=0.98)),
        dish(
            "salad",
            join([_bowl(0.07, 0.045, _WOOD, inside="#d6a56c"), leaves.lit([1.2])]),
            filling(0.058, 0.01, 0.035, "#a9cf62"),
            done=_heap("tomato", 5, 0.036, 0.062),
        ),
        dish(
            "baking",
            join([_bowl(0.07, 0.06, "#e3b878"), _spoon(0.07, 0.06, _WOOD)]),
            filling(0.062, 0.012, 0.047, "#fbe9b8"),
        ),
        dish(
            "washing_up",
            _bowl(0.075, 0.05, "#d9584a", inside="#e88273"),
            filling(0.067, 0.01, 0.04, _WATER),
            done=join(_plate().moved(0, y, 0.062) for y in (-0.012, 0.012)),
        ),
        dish(
            "savings",
            _base(0.036),
            filling(0.035, 0.005, 0.018, "#d9a431", taper=1),
            glass=_glass(0.037, 0.037, 0.085),
            done=join(_heap("coin", 5, 0.024, z).turned(z * 4000) for z in (0.026, 0.037, 0.048)),
        ),
        dish(
            "jam",
            _base(0.035),
            filling(0.034, 0.005, 0.045, "#b81f35", taper=1),
            glass=_glass(0.036, 0.036, 0.075),
            done=lathe([(0.045, 0.06), (0.037, 0.077), (0, 0.08)], "#f2d6d0", sides=12),
        ),
        dish("fish", _aquarium(random), filling(0.05, 0.082, 0.084, _WATER), glass=_round_glass()),
        dish("coffee", _grinder(), filling(0.031, 0.066, 0.074, "#3f2617")),
        dish(
            "dice",
            _tray(),
            filling(0.062, 0.004, 0.006, "#2f7d55"),
            done=_heap("die", 2, 0.03, 0.016),
        ),
        dish(
            "fruit",
            wicker(0.085, 0.04),
            filling(0.062, 0.003, 0.006, "#f3e7cf"),
            done=join([_heap("plum", 5, 0.055, 0.035), orange(0.03, 9).moved(z=0.055)]),
        ),
        dish(
            "basil",
            plants.pot(0.043, 0.06, sides=12),
            filling(0.036, 0.05, 0.056, "#5b4334"),
            grow=plants.tuft(0.075, 15, random, width=0.6, rows=4).lit([1.15]).moved(z=0.055),
        ),
        dish("vase", _vase(), filling(0.024, 0.06, 0.066, _WATER), grow=_bouquet()),
        dish(
            "cake",
            _cake(),
            filling(0.05, 0.06, 0.0665, "#7a4628"),
            grow=lathe([(0.049, 0.0668), (0.03, 0.068), (0, 0.0685)], "#ffffff"),
            done=_heap("cherry", 6, 0.042, 0.075),
        ),
        dish("teapot", teapot().moved(z=half), filling(0.022, 0.096, 0.113, "#a85a22", taper=1)),
        dish("mug", mug("#34629c").moved(z=half), filling(0.023, 0.06, 0.105, "#a85a22", taper=1)),
        dish(
            "plate",
            _bowl(0.066, 0.014, "#3f79b5"),
            filling(0.045, 0.002, 0.005, CHINA),
            done=_heap("biscuit", 5, 0.04, 0.011),
        ),
        dish(
            "basket",
            wicker(0.085, 0.045),
            filling(0.062, 0.003, 0.006, "#f3e7cf"),
            done=join(orange(0.03, 9).moved(0.036, 0, 0.035).turned(at) for at in (0, 120, 240)),
        ),
        dish("bird_dish", _bowl(0.05, 0.022, "#d98d68"), filling(0.043, 0.006, 0.018, "#dcb466")),
    ]
    return {name: part for each in found for name, part in each.items()}


def dish(name: str, body: Mesh, fill: Mesh, **further: Mesh) -> Parts:
    """Name a dish's parts. What fills and what grows pivot on their lowest level."""
    named: Parts = {name: body}
    for role, mesh in {"fill": fill, **further}.items():
        pivot = (0.0, 0.0, float(mesh.points[:, 2].min()) * (role in ("fill", "grow")))
        named[f"{name}_{role}"] = Part(mesh, pivot, name)
    return named


def filling(radius: float, low: float, high: float, colour: Colour, *, taper: float = 0.55) -> Mesh:
    profile = [(radius * taper, low), (radius, high), (radius, high), (0, high)]
    return lathe(profile, colour, sides=14)


def _bowl(radius: float, height: float, colour: Colour, *, inside: Colour = CHINA) -> Mesh:
    wall = [(0.45, 0), (0.5, 0.08), (0.78, 0.36), (0.94, 0.72), (1, 1)]
    hollow = [(1, 1), (0.95, 1), (0.89, 0.72), (0.73, 0.38), (0.45, 0.16), (0, 0.14)]
    lining = lathe(hollow, inside)
    lining = lining.lit(0.75 + 0.25 * lining.points[:, 2])
    return join([lathe(wall, colour), lining]).scaled((radius, radius, height))


def _base(radius: float) -> Mesh:
    return cylinder(radius, 0.005, "#cfe8ee", sides=14)


def _glass(foot: float, mouth: float, height: float) -> Mesh:
    wall = lathe([(foot, 0), (mouth, height - 0.004), (mouth, height - 0.003), (mouth, height)])
    rim = wall.points[:, 2] > height - 0.0035
    return wall.painted("#e4f6fb").faded(np.where(rim, 0.9, 0.2)).two_sided()


def _round_glass() -> Mesh:
    profile = [
        (0.035, 0),
        (0.058, 0.02),
        (0.066, 0.048),
        (0.056, 0.08),
        (0.05, 0.09),
        (0.054, 0.097),
    ]
    wall = lathe(profile, _WATER, sides=14)
    return wall.faded(np.where(wall.points[:, 2] > 0.095, 0.9, 0.3)).two_sided()


def _aquarium(random: np.random.Generator) -> Mesh:
    gravel = lathe([(0.035, 0), (0.05, 0.013), (0, 0.017)], "#e3d3ae", sides=12)
    tail = ball((0.008, 0.0015, 0.012), "#ffa94f", sides=5).moved(0.021)
    eye = ball(0.002, "#22262e", sides=4).moved(-0.012, -0.005, 0.003)
    fish = join([ball((0.019, 0.007, 0.012), "#ff6f1f", sides=8), tail, eye])
    weed = plants.tuft(0.05, 5, random, width=0.22, rows=3).moved(0.015, 0.02, 0.014)
    return join([gravel, weed, fish.moved(-0.008, -0.022, 0.05)])


def _handle(radius: float, low: float, high: float, colour: Colour) -> Mesh:
    reach = -radius - 0.036
    path = curve([(-radius, 0, high), (reach, 0, high), (reach, 0, low), (-radius, 0, low)], 7)
    return tube(path, 0.004, colour, sides=5)


def _teacup() -> Mesh:
    saucer = lathe([(0.03, 0), (0.06, 0.008), (0.056, 0.009), (0, 0.004)], CHINA)
    cup = _bowl(0.04, 0.05, "#34629c").moved(z=0.004)
    return join([saucer, cup, _handle(0.031, 0.02, 0.046, "#34629c")])


def _spoon(radius: float, height: float, colour: Colour) -> Mesh:
    path = [
        (-0.3 * radius, 0.2 * radius, 0.3 * height),
        (-1.1 * radius, 0.6 * radius, 1.45 * height),
    ]
    return tube(path, [0.003, 0.005], colour, sides=4)


def _saucepan() -> Mesh:
    wall = lathe([(0.05, 0), (0.056, 0.006), (0.056, 0.06), (0.06, 0.063)], "#c8503f")
    inside = lathe([(0.06, 0.063), (0.054, 0.061), (0.054, 0.008), (0, 0.007)], "#efe5d2")
    grip = block((0.024, 0.034, 0.007), "#33373f", rounding=0.003).moved(0.066, 0, 0.052)
    return join([wall, inside, grip.mirrored()])


def _plate() -> Mesh:
    plate = lathe([(0, 0), (0.034, 0), (0.036, 0.001), (0.048, 0.005)], CHINA, sides=12)
    plate = plate.painted("#3f79b5", length(plate.points[:, :2]) > 0.04)
    return plate.two_sided().turned(pitch=75)


def _grinder() -> Mesh:
    case = block((0.072, 0.072, 0.052), "#8a5632", rounding=0.004).moved(z=0.026)
    drawer = block((0.05, 0.006, 0.022), "#c18a55").moved(0, -0.036, 0.02)
    knob = ball(0.005, "#e3b458", sides=5).moved(0, -0.042, 0.02)
    hopper = _bowl(0.038, 0.028, "#d9a94a", inside="#c4953a").moved(z=0.052)
    crank = tube([(-0.03, 0, 0.03), (-0.05, 0, 0.03), (-0.052, 0, 0.07)], 0.003, "#33373f", sides=4)
    return join(
        [case, drawer, knob, hopper, crank, ball(0.009, _WOOD, sides=6).moved(-0.054, 0, 0.073)]
    )


def _tray() -> Mesh:
    return lathe([(0.068, 0), (0.07, 0.02), (0.063, 0.02), (0.062, 0.004)], "#8a5632", sides=14)


def _vase() -> Mesh:
    profile = [
        (0.022, 0),
        (0.037, 0.025),
        (0.034, 0.05),
        (0.025, 0.068),
        (0.03, 0.08),
        (0.024, 0.066),
    ]
    vase = lathe(profile, "#3f64a8", sides=14)
    return vase.painted(CHINA, abs(vase.points[:, 2] - 0.05) < 0.002)


def _bouquet() -> Mesh:
    """Return flowers that lean to the left, which leaves room to water them."""
    stems = []
    for index, colour in enumerate(("#f58fa8", "#ffd45e", CHINA, "#ff8a5b", "#b79af0", "#f58fa8")):
        top = np.array(
            [0.034 * np.sin(index * 2.4) - 0.026, 0.02 * np.cos(index * 2.4), 0.11 + 0.007 * index]
        )
        head = plants.blossom(0.02, colour, petals=6).turned(top[0] * 500, 55).moved(*top)
        stems += [tube([(0, 0, 0.06), tuple(top)], 0.0015, "#5d9c55", sides=3), head]
    return join(stems)


def _cake() -> Mesh:
    stand = lathe([(0.035, 0), (0.012, 0.008), (0.012, 0.018), (0.07, 0.024), (0, 0.024)], CHINA)
    levels = (0.024, 0.04, 0.0405, 0.047, 0.0475, 0.062)
    sponge = lathe([*((0.054, z) for z in levels), (0.05, 0.066), (0, 0.066)], "#7a4628")
    cream = smoothstep(0.004, 0.0035, abs(sponge.points[:, 2] - 0.04375))
    return join([stand, sponge.painted("#fbeed2", cream)])


def _heap(name: str, count: int, radius: float, height: float) -> Mesh:
    one = piece(name)
    return join(
        one.turned(index * 70).moved(radius * np.sqrt((index + 0.5) / count), 0, height)
        .turned(index * 137.5)
        for index in range(count)
    )  # fmt: skip
