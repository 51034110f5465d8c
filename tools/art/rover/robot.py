"""A tracked robot that carries a potted seedling. It faces +Y."""

import numpy as np

from game.scenes.rover.layout import CLEAT_M, TRACK_FRAMES, WHEEL_M
from tools.art.marsh.features import feather
from tools.art.modelling import Array, Mesh, Part, Parts, join, primitives, sdf, smoothstep

_YELLOW, _CREAM, _RUBBER, _STEEL, _TEAL = "#f9b72e", "#fbf3e2", "#3a3f4c", "#9aa6b4", "#2f9a9c"
_TRACK_X, _TRACK_WIDE = 0.2, 0.11
_BELT_M = WHEEL_M + 0.012
_CLEATS = 17
# The belt's length is a whole number of cleats, so that the frames loop.
_AXLE_Y = (_CLEATS * CLEAT_M - 2 * np.pi * _BELT_M) / 4
_AXLE_Z = _BELT_M + 0.014


def robot() -> Parts:
    parts: Parts = {
        "body": join([_body(), _belt().mirrored(), _seedling()]),
        "head": Part(_head(), (0.0, 0.11, 0.42), "body"),
    }
    for index, y in enumerate((-_AXLE_Y, 0.0, _AXLE_Y)):
        wheels = _wheel().moved(_TRACK_X, y, _AXLE_Z).mirrored()
        parts[f"wheels_{index}"] = Part(wheels, (0.0, y, _AXLE_Z))
    for frame in range(TRACK_FRAMES):
        parts[f"cleats_{frame}"] = _cleats(frame / TRACK_FRAMES).mirrored()
    return parts


def _on_belt(along_m: Array) -> tuple[Array, Array]:
    """Return points of the right belt, forward along its top, and their angles from upright."""
    straight, bend = 2 * _AXLE_Y, np.pi * _BELT_M
    stops = np.cumsum((0, straight, bend, straight, bend))
    y = np.interp(along_m, stops, np.array((-1, 1, 1, -1, -1)) * _AXLE_Y)
    angle = np.interp(along_m, stops, np.array((0, 0, 1, 1, 2)) * np.pi)
    y, z = y + _BELT_M * np.sin(angle), _AXLE_Z + _BELT_M * np.cos(angle)
    return np.column_stack([np.full_like(y, _TRACK_X), y, z]), angle


def _belt() -> Mesh:
    points, angle = _on_belt(np.linspace(0, _CLEATS * CLEAT_M, 44))
    inward = -0.014 * np.column_stack([0 * angle, np.sin(angle), np.cos(angle)])
    half = np.array((_TRACK_WIDE / 2, 0, 0))
    section = [points - half + inward, points - half, points + half, points + half + inward]
    filler = primitives.block((0.06, 2 * _AXLE_Y, 2 * WHEEL_M), "#2b2f3a")
    belt = primitives.sheet(np.stack(section, axis=1), _RUBBER, closed=True)
    return join([belt, filler.moved(_TRACK_X, 0, _AXLE_Z)])


def _cleats(phase: float) -> Mesh:
    cleat = primitives.block((_TRACK_WIDE + 0.008, 0.034, 0.022), "#4d5464")
    places = zip(*_on_belt((np.arange(_CLEATS) + phase) * CLEAT_M), strict=True)
    return join(cleat.turned(pitch=-np.degrees(angle)).moved(*at) for at, angle in places)


def _wheel() -> Mesh:
    rim = [(WHEEL_M, -0.045), (WHEEL_M, 0.045), (WHEEL_M - 0.012, 0.055), (0, 0.055)]
    hub = primitives.lathe([(0.028, 0.05), (0.022, 0.068), (0, 0.07)], _TEAL, sides=8)
    bolt = primitives.lathe([(0.011, 0.055), (0, 0.06)], _RUBBER, sides=6).moved(0.047)
    bolts = (bolt.turned(turn) for turn in (0, 120, 240))
    return join([primitives.lathe(rim, _CREAM, sides=14), hub, *bolts]).turned(roll=90)


def _body() -> Mesh:
    hull = sdf.box((0, 0, 0.22), (0.32, 0.5, 0.22), rounding=0.065)
    guards = sdf.box((_TRACK_X - 0.01, 0, 0.235), (0.15, 0.46, 0.032), rounding=0.015).mirrored()
    shape = sdf.union(hull, guards, blend=0.02)
    mesh = sdf.surface(shape, 0.008, triangles=900, colour=_YELLOW)
    mesh = mesh.lit(0.72 + 0.28 * smoothstep(0.12, 0.25, mesh.points[:, 2]))
    lamp = join(
        [
            primitives.ball((0.04, 0.016, 0.04), _STEEL, sides=10),
            primitives.ball((0.03, 0.024, 0.03), "#fffbe0", sides=10),
        ]
    )
    bumper = primitives.tube(
        [(x, 0.275 - 2 * x**2, 0.15) for x in np.linspace(-0.13, 0.13, 5)], 0.018, _TEAL
    )
    neck = primitives.cylinder(0.03, 0.12, _STEEL, sides=10).moved(0, 0.11, 0.32)
    collar = primitives.cylinder(0.055, 0.02, _TEAL, sides=12).moved(0, 0.11, 0.328)
    return join([mesh, lamp.moved(0.078, 0.247, 0.235).mirrored(), bumper, neck, collar])


def _head() -> Mesh:
    shell = sdf.surface(
        sdf.box((0, 0, 0), (0.29, 0.19, 0.19), rounding=0.065), 0.008, triangles=500, colour=_CREAM
    )
    glass = sdf.box((0, 0, 0), (0.225, 0.13, 0.13), rounding=0.048).scaled((1, 0.4, 1))
    visor = sdf.surface(glass, 0.005, triangles=220, colour="#17303a").moved(y=0.078)
    eye = primitives.ball((0.02, 0.007, 0.028), "#9ffcf0", sides=10).moved(0.052, 0.104, 0.012)
    smile = [(x, 0.105, -0.036 + 18 * x**2) for x in np.linspace(-0.026, 0.026, 5)]
    ear = primitives.cylinder(0.042, 0.022, _TEAL, sides=10).turned(roll=90).moved(0.138)
    aerial = primitives.cylinder(0.005, 0.06, _STEEL, sides=4).moved(z=0.09)
    bead = primitives.ball(0.02, "#e85f4d", sides=8).moved(z=0.16)
    face = [visor, join([eye, ear]).mirrored(), primitives.tube(smile, 0.005, "#9ffcf0", sides=4)]
    return join([shell, *face, aerial, bead]).moved(0, 0.11, 0.5)


def _seedling() -> Mesh:
    profile = [(0.045, 0), (0.058, 0.065), (0.066, 0.065), (0.066, 0.09), (0.054, 0.09), (0, 0.08)]
    pot = primitives.lathe(profile, "#d9764a", sides=10)
    pot = pot.painted("#4a3428", np.hypot(*pot.points[:, :2].T) < 0.01)
    leaf = feather((0, 0, 0), (0, 0.1, 0), 0.06, "#3f8f45", "#8fd05a").two_sided()
    leaves = [leaf.turned(72 * index, 25 + 8 * index).moved(z=0.14) for index in range(5)]
    stem = primitives.cylinder(0.006, 0.07, "#3f8f45", sides=4).moved(z=0.08)
    return join([pot, stem, *leaves]).moved(0, -0.14, 0.328)
