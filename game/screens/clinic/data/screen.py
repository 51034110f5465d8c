"""Backing up, restoring, repairing and exporting."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import TypeVar

from bci.language import _
from game.engine import theme
from game.engine.ui import (
    Action,
    Column,
    FilePicker,
    Grid,
    Hint,
    Icon,
    Label,
    Page,
    Row,
    Tile,
    Widget,
)
from game.records import Store
from game.records.backup.restore import Restored, restore_backup, verify_backup
from game.records.backup.writing import write_backup
from game.records.storage import damage, encryption
from game.records.storage.folder import Progress
from game.screens.clinic.data.passwords import ask_password, choose_password
from game.screens.clinic.saving import (
    choose_folder,
    last_folder,
    tell_outcome,
    unused_name,
    with_progress,
)
from game.screens.shell import AppScreen

Saved = tuple[Path, Sequence[str]]
T = TypeVar("T")


class DataScreen(AppScreen):
    def build(self) -> Widget:
        tiles = (
            _tile(
                "save",
                _("Back up"),
                _("Everything in one file. Keep it on another drive, in a safe place."),
                self._back_up,
            ),
            _tile(
                "lock",
                _("Encrypted backup"),
                _("The same, but nobody can read it without your password."),
                partial(choose_password, self.app, self._back_up),
            ),
            _tile(
                "refresh",
                _("Restore"),
                _("Go back to a backup. It takes the place of all the records here."),
                self._choose_backup,
            ),
            _tile(
                "search",
                _("Repair"),
                _("Look for damage in the records, and save all that can be read."),
                self._repair,
            ),
            _tile(
                "chart",
                _("Export tables"),
                _("Visits, sessions and trials for a spreadsheet, without names."),
                partial(self._save, _("Exporting"), self._tables),
            ),
            _tile(
                "signal",
                _("Export the EEG"),
                _("A BIDS data set for researchers, without names or dates."),
                partial(self._save, _("Exporting"), self._bids),
            ),
        )
        where = _("The records are kept in {path}").format(path=self.app.store.home)
        place = Hint(where, max_lines=2)
        body = Column(Grid(*tiles, columns=2, gap=16), place, gap=16)
        return Page(_("Data"), body, on_back=self.back)

    def _save(self, title: str, write: Callable[[Path, Progress], Saved]) -> None:
        """Ask for a folder, `write` there, and show the path and the warnings that it returns."""
        app = self.app

        def saved(result: Saved) -> None:
            tell_outcome(app, _("Saved"), str(result[0]), warnings=result[1])

        choose_folder(app, lambda folder: with_progress(app, title, partial(write, folder), saved))

    def _back_up(self, password: str | None = None) -> None:
        def write(folder: Path, progress: Progress) -> Saved:
            done = write_backup(self.app.store, folder, password=password, progress=progress)
            return done.path, done.notes

        self._save(_("Backing up"), write)

    def _tables(self, folder: Path, progress: Progress) -> Saved:
        from game.records.export.tables import export_csv

        out = unused_name(self.app, folder, "tables")
        done = export_csv(self.app.store, out, locale=None, progress=progress)
        return done.path, done.notes

    def _bids(self, folder: Path, progress: Progress) -> Saved:
        from game.records.export.bids import export_bids

        done = export_bids(self.app.store, unused_name(self.app, folder, "bids"), progress=progress)
        return done.path, done.notes

    def _choose_backup(self) -> None:
        def chosen(paths: list[Path]) -> None:
            if encryption.is_encrypted(paths[0]):
                ask_password(self.app, partial(self._check, paths[0]))
            else:
                self._check(paths[0], None)

        suffixes, start = [".zip", encryption.SUFFIX], last_folder(self.app)
        self.app.show(FilePicker(_("Choose a backup"), chosen, suffixes=suffixes, start=start))

    def _check(self, path: Path, password: str | None) -> None:
        def opens(progress: Progress) -> bool:
            try:
                return bool(verify_backup(path, password=password, progress=progress))
            except encryption.WrongPasswordError:
                return False

        def ask(opened: bool) -> None:
            if not opened:
                ask_password(self.app, partial(self._check, path), wrong=True)
                return
            title = _("Replace the records with this backup?")
            text = _("The records that are here now are set aside whole, not erased.")
            restore = partial(self._restore, path, password)
            self.app.confirm(title, text, _("Restore"), restore, danger=True)

        with_progress(self.app, _("Checking the backup"), opens, ask)

    def _restore(self, path: Path, password: str | None) -> None:
        def restore(home: Path, progress: Progress) -> Restored:
            return restore_backup(path, home, replace=True, password=password, progress=progress)

        def done(restored: Restored) -> None:
            text = _("Restored. Patients: {patients}. Sessions: {sessions}.")
            text = text.format(patients=restored.patients, sessions=restored.sessions)
            if restored.notes:
                tell_outcome(self.app, _("Restore"), text, warnings=restored.notes)
            else:
                self.app.toast(text)

        self._with_records_closed(_("Restoring"), restore, done)

    def _repair(self) -> None:
        def done(repaired: damage.Repaired | None) -> None:
            if repaired:
                tell_outcome(self.app, _("Repaired"), repaired.line, warnings=repaired.notes)
            else:
                self.app.toast(_("The database is sound. Nothing was changed."))

        self._with_records_closed(_("Checking"), lambda home, _tell: damage.repair(home), done)

    def _with_records_closed(
        self, title: str, change: Callable[[Path, Progress], T], then: Callable[[T], None]
    ) -> None:
        app, home = self.app, self.app.store.home

        def work(progress: Progress) -> T:
            app.store.close()
            try:
                return change(home, progress)
            finally:
                app.store = Store.open(home)

        def done(result: T) -> None:
            app.reload()
            self.refresh()
            then(result)

        with_progress(app, title, work, done)


def _tile(icon: str, title: str, text: str, action: Action) -> Widget:
    words = Column(Label(title, theme.HEADING), Label(text, color=theme.MUTED), gap=4)
    row = Row(Icon(icon, 52, color=theme.ACCENT), words.sized(grow=1), gap=24)
    return Tile(row, action=action, pad=20, justify="center").sized(height=138)
