"""Sending a patient to another computer, and receiving one."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from bci.language import _
from game.engine.ui import Button, Dialog, Field, FilePicker, TextField
from game.records import Patient
from game.records.clinic.patients import ID_LENGTH
from game.records.storage.folder import Progress, make_folder, writing_to
from game.screens.clinic.data.passwords import ask_password, choose_password
from game.screens.clinic.saving import choose_folder, last_folder, tell_outcome, with_progress
from game.screens.shell import Shell

if TYPE_CHECKING:
    from game.records.storage.encryption import Password
    from game.records.travel.receiving import Received
    from game.records.travel.sending import Sent


def send_patient(app: Shell, patient: str) -> None:
    """Ask for a password and a folder, and write the patient's file there."""
    choose_password(app, lambda key: choose_folder(app, partial(write_patient, app, patient, key)))


def write_patient(app: Shell, patient: str, key: "Password", folder: Path) -> None:
    """Write a patient's file into `folder`, which is made if need be."""

    def write(progress: Progress) -> "Sent":
        from game.records.travel import sending

        with writing_to(folder):
            make_folder(folder)
        return sending.send_patient(app.store, patient, folder, key, progress=progress)

    def saved(sent: "Sent") -> None:
        text = _("Take this file to the other computer, and choose Receive there.")
        tell_outcome(app, _("Saved"), str(sent.path), text, warnings=sent.notes)

    with_progress(app, _("Writing the file"), write, saved)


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
                tell_outcome(app, _("Received"), *result.lines(), warnings=result.notes, then=go_on)

        with_progress(app, _("Receiving"), work, done)

    def chosen(paths: list[Path]) -> None:
        app.change_settings(last_folder=str(paths[0].parent))
        ask_password(app, partial(receive, paths[0]))

    title = _("Choose a patient's file")
    app.show(FilePicker(title, chosen, suffixes=[SUFFIX], start=last_folder(app)))


def _ask_other_id(app: Shell, taken: str, then: Callable[[str], object]) -> None:
    text = _("Another person here has the ID {id}. The two are kept apart: give this one another.")
    field = TextField(f"{taken}-2", max_length=ID_LENGTH).autofocus()
    buttons = [Button(_("Cancel")), Button(_("Continue"), lambda: then(field.text), kind="primary")]
    title, body = _("That ID is taken"), text.format(id=taken)
    app.show(Dialog(title, body, Field(_("ID"), field), buttons=buttons, tone="warn"))
