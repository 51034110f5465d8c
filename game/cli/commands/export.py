"""`intenta export`: tables for a spreadsheet, or the EEG as BIDS."""

from pathlib import Path
from typing import Annotated

import typer

from bci.errors import BciError
from game.cli.options import JsonFlag
from game.cli.printing import counted, print_result, print_table, progress_bar


def export(
    folder: Annotated[Path | None, typer.Argument(help="The folder to write in.")] = None,
    out: Annotated[Path | None, typer.Option(metavar="FOLDER", help="The same as FOLDER.")] = None,
    kind: Annotated[
        str, typer.Option("--format", metavar="csv|bids", help="Tables, or the EEG and EMG.")
    ] = "csv",
    patient: Annotated[str | None, typer.Option(metavar="ID", help="Only this patient.")] = None,
    locale: Annotated[
        str | None,
        typer.Option(
            "--locale",
            "--language",
            metavar="CODE",
            help="en writes 1.5,2 and es writes 1,5;2. By default, as this computer does.",
        ),
    ] = None,
    names: Annotated[bool, typer.Option("--names", help="Put names and free text in CSV.")] = False,
    overwrite: Annotated[bool, typer.Option("--overwrite", help="Replace CSV files.")] = False,
    as_json: JsonFlag = False,
) -> None:
    """Export sessions and trials as CSV, or the signals as a BIDS data set without names."""
    from game.records import Store

    place, kind = out or folder, kind.lower()
    if kind not in ("csv", "bids"):
        raise BciError(f"There is no format {kind!r}. Use --format csv or --format bids.")
    if place is None:
        raise BciError("Name a folder to write in, as in `intenta export results`.")
    if kind == "bids" and names:
        raise BciError("A BIDS export never holds names. Leave out --names.")
    with Store.open() as store, progress_bar("Exporting") as progress:
        if kind == "bids":
            from game.records.export.bids import export_bids

            done = export_bids(store, place, patient=patient, progress=progress)
        else:
            from game.records.export.tables import export_csv

            done = export_csv(
                store,
                place,
                patient=patient,
                locale=locale,
                names=names,
                overwrite=overwrite,
                progress=progress,
            )
    text = f"Exported {counted(done.sessions, 'session')} to {done.path}"
    print_result(text, vars(done) | {"path": str(done.path)}, done.notes, as_json=as_json)
    if done.subjects and not as_json:
        print_table(["Patient", "Label in the data set"], done.subjects.items())
