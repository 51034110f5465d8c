"""Saves reports, exports and backups with their progress shown, and copies a visit's note."""

import itertools
import sys
import webbrowser
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TypeVar

from bci.language import _
from game.engine.ui import Action, Alert, Button, FilePicker, Notice, ProgressBar, clipboard
from game.records import Visit
from game.records.clinic.visit_note import visit_note
from game.records.storage.folder import Progress
from game.screens.shell import Shell

T = TypeVar("T")


def with_progress(
    app: Shell, title: str, work: Callable[[Progress], T], on_done: Callable[[T], object]
) -> None:
    """Run `work` in the background, under a dialog whose bar it moves."""
    bar = ProgressBar(0.0)

    def tell(share: float) -> None:
        app.jobs.call_soon(lambda: setattr(bar, "value", share))

    app.run_in_background(lambda: work(tell), on_done, busy=title, bar=bar)


def last_folder(app: Shell) -> Path | None:
    return Path(app.settings.last_folder) if app.settings.last_folder else None


def choose_folder(app: Shell, then: Callable[[Path], object]) -> None:
    """Ask for a folder to save in, and remember it for the next time."""

    def chosen(paths: list[Path]) -> None:
        app.change_settings(last_folder=str(paths[0]))
        then(paths[0])

    title = _("Choose a folder to save in")
    app.show(FilePicker(title, chosen, mode="folder", start=last_folder(app)))


def tell_outcome(
    app: Shell, title: str, *lines: str, warnings: Sequence[str] = (), then: Action | None = None
) -> None:
    """Say that some work is done, with its warnings."""
    notices = (Notice(warning, tone="warn") for warning in warnings)
    app.show(Alert(title, *lines, *notices, tone="good", then=then, width=820))


def unused_name(app: Shell, folder: Path, stem: str, suffix: str = "") -> Path:
    """Return a path in `folder` with today's date, and a number if that name is taken."""
    dated = f"intenta-{stem}-{app.store.database.clock():%Y-%m-%d}"
    names = (f"{dated}{f'-{n}' if n > 1 else ''}{suffix}" for n in itertools.count(1))
    return next(folder / name for name in names if not (folder / name).exists())


def reports_folder() -> Path:
    from platformdirs import user_documents_path

    return user_documents_path() / "Intenta reports"


def save_report(app: Shell, *, visit: int | None = None, discharge: bool = False) -> None:
    """Write the chosen patient's report of one visit, of all or of the discharge, and open it."""
    patient, language = app.chosen_patient.id, app.therapist_language

    def write(progress: Progress) -> tuple[Path, bool]:
        from game.records import report

        written = report.save_report(
            app.store,
            patient,
            reports_folder(),
            visit=visit,
            language=language,
            discharge=discharge,
            progress=progress,
        )
        path = written.pdf or written.path
        return path, open_document(path)

    def saved(result: tuple[Path, bool]) -> None:
        path, opened = result
        if opened:
            app.toast(_("Saved as {path}").format(path=path))
        else:
            unopened = _("No program on this computer offered to open it.")
            tell_outcome(app, _("Saved"), str(path), unopened)

    with_progress(app, _("Writing the report"), write, saved)


def open_document(path: Path) -> bool:
    """Open a file in the desktop's own viewer, and return whether one was found."""
    if sys.platform == "win32":
        # A file: address with accents or spaces does not reach every viewer there.
        return webbrowser.open(str(path))
    return webbrowser.open(path.as_uri())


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
