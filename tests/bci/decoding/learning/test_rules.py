"""The learner's promises: what it may learn from, when it commands, and that it repeats exactly."""

import doctest
import threading
import time
from dataclasses import replace

import numpy as np
import pytest

import bci
from bci.decoding.learning import learner as learner_module
from bci.decoding.learning import refits
from tests.bci.decoding.learning.conftest import SIDES
from tests.bci.decoding.learning.playing import CHANNELS, RATE, hits, play


def test_the_example_in_the_docstring_runs():
    result = doctest.testmod(learner_module)
    assert (result.attempted > 0, result.failed) == (True, 0)


def test_before_anything_is_learned_it_gives_even_odds_and_no_command(first_visit):
    live = bci.Learner(SIDES).start(CHANNELS, RATE)
    live.open_trial(4.0)
    steps = live.push(first_visit[0].samples_uv)
    assert len(steps) > 25
    assert {(s.command, round(s.probabilities["left"], 3)) for s in steps} == {(None, 0.333)}


def test_a_later_visit_is_played_from_its_first_trials_with_one_command_each(taught, second_visit):
    played = play(taught, second_visit)
    assert hits(played[:3], "left", "right") > 0
    assert hits(played, "left", "right") >= 0.75
    assert max(len(sent) for _name, sent in played) == 1
    assert (taught.forecast.grade, taught.drivers().motor_like) == ("good", True)


def steps_of(learner, trials, size):
    live, steps = learner.start(CHANNELS, RATE), []
    for trial in trials:
        steps += live.push(trial.pause_uv)
        live.open_trial(4.0)
        for first in range(0, 4 * RATE, size):
            steps += live.push(trial.samples_uv[:, first : first + size])
        live.close_trial(trial.name)
    return steps, learner.to_bytes()


def test_neither_the_chunks_nor_a_slow_refit_changes_a_step(first_visit, monkeypatch):
    expected = steps_of(bci.Learner(SIDES), first_visit[:12], 512)
    fit = refits.fit
    monkeypatch.setattr(refits, "fit", lambda *args: time.sleep(0.05) or fit(*args))
    assert steps_of(bci.Learner(SIDES), first_visit[:12], 7) == expected
    assert any(step.command for step in expected[0])


def test_a_whole_trial_is_decoded_while_a_refit_is_still_running(taught, second_visit, monkeypatch):
    may_finish, fit = threading.Event(), refits.fit
    monkeypatch.setattr(refits, "fit", lambda *args: may_finish.wait(60) and fit(*args))
    try:
        play(taught, second_visit[:2])
        assert any(thread.name == "refit" for thread in threading.enumerate())
    finally:
        may_finish.set()


@pytest.mark.parametrize("warm_up", [False, True])
def test_nothing_after_the_command_teaches_except_in_a_warm_up(stored, second_visit, warm_up):
    trial = next(each for each in second_visit if each.name != "rest")

    def learned(gain_after_command):
        learner, gain = bci.Learner.from_bytes(stored), 1.0
        live = learner.start(CHANNELS, RATE)
        live.push(np.hstack([each.pause_uv for each in second_visit[:8]]))
        live.open_trial(4.0, warm_up=warm_up)
        for chunk_uv in np.split(trial.samples_uv, 32, axis=1):
            if any(step.command for step in live.push(chunk_uv * gain)):
                gain = gain_after_command
        assert gain == gain_after_command
        live.close_trial(trial.name)
        return learner.to_bytes()

    assert (learned(1.001) == learned(1.002)) == (not warm_up)


def test_a_trial_is_judged_alike_whatever_class_it_is_then_given(stored, second_visit):
    lied = [*second_visit[:3], replace(second_visit[3], name="rest")]
    told = [*second_visit[:3], replace(second_visit[3], name="left")]
    runs = [steps_of(bci.Learner.from_bytes(stored), each, 512) for each in (lied, told)]
    assert runs[0][0] == runs[1][0]
    assert runs[0][1] != runs[1][1]


def test_void_broken_unteaching_and_frozen_trials_are_not_learned(taught, second_visit):
    before, forecast = taught.trials, taught.forecast
    live = taught.start(CHANNELS, RATE)
    for trial, broken in zip(second_visit, (False, True), strict=False):
        live.open_trial(4.0)
        if broken:
            live.skip_gap()
        steps = live.push(trial.samples_uv)
        live.close_trial(trial.name if broken else None)
    assert not any(step.command for step in steps)
    assert hits(play(taught, second_visit[:6], teach=False), "left", "right") > 0.5
    assert taught.forecast == forecast
    taught.frozen = True
    play(taught, second_visit[:6])
    assert taught.trials == before
    assert taught.forecast.trials > forecast.trials


def test_without_rest_it_still_gives_probabilities(first_visit):
    learner = bci.Learner(("left", "right"))
    trials = [trial for trial in first_visit if trial.name != "rest"]
    steps, _stored = steps_of(learner, trials, 512)
    assert sum(steps[-1].probabilities.values()) == pytest.approx(1)
    assert steps[-1].probabilities[trials[-1].name] > 0.5


@pytest.mark.parametrize(
    ("mistake", "words"),
    [
        (lambda: bci.Learner(("left",)), "two or more"),
        (lambda: bci.Learner(("left", "left", "rest")), "different"),
        (lambda: bci.Learner(SIDES, luck=12), "such as 0.12"),
        (lambda: bci.Learner(SIDES).start(CHANNELS, 50), "100 to"),
        (lambda: bci.Learner(SIDES).start(["Counter"], RATE), "no EEG electrode"),
        (lambda: bci.Learner(SIDES).start(CHANNELS, RATE).open_trial(float("nan")), "over 0"),
        (lambda: bci.Learner(SIDES).start(CHANNELS, RATE).close_trial("feet"), "left, right"),
        (lambda: bci.Learner(SIDES).start(CHANNELS, RATE).push(np.zeros((8, 9))), "9 channels"),
        (lambda: bci.Learner(SIDES).start_uncued(CHANNELS, RATE), "cued level"),
    ],
)
def test_a_mistake_is_refused_with_the_next_step(mistake, words):
    with pytest.raises(bci.BciError, match=words):
        mistake()


def test_damaged_bytes_are_refused(stored):
    middle = len(stored) // 2
    for data in (b"", stored[:middle], stored[:middle] + b"\0\1\2" + stored[middle + 3 :]):
        with pytest.raises(bci.BciError, match="damaged"):
            bci.Learner.from_bytes(data)
    assert bci.Learner.from_bytes(stored).to_bytes() == stored
