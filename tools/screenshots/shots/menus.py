"""Home, patients, games, levels, the briefing, calibration set-up and the settings."""

from collections.abc import Iterator

from bci.inputs.sources import SimulatedPatient
from bci.language import _
from game.bundle import LEVELS
from game.engine.ui import FilePicker, TextField
from game.records.levels import load_level
from game.screens import flow
from game.screens.calibration.importing import MarkersScreen
from game.screens.clinic.patients import PatientsScreen
from game.screens.home import HomeScreen
from game.screens.play.games import GamesScreen, LevelsScreen
from game.screens.settings.screen import SECTIONS, SettingsScreen
from game.screens.words import GAMES
from tools.screenshots.shots import PATIENT
from tools.testing.driver import Driver


def shots(d: Driver) -> Iterator[str]:
    app = d.app
    d.open(HomeScreen(app))
    yield "home"
    d.open(PatientsScreen(app, _("Patients"), print))
    next(w for w in app.top_layer.walk() if isinstance(w, TextField)).open_keys()
    yield "screen-keys"
    app.choose_patient(app.store.patients.get(PATIENT))
    d.open(GamesScreen(app, print))
    yield "games"
    for game in GAMES:
        d.open(LevelsScreen(app, game, print))
        yield f"levels-{game}"
    app.change_settings(outputs=["osc:127.0.0.1:9000", "keys"])
    d.open(SettingsScreen(app))
    for section in SECTIONS:
        d.click(_(section))
        yield f"settings-{section.lower()}"
    for name, button in (("keys", "edit-keys"), ("bytes", _("Bytes"))):
        d.click(button)
        yield f"output-{name}"
        d.press("escape")
    app.change_settings(outputs=[])
    yield from _before_play(d)


def _before_play(d: Driver) -> Iterator[str]:
    from bci.signal.recording import Marker, Recording

    app, level = d.app, load_level("hand-open-close")
    flow.brief(app, load_level("duck-hunt"))
    yield "briefing-keyboard"
    app.use_source("sim", source := SimulatedPatient(seed=1, speed=None))
    flow.brief(app, level)
    yield "briefing-first"
    d.click(_("Details"))
    d.click(_("Calibrate"))
    yield "calibration-setup"
    app.show(FilePicker(_("Choose one or more recordings"), print, mode="files", start=LEVELS))
    yield "file-picker"
    markers = [Marker(float(second), f"T{second % 3}") for second in range(9)]
    recording = Recording(
        rate_hz=128,
        channels=list(source.info.channels),
        samples_uv=source.take(1280),
        markers=markers,
    )
    d.open(MarkersScreen(app, level, [recording], print))
    yield "markers"
