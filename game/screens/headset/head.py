"""The head seen from above, nose up, and the marks that stand on it."""

import math
from collections.abc import Iterable
from itertools import combinations

from bci.signal.channels import flat_position
from bci.signal.quality.electrodes import State
from game.engine import theme
from game.engine.theme import Tone
from game.engine.ui import Painter, Point, Rect, arc

STATE_TONES: dict[State, Tone] = {"good": "good", "poor": "warn", "off": "bad"}

_OUTLINE = 0.93
_SKIN = theme.mix(theme.CARD, theme.PAGE, 0.8)


class Head:
    """Places electrodes inside `area`. Those with no known place stand in a grid."""

    def __init__(self, area: Rect, names: Iterable[str], *, largest_mark: float = 19) -> None:
        places = {name: flat_position(name) for name in names}
        reach = max([1.0, *(math.hypot(*at) + 0.1 for at in places.values() if at)])
        self._radius = min(area.width / 2.04, area.height / 1.98) / reach
        self._center = area.center[0], area.center[1] + 0.04 * self._radius
        self.unplaced = [name for name, at in places.items() if at is None]
        if len(self.unplaced) == len(places):
            side = math.ceil(math.sqrt(len(places)))
            grid = [((i % side + 0.5) / side, (i // side + 0.5) / side) for i in range(len(places))]
            places = {
                n: (1.3 * x - 0.65, 0.65 - 1.3 * y) for n, (x, y) in zip(places, grid, strict=True)
            }
        self.points = {name: self.to_point(at) for name, at in places.items() if at}
        apart = min((math.dist(*two) for two in combinations(self.points.values(), 2)), default=99)
        self.mark_radius = min(largest_mark, max(5.0, apart * 0.48))

    def to_point(self, place: tuple[float, float]) -> Point:
        return self._center[0] + place[0] * self._radius, self._center[1] - place[1] * self._radius

    def at(self, point: Point) -> str | None:
        name = min(self.points, key=lambda name: math.dist(self.points[name], point))
        return name if math.dist(self.points[name], point) < self.mark_radius + 12 else None

    def toward(self, name: str, key: str) -> str | None:
        """Return the neighbour that an arrow key leads to."""
        ways = {"arrow_left": -1, "arrow_right": 1, "arrow_up": -1j, "arrow_down": 1j}
        if key not in ways or name not in self.points:
            return None
        here = complex(*self.points[name])
        steps = {n: (complex(*point) - here) / ways[key] for n, point in self.points.items()}
        ahead = {n: s.real + 2 * abs(s.imag) for n, s in steps.items() if s.real > abs(s.imag) / 2}
        return min(ahead, key=ahead.__getitem__, default=None)

    def paint(self, painter: Painter) -> None:
        radius = _OUTLINE * self._radius
        nose = [self.to_point(at) for at in ((-0.12, 0.9), (0, 1.02), (0.12, 0.9))]
        painter.polygon(nose, _SKIN)
        painter.line(nose, theme.EDGE)
        for side in (-1, 1):
            x, y = self.to_point((side * _OUTLINE, 0))
            ear = Rect(x - radius * 0.08, y - radius * 0.17, radius * 0.16, radius * 0.34)
            painter.box(ear, _SKIN, radius=radius)
            painter.frame(ear, theme.EDGE, radius=radius)
        painter.circle(self._center, radius, _SKIN)
        if len(self.unplaced) < len(self.points):
            # The strip of motor cortex, from ear to ear.
            left, top = self.to_point((-0.62, 0.11))
            strip = Rect(left, top, 1.24 * self._radius, 0.22 * self._radius)
            painter.box(strip, theme.ACCENT_SOFT, radius=radius)
        painter.ring(self._center, radius, theme.EDGE)


def paint_state(painter: Painter, at: Point, radius: float, state: State | None) -> None:
    """Draw good as a circle, poor as a diamond and off as a square, so that no colour is needed."""
    x, y = at
    if state is None:
        painter.circle(at, radius, theme.WELL)
    elif state == "good":
        painter.circle(at, radius, theme.GOOD)
    elif state == "poor":
        far = radius * 1.25
        corners = [(x, y - far), (x + far, y), (x, y + far), (x - far, y)]
        painter.polygon(corners, theme.GOLD)
        painter.line([*corners, *corners[:2]], theme.WARN, width=1.5)
    else:
        painter.box(Rect(x - radius, y - radius, 2 * radius, 2 * radius), theme.BAD, radius=2)


def paint_name(painter: Painter, name: str, at: Point, radius: float, color: theme.Color) -> None:
    size = round(radius * (1.0 if len(name) < 3 else 0.88 if len(name) == 3 else 0.7))
    painter.text(name[-4:], at, theme.TextStyle(size, bold=True), color, align="center")


def paint_wanted(painter: Painter, at: Point, radius: float) -> None:
    """Draw a dashed ring where an electrode ought to be."""
    for start_deg in range(0, 360, 45):
        painter.line(arc(at, radius, start_deg, start_deg + 26), theme.WARN)
