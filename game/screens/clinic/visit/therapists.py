"""Choosing the therapist's name, from those who have given visits or by typing a new one."""

from collections.abc import Callable

from bci.language import _
from game.engine.ui import Button, Dialog, Select, TextField
from game.records.clinic.validation import clean_text
from game.screens.shell import Shell

_NEW = "\n"
"""No name has a line break."""


def therapist_select(app: Shell, name: str, on_change: Callable[[str], object]) -> Select[str]:
    """Return the control. The name that is chosen is also the one offered next time."""

    def chosen(picked: str) -> None:
        if picked == _NEW:
            ask()
            return
        picked = clean_text(picked, what=_("The name"))
        app.change_settings(therapist=picked)
        on_change(picked)

    def ask() -> None:
        def keep() -> None:
            on_change(name)

        field = TextField(on_submit=lambda: save.activate()).named(_("Your name"))
        save = Button(_("Save"), lambda: chosen(field.text.strip() or name), kind="primary")
        buttons = [Button(_("Cancel"), keep), save]
        app.show(Dialog(_("Your name"), field.autofocus(), buttons=buttons, on_escape=keep))

    known = (name, app.settings.therapist, *app.store.visits.therapists())
    options = {each: each for each in known if each} | {_NEW: _("Another name…")}
    title = _("Therapist")
    if name:
        return Select(title, options, name, chosen)
    unnamed = Select(title, {"": _("Add your name")} | options, "", chosen)
    if len(options) == 1:
        unnamed.action = ask
    return unnamed
