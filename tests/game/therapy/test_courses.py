"""Ready courses, the minutes of a visit, and the answers that are brought to notice."""

from datetime import UTC, datetime, timedelta
from functools import partial

import pytest

from game.records import PlanItem, Store, Visit
from game.records.levels import load_level
from game.records.progress import agenda, load_course
from game.records.sessions.wellbeing import concerns
from game.therapy.courses import COURSES, suggest_course
from tests.game.cli.test_records import run
from tests.game.records.making import play
from tests.game.screens.clinic.working import earlier_visits
from tests.game.session.playing import run as run_session
from tests.game.session.playing import simulate


def levels(items):
    return [item.level for item in items]


@pytest.mark.parametrize(
    ("side", "limb", "neglect", "course"),
    [
        (None, None, False, "hand"),
        ("left", "both", False, "hand"),
        ("both", "arm", False, "both-hands"),
        ("both", "leg", False, "standing"),
        ("left", "arm", True, "neglect"),
    ],
)
def test_the_suggested_course_follows_from_the_patient(side, limb, neglect, course):
    assert suggest_course(side=side, limb=limb, neglect=neglect).id == course


@pytest.mark.parametrize("course", COURSES.values(), ids=COURSES)
def test_every_stage_has_cued_levels_that_exist_and_begins_with_one_that_teaches(course):
    for stage in course.stages:
        names = [name for each in stage.exercises for name in (each.level, each.easier) if name]
        assert not any(load_level(name).self_paced for name in names)
        assert load_level(names[0]).neglect is None


def test_a_course_moves_on_with_effort_and_keeps_the_plan_of_each_day(store):
    store.patients.add("P1")
    plans = earlier_visits(store, 27, course="hand")
    doses = [[item.repetitions for item in items] for items in plans]
    assert [n for n in range(2, 28) if doses[n - 1] != doses[n - 2]] == [4, 9, 17]
    assert "hand-open-close" not in levels(plans[-1])
    assert [visit.plan.items for visit in load_course(store, "P1").visits] == plans
    assert agenda.place_in_course(store, "P1").visit == 28


def test_a_visit_with_no_play_does_not_count_and_another_course_starts_at_one(store):
    store.patients.add("P1")
    earlier_visits(store, 3, course="hand")
    store.visits.update(store.visits.begin("P1", before={"pain": 8}), ended=True)
    assert agenda.place_in_course(store, "P1").visit == 4
    assert agenda.begin_course(store, "P1", "hand", visits_per_week=5).repetitions == 60
    agenda.begin_course(store, "P1", "standing", visits_per_week=3)
    assert agenda.place_in_course(store, "P1").visit == 1


def test_a_hard_level_comes_with_control_and_the_minutes_lie_between_hitting_and_missing(store):
    store.patients.add("P1")
    place = agenda.Place(COURSES["hand"], 20)
    assert "hand-open-close" not in levels(agenda.course_items(store, "P1", place))
    hitting = store.sessions.get(simulate(store, "hand-grasp", trials=30)[0].id)
    assert "hand-open-close" in levels(agenda.course_items(store, "P1", place))
    missing = store.sessions.get(run_session(store, "hand-grasp", None, trials=30)[0].id)
    (game,) = agenda.planned_games(store, [PlanItem("hand-grasp", 30)])
    assert hitting.minutes < game.minutes_left < missing.minutes


def test_with_aphasia_each_visit_has_one_movement_and_all_take_their_turn(store):
    store.patients.add("P1", aphasia=True)
    plans = earlier_visits(store, 11, course="hand")[8:]
    movements = [{load_level(name).classes for name in levels(items)} for items in plans]
    assert movements == [{(name,)} for name in ("close", "open", "wrist")]
    assert [sum(item.repetitions for item in items) for items in plans] == [80] * 3


def test_the_minutes_around_play_come_from_the_patients_own_visits(home):
    now = [datetime(2026, 3, 2, 10, tzinfo=UTC)]
    with Store.open(home, clock=lambda: now[0]) as store:
        store.patients.add("P1")
        for around_min in (14, 300, 18, 16):
            visit = store.visits.begin("P1")
            now[0] += timedelta(minutes=play(store, visit_id=visit).minutes + around_min)
            store.visits.update(visit, ended=True)
        assert agenda.minutes_around_play(store, "P1") == pytest.approx(16, abs=0.1)


@pytest.mark.parametrize(
    ("earlier", "before", "after", "said"),
    [
        ([], {"pain": 4, "fatigue": 6, "mood": 4, "sleep": 10}, {"pain": 4, "mood": 10}, []),
        ([8, 6], {"pain": 4}, {"pain": 0}, []),
        ([], {"pain": 6}, {}, ["Pain is high: 6 of 10."]),
        (
            [],
            {},
            {"fatigue": 8, "mood": 2},
            ["Fatigue is high: 8 of 10.", "Mood is poor: 2 of 10."],
        ),
        ([], {"pain": 0}, {"pain": 4}, ["Pain rose during the visit, from 0 to 4."]),
        ([0, None], {"pain": 4}, {}, ["Pain is up since last time, from 0 to 4."]),
        ([6, 0, 2], {"pain": 4}, {}, ["Pain has risen over three visits, from 0 to 4."]),
    ],
)
def test_high_and_rising_answers_are_noticed_and_no_others(earlier, before, after, said):
    now = datetime.now(UTC)
    past = [Visit(0, "P1", now, before={} if p is None else {"pain": p}) for p in earlier]
    assert concerns(Visit(1, "P1", now, before=before, after=after), past) == said


def test_the_command_line_has_the_new_details_courses_and_events():
    patients = partial(run, "patients")
    given = ("--onset", "27/03/2020", "--limb", "Leg", "--aphasia", "--text-size", "1,25")
    patients("add", "P1", *given, "--side", "left", "--seeing-side", "right", "--avatar", "3")
    patients("edit", "P1", "--no-aphasia", "--seeing-side", "", "--plain-backdrop")
    patients("plan", "P1", "--course", "standing")
    patients("event", "P1", "Headache", "mild", "--note", "Gone by noon")
    shown = patients("show", "P1", "--json")
    expected = {"onset": "2020-03-27", "limb": "leg", "aphasia": False, "text_size": 1.25}
    expected |= {"affected_side": "left", "seeing_side": None, "avatar": 3, "plain_backdrop": True}
    assert {key: shown[key] for key in expected} == expected
    assert shown["plan"]["course"] == "standing"
    assert [event["note"] for event in shown["adverse_events"]] == ["Gone by noon"]
