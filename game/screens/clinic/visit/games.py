"""The screen of a visit's games: the list of today's, and the briefing of the next."""

from functools import partial

from bci.language import _
from game.engine import theme
from game.engine.ui import (
    Action,
    Badge,
    Button,
    Column,
    Grid,
    Hint,
    Icon,
    Label,
    Notice,
    Page,
    Row,
    Tile,
    Widget,
)
from game.records.clinic import at_home
from game.records.clinic.handover import handover
from game.records.progress import agenda
from game.records.progress.formatting import out_of
from game.screens import flow, words
from game.screens.clinic.adverse_events import harm_button
from game.screens.clinic.handover import handover_notices
from game.screens.clinic.plan import PlanScreen
from game.screens.play import SessionScreen
from game.screens.shell import AppScreen, Shell
from game.therapy.level import Level
from game.therapy.plan import SessionPlan

_GAMES_IN_A_ROW = 4
_LIMIT_EVERY_S = 2.0


class VisitScreen(AppScreen):
    """The briefing of the next game, under the list of today's games."""

    def __init__(self, app: Shell, visit_id: int, on_finish: Action) -> None:
        super().__init__(app)
        self._id, self._on_finish = visit_id, on_finish
        self._briefing = flow.make_briefing(app, self._start, visit_id=visit_id)
        self._picked: int | None = None
        """The game that the therapist chose out of turn."""
        self._since_s = 0.0

    def on_enter(self) -> None:
        self.layer.focus = None
        app, patient = self.app, self.app.chosen_patient.id
        self._games = agenda.games_of(app.store, app.store.visits.get(self._id))
        self._harm = next(
            (e for e in app.store.adverse_events.list(patient) if e.blocks_play), None
        )
        if app.at_home:
            # They may have come back from the faces at the end.
            at_home.stop_for_pain(app.store, self._id)
        self._day = at_home.day_at_home(app.store, patient) if app.at_home else None
        if self._day and self._day.state == "stopped":
            app.store.visits.update(self._id, ended=True)
            app.pop_to(app.screens[0])

    def watch(self, dt_s: float) -> None:
        """At home, end a game that runs into the daily limit."""
        self._since_s += dt_s
        top = self.app.screen
        if self.app.at_home and isinstance(top, SessionScreen) and self._since_s >= _LIMIT_EVERY_S:
            self._since_s = 0.0
            if not at_home.minutes_left(self.app.store, self.app.chosen_patient.id):
                top.session.stop()

    def build(self) -> Widget:
        app, patient, game = self.app, self.app.chosen_patient, self._games[self._shown]
        tiles = [self._tile(index) for index in range(len(self._games))]
        listed = Grid(*tiles, columns=min(len(tiles), _GAMES_IN_A_ROW), gap=12)
        finish = Button(_("Finish"), self._on_finish, icon="check")
        start = self._briefing.start_button(game.level) if game.level and self._may_play else None
        if start is None or not start.enabled or (self._picked is None and not self._to_play):
            finish.kind = "primary"
            finish.autofocus()
            if start:
                start.kind = "plain"
        body = (
            self._briefing.body(game.level)
            if game.level
            else Column(Notice(game.problem, tone="warn"))
        )
        if self._harm:
            body = Column(*handover_notices(app, handover(app.store, patient.id)), gap=10)
        elif not self._may_play:
            body = Column(Notice(_("That is enough for today"), tone="good"))
        with app.to_patient():
            title = _(game.level.title) if game.level else game.item.level
        actions = [
            None if app.at_home else Button(_("Change the plan"), self._change_plan, icon="edit"),
            harm_button(app, self._id),
            finish,
            start and start.autofocus(),
        ]
        return Page(
            title,
            Column(listed if tiles[1:] else None, body.sized(grow=1), gap=14),
            on_back=self.back,
            actions=actions,
            corner=self._corner(words.patient_title(patient)),
            text_size=patient.text_size,
        )

    @property
    def _may_play(self) -> bool:
        return self._day.state == "ready" if self._day else self._harm is None

    @property
    def _to_play(self) -> list[int]:
        return [index for index, game in enumerate(self._games) if game.level and not game.done]

    @property
    def _shown(self) -> int:
        if self._picked is not None and self._picked < len(self._games):
            return self._picked
        return next(iter(self._to_play), len(self._games) - 1)

    def _corner(self, name: str) -> Widget:
        minutes = sum(game.minutes_left for game in self._games)
        minutes = min(minutes, self._day.minutes_left) if self._day else minutes
        left = _("{minutes} min of play left").format(minutes=max(1, round(minutes)))
        return Row(
            Hint(name, max_lines=1, align="right").sized(200),
            Badge(left, icon="clock") if minutes else None,
        )

    def _tile(self, index: int) -> Widget:
        game = self._games[index]
        icon, color = ("good", theme.GOOD) if game.done else ("play", theme.ACCENT)
        if game.level is None:
            icon, color = "warning", theme.WARN
        title = _(game.level.title) if game.level else game.item.level
        count = out_of(game.played, game.item.repetitions)
        row = Row(
            Icon(icon, 26, color=color),
            Label(title, theme.SMALL_STRONG, max_lines=1).sized(grow=1),
            None if game.level and game.level.self_paced else Label(count, theme.SMALL),
            gap=8,
        )
        pick = partial(self._pick, index)
        return Tile(row, action=pick, selected=index == self._shown, tick=False, pad=(16, 12))

    def _pick(self, index: int) -> None:
        self._picked, self.layer.focus = index, None
        self.refresh()

    def _start(self, level: Level, assisted: bool) -> None:
        game = self._games[self._shown]
        plan = SessionPlan(
            "play",
            self.app.chosen_patient.id,
            level,
            trials=None if level.self_paced else game.left or game.item.repetitions,
            assisted=assisted,
            visit_id=self._id,
        )
        self._picked = None
        flow.play(self.app, plan, lambda _summary: self._played(), again=False)

    def _played(self) -> None:
        if self.app.screen is self and not (self._to_play and self._may_play):
            self._on_finish()

    def _change_plan(self) -> None:
        self._picked = None
        self.app.push(PlanScreen(self.app, self.app.chosen_patient, self.app.pop))
