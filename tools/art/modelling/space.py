"""Vectors, rotations and colours as arrays. Metres; X right, Y forward, Z up."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.spatial.transform import Rotation

Array = NDArray[Any]
Colour = str | ArrayLike
"""`#rrggbb`, or red, green and blue from 0 to 1 as they are displayed (sRGB)."""


def vector(values: ArrayLike) -> Array:
    return np.asarray(values, dtype=np.float64)


def length(vectors: Array) -> Array:
    return np.asarray(np.sqrt(np.einsum("...i,...i->...", vectors, vectors)))


def unit(vectors: ArrayLike) -> Array:
    values = vector(vectors)
    return np.asarray(values / np.maximum(length(values), 1e-12)[..., None])


def circle(corners: int) -> Array:
    """Return points evenly round the unit circle, anticlockwise from +X, shape (corners, 2)."""
    angles = np.linspace(0, 2 * np.pi, corners, endpoint=False)
    return np.column_stack([np.cos(angles), np.sin(angles)])


def smoothstep(start: ArrayLike, end: ArrayLike, value: ArrayLike) -> Array:
    """Rise smoothly from 0 at `start` to 1 at `end`, which may be the smaller."""
    share = np.clip((vector(value) - vector(start)) / (vector(end) - vector(start)), 0, 1)
    return np.asarray(share * share * (3 - 2 * share))


def rotation(heading: float = 0, pitch: float = 0, roll: float = 0) -> Array:
    """Return the matrix of Panda3D's angles: degrees about Z, X and Y."""
    return vector(Rotation.from_euler("ZXY", [heading, pitch, roll], degrees=True).as_matrix())


def facing(forward: ArrayLike, up: ArrayLike = (0, 0, 1)) -> Array:
    """Return the rotation that turns +Y along `forward`, with +Z as near `up` as it can be."""
    ahead = unit(forward)
    right = np.cross(ahead, vector(up))
    right = unit(right if length(right) > 1e-6 else np.cross(ahead, (0.0, 1.0, 0.01)))
    return np.column_stack([right, ahead, np.cross(right, ahead)])


def placement(position: ArrayLike = (0, 0, 0), turn: Array | None = None) -> Array:
    """Return a 4 x 4 matrix that acts on column vectors."""
    matrix = np.eye(4)
    matrix[:3, 3] = position
    if turn is not None:
        matrix[:3, :3] = turn
    return matrix


def rgb(colour: Colour) -> Array:
    if isinstance(colour, str):
        return vector(list(bytes.fromhex(colour.removeprefix("#")))) / 255
    return vector(colour)


def mix(start: Colour, end: Colour, share: ArrayLike) -> Array:
    """Return colours between two, one for each share."""
    return np.asarray(rgb(start) + (rgb(end) - rgb(start)) * vector(share)[..., None])


def noise(points: Array, size: ArrayLike, *, seed: int = 0, octaves: int = 1) -> Array:
    """Return value noise from about -1 to 1. `size` is of its features, for all axes or each."""
    lattice = np.random.default_rng(seed).uniform(-1, 1, (32, 32, 32))
    total = np.zeros(len(points))
    for octave in range(octaves):
        scaled = points / vector(size) * 2**octave + 7.3 * octave
        cell = np.floor(scaled).astype(int)
        share = smoothstep(0, 1, scaled - cell)
        for corner in np.ndindex(2, 2, 2):
            weight = np.where(corner, share, 1 - share).prod(axis=1)
            total += weight * lattice[tuple(((cell + corner) % 32).T)] / 2**octave
    return total
