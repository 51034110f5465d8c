"""A coloured triangle mesh. Every method returns a new one."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from tools.art.modelling.space import Array, Colour, mix, placement, rgb, rotation, unit, vector


@dataclass(frozen=True)
class Mesh:
    points: Array
    """(vertices, 3)"""
    faces: Array
    """(triangles, 3), anticlockwise from outside."""
    normals: Array
    colours: Array
    """(vertices, 4): red, green and blue as displayed, and alpha, from 0 to 1."""
    weights: Array | None = None
    """(vertices, joints), for a skinned mesh."""
    uvs: Array | None = None
    """(vertices, 2), from the picture's lower left corner."""

    @classmethod
    def of(cls, points: ArrayLike, faces: ArrayLike, colour: Colour = "#ffffff") -> "Mesh":
        """Return a smoothly shaded mesh of one colour."""
        vertices, triangles = vector(points), np.asarray(faces, dtype=np.int64)
        normals = _vertex_normals(vertices, triangles)
        return cls(vertices, triangles, normals, np.ones((len(vertices), 4))).painted(colour)

    def transformed(self, matrix: Array) -> "Mesh":
        linear = matrix[:3, :3]
        return replace(
            self,
            points=self.points @ linear.T + matrix[:3, 3],
            normals=unit(self.normals @ np.linalg.inv(linear)),
            faces=self.faces[:, ::-1] if np.linalg.det(linear) < 0 else self.faces,
        )

    def moved(self, x: float = 0, y: float = 0, z: float = 0) -> "Mesh":
        return self.transformed(placement((x, y, z)))

    def turned(self, heading: float = 0, pitch: float = 0, roll: float = 0) -> "Mesh":
        return self.transformed(placement(turn=rotation(heading, pitch, roll)))

    def scaled(self, factor: ArrayLike) -> "Mesh":
        """Scale it by one factor, or by one for each axis. A negative factor mirrors."""
        return self.transformed(placement(turn=np.diag(np.ones(3) * vector(factor))))

    def reshaped(self, points: Array) -> "Mesh":
        """Move its vertices to new points, and work out the normals again."""
        return replace(self, points=points, normals=_vertex_normals(points, self.faces))

    def painted(self, colour: Colour, amount: ArrayLike = 1.0) -> "Mesh":
        """Blend a colour in. Both the colour and the amount may be given for each vertex."""
        colours = self.colours.copy()
        colours[:, :3] = mix(colours[:, :3], rgb(colour), amount)
        return replace(self, colours=colours)

    def lit(self, light: ArrayLike) -> "Mesh":
        """Multiply its colours by a brightness, shape (vertices,), or a light, (vertices, 3)."""
        factor = vector(light)
        return self.painted(self.colours[:, :3] * (factor[:, None] if factor.ndim == 1 else factor))

    def faded(self, alpha: ArrayLike) -> "Mesh":
        colours = self.colours.copy()
        colours[:, 3] = alpha
        return replace(self, colours=colours)

    def weighted(self, weights: ArrayLike) -> "Mesh":
        """Tie it to a skeleton, by one row of weights or by one for each vertex."""
        rows = vector(weights)
        return replace(self, weights=np.ones((len(self.points), 1)) * rows)

    def inside_out(self) -> "Mesh":
        return replace(self, faces=self.faces[:, ::-1], normals=-self.normals)

    def mirrored(self) -> "Mesh":
        """Return it together with its mirror image in X."""
        return join([self, self.scaled((-1, 1, 1))])

    def two_sided(self) -> "Mesh":
        return join([self, self.inside_out()])

    def keeping(self, faces: Array) -> "Mesh":
        """Keep only the triangles that are marked true."""
        used, renumbered = np.unique(self.faces[faces], return_inverse=True)
        weights = None if self.weights is None else self.weights[used]
        uvs = None if self.uvs is None else self.uvs[used]
        points, normals, colours = self.points[used], self.normals[used], self.colours[used]
        return Mesh(points, renumbered.reshape(-1, 3), normals, colours, weights, uvs)

    def smoothed(self, values: Array, rounds: int = 1) -> Array:
        """Average each vertex's value with its neighbours', `rounds` times over."""
        edges = np.concatenate([self.faces[:, :2], self.faces[:, 1:], self.faces[:, ::2]])
        count = len(self.points)
        links = sparse.coo_matrix((np.ones(len(edges)), edges.T), shape=(count, count))
        links = links + links.T + 2 * sparse.identity(count)
        mean = sparse.diags(1 / np.asarray(links.sum(axis=1)).ravel()) @ links
        for _ in range(rounds):
            values = mean @ values
        return values


def join(meshes: Iterable[Mesh]) -> Mesh:
    """Join meshes into one. It has weights, or texture coordinates, if all its parts have."""
    parts = list(meshes)
    starts = np.cumsum([0] + [len(part.points) for part in parts[:-1]])
    weights = [part.weights for part in parts if part.weights is not None]
    uvs = [part.uvs for part in parts if part.uvs is not None]
    return Mesh(
        np.concatenate([part.points for part in parts]),
        np.concatenate([part.faces + start for part, start in zip(parts, starts, strict=True)]),
        np.concatenate([part.normals for part in parts]),
        np.concatenate([part.colours for part in parts]),
        np.concatenate(weights) if len(weights) == len(parts) else None,
        np.concatenate(uvs) if len(uvs) == len(parts) else None,
    )


def _vertex_normals(points: Array, faces: Array) -> Array:
    first, second, third = points[faces.T]
    areas = np.cross(second - first, third - first)
    normals = np.zeros_like(points)
    for corner in faces.T:
        np.add.at(normals, corner, areas)
    normals[~normals.any(axis=1)] = (0, 0, 1)
    return unit(normals)
