"""The two tests keep their promise: an e-value's mean is 1 at most where nothing is there."""

from itertools import permutations
from statistics import fmean

import numpy as np
import pytest

from game.records.progress.chance_test import CONVINCING, e_value
from game.records.progress.regression import change_evidence
from game.records.sessions.chance import hits_by_chance
from game.records.sessions.responses import Response


def response(cue, first, delay_s=2.0, allowed_s=6.0):
    return Response(cue, first, delay_s, allowed_s, cue == first, 0, 0, 0, 0, "", 0, 0.12, 0.25)


@pytest.mark.parametrize(
    ("cues", "commands", "movements"),
    [
        ("aaaabbb", ["a", "a", "a", "", "b", "b", ""], "ab"),
        ("aaaaarr", ["a", "a", "a", "a", "", "", "a"], "a"),
    ],
)
def test_over_every_order_of_the_cues_the_evidence_for_control_averages_one(
    cues, commands, movements
):
    names = ["rest" if cue == "r" else cue for cue in cues]
    values = [
        e_value([list(map(response, order, commands))], movements)
        for order in set(permutations(names))
    ]
    assert fmean(values) == pytest.approx(1)
    assert max(values) > 2


def test_commands_after_the_length_of_a_rest_trial_are_no_evidence():
    rests = [response("rest", "", allowed_s=5.0)] * 10
    late, soon = ([response("a", "a", delay_s, 7.0)] * 20 for delay_s in (6.0, 4.0))
    assert e_value([rests + late], "a") == pytest.approx(1)
    assert e_value([rests + soon], "a") > 1000


def test_one_side_alone_is_control_and_one_cue_alone_cannot_be_tested():
    one_side = [response("a", "a"), response("b", "")] * 10
    assert e_value([one_side], "ab") > CONVINCING
    assert e_value([one_side[::2]], "ab") is None


def test_a_very_long_course_does_not_overflow():
    assert e_value([[response("a", "a"), response("b", "b")] * 500] * 30, "ab") > 1e50
    assert change_evidence(np.linspace(0, 1, 500), [1e4] * 500) > 1e50


@pytest.mark.parametrize("spread", [1.0, 2.0])
def test_noise_is_seldom_a_rise_however_often_it_is_looked_at(spread):
    courses = np.random.default_rng(0).normal(scale=spread, size=(200, 25)).tolist()
    risen = [
        any(change_evidence(values[:n], [1.0] * n) >= CONVINCING for n in range(5, 26))
        for values in courses
    ]
    assert fmean(risen) <= 0.05


def test_a_move_to_an_easier_task_is_no_rise_but_a_rise_in_both_is():
    visits, tasks = [*range(12), *range(8, 20)], ["hard"] * 12 + ["easy"] * 12
    rows = sorted(zip(visits, tasks, strict=True))
    shape = {"visits": [v for v, _ in rows], "tasks": [t for _, t in rows], "day_variance": 1.0}
    rng = np.random.default_rng(0)

    def evidence(rise):
        days = rng.normal(size=20) + rise * (np.arange(20) >= 10)
        values = [days[visit] + 8 * (task == "easy") + rng.normal() for visit, task in rows]
        return change_evidence(values, [1.0] * len(rows), **shape)

    assert fmean(evidence(0) >= CONVINCING for _course in range(100)) <= 0.02
    assert fmean(evidence(6) >= CONVINCING for _course in range(20)) >= 0.9


def test_a_few_clean_hits_with_no_rest_trial_do_not_make_chance_zero():
    responses = [response(cue, cue) for cue in ("left", "right", "left", "right")]
    expected = hits_by_chance(responses, ("left", "right"))
    assert expected == pytest.approx({"left": 2 * 0.5 / 3, "right": 2 * 0.5 / 3})
