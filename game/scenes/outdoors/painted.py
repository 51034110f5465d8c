"""Puts painted pictures on flat cards, which are drawn in order behind every solid model."""

import math
from collections.abc import Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor, wait
from functools import cache
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike
from panda3d.core import LPoint3, NodePath, SamplerState, Texture, TransparencyAttrib
from PIL import Image

from game.bundle import ASSETS
from game.engine.drawing import grid_triangles, mesh_node, shader, texture_of, unreadable

_BANDS = 4
"""The strips that a card is cut into from foot to top, so that a plant can bend."""
_Pixels = tuple[tuple[int, int], bytes]
_READER = ThreadPoolExecutor(1, thread_name_prefix="intenta-picture")
_ahead: dict[tuple[str, bool, bool], Future[_Pixels]] = {}
"""The picture that is being read ahead, by its name and whether it is solid and halved."""


def read_ahead(name: str, *, solid: bool = False, halved: bool = False) -> Future[_Pixels]:
    """Start to decode a large picture on another thread, for the next `read_picture` of it."""
    _ahead.clear()
    _ahead[name, solid, halved] = decoding = _READER.submit(_decode, name, solid, halved)
    return decoding


def awaited(decoding: Future[_Pixels]) -> Iterator[None]:
    """Take empty steps of building a scene, until a picture is decoded."""
    while wait([decoding], timeout=0.004).not_done:
        yield


@cache
def load_picture(name: str, *, solid: bool = False, halved: bool = False) -> Texture:
    """Return a picture as `read_picture` does, but read its files only once."""
    return read_picture(name, solid=solid, halved=halved)


def read_picture(name: str, *, solid: bool = False, halved: bool = False) -> Texture:
    """Read assets/pictures/NAME.jpg and, unless it is `solid`, its opacity NAME.alpha.png.

    A solid picture can be `halved` in width and height, which spares a slow computer a long frame.
    """
    decoding = _ahead.pop((name, solid, halved), None)
    texture = texture_of(name, *(decoding.result() if decoding else _decode(name, solid, halved)))
    texture.set_minfilter(SamplerState.FT_linear_mipmap_nearest)
    return texture


def _decode(name: str, solid: bool, halved: bool) -> _Pixels:
    # Panda3D's own readers take five times as long, and may not be used from two threads.
    image = _read(f"{name}.jpg", halved=halved and solid)
    image.putalpha(255 if solid else _read(f"{name}.alpha.png"))
    return image.size, image.tobytes("raw", "BGRA", 0, -1)


def _read(file: str, *, halved: bool = False) -> Image.Image:
    path = ASSETS / "pictures" / file
    try:
        with Image.open(path) as image:
            if halved:
                image.draft(None, (image.width // 2, image.height // 2))
            return image.copy()
    except OSError as error:
        raise unreadable(path) from error


def coverage(texture: Texture) -> np.ndarray:
    """Return whether each pixel shows at all, shape (rows from the bottom, columns)."""
    alpha = np.asarray(texture.get_ram_image(), np.uint8)[3::4]
    return alpha.reshape(texture.get_y_size(), -1) > 2


def _outline(texture: Texture) -> np.ndarray:
    """Return texture coordinates, left and right in turn, that closely enclose what shows.

    Clear pixels cost a software renderer as much as any others.
    """
    shown = coverage(texture)
    rows = np.flatnonzero(shown.any(axis=1))
    cuts = np.linspace(rows[0], rows[-1] + 1, _BANDS + 1).astype(int)
    bands = [shown[low:high].any(axis=0) for low, high in pairwise(cuts)]
    corners = []
    for index, cut in enumerate(cuts):
        columns = np.flatnonzero(np.any(bands[max(index - 1, 0) : index + 1], axis=0))
        # A picture of separate things may have nothing at some heights.
        left, right = (columns[0] - 2, columns[-1] + 3) if len(columns) else (0, 0)
        corners += [(left, cut), (right, cut)]
    return np.asarray(np.clip(np.array(corners) / shown.shape[::-1], 0, 1))


def around(right_deg: float, distance_m: float, height_m: float = 0.0) -> LPoint3:
    """Return the point at a bearing from straight ahead, a distance and a height."""
    angle = math.radians(right_deg)
    return LPoint3(distance_m * math.sin(angle), distance_m * math.cos(angle), height_m)


def upright(right_deg: float, distance_m: float, base_m: float, size_m: ArrayLike) -> np.ndarray:
    """Return a card that faces the patient, as its foot, across and up vectors, shape (3, 3)."""
    width_m, height_m = np.asarray(size_m)
    across = around(right_deg + 90, width_m)
    return np.array([around(right_deg, distance_m, base_m), across, (0, 0, height_m)])


def lying(right_deg: float, distance_m: float, size_m: ArrayLike) -> np.ndarray:
    """Return a card like `upright`'s, but lying at Z = 0 with its foot toward the patient."""
    width_m, depth_m = np.asarray(size_m)
    foot = around(right_deg, distance_m - depth_m / 2)
    return np.array([foot, around(right_deg + 90, width_m), around(right_deg, depth_m)])


def cards(
    texture: Texture, placed: Iterable[np.ndarray], colours: ArrayLike = (1, 1, 1)
) -> NodePath:
    """Return one node of many cards, drawn in turn. `colours` may have a row for each card."""
    frames = np.array(list(placed))
    uvs = _outline(texture)
    shares = np.column_stack([np.ones(len(uvs)), uvs[:, 0] - 0.5, uvs[:, 1]])
    triangles = grid_triangles(_BANDS + 1, 2) + len(uvs) * np.arange(len(frames))[:, None, None]
    tints = np.asarray(colours)
    node = mesh_node(
        texture.name,
        (shares @ frames).reshape(-1, 3),
        triangles,
        tints if tints.ndim == 1 else tints.repeat(len(uvs), axis=0),
        uvs=np.tile(uvs, (len(frames), 1)),
    )
    node.set_texture(texture)
    return node


def backdrop(parent: NodePath, node: NodePath, order: int, *effects: str) -> NodePath:
    """Add cards to the scenery, with `effects` of shaders/painted. Higher orders draw later."""
    node.reparent_to(parent)
    node.set_shader(shader("painted", *effects))
    node.set_transparency(TransparencyAttrib.M_alpha)
    node.set_two_sided(True)
    return behind(node, order)


def order_at(distance_m: float) -> int:
    """Return the drawing order of a card that stands so far away, so that nearer ones are later."""
    return 100 + round(5000 / max(distance_m, 1.0))


def behind(node: NodePath, order: int) -> NodePath:
    node.set_depth_test(False)
    node.set_depth_write(False)
    node.set_bin("background", order)
    return node
