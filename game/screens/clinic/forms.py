"""What the forms share: a refusal shown in place, typed numbers, and a question before a loss."""

import re
from abc import abstractmethod

from bci.errors import BciError
from bci.language import _
from game.engine.ui import Action, Button, Column, Notice, Page, Widget
from game.screens.shell import AppScreen, Shell


class FormScreen(AppScreen):
    """A screen with a Save button. What was typed survives a refusal, and Back asks first."""

    def __init__(self, app: Shell) -> None:
        super().__init__(app)
        self._problem = ""

    @property
    @abstractmethod
    def changed(self) -> bool:
        """Whether leaving now would lose something."""

    @abstractmethod
    def store(self) -> None:
        """Save, and leave the screen. A `BciError` is shown above the form."""

    def page(
        self, title: str, body: Widget, *, ready: bool = False, corner: Widget | None = None
    ) -> Widget:
        """Frame the form. One that is `ready` to be saved as it opens has the focus on Save."""
        problem = Notice(self._problem, tone="bad") if self._problem else None
        save = Button(_("Save"), self.save, kind="primary", icon="check")
        body = Column(problem, body.sized(grow=1))
        return Page(title, body, on_back=self.back, actions=[save.autofocus(ready)], corner=corner)

    def save(self) -> None:
        try:
            self.store()
        except BciError as refusal:
            self._problem = str(refusal)
            self.refresh()
            self.layer.scroll_to_top()

    def back(self) -> None:
        self.confirm_quit(self.app.pop)

    def confirm_quit(self, proceed: Action) -> None:
        if not self.changed:
            proceed()
            return
        title, text = _("Leave without saving?"), _("What you changed here will be lost.")
        self.app.confirm(title, text, _("Leave"), proceed, danger=True)


def typed_number(text: str, *, what: str) -> float | None:
    """Read a typed number, or return None for an empty field. A comma is a decimal mark."""
    text = text.strip().replace("−", "-")
    if not text:
        return None
    # 1,000 and 1.000 are a thousand in one language and one in the other.
    if not re.fullmatch(r"[-+]?(\d{1,9}([.,]\d{1,2})?|0?[.,]\d{1,9})", text):
        refusal = _("{what}: “{text}” is not a number that can be used. Type one such as 24.")
        raise BciError(refusal.format(what=what, text=text))
    value = float(text.replace(",", "."))
    return int(value) if value.is_integer() else value
