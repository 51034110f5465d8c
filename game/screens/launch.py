"""Opens the window, for the whole app or for the sessions of one command."""

import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from bci.bus import Bus
from bci.outputs import disarm_all, on_termination, prepare_outputs
from game.engine.window import Window, on_display_lost
from game.records import Store
from game.records.clinic.at_home import patient_at_home
from game.screens.home import HomeScreen
from game.screens.shell import Shell

if TYPE_CHECKING:
    from game.session import Session

__all__ = ["open_app", "show_sessions"]


def open_app(store: Store, *, display: str | None = None) -> None:
    """Run the app until the user quits."""
    if patient_at_home(store) is None:
        prepare_outputs(store.settings.load().outputs)
    with _opened(store, offscreen=False, display=display) as app:
        app.push(HomeScreen(app))
        app.run()


def show_sessions(
    store: Store,
    steps: Sequence[Callable[[Bus], "Session"]],
    *,
    offscreen: bool,
    screenshots: Path | None,
    display: str | None,
    attend: Callable[["Session"], object],
) -> None:
    """Run each step's session in turn, and train after a calibration.

    A window shows them in real time and closes by itself. Offscreen, `attend` runs each to its end
    unseen, and the pictures are drawn afterwards.
    """
    from game.screens.unattended import Showing, show_offscreen

    with _opened(store, offscreen=offscreen, display=display) as app:
        app.unattended = True
        if offscreen:
            show_offscreen(app, steps, screenshots, attend)
        else:
            app.push(Showing(app, steps, screenshots))
            app.run()


@contextmanager
def _opened(store: Store, *, offscreen: bool, display: str | None) -> Iterator[Shell]:
    synced = (display or store.settings.load().display) != "xr"
    app = Shell(Window(offscreen=offscreen, synced=synced), store, display=display)
    if app.display_refusal:
        print(app.display_refusal, file=sys.stderr)
    with ExitStack() as closing:
        if not offscreen:
            # Ctrl+C, a closed terminal and a shutdown stop the session and keep it, as Quit does.
            closing.enter_context(on_termination(app.quit))
        closing.enter_context(on_display_lost(app.window, lambda: disarm_all("display lost")))
        closing.callback(app.close)
        yield app
