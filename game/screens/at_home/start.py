"""The one screen on which a computer opens while it is handed to a patient."""

import time
from functools import partial
from pathlib import Path

from bci.errors import BciError
from bci.language import N_, _
from game.engine import theme
from game.engine.ui import (
    Action,
    Button,
    Card,
    Column,
    Dialog,
    Icon,
    Label,
    Notice,
    Page,
    TextField,
    Tile,
    Widget,
    enlarged,
)
from game.records.clinic import at_home
from game.records.progress.worlds import growths_of
from game.screens.clinic.adverse_events import AdverseEventsScreen, DecisionScreen, emergency_text
from game.screens.clinic.visit import start_visit_at_home
from game.screens.parts import facing
from game.screens.shell import AppScreen, Shell
from game.screens.worlds import AlbumScreen, world_card
from game.therapy.worlds import world_of

_RESTING: dict[at_home.State, tuple[str, str]] = {
    "done": (N_("That is all for today"), N_("Come back on your next therapy day.")),
    "limit": (N_("That is enough for today"), N_("Rest now, and come back another day.")),
    "over": (N_("The course is complete"), N_("Make the file, and take it to your therapist.")),
}
_FREE_TRIES, _WAIT_S = 5, 60.0
_LOOK_EVERY_S = 30.0


class AtHomeScreen(AppScreen):
    for_patient = True

    def __init__(self, app: Shell) -> None:
        super().__init__(app)
        self._wrong_pins, self._tried_s, self._since_s = 0, 0.0, 0.0

    def on_enter(self) -> None:
        store, patient = self.app.store, self.app.chosen_patient.id
        # The program may have been closed on the screen with the faces.
        for visit in store.visits.list(patient)[-1:]:
            if visit.id and visit.at_home:
                at_home.stop_for_pain(store, visit.id)
        self._day = at_home.day_at_home(store, patient)
        self.layer.focus = None

    def update(self, dt_s: float) -> None:
        # A computer that is left on overnight must offer the next day's visit.
        self._since_s += dt_s
        if self._since_s >= _LOOK_EVERY_S:
            self._since_s, before = 0.0, self._day.state
            self._day = at_home.day_at_home(self.app.store, self.app.chosen_patient.id)
            if self._day.state != before:
                self.layer.focus = None
                self.refresh()

    def back(self) -> None:
        self.app.confirm(_("Quit Intenta?"), _("Everything is saved."), _("Quit"), self.app.quit)

    def build(self) -> Widget:
        patient = self.app.chosen_patient
        main = enlarged(self._main(), patient.text_size).sized(grow=1)
        world = None if self._day.state == "stopped" else self._world()
        hello = _("Hello, {name}").format(name=patient.name) if patient.name else _("Hello")
        return Page(
            hello,
            facing(patient, main, world.sized(440)) if world else Column(main),
            actions=[
                Button(_("Something is wrong"), self._report_harm, icon="warning"),
                Button(_("Make the file for the clinic"), self._send, icon="save").autofocus(),
                Button(_("Quit"), self.back, icon="power"),
            ],
            corner=Button(_("Therapist"), self._ask_pin, kind="quiet", icon="lock"),
            text_size=patient.text_size,
        )

    def _main(self) -> Widget:
        day, contact = self._day, self.app.chosen_patient.contact
        if day.state == "ready":
            start = Tile(
                Icon("play", 150, color=theme.ACCENT, fill=theme.ACCENT),
                Label(_("Start"), theme.DISPLAY, align="center"),
                action=self._start,
                selected=True,
                tick=False,
                align="center",
                justify="center",
            )
            return start.autofocus()
        if day.state == "stopped":
            icon, title = Icon("warning", 72, color=theme.BAD), _("No more games for now")
            lines: list[Widget] = [
                Label(_("Please call:"), theme.LEAD, align="center"),
                Label(contact, theme.TITLE, color=theme.BAD, align="center", max_lines=3),
                Notice(emergency_text(), tone="bad"),
            ]
        else:
            icon, (title, line) = Icon("good", 96, color=theme.GOOD), map(_, _RESTING[day.state])
            lines = [Label(line, theme.LEAD, align="center")]
        heading = Label(title, theme.TITLE, align="center")
        return Card(icon, heading, *lines, align="center", justify="center", gap=12)

    def _world(self) -> Widget | None:
        """Return the world that was played last, which opens its album."""
        app = self.app
        for game, growth in reversed(growths_of(app.store, app.chosen_patient.id).items()):
            if world := world_of(game):
                album = partial(app.push, AlbumScreen(app, world))
                return world_card(world, growth, album, patient=app.chosen_patient)
        return None

    def _start(self) -> None:
        self.on_enter()
        if self._day.state == "ready":
            start_visit_at_home(self.app, self._day)
        else:
            self.refresh()

    def _report_harm(self) -> None:
        visit = self._day.visit
        self.app.push(AdverseEventsScreen(self.app, visit.id if visit else None))

    def _send(self) -> None:
        from game.records.storage.encryption import Key
        from game.screens.clinic.data.travel import write_patient

        app, key = self.app, Key.loads(at_home.file_key(self.app.store))
        write_patient(app, app.chosen_patient.id, key, clinic_folder())

    def _ask_pin(self) -> None:
        """Ask before home use ends, or before a decision that may let it go on."""
        app, event = self.app, self._day.stopped_by

        def unlock(then: Action) -> Action:
            return lambda: self._check(pin.text, then)

        def leave() -> None:
            from game.screens.home import HomeScreen

            at_home.take_back(app.store)
            app.replace(HomeScreen(app))

        out = Button(_("Leave home use"), unlock(leave), kind="primary")
        pin = TextField(secret=True, max_length=12, on_submit=out.activate).named("PIN")
        buttons = [Button(_("Cancel")), out]
        if event:
            decide = unlock(partial(app.push, DecisionScreen(app, event)))
            buttons.insert(1, Button(_("Decide"), decide))
        app.show(Dialog(_("The therapist's PIN"), pin.autofocus(), buttons=buttons))

    def _check(self, pin: str, then: Action) -> None:
        if self._wrong_pins >= _FREE_TRIES and time.monotonic() - self._tried_s < _WAIT_S:
            raise BciError(_("Too many wrong PINs. Wait a minute, and try again."))
        if not at_home.is_pin(self.app.store, pin):
            self._wrong_pins, self._tried_s = self._wrong_pins + 1, time.monotonic()
            raise BciError(_("That is not the PIN. Only the therapist needs this button."))
        self._wrong_pins = 0
        then()


def clinic_folder() -> Path:
    """Return the folder of the files to bring back."""
    from platformdirs import user_documents_path

    return user_documents_path() / "Intenta for the clinic"
