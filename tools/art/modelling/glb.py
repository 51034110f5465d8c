"""Writes binary glTF in the form that panda3d-gltf loads fastest.

That loader walks every vertex in Python to turn Y-up into Z-up and to make missing tangents. So
the files are Z-up (its `BP_zup` extension) and carry placeholder tangents of four bytes.
Colours are stored as they are displayed, which spares the shaders a gamma curve.
"""

import io
import json
import struct
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from PIL import Image
from scipy.spatial.transform import Rotation

from game.bundle import ASSETS
from tools.art.modelling.mesh import Mesh
from tools.art.modelling.skinning import Joint, strongest_four
from tools.art.modelling.space import Array, placement, vector

_COMPONENTS = {"i1": 5120, "u1": 5121, "<u2": 5123, "<u4": 5125, "<f4": 5126}
_KINDS = {1: "SCALAR", 2: "VEC2", 3: "VEC3", 4: "VEC4", 16: "MAT4"}
_LINEAR, _CLAMP = 9729, 33071


@dataclass(frozen=True)
class Part:
    """A node with a hinge, a parent or a picture. Its mesh is given in the model's space."""

    mesh: Mesh
    pivot: tuple[float, float, float] = (0.0, 0.0, 0.0)
    parent: str | None = None
    """The name of an earlier part."""
    picture: Array | None = None
    """(rows from the top, columns, 3) from 0 to 1, for a mesh with `uvs`."""


Parts = dict[str, Mesh | Part]
"""A model's parts, by the names of their nodes."""


def write_model(
    model: str, parts: Mapping[str, Mesh | Part], *, skeleton: Sequence[Joint] = ()
) -> None:
    """Write assets/models/MODEL.glb. Meshes with weights follow the skeleton."""
    document = _Document(model)
    document.add_skeleton(skeleton)
    for name, part in parts.items():
        document.add_part(name, part if isinstance(part, Part) else Part(part))
    (ASSETS / "models" / f"{model}.glb").write_bytes(document.to_bytes())


class _Document:
    def __init__(self, name: str) -> None:
        self._binary = bytearray()
        self._lists: dict[str, list[dict[str, Any]]] = {"nodes": [{"name": name}]}
        self._placed: dict[str | None, tuple[int, Array]] = {None: (0, np.eye(4))}
        self._add("materials", {"pbrMetallicRoughness": {"metallicFactor": 0}})

    def add_skeleton(self, skeleton: Sequence[Joint]) -> None:
        if not skeleton:
            return
        places = [placement(joint.position, joint.turn) for joint in skeleton]
        nodes = [
            self._node(joint.name, joint.parent, place)
            for joint, place in zip(skeleton, places, strict=True)
        ]
        inverses = np.array([np.linalg.inv(place).T.ravel() for place in places])
        self._add("skins", {"joints": nodes, "inverseBindMatrices": self._array(inverses, "<f4")})

    def add_part(self, name: str, part: Part) -> None:
        mesh = part.mesh.moved(*-vector(part.pivot))
        primitive = self._primitive(mesh) | {"material": self._material(part.picture)}
        node = self._lists["nodes"][self._node(name, part.parent, placement(part.pivot))]
        node["mesh"] = self._add("meshes", {"name": f"{name}.mesh", "primitives": [primitive]})
        if mesh.weights is not None:
            node["skin"] = 0

    def to_bytes(self) -> bytes:
        head = {
            "asset": {"version": "2.0"},
            "extensionsUsed": ["BP_zup", "KHR_mesh_quantization"],
            "scene": 0,
            "scenes": [{"nodes": [0]}],
            "buffers": [{"byteLength": len(self._binary)}],
        }
        text = json.dumps(head | self._lists, separators=(",", ":")).encode()
        text += b" " * (-len(text) % 4)
        chunks = struct.pack("<I4s", len(text), b"JSON") + text
        chunks += struct.pack("<I4s", len(self._binary), b"BIN") + self._binary
        return struct.pack("<4sII", b"glTF", 2, 12 + len(chunks)) + chunks

    def _add(self, kind: str, entry: dict[str, Any]) -> int:
        self._lists.setdefault(kind, []).append(entry)
        return len(self._lists[kind]) - 1

    def _node(self, name: str, parent: str | None, place: Array) -> int:
        above, parent_place = self._placed[parent]
        local = np.linalg.inv(parent_place) @ place
        turn = Rotation.from_matrix(local[:3, :3]).as_quat().round(7).tolist()
        entry = {"name": name, "translation": local[:3, 3].round(7).tolist(), "rotation": turn}
        index = self._add("nodes", entry)
        self._lists["nodes"][above].setdefault("children", []).append(index)
        self._placed[name] = index, place
        return index

    def _primitive(self, mesh: Mesh) -> dict[str, Any]:
        columns = {
            "POSITION": (mesh.points, "<f4"),
            "NORMAL": (mesh.normals, "<f4"),
            "COLOR_0": (np.round(mesh.colours.clip(0, 1) * 255), "u1"),
            "TANGENT": (np.tile([127, 0, 0, 127], (len(mesh.points), 1)), "i1"),
        }
        order = np.arange(len(mesh.points))
        if mesh.uvs is not None:
            columns["TEXCOORD_0"] = (mesh.uvs * (1, -1) + (0, 1), "<f4")
        if mesh.weights is not None:
            joints, weights = strongest_four(mesh.weights)
            columns |= {"JOINTS_0": (joints, "u1"), "WEIGHTS_0": (weights / 255, "<f4")}
            # Panda3D skins a run of vertices with the same weights in one go.
            order = np.lexsort(np.column_stack([weights, joints]).T)
        attributes = {
            name: self._array(values[order], kind, scaled=name in ("COLOR_0", "TANGENT"))
            for name, (values, kind) in columns.items()
        }
        bounds = mesh.points.astype("<f4")
        position = self._lists["accessors"][attributes["POSITION"]]
        position |= {"min": bounds.min(axis=0).tolist(), "max": bounds.max(axis=0).tolist()}
        indices = np.argsort(order)[mesh.faces].reshape(-1, 1)
        width = "<u2" if len(order) < 0xFFFF else "<u4"
        return {"attributes": attributes, "indices": self._array(indices, width)}

    def _material(self, picture: Array | None) -> int:
        if picture is None:
            return 0
        image = Image.fromarray(np.round(picture.clip(0, 1) * 255).astype(np.uint8))
        encoded = io.BytesIO()
        image.save(encoded, "jpeg", quality=92, subsampling=0)
        view = self._view(encoded.getvalue())
        source = self._add("images", {"bufferView": view, "mimeType": "image/jpeg"})
        filters = {"magFilter": _LINEAR, "minFilter": _LINEAR, "wrapS": _CLAMP, "wrapT": _CLAMP}
        sampler = self._add("samplers", filters)
        texture = self._add("textures", {"source": source, "sampler": sampler})
        surface = {"metallicFactor": 0, "baseColorTexture": {"index": texture}}
        return self._add("materials", {"pbrMetallicRoughness": surface})

    def _view(self, data: bytes) -> int:
        entry = {"buffer": 0, "byteOffset": len(self._binary), "byteLength": len(data)}
        self._binary += data + bytes(-len(data) % 4)
        return self._add("bufferViews", entry)

    def _array(self, values: Array, kind: str, *, scaled: bool = False) -> int:
        entry = {
            "bufferView": self._view(np.ascontiguousarray(values, kind).tobytes()),
            "componentType": _COMPONENTS[kind],
            "count": len(values),
            "type": _KINDS[values.shape[1]],
        }
        return self._add("accessors", entry | ({"normalized": True} if scaled else {}))
