"""Floor, walls and ceiling, and the daylight that is baked into everything between them.

The window's wall is at y = 0, with the window about x = 0. The room lies toward -Y.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from scipy import ndimage

from tools.art.modelling import (
    Array,
    Mesh,
    Occluder,
    Part,
    join,
    length,
    mix,
    placement,
    primitives,
    rotation,
    smoothstep,
    unit,
    vector,
)
from tools.art.room import surfaces

LEFT_M, RIGHT_M, DEPTH_M, HEIGHT_M = -2.6, 4.4, 5.2, 2.7
TOWARD_SUN = (-0.42, 0.62, 0.66)
_TOWARD_FILL = unit((-0.35, -0.55, 0.75))


@dataclass(frozen=True)
class Opening:
    half_width_m: float
    sill_m: float
    top_m: float


@dataclass(frozen=True)
class Panel:
    """A flat rectangle with a picture. `place` takes its (x, y) into the room."""

    place: Array
    xs: tuple[float, ...]
    ys: tuple[float, ...]
    pixels: tuple[int, int]
    colours: Callable[[Array], Array]
    holed: bool = False
    """The middle one of its nine cells is left out."""

    def mesh(self) -> Mesh:
        flat = primitives.grid(self.xs, self.ys)
        low, high = vector((self.xs[0], self.ys[0])), vector((self.xs[-1], self.ys[-1]))
        flat = replace(flat, uvs=(flat.points[:, :2] - low) / (high - low))
        if self.holed:
            flat = flat.keeping(np.arange(len(flat.faces)) // 2 != 4)
        return flat.transformed(self.place)

    def lit(self, daylight: "Daylight") -> Part:
        """Return the panel with daylight baked into its picture, on a grid half as fine."""
        width, height = self.pixels
        coarse = self._places(width // 2, height // 2)
        points = coarse @ self.place[:3, :2].T + self.place[:3, 3]
        light = daylight.at(points, np.tile(self.place[:3, 2], (len(points), 1)))
        light = ndimage.gaussian_filter(light.reshape(height // 2, width // 2, 3), (1.6, 1.6, 0))
        colours = self.colours(self._places(width, height)).reshape(height, width, 3)
        return Part(self.mesh(), picture=colours * ndimage.zoom(light, (2, 2, 1), order=1))

    def _places(self, columns: int, rows: int) -> Array:
        xs, ys = (
            np.linspace(self.xs[0], self.xs[-1], columns),
            np.linspace(self.ys[-1], self.ys[0], rows),
        )
        return np.stack(np.meshgrid(xs, ys), axis=-1).reshape(-1, 2)


class Daylight:
    """Soft light from all round, and sun through the window."""

    def __init__(self, things: Mesh, window_wall: Mesh, cell_m: float) -> None:
        self._things = Occluder(things, cell_m * 1.5)
        self._sun_stops = Occluder(join([things, window_wall]), cell_m)

    def at(self, points: Array, normals: Array) -> Array:
        """Return the light at some points as a factor for their colours, shape (points, 3)."""
        openness = self._things.openness(points, normals, rays=96) * _corners(points, normals)
        ambient = mix((0.56, 0.52, 0.52), (0.9, 0.9, 0.895), openness)
        ambient *= (1 + 0.1 * (normals @ _TOWARD_FILL))[:, None]
        ambient *= (1.04 - 0.03 * length(points - (0.6, 0, 1.3)))[:, None]
        sun = self._sun_stops.sunlight(points, normals, TOWARD_SUN, spread_deg=2.2)
        # The wall stands for the roof too: only what comes through the window counts.
        at_wall = points - np.outer(points[:, 1] / TOWARD_SUN[1], TOWARD_SUN)
        sun *= (abs(at_wall[:, 0]) < 1.1) & (at_wall[:, 2] < HEIGHT_M - 0.2)
        return np.asarray(ambient + np.outer(sun, (0.33, 0.28, 0.17)))

    def on(self, mesh: Mesh) -> Mesh:
        """Bake the light into a mesh.

        Vertices that lie buried in joints would stain whole faces, so the shade has a floor.
        """
        light = mesh.smoothed(self.at(mesh.points, mesh.normals))
        return mesh.lit(np.maximum(light, 0.45 + 0.45 * light))


def _corners(points: Array, normals: Array) -> Array:
    low, high = vector((LEFT_M, -DEPTH_M, 0)), vector((RIGHT_M, 0, HEIGHT_M))
    gaps = np.column_stack([points - low, high - points])
    faces_it = (1 - np.column_stack([normals, -normals])).clip(0, 1.3)
    return np.asarray((1 - 0.3 * faces_it * smoothstep(0.6, -0.15, gaps)).prod(axis=1))


def panels(opening: Opening, rug_centre: tuple[float, float]) -> dict[str, Panel]:
    def wall(heading: float, at: tuple[float, float], xs: tuple[float, float]) -> Panel:
        place = placement((*at, 0), rotation(heading, 90))
        return Panel(place, xs, (0, HEIGHT_M), (512, 256), surfaces.wall)

    half = opening.half_width_m
    window_wall = replace(
        wall(0, (0, 0), (LEFT_M, RIGHT_M)),
        xs=(LEFT_M, -half, half, RIGHT_M),
        ys=(0, opening.sill_m - 0.01, opening.top_m, HEIGHT_M),
        holed=True,
    )
    across = (LEFT_M, RIGHT_M)
    overhead = placement((0, 0, HEIGHT_M), rotation(pitch=180))
    return {
        "window_wall": window_wall,
        "left_wall": wall(90, (LEFT_M, 0), (-DEPTH_M, 0)),
        "right_wall": wall(-90, (RIGHT_M, 0), (0, DEPTH_M)),
        "back_wall": wall(180, (0, -DEPTH_M), (-RIGHT_M, -LEFT_M)),
        "floor": Panel(
            np.eye(4), across, (-DEPTH_M, 0), (512, 512), lambda at: surfaces.floor(at, rug_centre)
        ),
        "ceiling": Panel(
            overhead,
            across,
            (0, DEPTH_M),
            (64, 64),
            lambda at: np.tile((1.18, 1.15, 1.08), (len(at), 1)),
        ),
    }
