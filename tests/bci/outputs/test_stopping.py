"""The real program with a device switched on, and every way in which it must stop."""

import os
import signal
import subprocess
import sys
import time
from contextlib import ExitStack, contextmanager

import pytest

from bci.events import OutputChanged, Paused, Resumed
from game.records import Store
from tests.bci.inputs.sources.senders import wait_until
from tests.conftest import ROOT

LEVEL = """
title = "Long"
scene = "bar"
classes = ["right", "left"]
[self_paced]
duration_s = 3600
coast_s = 30
"""
ARMED_AND_ON = """
import sys, time
from bci.events import Moved
from bci.outputs import OutputOptions, Outputs, on_termination
outputs, asked = Outputs([sys.argv[1]], ["right"], OutputOptions(longest_on_s=30)), []
with on_termination(lambda: asked.append(True)):
    outputs.arm("eeg")
    outputs.hear(Moved(0, True, "command"))
    while True:  # A program that is slow to end: off must not wait for it.
        outputs.take_changes(0)
        time.sleep(0.02)
"""


@pytest.fixture
def store(home):
    with Store.open(home) as opened:
        opened.patients.add("P1")
        opened.settings.update(serial_longest_on_s=30, serial_shortest_off_s=0.1, quality="low")
        (home / "long.toml").write_text(LEVEL)
        yield opened


@contextmanager
def started(*words, env=None):
    def usual_signals():
        signal.signal(signal.SIGHUP, signal.SIG_DFL)

    options = {"cwd": ROOT, "env": os.environ | (env or {}), "preexec_fn": usual_signals}
    with subprocess.Popen([sys.executable, *map(str, words)], **options) as program:
        try:
            yield program
        finally:
            program.kill()


class Bench:
    """A keyboard game in a real window, armed, with its own X server."""

    def __init__(self, closing, store, device):
        self.store, self.device = store, device
        server = ["Xvfb", "-displayfd", "1", "-screen", "0", "640x360x24", "-nolisten", "tcp"]
        self.server = closing.enter_context(subprocess.Popen(server, stdout=subprocess.PIPE))
        closing.callback(self.server.terminate)
        closing.callback(self.server.send_signal, signal.SIGCONT)
        self.env = {"DISPLAY": f":{int(self.server.stdout.readline())}"}
        play = ["-m", "game", "play", store.home / "long.toml", "--patient", "P1", "--arm"]
        play += ["--source", "keyboard", "--output", device.output]
        self.game = closing.enter_context(started(*play, env=self.env))
        wait_until(lambda: device.beats)
        self.window = self.xdotool("search", "--name", "^Intenta$").split()[0]
        self.xdotool("key", "Right")
        wait_until(lambda: "1" in device.sent)

    def xdotool(self, *words):
        command, env = ["xdotool", *map(str, words)], os.environ | self.env
        return subprocess.run(command, env=env, check=True, capture_output=True, text=True).stdout

    def events(self, *kinds):
        return self.store.sessions.events(self.store.sessions.list()[-1].id, kinds=list(kinds))

    def disarmed_by(self):
        def reasons():
            return [c.reason for c in self.events(OutputChanged) if c.state == "disarmed"]

        wait_until(lambda: reasons() and self.device.sent.endswith("000"))
        return reasons()[0]


@pytest.fixture
def bench(store, device, display):
    with ExitStack() as closing:
        yield Bench(closing, store, device)


def test_every_press_of_a_stop_key_sends_off_and_nothing_fires_after(bench, device):
    bench.xdotool("key", "F4")
    assert bench.disarmed_by() == "stop key"
    for key in ("F4", "x"):
        time.sleep(0.2)
        before = len(device.sent)
        bench.xdotool("key", "Left", "Right", key)
        wait_until(lambda before=before: len(device.sent) >= before + 3)
    assert device.sent.count("1") == 1


def test_a_held_pause_key_is_one_press_and_a_hang_up_keeps_the_session(bench, device):
    bench.xdotool("keydown", "Escape", "sleep", 1.5, "keyup", "Escape")
    wait_until(lambda: bench.events(Paused) and device.sent.endswith("0"))
    bench.game.send_signal(signal.SIGHUP)
    assert bench.game.wait(60) == 0
    assert [type(event) for event in bench.events(Paused, Resumed)] == [Paused]
    assert bench.store.sessions.list()[-1].status == "stopped"


def test_a_hidden_window_disarms_and_pauses(bench):
    bench.xdotool("windowunmap", bench.window)
    assert bench.disarmed_by() == "focus lost"
    wait_until(lambda: bench.events(Paused))


def test_a_window_that_hangs_switches_off_and_then_disarms(bench):
    bench.server.send_signal(signal.SIGSTOP)
    assert bench.disarmed_by() == "window hung"
    assert bench.events(OutputChanged)[-2].reason == "window hung"


def test_off_is_sent_when_the_desktop_goes(bench, device):
    bench.server.terminate()
    bench.game.wait(60)
    wait_until(lambda: device.sent.endswith("000"))


@pytest.mark.parametrize("how", ["SIGHUP", "SIGINT", "SIGTERM", "SIGTSTP"])
def test_off_comes_first_on_every_signal(device, how):
    with started("-c", ARMED_AND_ON, device.output) as program:
        device.wait_for("01")
        program.send_signal(signal.Signals[how])
        wait_until(lambda: device.sent.endswith("1000"))


def test_a_killed_program_ends_the_heartbeat(device):
    with started("-c", ARMED_AND_ON, device.output):
        wait_until(lambda: len(device.beats) >= 2)
    time.sleep(0.2)
    beats = len(device.beats)
    time.sleep(0.5)
    assert len(device.beats) == beats
