"""A small chart with the visits along the bottom."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from game.engine import theme
from game.engine.ui import Canvas, Card, Hint, Label, Painter, Point, Rect, Row, Spacer, Widget

Values = Sequence[float | None]

_TICK = theme.TextStyle(17)
_MOST_LABELS = 10


@dataclass(frozen=True)
class Chart:
    title: str
    values: Values
    """One value for each visit, or None where it has none."""
    top: float
    tick: Callable[[float], str]
    against: Values = ()
    """What the values are compared with, such as chance. It is drawn as a dash at each visit."""
    against_title: str = ""
    bars: bool = False

    def card(self) -> Widget:
        dash = Canvas(lambda painter, rect: painter.box(rect, theme.INK)).sized(18, 3)
        legend = Row(dash, Hint(self.against_title), gap=8)
        shown = any(value is not None for value in self.against)
        head = Row(
            Label(self.title, theme.STRONG, max_lines=1), Spacer(), legend if shown else None
        )
        return Card(head, Canvas(self._draw).sized(grow=1), pad=(20, 10), gap=0).sized(grow=1)

    def _draw(self, painter: Painter, rect: Rect) -> None:
        plot = Rect(rect.x + 56, rect.y + 12, rect.width - 60, rect.height - 38)
        step = plot.width / max(1, len(self.values))

        def points(values: Values) -> list[Point]:
            return [
                (plot.x + (index + 0.5) * step, plot.bottom - plot.height * value / self.top)
                for index, value in enumerate(values)
                if value is not None
            ]

        self._draw_axes(painter, plot, step)
        mine, half = points(self.values), min(16.0, step * 0.35)
        if len(mine) > 1 and not self.bars:
            painter.line(mine, theme.ACCENT, width=2.5)
        for x, y in mine:
            if self.bars:
                painter.box(Rect(x - half, y, 2 * half, plot.bottom - y), theme.ACCENT)
            else:
                painter.circle((x, y), min(5.0, half + 1), theme.ACCENT)
        for x, y in points(self.against):
            painter.box(Rect(x - half - 3, y - 1.5, 2 * half + 6, 3), theme.INK)

    def _draw_axes(self, painter: Painter, plot: Rect, step: float) -> None:
        for share in (0.0, 0.5, 1.0):
            y = plot.bottom - share * plot.height
            painter.box(Rect(plot.x, y - 0.5, plot.width, 1), theme.LINE if share else theme.EDGE)
            painter.text(
                self.tick(share * self.top), (plot.x - 8, y), _TICK, theme.MUTED, align="right"
            )
        every = -(-len(self.values) // _MOST_LABELS) or 1
        for index in range(every - 1, len(self.values), every):
            at = plot.x + (index + 0.5) * step, plot.bottom + 15
            painter.text(str(index + 1), at, _TICK, theme.MUTED, align="center")
