"""A virtual SDL joystick gives real button, plug and unplug events."""

import ctypes
from pathlib import Path

import pygame
import pytest

from bci.bus import Bus
from bci.events import Outcome
from game.records.levels import load_level
from game.screens import keymap
from game.screens.play import SessionScreen
from game.screens.settings.screen import SettingsScreen
from game.session import Session, SessionPlan


class Pad:
    def __init__(self, d):
        site = Path(pygame.__file__).parent.parent
        places = ("pygame_ce.libs/libSDL2-2*", "pygame/SDL2.dll", "pygame/.dylibs/libSDL2-2*")
        library = next(path for place in places for path in site.glob(place))
        self._sdl, self._d = ctypes.CDLL(str(library)), d
        self._sdl.SDL_JoystickOpen.restype = ctypes.c_void_p
        self._index = self._sdl.SDL_JoystickAttachVirtual(1, 2, 10, 1)
        self._stick = ctypes.c_void_p(self._sdl.SDL_JoystickOpen(self._index))
        d.wait_for("is connected")

    def press(self, button):
        self.set(button, 1, 0.2)
        self.set(button, 0, 0.2)

    def set(self, button, down, for_s):
        self._sdl.SDL_JoystickSetVirtualButton(self._stick, button, down)
        self._d.step(0.0)
        self._d.step(for_s)

    def tilt(self, side):
        for value in ({"left": -32000, "right": 32000}[side], 0):
            self._sdl.SDL_JoystickSetVirtualAxis(self._stick, 0, ctypes.c_int16(value))
            self._d.step()

    def unplug(self):
        self._sdl.SDL_JoystickClose(self._stick)
        self._sdl.SDL_JoystickDetachVirtual(self._index)
        self._d.wait_for("was unplugged")


@pytest.fixture
def pad(d):
    d.app.open_devices()
    plugged = Pad(d)
    yield plugged
    plugged.unplug()


def play(d, store, level, answer):
    """Return the outcome of one trial. The clock stands still while a hand is asked for."""
    store.patients.add("P1")
    plan, now_s = SessionPlan("play", "P1", load_level(level), trials=1), [0.0]
    session = Session(plan, store, None, Bus(), clock=lambda: now_s[0])
    d.open(screen := SessionScreen(d.app, session, print))

    def asked():
        now_s[0] += 0.25
        return screen.view.state.message.endswith("hand")

    d.wait_until(asked)
    answer(screen.view.state.message.split()[0].lower())
    d.wait_until(lambda: screen.view.state.results)
    d.app.pop()
    return store.sessions.events(session.id, kinds=[Outcome])[0]


def test_a_stick_plays(d, store, pad, short_level):
    outcome = play(d, store, short_level(), pad.tilt)
    assert (outcome.result, outcome.origin) == ("hit", "gamepad")


def test_one_remapped_switch_plays_whatever_is_cued(d, store, pad, short_level):
    d.open(SettingsScreen(d.app))
    d.click("Controls")
    d.click("Play with a single switch")
    d.click("Single switch")
    pad.press(4)
    assert "pad_4" in store.settings.load().key_map["switch"]
    outcome = play(d, store, short_level(), lambda _side: pad.press(4))
    assert (outcome.result, outcome.origin) == ("hit", "switch")


def test_a_held_or_bouncing_switch_is_one_press(d, pad, monkeypatch):
    heard = []
    monkeypatch.setattr(d.app.screen, "hear_key", heard.append)
    for down, for_s in ((1, 5), (0, 0.03), (1, 0.03), (0, 0.03), (1, 5), (0, 0.5)):
        pad.set(0, down, for_s)
    assert heard == ["pad_0"]
    pad.press(0)
    assert heard == ["pad_0"] * 2


def test_a_key_is_taken_from_its_rival_and_escape_always_pauses():
    changes = keymap.rebind("left", "d", {})
    assert keymap.action_for("d", ("right", "left"), changes) == "left"
    assert keymap.action_for("escape", ("left",), keymap.rebind("pause", "q", changes)) == "pause"
