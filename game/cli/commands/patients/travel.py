"""`intenta patients send` and `intenta patients receive`."""

from pathlib import Path
from typing import Annotated

import typer

from game.cli.archives import ask_password, stopping_cleanly
from game.cli.options import JsonFlag
from game.cli.printing import counted, print_result, progress_bar


def send(
    id: Annotated[str, typer.Argument(metavar="ID", help="The patient's ID.")],
    file: Annotated[Path, typer.Argument(help="A file to write, or a folder for a dated one.")],
    overwrite: Annotated[bool, typer.Option("--overwrite", help="Replace that file.")] = False,
    as_json: JsonFlag = False,
) -> None:
    """Write one patient, with everything of theirs, to an encrypted file for another computer.

    The password is asked for, or read from INTENTA_PASSWORD.
    """
    from game.records import Store
    from game.records.travel.sending import send_patient

    with stopping_cleanly(), Store.open() as store:
        store.patients.get(id)
        password = ask_password(new=True)
        with progress_bar("Writing") as progress:
            sent = send_patient(store, id, file, password, overwrite=overwrite, progress=progress)
    text = f"Wrote {sent.patient} with {counted(sent.sessions, 'session')} to {sent.path}"
    print_result(text, vars(sent) | {"path": str(sent.path)}, sent.notes, as_json=as_json)


def receive(
    file: Annotated[Path, typer.Argument(help="A file from `intenta patients send`.")],
    new_id: Annotated[
        str | None,
        typer.Option("--as", metavar="ID", help="For a new patient whose ID is taken here."),
    ] = None,
    as_json: JsonFlag = False,
) -> None:
    """Merge a patient's file into these records. Nothing is lost, and nothing comes twice.

    The password is asked for, or read from INTENTA_PASSWORD.
    """
    from game.records import Store
    from game.records.travel.receiving import check_file, receive_patient

    check_file(file)
    password = ask_password(new=False)
    with stopping_cleanly(), Store.open() as store, progress_bar("Receiving") as progress:
        received = receive_patient(store, file, password, new_id=new_id, progress=progress)
    result = vars(received) | {"patient": received.patient.as_json()}
    print_result("\n".join(received.lines()), result, received.notes, as_json=as_json)
