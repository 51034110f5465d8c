"""One patient: who they are, their worlds, and all that can be done for them."""

from functools import partial

from bci.language import _
from game.engine import theme
from game.engine.ui import (
    Action,
    Button,
    Column,
    Dialog,
    Grid,
    Icon,
    Image,
    Label,
    Page,
    Row,
    Tile,
    Widget,
)
from game.records import Patient
from game.records.clinic.handover import handover
from game.records.levels import list_levels
from game.records.progress.formatting import long_day
from game.records.progress.labels import SIDES
from game.records.progress.worlds import growths_of
from game.screens import flow, words
from game.screens.at_home.handing import HandingScreen
from game.screens.clinic.adverse_events import AdverseEventsScreen
from game.screens.clinic.details import DetailsScreen
from game.screens.clinic.discharge import open_discharge
from game.screens.clinic.handover import facts_of, handover_notices, note_of
from game.screens.clinic.plan import PlanScreen
from game.screens.clinic.progress import ProgressScreen
from game.screens.clinic.saving import copy_button, save_report
from game.screens.clinic.scores import ScoresScreen
from game.screens.clinic.sessions import SessionsScreen
from game.screens.clinic.visit import start_visit
from game.screens.learning import LearningScreen
from game.screens.parts import captioned, scrolling_card
from game.screens.shell import AppScreen
from game.screens.worlds import AlbumScreen, own_world_picture
from game.therapy.level import Level
from game.therapy.worlds import world_of


class PatientScreen(AppScreen):
    """Shows the app's chosen patient."""

    def build(self) -> Widget:
        app, patient = self.app, self.app.chosen_patient
        told = handover(app.store, patient.id)
        side, onset, born = patient.affected_side, patient.onset, patient.born
        facts = (
            patient.condition,
            born and f"{_('Date of birth')}: {long_day(born)}",
            side and f"{_('Affected side')}: {_(SIDES[side])}",
            onset and f"{_('Date of onset')}: {long_day(onset)}",
        )
        about = Column(
            *handover_notices(app, told),
            Column(*(Label(fact, theme.SMALL, max_lines=1) for fact in facts if fact), gap=0),
            None if told.place else captioned("calendar", _("Therapy plan"), self._own_plan()),
            *facts_of(told),
            note_of(told),
            Label(patient.notes, color=theme.MUTED, max_lines=2) if patient.notes else None,
            Row(copy_button(app, told.last_visit)) if told.last_visit else None,
            gap=10,
        )
        tiles = (
            _tile("file", _("Report"), partial(save_report, app)),
            _tile("chart", _("Progress"), lambda: app.push(ProgressScreen(app))),
            _tile("clock", _("Sessions"), lambda: app.push(SessionsScreen(app))),
            _tile(
                "calendar", _("Therapy plan"), lambda: app.push(PlanScreen(app, patient, app.pop))
            ),
            _tile("star", _("Scores"), lambda: app.push(ScoresScreen(app))),
            _tile("warning", _("Adverse events"), lambda: app.push(AdverseEventsScreen(app))),
            _tile(
                "edit", _("Details"), lambda: app.push(DetailsScreen(app, patient, self._edited))
            ),
            _tile("target", _("Decoder"), self._choose_decoder),
            _tile("save", _("Send"), self._send),
            _tile("home", _("Use at home"), self._hand_over),
        )
        start = Button(_("Start a visit"), partial(start_visit, app), kind="primary", icon="play")
        archive = _("Bring back") if patient.archived else _("Archive")
        actions = [
            Button(_("Erase"), self._ask_erase),
            Button(archive, self._archive),
            Button(_("Discharge"), partial(open_discharge, app)) if told.last_visit else None,
            Button(_("Play a game"), partial(flow.choose_and_play, app)),
            start.autofocus(),
        ]
        doors = Column(Grid(*tiles, columns=2, gap=10), self._worlds().sized(grow=1))
        body = Row(
            scrolling_card(about).sized(580),
            doors.sized(grow=1),
            align="stretch",
            gap=24,
        )
        return Page(words.patient_title(patient), body, on_back=self.back, actions=actions)

    def _own_plan(self) -> str:
        plan = self.app.store.plans.get(self.app.chosen_patient.id)
        return _("{count} repetitions").format(count=plan.repetitions) if plan else _("None yet")

    def _send(self) -> None:
        from game.screens.clinic.data.travel import send_patient

        send_patient(self.app, self.app.chosen_patient.id)

    def _hand_over(self) -> None:
        self.app.push(HandingScreen(self.app))

    def _worlds(self) -> Widget:
        """Return a tile for each world that the patient has begun, which opens its album."""
        app = self.app
        tiles = [
            Tile(
                Image(own_world_picture(world, growth, app.chosen_patient)).sized(grow=1),
                Label(world.title, theme.SMALL_STRONG, align="center", max_lines=1),
                action=partial(app.push, AlbumScreen(app, world)),
                pad=8,
                gap=4,
            )
            for game, growth in reversed(growths_of(app.store, app.chosen_patient.id).items())
            if (world := world_of(game))
        ]
        room = [*tiles, *(Widget() for _missing in range(len(tiles), 2))]
        return Row(*(tile.sized(grow=1) for tile in room), align="stretch", gap=12)

    def _choose_decoder(self) -> None:
        """Open the decoder's screen. Each set of movements has its own decoder."""
        app, patient = self.app, self.app.chosen_patient.id
        plan, known = app.store.plans.get(patient), list_levels(app.store.home / "levels")
        used = {session.level for session in app.store.sessions.list(patient)}
        used |= {item.level for item in plan.items} if plan else set()
        levels = {frozenset(level.classes): level for level in known if level.id in used}.values()
        buttons = [
            Button(
                " · ".join(map(words.class_title, level.classes)),
                partial(self._open_decoder, level),
            )
            for level in levels
        ]
        if len(buttons) == 1:
            buttons[0].activate()
        elif buttons:
            app.show(Dialog(_("For which movement?"), *buttons, buttons=[Button(_("Cancel"))]))
        else:
            app.toast(_("Nothing learned yet"))

    def _open_decoder(self, level: Level) -> None:
        self.app.push(LearningScreen(self.app, level))

    def _edited(self, patient: Patient) -> None:
        self.app.choose_patient(patient)
        self.app.pop()

    def _archive(self) -> None:
        patient = self.app.chosen_patient
        self.app.store.patients.archive(patient.id, archived=not patient.archived)
        self.app.pop()
        if not patient.archived:
            self.app.toast(_("Archived. Nothing was removed."))

    def _ask_erase(self) -> None:
        app, patient = self.app, self.app.chosen_patient

        def erased(_nothing: None) -> None:
            app.pop()
            app.toast(_("Erased."))

        def erase() -> None:
            work = partial(app.store.patients.erase, patient.id)
            app.run_in_background(work, erased, busy=_("Erasing"))

        text = _(
            "All their data goes for good: details, recordings and sessions ({count}). "
            "Backups and reports keep their own copies. To hide a patient instead, archive them."
        ).format(count=len(app.store.sessions.list(patient.id)))
        title = _("Erase {patient}?").format(patient=patient.id)
        app.confirm(title, text, _("Erase for good"), erase, danger=True)


def _tile(icon: str, title: str, action: Action) -> Widget:
    row = Row(Icon(icon, 32, color=theme.ACCENT), Label(title, theme.STRONG))
    return Tile(row, action=action, pad=(18, 12), justify="center")
