"""Simple meshes, made directly. Each is centred on the origin unless it says otherwise."""

from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from tools.art.modelling.mesh import Mesh, join
from tools.art.modelling.space import Array, Colour, circle, facing, unit, vector

WHITE = "#ffffff"


def sheet(points: Array, colour: Colour = WHITE, *, closed: bool = False) -> Mesh:
    """Return a surface through (rows, columns, 3) points.

    It faces whoever sees the columns run right and the rows run up. `closed` joins the last
    column to the first.
    """
    rows, columns = points.shape[:2]
    index = np.arange(rows * columns).reshape(rows, columns)
    if closed:
        index = np.column_stack([index, index[:, 0]])
    corners = index[:-1, :-1], index[:-1, 1:], index[1:, 1:], index[1:, :-1]
    quads = np.stack(corners, axis=-1).reshape(-1, 4)
    return Mesh.of(points.reshape(-1, 3), quads[:, [0, 1, 2, 0, 2, 3]].reshape(-1, 3), colour)


def grid(xs: ArrayLike, ys: ArrayLike, colour: Colour = WHITE) -> Mesh:
    """Return a flat sheet that faces up, with a vertex at every x and y."""
    across, along = np.meshgrid(vector(xs), vector(ys))
    return sheet(np.stack([across, along, np.zeros_like(across)], axis=-1), colour)


def lathe(profile: ArrayLike, colour: Colour = WHITE, *, sides: int = 16) -> Mesh:
    """Return the surface that (radius, z) pairs sweep about Z, given from the bottom up.

    Repeat a pair for a sharp edge.
    """
    radii, heights = vector(profile).T
    rings = (np.outer(radii, part) for part in circle(sides).T)
    mesh = sheet(np.stack([*rings, np.outer(heights, np.ones(sides))], -1), colour, closed=True)
    normals = mesh.normals.copy()
    on_axis = np.repeat(radii == 0, sides)
    normals[on_axis] = unit(normals[on_axis] * (0, 0, 1))
    first, second, third = mesh.points[mesh.faces.T]
    has_area = abs(np.cross(second - first, third - first)).sum(axis=1) > 1e-14
    return replace(mesh, normals=normals).keeping(has_area)


def ball(radii: ArrayLike, colour: Colour = WHITE, *, sides: int = 12) -> Mesh:
    """Return a sphere, or with three radii an ellipsoid."""
    angles = np.linspace(0, np.pi, max(sides * 2 // 3, 3) + 1)
    profile = np.column_stack([np.sin(angles).round(9), -np.cos(angles)])
    mesh = lathe(profile, colour, sides=sides)
    return replace(mesh, normals=unit(mesh.points)).scaled(radii)


def cylinder(radius: float, height: float, colour: Colour = WHITE, *, sides: int = 16) -> Mesh:
    """Return a closed cylinder that stands on the origin."""
    rims = [(radius, 0), (radius, 0), (radius, height), (radius, height)]
    return lathe([(0, 0), *rims, (0, height)], colour, sides=sides)


def tube(path: ArrayLike, radii: ArrayLike, colour: Colour = WHITE, *, sides: int = 6) -> Mesh:
    """Return an open pipe through (points, 3), with one radius or one for each point."""
    centres = vector(path)
    rim = np.insert(circle(sides)[:, ::-1], 1, 0, axis=1)
    rings, up = [], vector((0.0, 0.1, 1.0))
    widths = np.ones(len(centres)) * vector(radii)
    for centre, ahead, radius in zip(centres, np.gradient(centres, axis=0), widths, strict=True):
        frame = facing(ahead, up)
        up = frame[:, 2]
        rings.append(centre + radius * rim @ frame.T)
    return sheet(np.array(rings), colour, closed=True)


def block(
    size: ArrayLike, colour: Colour = WHITE, *, rounding: float = 0.0, cell: float = np.inf
) -> Mesh:
    """Return a box. `cell` divides its faces, so that light baked into the vertices has detail."""
    half = vector(size) / 2
    core = half - rounding
    stops = []
    for inner, outer in zip(core, half, strict=True):
        steps = np.linspace(-inner, inner, max(int(np.ceil(2 * inner / cell)), 1) + 1)
        stops.append(np.unique([-outer, *steps, outer]))
    faces = []
    for axis in range(3):
        face = grid(stops[(axis + 1) % 3], stops[(axis + 2) % 3], colour).moved(z=half[axis])
        matrix = np.eye(4)
        matrix[:3, :3] = np.roll(np.eye(3), axis + 1, axis=0)
        faces += [face.transformed(matrix), face.transformed(matrix).scaled(-1)]
    mesh = join(faces)
    if rounding <= 0:
        return mesh
    nearest = np.clip(mesh.points, -core, core)
    normals = unit(mesh.points - nearest)
    return replace(mesh, points=nearest + normals * rounding, normals=normals)


def fan(outline: ArrayLike, colour: Colour = WHITE) -> Mesh:
    """Return a flat shape that faces up, as a triangle fan of anticlockwise (x, y) pairs."""
    rim = vector(outline)
    points = np.vstack([rim, rim.mean(axis=0)])
    faces = [(index, (index + 1) % len(rim), len(rim)) for index in range(len(rim))]
    return Mesh.of(np.column_stack([points, np.zeros(len(points))]), faces, colour)


def curve(controls: ArrayLike, count: int) -> Array:
    """Return `count` points along the Bézier curve of the control points."""
    share = np.linspace(0, 1, count)[:, None, None]
    points = vector(controls)[None]
    while points.shape[1] > 1:
        points = points[:, :-1] * (1 - share) + points[:, 1:] * share
    return points[:, 0]
