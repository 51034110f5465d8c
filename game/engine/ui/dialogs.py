"""A page's frame, and dialogs over it."""

from collections.abc import Sequence
from functools import partial

from bci.errors import BciError
from bci.language import _
from game.engine import theme
from game.engine.theme import Tone
from game.engine.ui.buttons import Button
from game.engine.ui.displays import TONE_ICONS, Icon, Label, Notice
from game.engine.ui.fonts import Fonts
from game.engine.ui.geometry import Rect
from game.engine.ui.layout import Card, Column, Row, Spacer
from game.engine.ui.painter import Painter
from game.engine.ui.scrolling import Scroll
from game.engine.ui.widget import Action, Widget


class Page(Column):
    """A title, a body that scrolls if it must, and a foot: Back on the left, `actions` right."""

    _WIDEST = 1440

    def __init__(
        self,
        title: str,
        body: Widget,
        *,
        subtitle: str = "",
        on_back: Action | None = None,
        actions: Sequence[Widget | None] = (),
        corner: Widget | None = None,
        text_size: float = 1.0,
    ) -> None:
        """`text_size` is the patient's, on a page whose title they read."""
        style = max(theme.TITLE, theme.HEADING.times(text_size * 1.15), key=lambda s: s.size)
        note = Label(subtitle, color=theme.MUTED) if subtitle else None
        heading = Column(Label(title, style, max_lines=1), note, gap=0).sized(grow=1)
        back = Button(_("Back"), on_back, icon="back") if on_back else None
        foot = Row(back, Spacer(), *actions) if back or any(actions) else None
        super().__init__(Row(heading, corner), Scroll(body), foot, gap=20, pad=(theme.MARGIN, 26))

    def arrange(self, fonts: Fonts, rect: Rect) -> None:
        super().arrange(fonts, rect.inset(max(0.0, rect.width - self._WIDEST) / 2, 0))


class Dialog(Widget):
    """A card over the screen, which `app.show` opens.

    Each of `buttons` closes it and then runs its action, while buttons in `body` leave it open.
    Esc closes it and runs `on_escape`, unless it is not `escapable`.
    """

    def __init__(
        self,
        title: str,
        *body: Widget | str | None,
        buttons: Sequence[Button | None] = (),
        tone: Tone | None = None,
        on_escape: Action | None = None,
        escapable: bool = True,
        width: float = 680,
    ) -> None:
        self._on_escape, self._escapable, self._width = on_escape, escapable, width
        for button in filter(None, buttons):
            button.action = partial(self._answer, button.action)
        mark = Icon(TONE_ICONS[tone], 36, color=theme.TONES[tone][0]) if tone else None
        parts = [Label(part) if isinstance(part, str) else part for part in body if part]
        card = Card(
            Row(mark, Label(title, theme.HEADING), gap=12),
            Scroll(Column(*parts)) if parts else None,
            Row(*buttons, justify="end") if buttons else None,
            gap=22,
            pad=32,
        )
        self.set_children(card)

    def close(self) -> None:
        if self.layer:
            self.layer.host.dismiss(self)

    def escape(self) -> None:
        if self._escapable:
            self._answer(self._on_escape)

    def intercept(self, key: str) -> bool:
        """Sees each key before the controls do. Return whether it was used."""
        return False

    def place_children(self, fonts: Fonts) -> None:
        card, (x, y) = self.children[0], self.rect.center
        height = min(card.measure(fonts, self._width)[1], self.rect.height - 32)
        card.arrange(fonts, Rect(x - self._width / 2, y - height / 2, self._width, height))

    def paint(self, painter: Painter) -> None:
        painter.box(self.rect, theme.SCRIM)

    def _answer(self, action: Action | None) -> None:
        self.close()
        if action:
            action()


class Alert(Dialog):
    """A dialog that only tells something. It runs `then` however it is closed."""

    def __init__(
        self,
        title: str,
        *body: Widget | str | None,
        tone: Tone | None = None,
        then: Action | None = None,
        width: float = 680,
    ) -> None:
        close = Button(_("Close"), then, kind="primary")
        super().__init__(title, *body, buttons=[close], tone=tone, on_escape=then, width=width)


class FormDialog(Dialog):
    """A dialog whose button `yes` runs `action`.

    If that raises a `BciError`, the dialog shows it and stays open with what was typed.
    """

    def __init__(
        self, title: str, *body: Widget | str, yes: str, action: Action, width: float = 680
    ) -> None:
        self._action, self._problem = action, Notice("", tone="bad")
        self._problem.visible = False
        agree = Button(yes, kind="primary")
        buttons = [Button(_("Cancel")), agree]
        super().__init__(title, self._problem, *body, buttons=buttons, width=width)
        agree.action = self.submit  # set last, so that it does not close the dialog first

    def submit(self) -> None:
        try:
            self._action()
        except BciError as refusal:
            self.report(str(refusal))
        else:
            self.close()

    def report(self, problem: str) -> None:
        self._problem.label.text, self._problem.visible = problem, True
