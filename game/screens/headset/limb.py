"""The forearm and the thigh, with the places of their EMG pads, and a live bar for a muscle."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from bci.language import N_, _
from game.engine import theme
from game.engine.ui import Canvas, Painter, Point, Rect

Part = Literal["forearm", "thigh"]

_SKIN = theme.mix(theme.CARD, theme.PAGE, 0.8)
_MUSCLE = theme.rgb("#f3d9d2")
_CAPTION = theme.TextStyle(17)
_FULL_BAR = 20.0  # times the rest


@dataclass(frozen=True)
class Site:
    """A muscle group: the name that its channels begin with, and where its two pads go."""

    name: str
    part: Part
    title: str
    where: str
    view: str
    at: Point
    """In the drawing's units: 100 along the limb, and across from its axis."""


SITES = (
    Site(
        "EMG flexors",
        "forearm",
        N_("Flexors: close the hand"),
        N_("Palm up, a third of the way from the elbow to the wrist, on the little finger's side."),
        N_("Palm up"),
        (30, 3),
    ),
    Site(
        "EMG extensors",
        "forearm",
        N_("Extensors: open, lift the wrist"),
        N_("Palm down, a third of the way from the elbow to the wrist, on top."),
        N_("Palm down"),
        (30, -1),
    ),
    Site(
        "EMG thigh",
        "thigh",
        N_("Thigh: stand up"),
        N_("On the front of the thigh, halfway from the hip to the knee."),
        N_("Seated, from the side"),
        (38, -21),
    ),
)

_ARM = (
    (0, -9), (9, -9), (17, -10), (28, -10), (42, -8), (56, -5.6), (65, -5),
    (70, -6.5), (74, -10), (80, -13.5), (85, -15), (86, -12.6), (81.5, -9.8), (79.5, -7),
    (86, -7.2), (97, -7.4), (98, -4.8), (87, -3.9), (99.5, -3.6), (100, -0.8), (87, -0.2),
    (98, 0.6), (98, 3.2), (86.5, 3.2), (94, 4.8), (93.5, 7.2), (84, 6.8), (74, 6.8),
    (66, 4.8), (56, 5.4), (42, 8), (28, 10), (17, 10.4), (11, 10.6), (6, 9.2),
    (0, 9),
)  # fmt: skip
_LEG = (
    (6, -40), (23, -40), (23, -29), (38, -28), (54, -25), (66, -23), (73, -20),
    (75, -13), (74, 4), (72, 22), (73, 28), (82, 32), (90, 34), (90, 38),
    (62, 38), (61, 33), (63, 24), (59, 6), (59, -2), (60, -8), (46, -6),
    (28, -4), (12, -4), (4, -10), (3, -22), (6, -32),
)  # fmt: skip


def site_of(channel: str) -> Site | None:
    """Return the muscle group that a channel is named after."""
    return next((site for site in SITES if channel.lower().startswith(site.name.lower())), None)


def part_for(classes: Sequence[str]) -> Part:
    """Return the part of the body that a level's movements are made with."""
    return "thigh" if {"stand", "sit", "feet"} & set(classes) else "forearm"


class Limb:
    """Lays the views of one part of the body out in `area`, one above the other."""

    def __init__(self, area: Rect, part: Part) -> None:
        self.sites = [site for site in SITES if site.part == part]
        self._part, height = part, area.height / len(self.sites)
        self._unit = min(area.width / 106, height / (46 if part == "forearm" else 92))
        left = area.center[0] - 50 * self._unit
        self._origins = [(left, area.y + (row + 0.54) * height) for row in range(len(self.sites))]

    def point(self, site: Site, at: Point | None = None) -> Point:
        """Return where a place in a site's view, by default its pads, is drawn."""
        (x, y), (along, across) = self._origins[self.sites.index(site)], at or site.at
        return x + along * self._unit, y + across * self._unit

    def nearest(self, point: Point) -> Site:
        return min(self.sites, key=lambda site: math.dist(self.point(site), point))

    def paint(self, painter: Painter, marks: Mapping[str, str], cursor: Site | None) -> None:
        """Draw each view. `marks` has the text beside the pads of each site that is in use."""
        for site in self.sites:
            arm = self._part == "forearm"
            flip = -1 if site.name == "EMG extensors" else 1
            outline = [(x, flip * y) for x, y in (_ARM if arm else _LEG)]
            points = [self.point(site, at) for at in _smoothed(outline)]
            painter.polygon(points, _SKIN)
            painter.line([*points, points[0]], theme.EDGE)
            self._paint_pads(painter, site, marks.get(site.name, ""), chosen=site is cursor)
            bone = self.point(site, (11, 7.5 * flip) if arm else (70, -16))
            painter.circle(bone, 2.1 * self._unit, theme.MUTED)
            label = self.point(site, (1, 14.5) if arm else (78, -16))
            painter.text(_("Ground"), label, _CAPTION, theme.MUTED)
            if flip < 0:
                painter.line([bone, self.point(site, (6, 11.5))], theme.MUTED, width=1)
            title = self.point(site, (0, -19) if arm else (28, -41))
            painter.text(_(site.title), title, theme.SMALL_STRONG)
            view = self.point(site, (62, 14.5) if arm else (30, 4))
            painter.text(_(site.view), view, _CAPTION, theme.MUTED, align="center")

    def _paint_pads(self, painter: Painter, site: Site, mark: str, *, chosen: bool) -> None:
        (x, y), unit = self.point(site), self._unit
        turn = np.linspace(0, 2 * np.pi, 28)
        belly = np.column_stack([x + 15 * unit * np.cos(turn), y + 4.6 * unit * np.sin(turn)])
        painter.polygon(belly[:-1], _MUSCLE)
        if chosen:
            painter.line(belly, theme.FOCUS, width=3)
        for side in (-1, 1):
            pad = x + side * 3.3 * unit, y
            painter.circle(pad, 2.7 * unit, theme.ACCENT if mark else theme.CARD)
            painter.ring(pad, 2.7 * unit, theme.ACCENT, width=2.5)
        if mark:
            width = painter.fonts.width(mark, theme.SMALL_STRONG) + 14
            painter.box(Rect(x + 8 * unit, y - 13, width, 26), theme.GOLD, radius=13)
            painter.text(mark, (x + 8 * unit + 7, y), theme.SMALL_STRONG)


def _smoothed(outline: Sequence[Point]) -> list[Point]:
    """Round a closed outline's corners by cutting each twice."""
    points = np.array(outline, float)
    for _round in range(2):
        step = np.roll(points, -1, axis=0) - points
        points = np.stack([points + 0.25 * step, points + 0.75 * step], axis=1).reshape(-1, 2)
    return [(x, y) for x, y in points.tolist()]


def bar_share(over_rest: float) -> float:
    """Return how much of a bar an envelope fills, from a tenth at rest. A flicker must show."""
    return min(1.0, max(0.0, 0.1 + 0.9 * math.log(max(over_rest, 1e-3), _FULL_BAR)))


class MuscleBar(Canvas):
    """Shows one channel's envelope over its rest. Invalidate it to have it follow."""

    height = 14.0

    def __init__(self, over_rest: Callable[[], float]) -> None:
        super().__init__(self._paint_bar)
        self._over_rest = over_rest

    def _paint_bar(self, painter: Painter, area: Rect) -> None:
        painter.box(area, theme.WELL, radius=7)
        if width := bar_share(self._over_rest()) * area.width:
            painter.box(area._replace(width=max(width, area.height)), theme.ACCENT, radius=7)
