"""Copying a visit's note to the clipboard."""

from bci.language import _
from game.engine.ui import Alert, Button, clipboard
from game.records import Visit
from game.records.clinic.visit_note import visit_note
from game.screens.shell import Shell


def copy_button(app: Shell, visit: Visit) -> Button:
    """Return the button. Where the desktop has no clipboard, it shows the note instead."""

    def copy() -> None:
        note = visit_note(app.store, visit)

        def copied(worked: bool) -> None:
            if worked:
                app.toast(_("The note is copied. Paste it into the clinic's system."))
            else:
                app.show(Alert(_("The note could not be copied"), note, width=980))

        app.run_in_background(lambda: clipboard.write_clipboard(note), copied)

    return Button(_("Copy the note"), copy, icon="edit")
