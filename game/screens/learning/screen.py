"""How far a patient's decoder has come, and the therapist's say in what it learns from."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from bci.decoding.focus import Focus
from bci.errors import CalibrationError
from bci.events import LIVE
from bci.language import _
from game.engine import theme
from game.engine.ui import (
    Action,
    Button,
    Caption,
    Card,
    Column,
    Dialog,
    Hint,
    Label,
    Notice,
    Page,
    Scroll,
    Spacer,
    Toggle,
    Widget,
)
from game.records import SessionSummary
from game.records.decoders import forecast
from game.records.decoders.basis import session_kind
from game.records.decoders.learners import LearnerKey
from game.records.decoders.learning import (
    Learning,
    choose_sessions,
    key_for,
    learning_of,
    load_learner,
    summarise,
)
from game.screens import words
from game.screens.learning.forecast import TONES, banner, shares
from game.screens.parts import origin_badge, side_by_side
from game.screens.shell import AppScreen, Shell
from game.therapy.level import Level


def learner_key(app: Shell, level: Level) -> LearnerKey:
    """Return the chosen patient's learner for the chosen input, or for a headset."""
    info = app.source.info if app.source else None
    key = partial(
        key_for, app.store, app.chosen_patient.id, level.classes, info.origin if info else LIVE
    )
    try:
        return key(channels=info.channels if info else None)
    except CalibrationError:
        # The briefing says why this input cannot serve the patient's focus.
        return key(channels=None)


def first_game_words(focus: Focus) -> str:
    """Return what to expect of a game when nothing has been learned yet."""
    if focus == "any":
        return _("No calibration is needed. The game begins with a warm-up, and learns as it goes.")
    return _("No calibration is needed. The first trial counts, and the game learns as it goes.")


class LearningScreen(AppScreen):
    """Shows and steers one learner. Every change can be taken back, as no recording is deleted."""

    def __init__(self, app: Shell, level: Level, on_calibrate: Action | None = None) -> None:
        super().__init__(app)
        self._level, self._on_calibrate = level, on_calibrate
        self._key = learner_key(app, level)
        self._learning = learning_of(app.store, self._key)
        self._summary = self._learning.summary

    def on_enter(self) -> None:
        self._reload()

    def build(self) -> Widget:
        learning = self._learning
        some = bool(learning.sessions)
        movements = " · ".join(map(words.class_title, self._level.classes))
        calibrate = self._on_calibrate and Button(_("Calibrate"), self._on_calibrate, icon="target")
        undo = Button(_("Undo the last visit"), self._ask_undo, icon="back", enabled=some)
        afresh = Button(_("Start afresh"), self._ask_afresh, icon="refresh", enabled=some)
        body = side_by_side(self._progress(), self._sessions())
        return Page(
            f"{_('Decoder')} · {movements}",
            body.sized(grow=1),
            on_back=self.back,
            actions=[calibrate, undo.autofocus(), afresh],
            corner=origin_badge(self._key.origin),
        )

    def _progress(self) -> Widget:
        summary = self._summary
        if not self._learning.sessions:
            first = first_game_words(self._key.focus)
            return Card(banner(_("Nothing learned yet"), "accent", theme.HEADING), Label(first))
        if not summary:
            return Card(banner(_("Learning from the recordings"), "accent", theme.HEADING))
        expected, drivers = summary["forecast"], forecast.drivers_sentence(summary)
        learned = _("{count} trials learned").format(count=sum(summary["trials"].values()))
        return Card(
            banner(forecast.headline(expected), TONES[expected["grade"]], theme.HEADING),
            shares(expected) or Label(forecast.expectation(expected)),
            Label(forecast.advice(expected), theme.SMALL),
            Spacer(),
            Hint(f"{learned}. {drivers}".strip()),
            gap=12,
        )

    def _sessions(self) -> Widget:
        learning = self._learning
        listed = sorted((*learning.sessions, *learning.unused), key=lambda session: -session.id)
        hint = _("It plays as it is now, and learns from no new trial.")
        return Card(
            Toggle(_("Frozen"), learning.frozen, self._freeze, hint=hint),
            Caption(_("Learns from")),
            Scroll(Column(*map(self._session, listed), gap=4)).sized(grow=1)
            if listed
            else Notice(_("Games and calibrations will be listed here.")),
            gap=10,
        )

    def _session(self, session: SessionSummary) -> Widget:
        title = f"{session.started_at:%Y-%m-%d %H:%M} · {session_kind(session)}"
        used = session.id in self._learning.session_ids
        count = _("{count} trials").format(count=session.trials)
        if session.kind == "play":
            count = _("Hits: {hits} of {trials}").format(hits=session.hits, trials=session.trials)
        if session.suspect:
            count += " · " + _("The eyes or the jaw interfered")
        return Toggle(title, used, partial(self._ask_to_use, session), hint=count)

    def _ask_to_use(self, session: SessionSummary, used: bool) -> None:
        if not used or session.origin == self._key.origin:
            self._choose([session], used=used)
            return
        text = _(
            "This was not recorded live here. A decoder that learns from another person, or from "
            "another task, rewards the wrong thing."
        )
        use = Button(_("It is theirs: use it"), partial(self._choose, [session], used=True))
        self._ask(_("Is this the patient's own recording?"), text, use)

    def _ask_undo(self) -> None:
        visit = self._learning.last_visit
        text = _("The decoder forgets what it learned on {day}. The records of that day are kept.")
        undo = Button(_("Undo"), partial(self._choose, visit, used=False), kind="primary")
        self._ask(_("Undo the last visit"), text.format(day=visit[0].started_at.date()), undo)

    def _ask_afresh(self) -> None:
        def afresh() -> None:
            self.app.store.learners.freeze(self._key, frozen=False)
            self._choose(learning_of(self.app.store, self._key).sessions, used=False)

        text = _("The next game begins as at a first visit. All records are kept.")
        self._ask(_("Start afresh"), text, Button(_("Start afresh"), afresh, kind="primary"))

    def _ask(self, title: str, text: str, yes: Button) -> None:
        cancel = Button(_("Cancel"), self.refresh)
        self.app.show(Dialog(title, text, buttons=[cancel, yes], on_escape=self.refresh))

    def _choose(self, sessions: Sequence[SessionSummary], *, used: bool) -> None:
        choose_sessions(self.app.store, self._key, {session.id: used for session in sessions})
        self._reload()

    def _freeze(self, frozen: bool) -> None:
        self.app.store.learners.freeze(self._key, frozen=frozen)
        self._reload()

    def _reload(self) -> None:
        store = self.app.store
        learning = self._learning = learning_of(store, self._key)
        self._summary = learning.summary
        if learning.sessions and not learning.summary:
            self.app.run_in_background(
                lambda: summarise(load_learner(store, learning)), partial(self._show, learning)
            )
        self.refresh()

    def _show(self, learning: Learning, summary: dict[str, Any]) -> None:
        if learning.session_ids == self._learning.session_ids:
            self._summary = summary
            self.refresh()
