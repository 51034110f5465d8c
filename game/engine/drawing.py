"""The look that all scenes share: models with baked colours, under one sun and sky.

Vertex colours are display (sRGB) values.
"""

import struct
from dataclasses import astuple, dataclass
from functools import cache
from pathlib import Path
from typing import Literal, cast

import numpy as np
from numpy.typing import ArrayLike
from panda3d.core import (
    CardMaker,
    ColorAttrib,
    Filename,
    Geom,
    GeomNode,
    GeomTriangles,
    GeomVertexArrayFormat,
    GeomVertexData,
    GeomVertexFormat,
    LVector3,
    NodePath,
    RenderState,
    SamplerState,
    Shader,
    Texture,
    TextureAttrib,
    TransparencyAttrib,
)
from PIL import Image

from bci.errors import BciError
from bci.language import _
from game.bundle import ASSETS
from game.engine.scene import Quality

Triple = tuple[float, float, float]
Finish = Literal["matte", "skin", "gloss", "glow"]

_FINISHES: dict[Finish, tuple[float, float, float, float]] = {
    "matte": (0.0, 0.0, 0.03, 0.0),
    "skin": (1.0, 0.04, 0.07, 0.0),
    "gloss": (0.2, 0.22, 0.10, 0.0),
    "glow": (0.3, 0.05, 0.12, 0.45),
}


@dataclass(frozen=True)
class Lighting:
    """The lights are linear colours that add up to about 1 in the sun."""

    toward_sun: Triple = (-0.45, -0.5, 0.74)
    sun: Triple = (0.72, 0.66, 0.56)
    sky: Triple = (0.50, 0.54, 0.60)
    ground: Triple = (0.36, 0.31, 0.27)

    def mixed(self, other: "Lighting", share: float) -> "Lighting":
        pairs = zip(astuple(self), astuple(other), strict=True)
        return Lighting(*(mix(mine, theirs, share) for mine, theirs in pairs))


def mix(a: Triple, b: Triple, share: float) -> Triple:
    return (
        a[0] + (b[0] - a[0]) * share,
        a[1] + (b[1] - a[1]) * share,
        a[2] + (b[2] - a[2]) * share,
    )


def rgb(code: str) -> Triple:
    """Return the red, green and blue of "#rrggbb", each from 0 to 1."""
    red, green, blue = bytes.fromhex(code.removeprefix("#"))
    return red / 255, green / 255, blue / 255


def unreadable(path: Path) -> BciError:
    return BciError(
        _("The file {path} is missing or damaged. Install Intenta again.").format(path=path)
    )


def read_image(path: Path) -> Image.Image:
    """Read one of the pictures that ship."""
    try:
        with Image.open(path) as image:
            return image.copy()
    except OSError as error:
        raise unreadable(path) from error


def texture_of(name: str, size: tuple[int, int], bgra: bytes) -> Texture:
    """Return a texture of pixels that are given from the bottom row up."""
    texture = Texture(name)
    texture.setup_2d_texture(*size, Texture.T_unsigned_byte, Texture.F_rgba8)
    texture.set_ram_image(bgra)
    texture.set_minfilter(SamplerState.FT_linear_mipmap_linear)
    texture.set_wrap_u(SamplerState.WM_clamp)
    texture.set_wrap_v(SamplerState.WM_clamp)
    return texture


def add_model(name: str, parent: NodePath, finish: Finish = "matte") -> NodePath:
    """Add a copy of assets/models/NAME.glb."""
    model = load_model(name)
    model.reparent_to(parent)
    set_finish(model, finish)
    return model


def load_model(name: str) -> NodePath:
    """Return a copy of assets/models/NAME.glb, with no parent. The file is read once."""
    return NodePath(_read_model(name).node().copy_subgraph())


@cache
def _read_model(name: str) -> NodePath:
    import gltf

    path = ASSETS / "models" / f"{name}.glb"
    settings = gltf.GltfSettings(no_srgb=True)
    try:
        model = NodePath(gltf.load_model(Filename.from_os_specific(str(path)), settings))
    except (OSError, RuntimeError, ValueError, struct.error) as error:
        raise unreadable(path) from error
    # glTF's default material would hide the vertex colours.
    for part in model.find_all_matches("**/+GeomNode"):
        node = geom_node(part)
        for index in range(node.get_num_geoms()):
            state = RenderState.make(ColorAttrib.make_vertex())
            picture = node.get_geom_state(index).get_attrib(TextureAttrib)
            if picture and node.get_geom(index).get_vertex_data().has_column("texcoord.0"):
                state = state.add_attrib(picture)
            node.set_geom_state(index, state)
    return model


@cache
def shader(name: str, *defines: str) -> Shader:
    """Return assets/shaders/NAME.vert and .frag, each headed by the `defines` and look.glsl."""

    def read(file: str) -> str:
        return (ASSETS / "shaders" / file).read_text(encoding="utf-8")

    head = "#version 120\n" + "".join(f"#define {word}\n" for word in defines) + read("look.glsl")
    return Shader.make(Shader.SL_GLSL, head + read(f"{name}.vert"), head + read(f"{name}.frag"))


def apply_look(root: NodePath, lighting: Lighting, quality: Quality) -> None:
    """Shade everything under `root`: by vertex at low quality, and otherwise by pixel."""
    root.set_shader(shader("surface") if quality == "low" else shader("surface", "PER_PIXEL"))
    set_finish(root, "matte")
    set_lighting(root, lighting)


def set_lighting(root: NodePath, lighting: Lighting) -> None:
    """Change the light of a root that `apply_look` was given."""
    root.set_shader_inputs(
        sun_direction=LVector3(*lighting.toward_sun).normalized(),
        sun_light=lighting.sun,
        sky_light=lighting.sky,
        ground_light=lighting.ground,
    )


def set_finish(node: NodePath, finish: Finish) -> None:
    """Set how a surface takes the light. `glow` keeps it easy to see in any light."""
    node.set_shader_input("finish", _FINISHES[finish])


def set_unlit(node: NodePath, *, blend: bool = False) -> NodePath:
    """Show vertex colours as they are. With `blend`, alpha counts and depth is not written."""
    node.set_shader(shader("surface", "UNLIT"))
    if blend:
        node.set_transparency(TransparencyAttrib.M_alpha)
        node.set_depth_write(False)
    return node


def picture_card(texture: Texture) -> NodePath:
    """Return a card from -1 to 1 in X and Z, which shows a texture as it is and has no depth."""
    maker = CardMaker("picture")
    maker.set_frame_fullscreen_quad()
    card = NodePath(maker.generate())
    card.set_texture(texture)
    card.set_shader(shader("picture"))
    card.set_depth_test(False)
    card.set_depth_write(False)
    return card


def set_shown(node: NodePath, shown: bool) -> None:
    if shown:
        node.show()
    else:
        node.hide()


def mesh_node(
    name: str,
    vertices: ArrayLike,
    triangles: ArrayLike,
    colours: ArrayLike,
    normals: ArrayLike = (0.0, 0.0, 1.0),
    uvs: ArrayLike = (0.0, 0.0),
) -> NodePath:
    """Return a node of vertices (n, 3) and triangles (m, 3), with one RGB(A) colour or n."""
    points, tints = np.asarray(vertices), np.asarray(colours)
    rows = np.ones((len(points), 12), np.float32)
    rows[:, :3], rows[:, 3:6], rows[:, 6 : 6 + tints.shape[-1]] = points, normals, tints
    rows[:, 10:] = uvs
    data = GeomVertexData(name, _vertex_format(), Geom.UH_static)
    data.modify_array_handle(0).copy_data_from(rows.tobytes())
    faces = GeomTriangles(Geom.UH_static)
    faces.set_index_type(Geom.NT_uint32)
    faces.modify_vertices().modify_handle().copy_data_from(
        np.asarray(triangles, np.uint32).tobytes()
    )
    geom = Geom(data)
    geom.add_primitive(faces)
    node = GeomNode(name)
    node.add_geom(geom, RenderState.make(ColorAttrib.make_vertex()))
    return NodePath(node)


@cache
def _vertex_format() -> GeomVertexFormat:
    columns = GeomVertexArrayFormat()
    columns.add_column("vertex", 3, Geom.NT_float32, Geom.C_point)
    columns.add_column("normal", 3, Geom.NT_float32, Geom.C_normal)
    columns.add_column("color", 4, Geom.NT_float32, Geom.C_color)
    columns.add_column("texcoord", 2, Geom.NT_float32, Geom.C_texcoord)
    return GeomVertexFormat.register_format(GeomVertexFormat(columns))


def geom_node(path: NodePath) -> GeomNode:
    """Return the node of a path that is known to hold geometry."""
    return cast("GeomNode", path.node())


def grid_triangles(rows: int, columns: int) -> np.ndarray:
    """Return the triangles (m, 3) of a grid stored row by row. They face +Z if rows go up Y."""
    corner = (np.arange(rows - 1)[:, None] * columns + np.arange(columns - 1)).reshape(-1, 1)
    return np.reshape(corner + np.array([0, 1, columns + 1, 0, columns + 1, columns]), (-1, 3))
