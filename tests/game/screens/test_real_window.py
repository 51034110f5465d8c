"""The real window under Xvfb, worked by real key presses and clicks."""

import json
import os
import signal
import subprocess
import sys
import time
from contextlib import contextmanager

import pytest

from tests.conftest import ROOT


class Desktop:
    def __init__(self, display, report):
        self.env, self.report = os.environ | {"DISPLAY": display}, report

    def xdotool(self, *args):
        command = ["xdotool", *map(str, args)]
        return subprocess.run(
            command, env=self.env, check=True, capture_output=True, text=True
        ).stdout

    def wait(self, condition):
        deadline, shown = time.monotonic() + 120, None
        while time.monotonic() < deadline:
            shown = json.loads(self.report.read_text()) if self.report.exists() else None
            if shown and condition(shown):
                return shown
            time.sleep(0.02)
        raise TimeoutError(shown)

    def see(self, *texts):
        """Wait for one of them, and return it."""
        places = self.wait(lambda shown: set(texts) & set(shown["places"]))["places"]
        return next(text for text in texts if text in places)

    def key(self, *keys):
        self.xdotool("key", *keys)

    def choose(self, text):
        """Tab to it and press Enter."""
        self.focus(text)
        self.key("Return")

    def focus(self, text):
        self.see(text)
        while text not in (focus := self.wait(bool)["focus"]):
            self.key("Tab")
            self.wait(lambda shown, before=focus: shown["focus"] != before)

    def click(self, text):
        self.see(text)
        self.xdotool(
            "mousemove", "--window", self.window, *self.wait(bool)["places"][text], "click", 1
        )

    def cue(self, done):
        """The side that trial number `done` + 1 asks for. The buttons have the same words."""
        self.see(f"Trials: {done} of 2")
        sides = {"Left hand": "left", "Right hand": "right"}

        def asked(shown):
            return [side for text, side in sides.items() if shown["places"][text][1] < 100]

        return asked(self.wait(asked))[0]


@contextmanager
def running(display, tmp_path, *options):
    desktop = Desktop(display, tmp_path / "shown.json")
    command = [sys.executable, "-m", "tests.game.screens.observed_app", desktop.report, *options]
    with subprocess.Popen(command, env=desktop.env, cwd=ROOT) as desktop.app:
        try:
            desktop.see("Play a game")
            desktop.window = desktop.xdotool("search", "--name", "^Intenta$").split()[0]
            desktop.xdotool("mousemove", "--window", desktop.window, 3, 3)
            yield desktop
        finally:
            desktop.app.kill()


def test_keys_alone_go_from_home_through_a_round_to_the_results(
    display, tmp_path, store, short_level
):
    short_level("duck_hunt")
    with running(display, tmp_path, "--no-rests") as desktop:
        desktop.choose("Play a game")
        desktop.choose("New patient")
        desktop.see("MMSE score")
        desktop.xdotool("type", "P 7")
        desktop.see("P 7")
        desktop.key("Return")
        for text in ("Duck Hunt", "a-short", "Keyboard", "go", "Start"):
            desktop.choose(text)
        desktop.key(desktop.cue(0).capitalize())
        desktop.see("Well done!", "Excellent!")
        desktop.key("Escape")
        desktop.choose("Continue")
        desktop.key({"left": "Right", "right": "Left"}[desktop.cue(1)])
        desktop.see("Hits: 1 of 2")
        desktop.xdotool("windowsize", desktop.window, 1024, 600)
        desktop.wait(lambda shown: shown["size"] == [1024, 600])
        desktop.choose("Continue")
        for title in ("a-short", "Choose a game", "Play a game"):
            desktop.see(title)
            desktop.key("Escape")
        desktop.see("Quit Intenta?")
        desktop.choose("Quit")
        assert desktop.app.wait(60) == 0
    (session,) = store.sessions.list("P 7")
    assert (session.status, session.hits, session.wrong) == ("complete", 1, 1)
    assert session.origins == ("keyboard",)


def test_enter_held_down_goes_through_one_screen(display, tmp_path, store):
    store.patients.add("P1")
    with running(display, tmp_path) as desktop:
        desktop.focus("Play a game")
        desktop.xdotool("keydown", "Return", "sleep", 1.5, "keyup", "Return", "key", "Escape")
        desktop.xdotool("key", "Escape")
        desktop.see("Quit Intenta?")


def test_the_mouse_alone_plays_a_round(display, tmp_path, store, short_level):
    short_level()
    store.patients.add("P1")
    with running(display, tmp_path, "--no-rests") as desktop:
        for text in ("Play a game", "P1", "Graz bar", "a-short", "Keyboard", "go", "Start"):
            desktop.click(text)
        for done in range(2):
            desktop.click(desktop.cue(done))
        desktop.see("Hits: 2 of 2")
    (session,) = store.sessions.list("P1")
    assert (session.status, session.hits, session.origins) == ("complete", 2, ("mouse",))


def test_a_shutdown_in_play_keeps_the_session(display, tmp_path, store, short_level):
    store.patients.add("P1")
    command = [sys.executable, "-m", "game", "play", short_level(), "--patient", "P1"]
    command += ["--source", "keyboard", "--json"]
    env = os.environ | {"DISPLAY": display}
    with subprocess.Popen(command, env=env, cwd=ROOT, stdout=subprocess.PIPE) as game:
        while not any(store.sessions.events(s.id) for s in store.sessions.list()):
            assert game.poll() is None
            time.sleep(0.1)
        game.send_signal(signal.SIGTERM)
        assert json.loads(game.communicate(timeout=60)[0])["status"] == "stopped"


@pytest.mark.skipif(sys.platform != "linux", reason="needs Linux")
@pytest.mark.parametrize(
    ("env", "cause", "step"),
    [({}, "no display", "--headless"), ({"DISPLAY": "not-a-display"}, "OpenGL", "driver")],
)
def test_no_display_is_a_refusal_with_the_next_step(intenta, env, cause, step):
    refusal = intenta(refused=True, env=env).stderr
    assert cause in refusal
    assert step in refusal


def test_a_driver_that_is_too_old_is_named(intenta, display):
    env = {"DISPLAY": display, "MESA_GL_VERSION_OVERRIDE": "1.4"}
    assert "OpenGL 1.4" in intenta(refused=True, env=env).stderr
