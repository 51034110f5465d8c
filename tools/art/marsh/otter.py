"""The companion: an otter in a scarf, who sits upright on Z = 0."""

import numpy as np

from tools.art.marsh.features import eye, shaded
from tools.art.modelling import Mesh, Part, Parts, join, length, primitives, sdf, smoothstep, vector

_FUR, _DARK, _CREAM, _SCARF = "#96623f", "#6a4230", "#f6e2c0", "#3f6f8f"
_SKULL = sdf.union(
    sdf.ellipsoid((0, 0.01, 0.445), (0.108, 0.095, 0.088)),
    sdf.ellipsoid((0.045, 0.03, 0.415), (0.072, 0.07, 0.052)).mirrored(),
    blend=0.025,
)
_EYE = (0.05, 0.088, 0.462)


def otter() -> Parts:
    arm = _arm()
    return {
        "body": join([_body(), _scarf()]),
        "tail": Part(_tail(), (0.0, -0.06, 0.04), "body"),
        "head": Part(join([_head(), _muzzle()]), (0.0, 0.0, 0.36), "body"),
        "eyes": Part(eye(_EYE, (0.42, 1, 0.15), 0.0175).mirrored(), (0.0, 0.0, _EYE[2]), "head"),
        "shut_eyes": Part(_shut_eyes(), parent="head"),
        "right_arm": Part(arm, (0.078, 0.025, 0.295), "body"),
        "left_arm": Part(arm.scaled((-1, 1, 1)), (-0.078, 0.025, 0.295), "body"),
    }


def _body() -> Mesh:
    feet = sdf.union(
        sdf.ellipsoid((0.085, 0.11, 0.02), (0.036, 0.055, 0.022)),
        *(sdf.sphere((0.092 + x, 0.158 - abs(x) / 2, 0.018), 0.015) for x in (-0.023, 0, 0.023)),
        blend=0.006,
    ).mirrored()
    trunk = sdf.union(
        sdf.ellipsoid((0, 0, 0.12), (0.122, 0.11, 0.13)),
        sdf.capsule((0, 0, 0.16), (0, 0.005, 0.33), 0.098, 0.072),
        sdf.ellipsoid((0.085, 0.03, 0.065), (0.056, 0.078, 0.066)).mirrored(),
        blend=0.025,
    )
    shape = sdf.union(trunk, feet, blend=0.01)
    mesh = sdf.surface(shape, 0.006, triangles=1300, colour=_FUR)
    x, y, z = mesh.points.T
    bib = smoothstep(1.15, 0.8, np.hypot(x / 0.07, (z - 0.2) / 0.16)) * (y > 0)
    mesh = mesh.painted(_CREAM, bib).painted(_DARK, smoothstep(0.015, 0.0, feet(mesh.points)))
    return shaded(mesh, shape, 0.05)


def _tail() -> Mesh:
    """Return a tail that curls close round the haunch, since the bow is narrow."""
    path = primitives.curve(
        [(0, -0.05, 0.05), (0.1, -0.15, 0.04), (0.21, -0.04, 0.03), (0.19, 0.13, 0.02)], 10
    )
    mesh = primitives.tube(path, 0.05 * np.linspace(1, 0, 10) ** 0.55, _FUR, sides=8)
    return mesh.painted(_DARK, smoothstep(-0.06, 0.12, mesh.points[:, 1]))


def _scarf() -> Mesh:
    band = sdf.torus((0, 0, 0), 0.07, 0.022).turned(pitch=-10).moved(0, 0.008, 0.345)
    knot = sdf.sphere((0.022, 0.092, 0.326), 0.021)
    ends = [
        sdf.capsule((0.022, 0.094, 0.32), tip, 0.012, 0.02, squash=(1, 0.45, 1))
        for tip in ((0.002, 0.106, 0.262), (0.05, 0.098, 0.272))
    ]
    shape = sdf.union(band, knot, *ends, blend=0.004)
    return shaded(sdf.surface(shape, 0.004, triangles=450, colour=_SCARF), shape, 0.02)


def _head() -> Mesh:
    hollow = sdf.sphere((0.101, 0.014, 0.497), 0.015).mirrored()
    ears = sdf.ellipsoid((0.098, -0.003, 0.494), (0.027, 0.016, 0.027)).mirrored()
    shape = sdf.union(_SKULL, ears.without(hollow, blend=0.006), blend=0.008)
    mesh = sdf.surface(shape, 0.004, triangles=1300, colour=_FUR)
    x, y, z = mesh.points.T
    cheeks = smoothstep(0.452, 0.43, z + 1.6 * x**2) * smoothstep(-0.03, 0.02, y)
    mesh = mesh.painted(_CREAM, cheeks).painted(_DARK, smoothstep(0.008, 0, hollow(mesh.points)))
    folded = np.column_stack([abs(x), y, z])
    brows = smoothstep(0.022, 0.008, length(folded - (0.042, 0.075, 0.497)))
    return shaded(mesh.painted(_CREAM, 0.6 * brows), shape, 0.02)


def _muzzle() -> Mesh:
    lip = primitives.ball((0.031, 0.028, 0.023), "#fff5e2", sides=12).moved(0.022, 0.1, 0.42)
    whisker = vector([(0.04, 0.118, 0.42), (0.09, 0.12, 0.425), (0.135, 0.1, 0.415)])
    whiskers = [
        primitives.tube(
            primitives.curve(whisker + np.outer((0, 1, 2), (0, 0, z)), 4),
            (0.0016, 0.0016, 0.0013, 0.0006), "#fffaf0", sides=3,
        )
        for z in (-0.011, 0.0, 0.011)
    ]  # fmt: skip
    nose = sdf.union(
        sdf.ellipsoid((0, 0.121, 0.443), (0.021, 0.013, 0.01)),
        sdf.sphere((0, 0.125, 0.434), 0.008),
        blend=0.01,
    )
    return join(
        [
            join([lip, *whiskers]).mirrored(),
            sdf.surface(nose, 0.002, triangles=100, colour="#2b1f24"),
            primitives.ball((0.023, 0.018, 0.018), "#7c2f34", sides=10).moved(0, 0.098, 0.399),
            primitives.ball((0.013, 0.01, 0.008), "#f08a8a", sides=8).moved(0, 0.106, 0.391),
        ]
    )


def _shut_eyes() -> Mesh:
    """Return two arches, which stand for the eyes in a blink or a smile."""
    angles = np.linspace(0.1, np.pi - 0.1, 7)
    arch = np.column_stack([0.018 * np.cos(angles), 0 * angles, 0.014 * np.sin(angles) - 0.005])
    path = _SKULL.grown(0.002).snap(arch + _EYE, 0.001)
    return primitives.tube(path, 0.004, "#1b1418", sides=5).mirrored()


def _arm() -> Mesh:
    """Return a right arm that hangs straight down."""
    shape = sdf.union(
        sdf.capsule((0.078, 0.025, 0.295), (0.078, 0.025, 0.185), 0.032, 0.024),
        sdf.ellipsoid((0.078, 0.025, 0.168), (0.027, 0.024, 0.03)),
        blend=0.01,
    )
    mesh = sdf.surface(shape, 0.005, triangles=220, colour=_FUR)
    return mesh.painted(_DARK, smoothstep(0.22, 0.17, mesh.points[:, 2]))
