"""The room in which the hand's table stands, with its light baked in."""

import numpy as np

from game.scenes.parts import sizes
from tools.art.modelling import Mesh, Parts, join, placement, primitives, rotation, write_model
from tools.art.room import furniture, plants, shell, surfaces

_SIDEBOARD = (3.7, -0.26)
_LAMP = (3.95, -0.26, 0.76)


def build() -> None:
    """Write what a screen shows, and apart from it the rest of the room, for a headset."""
    parts = _room()
    near = {name: parts.pop(name) for name in ("window", "shelves", "tiles", "table_top")}
    write_model("table", near)
    write_model("room", parts)


def _far_things(random: np.random.Generator) -> dict[str, Mesh]:
    """Return what only a headset shows, grouped by place so that what is out of view is culled."""
    right = [
        furniture.sideboard().moved(*_SIDEBOARD),
        furniture.lamp_foot().moved(*_LAMP),
        _small_plant(0.2, "#d98d68", random).moved(3.4, -0.26, 0.76),
        furniture.painting(0.5, 0.38, "#f6d3a8", "#5f8f8a").moved(3.55, -0.02, 1.68),
    ]
    left = [
        furniture.bookcase(random).moved(-1.95, -0.17),
        _small_plant(0.24, "#f3ead8", random).moved(-1.85, -0.17, 1.805),
    ]
    back = [
        furniture.door().turned(180).moved(-0.8, -shell.DEPTH_M),
        furniture.painting(0.9, 0.55, "#cfe3ea", "#6d9a6b")
        .turned(180)
        .moved(1.8, 0.02 - shell.DEPTH_M, 1.65),
        plants.house_plant(1.4, "#d98d68", random).moved(0.4, 0.5 - shell.DEPTH_M),
    ]
    west = (
        furniture.painting(0.8, 0.55, "#f3d9c4", "#a56f7d")
        .turned(90)
        .moved(shell.LEFT_M + 0.02, -2.0, 1.65)
    )
    east = [
        furniture.painting(0.9, 0.6, "#d5e6ee", "#4f7f9a")
        .turned(-90)
        .moved(shell.RIGHT_M - 0.02, -2.2, 1.65),
        plants.house_plant(1.3, "#5f9597", random).moved(shell.RIGHT_M - 0.5, -3.3),
    ]
    return {
        "right": join(right),
        "left": join(left),
        "back": join(back),
        "west": west,
        "east": join(east),
        "sofa": furniture.sofa().turned(90).moved(shell.LEFT_M + 0.45, -2.0),
    }


def _small_plant(size_m: float, colour: str, random: np.random.Generator) -> Mesh:
    leaves = plants.tuft(size_m, 13, random).moved(z=size_m * 0.48)
    return join([plants.pot(size_m * 0.33, size_m * 0.55, colour, sides=14), leaves])


def _room() -> Parts:
    random, opening = np.random.default_rng(5), shell.Opening(0.39, sizes.SILL_M, 2.0)
    near, far = (y - sizes.WALL_Y_M for y in sizes.TABLE_Y_M)
    half, top, middle = sizes.TABLE_HALF_WIDTH_M, sizes.TABLE_HEIGHT_M, (near + far) / 2
    slab = primitives.block((2 * half, far - near, 0.035), "#a97a50", cell=0.2).moved(z=top - 0.018)
    slab = slab.keeping(slab.normals[slab.faces[:, 0], 2] < 0.5)
    legs = furniture.legs(half - 0.07, (far - near) / 2 - 0.07, top - 0.03, 0.034)
    things = _far_things(random) | {"table": join([slab, legs]).moved(y=middle)}
    close = {
        "window": furniture.window(opening.half_width_m, opening.sill_m, opening.top_m),
        "shelves": furniture.shelves(0.445, 1.0, sizes.SHELVES_M),
    }
    panels = shell.panels(opening, (0.3, -2.4))
    daylight = shell.Daylight(join((things | close).values()), panels["window_wall"].mesh(), 0.022)
    parts: Parts = {name: daylight.on(mesh) for name, mesh in things.items()}
    parts |= {name: panel.lit(daylight) for name, panel in panels.items()}
    # What is within arm's reach needs finer shadows than the rest of the room.
    xs = (-half, -opening.half_width_m, opening.half_width_m, half)
    ys = (top - 0.02, opening.sill_m - 0.01, opening.top_m, 2.1)
    tiled = shell.Panel(
        placement((0, -0.004, 0), rotation(0, 90)), xs, ys, (1280, 640), surfaces.tiles, holed=True
    )
    fine = shell.Daylight(join(close.values()), tiled.mesh(), 0.006)
    board = shell.Panel(
        placement((0, 0, top)), (-half, half), (near, far), (1536, 512), surfaces.table_top
    )
    return parts | {
        # The frame is bathed in daylight, which the light of the room knows nothing of.
        "window": fine.on(close["window"]).lit([1.06]),
        "shelves": fine.on(close["shelves"]).lit([1.1]),
        "lamp": furniture.lamp_shade().moved(*_LAMP),
        "tiles": tiled.lit(fine),
        "table_top": board.lit(fine),
    }
