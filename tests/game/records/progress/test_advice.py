"""Harm comes first, whatever the control: a rule over all their combinations."""

import re
from dataclasses import replace
from datetime import timedelta
from itertools import product

import pytest

from game.records import Store
from game.records.clinic.adverse_events import DECISIONS, KINDS, SEVERITIES, AdverseEvent
from game.records.progress import load_course
from game.records.progress.advice import advice
from game.records.progress.harm import harms
from game.records.progress.summary_text import opening, warnings
from tests.game.records.progress.courses import store_course
from tools.testing.scripted_patients import NO_CONTROL, STEADY

PUSHES = re.compile(r"go on|harder|more repetitions|play a game", re.IGNORECASE)
CONTROLS = {
    "strong": (STEADY["good control"], "hand-grasp", 5),
    "weak": (STEADY["weak control"], "hand-grasp", 5),
    "none": (NO_CONTROL["restless"], "duck-hunt", 5),
    "too early": (NO_CONTROL["quiet"], "hand-grasp", 1),
    "suspect": (NO_CONTROL["clenching"], "hand-grasp", 4),
}
CALM = ({"pain": 1, "fatigue": 2}, {"pain": 1, "fatigue": 2})
FEELINGS = {
    None: [CALM, ({}, {})],
    "review": [({"pain": 6}, {}), ({"pain": 1}, {"pain": 4}), ({}, {"pain": 9, "fatigue": 9})],
    "ease": [({"fatigue": 7}, {}), ({"fatigue": 2}, {"fatigue": 5}), ({"mood": 2}, {})],
}
FIRST_STEP = {"stop": "Do not play", "review": "Before the next game", "ease": "After|Ask how"}


@pytest.fixture(scope="module")
def courses(tmp_path_factory):
    made = {}
    for name, (patient, level, visits) in CONTROLS.items():
        with Store.open(tmp_path_factory.mktemp("advice")) as store:
            store.patients.add("P1")
            store_course(store, patient, level, visits=visits)
            made[name] = load_course(store, "P1")
    unplayed = [replace(v, visit=replace(v.visit, sessions=())) for v in made["weak"].visits]
    return made | {"unmeasured": replace(made["weak"], visits=tuple(unplayed))}


def harmed(course, events=(), answers=CALM, *, at=-1):
    """Return the course with these events, and these answers in the visit `at`."""
    visits = list(course.visits)
    visits[at] = replace(
        visits[at], visit=replace(visits[at].visit, before=answers[0], after=answers[1])
    )
    changed = replace(course, visits=tuple(visits), adverse_events=tuple(events))
    vars(changed).update(tasks=course.tasks, trends=course.trends)
    return changed


def level_of(event):
    if event is None:
        return None
    if event.decision:
        return "stop" if event.decision in ("pause", "stop") else "ease"
    return "stop" if event.kind == "seizure" or event.severity == "severe" else "review"


def test_the_advice_never_pushes_past_any_harm_whatever_the_control(courses):
    felt = [(level, answers) for level, each in FEELINGS.items() for answers in each]
    for course in courses.values():
        day = course.visits[-1].visit.day
        events = [None, *(AdverseEvent(1, day, *each) for each in product(KINDS, SEVERITIES))]
        events += [replace(e, decision=d) for e in events[1::8] for d in DECISIONS]
        for event, (feeling, answers) in product(events, felt):
            case = harmed(course, filter(None, [event]), answers)
            worst = next((x for x in FIRST_STEP if x in (level_of(event), feeling)), None)
            steps = advice(case)
            assert next((harm.level for harm in harms(case)), None) == worst
            if worst:
                assert re.match(FIRST_STEP[worst], steps[0])
                assert not PUSHES.search(" ".join(steps))
                assert warnings(case)[0].startswith("Adverse" if event else "Visit")
            if worst in ("stop", "review"):
                assert all(re.match(FIRST_STEP[worst], step) for step in steps)
    assert "harder level" in advice(harmed(courses["strong"]))[0]


def test_time_settles_a_mild_event_and_never_a_serious_one(courses):
    course = courses["strong"]
    long_ago = course.visits[0].visit.day - timedelta(days=1)
    mild, seizure = (AdverseEvent(1, long_ago, kind, "mild") for kind in ("skin", "seizure"))
    assert "harder level" in advice(harmed(course, [mild]))[0]
    last = harmed(course, [mild, seizure]).last_visit()
    assert advice(last)[0].startswith("Do not play")
    assert warnings(last)[0].startswith("Adverse events: Seizure (mild)")
    assert opening(replace(course, visits=(), adverse_events=(seizure,)))["next"] == advice(last)


def test_pain_is_settled_by_a_better_answer_and_not_by_a_skipped_one(courses):
    skipped = harmed(courses["strong"], answers=({"pain": 8}, {}), at=0)
    assert advice(skipped)[0].startswith("Before the next game, find the cause of the pain")
    assert advice(harmed(skipped)) == [
        "After the recent pain, keep the visits as easy as now, or easier."
    ]
    for at in (1, 2, 3):
        skipped = harmed(skipped, at=at)
    assert "harder level" in advice(skipped)[0]


def test_an_earlier_visit_s_report_gives_no_advice_that_later_harm_has_overtaken(store):
    store_course(store, STEADY["good control"], "hand-grasp", visits=2)
    store.adverse_events.add("P1", "seizure", "severe")
    assert not PUSHES.search(" ".join(advice(load_course(store, "P1", until=1).last_visit())))
    assert advice(load_course(store, "P1", until=2).last_visit())[0].startswith("Do not play")
