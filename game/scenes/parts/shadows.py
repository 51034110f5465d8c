"""Soft shadows on flat surfaces, with no shadow map: discs, and moving meshes pressed flat."""

import numpy as np
from panda3d.core import (
    LMatrix4,
    LPoint3,
    LVector3,
    NodePath,
    OmniBoundingVolume,
    TransparencyAttrib,
)

from game.engine.drawing import Triple, grid_triangles, mesh_node, set_unlit, shader


class ShadowCatcher:
    """The plane z = 0 of `node`, between `edges` (least x and y, then greatest)."""

    def __init__(
        self,
        parent: NodePath,
        height_m: float,
        *,
        toward_light: Triple,
        edges: tuple[float, float, float, float],
        softness: Triple,
    ) -> None:
        self._parent = parent
        self.node = parent.attach_new_node("shadow-catcher")
        self.node.set_z(height_m + 0.001)
        light = LVector3(*toward_light).normalized()
        parent.set_shader_inputs(toward_light=light, floor_edges=edges, softness=softness)
        self.follow()

    def follow(self) -> None:
        """Tell the shadows where the surface is. Call it after the parent has moved."""
        place, inverse = LMatrix4(self.node.get_net_transform().get_mat()), LMatrix4()
        inverse.invert_from(place)
        self._parent.set_shader_inputs(floor_to_world=place, world_to_floor=inverse)


def as_shadow(mesh: NodePath) -> NodePath:
    """Draw a mesh under a catcher's parent as its own shadow."""
    mesh.show()
    mesh.set_shader(shader("cast"))
    mesh.set_transparency(TransparencyAttrib.M_alpha)
    mesh.set_depth_write(False)
    mesh.set_bin("fixed", 0)
    mesh.node().set_bounds(OmniBoundingVolume())
    mesh.node().set_final(True)
    return mesh


def add_shadow(
    parent: NodePath, at: LPoint3 | Triple, radius_m: float, strength: float
) -> NodePath:
    """Lay a blurred dark disc under a thing. `at` must be just above the ground."""
    shadow = _disc(24, radius_m, strength, {0.0: 1.0, 0.45: 0.85, 0.75: 0.35, 1.0: 0.0})
    shadow.reparent_to(parent)
    shadow.set_pos(*at)
    return shadow


def small_shadow(strength: float) -> NodePath:
    """Return a dark disc of radius 1 with few triangles, to go under each of many far things."""
    return _disc(8, 1.0, strength, {0.0: 1.0, 0.45: 1.0, 1.0: 0.0})


def _disc(sides: int, radius_m: float, strength: float, darkness: dict[float, float]) -> NodePath:
    """Return a level disc, whose `darkness` is given by the share of the way to its rim."""
    angles = np.linspace(0, -2 * np.pi, sides + 1)
    rim = np.column_stack([np.cos(angles), np.sin(angles), np.zeros_like(angles)]) * radius_m
    vertices = np.concatenate([rim * share for share in darkness])
    colours = [(0.05, 0.05, 0.09, strength * dark) for dark in darkness.values() for _ in rim]
    disc = mesh_node("shadow", vertices, grid_triangles(len(darkness), len(rim)), colours)
    return set_unlit(disc, blend=True)
