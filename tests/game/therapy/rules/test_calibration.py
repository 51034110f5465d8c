from collections import Counter
from itertools import pairwise

import pytest

from bci.events import REST, Cue, Outcome
from game.therapy.events import BreakStarted, GetReady, Progress, Reward
from game.therapy.protocols import PROTOCOLS, calibration_minutes
from tests.game.therapy.table import Table, level_with


def calibrated(level="duck-hunt", **options):
    return Table(level_with(level), kind="calibration", **options).play()


def test_graz_has_twenty_trials_a_class_with_rest_and_judges_nothing():
    table = calibrated()
    cues = table.of(Cue)
    assert Counter(cue.name for cue in cues) == {"left": 20, "right": 20, REST: 20}
    assert {cue.duration_s for cue in cues} == {4.0}
    assert {outcome.result for outcome in table.of(Outcome)} == {"recorded"}
    assert not table.of(Reward)
    ends, crosses = table.of(Outcome), table.of(GetReady)[1:]
    rests_s = [cross.time_s - end.time_s for end, cross in zip(ends, crosses, strict=False)]
    assert 3 <= min(rests_s) < 3.5 < 4.5 < max(rests_s) <= 5
    assert {(a.name, b.name) for a, b in pairwise(cues)} >= {("left", "left"), ("left", "right")}


def test_the_time_left_is_true():
    table = calibrated()
    for progress in table.of(Progress):
        assert progress.left_s == pytest.approx(table.rules.now_s - progress.time_s, abs=15)
    minutes = calibration_minutes(level_with(), PROTOCOLS["graz"])
    assert minutes == pytest.approx(table.rules.now_s / 60, abs=0.25)


def test_hand_trials_last_eight_seconds_in_two_runs():
    table = calibrated("hand-grasp")
    periods = Counter(round(b.time_s - a.time_s, 6) for a, b in pairwise(table.of(Cue)))
    assert periods[8.0] == 38
    assert len(table.of(BreakStarted)) == 1


def test_stand_sit_chains_up_down_and_rest():
    cues = calibrated("sit-stand", preset="stand-sit").of(Cue)
    assert [(c.name, c.movement) for c in cues[:3]] == [
        ("feet", "stand"),
        ("feet", "sit"),
        (REST, REST),
    ]
    assert [c.time_s - cues[0].time_s for c in cues[:4]] == [0, 4, 8, 14]


def test_a_trial_cut_by_lost_signal_is_void_and_recorded_again():
    table = Table(level_with(), kind="calibration", preset="top-up")
    cut = table.until(Cue)
    table.rules.advance(cut.time_s + 1)
    table.rules.interrupt()
    assert table.until(Cue).name == cut.name
    assert Counter(o.result for o in table.play().of(Outcome)) == {"void": 1, "recorded": 18}
