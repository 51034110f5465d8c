"""`intenta report`: a visit or a course as HTML or PDF."""

from pathlib import Path
from typing import Annotated

import typer

from game.cli import options
from game.cli.printing import print_result, progress_bar


def report(
    patient: options.PatientId,
    out: Annotated[
        Path, typer.Option("--out", metavar="FILE", help="The file to write: .html or .pdf.")
    ],
    visit: Annotated[
        int | None, typer.Option(metavar="N", help="One visit, counted from 1, not the course.")
    ] = None,
    language: Annotated[
        str | None,
        typer.Option(metavar="CODE", help="Such as en or es, where it is not the patient's."),
    ] = None,
    discharge: Annotated[
        bool, typer.Option("--discharge", help="The course on one page, with a line to sign.")
    ] = False,
    as_json: options.JsonFlag = False,
) -> None:
    """Write a patient's progress as one HTML or PDF file, on A4."""
    from game.records import Store
    from game.records.report import write_report

    with Store.open() as store, progress_bar("Writing the report") as progress:
        written = write_report(
            store,
            patient,
            out,
            visit=visit,
            language=language,
            discharge=discharge,
            progress=progress,
        )
    text = "\n".join([*written.summary, f"Report: {written.path}"])
    print_result(text, written.as_json(), as_json=as_json)
