"""`intenta backup`, `intenta restore` and `intenta repair`."""

from pathlib import Path
from typing import Annotated

import typer

from game.cli.archives import ask_password, stopping_cleanly
from game.cli.options import JsonFlag
from game.cli.printing import counted, print_result, progress_bar


def backup(
    file: Annotated[
        Path | None, typer.Argument(help="A .zip to write, or a folder for one with today's date.")
    ] = None,
    out: Annotated[Path | None, typer.Option(metavar="FILE", help="The same as FILE.")] = None,
    overwrite: Annotated[bool, typer.Option("--overwrite", help="Replace that file.")] = False,
    encrypt: Annotated[
        bool, typer.Option("--encrypt", help="Ask for a password, or read INTENTA_PASSWORD.")
    ] = False,
    as_json: JsonFlag = False,
) -> None:
    """Write all data to one archive with checksums. It is safe to do during play."""
    from game.records import Store
    from game.records.backup.writing import write_backup

    path, password = out or file or Path(), ask_password(new=True) if encrypt else None
    with stopping_cleanly(), Store.open() as store, progress_bar("Backing up") as progress:
        done = write_backup(store, path, overwrite=overwrite, password=password, progress=progress)
    text = f"Backed up {_held(done.patients, done.sessions)} to {done.path}"
    print_result(text, vars(done) | {"path": str(done.path)}, done.notes, as_json=as_json)


def restore(
    file: Annotated[Path, typer.Argument(help="An archive from `intenta backup`.")],
    replace: Annotated[
        bool, typer.Option("--replace", help="Set aside the data that is there. It is kept.")
    ] = False,
    to: Annotated[
        Path | None, typer.Option(metavar="FOLDER", help="Restore here, not in the data folder.")
    ] = None,
    check: Annotated[bool, typer.Option("--check", help="Only verify the archive.")] = False,
    as_json: JsonFlag = False,
) -> None:
    """Verify a backup, then put it in the data folder. An encrypted one asks for its password."""
    from game.records.backup.restore import restore_backup, verify_backup
    from game.records.storage.encryption import is_encrypted

    password = ask_password(new=False) if is_encrypted(file) else None
    if check:
        with progress_bar("Checking") as progress:
            files = verify_backup(file, password=password, progress=progress)
        text = f"{file} is whole: every file matches its checksum."
        print_result(text, {"files": files}, as_json=as_json)
        return
    with progress_bar("Restoring") as progress:
        done = restore_backup(file, to, replace=replace, password=password, progress=progress)
    text = f"Restored {_held(done.patients, done.sessions)} to {done.home}"
    text += f"\nWhat was there before is kept in {done.kept}" if done.kept else ""
    paths = {"home": str(done.home), "kept": done.kept and str(done.kept)}
    print_result(text, vars(done) | paths, done.notes, as_json=as_json)


def repair(as_json: JsonFlag = False) -> None:
    """Save all that can be read of a damaged database. The damaged one is kept."""
    from game.records.storage import damage

    if done := damage.repair():
        result = {"damaged": True} | vars(done) | {"kept": str(done.kept)}
        print_result(done.line, result, done.notes, as_json=as_json)
    else:
        text = "The database is sound. Nothing was changed."
        print_result(text, {"damaged": False}, as_json=as_json)


def _held(patients: int, sessions: int) -> str:
    return f"{counted(patients, 'patient')} and {counted(sessions, 'session')}"
