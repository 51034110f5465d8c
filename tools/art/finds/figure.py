"""Paints softly shaded figures from outlines. The light comes from the upper left.

Lengths are the figure's own units, with Y up and its feet at 0. Points are written as text:
"x,y x,y" for an outline, and "x,y,radius x,y,radius" for a limb.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import numpy as np
from PIL import Image, ImageDraw
from scipy import interpolate, ndimage

from tools.art.modelling import Array, Colour, circle, mix, rgb, vector
from tools.art.scenery.canvas import Canvas, over
from tools.art.scenery.trees import Leaves, Tree

Shape = list[Array]
"""Polygons, each of shape (corners, 2). Add two shapes to join them."""
Mark = tuple[Shape, Colour, float]
"""A patch of colour on a part, and the width of its blurred edge."""

_FINER = 2
_SHADE, _LIGHT = vector((0.56, 0.6, 0.74)), vector((1.0, 0.98, 0.92))
_SNOW = "#eef3fa"


def _numbers(text: str) -> Array:
    return vector([[float(number) for number in point.split(",")] for point in text.split()])


def _spline(points: Array, *, closed: bool) -> Array:
    points = np.vstack([points, points[:1]]) if closed else points
    along = np.r_[0, np.cumsum(np.linalg.norm(np.diff(points[:, :2], axis=0), axis=1) ** 0.5)]
    curve = interpolate.CubicSpline(along, points, bc_type="periodic" if closed else "natural")
    return vector(curve(np.linspace(0, along[-1], 10 * len(points))))


def polygon(text: str) -> Shape:
    """Return a shape with straight edges."""
    return [_numbers(text)]


def box(left: float, bottom: float, width: float, height: float) -> Shape:
    return [vector([(0, 0), (1, 0), (1, 1), (0, 1)]) * (width, height) + (left, bottom)]


def blob(text: str) -> Shape:
    """Return a smooth outline through points."""
    return [_spline(_numbers(text), closed=True)]


def oval(x: float, y: float, across: float, up: float | None = None) -> Shape:
    return [circle(28) * (across, up or across) + (x, y)]


def limb(text: str) -> Shape:
    """Return a smooth, round-ended stroke whose radius changes along it."""
    path = _spline(_numbers(text), closed=False)
    ahead = np.gradient(path[:, :2], axis=0)
    across = ahead[:, ::-1] * (1, -1) / np.linalg.norm(ahead, axis=1, keepdims=True)
    left, right = (path[:, :2] + side * across * abs(path[:, 2:]) for side in (1, -1))
    quads = [vector([left[i], left[i + 1], right[i + 1], right[i]]) for i in range(len(path) - 1)]
    return [*quads, *oval(*path[0]), *oval(*path[-1])]


def line(start: Sequence[float], end: Sequence[float], radius: float, tip: float = -1) -> Shape:
    """Return a straight stroke, which tapers to the radius `tip` if that is given."""
    return limb(f"{start[0]},{start[1]},{radius} {end[0]},{end[1]},{radius if tip < 0 else tip}")


def plumes(roots: str, tips: str, count: int, radius: float) -> Shape:
    """Return tapering strokes that fan out from along one line to along another."""
    starts, ends = (np.linspace(a, b, count) for a, b in map(_numbers, (roots, tips)))
    return [
        part
        for (x, y), (to_x, to_y) in zip(starts, ends, strict=True)
        for part in limb(
            f"{x},{y},{radius / 2} {(x + to_x) / 2},{(y + to_y) / 2 + radius},{radius}"
            f" {to_x},{to_y},{radius / 5}"
        )
    ]


class Figure:
    """A picture that later parts are painted over. It spans X from -`reach` to `reach`."""

    def __init__(self, reach: float, height: float, pixels: int, *, snowy: bool = False) -> None:
        self._per_unit = _FINER * pixels / height
        self._size = 2 * round(reach * self._per_unit / _FINER) * _FINER, pixels * _FINER
        self._pixels = np.zeros((self._size[1], self._size[0], 4), np.float32)
        self._scale, self._shift = vector((1, 1)), vector((0, 0))
        self._snowy = snowy
        self._windows: Shape = []
        self.rng = np.random.default_rng(3)

    @contextmanager
    def placed(self, x: float, y: float = 0, scale: float = 1) -> Iterator[None]:
        """Paint at another place and size for a while. A negative scale mirrors."""
        before = self._scale, self._shift
        self._shift = self._shift + self._scale * (x, y)
        self._scale = self._scale * (scale, abs(scale))
        yield
        self._scale, self._shift = before

    def tilt(self, degrees: float) -> None:
        """Turn all that is painted so far anticlockwise about the middle."""
        turned = ndimage.rotate(self._pixels, degrees, reshape=False, order=0)
        self._pixels[:] = turned

    def solid(self, shape: Shape, colour: Colour, *marks: Mark, relief: float = 1.0) -> None:
        """Paint a rounded part, which casts a little shade on what is behind it."""
        placed = self._in_pixels(shape)
        corners = np.concatenate(placed)
        low = np.clip(corners.min(axis=0).astype(int) - 14, 0, self._size)
        high = np.clip(corners.max(axis=0).astype(int) + 14, 0, self._size)
        if (high <= low).any():
            return
        cover = _mask(placed, low, high)
        colours = np.broadcast_to(rgb(colour), (*cover.shape, 3))
        for patch, tint, blur in marks:
            amount = _mask(self._in_pixels(patch), low, high)
            soft = ndimage.gaussian_filter(amount, blur * self._per_unit * self._scale[1])
            colours = mix(colours, tint, soft)
        area = self._pixels[low[1] : high[1], low[0] : high[0]]
        if relief:
            colours = _shaded(colours, cover, relief)
            cast = ndimage.gaussian_filter(ndimage.shift(cover, (3, 1), order=0), 3)
            area[..., :3] *= 1 - 0.2 * relief * cast[..., None]
        area[:] = over(np.dstack([colours, cover]), area)

    def flat(self, shape: Shape, colour: Colour, *marks: Mark) -> None:
        self.solid(shape, colour, *marks, relief=0)

    def roof(self, shape: Shape, colour: Colour, *marks: Mark) -> None:
        """Paint a flat part on which snow lies in winter."""
        self.flat(shape, _SNOW) if self._snowy else self.flat(shape, colour, *marks)

    def window(self, shape: Shape) -> None:
        """Paint a pane that `lights` shows lit."""
        self.flat(shape, "#4d6072")
        self._windows += self._in_pixels(shape)

    def eye(self, x: float, y: float, radius: float = 0.9, iris: Colour = "#1c1a1e") -> None:
        self.flat(oval(x, y, radius), iris, (oval(x, y, radius * 0.6), "#141216", 0))
        self.flat(oval(x - radius / 3, y + radius / 3, radius / 4), "#ffffff")

    def tree(self, kind: Tree, x: float, y: float, height: float, leaves: Leaves) -> None:
        """Paint one of the far shore's trees or bushes."""
        canvas = Canvas(*self._size)
        ((across, down),) = self._in_pixels([vector([(x, y)])])[0]
        tall = height * self._per_unit * self._scale[1]
        kind(canvas, across, self._size[1] - down, tall, leaves, self.rng)
        self._pixels[:] = over(canvas.pixels(), self._pixels)

    def pixels(self) -> Array:
        """Return RGBA from 0 to 1, shape (rows from the top, columns, 4), cut to what shows."""
        return self._finished(self._pixels)

    def lights(self) -> Array | None:
        """Return the lit windows alone, in the frame of `pixels`, or None if there are none."""
        if not self._windows:
            return None
        panes = _mask(self._windows, np.zeros(2, int), np.array(self._size))
        glow = np.maximum(panes, 0.9 * ndimage.gaussian_filter(panes, 6))
        return self._finished(np.dstack([mix("#ffb552", "#ffe29a", panes), glow]))

    def _finished(self, pixels: Array | np.ndarray) -> Array:
        image = Image.fromarray(np.round(np.clip(pixels, 0, 1) * 255).astype(np.uint8))
        rows, columns = (np.flatnonzero(self._pixels[..., 3].any(axis=axis)) for axis in (1, 0))
        frame = columns[0] - 4, rows[0] - 4, columns[-1] + 5, rows[-1] + 1
        return np.asarray(image.crop(frame).reduce(_FINER), np.float64) / 255

    def _in_pixels(self, shape: Shape) -> Shape:
        origin = self._size[0] / 2, self._size[1]
        per_unit = vector((self._per_unit, -self._per_unit))
        return [(part * self._scale + self._shift) * per_unit + origin for part in shape]


def _mask(shape: Shape, low: np.ndarray, high: np.ndarray) -> Array:
    image = Image.new("L", tuple((high - low).tolist()))
    pen = ImageDraw.Draw(image)
    for part in shape:
        pen.polygon((part - low).ravel().tolist(), 255)
    return np.asarray(image, np.float64) / 255


def _shaded(colours: Array, cover: Array, relief: float) -> Array:
    """Light a flat part as if it were inflated, with cool shade and warm light."""
    inside = ndimage.distance_transform_edt(cover)
    radius = max(inside.max(), 1.0)
    height = np.sqrt(np.maximum(inside * (2 * radius - inside), 0))
    down, right = np.gradient(ndimage.gaussian_filter(height, 1 + radius / 5))
    facing = (0.85 * down + 0.45 * right) / np.sqrt(1 + down**2 + right**2)
    colours = mix(colours, colours * _SHADE, np.clip(relief * (0.14 - 1.15 * facing), 0, 1))
    return mix(colours, _LIGHT, np.clip(relief * 0.24 * facing, 0, 1))
