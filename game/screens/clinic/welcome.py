"""The first screen of a visit: the patient's world, and how they feel today."""

from functools import partial

from bci.language import _
from game.engine import theme
from game.engine.ui import Action, Column, Label, Page, Widget, enlarged
from game.records.clinic.handover import handover
from game.records.progress import agenda
from game.records.progress.worlds import growth_of
from game.screens import words
from game.screens.clinic.feelings import FeelingsScreen
from game.screens.clinic.notices import score_notice
from game.screens.parts import continue_button, level_picture
from game.screens.shell import Shell
from game.screens.worlds import AlbumScreen, world_card
from game.therapy.worlds import world_of


class WelcomeScreen(FeelingsScreen):
    after = False

    def __init__(self, app: Shell, visit_id: int, on_done: Action) -> None:
        super().__init__(app, visit_id)
        self._on_done = on_done

    def on_enter(self) -> None:
        store, patient = self.app.store, self.app.chosen_patient.id
        self._games = agenda.games_of(store, self.visit)
        self._place = agenda.place_in_course(store, patient, self.visit_id)
        self._handover = handover(store, patient)
        self._minutes = agenda.minutes_around_play(store, patient)
        self._minutes += sum(game.minutes_left for game in self._games)
        self.layer.focus = None

    def build(self) -> Widget:
        app, patient, place = self.app, self.app.chosen_patient, self._place
        with app.to_patient():
            title, world = _("How are you today?"), self._world()
        due = None if app.at_home else score_notice(app, self._handover.score_due)
        body = self.questions_beside(Column(world.sized(grow=1), self.notice(), due, gap=10))
        facts = (
            words.patient_title(patient),
            place.title if place else "",
            _("about {minutes} min").format(minutes=round(self._minutes)),
            self._last_pain(),
        )
        # At home nobody else would notice pain, so that one answer cannot be skipped.
        waits = app.at_home and "pain" not in self.visit.before
        line = _("Choose a face for the pain first.") if waits else " · ".join(filter(None, facts))
        today = Label(line, color=theme.MUTED, max_lines=1, align="right")
        go = continue_button(self._on_done, enabled=not waits)
        return Page(
            title,
            body,
            on_back=self.back,
            actions=[today, go],
            corner=self.therapist(),
            text_size=patient.text_size,
        )

    def _last_pain(self) -> str:
        pain = self._handover.last_pain
        if pain is None or pain[0] == self.visit.day:
            return ""
        return _("last pain {value} of 10").format(value=pain[1])

    def _world(self) -> Widget:
        """Return the world of today's first game, which opens its album."""
        app, patient = self.app, self.app.chosen_patient
        levels = [game.level for game in self._games if game.level]
        world = next(filter(None, (world_of(level.game) for level in levels)), None)
        if world is None:
            return level_picture(levels[0], patient) if levels else Widget()
        growth = growth_of(app.store, patient.id, world.game)
        card = world_card(
            world, growth, partial(app.push, AlbumScreen(app, world)), patient=patient
        )
        return enlarged(card, patient.text_size)
