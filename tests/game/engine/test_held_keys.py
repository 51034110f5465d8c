"""A key that stays down is one press, whatever is on the screen."""

import pytest

from game.engine.keys import HeldKeys, KeyEvent, TextEvent
from game.engine.ui import Button, Column, Slider, TextField
from game.screens import keymap
from game.screens.shell import AppScreen


class Form(AppScreen):
    def __init__(self, app, widget):
        super().__init__(app)
        self.widget = widget

    def build(self):
        return Column(self.widget)


def hold(d, key, *, text="", text_first=False, times=5, held=None):
    """As a window reports it: the key goes down again and again, and comes up once."""
    held = held or HeldKeys()
    once = [KeyEvent(key), *([TextEvent(text)] if text else [])]
    for event in [*once[:: -1 if text_first else 1] * times, KeyEvent(key, down=False)]:
        if marked := held.mark(event):
            d.app.send(marked)


@pytest.mark.parametrize("key", ["enter", "space"])
def test_a_held_key_presses_a_button_once_and_again_after_it_is_let_go(d, key):
    presses, held = [], HeldKeys()
    d.open(Form(d.app, Button("Go", lambda: presses.append(key))))
    hold(d, key, held=held)
    assert len(presses) == 1
    hold(d, key, held=held)
    assert len(presses) == 2


def test_a_held_arrow_moves_a_slider_by_one_step(d):
    values = []
    d.open(Form(d.app, Slider(0.5, values.append, step=0.1)))
    hold(d, "arrow_right")
    assert values == [pytest.approx(0.6)]


@pytest.mark.parametrize("text_first", [False, True])
def test_a_held_letter_types_once_and_only_erasing_repeats(d, text_first):
    field, held = TextField("Ana"), HeldKeys()
    d.open(Form(d.app, field))
    for _ in range(2):
        hold(d, "l", text="l", text_first=text_first, held=held)
    assert field.text == "Anall"
    hold(d, "backspace", times=3, held=held)
    assert field.text == "An"


def test_a_key_that_came_up_in_another_window_works_again():
    held = HeldKeys()
    held.mark(KeyEvent("escape"))
    held.forget()
    assert not held.mark(KeyEvent("escape")).repeat


def test_the_stop_key_cannot_be_given_away_and_a_user_s_own_x_keeps_its_meaning():
    assert keymap.action_for("x", ("left",), {}) == "disarm"
    assert keymap.action_for("f4", ("left",), keymap.rebind("left", "f4", {})) == "disarm"
    assert keymap.action_for("f4", (), keymap.rebind("disarm", "q", {})) == "disarm"
    assert keymap.action_for("x", (), {"left": ["x"]}) is None
