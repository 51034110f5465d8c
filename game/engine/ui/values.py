"""Controls that choose one value."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Generic, TypeVar

from bci.language import _
from game.engine import theme
from game.engine.ui.buttons import Button, Pressable
from game.engine.ui.dialogs import Dialog
from game.engine.ui.displays import Caption, Hint, Icon, Label
from game.engine.ui.fonts import Fonts
from game.engine.ui.geometry import Point
from game.engine.ui.layout import Column, Row
from game.engine.ui.painter import Painter
from game.engine.ui.scrolling import ListView
from game.engine.ui.widget import Widget

T = TypeVar("T")


class _Option(Pressable):
    def __init__(self, text: str, action: Callable[[], object]) -> None:
        self.action, self.chosen = action, False
        self._tick = Icon("check", 20, color=theme.CARD)
        self._label = Label(text, theme.STRONG, align="center")
        self.set_children(Row(self._tick, self._label, gap=6, pad=(12, 12.5), justify="center"))

    def choose(self, chosen: bool) -> None:
        self.chosen = self._tick.visible = chosen
        self._label.color = theme.CARD if chosen else theme.INK

    def natural_size(self, fonts: Fonts, room: float) -> tuple[float, float]:
        # Room for the tick is kept, so that choosing moves nothing.
        width, height = self._label.measure(fonts, room - 50)
        return width + 56, height + 25

    def paint(self, painter: Painter) -> None:
        idle = theme.ACCENT_SOFT if self.hovered else theme.CARD
        painter.box(self.rect, theme.ACCENT if self.chosen else idle, radius=self.radius)
        if not self.chosen:
            painter.frame(self.rect, theme.EDGE, radius=self.radius, width=1.5)


class Choice(Row, Generic[T]):
    """A few options side by side, as {value: text}. Also a rating scale, which starts at None."""

    def __init__(
        self,
        options: Mapping[T, str],
        value: T | None,
        on_change: Callable[[T], object] | None = None,
        *,
        equal: bool = False,
    ) -> None:
        self._on_change = on_change
        self._options = {v: _Option(text, partial(self._pick, v)) for v, text in options.items()}
        cells = (option.sized(grow=equal) for option in self._options.values())
        super().__init__(*cells, gap=10, align="stretch")
        self.value = value

    @property
    def value(self) -> T | None:
        return self._value

    @value.setter
    def value(self, value: T | None) -> None:
        self._value = value
        for own, option in self._options.items():
            option.choose(own == value)

    def _widths(self, fonts: Fonts, room: float) -> list[float]:
        """Return each option's width: equal if so asked, unless a label needs more."""
        widths = super()._widths(fonts, room)
        needs = [option.measure(fonts, room)[0] for option in self.shown_children]
        if all(need <= width for need, width in zip(needs, widths, strict=True)):
            return widths
        spare = (room - self._gaps - sum(needs)) / len(needs)
        return [need + spare for need in needs] if spare >= 0 else widths

    def _pick(self, value: T) -> None:
        self.value = value
        if self._on_change:
            self._on_change(value)


class Select(Pressable, Generic[T]):
    """One of many options, as {value: text}, picked from a list in a dialog headed `title`."""

    height = float(theme.CONTROL_HEIGHT)

    def __init__(
        self,
        title: str,
        options: Mapping[T, str],
        value: T | None,
        on_change: Callable[[T], object] | None = None,
    ) -> None:
        self.name, self.action, self.value = title, self._open, value
        self._options, self._on_change = options, on_change
        self._label = Label("" if value is None else options.get(value, ""), max_lines=1)
        self.set_children(Row(self._label.sized(grow=1), Icon("chevron_down", 24), pad=(16, 0)))

    def paint(self, painter: Painter) -> None:
        fill = theme.ACCENT_SOFT if self.hovered else theme.CARD
        painter.box(self.rect, fill, radius=self.radius)
        painter.frame(self.rect, theme.EDGE, radius=self.radius, width=1.5)

    def _open(self) -> None:
        def row(value: T) -> Widget:
            tick = Icon("check", color=theme.ACCENT) if value == self.value else None
            return Row(Label(self._options[value], max_lines=1).sized(grow=1), tick)

        def pick(value: T) -> None:
            dialog.close()
            self.value, self._label.text = value, self._options[value]
            if self._on_change:
                self._on_change(value)

        values = list(self._options)
        listed = ListView(values, row, pick, row_height=52).sized(height=52 * min(7.5, len(values)))
        listed.cursor = next((i for i, value in enumerate(values) if value == self.value), 0)
        dialog = Dialog(self.name, listed, buttons=[Button(_("Cancel"))])
        if self.layer:
            self.layer.host.show(dialog)


class Stepper(Row, Generic[T]):
    """Steps through `values` with a minus and a plus."""

    def __init__(
        self,
        values: Sequence[T],
        value: T,
        on_change: Callable[[T], object] | None = None,
        *,
        text: Callable[[T], str] = str,
        text_width: float = 110,
    ) -> None:
        self.value, self._values, self._on_change, self._text = value, values, on_change, text
        self._label = Label(text(value), theme.STRONG, align="center").sized(text_width)
        less = Button("", partial(self._step, -1), icon="minus").named("minus")
        more = Button("", partial(self._step, 1), icon="plus").named("plus")
        super().__init__(less, self._label, more, gap=8)

    def _step(self, by: int) -> None:
        index = self._values.index(self.value) + by if self.value in self._values else 0
        if 0 <= index < len(self._values):
            self.value = self._values[index]
            self._label.text = self._text(self.value)
            if self._on_change:
                self._on_change(self.value)


class Slider(Widget):
    """A place from 0 to 1, moved by dragging or by the left and right keys."""

    focusable = True
    height = 40.0
    _KNOB = 14

    def __init__(
        self, value: float, on_change: Callable[[float], object] | None = None, *, step: float = 0.1
    ) -> None:
        self.value, self._on_change, self._step = value, on_change, step

    def natural_size(self, fonts: Fonts, room: float) -> tuple[float, float]:
        return min(room, 280), 0

    def paint(self, painter: Painter) -> None:
        track = self.rect.inset(self._KNOB, self.rect.height / 2 - 4)
        painter.box(track, theme.EDGE, radius=4)
        painter.box(track._replace(width=track.width * self.value), theme.ACCENT, radius=4)
        painter.circle(
            (track.x + track.width * self.value, track.center[1]), self._KNOB, theme.ACCENT
        )

    def on_key(self, key: str) -> bool:
        by = {"arrow_left": -self._step, "arrow_right": self._step}.get(key)
        if by:
            self._move(self.value + by)
        return bool(by)

    def on_press(self, point: Point) -> None:
        self._move((point[0] - self.rect.x - self._KNOB) / (self.rect.width - 2 * self._KNOB))

    def on_drag(self, point: Point) -> None:
        self.on_press(point)

    def _move(self, value: float) -> None:
        value = round(min(1.0, max(0.0, value)), 4)
        if value != self.value:
            self.value = value
            if self._on_change:
                self._on_change(value)


class Field(Column):
    """A control under its caption, with an optional hint."""

    def __init__(self, caption: str, control: Widget, *, hint: str = "") -> None:
        control.name = control.name or caption
        super().__init__(Caption(caption), control, Hint(hint) if hint else None, gap=8)
