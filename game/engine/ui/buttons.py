"""Things to press."""

from collections.abc import Callable
from typing import Literal

from game.engine import theme
from game.engine.theme import Color
from game.engine.ui.displays import Hint, Icon, Label
from game.engine.ui.fonts import Fonts
from game.engine.ui.geometry import Point, Rect
from game.engine.ui.layout import Align, Column, Padding, Row
from game.engine.ui.painter import Painter
from game.engine.ui.widget import Action, Size, Widget

ButtonKind = Literal["primary", "plain", "quiet", "danger"]
ACTIVATE_KEYS = ("enter", "space")

BUTTON_COLORS: dict[ButtonKind, tuple[Color, Color]] = {
    "primary": (theme.CARD, theme.ACCENT),
    "plain": (theme.INK, theme.CARD),
    "quiet": (theme.ACCENT, theme.ACCENT_SOFT),
    "danger": (theme.CARD, theme.BAD),
}
"""The text and the fill. A quiet button is filled only under the mouse."""


class Pressable(Widget):
    """Runs its action on a click, Enter or Space."""

    focusable = True
    action: Action | None = None

    def activate(self) -> None:
        if self.enabled and self.action:
            if self.layer:
                self.layer.host.click()
            self.action()

    def on_click(self, point: Point) -> None:
        self.activate()

    def on_key(self, key: str) -> bool:
        if key in ACTIVATE_KEYS:
            self.activate()
        return key in ACTIVATE_KEYS


class Button(Pressable):
    """A button with a text, an icon or both. One with no text needs a `name`."""

    def __init__(
        self,
        text: str,
        action: Action | None = None,
        *,
        kind: ButtonKind = "plain",
        icon: str | None = None,
        enabled: bool = True,
        large: bool = False,
    ) -> None:
        self.action, self.kind, self.enabled = action, kind, enabled
        self._least = theme.CONTROL_HEIGHT * (1.3 if large else 1)
        self._label = Label(text, theme.HEADING if large else theme.STRONG, align="center")
        self._icon = Icon(icon, 30 if large else 26) if icon else None
        pad = (22 if len(text) > 2 or (text and icon) else 0, 8)
        parts = (self._icon, self._label if text else None)
        self.set_children(Row(*parts, gap=10, pad=pad, justify="center"))

    @property
    def text(self) -> str:
        return self._label.text

    @text.setter
    def text(self, text: str) -> None:
        self._label.text = text

    def natural_size(self, fonts: Fonts, room: float) -> Size:
        width, height = super().natural_size(fonts, room)
        return max(width, self._least), max(height, self._least)

    def place_children(self, fonts: Fonts) -> None:
        color = BUTTON_COLORS[self.kind][0] if self.enabled else theme.MUTED
        for part in (self._label, self._icon):
            if part and part.color != color:
                part.color = color
        super().place_children(fonts)

    def paint(self, painter: Painter) -> None:
        fill = BUTTON_COLORS[self.kind][1] if self.enabled else theme.WELL
        if self.hovered and self.kind != "quiet":
            fill = theme.ACCENT_SOFT if self.kind == "plain" else theme.mix(fill, theme.INK, 0.3)
        if self.kind != "quiet" or self.hovered:
            painter.box(self.rect, fill, radius=self.radius)
        if self.kind == "plain" and self.enabled:
            painter.frame(self.rect, theme.EDGE, radius=self.radius, width=1.5)


class Tile(Pressable):
    """A card that can be pressed. A selected one has a heavy border and, by default, a tick."""

    radius = theme.CARD_RADIUS

    def __init__(
        self,
        *children: Widget | None,
        action: Action | None,
        selected: bool = False,
        tick: bool = True,
        gap: float = 8,
        pad: Padding = 20,
        align: Align = "stretch",
        justify: Align = "start",
    ) -> None:
        self.action, self.selected, self._tick = action, selected, tick
        self.set_children(Column(*children, gap=gap, pad=pad, align=align, justify=justify))

    def paint(self, painter: Painter) -> None:
        painter.shadow(self.rect, radius=self.radius)
        lit = self.hovered or self.selected
        painter.box(self.rect, theme.ACCENT_SOFT if lit else theme.CARD, radius=self.radius)

    def draw(self, painter: Painter) -> None:
        super().draw(painter)
        if self.selected:
            painter.frame(self.rect, theme.ACCENT, radius=self.radius, width=3)
        if self.selected and self._tick:
            corner = self.rect.right - 10, self.rect.y + 10
            painter.circle(corner, 15, theme.ACCENT)
            painter.icon("check", corner, 20, theme.CARD)


class Toggle(Pressable):
    """A switch, which shows on or off by its knob's side and a tick."""

    def __init__(
        self,
        text: str,
        value: bool,
        on_change: Callable[[bool], object] | None = None,
        *,
        hint: str = "",
    ) -> None:
        self.value, self._on_change, self.action = value, on_change, self._flip
        self._switch = Widget().sized(64, 36)
        note = Hint(hint) if hint else None
        self.set_children(Row(self._switch, Column(Label(text), note, gap=0), pad=(4, 6), gap=14))

    def _flip(self) -> None:
        self.value = not self.value
        if self._on_change:
            self._on_change(self.value)

    def paint(self, painter: Painter) -> None:
        track: Rect = self._switch.rect
        painter.box(track, theme.ACCENT if self.value else theme.EDGE, radius=18)
        knob = (track.right - 18 if self.value else track.x + 18, track.center[1])
        painter.circle(knob, 14, theme.CARD)
        if self.value:
            painter.icon("check", knob, 18, theme.ACCENT)
