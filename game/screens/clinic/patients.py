"""The list of patients: finding one, or adding one."""

from collections.abc import Callable
from contextlib import suppress

from bci.errors import StorageError
from bci.language import _
from game.engine import theme
from game.engine.theme import Tone
from game.engine.ui import (
    Badge,
    Button,
    Card,
    Hint,
    Icon,
    Label,
    ListView,
    Page,
    Row,
    TextField,
    Toggle,
    Widget,
)
from game.engine.ui.displays import TONE_ICONS
from game.records import Patient
from game.records.clinic.handover import handover
from game.records.progress.formatting import short_day
from game.screens import words
from game.screens.shell import AppScreen, Shell


class PatientsScreen(AppScreen):
    """Lists the patients, and calls `on_pick` with one, old or new.

    With `archive`, the archived can be listed too. A patient may be watching, so a list from which
    a visit or a game begins shows only the IDs, until the therapist asks for more.
    """

    def __init__(
        self, app: Shell, title: str, on_pick: Callable[[Patient], object], *, archive: bool = False
    ) -> None:
        super().__init__(app)
        self._title, self._on_pick, self._offers_archive = title, on_pick, archive
        self._archived, self._names = False, archive
        self._marks: dict[str, Tone | None] = {}
        self._search = TextField("", self._find, on_submit=self._take_match)
        self._list = _PatientList(self._search, self._row, self._on_pick)

    def on_enter(self) -> None:
        self.app.choose_patient(None)
        self._marks.clear()
        self._names = self._offers_archive

    def build(self) -> Widget:
        self._search.placeholder = _("Find by ID, name or condition")
        self._find(self._search.text)
        archived = Toggle(_("Archived"), self._archived, self._show_archived)
        new = Button(_("New patient"), self._add, kind="primary", icon="plus")
        names = Toggle(_("Show names"), self._names, self._show_names)
        tools = Row(self._search.sized(grow=1), archived if self._offers_archive else names, gap=28)
        body = Card(tools, self._list.autofocus())
        receive = Button(_("Receive a patient"), self._receive, icon="folder")
        actions = [receive if self._offers_archive else None, new.autofocus()]
        return Page(self._title, body, on_back=self.back, actions=actions)

    def _row(self, patient: Patient) -> Widget:
        last = patient.last_session_at
        when = short_day(last.date()) if last else _("No visits yet")
        # One who was searched for is named, so that the therapist can check it is them.
        named = self._names or (self._search.text.strip() and len(self._list.items) == 1)
        title = words.patient_title(patient) if named else patient.id
        condition = Hint(patient.condition, max_lines=1)
        tone = self._mark(patient)
        return Row(
            Icon("person", color=theme.ACCENT),
            Label(title, theme.STRONG, max_lines=1).sized(grow=1),
            Badge(_("Needs attention"), tone=tone, icon=TONE_ICONS[tone]) if tone else None,
            condition.sized(280) if self._offers_archive else None,
            Hint(when, align="right").sized(150),
            Icon("chevron_right", color=theme.MUTED),
        )

    def _mark(self, patient: Patient) -> Tone | None:
        if patient.id not in self._marks and not patient.archived:
            # A record that cannot be read needs attention too, and must not hide the others.
            self._marks[patient.id] = "bad"
            with suppress(StorageError):
                told = handover(self.app.store, patient.id)
                if not told.blocks_play:
                    self._marks[patient.id] = "warn" if told.needs_attention else None
        return self._marks.get(patient.id)

    def _show_names(self, shown: bool) -> None:
        self._names = shown
        self._find(self._search.text)

    def _receive(self) -> None:
        from game.screens.clinic.data.travel import receive_patient

        receive_patient(self.app, self._added)

    def _find(self, text: str) -> None:
        self._list.items = self.app.store.patients.find(text, archived=self._archived)
        nobody = (
            _("Nobody is archived.") if self._archived else _("No patients yet. Add the first one.")
        )
        self._list.empty.text = _("Nobody matches.") if text.strip() else nobody

    def _take_match(self) -> None:
        if len(self._list.items) == 1:
            self._on_pick(self._list.items[0])
        elif self._list.items:
            self.layer.focus = self._list

    def _show_archived(self, archived: bool) -> None:
        self._archived = archived
        self._find(self._search.text)

    def _add(self) -> None:
        from game.screens.clinic.details import DetailsScreen

        self.app.push(DetailsScreen(self.app, None, self._added))

    def _added(self, patient: Patient) -> None:
        self._search.text, self._archived = "", patient.archived
        self.app.pop_to(self)
        ids = [each.id for each in self._list.items]
        self._list.cursor, self.layer.focus = ids.index(patient.id), self._list
        self._on_pick(patient)


class _PatientList(ListView[Patient]):
    """The list of patients, over which typing begins a search."""

    def __init__(
        self,
        search: TextField,
        row: Callable[[Patient], Widget],
        on_pick: Callable[[Patient], object],
    ) -> None:
        super().__init__([], row, on_pick)
        self._search = search

    def on_text(self, text: str) -> None:
        if self.layer and text.strip():
            self.layer.focus = self._search
            self._search.on_text(text)
