"""Choosing a game, then one of its levels."""

from collections.abc import Callable
from functools import partial

from bci.language import _
from game.engine import theme
from game.engine.ui import (
    Alert,
    Badge,
    Button,
    Column,
    Grid,
    Hint,
    Image,
    Label,
    Notice,
    Page,
    Row,
    Stars,
    Tile,
    Widget,
)
from game.games import cover_of
from game.games import games as known_games
from game.records.levels import level_mistakes, list_levels
from game.screens import words
from game.screens.parts import level_picture
from game.screens.shell import AppScreen, Shell
from game.therapy.level import Level

LevelChosen = Callable[[Level], object]
_MAIN_GAMES = 3


def _standing(app: Shell) -> Widget:
    patient = app.chosen_patient
    stars = str(app.store.sessions.total_stars(patient.id))
    name = Label(words.patient_title(patient), theme.STRONG, max_lines=1, align="right").sized(300)
    return Row(name, Badge(stars, tone="warn", icon="star"))


class GamesScreen(AppScreen):
    """Offers the games and then their levels, and calls `on_done` with the one chosen.

    Without `locks`, as when a therapist writes a plan, every level is open.
    """

    def __init__(self, app: Shell, on_done: LevelChosen, *, locks: bool = True) -> None:
        super().__init__(app)
        self._on_done, self._locks = on_done, locks
        self._folder = app.store.home / "levels"

    def build(self) -> Widget:
        games = list(known_games())
        large = (self._large(game).sized(grow=1) for game in games[:_MAIN_GAMES])
        small = (self._small(game) for game in games[_MAIN_GAMES:])
        body = Column(
            Row(*large, align="stretch", gap=24).sized(grow=1),
            Grid(*small, columns=2, gap=24),
            gap=24,
        )
        mistakes = level_mistakes(self._folder)
        text = _("Level files with a mistake: {count}").format(count=len(mistakes))
        report = Button(text, partial(self._report, mistakes), icon="warning") if mistakes else None
        title, corner = _("Choose a game"), _standing(self.app)
        return Page(title, body, on_back=self.back, corner=corner, actions=[report])

    def _large(self, game: str) -> Widget:
        picture = Image(cover_of(game)).sized(grow=1)
        return Tile(picture, self._about(game), action=partial(self._open, game), pad=12, gap=4)

    def _small(self, game: str) -> Widget:
        picture = Image(cover_of(game)).sized(176, 99)
        row = Row(picture, self._about(game).sized(grow=1), gap=8)
        return Tile(row, action=partial(self._open, game), pad=12)

    def _about(self, game: str) -> Widget:
        line = _(known_games()[game].line)
        return Column(
            Label(words.game_title(game), theme.HEADING),
            Hint(line).sized(height=52),
            gap=0,
            pad=(10, 4),
        )

    def _open(self, game: str) -> None:
        self.app.push(LevelsScreen(self.app, game, self._on_done, locks=self._locks))

    def _report(self, mistakes: list[str]) -> None:
        where = _("Mend them in {folder}, then open this screen again.").format(folder=self._folder)
        notices = (Notice(mistake, tone="warn") for mistake in mistakes)
        title = _("These levels cannot be loaded")
        self.app.show(Alert(title, *notices, where, then=self.refresh, width=920))


class LevelsScreen(AppScreen):
    def __init__(self, app: Shell, game: str, on_done: LevelChosen, *, locks: bool = True) -> None:
        super().__init__(app)
        self._game, self._on_done, self._locks = game, on_done, locks

    def build(self) -> Widget:
        app = self.app
        levels = [lv for lv in list_levels(app.store.home / "levels") if lv.game == self._game]
        # One pass over the patient's sessions serves every tile.
        best: dict[str, int] = {}
        total = 0
        for session in app.store.sessions.list(app.chosen_patient.id):
            best[session.level] = max([best.get(session.level, 0), *session.tally.round_stars])
            total += session.stars
        tiles = (self._tile(level, best.get(level.id), total) for level in levels)
        body = Column(Grid(*tiles, columns=3, gap=20))
        title = words.game_title(self._game)
        return Page(title, body, on_back=self.back, corner=_standing(app))

    def _tile(self, level: Level, best: int | None, total: int) -> Widget:
        """Return a level's tile. One that was ever played has a `best`, and is never locked."""
        locked = self._locks and best is None and level.stars_to_unlock > total
        status: Widget | None = None if level.self_paced else Stars(best or 0, size=24)
        action: Callable[[], object] = partial(self._on_done, level)
        if locked:
            need = _("{stars} stars").format(stars=level.stars_to_unlock)
            status, action = Badge(need, icon="lock"), partial(self._override, level, total)
        title = Label(_(level.title), theme.STRONG, max_lines=1).sized(grow=1)
        goal = Hint(_(level.goal), max_lines=2).sized(height=52)
        about = Column(Row(title, status, gap=6).sized(height=36), goal, gap=0, pad=(8, 0))
        picture = level_picture(level, self.app.chosen_patient).sized(height=198)
        return Tile(picture, about, action=action, pad=10, gap=6).named(level.id)

    def _override(self, level: Level, total: int) -> None:
        text = _(
            "It opens at {needed} stars, and the patient has {stars}. "
            "A therapist may open it now if it suits the patient."
        ).format(needed=level.stars_to_unlock, stars=total)
        title = _("This level is still locked")
        self.app.confirm(title, text, _("Open it anyway"), partial(self._on_done, level))
