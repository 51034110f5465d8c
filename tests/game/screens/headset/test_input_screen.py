"""Choosing an input, with real LSL streams."""

import subprocess
import sys
from dataclasses import replace

import pytest

from bci.inputs.sources import open_source
from bci.inputs.sources.lsl import FoundStream
from game.screens import flow
from game.screens.headset import InputScreen, SignalCheckScreen, panels
from game.screens.headset.placing import PlacementScreen
from game.screens.play.briefing import BriefingScreen
from tests.bci.inputs.sources.senders import Outlet
from tests.conftest import ROOT


@pytest.fixture
def on_offer(monkeypatch):
    """The streams that the search finds. Those of tests that run beside this one stay unseen."""
    streams = []
    monkeypatch.setattr(panels, "find_streams", lambda: list(streams))
    monkeypatch.setattr(panels, "_SEARCH_EVERY_S", 0.0)
    return streams


def found(name, kind="EEG"):
    return FoundStream(name, kind, "ward-pc", "", name, 3, 250, True, f"lsl:{name}")


def can_connect(d):
    return any(control.name == "go" for control in d.app.top_layer.controls())


def test_a_stream_that_appears_does_not_take_the_keyboards_place(d, on_offer):
    done = []
    d.app.change_settings(last_source="keyboard")
    d.open(InputScreen(d.app, lambda: done.append(True)))
    on_offer.append(found("Next-door"))
    d.wait_for("A headset is streaming: Next-door")
    d.press("enter")
    assert (done, d.app.source, d.app.settings.last_source) == ([True], None, "keyboard")


def test_the_chosen_stream_stays_chosen_and_in_its_place_as_others_come_and_go(d, on_offer):
    on_offer.append(found("Ours"))
    d.open(InputScreen(d.app, print))
    d.click("Headset, through its program")
    d.wait_for("Ours")
    place = d.find("Ours").rect
    on_offer.insert(0, found("Another"))
    d.wait_for("Another")
    assert (d.find("Ours").rect, can_connect(d)) == (place, True)
    on_offer.pop()
    d.wait_for("Not sending")
    assert not can_connect(d)
    on_offer.append(replace(found("Ours"), uid="restarted"))
    d.wait_until(lambda: can_connect(d))


@pytest.mark.usefixtures("on_offer")
def test_a_new_headset_is_confirmed_and_a_second_device_is_placed_on_the_forearm(d, store):
    d.app.choose_patient(store.patients.add("P1"))
    cap, arm = Outlet(), Outlet(("", ""), rate_hz=200, kind="EMG")
    spec = f"lsl:{cap.name}+lsl:{arm.name}"
    d.app.change_settings(last_source=spec)
    with cap.running(), arm.running():
        d.open(screen := InputScreen(d.app, print))
        screen.connect_last()
        d.wait_for(f"{cap.name} + {arm.name}")
        assert not cap.outlet.have_consumers()
        d.click("Yes, connect")
        d.wait_until(lambda: isinstance(d.app.screen, PlacementScreen))
        d.press("arrow_down", "enter", "arrow_up", "enter")
        d.click("Save")
        d.wait_until(lambda: isinstance(d.app.screen, SignalCheckScreen))
        d.wait_until(lambda: d.app.screen.feed.over_rest("EMG flexors"))
        assert d.app.source.info.muscles == ("EMG extensors", "EMG flexors")
        assert store.patients.get("P1").headsets == (spec,)
        d.app.pop_to(d.app.screens[0])
        d.app.use_source("", None)


@pytest.mark.usefixtures("on_offer")
def test_free_play_asks_before_it_takes_the_headset_that_another_patient_left_open(d, store):
    cap = Outlet()
    spec = f"lsl:{cap.name}"
    store.patients.update(store.patients.add("P1").id, headsets=(spec,))
    store.patients.add("P2")

    def choose_game(patient):
        d.app.pop_to(d.app.screens[0])
        d.app.choose_patient(store.patients.get(patient))
        flow.choose_and_play(d.app)
        d.click("Virtual hand")
        d.click("hand-grasp")

    with cap.running():
        d.app.use_source(spec, open_source(spec))
        choose_game("P1")
        assert isinstance(d.app.screen, BriefingScreen)
        choose_game("P2")
        assert isinstance(d.app.screen, InputScreen)
        d.app.screen.connect_last()
        assert d.sees("Is it the one that they are wearing?")
        d.app.use_source("", None)


def test_a_slow_device_for_muscles_is_named_though_the_cap_beside_it_is_fast(d):
    cap, arm = Outlet(rate_hz=250), Outlet(("EMG flexors",), rate_hz=128, kind="EMG")
    spec = f"lsl:{cap.name}+lsl:{arm.name}"
    with cap.running(), arm.running():
        d.app.use_source(spec, open_source(spec))
        d.open(SignalCheckScreen(d.app, print))
        d.wait_until(lambda: d.app.screen.feed.electrodes)
        d.step(1)
        assert d.sees("Muscles need 200 Hz or more")
        d.app.pop()
        d.app.use_source("", None)


def test_the_input_screen_opens_without_waiting_for_scipy():
    program = "import sys, game.screens.headset; sys.exit('scipy.signal' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", program], cwd=ROOT).returncode == 0
