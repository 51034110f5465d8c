"""The questions before a first arming, in the app and on the command line."""

import io
import json
import sys

import pytest

from bci import BciError
from game.records import Store
from game.records.clinic.screening import REASONS
from game.records.levels import load_level
from game.screens.play import start_session
from game.session import Session, SessionPlan
from tests.bci.outputs.commands import command
from tools.testing.driver import driven_app

NONE_APPLY = dict.fromkeys(REASONS, False)


@pytest.fixture
def store(home):
    with Store.open(home) as opened:
        opened.patients.add("P1")
        opened.settings.update(serial_longest_on_s=30)
        yield opened


@pytest.fixture
def d(store, device):
    plan = SessionPlan("play", "P1", load_level("free-play"), outputs=(device.output,))
    with driven_app(store) as driver:
        start_session(driver.app, lambda bus: Session(plan, store, None, bus), lambda *_: None)
        driver.wait_for("Arm the device?")
        yield driver


def answer(d, **yes):
    d.wait_for("Before the device is armed")
    for name in REASONS:
        choice = next(w for w in d.app.top_layer.walk() if w.name == name)
        assert not next(
            w for w in d.app.top_layer.walk() if w.words() == "Save"
        ).parent.parent.enabled
        d.click(choice.children[yes.get(name, False)])
    d.click("Save")


def arm(d):
    d.click("Arm")
    answer(d)
    d.wait_for("No reason against it")
    d.click("Arm")
    d.wait_until(lambda: d.sees("Output armed") and d.app.dialog is None)


def play(device, flag):
    command(
        f"play bar --patient P1 --headless --trials 1 --output {device.output} {flag}", "keyboard"
    )


def test_enter_leaves_it_off_and_the_pause_offers_it_again(d, store):
    d.press("enter")
    d.wait_until(lambda: d.app.dialog is None and not d.app.screen.view.state.pause)
    assert not d.app.screen.session.outputs.armed
    assert store.screenings.latest("P1") is None
    d.press("escape")
    d.wait_for("Arm the device")


def test_a_first_arming_asks_and_the_red_button_stops_it(d, store, device):
    arm(d)
    assert store.screenings.latest("P1").answers == NONE_APPLY
    d.press("arrow_" + d.app.screen.session.plan.level.classes[0])
    device.wait_for("01")
    d.click(next(w for w in d.app.top_layer.walk() if w.name == "disarm"))
    device.wait_for("010")
    d.wait_until(lambda: not d.sees("Output"))


def test_it_is_disarmed_when_another_window_takes_the_keys(d, monkeypatch):
    arm(d)
    monkeypatch.setattr(type(d.app.window), "has_keys", False)
    d.wait_for("another window took the keys")
    assert not d.app.screen.session.outputs.armed


def test_a_yes_leaves_no_way_to_arm(d, store):
    d.click("Arm")
    answer(d, epilepsy=True)
    d.wait_for("The device stays off")
    assert d.sees("Epilepsy")
    assert "Arm" not in d.texts()
    assert store.screenings.latest("P1").reasons == [REASONS["epilepsy"]]


@pytest.mark.parametrize("flag", ["--arm", "--arm-for-test"])
def test_a_script_arms_with_no_answers_but_never_against_a_yes(store, device, flag, capsys):
    play(device, flag)
    told = capsys.readouterr().err
    assert "ARMED" in told
    assert ("intenta screening" in told) == (flag == "--arm")
    command("screening --patient P1 --implant YES --epilepsy no --skin no --other no")
    with pytest.raises(BciError, match="pacemaker"):
        play(device, flag)
    assert len(store.sessions.list()) == 1


def test_at_a_terminal_the_questions_are_asked(store, device, monkeypatch):
    class Terminal(io.StringIO):
        def isatty(self):
            return True

    monkeypatch.setattr(sys, "stdin", Terminal("n\n\nn\ny\nn\n"))
    monkeypatch.setattr(sys, "stderr", Terminal())
    with pytest.raises(BciError, match="skin"):
        play(device, "--arm")
    assert store.screenings.latest("P1").answers == NONE_APPLY | {"skin": True}


def test_a_headset_is_refused_on_the_device_s_port_before_a_byte_is_sent(store, device):
    words = f"play bar --patient P1 --headless --output {device.output}"
    with pytest.raises(BciError, match="port of the stimulator"):
        command(words, f"brainflow:cyton:{device.port}")
    assert device.heard == []


def test_the_first_answers_must_be_whole_and_later_ones_change_one(store, capsys):
    with pytest.raises(BciError, match="epilepsy, other"):
        command("screening --patient P1 --implant no --skin no")
    store.screenings.add("P1", NONE_APPLY | {"skin": True})
    command("screening --patient P1 --skin no --json")
    assert json.loads(capsys.readouterr().out)["answers"] == NONE_APPLY
    store.screenings.check_arming("P1")
