"""A patient's stored sessions, newest first. Any of them can be watched again."""

from bci.language import _
from game.engine import theme
from game.engine.ui import Badge, Card, Icon, ListView, Page, Row, Widget
from game.records import SessionSummary
from game.records.levels import list_levels
from game.records.progress.formatting import percent, short_day
from game.records.progress.labels import STATUSES, hits_text, level_titles
from game.screens import words
from game.screens.clinic.playback import watch
from game.screens.parts import origin_badge, titled
from game.screens.shell import AppScreen, Shell


class SessionsScreen(AppScreen):
    def __init__(self, app: Shell) -> None:
        super().__init__(app)
        self._levels = {level.id: level for level in list_levels(app.store.home / "levels")}
        sessions = app.store.sessions.list(app.chosen_patient.id)[::-1]
        self._list = ListView(
            sessions, self._row, lambda one: watch(app, one), row_height=72, empty=_("None yet")
        )

    def build(self) -> Widget:
        return Page(
            f"{_('Sessions')} · {words.patient_title(self.app.chosen_patient)}",
            Card(self._list.autofocus()),
            subtitle=_("Choose one to watch it again."),
            on_back=self.back,
        )

    def _row(self, session: SessionSummary) -> Widget:
        level, playing = self._levels.get(session.level), session.kind == "play"
        name = words.level_title(level) if level else level_titles(self.app.store)(session)
        when = f"{short_day(session.started_at.date())} {session.started_at:%H:%M}"
        if playing:
            result = f"{_('Hits')}: {hits_text(session)} · {_('Repetitions')}: {session.trials}"
        else:
            result = f"{_('Calibration')} {percent((session.verdict or {}).get('accuracy'))}"
        text = titled(name, f"{when} · {result}", max_lines=1)
        return Row(
            Icon("play" if playing else "target", color=theme.ACCENT),
            text.sized(grow=1),
            Badge(_(STATUSES[session.status])) if session.status != "complete" else None,
            Badge(_("Assisted"), tone="warn") if session.assisted else None,
            *map(origin_badge, session.origins[:2]),
        )
