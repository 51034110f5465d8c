from collections import Counter
from itertools import pairwise
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bci.events import REST, Cue, Outcome
from game.therapy.events import (
    BreakStarted,
    DifficultyChanged,
    FalseCommand,
    GetReady,
    RestCounted,
    Reward,
    RoundEnded,
    StopOffered,
)
from game.therapy.rules.schedule import RecordedTrial
from game.therapy.timing import level_minutes
from tests.game.therapy.table import Table, level_with

OTHER = {"left": "right", "right": "left"}


def results(table):
    return Counter(outcome.result for outcome in table.of(Outcome))


def imagery(table):
    return [cue for cue in table.of(Cue) if cue.name != REST]


def rests(table):
    return len(table.of(Cue)) - len(imagery(table))


def test_a_round_has_ten_ducks_in_a_random_order_with_swans_among_them():
    orders = {tuple(c.name for c in Table(level_with(), seed=s).play().of(Cue)) for s in range(5)}
    assert len(orders) == 5
    for order in orders:
        assert (order.count("left"), order.count("right")) == (5, 5)
        assert order.count(REST) in (3, 4)
        assert order[0] != REST


@pytest.mark.parametrize("hold_still", [0, 2])
def test_one_cue_in_four_is_rest_with_the_same_warning_and_length_even_in_an_older_file(hold_still):
    older = {"hold_still": hold_still, "hold_still_s": 2.0}
    table = Table(level_with(trials=older, shaping={"enabled": False}), trials=300).play()
    cues = table.of(Cue)
    assert rests(table) / len(cues) == pytest.approx(0.25, abs=0.02)
    assert {cue.duration_s for cue in cues} == {6.0}
    warnings = zip(table.of(GetReady), cues, strict=True)
    assert {round(cue.time_s - ready.time_s, 6) for ready, cue in warnings} == {1.5}
    after_rest = [b.name == REST for a, b in pairwise(cues) if a.name == REST]
    assert 0.1 < sum(after_rest) / len(after_rest) < 0.35


@pytest.mark.parametrize("name", ["duck-hunt", "bar", "duck-swans"])
def test_a_level_takes_about_the_minutes_that_are_stated(name):
    level, rng = level_with(name, shaping={"enabled": False}), Random(0)
    table = Table(level, trials=40)
    while cue := table.until(Cue):
        if cue.name != REST and rng.random() < 0.6:
            table.send(cue.name, after_s=3.0)
    assert table.rules.now_s / 60 == pytest.approx(level_minutes(level, 40), rel=0.07)


def test_every_hit_is_rewarded_at_the_moment_of_its_command():
    table = Table(level_with()).play()
    hits = [o for o in table.of(Outcome) if o.result == "hit"]
    assert [o.delay_s for o in hits] == pytest.approx([2.0] * 10)
    assert [r.time_s for r in table.of(Reward) if r.kind == "success"] == [o.time_s for o in hits]
    assert table.of(Reward)[-1].score == 10 * 10 + rests(table) * 5 + 3 * 25
    assert table.of(RoundEnded)[0].stars == 3


@pytest.mark.parametrize(
    ("answer", "result"), [(lambda cue: None, "miss"), (lambda cue: OTHER[cue.name], "wrong")]
)
def test_a_failure_earns_and_costs_nothing(answer, result):
    table = Table(level_with()).play(answer)
    assert results(table) == {result: 10, "held": rests(table)}
    assert {reward.kind for reward in table.of(Reward)} == {"held"}
    assert table.of(RoundEnded)[0].stars == 0


def test_a_decoded_command_formed_before_the_cue_does_not_count():
    for origin, expected in [("eeg", []), ("keyboard", ["hit"])]:
        table = Table(level_with(), origin=origin)
        table.send(table.until(Cue).name, after_s=0.4)
        assert [outcome.result for outcome in table.of(Outcome)] == expected


def test_commands_at_rest_are_false_and_the_rest_is_measured():
    table = Table(level_with(trials={"per_round": 1, "hold_still": 1}))
    table.until(GetReady)
    table.send("left", after_s=0.5)
    table.send(table.until(Cue).name)
    table.send("left", after_s=1.0)  # the imagery that made the hit is still fading
    assert table.until(Cue).name == REST
    table.send("right", after_s=3.0)
    assert [false.name for false in table.of(FalseCommand)] == ["left", "right"]
    assert results(table) == {"hit": 1, "moved": 1}
    assert table.of(RestCounted)[-1].duration_s == pytest.approx(3.0 - 0.75)


def test_assisted_trials_are_never_hits_and_earn_nothing():
    answers = iter([True] * 3 + [False] * 7)
    table = Table(level_with(), assisted=True)
    table.play(lambda cue: cue.name if next(answers) else OTHER[cue.name])
    assert results(table) == {"hit": 3, "assisted": 7, "held": rests(table)}
    assert table.of(RoundEnded)[0].hits == 3
    assert sum(reward.kind == "success" for reward in table.of(Reward)) == 3
    assert {change.step for change in table.of(DifficultyChanged)} == {0}


@pytest.mark.parametrize("schedule", ["fixed", "variable"])
def test_bonuses_follow_the_ratio(schedule):
    level = level_with(rewards={"schedule": schedule, "ratio": 4})
    rewards = Table(level, trials=400).play().of(Reward)
    gaps = [b.streak - a.streak for a, b in pairwise(r for r in rewards if r.kind == "bonus")]
    assert sum(gaps) / len(gaps) == pytest.approx(4, abs=0.5)
    assert (len(set(gaps)) > 1) == (schedule == "variable")


@pytest.mark.parametrize(
    ("origin", "assisted", "result"),
    [("eeg", False, "wrong"), ("eeg", True, "assisted"), ("keyboard", False, "hit")],
)
def test_a_decoder_has_one_try_where_the_posture_allows_one_movement(origin, assisted, result):
    table = Table(level_with("sit-stand-two-ways"), origin=origin, assisted=assisted)
    assert table.until(Cue).name == "stand"
    table.send("sit", after_s=1.0)
    table.send("stand", after_s=1.0)
    outcome = table.play(lambda cue: None).of(Outcome)[0]
    assert (outcome.result, outcome.first_command) == (result, "sit")
    assert imagery(table)[1].name == ("stand" if result == "wrong" else "sit")


def test_one_leg_class_drives_both_ways():
    cues = imagery(Table(level_with("sit-stand")).play())
    assert [(c.name, c.movement) for c in cues] == [("feet", "stand"), ("feet", "sit")] * 5


@pytest.mark.parametrize(("side", "sign"), [("left", -1), ("right", 1)])
def test_the_neglected_side_gets_more_targets_further_out_with_a_lure(side, sign):
    cues = imagery(Table(level_with("duck-neglect"), affected_side=side).play())
    placements = [sign * cue.placement for cue in cues if cue.name == side]
    assert len(placements) == 14
    assert placements == sorted(placements)
    assert 0 < placements[0] < 0.5 < 0.9 < placements[-1] <= 1
    assert all(cue.lure == (cue.name == side) for cue in cues)


def test_shaping_settles_near_the_levels_target_within_the_therapists_limit():
    rng = Random(1)
    table = Table(level_with(), trials=600, false_limit_per_min=1.5)

    def less_able_at_each_step(cue):
        step = table.of(DifficultyChanged)[-1].step
        return cue.name if rng.random() < 1.15 - 0.1 * step else None

    table.play(less_able_at_each_step)
    assert results(table)["hit"] / 600 == pytest.approx(0.6, abs=0.03)
    changes = table.of(DifficultyChanged)
    assert min(c.allowed_s for c in changes) < changes[0].allowed_s
    assert min(c.false_per_min for c in changes) < changes[0].false_per_min
    failing = Table(level_with(), trials=40, false_limit_per_min=1.5).play(lambda cue: None)
    assert max(c.false_per_min for c in failing.of(DifficultyChanged)) == 1.5
    assert imagery(failing)[-1].duration_s > imagery(failing)[0].duration_s


def test_the_threshold_tightens_when_false_commands_pass_the_limit():
    table = Table(level_with(shaping={"enabled": False}))
    while table.until(GetReady):
        table.send("left", after_s=0.5)
    rates = [change.false_per_min for change in table.of(DifficultyChanged)]
    assert rates == sorted(rates, reverse=True)
    assert rates[-1] < rates[0] / 4


def test_the_keyboard_does_not_move_the_difficulty():
    assert len(Table(level_with(), origin="keyboard").play().of(DifficultyChanged)) == 1


def test_a_stop_is_offered_when_performance_falls_away_and_not_otherwise():
    answers = iter(range(30))
    tiring = Table(level_with(), trials=30).play(lambda c: c.name if next(answers) < 12 else None)
    assert len(tiring.of(StopOffered)) == 1
    assert len(tiring.of(BreakStarted)) == 2
    assert not Table(level_with(), trials=30).play().of(StopOffered)
    assert not Table(level_with(), trials=30).play(lambda cue: None).of(StopOffered)


def test_a_short_round_earns_no_easy_stars():
    assert Table(level_with(), trials=2).play().of(RoundEnded)[0].stars == 0


def test_recorded_trials_that_begin_during_a_pause_are_skipped():
    recorded = [RecordedTrial(5.0 * n, "left", 4.0) for n in range(4)]
    table = Table(level_with(), origin="replay", recorded=recorded)
    table.rules.advance(1.0)
    table.rules.pause()
    table.rules.advance(7.0)
    table.rules.resume()
    table.play(lambda cue: None)
    assert [cue.time_s for cue in table.of(Cue)] == [0.0, 10.0, 15.0]
    assert results(table) == {"void": 1, "miss": 2}


ACTIONS = st.sampled_from(["left", "right", "pause", "resume", "interrupt"])


@given(st.lists(st.tuples(st.floats(0, 9), ACTIONS), max_size=40), st.sampled_from([1, 7]))
def test_whatever_happens_each_cue_has_one_outcome_and_ten_trials_count(actions, ticks):
    table = Table(level_with())
    for wait_s, action in actions:
        for _ in range(ticks):
            table.rules.advance(table.rules.now_s + wait_s / ticks)
        table.send(action, 0.0) if action in OTHER else getattr(table.rules, action)()
    table.rules.resume()
    table.play(lambda cue: None)
    trials = [event for event in table.events if isinstance(event, Cue | Outcome)]
    for cue, outcome in zip(trials[::2], trials[1::2], strict=True):
        assert (type(cue), type(outcome), cue.trial) == (Cue, Outcome, outcome.trial)
        assert 0 <= outcome.time_s - cue.time_s <= cue.duration_s + 1e-9
    assert sum(results(table)[name] for name in ("hit", "wrong", "miss")) == 10
    times = [event.time_s for event in table.events]
    assert times == sorted(times)
