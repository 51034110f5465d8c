"""Rows, columns and cards."""

from typing import Literal

from game.engine import theme
from game.engine.theme import Color
from game.engine.ui.fonts import Fonts
from game.engine.ui.geometry import Point, Rect
from game.engine.ui.painter import Painter
from game.engine.ui.widget import Size, Widget

Align = Literal["start", "center", "end", "stretch"]
Padding = float | tuple[float, float]
"""All round, or across and down."""

_SHARE = {"start": 0.0, "center": 0.5, "end": 1.0, "stretch": 0.0}


class Spacer(Widget):
    """Takes up the room that is left."""

    grow = 1.0


class Stack(Widget):
    """Children one over another, each as large as the stack."""

    def __init__(self, *children: Widget | None) -> None:
        self.set_children(*children)

    def at(self, point: Point) -> Widget | None:
        # A bare row or column on top must not hide the controls under it.
        for child in reversed(self.shown_children):
            found = child.at(point)
            if found and any(w.takes_pointer for w in (found, *found.ancestors())):
                return found
        return super().at(point)


class _Box(Widget):
    """What a row and a column share. `align` places the children across it, `justify` along it."""

    align: Align

    def __init__(
        self,
        *children: Widget | None,
        gap: float = theme.GAP,
        pad: Padding = 0,
        align: Align | None = None,
        justify: Align = "start",
        fill: Color | None = None,
    ) -> None:
        self.gap, self.align, self.justify, self.fill = gap, align or self.align, justify, fill
        self.pad = pad if isinstance(pad, tuple) else (pad, pad)
        self.set_children(*children)

    def paint(self, painter: Painter) -> None:
        if self.fill:
            painter.box(self.rect, self.fill, radius=self.radius)

    @property
    def _gaps(self) -> float:
        return self.gap * max(0, len(self.shown_children) - 1)


class Row(_Box):
    """Lays its children out side by side. Their text wraps when room is short."""

    align: Align = "center"

    def natural_size(self, fonts: Fonts, room: float) -> Size:
        widths = self._widths(fonts, room - 2 * self.pad[0])
        sizes = [c.measure(fonts, w) for c, w in zip(self.shown_children, widths, strict=True)]
        width = sum(widths) + self._gaps
        return width + 2 * self.pad[0], max((h for _, h in sizes), default=0) + 2 * self.pad[1]

    def place_children(self, fonts: Fonts) -> None:
        inner = self.rect.inset(*self.pad)
        widths = self._widths(fonts, inner.width)
        x = inner.x + (inner.width - sum(widths) - self._gaps) * _SHARE[self.justify]
        for child, width in zip(self.shown_children, widths, strict=True):
            stretched = self.align == "stretch" and child.height is None
            height = inner.height if stretched else child.measure(fonts, width)[1]
            y = inner.y + (inner.height - height) * _SHARE[self.align]
            child.arrange(fonts, Rect(x, y, width, height))
            x += width + self.gap

    def _widths(self, fonts: Fonts, room: float) -> list[float]:
        """Return each child's width. Those that grow share what the others leave."""
        children, room = self.shown_children, room - self._gaps
        widths = [0.0 if c.grow else c.measure(fonts, room)[0] for c in children]
        left, shares = room - sum(widths), sum(child.grow for child in children)
        if left >= 0:
            return [
                left * c.grow / shares if c.grow else w
                for c, w in zip(children, widths, strict=True)
            ]
        # The widest give way first, so that a long label wraps and the button beside it does not.
        loose = sorted(
            (i for i, c in enumerate(children) if c.width is None), key=widths.__getitem__
        )
        room = left + sum(widths[i] for i in loose)
        for done, index in enumerate(loose):
            widths[index] = min(widths[index], max(0.0, room) / (len(loose) - done))
            room -= widths[index]
        return widths


class Column(_Box):
    """Lays its children out one under another."""

    align: Align = "stretch"

    def natural_size(self, fonts: Fonts, room: float) -> Size:
        sizes = [child.measure(fonts, room - 2 * self.pad[0]) for child in self.shown_children]
        width, height = max((w for w, _ in sizes), default=0), sum(h for _, h in sizes)
        return width + 2 * self.pad[0], height + self._gaps + 2 * self.pad[1]

    def place_children(self, fonts: Fonts) -> None:
        inner, children = self.rect.inset(*self.pad), self.shown_children
        sizes = [child.measure(fonts, inner.width) for child in children]
        left = inner.height - sum(height for _, height in sizes) - self._gaps
        shares = sum(child.grow for child in children)
        y = inner.y + (0 if shares else max(0, left) * _SHARE[self.justify])
        for child, (width, height) in zip(children, sizes, strict=True):
            if child.grow:
                height = max(0.0, height + left * child.grow / shares)
            if self.align == "stretch" and child.width is None:
                width = inner.width
            x = inner.x + (inner.width - width) * _SHARE[self.align]
            child.arrange(fonts, Rect(x, y, width, height))
            y += height + self.gap


class Card(Column):
    """A raised white panel."""

    radius = theme.CARD_RADIUS

    def __init__(
        self,
        *children: Widget | None,
        gap: float = theme.GAP,
        pad: Padding = 24,
        align: Align = "stretch",
        justify: Align = "start",
    ) -> None:
        super().__init__(*children, gap=gap, pad=pad, align=align, justify=justify, fill=theme.CARD)

    def paint(self, painter: Painter) -> None:
        painter.shadow(self.rect, radius=self.radius)
        super().paint(painter)


class Grid(Column):
    """Equal cells, `columns` to a row."""

    def __init__(self, *cells: Widget, columns: int, gap: float = theme.GAP) -> None:
        padded = [*cells, *(Widget() for _ in range(-len(cells) % columns))]
        for cell in padded:
            cell.grow = 1
        starts = range(0, len(padded), columns)
        rows = (Row(*padded[i : i + columns], gap=gap, align="stretch") for i in starts)
        super().__init__(*rows, gap=gap)
