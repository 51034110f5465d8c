"""Asking for the password of an encrypted file, and for a new one."""

from collections.abc import Callable

from bci.errors import BciError
from bci.language import _
from game.engine.ui import Field, FormDialog, TextField
from game.screens.shell import Shell


def ask_password(app: Shell, then: Callable[[str], object], *, wrong: bool = False) -> None:
    """Ask for a file's password, again if the last one was `wrong`."""
    refusal = _("That is not this file's password. Type it again.")

    def check() -> None:
        if not field.text:
            raise BciError(refusal)
        then(field.text)

    field = TextField(secret=True, on_submit=lambda: dialog.submit())
    dialog = FormDialog(
        _("Open the file"),
        _("Type the password that was chosen when this file was made."),
        Field(_("Password"), field),
        yes=_("Continue"),
        action=check,
        width=760,
    )
    if wrong:
        dialog.report(refusal)
    app.show(dialog)


def choose_password(app: Shell, then: Callable[[str], object]) -> None:
    """Ask twice for a new password."""

    def check() -> None:
        from game.records.storage.encryption import SHORTEST_PASSWORD

        if len(first.text) < SHORTEST_PASSWORD:
            text = _("Use at least {count} characters. A few words are easy to remember.")
            raise BciError(text.format(count=SHORTEST_PASSWORD))
        if again.text != first.text:
            raise BciError(_("The two passwords differ. Type them again."))
        then(first.text)

    first, again = TextField(secret=True), TextField(secret=True, on_submit=lambda: dialog.submit())
    dialog = FormDialog(
        _("Choose a password"),
        _("Nobody can open the file without it, and it cannot be recovered. Keep it apart."),
        Field(_("Password"), first),
        Field(_("Password again"), again),
        yes=_("Continue"),
        action=check,
        width=760,
    )
    app.show(dialog)
