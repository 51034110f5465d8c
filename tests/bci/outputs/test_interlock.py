"""When a stimulator may be on, on a clock that the test moves."""

from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bci.events import Command, Cue, Moved, Outcome, Paused, Resumed, SessionEnded, SignalChanged
from bci.outputs import OutputOptions
from bci.outputs.interlock import Interlock

CUE, HIT = Cue(0, 1, "left", 5), Outcome(0, 1, "left", "hit", "eeg", "left")


def interlock(*, armed=True):
    log = []
    made = Interlock(["left", "right"], OutputOptions(), lambda *change: log.append(change))
    if armed:
        made.arm()
    return made, log


def hear(lock, now_s, *events):
    for event in events:
        lock.hear(event, now_s)
    return lock.on


def test_it_is_off_until_armed():
    lock, log = interlock(armed=False)
    assert hear(lock, 0, CUE, HIT, Moved(0, True, "command")) is None
    assert log == []


@pytest.mark.parametrize(
    "events",
    [
        [Command(0, "left", "eeg")],
        [HIT],
        [CUE, Command(0, "right", "eeg"), Outcome(0, 1, "left", "wrong", "eeg", "right")],
        [CUE, Outcome(0, 1, "left", "assisted", "eeg")],
        [CUE, Outcome(0, 1, "left", "miss", "eeg"), Command(0, "left", "eeg"), HIT],
        [Cue(0, 1, "rest", 5), Outcome(0, 1, "rest", "moved", "eeg", "left")],
        [CUE, Outcome(0, 1, "left", "assisted", "eeg", "left", first_command="left")],
        [replace(CUE, warm_up=True), HIT],
        [CUE, replace(HIT, warm_up=True)],
        [Paused(0, "user"), CUE, HIT],
        [SignalChanged(0, "bad", ("C3",)), CUE, HIT],
    ],
)
def test_only_the_cued_command_inside_its_trial_fires(events):
    assert hear(interlock()[0], 0, *events) is None
    assert hear(interlock()[0], 0, CUE, HIT) == "left"


def test_the_longest_on_time_and_the_shortest_off_time():
    lock, log = interlock()
    hear(lock, 0, CUE, HIT)
    assert hear(lock, 2.9, CUE, HIT) == "left"
    lock.advance(3.0)
    assert hear(lock, 4.9, CUE, HIT) is None
    assert hear(lock, 5.0, CUE, HIT) == "left"
    assert log == [("armed", ""), ("on", "left"), ("off", "longest on-time"), ("on", "left")]


@pytest.mark.parametrize(
    ("event", "reason"),
    [
        (Paused(0, "user"), "pause"),
        (SignalChanged(0, "lost"), "lost signal"),
        (SignalChanged(0, "bad", ("C3",)), "bad signal"),
        (Moved(0, False, "timeout"), "timeout"),
        (SessionEnded(0, "interrupted"), "end"),
    ],
)
def test_it_switches_off(event, reason):
    lock, log = interlock()
    assert hear(lock, 0, CUE, HIT, event) is None
    assert ("off", reason) in log


_EVENTS = [CUE, HIT, Paused(0, "user"), Resumed(0), Moved(0, True, "command")]
_EVENTS += [Moved(0, False, "command"), SignalChanged(0, "lost"), SignalChanged(0, "good")]


@given(st.lists(st.tuples(st.sampled_from(_EVENTS), st.integers(0, 20)), max_size=80))
def test_no_order_of_events_breaks_the_limits(script):
    lock, _log = interlock()
    now_s, since_s, was = 0.0, -100.0, None
    for event, eighths in script:
        for waiting in [True] * eighths + [False]:
            now_s += waiting / 8
            lock.advance(now_s) if waiting else lock.hear(event, now_s)
            if lock.on != was:
                assert now_s - since_s >= 2 if lock.on else now_s - since_s <= 3
                since_s, was = now_s, lock.on
            assert not lock.on or now_s - since_s < 3
