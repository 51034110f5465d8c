"""Draws shapes and text over the window. What is unchanged since the last picture is reused."""

import math
from collections.abc import Callable, Hashable, Iterator, Sequence
from contextlib import contextmanager
from functools import lru_cache
from pathlib import Path
from typing import Literal

import numpy as np
import panda3d.core as p3d
from numpy.typing import ArrayLike, NDArray
from PIL import Image

from game.engine import theme
from game.engine.theme import Color, TextStyle
from game.engine.ui import shapes
from game.engine.ui.fonts import Fonts
from game.engine.ui.geometry import Point, Rect
from game.engine.ui.icons import ICONS

TextAlign = Literal["left", "center", "right"]
Picture = Path | NDArray[np.uint8]
"""A file, or rows of RGB or RGBA from the top."""

_SPARE_NODES = 400
_KEPT_PICTURES, _KEPT_ICONS = 8, 128


class Painter:
    """Draws in design units, each call over the earlier ones."""

    def __init__(self, output: p3d.GraphicsOutput | None) -> None:
        """With no output, `root` is to be hung in a scene. Its units are pixels."""
        self.root = p3d.NodePath("ui")
        self.root.set_depth_test(False)
        self.root.set_depth_write(False)
        self.root.set_two_sided(True)
        self.root.set_transparency(p3d.TransparencyAttrib.M_alpha, 1)
        self.root.set_bin("unsorted", 0, 1)
        self._lens = p3d.OrthographicLens()
        self._lens.set_near_far(-1, 1)
        if output is not None:
            region = output.make_mono_display_region()
            region.set_sort(100)
            region.set_camera(self.root.attach_new_node(p3d.Camera("ui", self._lens)))
        self._picture = self._group = self.root.attach_new_node("picture")
        self._used: dict[Hashable, p3d.PandaNode] = {}
        self._spare: dict[Hashable, p3d.PandaNode] = {}
        self._pixels = (1, 1)
        self.fonts = Fonts(1.0)
        self.bounds = self.clip = Rect(0, 0, theme.DESIGN_WIDTH, theme.DESIGN_HEIGHT)
        self.time_s = 0.0
        self.reduced_motion = False
        self.animating = False
        """A widget sets this while it paints, to be painted again in the next frame."""

    def fit(self, width: int, height: int) -> None:
        """Follow the window's size in pixels."""
        if (width, height) == self._pixels:
            return
        self._pixels = width, height
        scale = min(width / theme.DESIGN_WIDTH, height / theme.DESIGN_HEIGHT)
        self.fonts = Fonts(scale)
        self._used, self._spare = {}, {}
        self.bounds = self.clip = Rect(0, 0, width / scale, height / scale)
        self._lens.set_film_size(width, height)
        self._lens.set_film_offset(width / 2, -height / 2)

    def forget(self) -> None:
        """Let go of all that earlier pictures drew, with its buffers and textures."""
        self._used, self._spare = {}, {}

    def begin(self) -> None:
        """Start a new picture."""
        self._picture.remove_node()
        self._picture = self._group = self.root.attach_new_node("picture")
        self._picture.node().set_bounds(p3d.OmniBoundingVolume())
        self._picture.node().set_final(True)
        crowded = len(self._spare) > len(self._used) + _SPARE_NODES
        self._spare = self._used if crowded else self._spare | self._used
        self._used = {}
        self.clip, self.animating = self.bounds, False

    @contextmanager
    def clipped(self, area: Rect) -> Iterator[None]:
        outer, group = self.clip, self._group
        self.clip = outer.overlap(area)
        whole, clip = self.bounds, self.clip
        across = (clip.x / whole.width, clip.right / whole.width)
        upward = (1 - clip.bottom / whole.height, 1 - clip.y / whole.height)
        self._group = group.attach_new_node("clip")
        self._group.set_attrib(p3d.ScissorAttrib.make(*across, *upward))
        try:
            yield
        finally:
            self.clip, self._group = outer, group

    def box(self, area: Rect, color: Color, *, radius: float = 0, blur: float = 0) -> None:
        x, y, width, height = self._snap(area)
        radius, feather = radius * self.fonts.scale, max(1.0, blur * self.fonts.scale)

        def make() -> p3d.PandaNode:
            outline = shapes.rounded_outline(width, height, radius)
            return shapes.fill(outline, color, feather=feather if radius else 0)

        if width > 0 and height > 0:
            self._put(("box", width, height, radius, feather, color), make, x, y)

    def frame(self, area: Rect, color: Color, *, radius: float = 0, width: float = 2) -> None:
        """Draw a border just inside `area`."""
        x, y, across, down = self._snap(area)
        line, radius = max(1, round(width * self.fonts.scale)), radius * self.fonts.scale

        def make() -> p3d.PandaNode:
            outline = shapes.rounded_outline(across - line, down - line, radius - line / 2)
            return shapes.stroke(outline + np.float32(line / 2), line, color, closed=True)

        self._put(("frame", across, down, radius, line, color), make, x, y)

    def shadow(self, area: Rect, *, radius: float) -> None:
        self.box(area.moved(0, 3), theme.SHADOW, radius=radius + 2, blur=14)

    def circle(self, center: Point, radius: float, color: Color) -> None:
        self.box(self._square(center, 2 * radius), color, radius=radius)

    def ring(self, center: Point, radius: float, color: Color, *, width: float = 2) -> None:
        self.frame(self._square(center, 2 * radius), color, radius=radius, width=width)

    def line(self, points: Sequence[Point] | ArrayLike, color: Color, *, width: float = 2) -> None:
        """Draw a line through `points`, shape (n, 2). Thousands are fine, and NaN is left out."""
        self._attach(shapes.stroke(self._scaled(points), width * self.fonts.scale, color), 0, 0)

    def polygon(self, points: Sequence[Point] | ArrayLike, color: Color) -> None:
        self._attach(shapes.fill(self._scaled(points), color, convex=False), 0, 0)

    def text(
        self,
        line: str,
        at: Point,
        style: TextStyle = theme.BODY,
        color: Color = theme.INK,
        *,
        align: TextAlign = "left",
    ) -> None:
        """Draw one line of text, whose middle is at the height of `at`."""
        line = line.rstrip()
        shift = {"left": 0, "center": 0.5, "right": 1}[align] * self.fonts.width(line, style)
        x, y, _, _ = self._snap(Rect(at[0] - shift, at[1] + style.size * 0.3, 0, 0))
        self._put(
            ("text", line, style, color), lambda: self.fonts.generate(line, style, color), x, y
        )

    def icon(
        self, name: str, center: Point, size: float, color: Color, *, fill: Color | None = None
    ) -> None:
        """Draw one of `ICONS`. `fill` colours its closed shapes."""
        x, y, pixels, _ = self._snap(self._square(center, size))
        key = ("icon", name, pixels, color, fill)
        self._put(key, lambda: _icon(name, pixels, color, fill), x, y)

    def image(self, picture: Picture, area: Rect, *, radius: float, mirrored: bool = False) -> None:
        """Cover `area` with the middle of the picture."""
        x, y, width, height = self._snap(area)

        def make() -> p3d.PandaNode:
            texture = _texture(picture, (width, height))
            zoom = max(width / texture.get_x_size(), height / texture.get_y_size())
            across, down = 1 / (texture.get_x_size() * zoom), 1 / (texture.get_y_size() * zoom)
            left, top = (1 - width * across) / 2, (1 - height * down) / 2
            if mirrored:
                left, across = left + width * across, -across
            uv = (left, across, 1 - top, -down)
            outline = shapes.rounded_outline(width, height, radius * self.fonts.scale)
            node = shapes.fill(outline, theme.CARD, feather=1 if radius else 0, uv=uv)
            p3d.NodePath(node).set_texture(texture)
            return node

        source = picture if isinstance(picture, Path) else hash(picture.tobytes())
        if width > 0 and height > 0:
            self._put(("image", source, width, height, radius, mirrored), make, x, y)

    def _square(self, center: Point, size: float) -> Rect:
        # A whole number of pixels, or snapping would make it oblong.
        size = round(size * self.fonts.scale) / self.fonts.scale
        return Rect(center[0] - size / 2 + 1e-3, center[1] - size / 2 + 1e-3, size, size)

    def _snap(self, area: Rect) -> tuple[int, int, int, int]:
        scale = self.fonts.scale
        x, y = round(area.x * scale), round(area.y * scale)
        return x, y, round(area.right * scale) - x, round(area.bottom * scale) - y

    def _scaled(self, points: Sequence[Point] | ArrayLike) -> shapes.Points:
        return np.asarray(points, np.float32).reshape(-1, 2) * np.float32(self.fonts.scale)

    def _put(self, key: Hashable, make: Callable[[], p3d.PandaNode], x: int, y: int) -> None:
        node = self._used.get(key) or self._spare.get(key) or make()
        self._used[key] = node
        self._attach(node, x, y)

    def _attach(self, node: p3d.PandaNode, x: int, y: int) -> None:
        place = self._group.attach_new_node("")
        place.set_pos(x, 0, -y)
        place.node().add_child(node)


@lru_cache(maxsize=_KEPT_ICONS)
def _icon(name: str, pixels: int, color: Color, fill: Color | None) -> p3d.PandaNode:
    node, width = p3d.GeomNode(name), pixels / 24 * (1.3 if fill and fill != color else 2.1)
    dot = shapes.rounded_outline(width, width, width) - np.float32(width / 2)
    for stroke in ICONS[name]:
        points = np.array(stroke, np.float32) * np.float32(pixels / 24)
        closed = len(stroke) > 2 and math.dist(stroke[0], stroke[-1]) < 1e-3
        if closed and fill:
            node.add_geoms_from(shapes.fill(points, fill, convex=False))
        node.add_geoms_from(shapes.stroke(points, width, color, closed=closed))
        for end in () if closed else (points[0], points[-1]):
            node.add_geoms_from(shapes.fill(dot * (1.25 if len(stroke) == 1 else 1) + end, color))
    node.unify(65535, True)
    return node


def _texture(picture: Picture, pixels: tuple[int, int]) -> p3d.Texture:
    if not isinstance(picture, Path):
        return _texture_of(Image.fromarray(picture))
    try:
        # Rounded up, so that a window that is being resized seldom reads the file again.
        width, height = (-(-side // 128) * 128 for side in pixels)
        return _read_texture(picture, picture.stat().st_mtime_ns, (width, height))
    except (OSError, ValueError):
        return _texture_of(Image.new("RGB", (1, 1), (225, 225, 225)))


@lru_cache(maxsize=_KEPT_PICTURES)
def _read_texture(path: Path, _changed_ns: int, least_pixels: tuple[int, int]) -> p3d.Texture:
    """Read a file, no larger than it need be. Panda3D's own reader takes five times as long."""
    with Image.open(path) as image:
        image.draft(None, least_pixels)
        return _texture_of(image)


def _texture_of(image: Image.Image) -> p3d.Texture:
    texture = p3d.Texture("picture")
    texture.setup_2d_texture(*image.size, p3d.Texture.T_unsigned_byte, p3d.Texture.F_rgba8)
    texture.set_ram_image(image.convert("RGBA").tobytes("raw", "BGRA", 0, -1))
    texture.set_minfilter(p3d.SamplerState.FT_linear_mipmap_linear)
    texture.set_wrap_u(p3d.SamplerState.WM_clamp)
    texture.set_wrap_v(p3d.SamplerState.WM_clamp)
    return texture
