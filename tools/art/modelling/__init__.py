"""What the model builders share: solids, meshes, baked light, skinning and a glTF writer."""

from tools.art.modelling import primitives, sdf
from tools.art.modelling.baking import Occluder, bake
from tools.art.modelling.glb import Part, Parts, write_model
from tools.art.modelling.mesh import Mesh, join
from tools.art.modelling.skinning import Joint, weights_by_nearness
from tools.art.modelling.space import (
    Array,
    Colour,
    circle,
    facing,
    length,
    mix,
    noise,
    placement,
    rgb,
    rotation,
    smoothstep,
    unit,
    vector,
)

__all__ = [
    "Array", "Colour", "Joint", "Mesh", "Occluder", "Part", "Parts", "bake", "circle", "facing",
    "join", "length", "mix", "noise", "placement", "primitives", "rgb", "rotation", "sdf",
    "smoothstep", "unit", "vector", "weights_by_nearness", "write_model",
]  # fmt: skip
