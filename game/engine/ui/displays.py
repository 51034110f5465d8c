"""Widgets that only show something."""

import math
from collections.abc import Callable
from typing import TypeVar

from game.engine import theme
from game.engine.theme import Color, TextStyle, Tone
from game.engine.ui.fonts import Fonts
from game.engine.ui.geometry import Point, Rect
from game.engine.ui.layout import Row
from game.engine.ui.painter import Painter, Picture, TextAlign
from game.engine.ui.widget import Size, Widget

W = TypeVar("W", bound=Widget)

TONE_ICONS: dict[Tone, str] = {
    "plain": "info",
    "accent": "info",
    "good": "good",
    "warn": "warning",
    "bad": "bad",
}


class Label(Widget):
    """Plain text that wraps. Past `max_lines` it ends in an ellipsis: use that for users' text."""

    def __init__(
        self,
        text: str,
        style: TextStyle = theme.BODY,
        *,
        color: Color = theme.INK,
        align: TextAlign = "left",
        max_lines: int | None = None,
    ) -> None:
        self.text, self.style, self.color = text, style, color
        self.align, self.max_lines = align, max_lines
        self._lines: list[str] = []

    def words(self) -> str:
        return self.text

    def lines(self, fonts: Fonts, width: float) -> list[str]:
        lines = fonts.wrap(self.text, self.style, width)
        if self.max_lines is not None and len(lines) > self.max_lines:
            rest = " ".join(line.strip() for line in lines[self.max_lines - 1 :])
            lines[self.max_lines - 1 :] = [fonts.shorten(rest, self.style, width)]
        return lines

    def natural_size(self, fonts: Fonts, room: float) -> Size:
        lines = self.lines(fonts, room)
        width = max(fonts.width(line.rstrip(), self.style) for line in lines)
        return width, len(lines) * self.style.line_height

    def place_children(self, fonts: Fonts) -> None:
        self._lines = self.lines(fonts, self.rect.width)

    def paint(self, painter: Painter) -> None:
        x = {"left": self.rect.x, "center": self.rect.center[0], "right": self.rect.right}
        step = self.style.line_height
        for number, line in enumerate(self._lines):
            y = self.rect.y + (number + 0.5) * step
            if painter.clip.y - step < y < painter.clip.bottom + step:
                painter.text(line, (x[self.align], y), self.style, self.color, align=self.align)


class Hint(Label):
    """Small, pale text that explains what stands beside it."""

    def __init__(
        self, text: str, *, align: TextAlign = "left", max_lines: int | None = None
    ) -> None:
        super().__init__(text, theme.SMALL, color=theme.MUTED, align=align, max_lines=max_lines)


class Caption(Label):
    """A small heading over a control or a paragraph."""

    def __init__(self, text: str, *, max_lines: int | None = None) -> None:
        super().__init__(text, theme.SMALL_STRONG, color=theme.MUTED, max_lines=max_lines)


def enlarged(widget: W, factor: float) -> W:
    """Enlarge all the text that `widget` holds now by `factor`, and return the widget."""
    if isinstance(widget, Label):
        widget.style = widget.style.times(factor)
    for child in widget.children:
        enlarged(child, factor)
    return widget


class Icon(Widget):
    def __init__(
        self, icon: str, size: float = 28, *, color: Color = theme.INK, fill: Color | None = None
    ) -> None:
        self.icon, self.color, self.fill = icon, color, fill
        self.width = self.height = size

    def paint(self, painter: Painter) -> None:
        painter.icon(self.icon, self.rect.center, self.rect.height, self.color, fill=self.fill)


class Stars(Row):
    """Three stars, of which the earned ones are solid and the others hollow."""

    def __init__(self, earned: int, *, size: float) -> None:
        solid = [Icon("star", size, color=theme.WARN, fill=theme.GOLD) for _ in range(earned)]
        hollow = [Icon("star", size, color=theme.EDGE, fill=theme.CARD) for _ in range(earned, 3)]
        super().__init__(*solid, *hollow, gap=size / 10)


class Badge(Row):
    """A short status in a pill."""

    radius = 18

    def __init__(self, text: str, *, tone: Tone = "plain", icon: str | None = None) -> None:
        strong, soft = theme.TONES[tone]
        mark = Icon(icon, 22, color=strong) if icon else None
        label = Label(text, theme.SMALL_STRONG, color=strong)
        super().__init__(mark, label, gap=8, pad=(14, 5), fill=soft)


class Notice(Row):
    """A sentence or two on a tinted strip, with the tone's icon."""

    def __init__(self, text: str, *, tone: Tone = "accent", icon: str | None = None) -> None:
        strong, soft = theme.TONES[tone]
        self.label = Label(text, theme.SMALL).sized(grow=1)
        mark = Icon(icon or TONE_ICONS[tone], 26, color=strong)
        super().__init__(mark, self.label, gap=12, pad=(16, 12), align="start", fill=soft)


class Divider(Widget):
    height = 1.5

    def paint(self, painter: Painter) -> None:
        painter.box(self.rect, theme.LINE)


class ProgressBar(Widget):
    """A bar that shows how much of some work is done.

    `value` runs from 0 to 1, or is None for work of unknown length. `mark` adds a tick.
    """

    height = 14.0

    def __init__(
        self,
        value: float | None = 0.0,
        *,
        color: Color = theme.ACCENT,
        track: Color = theme.WELL,
        mark: float | None = None,
    ) -> None:
        self.value, self.color, self.track, self.mark = value, color, track, mark

    def natural_size(self, fonts: Fonts, room: float) -> Size:
        return min(room, 200), 0

    def paint(self, painter: Painter) -> None:
        x, y, width, height = self.rect
        painter.box(self.rect, self.track, radius=height)
        if self.value is None:
            painter.animating |= not painter.reduced_motion
            swing = 0.5 if painter.reduced_motion else (1 - math.cos(painter.time_s * 2)) / 2
            bar = Rect(x + swing * width * 0.7, y, width * 0.3, height)
            painter.box(bar, self.color, radius=height)
        elif self.value > 0:
            bar = Rect(x, y, max(height, width * min(1, self.value)), height)
            painter.box(bar, self.color, radius=height)
        if self.mark is not None:
            tick = Rect(x + width * self.mark - 1.5, y - 6, 3, height + 12)
            painter.box(tick.inset(-2, 0), theme.CARD)
            painter.box(tick, theme.INK)


class Image(Widget):
    """A picture that covers its rectangle. Give it a size, or an `aspect` (width over height).

    With `whole`, the picture's own aspect, it is fitted inside the rectangle and never cropped.
    """

    def __init__(
        self,
        picture: Picture,
        *,
        aspect: float | None = None,
        radius: float = theme.RADIUS,
        mirrored: bool = False,
        whole: float | None = None,
    ) -> None:
        self.mirrored, self.whole = mirrored, whole
        self.picture, self.aspect, self.radius = picture, aspect, radius

    def natural_size(self, fonts: Fonts, room: float) -> Size:
        return (room, room / self.aspect) if self.aspect else (0, 0)

    def paint(self, painter: Painter) -> None:
        area = self.rect
        if self.whole:
            width = min(area.width, area.height * self.whole)
            area = area.inset((area.width - width) / 2, (area.height - width / self.whole) / 2)
        painter.image(self.picture, area, radius=self.radius, mirrored=self.mirrored)


class Canvas(Widget):
    """An area that `draw(painter, rect)` paints. Call `invalidate` when its picture changes.

    With `on_point` or `on_keys` it takes the focus and hears clicks and keys.
    """

    def __init__(
        self,
        draw: Callable[[Painter, Rect], object],
        *,
        on_point: Callable[[Point], object] | None = None,
        on_keys: Callable[[str], bool] | None = None,
    ) -> None:
        self._draw, self._on_point, self._on_keys = draw, on_point, on_keys
        self.focusable = bool(on_point or on_keys)

    def paint(self, painter: Painter) -> None:
        with painter.clipped(self.rect.inset(-2)):
            self._draw(painter, self.rect)

    def on_click(self, point: Point) -> None:
        if self._on_point:
            self._on_point(point)

    def on_key(self, key: str) -> bool:
        return self._on_keys is not None and self._on_keys(key)
