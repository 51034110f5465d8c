"""The rules of play with a learner, whose state each test sets by hand."""

from collections import Counter
from dataclasses import replace

import pytest

from bci.events import REST, Cue, Outcome, OutputChanged
from game.therapy.events import (
    BreakStarted,
    ControlPassed,
    Demonstration,
    DifficultyChanged,
    LearnerChanged,
    RestCounted,
    Reward,
)
from game.therapy.reinforcement.control import WARM_UP_TRIALS
from game.therapy.rules.schedule import RecordedTrial
from tests.game.therapy.table import Table, level_with

NEW = LearnerChanged(0.0)
IN_CONTROL = LearnerChanged(0.0, trials=100, in_control=True)


def learning(table, state_after, answer=lambda cue: cue.name):
    """Play on. `state_after(trials)` gives what changes in the learner's state at each cue."""
    while cue := table.until(Cue):
        table.learn(**{"trials": cue.trial} | state_after(cue.trial))
        if cue.name != REST and answer(cue):
            table.send(answer(cue))
    return table


@pytest.mark.parametrize(
    ("level", "kind", "shown"),
    [
        ("duck-hunt", "play", [("left", "left"), ("right", "right")]),
        ("sit-stand", "play", [("feet", "stand"), ("feet", "sit")]),
        ("hand-grasp", "calibration", [("close", "close")]),
    ],
)
def test_each_movement_is_shown_first_and_no_command_counts_meanwhile(level, kind, shown):
    table = Table(level_with(level), kind=kind)
    table.until(Demonstration)
    assert not table.rules.commands_count
    cue = table.until(Cue)
    assert table.rules.commands_count
    assert [(each.name, each.movement) for each in table.of(Demonstration)] == shown
    assert all(each.time_s + each.duration_s < cue.time_s for each in table.of(Demonstration))


def test_in_the_warm_up_the_game_moves_and_commands_are_only_noted():
    table = learning(Table(level_with(), learner=NEW), lambda n: {"in_control": n >= 12})
    outcomes = table.of(Outcome)
    assert [outcome.warm_up for outcome in outcomes[:13]] == [True] * 12 + [False]
    assert Counter(o.result for o in outcomes[:12]) == {"assisted": 8, "held": 4}
    assert all(o.first_command == o.cue and not o.command for o in outcomes[:12] if o.cue != REST)
    (passed,) = table.of(ControlPassed)
    assert outcomes[11].time_s < passed.time_s < table.of(Cue)[12].time_s - 3
    assert min(reward.trial for reward in table.of(Reward)) == 13
    assert sum(outcome.result == "hit" for outcome in outcomes) == 12
    assert not table.of(BreakStarted)


def test_a_given_number_of_trials_includes_the_warm_up():
    table = learning(Table(level_with(), learner=NEW, trials=7), lambda n: {})
    assert sum(cue.name != REST for cue in table.of(Cue)) == 7


def test_a_patient_with_no_control_sees_every_movement_and_the_step_stays():
    table = Table(level_with(), learner=NEW, trials=60)
    learning(table, lambda n: {}, lambda cue: cue.name if cue.trial % 8 == 0 else None)
    tried = [outcome for outcome in table.of(Outcome) if outcome.cue != REST]
    assert {outcome.result for outcome in tried} == {"assisted", "hit"}
    assert sum(outcome.warm_up for outcome in table.of(Outcome)) == WARM_UP_TRIALS
    assert not table.of(ControlPassed)
    assert len(table.of(DifficultyChanged)) == 1


def test_suspicion_of_the_eyes_or_the_jaw_takes_control_back():
    table = Table(level_with(), learner=IN_CONTROL, trials=30)
    learning(table, lambda n: {"suspect": n >= 5, "trials": 100 + n})
    assert [o.warm_up for o in table.of(Outcome)] == [c.trial > 5 for c in table.of(Cue)]
    assert max(reward.trial for reward in table.of(Reward)) == 5


@pytest.mark.parametrize(
    ("level", "share"), [("duck-hunt", 0.5), ("duck-neglect", 0.25), ("two-hands", 1.0)]
)
def test_trials_that_teach_are_central_and_as_common_for_rest_as_for_imagery(level, share):
    cues = Table(level_with(level), learner=IN_CONTROL, trials=450).play().of(Cue)
    assert all(cue.teaches == (cue.placement == 0 and not cue.lure) for cue in cues)
    for name in ("left", "right", REST):
        teaching = [cue.teaches for cue in cues if cue.name == name]
        assert sum(teaching) / len(teaching) == pytest.approx(share, abs=0.1)


def test_a_cue_waits_for_a_stimulator_and_a_replayed_one_that_cannot_does_not_teach():
    def second_cue(**options):
        table = Table(level_with("bar"), learner=IN_CONTROL, **options)
        fired_s = table.until(Outcome).time_s
        table.hear(OutputChanged(fired_s, "serial:A", "on", longest_s=10.0))
        cue = table.until(Cue)
        return round(cue.time_s - fired_s, 3), cue.teaches

    assert second_cue() == (14.0, True)
    recorded = [RecordedTrial(6.0 * n, "left", 4.0) for n in range(2)]
    assert second_cue(origin="replay", recorded=recorded) == (2.0, False)


def test_a_frozen_learner_has_no_warm_up_which_could_never_end():
    cues = Table(level_with(), learner=replace(NEW, frozen=True)).play().of(Cue)
    assert [cue.warm_up for cue in cues if cue.name != REST] == [False] * 10


def test_every_replayed_trial_teaches_and_only_rest_trials_count_as_rest():
    recorded = [RecordedTrial(4.0 * n, ("left", REST)[n % 2], 4.0) for n in range(8)]
    table = Table(level_with("duck-neglect"), origin="replay", recorded=recorded, learner=NEW)
    assert [(cue.teaches, cue.warm_up) for cue in table.play().of(Cue)] == [(True, False)] * 8
    assert not table.of(Demonstration)
    drawn = Table(level_with(), learner=IN_CONTROL).play()
    assert len(drawn.of(RestCounted)) == sum(cue.name == REST for cue in drawn.of(Cue))


def test_shaping_gives_time_to_one_who_misses_and_never_more_luck_than_the_limit():
    missing = Table(level_with(), learner=IN_CONTROL, trials=20).play(lambda cue: None)
    hitting = Table(level_with(), learner=IN_CONTROL, trials=20).play()
    easiest, hardest = missing.of(DifficultyChanged)[-1], hitting.of(DifficultyChanged)[-1]
    assert easiest.allowed_s > 7.5 > 4 > hardest.allowed_s
    assert easiest.luck == 0.12 > 2 * hardest.luck
