"""Paints with dabs and strokes. Lengths are pixels, from the lower left corner."""

from collections.abc import Sequence
from functools import cache

import numpy as np
from numpy.typing import ArrayLike
from PIL import Image, ImageDraw
from scipy import ndimage

from game.bundle import ASSETS
from tools.art.modelling import Array, Colour, circle, rgb, vector

_FINER = 2
"""Painted this much larger and then shrunk, which smooths the edges."""


def ramp(colours: Sequence[str], share: ArrayLike) -> Array:
    """Return the colour at `share` (0 to 1) of the way through evenly spaced colours."""
    steps = (np.minimum(np.maximum(share, 0), 1) * 255).astype(int)
    return np.asarray(_ramp_table(tuple(colours))[steps])


@cache
def _ramp_table(colours: tuple[str, ...]) -> Array:
    stops, table = np.linspace(0, 1, len(colours)), np.array([rgb(each) for each in colours])
    return np.column_stack([np.interp(np.linspace(0, 1, 256), stops, part) for part in table.T])


_circle = cache(circle)


class Canvas:
    """A clear picture to paint on. With `wrap`, what leaves one side comes in at the other."""

    def __init__(self, width: int, height: int, *, wrap: bool = False) -> None:
        self.width, self.height, self._wrap = width, height, wrap
        self._image = Image.new("RGBA", (width * _FINER, height * _FINER))
        self._pen = ImageDraw.Draw(self._image)

    def polygon(self, points: ArrayLike, colour: Colour) -> None:
        corners = vector(points)
        ink = tuple((rgb(colour) * 255).astype(int).tolist())
        shifts = [0]
        if self._wrap and (corners[:, 0].min() < 0 or corners[:, 0].max() > self.width):
            shifts += [-self.width, self.width]
        for shift in shifts:
            placed = (corners * (1, -1) + (shift, self.height)) * _FINER
            self._pen.polygon(placed.ravel().tolist(), ink)

    def box(self, left: float, bottom: float, width: float, height: float, colour: Colour) -> None:
        unit_square = vector([(0, 0), (1, 0), (1, 1), (0, 1)])
        self.polygon(unit_square * (width, height) + (left, bottom), colour)

    def dab(self, at: ArrayLike, radii: ArrayLike, colour: Colour, tilt: float = 0.0) -> None:
        """Paint an ellipse, tilted anticlockwise by radians."""
        size = vector(radii)
        outline = _circle(10 if size[0] < 8 else 36) * size
        cos, sin = np.cos(tilt), np.sin(tilt)
        self.polygon(outline @ vector([(cos, sin), (-sin, cos)]) + vector(at), colour)

    def stroke(self, path: ArrayLike, half_widths: ArrayLike, colour: Colour) -> None:
        """Paint a line through (points, 2), with one half width or one for each point."""
        spine = vector(path)
        ahead = np.gradient(spine, axis=0)
        across = ahead[:, ::-1] * (1, -1) / np.linalg.norm(ahead, axis=1, keepdims=True)
        across *= vector(half_widths).reshape(-1, 1)
        self.polygon(np.concatenate([spine + across, (spine - across)[::-1]]), colour)

    def pixels(self) -> Array:
        """Return RGBA from 0 to 1, shape (rows from the top, columns, 4)."""
        return np.asarray(self._image.reduce(_FINER), np.float64) / 255


def over(front: Array, back: Array) -> Array:
    behind = back[..., 3:] * (1 - front[..., 3:])
    alpha = front[..., 3:] + behind
    colour = (front[..., :3] * front[..., 3:] + back[..., :3] * behind) / np.maximum(alpha, 1e-6)
    return np.concatenate([colour, alpha], axis=-1)


def save(name: str, pixels: Array) -> None:
    """Write a JPEG and, apart, a PNG of any opacity. The two are far smaller than one PNG."""
    values = np.round(np.clip(pixels, 0, 1) * 255).astype(np.uint8)
    colours, folder = values[..., :3], ASSETS / "pictures"
    if values.shape[2] == 4:
        Image.fromarray(values[..., 3]).save(folder / f"{name}.alpha.png", optimize=True)
        # Clear pixels take their neighbours' colour, or filtering would give edges a dark fringe.
        nearest = ndimage.distance_transform_edt(
            pixels[..., 3] < 0.1, return_distances=False, return_indices=True
        )
        colours = colours[tuple(nearest)]
    Image.fromarray(colours).save(folder / f"{name}.jpg", quality=92)
