"""A seeded storm of keys, clicks and resizes through every screen.

    python -m tools.testing.storm [SEED...] [--actions N]

It stays in a scratch folder, and opens no headset, output or browser.
"""

import argparse
import os
import tempfile
from collections import Counter
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from random import Random
from typing import Any
from unittest.mock import patch

from bci.errors import SourceError
from bci.inputs.sources import SimulatedPatient, Source
from bci.outputs import Outputs
from game.cli.course import fill_course
from game.engine.ui import FilePicker
from game.engine.view.eyes import Eyes
from game.engine.view.stage import Stage
from game.records import Store
from game.records.levels import list_levels, load_level
from game.records.settings import Settings
from game.screens import flow
from game.screens.clinic.patient import PatientScreen
from game.screens.clinic.progress import ProgressScreen
from game.screens.clinic.scores import ScoresScreen
from game.screens.clinic.sessions import SessionsScreen
from game.screens.clinic.visit import start_visit
from game.screens.display import open_eyes
from game.screens.home import HomeScreen
from game.screens.settings.screen import SettingsScreen
from tools.testing.driver import Driver, driven_app

_KEYS = (
    *("tab", "enter", "enter", "space", "escape", "backspace", "delete", "home", "end", "p"),
    *("arrow_left", "arrow_right", "arrow_up", "arrow_down", "page_down", "f2", "f3", "f4", "f5"),
    "paste",
)
_TEXTS = ("P9", "23", "-1", "ñ€", "../x", "<b>{0}%s", " ", "2026-02-30", "W" * 90, "=1")
_SIZES = ((1024, 600), (1280, 720), (1920, 1080), (700, 900), (320, 200))
_DRAWN_EVERY = 50
_LEAP_EVERY = 60


def _simulation_only(spec: str) -> Source:
    if not spec.startswith("sim"):
        raise SourceError("The storm opens nothing but the simulation.")
    return SimulatedPatient(spec.partition(":")[2] or "good", seed=0, speed=60.0)


@contextmanager
def _fenced(scratch: Path) -> Iterator[None]:
    """Keep random clicks from reaching a device, the network or a folder of the user's."""
    os.environ["LSLAPICFG"] = str(Path(__file__).parents[2] / "tests" / "lsl_api.cfg")
    begin, begin_outputs = FilePicker.__init__, Outputs.__init__

    def no_outputs(outputs: Outputs, _names: Any, *rest: Any, **options: Any) -> None:
        begin_outputs(outputs, [], *rest, **options)

    def pick_in_scratch(picker: FilePicker, title: str, on_pick: Any, **options: Any) -> None:
        options["start"] = scratch
        begin(picker, title, lambda _paths: on_pick([scratch]), **options)

    with ExitStack() as fences:
        for name, stand_in in (
            ("game.screens.headset.choose.open_source", _simulation_only),
            ("bci.outputs.Outputs.__init__", no_outputs),
            ("game.screens.shell.open_eyes", _no_headset),
            ("webbrowser.open", bool),
            ("game.screens.clinic.saving.reports_folder", lambda: scratch),
            ("game.engine.ui.text_field.read_clipboard", lambda: "pasted\r\n\x00ñ"),
            ("game.engine.ui.FilePicker.__init__", pick_in_scratch),
        ):
            fences.enter_context(patch(name, stand_in))
        yield


def _no_headset(stage: Stage, display: str, settings: Settings) -> Eyes | None:
    return open_eyes(stage, display.replace("xr", "desktop"), settings)


def _act(d: Driver, rng: Random) -> None:
    controls = d.app.top_layer.controls()
    (kind,) = rng.choices(
        ("control", "key", "text", "point", "size", "close"), (50, 32, 8, 7, 2, 1)
    )
    if kind == "control" and controls:
        d.app.top_layer.focus = rng.choice(controls)
        d.step()
        d.press("enter")
    elif kind == "text":
        d.type(rng.choice(_TEXTS))
    elif kind == "point":
        d.click_at((rng.uniform(0, 1280), rng.uniform(0, 720)))
    elif kind == "size":
        d.resize(*rng.choice(_SIZES))
    elif kind == "close":
        d.close_window()
    else:
        d.press(rng.choice(_KEYS))


def _leap(d: Driver, rng: Random) -> None:
    """Jump to a deep screen, which chance alone seldom reaches and then seldom leaves."""
    app = d.app
    d.settle()
    app.pop_to(app.screens[0])
    if patients := app.store.patients.find(archived=None):
        app.choose_patient(rng.choice(patients))
        screens = (PatientScreen, ProgressScreen, ScoresScreen, SessionsScreen, SettingsScreen)
        if (screen := rng.choice((*screens, None, None, None, None))) is not None:
            app.push(screen(app))
        elif rng.random() < 0.5:
            flow.brief(app, rng.choice(list_levels()), trials=2)
        else:
            start_visit(app)
            for _press in range(rng.randrange(4)):
                d.press("enter")
                d.wait_until(lambda: not app.dialog or not app.jobs.busy)


def storm(seed: int, actions: int) -> Counter[str]:
    """Return how many actions each screen took. A fault is raised."""
    rng, seen = Random(seed), Counter[str]()
    with tempfile.TemporaryDirectory() as scratch, Store.open(Path(scratch, "home")) as store:
        fill_course(store, load_level("duck-hunt"), seed, lambda _share: None, 1)
        (out := Path(scratch, "out")).mkdir()
        with _fenced(out), driven_app(store) as d:
            d.app.replace(HomeScreen(d.app))
            d.app.change_settings(last_source="sim")
            for number in range(actions):
                d.step()
                _act(d, rng)
                if d.app.jobs.busy and not d.app.top_layer.controls():
                    d.settle()
                if number % _LEAP_EVERY == 0:
                    _leap(d, rng)
                if number % _DRAWN_EVERY == 0 or not seen[type(d.app.screen).__name__]:
                    d.app.draw()
                seen[type(d.app.screen).__name__] += 1
    return seen


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("seeds", nargs="*", type=int, default=[0], metavar="SEED")
    parser.add_argument("--actions", type=int, default=3000)
    given, seen = parser.parse_args(), Counter[str]()
    for seed in given.seeds:
        seen += storm(seed, given.actions)
    print(*(f"{count:6} {name}" for name, count in seen.most_common()), sep="\n")


if __name__ == "__main__":
    main()
