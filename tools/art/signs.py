"""The signs of the cues, in assets/signs: white pictograms on a dark disc, with no words."""

import numpy as np
from PIL import Image

from game.scenes.central_sign import SIGNS, sign_picture
from game.scenes.signs import INK, PAPER, Layer, Plane, Point, Shape, disc, pixels_of, stroke

_PIXELS = 256


def _moved(shape: Shape, by: Point = (0.0, 0.0), scale: float = 1.0) -> Shape:
    return lambda x, y: shape((x - by[0]) / scale, (y - by[1]) / scale) * np.float32(scale)


def _mirrored(shape: Shape) -> Shape:
    return lambda x, y: shape(-x, y)


def _union(*shapes: Shape) -> Shape:
    return lambda x, y: np.minimum.reduce([shape(x, y) for shape in shapes])


def _without(shape: Shape, cut: Shape) -> Shape:
    return lambda x, y: np.maximum(shape(x, y), -cut(x, y))


def _slab(half_width: float, half_height: float, at: Point, rounding: float) -> Shape:
    def distance(x: Plane, y: Plane) -> Plane:
        across = np.abs(x - at[0]) - half_width + rounding
        up = np.abs(y - at[1]) - half_height + rounding
        outside: Plane = np.hypot(np.maximum(across, 0), np.maximum(up, 0))
        inside: Plane = np.minimum(np.maximum(across, up), 0)
        return outside + inside - np.float32(rounding)

    return distance


def _arrow(tail: Point, tip: Point, barb: float = 0.17, half_width: float = 0.062) -> Shape:
    way = np.subtract(tip, tail) / np.hypot(*np.subtract(tip, tail))
    left, right = (tip - barb * (way + side * way[::-1] * (1, -1)) for side in (1, -1))
    return stroke(half_width, [tail, tip], [tuple(left), tip, tuple(right)])


def _open_hand() -> Shape:
    """Return the back of a right hand with its fingers spread."""
    fingers = [
        [(-0.15, 0.0), (-0.27, 0.52)],
        [(0.0, 0.02), (-0.02, 0.63)],
        [(0.14, 0.0), (0.23, 0.55)],
        [(0.24, -0.08), (0.45, 0.33)],
    ]
    return _union(
        stroke(0.072, *fingers),
        stroke(0.085, [(-0.1, -0.36), (-0.36, -0.2), (-0.52, 0.0)]),
        _slab(0.27, 0.28, (0.04, -0.18), 0.17),
        _slab(0.18, 0.2, (0.04, -0.5), 0.04),
    )


def _fist() -> Shape:
    """Return a right fist, with the thumb across the fingers."""
    tops = ((-0.27, 0.36), (-0.08, 0.42), (0.11, 0.39), (0.3, 0.31))
    fingers = stroke(0.078, *([(x, top), (x, 0.1)] for x, top in tops))
    path = [(-0.38, -0.16), (-0.37, 0.05), (-0.02, 0.02)]
    palm = _union(_slab(0.39, 0.3, (0.0, -0.12), 0.24), _slab(0.22, 0.2, (0.0, -0.44), 0.04))
    gaps = stroke(0.112, *([(x, top), (x, 0.1)] for x, top in tops))
    hand = _without(_union(_without(palm, gaps), fingers), stroke(0.122, path[1:]))
    return _union(hand, stroke(0.088, path))


def _butterfly_on_hand() -> Shape:
    """Return a hand that lies flat, so still that a butterfly has settled above it."""
    wing = _union(
        disc(0.17, (0.25, 0.47)),
        stroke(0.085, [(0.1, 0.3), (0.22, 0.42)]),
        disc(0.115, (0.18, 0.14)),
        stroke(0.016, [(0.0, 0.42), (0.06, 0.66)]),
    )
    wings = _without(_union(wing, _mirrored(wing)), stroke(0.062, [(0, 0.4), (0, 0.05)]))
    hand = _union(
        stroke(0.115, [(0.62, -0.3), (0.3, -0.3), (-0.02, -0.25)]),
        stroke(0.062, [(-0.02, -0.2), (-0.32, -0.22), (-0.62, -0.36)]),
        stroke(0.05, [(0.16, -0.36), (-0.08, -0.41), (-0.28, -0.4)]),
        stroke(0.025, [(-0.55, -0.54), (0.55, -0.54)]),
    )
    return _union(wings, stroke(0.036, [(0, 0.4), (0, 0.08)]), hand)


def _pictograms() -> dict[str, Shape]:
    right = _union(
        _moved(_fist(), (-0.14, 0.38), 0.6), _arrow((-0.6, -0.24), (0.62, -0.24), 0.33, 0.115)
    )
    wrist = _union(
        stroke(0.125, [(0.6, -0.3), (0.0, -0.3), (-0.24, -0.02)]),
        stroke(0.075, [(-0.28, -0.02), (-0.5, 0.34)]),
        stroke(0.055, [(-0.1, -0.3), (-0.34, -0.26), (-0.52, -0.1)]),
        stroke(0.03, [(-0.55, -0.52), (0.55, -0.52)]),
        _arrow((0.2, 0.04), (0.2, 0.56)),
    )
    chair = stroke(0.035, [(-0.56, 0.1), (-0.56, -0.56)], [(-0.56, -0.28), (-0.24, -0.28)])
    chair = _union(chair, stroke(0.035, [(-0.24, -0.28), (-0.24, -0.56)]))
    standing = _union(
        disc(0.125, (0.02, 0.58)),
        stroke(0.115, [(0.0, 0.28), (0.0, -0.04)]),
        stroke(0.08, [(0.0, -0.04), (0.0, -0.56), (0.12, -0.56)]),
    )
    seated = _union(
        disc(0.125, (-0.32, 0.46)),
        stroke(0.11, [(-0.36, 0.18), (-0.36, -0.08)]),
        stroke(0.08, [(-0.36, -0.12), (0.0, -0.12), (0.0, -0.56), (0.12, -0.56)]),
    )
    toes = [(0.15, 0.47, 0.08), (0.3, 0.46, 0.055), (0.4, 0.39, 0.048), (0.47, 0.3, 0.042)]
    foot = _union(
        disc(0.18, (0.27, 0.15)),
        stroke(0.115, [(0.32, 0.1), (0.27, -0.2)]),
        disc(0.14, (0.23, -0.38)),
        stroke(0.11, [(0.27, -0.2), (0.23, -0.38)]),
        *(disc(radius, (x, y)) for x, y, radius in toes),
    )
    return {
        "ready": stroke(0.06, [(-0.36, 0), (0.36, 0)], [(0, -0.36), (0, 0.36)]),
        "rest": _butterfly_on_hand(),
        "right": right,
        "left": _mirrored(right),
        "close": _moved(_fist(), (0.02, 0.06), 1.12),
        "open": _open_hand(),
        "wrist": wrist,
        "stand": _union(chair, standing, _arrow((0.45, -0.3), (0.45, 0.36))),
        "sit": _union(chair, seated, _arrow((0.42, 0.42), (0.42, -0.24))),
        "feet": _union(foot, _mirrored(foot)),
    }


def build() -> None:
    pictograms = _pictograms()
    for name in SIGNS:
        shape = pictograms[name]
        # The left side's is written first, and is replaced where both sides share a file.
        for side, mark in (("left", _mirrored(shape)), ("right", shape)):
            layers: list[Layer] = [(disc(0.98), PAPER, 1.0), (disc(0.93), INK, 1.0)]
            image = Image.fromarray(pixels_of([*layers, (mark, PAPER, 1.0)], _PIXELS)[::-1])
            image.save(sign_picture(name, side), optimize=True)
