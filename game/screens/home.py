"""The first screen. The others are imported when asked for, so that it opens fast."""

from functools import partial

from bci.language import _
from game.engine import theme
from game.engine.ui import (
    Alert,
    Button,
    Column,
    Icon,
    Image,
    Label,
    Row,
    Select,
    Spacer,
    Tile,
    Widget,
)
from game.records import Patient
from game.screens import words
from game.screens.parts import captioned
from game.screens.shell import AppScreen, Shell
from game.translation import LANGUAGES, current_language


class HomeScreen(AppScreen):
    def __init__(self, app: Shell) -> None:
        super().__init__(app)
        self._news = list(app.store.settings.problems)
        if app.store.interrupted:
            self._news.append(
                _("Intenta was closed during a session. All that was played until then is kept.")
            )
        app.run_in_background(self._look_for_damage, self._tell)

    def _look_for_damage(self) -> str:
        from game.records.storage import damage

        database = self.app.store.database
        return damage.warning(database) if damage.is_damaged(database) else ""

    def _tell(self, *news: str) -> None:
        if any(news):
            self.app.show(Alert(_("Good to know"), *news, tone="accent"))

    def on_enter(self) -> None:
        # At the clinic this forgets the patient, so that nothing goes into the wrong record.
        if self.app.enter_home_use():
            from game.screens.at_home.start import AtHomeScreen

            self.app.replace(AtHomeScreen(self.app))
            return
        self._tell(*self._news)
        self._news = []

    def back(self) -> None:
        self.app.confirm(_("Quit Intenta?"), _("Everything is saved."), _("Quit"), self.app.quit)

    def build(self) -> Widget:
        visit = Button(_("Start a visit"), self._visit, kind="primary", icon="calendar", large=True)
        menu = Column(
            Spacer(),
            Label("Intenta", theme.DISPLAY, color=theme.ACCENT),
            Label(_("Imagine the movement. See it happen."), theme.LEAD, color=theme.MUTED),
            Spacer(),
            visit.autofocus(),
            Row(
                Button(_("Patients"), self._patients, icon="people").sized(grow=1),
                Button(_("Play a game"), self._play, icon="play").sized(grow=1),
            ),
            self._input_tile(),
            Row(
                Button(_("Settings"), self._settings, icon="settings").sized(grow=1),
                Button(_("Data"), self._data, icon="save").sized(grow=1),
            ),
            Spacer(),
            Row(
                self._language(), Spacer(), Button(_("Quit"), self.back, kind="quiet", icon="power")
            ),
            pad=(20, 8),
        )
        picture = Image(words.COVERS / "home.jpg", radius=28)
        return Row(menu.sized(470), picture.sized(grow=1), pad=24, gap=24, align="stretch")

    def _language(self) -> Widget | None:
        """Return a button for the one other language, or a list where there are several."""
        others = [code for code in LANGUAGES if code != current_language()]
        if len(others) > 1:
            return Select(_("Language"), LANGUAGES, current_language(), self._speak).sized(220)
        if not others:
            return None
        speak = partial(self._speak, others[0])
        return Button(LANGUAGES[others[0]], speak, kind="quiet", icon="globe")

    def _input_tile(self) -> Widget:
        app = self.app
        origin = app.source.info.origin if app.source else "keyboard"
        chosen = words.origin_title(origin) if app.source_spec else _("Headset or keyboard")
        row = captioned("headset", _("Input"), chosen, Icon("chevron_right", color=theme.MUTED))
        return Tile(row, action=self._input, pad=(20, 12))

    def _speak(self, language: str) -> None:
        self.app.change_settings(language=language)
        self.refresh()

    def _play(self) -> None:
        from game.screens.flow import choose_and_play

        choose_and_play(self.app)

    def _visit(self) -> None:
        from game.screens.clinic.patients import PatientsScreen

        def picked(patient: Patient) -> None:
            from game.screens.clinic.visit import start_visit

            self.app.choose_patient(patient)
            start_visit(self.app)

        self.app.push(PatientsScreen(self.app, _("Whose visit is it?"), picked))

    def _patients(self) -> None:
        from game.screens.clinic.patients import PatientsScreen

        def picked(patient: Patient) -> None:
            from game.screens.clinic.patient import PatientScreen

            self.app.choose_patient(patient)
            self.app.push(PatientScreen(self.app))

        self.app.push(PatientsScreen(self.app, _("Patients"), picked, archive=True))

    def _data(self) -> None:
        from game.screens.clinic.data.screen import DataScreen

        self.app.push(DataScreen(self.app))

    def _input(self) -> None:
        from game.screens.flow import choose_input

        choose_input(self.app)

    def _settings(self) -> None:
        from game.screens.settings.screen import SettingsScreen

        self.app.push(SettingsScreen(self.app))
