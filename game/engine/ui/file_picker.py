"""Choosing files and folders without leaving the window."""

import os
import stat
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Literal

from bci.language import _
from game.engine import theme
from game.engine.places import list_places, typed_path
from game.engine.ui.buttons import Button
from game.engine.ui.dialogs import Dialog
from game.engine.ui.displays import Icon, Label
from game.engine.ui.layout import Row
from game.engine.ui.scrolling import ListView
from game.engine.ui.text_field import TextField
from game.engine.ui.widget import Widget

PickerMode = Literal["file", "files", "folder"]


class FilePicker(Dialog):
    """A dialog that gives `on_pick` one file, several, or one folder. A path can also be typed."""

    def __init__(
        self,
        title: str,
        on_pick: Callable[[list[Path]], object],
        *,
        mode: PickerMode = "file",
        suffixes: Sequence[str] = (),
        start: Path | None = None,
    ) -> None:
        self._on_pick, self._mode = on_pick, mode
        self._suffixes = tuple(suffix.lower() for suffix in suffixes)
        self._folder = Path.home()
        self._ticked: list[Path] = []
        self._places: dict[Path, str] = {}
        """While the list shows the drives and not a folder, their names."""
        self._path = TextField(on_submit=self._follow_typed, max_length=1000).named(_("Folder"))
        self._problem = Label("", theme.SMALL, color=theme.BAD, max_lines=2)
        empty = _("Nothing to open in this folder.")
        self._list = ListView[Path]([], self._row, self._open, row_height=50, empty=empty)
        up = Button(_("Up"), self._go_up, icon="up")
        drives = Button(_("Drives"), self._show_places, icon="save")
        go = Button("", self._follow_typed, icon="next").named("go")
        self._choose = Button(_("Choose"), self._finish, kind="primary")
        super().__init__(
            title,
            Row(drives, up, self._path.sized(grow=1), go),
            self._problem,
            self._list.sized(height=325).autofocus(),
            buttons=[Button(_("Cancel")), None if mode == "file" else self._choose],
            width=940,
        )
        # Unlike the dialog's other buttons, it stays open if the typed folder is wrong.
        self._choose.action = self._finish
        self._enter(start if start and os.path.isdir(start) else Path.home())  # noqa: PTH112

    def _enter(self, folder: Path) -> bool:
        try:
            with os.scandir(folder) as entries:
                shown = [entry for entry in entries if not _is_hidden(entry)]
        except (OSError, ValueError):
            self._report(_("That folder cannot be opened. Check the path, or choose another."))
            return False
        self._folder, self._places = folder, {}
        self._folders = {Path(entry.path) for entry in shown if _is_folder(entry)}
        paths = filter(self._wanted, (Path(entry.path) for entry in shown))
        ordered = sorted(paths, key=lambda path: (path not in self._folders, path.name.casefold()))
        self._show(str(folder), ordered)
        return True

    def _go_up(self) -> None:
        if self._places or self._folder.parent == self._folder:
            self._show_places()
        else:
            self._enter(self._folder.parent)

    def _show_places(self) -> None:
        """Listed anew each time, since a stick may just have been plugged in."""
        self._places = list_places()
        self._folders = set(self._places)
        self._show("", list(self._places))

    def _show(self, typed: str, paths: list[Path]) -> None:
        self._ticked = []
        self._path.text, self._path.caret = typed, len(typed)
        self._list.items = paths
        self._list.cursor, self._list.offset = 0, 0
        self._choose.enabled = self._mode == "folder"
        self._report("")

    def _wanted(self, path: Path) -> bool:
        is_wanted_file = self._mode != "folder" and path.name.lower().endswith(self._suffixes or "")
        return path in self._folders or is_wanted_file

    def _row(self, path: Path) -> Widget:
        icon = Icon("folder" if path in self._folders else "file", color=theme.ACCENT)
        tick = Icon("good", color=theme.ACCENT) if path in self._ticked else None
        return Row(icon, Label(self._places.get(path, path.name), max_lines=1).sized(grow=1), tick)

    def _open(self, path: Path) -> None:
        if path in self._folders:
            self._enter(path)
        elif self._mode == "files":
            self._ticked = sorted(set(self._ticked) ^ {path})
            self._choose.enabled = bool(self._ticked)
            self._list.items = list(self._list.items)
        else:
            self._pick([path])

    def _follow_typed(self) -> None:
        path = typed_path(self._path.text, self._folder)
        # os.path answers False where pathlib raises, as for a name that is too long.
        if self._mode != "folder" and os.path.isfile(path):  # noqa: PTH113
            self._pick([path])
        else:
            self._enter(path)

    def _finish(self) -> None:
        if self._mode != "folder":
            self._pick(self._ticked)
        elif not self._path.text.strip():
            self._report(_("Open a drive or a folder first."))
        elif self._enter(typed_path(self._path.text, self._folder)):
            self._pick([self._folder])

    def _pick(self, paths: list[Path]) -> None:
        self.close()
        self._on_pick(paths)

    def _report(self, problem: str) -> None:
        self._problem.text, self._problem.visible = problem, bool(problem)


def _is_hidden(entry: os.DirEntry[str]) -> bool:
    # Windows lists a file's attributes with its name, so this asks the disk nothing more.
    attributes = (
        getattr(entry.stat(follow_symlinks=False), "st_file_attributes", 0)
        if os.name == "nt"
        else 0
    )
    return entry.name.startswith(".") or bool(attributes & stat.FILE_ATTRIBUTE_HIDDEN)


def _is_folder(entry: os.DirEntry[str]) -> bool:
    try:
        return entry.is_dir()
    except OSError:
        return False
