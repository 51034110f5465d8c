"""The avatars' face, in centimetres. The origin is where the neck turns."""

import numpy as np

from tools.art.modelling import (
    Array,
    Mesh,
    Part,
    Parts,
    circle,
    join,
    length,
    primitives,
    sdf,
    smoothstep,
    unit,
    vector,
)
from tools.art.modelling.sdf import Shape, capsule, ellipsoid, sphere, union
from tools.art.person import hair

_CM = 0.01
_WHITE = "#ffffff"
_EYE = (3.7, 13.2)
"""Across and up."""
_MOUTH_CM = 7.4


def _flesh() -> Shape:
    skull = union(
        ellipsoid((0, 0.4, 14.6), (8.9, 10.0, 9.8)),
        ellipsoid((0, 3.0, 8.9), (7.0, 6.9, 6.5)),
        sphere((0, 6.9, 4.9), 2.1),
        sphere((3.9, 6.3, 9.9), 2.9).mirrored(),
        blend=2.0,
    )
    nose = union(
        capsule((0, 9.5, 13.2), (0, 10.9, 10.8), 0.6, 1.15),
        sphere((1.1, 10.1, 10.3), 0.8).mirrored(),
        blend=0.6,
    )
    ear = ellipsoid((0, 0, 0), (0.9, 1.6, 2.4)).without(sphere((1.2, 0.3, 0), 1.05), blend=0.5)
    ears = ear.turned(22, 10).moved(8.9, 0.4, 11.8).mirrored()
    neck = capsule((0, -0.6, -3), (0, 0.2, 8), 4.7, 4.5)
    return union(union(skull, nose, ears, blend=0.8), neck, blend=1.2)


def _on_face(places: Array, lift_cm: float) -> Array:
    """Return the points of the face that are seen from the front at (across, up)."""
    shape = _flesh()
    points = np.column_stack([places[:, 0], np.full(len(places), 14.0), places[:, 1]])
    for _ in range(20):
        points[:, 1] -= shape(points) * 0.8
    return np.asarray(points + unit(shape.gradient(points, 0.2)) * lift_cm)


def _patch(
    centre: tuple[float, float], radii: tuple[float, float], colour: str, lift: float
) -> Mesh:
    return _painted_on(circle(12) * radii + centre, colour, lift)


def _painted_on(outline: Array, colour: str, lift_cm: float) -> Mesh:
    flat = primitives.fan(outline, colour).inside_out()
    return flat.reshaped(_on_face(flat.points[:, :2], lift_cm))


def _line(controls: list[tuple[float, float]], radius_cm: float, colour: str) -> Mesh:
    path = _on_face(primitives.curve(controls, 7), 0.12)
    radii = radius_cm * np.array([0.45, 0.85, 1, 1, 1, 0.85, 0.45])
    return primitives.tube(path, radii, colour, sides=4)


def _eyes() -> Mesh:
    x, z = _EYE
    return join(
        [
            _patch((x, z), (1.5, 1.15), "#fffaf2", 0.16),
            _patch((x - 0.1, z + 0.05), (0.92, 1.05), "#3a2a26", 0.24),
            _patch((x + 0.2, z + 0.45), (0.26, 0.26), "#ffffff", 0.32),
            _line([(x - 1.6, z + 0.1), (x, z + 2.2), (x + 1.7, z)], 0.24, "#3a2a26"),
        ]
    ).mirrored()


def _grin() -> Mesh:
    z = _MOUTH_CM
    top = primitives.curve([(2.9, z + 0.7), (0, z - 0.1), (-2.9, z + 0.7)], 6)
    lip = primitives.curve([(-2.9, z + 0.7), (-1.8, z - 2.3), (1.8, z - 2.3), (2.9, z + 0.7)], 8)
    teeth = primitives.curve([(-2.6, z + 0.5), (0, z - 1.6), (2.6, z + 0.5)], 6)
    return join(
        [
            _painted_on(np.vstack([top, lip[1:-1]]), "#8c3a3c", 0.2),
            _painted_on(np.vstack([top * (0.9, 1) - (0, 0.1), teeth[1:-1]]), "#fffaf2", 0.3),
        ]
    )


def _skin(triangles: int) -> Mesh:
    """Return the head's skin in near white, for the scene to multiply by a skin tone."""
    shape = _flesh()
    mesh = sdf.surface(shape, 0.3, triangles=triangles)
    folded = np.column_stack([abs(mesh.points[:, 0]), mesh.points[:, 1:]])
    for centre, reach in (((5.0, 8.4, 9.8), 2.4), ((0, 12, 10.6), 1.3)):
        flush = np.exp(-((length(folded - vector(centre)) / reach) ** 2))
        mesh = mesh.painted((1.0, 0.8, 0.78), 0.75 * flush)
    shade = 1 - 0.3 * smoothstep(0.9, 0.3, sdf.occlusion(shape, mesh, 2.5))
    return mesh.lit(shade[:, None] ** (0.6, 1.0, 1.1))


def _glasses() -> Mesh:
    x, z = _EYE
    angles = np.linspace(0, 2 * np.pi, 15)
    across, up = x + 2.6 * np.cos(angles), z + 2.1 * np.sin(angles)
    rim = np.column_stack([across, 11.3 - 0.03 * across**2, up])
    temple = [(6.3, 10.1, z + 0.6), (8.6, 6.5, z + 0.9), (9.4, 0.6, z + 1.2)]
    bridge = [(0, 11.5, z + 0.9), (1.2, 11.3, z + 0.6)]
    return join(primitives.tube(path, 0.27, sides=4) for path in (rim, temple, bridge)).mirrored()


def _wrinkles() -> Mesh:
    x, z = _EYE
    lines = (
        [(x + 2.0, z - 0.3), (x + 2.5, z - 0.5), (x + 2.9, z - 1.0)],
        [(x + 2.1, z + 0.3), (x + 2.6, z + 0.4), (x + 3.1, z + 0.3)],
        [(2.3, 10.0), (3.7, 9.0), (3.8, 7.2)],
    )
    return join(_line(line, 0.07, _WHITE) for line in lines).mirrored()


def parts(detail: float) -> Parts:
    """Return every part of the head. An avatar shows and colours some of the white ones.

    The scene shows `smile` or `grin`, and blinks by flattening `eyes`.
    """
    x, z = _EYE
    smile = [(-2.7, _MOUTH_CM + 0.6), (0, _MOUTH_CM - 1.5), (2.7, _MOUTH_CM + 0.6)]
    meshes = hair.styles(_flesh(), detail) | {
        "skin": _skin(round(3000 * detail)),
        "brows": _line(
            [(x - 1.7, z + 2.7), (x, z + 3.7), (x + 2.1, z + 2.4)], 0.33, _WHITE
        ).mirrored(),
        "glasses": _glasses(),
        "wrinkles": _wrinkles(),
        "smile": _line(smile, 0.25, "#8c3a3c"),
        "grin": _grin(),
    }
    eyes = Part(_eyes().scaled(_CM), pivot=(0, 0, z * _CM))
    return {"eyes": eyes, **{name: mesh.scaled(_CM) for name, mesh in meshes.items()}}
