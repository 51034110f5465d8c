"""Flat, smooth-edged pictures (arrows, rings, stars), drawn from distances to their outlines.

A shape gives, for points from -1 to 1 across and up, the distance to its edge: negative inside.
"""

from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray
from panda3d.core import CardMaker, NodePath, Texture, TransparencyAttrib

from game.engine.drawing import Triple, rgb, texture_of

Plane = NDArray[np.floating[Any]]
Shape = Callable[[Plane, Plane], Plane]
Point = tuple[float, float]
Layer = tuple[Shape, Triple, float]
"""A shape, its colour and its opacity."""

INK = rgb("#17303a")
PAPER = rgb("#fffaf0")
GOLD = rgb("#ffcf4d")


def disc(radius: float, at: Point = (0.0, 0.0)) -> Shape:
    return lambda x, y: np.hypot(x - at[0], y - at[1]) - radius


def square(half_width: float, half_height: float, at: Point = (0.0, 0.0)) -> Shape:
    return lambda x, y: np.maximum(np.abs(x - at[0]) - half_width, np.abs(y - at[1]) - half_height)


def stroke(half_width: float, *lines: Sequence[Point]) -> Shape:
    """Return the shape of lines through points, with round ends and corners."""

    def distance(x: Plane, y: Plane) -> Plane:
        nearest = np.full_like(x, 9.0)
        for (ax, ay), (bx, by) in (pair for line in lines for pair in pairwise(line)):
            dx, dy = bx - ax, by - ay
            along = np.clip(((x - ax) * dx + (y - ay) * dy) / (dx * dx + dy * dy), 0, 1)
            nearest = np.minimum(nearest, np.hypot(x - ax - along * dx, y - ay - along * dy))
        return nearest - np.float32(half_width)

    return distance


def star(radius: float, rounding: float = 0.06) -> Shape:
    def distance(x: Plane, y: Plane) -> Plane:
        # Fold the plane into half of one of the five points.
        angle = np.abs((np.arctan2(x, y) + np.pi / 5) % (2 * np.pi / 5) - np.pi / 5)
        u, v = np.hypot(x, y) * np.sin(angle), np.hypot(x, y) * np.cos(angle) - radius
        dx, dy = 0.5 * radius * 0.588, 0.5 * radius * 0.809 - radius
        along = np.clip((u * dx + v * dy) / (dx * dx + dy * dy), 0, 1)
        away: Plane = np.hypot(u - along * dx, v - along * dy) * np.sign(v * dx - u * dy)
        return away - np.float32(rounding)

    return distance


def grown(shape: Shape, margin: float) -> Shape:
    return lambda x, y: shape(x, y) - np.float32(margin)


def outlined(shape: Shape, colour: Triple, margin: float = 0.05) -> list[Layer]:
    """Return the layers of a shape with a dark edge, which shows against any sky."""
    return [(grown(shape, margin), INK, 0.8), (shape, colour, 1.0)]


def pixels_of(layers: Sequence[Layer], pixels: int) -> NDArray[np.uint8]:
    """Return the layers as RGBA, shape (pixels, pixels, 4), with the bottom row first."""
    axis = np.linspace(-1, 1, pixels, dtype=np.float32)
    x, y = np.meshgrid(axis, axis)
    # Clear pixels take the lowest layer's colour, or its edge would have a dark fringe.
    colour = np.full((pixels, pixels, 3), layers[0][1], np.float32)
    alpha = np.zeros((pixels, pixels, 1), np.float32)
    for shape, tint, opacity in layers:
        cover = np.clip(0.5 - shape(x, y) * pixels / 2.6, 0, 1)[..., None] * opacity
        alpha += cover * (1 - alpha)
        colour += (np.array(tint, np.float32) - colour) * cover / np.maximum(alpha, 1e-6)
    image: NDArray[np.uint8] = np.round(np.dstack([colour, alpha]) * 255).astype(np.uint8)
    return image


def paint(layers: Sequence[Layer], pixels: int = 128) -> Texture:
    """Return a square texture of the layers, the first lowest."""
    bgra = pixels_of(layers, pixels)[..., [2, 1, 0, 3]]
    return texture_of("sign", (pixels, pixels), bgra.tobytes())


def on_top(node: NodePath, order: int) -> NodePath:
    """Draw a node unlit, over the whole scene. A higher order is drawn later."""
    node.set_shader_off()
    node.set_light_off()
    node.set_two_sided(True)
    node.set_transparency(TransparencyAttrib.M_alpha)
    node.set_depth_test(False)
    node.set_depth_write(False)
    node.set_bin("fixed", order)
    return node


def sign(parent: NodePath, texture: Texture, *, order: int = 10) -> NodePath:
    """Add a textured card from -1 to 1 in X and Z, which faces -Y."""
    card = CardMaker("sign")
    card.set_frame(-1, 1, -1, 1)
    node = parent.attach_new_node(card.generate())
    node.set_texture(texture)
    return on_top(node, order)


def fade(node: NodePath, opacity: float) -> None:
    """Set a node's opacity, and hide the node when it is clear."""
    if opacity < 0.01:
        node.hide()
    else:
        node.show()
        node.set_alpha_scale(opacity)
