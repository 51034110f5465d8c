"""Typing and pasting, by keyboard or by keys on the screen."""

import unicodedata
from collections.abc import Callable
from functools import partial

from bci.language import N_, _
from game.engine import theme
from game.engine.ui.buttons import Button
from game.engine.ui.clipboard import read_clipboard
from game.engine.ui.dialogs import Dialog
from game.engine.ui.fonts import Fonts
from game.engine.ui.geometry import Point, Rect
from game.engine.ui.layout import Column, Row
from game.engine.ui.painter import Painter
from game.engine.ui.widget import Action, Size, Widget

_STYLE = theme.BODY
_PAD = 16
_KEYS_WIDTH = 54
_KEY_ROWS = N_("1234567890-_/: qwertyuiopáéí' asdfghjklñóúü@ zxcvbnm,.ç¿?()")
"""Rows with spaces between them. Each language's catalogue gives its own letters."""


class TextField(Widget):
    """Plain text, on one line or on `lines` of them. Its keyboard icon opens keys on the screen."""

    focusable = True

    def __init__(
        self,
        text: str = "",
        on_change: Callable[[str], object] | None = None,
        *,
        placeholder: str = "",
        on_submit: Action | None = None,
        lines: int = 1,
        max_length: int = 200,
        offer_keys: bool = True,
        secret: bool = False,
    ) -> None:
        """A `secret` field shows a dot for each character."""
        self._secret = secret
        self.text, self.caret, self.placeholder = text, len(text), placeholder
        self._on_change, self._on_submit = on_change, on_submit
        self._line_count, self._max_length, self._offer_keys = lines, max_length, offer_keys
        self._fonts: Fonts | None = None
        self._lines: list[tuple[int, str]] = [(0, "")]
        self._shift = (0.0, 0.0)

    def words(self) -> str:
        return self._shown or self.placeholder

    def natural_size(self, fonts: Fonts, room: float) -> Size:
        return min(room, 360), theme.CONTROL_HEIGHT + (self._line_count - 1) * _STYLE.line_height

    def place_children(self, fonts: Fonts) -> None:
        self._fonts, self.caret, area = fonts, min(self.caret, len(self.text)), self._area
        self._lines, start = [], 0
        for paragraph in self._shown.split("\n"):
            many = self._line_count > 1
            for line in fonts.wrap(paragraph, _STYLE, area.width) if many else [paragraph]:
                self._lines.append((start, line))
                start += len(line)
            start += 1
        x, row = self._caret_place(fonts)
        hidden_rows = max(0, row + 1 - self._line_count)
        self._shift = max(0.0, x + 2 - area.width), hidden_rows * _STYLE.line_height

    def paint(self, painter: Painter) -> None:
        painter.box(self.rect, theme.CARD, radius=self.radius)
        painter.frame(self.rect, theme.EDGE, radius=self.radius, width=1.5)
        if self._offer_keys:
            painter.icon("keyboard", self._keys.center, 28, theme.ACCENT)
        area, step = self._area, _STYLE.line_height
        left, top = area.x - self._shift[0], area.y - self._shift[1]
        with painter.clipped(area.inset(-2, 0)):
            if not self.text:
                painter.text(self.placeholder, (left, top + step / 2), _STYLE, theme.MUTED)
            for row, (_start, line) in enumerate(self._lines):
                painter.text(line, (left, top + (row + 0.5) * step), _STYLE)
            if self.focused or not self._offer_keys:
                x, row = self._caret_place(painter.fonts)
                painter.box(Rect(left + x, top + row * step + 1, 2, step - 2), theme.INK)

    def on_text(self, text: str) -> None:
        if len(self.text) + len(text) <= self._max_length:
            self._edit(self.caret, self.caret, text)

    def on_key(self, key: str) -> bool:
        caret, end = self.caret, len(self.text)
        moves = {"arrow_left": caret - 1, "arrow_right": caret + 1, "home": 0, "end": end}
        if key in moves:
            self.caret = min(max(0, moves[key]), end)
            return self.caret != caret
        if key == "backspace":
            self._edit(max(0, caret - 1), caret, "")
        elif key == "delete":
            self._edit(caret, caret + 1, "")
        elif key == "enter":
            self._enter()
        elif key == "paste" and self.layer:
            self.layer.host.run_in_background(read_clipboard, self.paste)
        # A letter is typing, and must not also be somebody's shortcut.
        return len(key) == 1 or key in ("backspace", "delete", "enter", "space", "paste")

    def paste(self, text: str) -> None:
        """Insert as much of `text` as fits, without its control characters."""
        room = max(0, self._max_length - len(self.text))
        lines = text.strip()[: 2 * room].replace("\t", " ").splitlines()
        shown = ("".join(c for c in line if unicodedata.category(c) != "Cc") for line in lines)
        joined = ("\n" if self._line_count > 1 else " ").join(shown)
        self.on_text(unicodedata.normalize("NFC", joined)[:room])

    def on_click(self, point: Point) -> None:
        if self._offer_keys and self._keys.contains(point):
            self.open_keys()
        elif self._fonts:
            row = int((point[1] - self._area.y + self._shift[1]) // _STYLE.line_height)
            start, line = self._lines[min(max(0, row), len(self._lines) - 1)]
            x = point[0] - self._area.x + self._shift[0]
            self.caret = start + self._fonts.fitting(line, _STYLE, x + 5)

    def open_keys(self) -> None:
        def follow(text: str) -> None:
            self._edit(0, len(self.text), text)

        copy = TextField(
            self.text,
            follow,
            lines=min(3, self._line_count),
            max_length=self._max_length,
            offer_keys=False,
            secret=self._secret,
        )
        done = Button(_("Done"), kind="primary")
        title = self.name or self.placeholder or _("Type here")
        if self.layer:
            self.layer.host.show(Dialog(title, copy, _ScreenKeys(copy), buttons=[done], width=1020))

    @property
    def _shown(self) -> str:
        return "•" * len(self.text) if self._secret else self.text

    @property
    def _area(self) -> Rect:
        area = self.rect.inset(_PAD, (theme.CONTROL_HEIGHT - _STYLE.line_height) / 2)
        return area._replace(width=area.width - (_KEYS_WIDTH - _PAD) * self._offer_keys)

    @property
    def _keys(self) -> Rect:
        return Rect(self.rect.right - _KEYS_WIDTH, self.rect.y, _KEYS_WIDTH, theme.CONTROL_HEIGHT)

    def _caret_place(self, fonts: Fonts) -> tuple[float, int]:
        row = max(i for i, (start, _line) in enumerate(self._lines) if start <= self.caret)
        start, line = self._lines[row]
        return fonts.width(line[: self.caret - start], _STYLE), row

    def _enter(self) -> None:
        if self._line_count > 1:
            self.on_text("\n")
        elif self._on_submit:
            self._on_submit()
        elif self.layer:
            self.layer.press_key("tab")

    def _edit(self, start: int, end: int, text: str) -> None:
        before = self.text
        self.text, self.caret = before[:start] + text + before[end:], start + len(text)
        if self._on_change and self.text != before:
            self._on_change(self.text)


class _ScreenKeys(Column):
    def __init__(self, field: TextField) -> None:
        self._field, self._capitals = field, False
        letters = _(_KEY_ROWS).split()
        rows = [[Button(key, partial(self._type, key)) for key in row] for row in letters]
        self._letters = [button for row in rows for button in row]
        last = [
            Button(_("Capitals"), self._shift, icon="up"),
            Button(_("Space"), partial(self._type, " ")),
            Button(_("Paste"), partial(field.on_key, "paste")),
            Button(_("Erase"), partial(field.on_key, "backspace"), icon="erase"),
        ]
        lines = (Row(*(key.sized(grow=1) for key in row), gap=8) for row in [*rows, last])
        super().__init__(*lines, gap=8)

    def _type(self, key: str) -> None:
        self._field.on_text(key.upper() if self._capitals else key)

    def _shift(self) -> None:
        self._capitals = not self._capitals
        for button in self._letters:
            button.text = button.text.upper() if self._capitals else button.text.lower()
