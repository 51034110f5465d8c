"""The rules of play with each focus, on evidence that each test sets by hand."""

from dataclasses import replace

import pytest

from bci.events import (
    REST,
    Cue,
    DecoderNoticed,
    Evidence,
    Outcome,
    OutputChanged,
    Paused,
    Resumed,
    SessionStarted,
)
from game.therapy.events import (
    ControlPassed,
    GetReady,
    LearnerChanged,
    RelaxAsked,
    Reward,
    StopOffered,
)
from game.therapy.muscles import MuscleTrial, MuscleWatch
from game.therapy.pulses import Pulses
from game.therapy.rules.pauses import Pauses
from tests.game.therapy.table import Table, level_with

NEW = LearnerChanged(0.0)
IN_CONTROL = LearnerChanged(0.0, trials=100, in_control=True)
STEP_S = 1 / 16


def arm(time_s, flexors=1.0, extensors=1.0, **more):
    muscles = {"EMG flexors": flexors, "EMG extensors": extensors}
    return Evidence(time_s, {}, {}, muscles=muscles, relaxed=max(flexors, extensors) < 1.5, **more)


def hold(table, seconds, **levels):
    for _ in range(round(seconds / STEP_S)):
        table.rules.advance(table.rules.now_s + STEP_S)
        table.hear(arm(table.rules.now_s, **levels))


def next_movement(table):
    while (cue := table.until(Cue)) and cue.name == REST:
        pass
    return cue


def effort(table, *, held_s=0.5, **levels):
    """Hit the next trial with an effort that lasts for `held_s` after the hit, and let go."""
    cue = next_movement(table)
    hold(table, 0.25)
    hold(table, 0.25, **levels)
    table.send(cue.name, 0.0)
    hold(table, held_s, **levels)
    hold(table, 0.5)
    return cue


def muscle_table(level="hand-grasp", **options):
    return Table(level_with(level), learner=IN_CONTROL, focus="muscle", **options)


@pytest.mark.parametrize("focus", ["motor", "muscle", "both"])
def test_the_first_trial_counts_and_every_trial_teaches_with_its_target_in_view(focus):
    table = Table(level_with("duck-neglect"), learner=NEW, focus=focus).play()
    cues = table.of(Cue)
    assert table.of(Outcome)[0].result == "hit"
    assert sum(cue.name != REST for cue in cues) == level_with("duck-neglect").trials.total
    assert all(c.teaches and c.in_view and c.placement and not c.warm_up for c in cues)
    assert all(ready.in_view for ready in table.of(GetReady))


def test_help_goes_on_until_control_shows_and_suspicion_still_stops_commands():
    table = Table(level_with(), learner=NEW, focus="motor", trials=30)

    def miss(**learned):
        next_movement(table)
        table.learn(**learned)
        return table.until(Outcome)

    assert [miss(trials=50).result, miss(in_control=True).result] == ["assisted"] * 2
    assert (miss(suspect=True).result, len(table.of(ControlPassed))) == ("miss", 1)
    assert miss().warm_up


def quality(delay_s=2.0, charges=(0.5, 1.0), rhythm=0.7, learner=IN_CONTROL, **options):
    table = Table(level_with("hand-grasp"), learner=learner, focus="motor", **options)
    cue = table.until(Cue)
    for charge in charges:
        table.hear(Evidence(cue.time_s + 1, {}, {"close": charge}, rhythm={"left": rhythm}))
    if delay_s:
        table.send("close", delay_s)
    return (table.of(Outcome)[0] if delay_s else table.until(Outcome)).quality


def test_a_quicker_stronger_or_steadier_hit_is_better_and_luck_or_help_is_worth_nothing():
    usual = quality()
    assert 0 < quality(delay_s=5.0) < usual < quality(rhythm=0.6) < quality(1.5, rhythm=0.5) == 1
    assert quality(charges=(0.9, 0.1, 1.0)) < usual
    assert quality(learner=NEW) == quality(delay_s=None, assisted=True) == 0
    assert quality(learner=None, trusted=False) == 0 < quality(learner=None)


def test_straining_earns_no_more_than_half_of_the_best_effort():
    def graded(share):
        table = muscle_table()
        effort(table, flexors=5.0, effort=share)
        return table.of(Outcome)[0].quality, table.of(Reward)[-1].score

    assert graded(0.2) < graded(0.5) == graded(1.0)


def test_a_muscle_may_answer_sooner_than_a_rhythm_can():
    def result(focus):
        table = Table(level_with("hand-grasp"), learner=IN_CONTROL, focus=focus)
        table.send(table.until(Cue).name, 0.4)
        return (table.of(Outcome) or [table.until(Outcome)])[0].result

    assert (result("muscle"), result("motor"), result("both")) == ("hit", "miss", "miss")


@pytest.mark.parametrize(
    ("level", "held_s", "levels", "earned"),
    [
        ("hand-grasp", 0.5, {"flexors": 6.0}, ["let_go"]),
        ("hand-grasp", 2.25, {"flexors": 6.0}, []),
        ("hand-open", 0.5, {"extensors": 6.0, "flexors": 1.5}, ["isolated", "let_go"]),
        ("hand-open", 0.5, {"extensors": 6.0, "flexors": 5.0}, ["let_go"]),
        ("hand-open", 0.5, {"flexors": 6.0}, ["let_go"]),
        ("hand-open", 0.5, {}, []),
    ],
)
def test_letting_go_and_opening_without_the_flexors_are_rewarded(level, held_s, levels, earned):
    table = muscle_table(level)
    effort(table, held_s=held_s, **levels)
    assert [reward.kind for reward in table.of(Reward)] == ["success", *earned]


@pytest.mark.parametrize(("tense_s", "waited_s"), [(12.0, (12.0, 14.5)), (60.0, (30.0, 38.0))])
def test_the_next_cue_waits_for_a_tense_muscle_but_not_for_ever(tense_s, waited_s):
    table = muscle_table()
    effort(table, held_s=tense_s, flexors=4.0)
    hold(table, 3.0)
    hit_s, cue_s = table.of(Outcome)[0].time_s, table.of(Cue)[1].time_s
    assert waited_s[0] < cue_s - hit_s < waited_s[1]
    assert hit_s < table.of(RelaxAsked)[0].time_s < table.of(GetReady)[1].time_s


def test_a_muscle_that_tenses_at_the_warning_puts_the_cue_off():
    table = muscle_table()
    table.until(GetReady)
    hold(table, 4.0, flexors=4.0)
    assert not table.of(Cue)
    hold(table, 2.5)
    assert (len(table.of(GetReady)), len(table.of(Cue))) == (2, 1)


@pytest.mark.parametrize(("later", "offers"), [(8.0, []), (3.0, ["effort"])])
def test_fading_effort_offers_a_break_though_every_trial_is_a_hit(later, offers):
    table = muscle_table(trials=12)
    for size in [10.0] * 5 + [later] * 5:
        effort(table, flexors=size)
    assert [offer.reason for offer in table.of(StopOffered)] == offers


def figures(*events, rise_s=10.5, fall_s=13.0):
    steps = [
        arm(t, *((9.0, 3.0) if rise_s <= t < fall_s else ()))
        for t in (9 + n * STEP_S for n in range(160))
    ]
    watch, cue = MuscleWatch(), Cue(10.0, 1, "close", 5.0)
    in_order = sorted([*steps, cue, *events], key=lambda event: event.time_s)
    return list(filter(None, map(watch.hear, in_order)))


def test_a_trials_muscle_figures():
    hit = Outcome(11.0, 1, "close", "hit", "eeg", "close")
    whole = MuscleTrial(1, "close", 9.0, True, 0.5, 2.0, 0.25, False)
    assert figures(hit) == [whole]
    assert figures(hit, rise_s=9.0) == [whole._replace(onset_s=None)]
    assert figures(hit, Cue(18.0, 2, REST, 5.0), fall_s=99) == [whole._replace(release_s=7.0)]
    assert figures(hit, OutputChanged(11.0, "a", "on")) == [whole._replace(release_s=None)]
    assert not figures(hit, fall_s=10.6)[0].active
    by_muscle = SessionStarted(0.0, "play", ("close",), "eeg", focus="muscle")
    assert figures(by_muscle, hit, fall_s=10.6)[0][3:6] == (True, 0.5, 0.0)
    assert figures(hit, rise_s=11.125)[0].active
    missed = replace(hit, result="miss", command=None)
    assert figures(missed, rise_s=11.125) == [MuscleTrial(1, "close", 1.0, False, None, None, None)]
    assert figures(replace(hit, result="void")) == []


def test_pulses_end_with_the_device_and_no_later_than_its_longest_time():
    def over_s(off_s, **options):
        pulses = Pulses(**options)
        pulses.hear(OutputChanged(10.0, "a", "on", longest_s=3.0))
        during = pulses.over_s
        pulses.hear(OutputChanged(off_s, "a", "off"))
        return max(0, during), pulses.over_s

    assert (over_s(11.0), over_s(99.0)) == ((14.5, 12.5), (14.5, 14.5))
    assert over_s(11.0, while_on=False) == (0, 12.5)


def test_a_person_ends_the_pause_for_swapped_leads_but_not_that_for_a_changed_signal():
    table = Table(level_with())
    pauses = Pauses(table.rules, table.hear)
    for notice in ("swapped", "changed"):
        pauses.follow_decoder(DecoderNoticed(0.0, notice))
        assert table.of(Paused)[-1].reason == notice
        pauses.dismiss("user")
        assert len(table.of(Resumed)) == 1
    pauses.follow_decoder(DecoderNoticed(0.0, None))
    assert len(table.of(Resumed)) == 2
