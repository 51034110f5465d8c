"""The app's frames in a real 1280x720 window, while a simulated patient plays in real time.

The worlds are at their fullest, and the decoder learns during play with no calibration.
"""

import itertools
import statistics
import time
from functools import partial

from bci.inputs.sources import SimulatedPatient
from game.engine.window import Window
from game.records import Store
from game.records.backup.writing import write_backup
from game.records.levels import load_level
from game.screens.home import HomeScreen
from game.screens.play import SessionScreen, start_session
from game.screens.shell import Shell
from game.session import Session, SessionPlan
from game.therapy.level import Level
from tools.benchmarks import Rows
from tools.benchmarks._clinic import PATIENT, seasoned_store
from tools.benchmarks._running import run_for, run_until

_LEVELS = ("duck-hunt", "marsh-close", "sit-stand", "garden-close", "hand-grasp", "bar", "rover")
_PLAYED_S = 45.0
"""Long enough for the demonstrations, several trials and the refits that follow them."""
_SETTLING_S = 1.0


class _TimedWindow(Window):
    """Notes when each frame is shown, and the main thread's own work since the one before."""

    def __init__(self) -> None:
        super().__init__(offscreen=False, size=(1280, 720))
        self.shown_s: list[float] = []
        self.work_s: list[float] = []
        self._cpu_s = time.thread_time()

    def render(self) -> None:
        self.work_s.append(time.thread_time() - self._cpu_s)
        super().render()
        self.shown_s.append(time.perf_counter())
        self._cpu_s = time.thread_time()

    def forget(self) -> None:
        self.shown_s, self.work_s = [], []

    @property
    def longest_ms(self) -> float:
        return 1e3 * max(b - a for a, b in itertools.pairwise(self.shown_s))


def _go_home(app: Shell) -> None:
    app.pop_to(app.screens[0])
    run_for(app, _SETTLING_S)


def _begin(app: Shell, level: Level) -> None:
    plan = SessionPlan("play", PATIENT, level, seed=1)
    start_session(app, partial(Session, plan, app.store, SimulatedPatient(seed=1)), print)
    run_until(app, lambda: isinstance(app.screen, SessionScreen) and app.stage.moving)
    run_for(app, _SETTLING_S)


def _play(app: Shell, window: _TimedWindow, level: Level) -> tuple[tuple[str, ...], float]:
    """Return the level's row, and the longest frame on leaving it in milliseconds."""
    _go_home(app)
    window.forget()
    _begin(app, level)
    loading_ms = window.longest_ms
    window.forget()
    run_for(app, _PLAYED_S)
    rate = (len(window.shown_s) - 1) / (window.shown_s[-1] - window.shown_s[0])
    drawn = f"{app.quality.scale(window.size):.0%}"
    work_ms, playing_ms = 1e3 * statistics.mean(window.work_s), window.longest_ms
    window.forget()
    run_for(app, 0.1)
    played = len(window.shown_s)
    _go_home(app)
    # The home screen is drawn only when it changes, so a later pause between frames is idle time.
    first_s = window.shown_s[played] - window.shown_s[played - 1]
    leaving_ms = 1e3 * max(first_s, *window.work_s[played:])
    figures = (f"{rate:.0f}", f"{work_ms:.1f}", f"{playing_ms:.0f}", f"{loading_ms:.0f}")
    return (f"`{level.id}`", drawn, *figures), leaving_ms


def _during_a_backup(app: Shell, window: _TimedWindow, level: Level) -> float:
    """Return the longest frame in milliseconds while a backup is written."""
    store: Store = app.store
    _go_home(app)
    _begin(app, level)
    window.forget()
    app.run_in_background(partial(write_backup, store, store.home.with_name("backup.zip")))
    run_until(app, lambda: not app.jobs.busy and len(window.shown_s) > 2)
    return window.longest_ms


def measure() -> Rows:
    levels = [load_level(name) for name in _LEVELS]
    with seasoned_store(levels) as store:
        window = _TimedWindow()
        app = Shell(window, store)
        app.unattended = True
        try:
            app.push(HomeScreen(app))
            rows, leaving_ms = zip(*(_play(app, window, level) for level in levels), strict=True)
            longest = f"{max(leaving_ms):.0f} ms; {_during_a_backup(app, window, levels[0]):.0f} ms"
            return [*rows, ("Longest frame on leaving a game; during a backup", longest)]
        finally:
            app.close()
