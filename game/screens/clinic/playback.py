"""Plays a stored session again from its events. Nothing is decoded, stored or sent out."""

from collections.abc import Sequence

from pydantic import ValidationError

from bci.events import Event, OutputChanged, Paused, Resumed
from bci.language import _
from game.engine import theme
from game.engine.scene import SceneSetup
from game.engine.ui import Badge, Button, Label, Row, Slider, Widget
from game.records import SessionSummary, Store
from game.records.levels import load_level
from game.records.progress.worlds import growth_of
from game.screens import words
from game.screens.play.view import SessionView, preload_view, scene_setup
from game.screens.shell import AppScreen, Shell
from game.therapy.level import Level

_SPEEDS = (1, 2, 4)
_SEEK_STEP_S = 0.25
_SEEK_SHOWN_S = 10.0
"""Only this much before a place that is jumped to is moved through in small steps."""
_AFTER_S = 2.0


def watch(app: Shell, session: SessionSummary) -> None:
    def load() -> tuple[Level, list[Event], SceneSetup]:
        # An old arming must not look like a device that is armed now.
        hidden = OutputChanged | Paused | Resumed
        events = [e for e in app.store.sessions.events(session.id) if not isinstance(e, hidden)]
        level, patient = _level_as_played(app.store, session), app.chosen_patient
        setup = scene_setup(
            app,
            level,
            patient,
            calibration=session.kind == "calibration",
            seed=session.seed or 0,
            growth=growth_of(app.store, patient.id, level.game),
        )
        preload_view(app, level, setup)
        return level, events, setup

    def show(loaded: tuple[Level, list[Event], SceneSetup]) -> None:
        app.push(WatchScreen(app, session, *loaded))

    app.run_in_background(load, show, busy=_("Getting ready"))


def _level_as_played(store: Store, session: SessionSummary) -> Level:
    try:
        return Level.model_validate(store.sessions.level_of(session.id))
    except ValidationError:
        return load_level(session.level, store.home / "levels")


class WatchScreen(AppScreen):
    def __init__(
        self,
        app: Shell,
        session: SessionSummary,
        level: Level,
        events: Sequence[Event],
        setup: SceneSetup,
    ) -> None:
        super().__init__(app)
        self._session, self._level, self._events = session, level, events
        self._setup = setup
        self._end_s = max((event.time_s for event in events), default=0.0) + _AFTER_S
        self._playing, self._speed = True, _SPEEDS[0]
        self._wanted_s: float | None = None
        self._clock = Label("", theme.SMALL_STRONG).sized(130)
        self._slider = Slider(0.0, self._seek, step=0.05)
        self._begin()

    def build(self) -> Widget:
        toggle = Button("", self._toggle, icon="pause" if self._playing else "play")
        controls = Row(
            Button(_("Back"), self.back, icon="back"),
            Badge(_("Stored session"), icon="clock"),
            toggle.named("toggle").autofocus(),
            self._slider.sized(360),
            self._clock,
            Button(f"{self._speed}×", self._faster).named("speed"),
            pad=(16, 10),
            fill=theme.CARD,
        )
        return self.view.hud(foot=controls)

    def update(self, dt_s: float) -> None:
        if self._wanted_s is not None and not self._slider.pressed:
            self._jump(self._wanted_s)
        if self._playing:
            self._run_to(min(self.now_s + dt_s * self._speed, self._end_s), sound=self._speed == 1)
            if self.now_s >= self._end_s:
                self._toggle()
        if self._wanted_s is None:
            self._slider.value = round(self.now_s / self._end_s, 3)
        self._clock.text = f"{words.clock(self.now_s)} / {words.clock(self._end_s)}"

    def on_close(self) -> None:
        self.view.close()

    def _begin(self) -> None:
        session = self._session
        self.now_s, self._shown = 0.0, 0
        self.view = SessionView(
            self.app,
            self._level,
            self.app.chosen_patient,
            calibration=session.kind == "calibration",
            assisted=session.assisted,
            setup=self._setup,
            news=False,
        )
        self.view.state.origin = session.origin

    def _toggle(self) -> None:
        self._playing = not self._playing
        if self._playing and self.now_s >= self._end_s:
            self._wanted_s = 0.0
        self.refresh()

    def _faster(self) -> None:
        self._speed = _SPEEDS[(_SPEEDS.index(self._speed) + 1) % len(_SPEEDS)]
        self.refresh()

    def _seek(self, share: float) -> None:
        self._wanted_s = share * self._end_s

    def _jump(self, time_s: float) -> None:
        """Go to `time_s`. A scene only goes forward, so going back begins it anew."""
        self._wanted_s = None
        if time_s < self.now_s:
            self.view.close()
            self._begin()
            self.refresh()
        while (left_s := time_s - self.now_s) > 1e-6:
            step_s = _SEEK_STEP_S if left_s < _SEEK_SHOWN_S else 2.0
            self._run_to(self.now_s + min(left_s, step_s), sound=False)

    def _run_to(self, time_s: float, *, sound: bool) -> None:
        while self._shown < len(self._events) and self._events[self._shown].time_s <= time_s:
            self.view.show(self._events[self._shown], sound=sound)
            self._shown += 1
        self.view.update(time_s - self.now_s)
        self.now_s = time_s
