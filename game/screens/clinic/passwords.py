"""Asking for the password of an encrypted file, and for a new one."""

from collections.abc import Callable

from bci.language import _
from game.engine import theme
from game.engine.ui import Button, Dialog, Field, Label, TextField
from game.screens.shell import Shell


def ask_password(app: Shell, then: Callable[[str], object], *, wrong: bool = False) -> None:
    """Ask for a file's password, again if the last one was `wrong`."""
    problem = _("That is not this file's password. Type it again.") if wrong else ""
    text = _("Type the password that was chosen when this file was made.")
    app.show(_PasswordDialog(_("Open the file"), text, then, problem=problem))


def choose_password(app: Shell, then: Callable[[str], object]) -> None:
    """Ask twice for a new password."""
    text = _("Nobody can open the file without it, and it cannot be recovered. Keep it apart.")
    app.show(_PasswordDialog(_("Choose a password"), text, then, twice=True))


class _PasswordDialog(Dialog):
    def __init__(
        self,
        title: str,
        text: str,
        then: Callable[[str], object],
        *,
        twice: bool = False,
        problem: str = "",
    ) -> None:
        self._then = then
        names = [_("Password"), _("Password again")][: 1 + twice]
        self._fields = [
            TextField(secret=True, on_submit=self._finish if name == names[-1] else None)
            for name in names
        ]
        self._fields[0].autofocus()
        self._problem = Label(problem, color=theme.BAD)
        self._problem.visible = bool(problem)
        go = Button(_("Continue"), kind="primary")
        rows = map(Field, names, self._fields)
        buttons = [Button(_("Cancel")), go]
        super().__init__(title, text, *rows, self._problem, buttons=buttons, width=760)
        # Unlike the other buttons, it leaves the dialog open after a slip.
        go.action = self._finish

    def _finish(self) -> None:
        from game.records.storage.encryption import SHORTEST_PASSWORD

        password, *again = (field.text for field in self._fields)
        if again and len(password) < SHORTEST_PASSWORD:
            text = _("Use at least {count} characters. A few words are easy to remember.")
            self._report(text.format(count=SHORTEST_PASSWORD))
        elif again and again != [password]:
            self._report(_("The two passwords differ. Type them again."))
        elif password:
            self.close()
            self._then(password)

    def _report(self, problem: str) -> None:
        self._problem.text, self._problem.visible = problem, True
