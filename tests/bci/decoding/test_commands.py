"""The debouncer, and the threshold that the therapist's strictness sets."""

import numpy as np
import pytest
from scipy.special import expit

import bci
from bci.decoding.commands import Debouncer, Timing
from tests.bci.decoding.runs import decoded, first_commands, shuffled, simulated


def fired(evidence, *, step_s=0.125, spoiled=(), **timing):
    """The times at which these log odds of `close` give a command, against a threshold of 1."""
    timing = Timing(**{"smoothing_s": 0, "dwell_s": 0, "hysteresis": 0} | timing)
    gate = Debouncer(["close", "rest"], step_s=step_s, timing=timing)
    steps = enumerate(expit(np.array(evidence, float)))
    return [(i + 1) * step_s for i, p in steps if gate.step([p, 1 - p], spoiled=i in spoiled)]


def test_dwell_hysteresis_smoothing_and_refractory_time():
    assert fired([2, 2, 2, 0, 2, 2, 2, 2], dwell_s=0.5) == [1.0]
    assert fired([2, 0.8, 0.8, 0.8], dwell_s=0.5) == []
    assert fired([2, 0.8, 0.8, 0.8], dwell_s=0.5, hysteresis=0.2) == [0.5]
    assert fired([0.8] * 9, hysteresis=0.2) == []
    assert fired([-1, 4, -1, -1], smoothing_s=0.5) == []
    assert fired([2] * 40, refractory_s=2) == [0.125, 2.125, 4.125]


@pytest.mark.parametrize("step_s", [0.125, 0.05, 0.01])
def test_times_are_in_seconds_whatever_the_step(step_s):
    times = fired([3] * round(3 / step_s), step_s=step_s, smoothing_s=0.5, dwell_s=0.5)
    assert times == [pytest.approx(0.5 * np.log(2) + 0.5, abs=0.11)]


def test_spoiled_windows_give_no_command_and_break_the_dwell():
    assert fired([5] * 8, spoiled=range(8)) == []
    assert fired([5] * 7, dwell_s=0.5, spoiled=[3]) == []


def test_a_change_of_mind_begins_the_dwell_again():
    gate = Debouncer(["left", "right"], step_s=0.125, timing=Timing(smoothing_s=0, dwell_s=0.5))
    rows = [[0.9, 0.1]] * 3 + [[0.1, 0.9]] * 4
    assert [gate.step(row) for row in rows] == [None] * 6 + ["right"]


def test_false_commands_follow_the_strictness(model):
    run = simulated(shuffled(2, left=20, right=20, rest=100), profile="good", seed=5)
    rest = [marker.time_s for marker in run.markers if marker.label == "rest"]
    rates = []
    for asked in (0.5, 2, 6):
        sent = [s.time_s for s in decoded(model, run, false_per_min=asked) if s.command]
        count = sum(0 < time_s - start_s <= 7 for time_s in sent for start_s in rest)
        rates.append(count / (len(rest) * 7 / 60))
        assert rates[-1] <= 1.5 * asked + 0.3
    assert rates[0] < rates[1] < rates[2]


def test_imagery_gives_its_command_and_rest_is_never_one(model):
    run = simulated(shuffled(3, left=15, right=15), seed=6)
    steps = decoded(model, run)
    assert sum(cue == command for cue, command in first_commands(steps, run)) >= 24
    assert {step.command for step in steps} == {None, "left", "right"}


def test_a_real_minute_of_rest_is_nearly_quiet(shared):
    folder, classes = shared / "eeg" / "physionet", {"left": "T1", "right": "T2", "rest": "T0"}
    commands = 0
    for person in ("S001", "S002", "S003"):
        model = bci.calibrate([folder / f"{person}R{n:02}.edf" for n in (4, 8)], classes=classes)
        steps = decoded(model, bci.read(folder / f"{person}R01.edf"))
        commands += sum(step.command is not None for step in steps)
    # Six are allowed for, and a Poisson count of six passes ten once in 23.
    assert commands <= 10


@pytest.mark.parametrize("false_per_min", [0, -1, float("nan")])
def test_an_impossible_strictness_is_refused(model, false_per_min):
    with pytest.raises(bci.BciError, match="above 0"):
        model.start(model.channels, 128, false_per_min=false_per_min)
