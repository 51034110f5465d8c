"""Sit and stand's garden: its grounds, what grows in them, and what is within the sitter's reach.

All but the things within reach have their light baked in, and face -Y.
"""

from tools.art.garden import chores, crops, flowers, grounds, ornaments, wildlife
from tools.art.modelling import Mesh, Occluder, Parts, bake, write_model


def build() -> None:
    things = crops.meshes() | ornaments.meshes() | wildlife.meshes()
    parts: Parts = {name: _in_daylight(mesh) for name, mesh in things.items()}
    write_model("garden_things", parts | flowers.parts())
    write_model("garden_grounds", grounds.parts())
    write_model("garden_chores", chores.parts())


def _in_daylight(mesh: Mesh) -> Mesh:
    cell_m = float((mesh.points.max(axis=0) - mesh.points.min(axis=0)).max()) / 30
    return bake(
        mesh, Occluder(mesh, cell_m), sky=(0.9, 0.92, 0.94), ground=(0.7, 0.7, 0.62), darkest=0.72
    )
