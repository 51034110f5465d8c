"""Mist, rain and snow. Each is gentle, and the same on the left as on the right."""

import numpy as np
from panda3d.core import NodePath

from game.engine.drawing import grid_triangles, mesh_node, set_unlit
from game.engine.view.backdrop import keep_in_front
from game.scenes.outdoors.painted import backdrop, behind, order_at
from game.scenes.outdoors.settings import Setting
from game.scenes.outdoors.sky import soft_spot
from game.scenes.signs import fade

_DROP_M = 5.0
"""How far rain and snow fall."""


class Weather:
    """Draws the weather. `root` must give its children the shader input `time_s`."""

    def __init__(self, root: NodePath, setting: Setting, *, all_round: bool) -> None:
        reach_deg = 180 if all_round else 46
        self._kinds = {
            "mist": _mist(root),
            "rain": _falling(root, reach_deg, (0.009, 0.17), "2.6", 0.4),
            "snow": _falling(root, reach_deg, (0.024, 0.024), "0.3", 1.0),
        }
        self._old = self._new = setting.weather
        self.blend(1.0)

    def change_to(self, setting: Setting) -> None:
        self._old, self._new = self._new, setting.weather

    def blend(self, share: float) -> None:
        """Show the change from the old weather to the new, from 0 to 1."""
        for name, node in self._kinds.items():
            fade(node, share * (name == self._new) + (1 - share) * (name == self._old))


def _mist(root: NodePath) -> NodePath:
    """Return two banks of mist all round, one before the far shore and one nearer."""
    mist = root.attach_new_node("mist")
    angles = np.linspace(0, 2 * np.pi, 73)
    for far_m, heights_m, thickness in ((48, (-3, 0, 3, 12), 0.8), (15, (-0.9, 0.2, 0.6, 2), 0.5)):
        swell = 1 + 0.25 * np.cos(9 * angles) + 0.12 * np.cos(22 * angles)
        rings = [
            np.column_stack([far_m * np.sin(angles), far_m * np.cos(angles), height_m * swell])
            for height_m in heights_m
        ]
        colours = [(0.97, 0.96, 0.91, thickness * share) for share in (0, 1, 0.85, 0)]
        faces = grid_triangles(len(rings), len(angles))
        bank = mesh_node("bank", np.vstack(rings), faces, np.repeat(colours, len(angles), axis=0))
        behind(set_unlit(bank, blend=True), order_at(far_m)).reparent_to(mist)
    mist.set_two_sided(True)
    return mist


def _falling(
    root: NodePath, reach_deg: int, half_size_m: tuple[float, float], speed: str, opacity: float
) -> NodePath:
    """Return drops that the shader lets fall at `speed`, in metres a second."""
    rng, count = np.random.default_rng(5), 6 * reach_deg
    bearings, far_m = np.radians(rng.uniform(-1, 1, count) * reach_deg), rng.uniform(4, 10, count)
    level = np.zeros(count)
    feet = np.column_stack([np.sin(bearings), np.cos(bearings), level]) * far_m[:, None]
    across = np.column_stack([np.cos(bearings), -np.sin(bearings), level]) * half_size_m[0]
    corners = np.array([(-1, -1), (1, -1), (-1, 1), (1, 1)])
    points = feet[:, None] + corners[:, :1] * across[:, None]
    points[..., 2] += corners[:, 1] * half_size_m[1]
    # The normals carry each drop's phase, its sideways drift and the height of its fall.
    paths = np.column_stack([rng.uniform(0, 1, count), rng.normal(0, 0.15, count), level + _DROP_M])
    faces = grid_triangles(2, 2) + 4 * np.arange(count)[:, None, None]
    uvs = np.tile((corners + 1) / 2, (count, 1))
    drops = mesh_node(
        "drops", points.reshape(-1, 3), faces, (1, 1, 1, opacity), paths.repeat(4, axis=0), uvs
    )
    drops.set_texture(soft_spot())
    keep_in_front(drops)
    return backdrop(root, drops, order_at(0), f"FALL {speed}")
