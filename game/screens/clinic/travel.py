"""Sending a patient to another computer, and receiving one."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from bci.language import _
from game.engine.ui import Action, Button, Dialog, Field, FilePicker, Notice, TextField, Widget
from game.records import Patient
from game.records.clinic.patients import ID_LENGTH
from game.records.storage.folder import Progress
from game.screens.clinic.passwords import ask_password, choose_password
from game.screens.clinic.saving import with_progress
from game.screens.shell import Shell

if TYPE_CHECKING:
    from game.records.storage.encryption import Password
    from game.records.travel.receiving import Received
    from game.records.travel.sending import Sent


def send_patient(
    app: Shell,
    patient: str,
    *,
    key: "Password | None" = None,
    folder: Path | None = None,
    then: Action | None = None,
) -> None:
    """Write a patient's file. The password and the folder are asked for unless they are given."""
    again = partial(send_patient, app, patient, then=then)

    def chosen(paths: list[Path]) -> None:
        app.change_settings(last_folder=str(paths[0]))
        again(key=key, folder=paths[0])

    def write(password: "Password", place: Path, progress: Progress) -> "Sent":
        from game.records.storage.folder import make_folder, writing_to
        from game.records.travel import sending

        with writing_to(place):
            make_folder(place)
        return sending.send_patient(app.store, patient, place, password, progress=progress)

    def saved(sent: "Sent") -> None:
        text = _("Take this file to the other computer, and choose Receive there.")
        tell_outcome(app, _("Saved"), [str(sent.path), text], sent.notes, then)

    if key is None:
        choose_password(app, lambda password: again(key=password, folder=folder))
    elif folder is None:
        title = _("Choose a folder to save in")
        app.show(FilePicker(title, chosen, mode="folder", start=last_folder(app)))
    else:
        with_progress(app, _("Writing the file"), partial(write, key, folder), saved)


def receive_patient(app: Shell, then: Callable[[Patient], object]) -> None:
    """Ask for a patient's file and its password, merge it, and say what was new."""
    from game.records.storage.encryption import SUFFIX, WrongPasswordError
    from game.records.travel import receiving

    def receive(path: Path, password: str, new_id: str | None = None) -> None:
        def work(tell: Progress) -> "Received | Exception":
            try:
                return receiving.receive_patient(
                    app.store, path, password, new_id=new_id, progress=tell
                )
            except (WrongPasswordError, receiving.TakenIdError) as refusal:
                return refusal

        def done(result: "Received | Exception") -> None:
            if isinstance(result, receiving.TakenIdError):
                _ask_other_id(app, result.id, partial(receive, path, password))
            elif isinstance(result, Exception):
                ask_password(app, partial(receive, path), wrong=True)
            else:
                go_on = partial(then, result.patient)
                tell_outcome(app, _("Received"), result.lines(), result.notes, go_on)

        with_progress(app, _("Receiving"), work, done)

    def chosen(paths: list[Path]) -> None:
        app.change_settings(last_folder=str(paths[0].parent))
        ask_password(app, partial(receive, paths[0]))

    title = _("Choose a patient's file")
    app.show(FilePicker(title, chosen, suffixes=[SUFFIX], start=last_folder(app)))


def last_folder(app: Shell) -> Path | None:
    return Path(app.settings.last_folder) if app.settings.last_folder else None


def _ask_other_id(app: Shell, taken: str, then: Callable[[str], object]) -> None:
    text = _("Another person here has the ID {id}. The two are kept apart: give this one another.")
    field = TextField(f"{taken}-2", max_length=ID_LENGTH).autofocus()
    buttons = [Button(_("Cancel")), Button(_("Continue"), lambda: then(field.text), kind="primary")]
    body: tuple[Widget | str, ...] = (text.format(id=taken), Field(_("ID"), field))
    app.show(Dialog(_("That ID is taken"), *body, buttons=buttons, tone="warn"))


def tell_outcome(
    app: Shell, title: str, lines: list[str], warnings: tuple[str, ...], then: Action | None
) -> None:
    body: tuple[Widget | str, ...] = (
        *lines,
        *(Notice(warning, tone="warn") for warning in warnings[:5]),
    )
    close = Button(_("Close"), then, kind="primary")
    app.show(Dialog(title, *body, buttons=[close], tone="good", on_escape=then, width=820))
