"""The patient's night sky, dim and still, above and below the bar."""

import numpy as np
from panda3d.core import NodePath, SamplerState

from game.engine.drawing import grid_triangles, mesh_node, rgb
from game.scenes.outdoors.painted import load_picture
from game.scenes.signs import GOLD, on_top, sign
from game.therapy.worlds import Growth
from game.therapy.worlds.sky import WORLD

HALF_SIZE_M = 0.115
_CELLS = [
    (side * (0.21 + 0.3 * column + 0.05 * (row % 2)), height + 0.025 * (-1) ** (column + row))
    for column in (1, 2, 0, 3)
    for row, height in enumerate((0.33, -0.33, 0.6, -0.6))
    for side in ((-1, 1) if row % 2 == 0 else (1, -1))
]
"""Places on the board, in an order that keeps the left and the right equally full."""
_GLOWS = {
    "dusk": ("#b4553c", "#4a2f5c", -1),
    "aurora": ("#4a3a8a", "#1f8a68", 1),
    "dawn": ("#c99a6a", "#2f5a8f", -1),
}
"""The colour at the edge of the view, the colour further in, and which edge."""


def draw_sky(board: NodePath, growth: Growth) -> dict[str, NodePath]:
    """Draw all that the sky holds, with the day's find in gold, and return the nodes by find."""
    today, held, drawn = WORLD.newest(growth), WORLD.holds(growth), {}
    if today.variety:
        on_top(_glow(*_GLOWS[today.variety.id]), 1).reparent_to(board)
    finds = (find for find in WORLD.finds if find.variety is None)
    for find, (x, z) in zip(finds, _CELLS, strict=False):
        if find.key not in held:
            continue
        picture = load_picture(f"finds/{find.id}")
        picture.set_minfilter(SamplerState.FT_linear_mipmap_linear)
        drawn[find.id] = node = sign(board, picture, order=2)
        node.set_name(find.id)
        size = np.array([picture.get_x_size(), picture.get_y_size()])
        across, up = size / size.max() * HALF_SIZE_M * (1 if find in WORLD.by_effort else 0.7)
        node.set_pos_hpr_scale((x, 0, z), (0, 0, 0), (across, 1, up))
        node.set_color_scale(*((*GOLD, 1) if find.id == today.id else (1, 1, 1, 0.7)))
    return drawn


def _glow(outer: str, inner: str, edge: int) -> NodePath:
    points = [(x, 0, edge * z) for z in (3, 0.7, 0.3, -0.6) for x in (-4, 4)]
    colours = [(*rgb(outer), 0.8), (*rgb(outer), 0.8), (*rgb(inner), 0.5), (*rgb(inner), 0)]
    return mesh_node("glow", points, grid_triangles(4, 2), np.repeat(colours, 2, axis=0))
