"""Triangles for filled and stroked outlines, in pixels with y down.

Each edge fades over a pixel, which is smooth at any size and far cheaper than multisampling.
"""

from functools import cache

import numpy as np
import panda3d.core as p3d
from numpy.typing import NDArray

from game.engine.theme import Color

Points = NDArray[np.float32]
_Indices = NDArray[np.int64]


def rounded_outline(width: float, height: float, radius: float) -> Points:
    radius = min(radius, width / 2, height / 2)
    if radius < 0.5:
        return np.array([(0, 0), (width, 0), (width, height), (0, height)], np.float32)
    near, right, bottom = radius, width - radius, height - radius
    centers = np.array([(right, bottom), (near, bottom), (near, near), (right, near)])
    turn = np.linspace(0, 1, int(np.clip(radius**0.5 * 1.8, 4, 24)))
    angles = (np.arange(4)[:, None] + turn) * np.pi / 2
    points = centers[:, None] + radius * np.stack([np.cos(angles), np.sin(angles)], axis=-1)
    return np.asarray(points.reshape(-1, 2), np.float32)


def fill(
    outline: Points,
    color: Color,
    *,
    convex: bool = True,
    feather: float = 1.0,
    uv: tuple[float, float, float, float] | None = None,
) -> p3d.GeomNode:
    """Return a filled outline. `uv` maps it to a texture: offset and step across, then down."""
    outline = _distinct(outline, closed=True)
    count = len(outline)
    if count < 3:
        return p3d.GeomNode("empty")
    x, y = outline.T
    if np.dot(x, np.roll(y, -1)) < np.dot(y, np.roll(x, -1)):
        outline = outline[::-1]
    out = _normals(outline, closed=True) * feather / 2
    inside = _fan(count) if convex else _triangulate(outline)
    triangles = np.concatenate([inside, _band(count, 0, closed=True)])
    return _node([outline - out, outline + out], (1, 0), triangles, color, uv)


def stroke(points: Points, width: float, color: Color, *, closed: bool = False) -> p3d.GeomNode:
    points = _distinct(points, closed=closed)
    if len(points) < 2:
        return p3d.GeomNode("empty")
    out, core = _normals(points, closed=closed), max(0.0, width - 1) / 2
    rings = [points + out * offset for offset in (-core - 1, -core, core, core + 1)]
    triangles = np.concatenate([_band(len(points), ring, closed=closed) for ring in range(3)])
    solid = min(1.0, width)
    return _node(rings, (0, solid, solid, 0), triangles, color, None)


def _distinct(points: Points, *, closed: bool) -> Points:
    points = points[np.isfinite(points).all(axis=1)]
    keep = np.abs(points - np.roll(points, 1, axis=0)).sum(axis=1) > 1e-2
    keep[:1] |= not closed
    distinct: Points = points[keep]
    return distinct


def _normals(points: Points, *, closed: bool) -> Points:
    """Return each point's outward direction, mitred, and cut short at sharp corners."""
    along = np.roll(points, -1, axis=0) - points
    if not closed:
        along[-1] = along[-2]
    after = along[:, ::-1] * (1, -1) / np.hypot(*along.T)[:, None]
    before = np.roll(after, 1, axis=0)
    if not closed:
        before[0] = after[0]
    mean = (after + before) / 2
    mitred: Points = mean / np.maximum((mean**2).sum(axis=1, keepdims=True), 0.25)
    return mitred


def _fan(count: int) -> _Indices:
    second = np.arange(1, count - 1)
    return np.stack([np.zeros_like(second), second, second + 1], axis=1)


def _band(count: int, ring: int, *, closed: bool) -> _Indices:
    here = np.arange(count if closed else count - 1)
    a, b = here + ring * count, (here + 1) % count + ring * count
    return np.stack([a, b, b + count, a, b + count, a + count], axis=1).reshape(-1, 3)


def _triangulate(outline: Points) -> _Indices:
    cutter = p3d.Triangulator()
    for x, y in outline.tolist():
        cutter.add_polygon_vertex(cutter.add_vertex(x, y))
    cutter.triangulate()
    corners = (cutter.get_triangle_v0, cutter.get_triangle_v1, cutter.get_triangle_v2)
    found = [[corner(i) for corner in corners] for i in range(cutter.get_num_triangles())]
    return np.array(found, np.int64).reshape(-1, 3)


@cache
def _format() -> p3d.GeomVertexFormat:
    row = p3d.GeomVertexArrayFormat()
    row.add_column("vertex", 3, p3d.Geom.NT_float32, p3d.Geom.C_point)
    row.add_column("color", 4, p3d.Geom.NT_float32, p3d.Geom.C_color)
    row.add_column("texcoord", 2, p3d.Geom.NT_float32, p3d.Geom.C_texcoord)
    return p3d.GeomVertexFormat.register_format(row)


def _node(
    rings: list[Points],
    opacities: tuple[float, ...],
    triangles: _Indices,
    color: Color,
    uv: tuple[float, float, float, float] | None,
) -> p3d.GeomNode:
    points = np.concatenate(rings)
    rows = np.zeros((len(points), 9), np.float32)
    rows[:, 0], rows[:, 2], rows[:, 3:7] = points[:, 0], -points[:, 1], color
    rows[:, 6] *= np.repeat(opacities, len(rings[0]))
    if uv:
        rows[:, 7:] = points * (uv[1], uv[3]) + (uv[0], uv[2])
    vertices = p3d.GeomVertexData("shape", _format(), p3d.Geom.UH_static)
    vertices.modify_array_handle(0).set_data(rows.tobytes())
    primitive = p3d.GeomTriangles(p3d.Geom.UH_static)
    primitive.set_index_type(p3d.Geom.NT_uint32)
    primitive.modify_vertices().modify_handle().set_data(triangles.astype(np.uint32).tobytes())
    geom = p3d.Geom(vertices)
    geom.add_primitive(primitive)
    node = p3d.GeomNode("shape")
    node.add_geom(geom, p3d.RenderState.make(p3d.ColorAttrib.make_vertex()))
    return node
