"""Whole courses through the real rules, with a look at the claims after every visit."""

from collections import Counter

import pytest
from scipy.stats import binom

from game.records.levels import load_level
from tools.testing.scripted_patients import (
    CHANGING,
    NO_CONTROL,
    STEADY,
    WAYS,
    WEAK_THEN_WELL,
    claims_in_tasks,
    claims_made,
    cued_levels,
)

LEVELS = cued_levels()
UNLIKE = [
    load_level(name) for name in ("duck-hunt", "duck-neglect", "hand-grasp", "hand-open-close")
]


def courses(patient, levels, *, visits, turn=0, ways=1):
    """Count the courses with each claim. Each level is played in `ways` ways, taken in turn."""
    said, played = Counter(), 0
    for at, level in enumerate(levels):
        fitting = [way for way in WAYS if patient.fits(level, way)]
        for step in range(min(ways, len(fitting))):
            way, played = fitting[(at + turn + step) % len(fitting)], played + 1
            said.update(claims_made(patient, level, way, visits=visits, seed=1000 * turn + played))
    return said, played


def one_in_twenty(played):
    """The most false claims that sampling error allows."""
    return binom.ppf(0.99, played, 0.05)


@pytest.fixture(scope="module")
def without_control():
    return {
        name: courses(patient, LEVELS, visits=6, turn=turn)
        for turn, (name, patient) in enumerate(NO_CONTROL.items())
    }


@pytest.mark.parametrize("name", NO_CONTROL)
def test_a_patient_with_no_control_is_seldom_given_any(without_control, name):
    said, played = without_control[name]
    assert played >= 5
    assert max(said["control"], said["rising"], said["falling"]) <= one_in_twenty(played)


def test_over_all_such_patients_a_claim_is_made_in_one_course_of_twenty_at_most(without_control):
    played = sum(played for _said, played in without_control.values())
    assert sum(said["control"] for said, _played in without_control.values()) <= 0.05 * played


@pytest.mark.parametrize("name", ["clenching", "clenching at rest"])
def test_artefacts_that_follow_the_cue_are_named(without_control, name):
    said, played = without_control[name]
    assert said["suspect"] == played


def test_good_control_is_found_in_every_level_and_with_every_decoder():
    said, played = courses(STEADY["good control"], LEVELS, visits=3, ways=len(WAYS))
    assert said["control"] == played == len(WAYS) * len(LEVELS)


def test_steady_control_is_found_and_seldom_said_to_change_as_the_games_adapt():
    said, played = Counter(), 0
    for turn, patient in enumerate(STEADY.values()):
        more, count = courses(patient, UNLIKE, visits=15, turn=turn)
        said, played = said + more, played + count
    assert said["control"] == played
    assert said["rising"] + said["falling"] <= one_in_twenty(played)


@pytest.mark.parametrize(
    ("name", "found", "never"),
    [
        ("improving steadily", "rising", "falling"),
        ("improving suddenly", "rising", "falling"),
        ("fading", "falling", "rising"),
    ],
)
def test_a_true_change_is_found(name, found, never):
    said, played = courses(CHANGING[name], UNLIKE, visits=12, ways=2)
    assert said[found] >= 0.75 * played
    assert not said[never]


def test_more_luck_on_top_of_the_same_control_is_no_rise():
    said, played = courses(
        CHANGING["weak control, growing more restless"], UNLIKE, visits=12, ways=2
    )
    assert said["rising"] <= one_in_twenty(played) - 1


def test_a_rise_spread_over_a_course_s_tasks_is_found_and_easier_tasks_are_none():
    for seed in range(2):
        said = claims_in_tasks(WEAK_THEN_WELL, seed=seed, every_visit=False)
        assert {"rising", "hand-open rising"} <= said
        assert "hand-open-close rising" not in said, "it was only ever played well"
        assert not claims_in_tasks(STEADY["good and bad days"], seed=seed, every_visit=False)
