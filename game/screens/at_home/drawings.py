"""The pictures of fitting a cap, drawn in lines on a sheet from -1 to 1, with y downwards."""

import math
from collections.abc import Iterable
from itertools import pairwise

from game.engine import theme
from game.engine.ui import Painter, Point, Rect
from game.screens.faces import Expression, paint_face

_SKIN, _HAIR, _CAP = theme.rgb("#e8c3a0"), theme.rgb("#5a4636"), theme.rgb("#4f9fa3")
_CLOTHES, _GEL = theme.rgb("#6f8fc4"), theme.rgb("#8fd0ee")


class Sheet:
    """The largest square in an area."""

    def __init__(self, painter: Painter, area: Rect) -> None:
        self.painter, self._center = painter, area.center
        self.unit = min(area.width, area.height) / 2

    def at(self, x: float, y: float) -> Point:
        return self._center[0] + x * self.unit, self._center[1] + y * self.unit

    def shape(self, points: Iterable[Point], color: theme.Color) -> None:
        self.painter.polygon([self.at(*point) for point in points], color)

    def stroke(self, points: Iterable[Point], color: theme.Color, width: float) -> None:
        placed = [self.at(*point) for point in points]
        for start, end in pairwise(placed):
            self.painter.line([start, end], color, width=width * self.unit)
        for point in placed:
            self.painter.circle(point, width * self.unit / 2, color)

    def disc(self, x: float, y: float, radius: float, color: theme.Color) -> None:
        self.painter.circle(self.at(x, y), radius * self.unit, color)

    def box(self, x: float, y: float, width: float, height: float, color: theme.Color) -> None:
        area = Rect(*self.at(x, y), width * self.unit, height * self.unit)
        self.painter.box(area, color, radius=min(width, height) * self.unit / 4)

    def icon(self, name: str, x: float, y: float, size: float, color: theme.Color) -> None:
        self.painter.icon(name, self.at(x, y), size * self.unit, color)

    def arrow(self, points: list[Point]) -> None:
        self.stroke(points[:-1], theme.FOCUS, 0.045)
        tip, before = complex(*points[-1]), complex(*points[-2])
        way = (tip - before) / abs(tip - before)
        corners = (before + 0.16 * way, before + 0.085j * way, before - 0.085j * way)
        self.shape([(corner.real, corner.imag) for corner in corners], theme.FOCUS)

    def electrode(self, x: float, y: float, radius: float = 0.055) -> None:
        self.disc(x, y, radius, theme.INK)
        self.disc(x, y, radius * 0.7, theme.CARD)


def _curve(x: float, y: float, radius: float, first_deg: float, last_deg: float) -> list[Point]:
    """Return points on a circle. 0 degrees is at the right, and 90 at the top."""
    angles = (math.radians(first_deg + (last_deg - first_deg) * n / 24) for n in range(25))
    return [(x + radius * math.cos(angle), y - radius * math.sin(angle)) for angle in angles]


def sitting(sheet: Sheet) -> None:
    sheet.stroke([(-0.92, -0.4), (-0.85, 0.42), (-0.25, 0.42), (-0.25, 0.9)], theme.EDGE, 0.07)
    sheet.stroke([(-0.85, 0.42), (-0.88, 0.9)], theme.EDGE, 0.07)
    sheet.stroke([(-0.62, 0.27), (-0.08, 0.28), (-0.05, 0.82), (0.1, 0.84)], theme.MUTED, 0.19)
    sheet.stroke([(-0.7, -0.3), (-0.66, 0.2)], _CLOTHES, 0.3)
    sheet.disc(-0.68, -0.67, 0.19, _SKIN)
    sheet.disc(-0.59, -0.7, 0.022, theme.INK)
    sheet.stroke([(-0.35, 0.09), (0.4, 0.09)], theme.EDGE, 0.06)
    sheet.stroke([(0.33, 0.09), (0.33, 0.9)], theme.EDGE, 0.06)
    sheet.stroke([(-0.68, -0.3), (-0.48, 0.0), (-0.08, 0.0)], _SKIN, 0.115)
    sheet.stroke([(0.1, 0.04), (0.3, 0.04), (0.36, -0.26)], theme.INK, 0.035)
    # A plug, struck out.
    sheet.box(0.64, -0.72, 0.2, 0.2, theme.INK)
    sheet.stroke([(0.74, -0.52), (0.74, -0.38)], theme.INK, 0.04)
    for x in (0.69, 0.79):
        sheet.stroke([(x, -0.72), (x, -0.82)], theme.INK, 0.03)
    sheet.painter.ring(sheet.at(0.74, -0.6), 0.33 * sheet.unit, theme.BAD, width=7)
    sheet.stroke([(0.53, -0.81), (0.95, -0.39)], theme.BAD, 0.035)


def putting_on(sheet: Sheet) -> None:
    sheet.box(-0.15, 0.4, 0.5, 0.55, _SKIN)
    sheet.disc(0, 0.05, 0.58, _SKIN)
    sheet.shape(
        [(-0.55, 0.0), (-0.72, 0.3), (-0.52, 0.34), (-0.46, 0.72), (0, 0.62), (0, 0)], _SKIN
    )
    sheet.disc(-0.41, 0.08, 0.035, theme.INK)
    sheet.stroke([(-0.49, 0.48), (-0.36, 0.47)], theme.INK, 0.022)
    sheet.shape([*_curve(0, 0.05, 0.62, 158, -25), (0.2, 0.02)], _CAP)
    sheet.disc(0.1, 0.22, 0.1, theme.mix(_SKIN, theme.INK, 0.2))
    for x, y in _curve(0, 0.05, 0.48, 135, 0)[::6]:
        sheet.electrode(x, y)
    sheet.arrow(_curve(0, 0.05, 0.82, 145, 5))


def straight(sheet: Sheet) -> None:
    sheet.shape([(-0.13, -0.68), (0, -0.92), (0.13, -0.68)], _SKIN)
    for side in (-1, 1):
        sheet.box(side * 0.76 - 0.08, -0.17, 0.16, 0.34, _SKIN)
    sheet.disc(0, 0, 0.74, _SKIN)
    sheet.disc(0, 0.02, 0.68, _CAP)
    for n in range(-9, 10, 2):
        sheet.stroke([(n / 10 - 0.04, 0), (n / 10 + 0.04, 0)], theme.INK, 0.018)
        sheet.stroke([(0, n / 10 - 0.04), (0, n / 10 + 0.04)], theme.INK, 0.018)
    for x, y in ((-0.36, 0), (0.36, 0), (-0.3, -0.3), (0.3, -0.3), (-0.3, 0.33), (0.3, 0.33)):
        sheet.electrode(x, y)
    sheet.disc(0, 0, 0.13, theme.GOLD)
    sheet.electrode(0, 0, 0.07)


def through_hair(sheet: Sheet) -> None:
    sheet.box(-1, 0.45, 2, 0.35, _SKIN)
    for side in (-1, 1):
        for n in range(6):
            x = side * (0.3 + 0.11 * n)
            strand = [(x, 0.46), (x + side * 0.04, 0.25), (x + side * 0.14, 0.08)]
            sheet.stroke(strand, _HAIR, 0.03)
        sheet.arrow([(side * 0.42, -0.15), (side * 0.72, -0.15), (side * 0.8, -0.15)])
    sheet.box(-0.22, 0.33, 0.44, 0.13, _GEL)
    sheet.box(-0.24, 0.1, 0.48, 0.25, theme.MUTED)
    sheet.box(-0.07, 0.08, 0.14, 0.28, _GEL)
    sheet.disc(0, -0.25, 0.13, _GEL)
    sheet.shape([(-0.115, -0.31), (0, -0.55), (0.115, -0.31)], _GEL)


def pads(sheet: Sheet) -> None:
    sheet.stroke([(-0.85, -0.7), (-0.75, 0.15)], _CLOTHES, 0.42)
    sheet.shape([(-0.75, -0.05), (0.5, 0.08), (0.5, 0.3), (-0.75, 0.4)], _SKIN)
    sheet.disc(-0.75, 0.18, 0.225, _SKIN)
    sheet.box(0.45, 0.03, 0.36, 0.32, _SKIN)
    for n in range(4):
        sheet.stroke([(0.75, 0.07 + 0.08 * n), (1.0, 0.05 + 0.095 * n)], _SKIN, 0.07)
    sheet.stroke([(0.55, 0.08), (0.72, -0.1)], _SKIN, 0.08)
    for x in (-0.42, -0.18):
        sheet.stroke([(x, 0.15), (x + 0.1, -0.3), (0.2, -0.55)], theme.INK, 0.018)
        sheet.disc(x, 0.17, 0.105, theme.CARD)
        sheet.electrode(x, 0.17)
    sheet.box(0.15, -0.7, 0.4, 0.28, theme.MUTED)


def switching_on(sheet: Sheet) -> None:
    x, y = -0.35, 0.0
    for side in (-1, 1):
        sheet.disc(x + side * 0.5, y + 0.08, 0.1, _SKIN)
        sheet.box(x + side * 0.53 - 0.04, y + 0.12, 0.08, 0.16, theme.INK)
    paint_face(sheet.painter, sheet.at(x, y + 0.08), 0.48 * sheet.unit, Expression(0.5), _SKIN)
    sheet.shape(_curve(x, y - 0.03, 0.52, 163, 17), _CAP)
    for point in _curve(x, y - 0.03, 0.4, 140, 40)[::8]:
        sheet.electrode(*point, 0.045)
    sheet.stroke([(x + 0.53, y + 0.28), (0.3, 0.6), (0.5, 0.62)], theme.INK, 0.018)
    sheet.box(0.45, 0.3, 0.55, 0.55, theme.MUTED)
    sheet.icon("power", 0.725, 0.575, 0.36, theme.CARD)
    for radius in (0.16, 0.28, 0.4):
        sheet.stroke(_curve(0.725, 0.25, radius, 130, 50), theme.GOOD, 0.035)
