"""Recordings made elsewhere: reading them, and saying which marker is which class."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

import bci
from bci.errors import BciError, FormatError
from bci.events import REST
from bci.language import _
from game.engine import theme
from game.engine.ui import (
    Card,
    FilePicker,
    FormDialog,
    Label,
    Notice,
    Page,
    Row,
    Select,
    Spacer,
    Stepper,
    TextField,
    Toggle,
    Widget,
)
from game.records.decoders.training import suggested_markers
from game.screens import words
from game.screens.parts import captioned, continue_button
from game.screens.shell import AppScreen, Shell
from game.therapy.level import Level
from game.therapy.protocols import IMAGERY_S

if TYPE_CHECKING:
    from bci import Recording

_TRIAL_LENGTHS_S = [half / 2 for half in range(4, 21)]


@dataclass(frozen=True)
class MarkerChoice:
    markers: dict[str, str]
    trial_s: float
    executed: bool


def pick_recordings(
    app: Shell, on_done: Callable[[list[Path], "list[Recording]", float | None], object]
) -> None:
    """Ask for files and read them. `on_done` also gets the rate, where it had to be typed."""
    from bci.inputs.formats import SUFFIXES

    def read(paths: list[Path], rate_hz: float | None = None) -> None:
        def refused(error: Exception) -> None:
            if isinstance(error, FormatError) and "--rate" in str(error):
                _ask_rate(app, partial(read, paths))
            else:
                app.show_error(error)

        app.run_in_background(
            lambda: [bci.read(path, rate_hz) for path in paths],
            lambda recordings: on_done(paths, recordings, rate_hz),
            on_error=refused,
            busy=_("Reading the recording"),
        )

    title = _("Choose one or more recordings")
    app.show(FilePicker(title, read, mode="files", suffixes=tuple(SUFFIXES)))


def _ask_rate(app: Shell, on_done: Callable[[float], object]) -> None:
    def check() -> None:
        try:
            rate_hz = float(field.text.replace(",", "."))
        except ValueError:
            raise BciError(_("Type a number, such as 250.")) from None
        on_done(rate_hz)

    title = _("Samples a second")
    text = _("The file does not say how fast it was sampled. The headset's manual does.")
    field = TextField(on_submit=lambda: dialog.submit(), max_length=10).named(title)
    dialog = FormDialog(title, text, field, yes=_("Continue"), action=check)
    app.show(dialog)


class MarkersScreen(AppScreen):
    """Asks which marker stands for each class. Rest may be left without one."""

    def __init__(
        self,
        app: Shell,
        level: Level,
        recordings: Sequence["Recording"],
        on_done: Callable[[MarkerChoice], object],
    ) -> None:
        super().__init__(app)
        self._level, self._recordings, self._on_done = level, recordings, on_done
        self._counts = Counter(marker.label for each in recordings for marker in each.markers)
        self._markers = suggested_markers(level, recordings[0])
        self._length = Stepper(_TRIAL_LENGTHS_S, IMAGERY_S, text=lambda s: f"{words.decimal(s)} s")
        self._executed = Toggle(_("The movement was made or attempted"), False)

    def build(self) -> Widget:
        chosen = list(self._markers.values())
        twice = len(set(chosen)) < len(chosen)
        complete = set(self._level.classes) <= set(self._markers) and not twice
        problem = _("Give each movement a marker of its own.")
        if not self._counts:
            problem = _(
                "The recording has no markers, so it has no trials. Choose one made with cues."
            )
        form = Card(
            *(self._select(name) for name in (*self._level.classes, REST)),
            None if complete else Notice(problem, tone="warn"),
            Spacer(),
            Row(Label(_("Length of a trial")).sized(grow=1), self._length),
            self._executed,
        )
        notes = dict.fromkeys(note for each in self._recordings for note in each.notes)
        files = Card(*map(_describe, self._recordings), *map(Notice, notes))
        go = continue_button(self._finish, enabled=complete)
        return Page(
            _("Which marker is which movement?"),
            Row(files.sized(grow=2), form.sized(grow=3), align="stretch", gap=24),
            on_back=self.back,
            actions=[go],
        )

    def _select(self, name: str) -> Widget:
        def choose(marker: str) -> None:
            others = {key: value for key, value in self._markers.items() if key != name}
            self._markers = others | ({name: marker} if marker else {})
            self.refresh()

        options = {"": _("No marker")} | {
            label: _("{marker} ({count} times)").format(marker=label, count=count)
            for label, count in sorted(self._counts.items())
        }
        title = words.class_title(name)
        select = Select(title, options, self._markers.get(name, ""), choose)
        return Row(Label(title, theme.STRONG).sized(220), select.sized(grow=1))

    def _finish(self) -> None:
        self._on_done(MarkerChoice(self._markers, self._length.value, self._executed.value))


def _describe(recording: "Recording") -> Widget:
    facts = _("{channels} channels · {rate:g} Hz · {length}").format(
        channels=len(recording.channels),
        rate=recording.rate_hz,
        length=words.clock(recording.duration_s),
    )
    return captioned("file", facts, recording.path.name if recording.path else _("Recording"))
