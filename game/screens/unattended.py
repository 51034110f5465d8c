"""Sessions shown for the command line, one after another, with nobody needed at the keys."""

from collections.abc import Callable, Sequence
from pathlib import Path

from bci.events import Event
from bci.language import _
from game.engine import theme
from game.engine.scene import SceneSetup
from game.engine.ui import Column, Label, ProgressBar, Widget
from game.records import SessionSummary, StoredModel
from game.screens.calibration.verdict import TrainingScreen, VerdictScreen
from game.screens.play import SessionScreen, SessionView
from game.screens.play.pictures import Album, Shutter, StillScreen
from game.screens.play.results import ResultsScreen
from game.screens.play.screen import get_ready
from game.screens.shell import AppScreen, Shell
from game.session import Session
from game.session.sequence import Step, run_in_turn

SHOWN_S = 5.0
"""How long a verdict or a result stays up."""


class Showing(AppScreen):
    """Lies under each step's screens, and begins the next step whenever it comes to the top."""

    def __init__(self, app: Shell, steps: Sequence[Step], screenshots: Path | None) -> None:
        super().__init__(app)
        self._steps = list(steps)
        self._album = Album(app, screenshots) if screenshots else None

    def build(self) -> Widget:
        title = Label(_("Getting ready"), theme.HEADING)
        return Column(title, ProgressBar(None).sized(360), align="center", justify="center")

    def on_enter(self) -> None:
        if self._steps:
            step = self._steps.pop(0)
            self.app.run_in_background(lambda: get_ready(self.app, step), self._play)
        else:
            self.app.quit()

    def on_close(self) -> None:
        # The caller opened the source, and closes it.
        self.app.source = None

    def back(self) -> None:
        self.app.quit()

    def _play(self, ready: tuple[Session, SceneSetup]) -> None:
        session, setup = ready
        self.app.source = session.source
        self.app.choose_patient(self.app.store.patients.get(session.plan.patient))
        self.app.push(_Photographed(self.app, session, self._played, setup, self._album))

    def _played(self, session: Session, summary: SessionSummary) -> None:
        app, level = self.app, session.plan.level
        if summary.status != "complete":
            self._steps.clear()
        if session.error:
            raise session.error
        if summary.kind == "play":
            self._briefly(ResultsScreen(app, summary, level, app.pop), "results")
        elif session.awaits_training:
            app.replace(TrainingScreen(app, session.train, self._trained, on_error=app.show_error))
        else:
            app.pop()

    def _trained(self, model: StoredModel) -> None:
        self._briefly(VerdictScreen(self.app, model, self.app.pop), "verdict")

    def _briefly(self, screen: AppScreen, name: str) -> None:
        self.app.replace(screen)
        if self._album:
            self._album.take(name)
        self.app.after(SHOWN_S, lambda: self.app.pop() if self.app.screen is screen else None)


class _Photographed(SessionScreen):
    def __init__(
        self,
        app: Shell,
        session: Session,
        on_done: Callable[[Session, SessionSummary], object],
        setup: SceneSetup,
        album: Album | None,
    ) -> None:
        super().__init__(app, session, on_done, setup)
        self._album, self._shutter, self._now_s = album, Shutter(), 0.0
        if album:
            session.bus.subscribe(Event, self._hear, queued=True)

    def update(self, dt_s: float) -> None:
        self._now_s += dt_s
        super().update(dt_s)
        due = self._shutter.due
        if self._album and due and due[0][0] <= self._now_s and self.app.screen is self:
            self._album.take(f"{self.session.plan.kind}-{due.pop(0)[1]}")

    def _hear(self, event: Event) -> None:
        self._now_s = event.time_s
        self._shutter.hear(event)


def show_offscreen(
    app: Shell, steps: Sequence[Step], folder: Path | None, attend: Callable[[Session], object]
) -> None:
    """Run the sessions unseen. Each is drawn after it has ended, so drawing cannot change it."""
    album, events = Album(app, folder) if folder else None, list[Event]()

    def listen(session: Session) -> None:
        events.clear()
        session.bus.subscribe(Event, events.append)
        attend(session)

    for session, model in run_in_turn(steps, listen):
        if album:
            _photograph(app, album, session, events, model)


def _photograph(
    app: Shell, album: Album, session: Session, events: list[Event], model: StoredModel | None
) -> None:
    plan, patient = session.plan, app.store.patients.get(session.plan.patient)
    app.choose_patient(patient)
    app.quality.setting = "high" if app.settings.quality == "auto" else app.settings.quality
    view = SessionView(
        app,
        plan.level,
        patient,
        calibration=plan.kind == "calibration",
        assisted=plan.assisted,
        seed=plan.seed or 0,
    )
    still = StillScreen(app, view)
    app.replace(still)
    still.film(events, lambda name: album.take(f"{plan.kind}-{name}"))
    if model:
        app.replace(VerdictScreen(app, model, app.pop))
        album.take("verdict")
    elif plan.kind == "play":
        app.replace(ResultsScreen(app, app.store.sessions.get(session.id), plan.level, app.pop))
        album.take("results")
