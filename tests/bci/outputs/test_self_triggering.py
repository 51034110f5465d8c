"""A stimulator on a real serial port, whose pulses swamp the EMG that drives it."""

import time

import numpy as np

from bci.bus import Bus
from bci.events import Command, Cue, Event, Evidence, Outcome, OutputChanged, Paused
from bci.inputs.sources import Chunk, StreamInfo
from game.records import Store
from game.session import Session, SessionPlan
from game.therapy.events import LearnerChanged
from tests.bci.inputs.sources.senders import wait_until
from tests.game.session.playing import of
from tests.game.therapy.table import level_with

RATE_HZ, SIZE = 500.0, 50
ON_S, RINGING_S = 5.5, 0.8


class StimulatedArm:
    """Tries once, at the first cue. It keeps real time only while the device is on."""

    info = StreamInfo("arm", "eeg", ("EMG flexors", "EMG extensors"), RATE_HZ)
    state, notes = "streaming", ()

    def __init__(self, device):
        self.device, self.rng = device, np.random.default_rng(0)
        self.time_s, self.try_s, self.pulsed_s, self.due_s = 0.0, np.inf, -np.inf, None

    def hear(self, event):
        if isinstance(event, Cue) and event.trial == 1:
            self.try_s = event.time_s + 0.3
        elif isinstance(event, OutputChanged) and event.state == "on":
            wait_until(lambda: self.device.switches.endswith("1"))
            self.due_s = time.monotonic()

    def read(self, timeout_s):
        self.time_s += SIZE / RATE_HZ
        samples_uv = self.rng.normal(0, 5, (2, SIZE))
        samples_uv[0] *= 10 if 0 < self.time_s - self.try_s < 1 else 1
        if self.device.switches.endswith("1"):
            self.pulsed_s, self.due_s = self.time_s, self.due_s + SIZE / RATE_HZ
            time.sleep(max(0.0, self.due_s - time.monotonic()))
            samples_uv[:, ::16] += 3000
        if self.time_s - self.pulsed_s < RINGING_S:
            samples_uv[0] *= 10
        return Chunk(samples_uv)

    def skip_to_now(self):
        pass


def test_a_stimulator_neither_triggers_itself_nor_teaches(device, home):
    # Without the wait, the second cue would come while it is on.
    level = level_with("hand-grasp", trials={"rest_min_s": 3.0, "rest_max_s": 3.0})
    plan = SessionPlan("play", "P1", level, 0, 2, outputs=(device.output,), arm="yes")
    arm, bus, events = StimulatedArm(device), Bus(), []
    bus.subscribe(Event, events.append)
    bus.subscribe(Event, arm.hear)
    with Store.open(home) as store:
        store.patients.add("P1", focus="muscle")
        store.settings.update(serial_longest_on_s=ON_S, serial_shortest_off_s=0.5)
        session = Session(plan, store, arm, bus, clock=None)
        session.run()
        played = store.sessions.get(session.id)
    device.wait_for("010")
    (command,), (first, *later) = of(Command, events), of(Outcome, events)
    assert (first.result, first.time_s, played.hits) == ("hit", command.time_s, 1)
    assert of(Cue, events)[1].time_s > first.time_s + ON_S + RINGING_S
    pulsing = [e for e in of(Evidence, events) if 0.25 < e.time_s - first.time_s < ON_S + RINGING_S]
    assert {step.spoiled for step in pulsing} == {True}
    assert of(LearnerChanged, events)[-1].trials == 1 + len(later)
    assert (of(Paused, events), played.signal.left_out) == ([], {})
    assert played.tally.spoiled_s < 1.5
    assert max(trial.effort_over_rest for trial in played.muscle_trials) < 12
    assert [trial.active for trial in played.muscle_trials] == [True] + [False] * len(later)
