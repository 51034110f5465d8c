"""Screenshots of a session: the first time that each phase of a trial comes."""

from collections.abc import Callable, Sequence
from pathlib import Path

from bci.events import Cue, Event, Evidence, Moved, Outcome
from game.engine.ui import Widget
from game.screens.play.view import SessionView
from game.screens.shell import AppScreen, Shell
from game.therapy.activities.events import ActivityEnded, ChoiceOffered
from game.therapy.events import ControlPassed, Demonstration, GetReady

_STEP_S = 1 / 20
_CHARGED = 0.6


class Album:
    """Saves screenshots in one folder, numbered in order."""

    def __init__(self, app: Shell, folder: Path) -> None:
        self._app, self._folder, self._count = app, folder, 0

    def take(self, name: str) -> None:
        self._count += 1
        self._app.save_picture(self._folder / f"{self._count:02}-{name}.png")


class Shutter:
    """Hears events, and says at which times on their clock a picture is due."""

    def __init__(self) -> None:
        self.due: list[tuple[float, str]] = []
        self._named: set[str] = set()
        self._cue: Cue | None = None

    def hear(self, event: Event) -> None:
        match event:
            case Demonstration():
                self._plan(event.time_s + event.duration_s * 0.5, f"show-{event.movement}")
            case ControlPassed():
                self._plan(event.time_s + 1.0, "control")
            case ChoiceOffered(lit=1):
                self._plan(event.time_s + 0.5, f"choose-{event.kind}")
            case ActivityEnded(finished=True):
                self._plan(event.time_s + 2.0, "finished")
            case GetReady():
                self._plan(event.time_s + event.duration_s * 0.6, "ready")
            case Cue():
                self._cue = event
                self._plan(event.time_s + 1.0, f"cue-{event.movement or event.name}")
            case Evidence() if self._cue and event.charge.get(self._cue.name, 0) >= _CHARGED:
                self._plan(event.time_s, "evidence")
            case Evidence() if not self._named and max(event.charge.values(), default=0) == 1:
                self._plan(event.time_s, "command")
            case Outcome():
                self._cue = None
                self._plan(event.time_s + 0.6, event.result)
            case Moved():
                self._plan(event.time_s + 1.0, "moving" if event.moving else "stopped")

    def _plan(self, time_s: float, name: str) -> None:
        if name not in self._named:
            self._named.add(name)
            self.due = sorted([*self.due, (time_s, name)])


class StillScreen(AppScreen):
    """A scene and its HUD, moved by `film` and not by the clock."""

    for_patient = True

    def __init__(self, app: Shell, view: SessionView) -> None:
        super().__init__(app)
        self.view, self._now_s, self._shown = view, 0.0, 0

    def build(self) -> Widget:
        return self.view.hud()

    def on_close(self) -> None:
        self.view.close()

    def run_to(self, time_s: float, events: Sequence[Event]) -> None:
        """Go on through the same `events`, up to `time_s`."""
        for event in events[self._shown :]:
            if event.time_s > time_s:
                break
            self._advance(event.time_s)
            self.view.show(event, sound=False)
            self._shown += 1
        self._advance(time_s)
        self.view.update(0.0)

    def film(self, events: Sequence[Event], take: Callable[[str], object]) -> None:
        """Play an ended session again on its own clock, and draw only the frames that are kept."""
        shutter = Shutter()
        for event in events:
            shutter.hear(event)
        for time_s, name in shutter.due or [(0.0, "scene")]:
            self.run_to(time_s, events)
            take(name)

    def _advance(self, time_s: float) -> None:
        while (step_s := min(_STEP_S, time_s - self._now_s)) > 1e-6:
            self.view.update(step_s)
            self._now_s += step_s
