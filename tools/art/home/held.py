"""What the hand holds: cups and jugs, things to squeeze, and pieces to drop. Each is centred."""

from collections.abc import Callable

import numpy as np

from game.scenes.parts import sizes
from tools.art.modelling import Colour, Mesh, Parts, join, length, smoothstep
from tools.art.modelling.primitives import ball, block, curve, cylinder, fan, lathe, tube
from tools.art.room import plants

CHINA = "#fffaf0"
_RADIUS, _TOP = sizes.CUP_RADIUS_M, sizes.CUP_HEIGHT_M / 2


def parts() -> Parts:
    fruit = sizes.FRUIT_RADIUS_M
    sponge = block((0.06, 0.06, 0.058), "#ffd84f", rounding=0.025)
    found: Parts = {
        "tea_mug": mug("#34629c"),
        "coffee_mug": mug("#c8503f"),
        "hot_jug": _jug("#b9c3cb", "#33373f"),
        "held_teapot": teapot(),
        "drink": cylinder(_RADIUS - 0.0038, 0.0001, sides=20),
        "saucer": _saucer(),
        "milk_jug": _jug(CHINA, "#34629c"),
        "water_jug": _jug("#3f79b5", CHINA),
        "seed_jug": _jug("#f2c53d", "#3f6f4a"),
        "shaker": _shaker(),
        "ball": _ball(),
        "orange": orange(fruit, 18),
        "half_orange": _half("#ff9d2b", "#ffb13d"),
        "half_lemon": _half("#ffe03d", "#fff3a0"),
        "sponge": sponge.painted("#3f9a5c", sponge.points[:, 2] < -0.02),
        "fruit_stand": _fruit_stand(),
        "stream": lathe([(0.0022, -1), (0.0028, -0.3), (0.0045, 0)], sides=6),
        "grains": _grains(),
        "side_dish": lathe([(0.03, 0), (0.046, 0.016), (0.043, 0.016), (0, 0.004)], CHINA),
    }
    return found | {name: piece(name) for name in _PIECES}


def orange(radius_m: float, sides: int) -> Mesh:
    peel = ball(radius_m, "#ff9d2b", sides=sides)
    peel = peel.painted("#f07c1e", smoothstep(0.3, -1, peel.normals[:, 2]))
    leaf = plants.leaf(0.026, 0.015, "#4f9c4c", droop=0.45, rows=4).turned(75, 8)
    return join([peel, leaf.moved(-0.008, 0, radius_m - 0.001)])


def _half(peel: Colour, flesh: Colour) -> Mesh:
    """Return a cut fruit in the hand's axes, with its peel in the palm and its face toward -Z."""
    angles = np.radians(np.linspace(62, 180, 9))
    dome = lathe(np.column_stack([np.sin(angles).round(9), -np.cos(angles)]), peel, sides=18)
    edge, depth = np.sin(angles[0]), -np.cos(angles[0])
    pith = lathe([(0, depth), (edge * 0.94, depth)], "#fff6dc", sides=18)
    rim = lathe([(edge * 0.94, depth), (edge, depth)], peel, sides=18)
    outline = [(0.1, 0), (0.72, -0.22), (0.76, 0), (0.72, 0.22)]
    segment = fan(outline, flesh).inside_out().moved(z=depth - 0.01)
    whole = join([dome, pith, rim, *(segment.turned(at) for at in range(0, 360, 40))])
    return whole.scaled(sizes.BALL_RADIUS_M)


def teapot() -> Mesh:
    """Return a tall pot that the cup's grip fits, with a knitted sleeve and a spout toward -X."""
    heights = (-0.047, -0.0465, 0.04, 0.0405)
    neck = [(0.029, 0.05), (0.028, 0.058), (0.023, 0.066), (0.021, 0.065), (0.023, 0.04)]
    outside = [(0, -_TOP), (0.034, -_TOP), (0.034, -0.053), *((_RADIUS, z) for z in heights)]
    pot = lathe([*outside, *neck], CHINA, sides=20)
    knitted = abs(pot.points[:, 2] + 0.00325) < 0.0435
    pot = pot.painted("#c8503f", knitted).lit(1 - 0.1 * knitted * (np.arange(len(knitted)) % 2))
    path = curve([(-0.02, 0, 0.046), (-0.04, 0, 0.046), (-0.042, 0, 0.07), (-0.056, 0, 0.072)], 6)
    spout = tube(path, np.linspace(0.008, 0.004, 6), CHINA, sides=7)
    return join([pot, spout, cylinder(0.023, 0.0001, "#5a3318").moved(z=0.04)])


def _die() -> Mesh:
    pip = cylinder(0.0019, 0.0003, "#22262e", sides=5).moved(z=0.0095)
    one, two = [(0, 0)], [(-1, -1), (1, 1)]
    faces = one, two, one + two, [*two, (-1, 1), (1, -1)]
    turns = ((0, 90), (90, 90), (-90, 90), (0, 0))
    pips = (
        pip.moved(x * 0.0048, y * 0.0048).turned(*turn)
        for face, turn in zip(faces, turns, strict=True)
        for x, y in face
    )
    return join([block((0.019,) * 3, CHINA, rounding=0.002), *pips])


def _strawberry() -> Mesh:
    berry = lathe(
        [(0, -0.014), (0.008, -0.007), (0.011, 0.004), (0.006, 0.01), (0, 0.011)], sides=7
    )
    return berry.painted("#e0313a").painted("#4f9c4c", berry.points[:, 2] > 0.0105).turned(pitch=60)


def _biscuit() -> Mesh:
    rim = [(0, -0.003), (0.015, -0.003), (0.015, 0.002), (0.007, 0.004), (0.006, 0.004), (0, 0.004)]
    biscuit = lathe(rim, "#dca552", sides=10)
    return biscuit.painted("#b8283a", length(biscuit.points[:, :2]) < 0.0065)


_PIECES: dict[str, Callable[[], Mesh]] = {
    "sugar": lambda: block((0.014,) * 3, CHINA),
    "ice": lambda: block((0.018,) * 3, "#d8f1fb", rounding=0.003),
    "berry": lambda: ball(0.0068, "#3f4c9c", sides=6),
    "seed": lambda: ball((0.0028, 0.0048, 0.0022), "#e0b866", sides=4),
    "carrot": lambda: cylinder(0.0085, 0.005, "#f5862b", sides=7).turned(pitch=18),
    "plum": lambda: ball((0.019, 0.022, 0.019), "#7a3f8c", sides=9),
    "flake": lambda: ball((0.004, 0.004, 0.0012), "#e8823f", sides=4),
    "bean": lambda: ball((0.0045, 0.0065, 0.0036), "#57331f", sides=5),
    "tomato": lambda: ball(0.0115, "#e8402f", sides=7),
    "coin": lambda: cylinder(0.012, 0.0028, "#f2c244", sides=9).turned(pitch=22),
    "strawberry": _strawberry,
    "raisin": lambda: ball((0.004, 0.006, 0.004), "#5c2f3a", sides=4),
    "leaf": lambda: ball((0.003, 0.0065, 0.0015), "#3f4a24", sides=4),
    "biscuit": _biscuit,
    "droplet": lambda: ball(0.0045, "#9fd8f2", sides=6),
    "die": _die,
    "cherry": lambda: ball(0.009, "#c41f3a", sides=7),
}


def piece(name: str) -> Mesh:
    return _PIECES[name]()


def mug(colour: Colour) -> Mesh:
    """Return a china beaker with two bands. It has no handle, so the whole hand closes on it."""
    heights = (-_TOP + 0.012, -0.038, -0.0375, -0.034, -0.0335, 0.03, 0.0305, 0.044, 0.0445)
    foot = [(0, -_TOP), (_RADIUS - 0.005, -_TOP), (_RADIUS - 0.006, -_TOP + 0.004)]
    rim = [
        (_RADIUS + 0.005, _TOP - 0.001),
        (_RADIUS + 0.004, _TOP),
        (_RADIUS + 0.002, _TOP - 0.002),
    ]
    wall = lathe([*foot, *((_RADIUS, z) for z in heights), *rim], CHINA, sides=20)
    z = wall.points[:, 2]
    wall = wall.painted(colour, (abs(z - 0.03725) < 0.007) | (abs(z + 0.03575) < 0.002))
    hollow = [rim[-1], (_RADIUS - 0.003, 0.044), (_RADIUS - 0.004, 0.004 - _TOP), (0, 0.004 - _TOP)]
    inside = lathe(hollow, CHINA, sides=20)
    return join([wall, inside.lit(0.75 + 0.25 * smoothstep(-_TOP, _TOP, inside.points[:, 2]))])


def _jug(colour: Colour, band: Colour) -> Mesh:
    """Return a jug that the cup's grip fits, with its beak toward -X."""
    heights = (-_TOP + 0.006, -0.034, -0.0335, -0.024, -0.0235, 0.034)
    neck = [(0.022, 0.054), (0.026, 0.07), (0.023, 0.069), (0.019, 0.052), (0, 0.05)]
    jug = lathe([(0, -_TOP), (0.023, -_TOP), *((_RADIUS, z) for z in heights), *neck], colour)
    x, y, z = jug.points.T
    beak = smoothstep(0.054, 0.069, z) * smoothstep(0.012, 0, abs(y)) * (x < 0)
    jug = jug.reshaped(jug.points + np.outer(beak, (-0.013, 0, 0.002)))
    return jug.painted(band, (abs(z + 0.0287) < 0.005) | (z > 0.0695))


def _shaker() -> Mesh:
    cap = [(_RADIUS, 0.036), (0.025, 0.052), (0.016, 0.064), (0, 0.068)]
    tin = lathe([(0, -_TOP), (_RADIUS, -_TOP), (_RADIUS, -0.05), (_RADIUS, 0.035), *cap], "#d9586a")
    return tin.painted("#dfe4e8", tin.points[:, 2] > 0.0355)


def _saucer() -> Mesh:
    rim = [(0.04, 0), (0.056, 0.003), (0.057, 0.005), (0.053, 0.005), (0.0525, 0.0048)]
    saucer = lathe([*rim, (0.036, 0.002), (0, 0.002)], "#e6e0d4", sides=22)
    return saucer.painted("#34629c", length(saucer.points[:, :2]) > 0.0528)


def _ball() -> Mesh:
    """Return an exercise ball. It is banded, so that a squeeze shows."""
    edges = np.array([0, 14, 28, 42, 42.5, 56, 56.5, 68, 79, 79.5, 90])
    angles = np.radians(np.concatenate([edges, 180 - edges[-2::-1]]))
    mesh = lathe(np.column_stack([np.sin(angles).round(9), -np.cos(angles)]), "#e8584f", sides=20)
    from_pole = np.degrees(np.arccos(abs(mesh.points[:, 2]).clip(0, 1)))
    mesh = mesh.painted("#fff6e2", (from_pole > 42.2) & (from_pole < 56.2))
    return mesh.painted("#ffcb4f", from_pole > 79.2).turned(20, 0, 70).scaled(sizes.BALL_RADIUS_M)


def _fruit_stand() -> Mesh:
    top = sizes.FRUIT_STAND_M
    foot = [(0.036, 0), (0.036, 0.002), (0.016, 0.008), (0.008, 0.016), (0.009, top - 0.006)]
    return lathe([*foot, (0.012, top + 0.002), (0, top)], "#e6e0d4")


def _grains() -> Mesh:
    """Return a shower that hangs 1 m from the origin, to be squashed to the height of a fall."""
    random = np.random.default_rng(1)
    grain = ball((0.0016, 0.0016, 0.025), sides=3)
    depths = np.linspace(0.04, 0.97, 26)
    return join(grain.moved(*random.normal(0, 0.002 + 0.007 * at, 2)).moved(z=-at) for at in depths)
