"""Activities, choices and personal bests, played through the real rules."""

from dataclasses import replace
from itertools import product
from random import Random

import pytest

from bci.events import REST, Command, Cue, Outcome
from game.games import games
from game.records.levels import list_levels, load_level
from game.therapy.activities import activities_of
from game.therapy.activities.bests import beats, measure_round
from game.therapy.activities.director import Programme, parts_in
from game.therapy.activities.events import (
    SURPRISE,
    ActivityEnded,
    ActivityStarted,
    ChoiceOffered,
    Chosen,
    PersonalBest,
)
from game.therapy.events import Reward
from game.therapy.rules.play import PlayRules
from game.therapy.rules.trial import PlayTerms
from game.therapy.worlds import world_of

THREE = ("tea", "lunch", "drinks")


class Game:
    def __init__(self, level="hand-grasp", *, origin="eeg", trials=10, assisted=False, **offered):
        level, self.events = load_level(level), []
        offered.setdefault("activities", tuple(each.id for each in activities_of(level)))
        terms = PlayTerms(2.0, trials=trials, assisted=assisted, luck_limit=0.12)
        self.rules = PlayRules(
            level,
            terms,
            self.events.append,
            origin=origin,
            rng=Random(1),
            programme=Programme(**offered),
        )
        self.rules.begin()

    def of(self, *kinds):
        return [event for event in self.events if isinstance(event, kinds)]

    def until(self, wanted):
        """Let time pass until the last event is a wanted one, and return it; None at the end."""
        while not self.rules.finished:
            seen = len(self.events)
            self.rules.advance(self.rules.deadline_s)
            if self.events[seen:] and wanted(self.events[-1]):
                return self.events[-1]
        return None

    def send(self, name, after_s=2.0):
        self.rules.command(Command(self.rules.now_s + after_s, name, self.rules.origin))

    def play(self, hits=lambda: True, after_s=2.0):
        while cue := self.until(lambda event: isinstance(event, Cue)):
            if cue.name != REST and hits():
                self.send(cue.name, after_s)
        return self


def lit(number):
    return lambda event: isinstance(event, ChoiceOffered) and event.lit == number


def test_every_activity_is_made_of_tasks_that_its_scene_has_and_of_finds_that_exist():
    for level in list_levels():
        for activity in activities_of(level):
            steps = games()[level.scene].offer["steps"]
            known = steps.get(level.classes[0]) or steps["close"]
            assert {part.task for part in parts_in(level, activity, 10)} <= set(known), activity.id
            finds = {find.id for find in world_of(level.game).by_effort}
            assert {activity.goal, activity.needs} <= {"", *finds}, activity.id


@pytest.mark.parametrize(
    ("level", "share"),
    [*product(["hand-grasp", "hand-wrist", "marsh-open"], [0.5, 1]), ("sit-stand", 0.8)],
)
def test_each_movement_is_a_step_and_an_activity_usually_takes_one_to_three_minutes(level, share):
    rng = Random(2)
    game = Game(level, trials=100).play(lambda: rng.random() < share)
    minutes, made = [], 0
    for event in game.events:
        if isinstance(event, ActivityStarted):
            started, made = event, 0
        made += isinstance(event, Outcome) and event.result == "hit"
        if isinstance(event, ActivityEnded):
            assert event.finished == (made == len(started.steps))
            minutes.append((event.time_s - started.time_s) / 60)
    assert len(game.of(ActivityStarted)) == len(minutes) > 5
    assert 1 <= sorted(minutes)[len(minutes) // 2] <= 3


def test_misses_do_no_step_and_help_finishes_an_activity_with_no_reward_and_no_best():
    (ended,) = Game().play(lambda: False).of(ActivityEnded)
    assert not ended.finished
    helped = Game(assisted=True).play(lambda: False)
    assert [each.finished for each in helped.of(ActivityEnded)] == [True]
    assert {reward.kind for reward in helped.of(Reward)} == {"held"}
    assert not helped.of(PersonalBest)


def test_the_own_signal_takes_the_lit_picture_and_is_no_trial():
    game = Game(activities=THREE, choosing=True)
    game.until(lit(None))
    game.send("close", 1.0)
    game.until(lit(1))
    assert not game.rules.commands_count
    game.send("close")
    assert game.until(lambda _event: game.of(ActivityStarted))
    assert [(each.option, each.by_patient) for each in game.of(Chosen)] == [("lunch", True)]
    assert game.of(ActivityStarted)[0].activity == "lunch"
    assert not game.of(Outcome, Reward)


def test_pointing_takes_any_picture_and_a_pause_puts_the_choice_again():
    game = Game(activities=THREE, choosing=True)
    game.until(lit(0))
    game.rules.pause()
    game.rules.resume()
    assert game.events[-1].lit is None
    game.send("drinks", 0.1)
    assert game.of(Chosen)[0].option == "drinks"


def test_left_alone_the_game_chooses_and_the_next_find_is_a_surprise():
    game = Game(activities=THREE, wishes=("robin", "radio"), choosing=True, trials=20).play()
    chosen = [(each.option, each.by_patient) for each in game.of(Chosen)]
    assert chosen[:2] == [("tea", False), ("lunch", False)]
    assert chosen[-1] == (SURPRISE, False)
    assert not Game(wishes=("robin", "radio")).play().of(ChoiceOffered)


def test_a_best_is_celebrated_once_and_must_be_beaten():
    first = Game(trials=20).play(after_s=2.0).of(PersonalBest)
    bests = {best.measure: best.value for best in first}
    assert (bests["hits"], bests["run"], bests["quickness"]) == pytest.approx((1, 10, 2))
    assert len(first) == len(bests)
    assert not Game(bests=bests).play(after_s=2.5).of(PersonalBest)
    quicker = Game(bests=bests).play(after_s=1.5).of(PersonalBest)[0]
    assert (quicker.measure, quicker.before) == ("quickness", pytest.approx(2))
    assert not beats("quickness", 1.95, bests)


@pytest.mark.parametrize("luck", [0.12, 0.3, 0.6])
def test_luck_alone_hardly_ever_gives_a_round_that_could_be_a_best(luck):
    rng, hit = Random(3), Outcome(0, 1, "close", "hit", "eeg", "close", 1.0, "close")
    rest = Outcome(0, 1, REST, "held", "eeg")
    measured = 0
    for _round in range(1000):
        tried = [hit if rng.random() < luck else replace(hit, result="miss") for _n in range(10)]
        rests = [replace(rest, result="moved") if rng.random() < luck else rest for _n in range(9)]
        measured += bool(measure_round(tried, rests, min(luck, 0.3)))
    assert measured <= 5
