"""Eyes, feathers and shade for the creatures' models."""

import numpy as np
from numpy.typing import ArrayLike

from tools.art.modelling import Colour, Mesh, facing, join, placement, primitives, sdf, unit, vector


def shaded(mesh: Mesh, shape: sdf.Shape, reach: float) -> Mesh:
    """Darken a mesh in the folds of its shape."""
    return mesh.lit(0.62 + 0.38 * sdf.occlusion(shape, mesh, reach))


def eye(at: ArrayLike, outward: ArrayLike, radius: float, *, rim: Colour | None = None) -> Mesh:
    """Return a dark bead with a painted glint, which keeps it alive in any light."""
    glint = unit((0.3, 0.62, 0.5)) * radius * (1, 0.66, 1)
    parts = [
        primitives.ball(vector((1, 0.6, 1.08)) * radius, "#1b1418", sides=10),
        primitives.ball(0.33 * radius, "#ffffff", sides=6).moved(*glint),
    ]
    if rim is not None:
        parts.append(primitives.ball(vector((1.4, 0.4, 1.45)) * radius, rim, sides=10))
    return join(parts).transformed(placement(at, facing(outward)))


def feather(root: ArrayLike, tip: ArrayLike, width: float, colour: Colour, end: Colour) -> Mesh:
    """Return a flat blade with a round tip, facing up, whose colour turns to `end`."""
    start, along = vector(root), vector(tip) - vector(root)
    across = unit(np.cross(along, (0, 0, 1))) * width / 2
    stops = vector((0, 0.7, 0.92, 1))
    widths = vector((0.75, 1, 0.72, 0.22))
    spine = start + np.outer(stops, along)
    sides = np.stack([spine - np.outer(widths, across), spine + np.outer(widths, across)], axis=1)
    blade = primitives.sheet(sides, colour).painted(end, np.repeat(stops**2, 2))
    # One edge is darker, so that each feather shows against the next.
    return blade.lit(np.tile((1.0, 0.86), len(stops)))
