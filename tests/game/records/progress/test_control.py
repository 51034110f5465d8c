"""What is said of stored courses: in the report, on the command line and in the export."""

import csv
import json
import re
from dataclasses import replace

import pytest

from bci.events import Evidence
from game.records.export.tables import export_csv
from game.records.levels import load_level
from game.records.progress import Scoreboard, control_of, course_control, load_course
from game.records.progress.summary_text import opening, visit_lines, warnings
from game.records.report import write_report
from game.therapy.events import LearnerChanged
from tests.game.records.progress.courses import store_course, text_of
from tests.game.session.playing import simulate
from tools.testing.scripted_patients import CHANGING, NO_CONTROL, STEADY, Patient, play_course

GOOD = STEADY["good control"]
STIRRED = Patient(effort=60)


def said(store, visit=None):
    course = load_course(store, "P1", until=visit)
    course = course.last_visit() if visit else course
    return " ".join([*warnings(course), *(s for part in opening(course).values() for s in part)])


@pytest.mark.parametrize("level", ["hand-open-close", "sit-stand-two-ways"])
def test_hits_that_followed_an_ignored_command_are_chance(store, intenta, tmp_path, level):
    store_course(store, STIRRED, level, way="format 1")
    printed = intenta("report", "--patient", "P1", "--out", tmp_path / "r.html", "--json")
    [task] = json.loads(printed.stdout)["control"]
    assert (task["task"], task["above_chance"]) == (sorted(load_level(level).classes), False)
    assert task["hits"] + task["wrong"] > task["trials"]
    assert task["chance_rate"] > task["hits"] / task["trials"] - 0.1
    trials = [t for s in store.sessions.list("P1") for t in store.sessions.trials(s.id)]
    ignored = [t for t in trials if t.cue != "rest" and t.first_command not in (None, t.cue)]
    assert len(ignored) == task["wrong"] > 15


def test_a_game_of_format_1_is_counted_again_once_and_keeps_its_totals(store, monkeypatch):
    store_course(store, GOOD, "hand-open-close", way="format 1")
    stored = [json.loads(row[0]) for row in store.database.read("SELECT tally FROM sessions")]
    assert course_control(store, "P1", ("open", "close", "rest")).above_chance
    monkeypatch.setattr(store.sessions, "_recount", lambda _row: pytest.fail("again"))
    for old, session in zip(stored, store.sessions.list("P1"), strict=True):
        new = json.loads(session.tally.dumps())
        assert new["by_origin"]["eeg"].pop("packed")
        assert old.items() <= new.items()


def test_control_and_its_rise_are_told_in_counts_with_no_p_value(store, tmp_path):
    drivers = {
        "electrodes": ["C3", "CP3"],
        "bands_hz": [[8, 13]],
        "falls": True,
        "motor_like": True,
    }
    ending = [LearnerChanged(0.0, drivers=drivers)]
    store_course(store, CHANGING["improving suddenly"], "hand-grasp", visits=10, more=ending)
    written = write_report(store, "P1", tmp_path / "r.html")
    text, [task] = " ".join(written.summary), written.control
    assert (task["above_chance"], task["change"], task["origin"]) == (True, "rising", "eeg")
    assert f"Brain control is above chance: hits in {task['hits']} of {task['trials']}" in text
    assert "Hits over chance rose" in text
    assert "at C3 and CP3, in 8–13\u00a0Hz. That looks like a motor rhythm." in text
    lines = " ".join(visit_lines(load_course(store, "P1")))
    assert "Your control has grown" in lines
    body, _heading, methods = text_of(written.path).partition("<h2>Methods")
    assert not re.search(r"\bp\s[=<&]", body + lines)
    assert re.search(r"\bp\s[=<&]", methods)
    assert "alse command" not in body
    assert "above chance" not in said(store, visit=4)


def test_a_visit_without_control_is_not_given_the_course_s(store):
    store_course(store, GOOD, "duck-hunt")
    store_course(store, NO_CONTROL["restless"], "duck-hunt", visits=1, ago=10)
    assert "Brain control is above chance" in said(store, visit=3)
    assert "this visit by itself does not" in said(store, visit=4)
    assert "brain drove" not in " ".join(visit_lines(load_course(store, "P1")))


def test_each_task_is_judged_by_itself(store, tmp_path):
    store_course(store, GOOD, "hand-grasp")
    store_course(store, STIRRED, "duck-hunt", visits=5, ago=62)
    written = write_report(store, "P1", tmp_path / "r.html")
    verdicts = [(each["task"], each["above_chance"]) for each in written.control]
    assert verdicts == [(["left", "right"], False), (["close"], True)]
    assert any("not told apart" in sentence for sentence in written.summary)


def test_a_suspect_learner_stops_every_claim_and_costs_only_its_own_visit(store):
    store_course(store, NO_CONTROL["quiet"], "duck-hunt", visits=1)
    ending = [LearnerChanged(0.0, suspect=True)]
    store_course(store, GOOD, "duck-hunt", visits=1, seed=1, ago=50, more=ending)
    assert said(store).startswith("The eyes or the jaw")
    assert "above chance" not in said(store)
    store_course(store, NO_CONTROL["quiet"], "duck-hunt", visits=1, seed=2, ago=40)
    assert "above chance" not in said(store)
    store_course(store, GOOD, "duck-hunt", ago=30)
    assert "may have driven some games (visit 2)" in said(store)
    assert "Brain control is above chance" in said(store)


def test_a_clenched_jaw_is_claimed_nowhere(store, intenta, tmp_path):
    simulate(store, "duck-hunt", profile="jaw", kind="calibration", trials=20)[0].train()
    played = intenta(
        *("play", "duck-hunt", "--patient", "P1", "--source", "sim:jaw", "--headless", "--fixed")
    )
    assert "No control is claimed" in played.stderr
    assert "Chance would give" not in played.stdout
    assert "above chance" not in intenta("sessions").stdout
    calibration, game = (session.as_json() for session in store.sessions.list("P1"))
    assert (calibration["verdict"]["above_chance"], game["suspect"]) == (False, True)
    written = write_report(store, "P1", tmp_path / "r.html")
    assert "The eyes or the jaw" in written.summary[0]
    assert [(each["above_chance"], each["suspect"]) for each in written.control] == [(False, True)]
    assert "above chance" not in text_of(written.path)
    tally = store.sessions.list("P1")[1].tally
    assert tally.spoiled_s > 0.2 * tally.decoded_s
    assert f">{tally.spoiled_s / tally.decoded_s:.0%}<" in text_of(written.path)
    export_csv(store, tmp_path / "out")
    with (tmp_path / "out" / "sessions.csv").open(encoding="utf-8-sig") as file:
        rows = [(row["verdict_above_chance"], row["suspect"]) for row in csv.DictReader(file)]
    assert rows == [("0", "0"), ("0", "1")]


def test_a_rest_trial_whose_signal_was_spoiled_does_not_measure_chance():
    level = load_level("hand-grasp")
    [events] = play_course(Patient(idle=60, clenches_at_rest=1), level, "fixed", visits=1, seed=0)
    spoiled, clean = Scoreboard(level.classes), Scoreboard(level.classes)
    for event in events:
        is_step = isinstance(event, Evidence)
        spoiled.hear(replace(event, spoiled=True) if is_step else event)
        clean.hear(replace(event, spoiled=False) if is_step else event)
    assert clean.control.rests
    assert clean.control.lucky_hits is not None
    assert (spoiled.control.rests, spoiled.control.lucky_hits) == ([], None)
    assert spoiled.control.false_per_min > clean.control.false_per_min


def test_the_scoreboard_of_a_running_game_ends_as_the_stored_one(store):
    store_course(store, GOOD, "duck-hunt", visits=1)
    [session] = store.sessions.list("P1")
    board, doubted = Scoreboard(session.classes), Scoreboard(session.classes, suspect=True)
    assert (board.control.hits, board.control.lucky_hits, board.control.doubt) == (0, None, "")
    for event in store.sessions.events(session.id):
        board.hear(event)
        doubted.hear(event)
    stored = control_of(session)
    assert (board.control.hits, board.control.lucky_hits) == (stored.hits, stored.lucky_hits)
    assert stored.warm_ups + stored.trials == 20 > stored.trials > 0
    assert stored.false_per_min is None
    assert doubted.control.doubt
    assert not doubted.control.above_chance


@pytest.mark.parametrize(
    ("electrode", "band_hz", "falls", "suspect"),
    [
        ("F7", [6, 10], False, True),
        ("T8", [26, 35], False, True),
        ("F7", [9, 14], True, False),
        ("P8", [6, 10], False, False),
    ],
)
def test_a_learner_driven_from_beside_the_eyes_or_the_jaw_is_suspect(
    store, electrode, band_hz, falls, suspect
):
    drivers = {
        "electrodes": [electrode],
        "bands_hz": [band_hz],
        "falls": falls,
        "motor_like": False,
    }
    store_course(store, GOOD, "hand-grasp", more=[LearnerChanged(0.0, drivers=drivers)])
    assert course_control(store, "P1", ["close"]).suspect == suspect
    assert ("does not look like a motor rhythm" in said(store)) != suspect


def test_the_scoreboard_gives_the_stored_chance_where_movements_take_turns(store):
    store_course(store, STEADY["good control, restless"], "hand-open-close", way="motor", visits=1)
    [session] = store.sessions.list("P1")
    board = Scoreboard(session.classes, alternating=True)
    for event in store.sessions.events(session.id):
        board.hear(event)
    assert board.control.lucky_hits == control_of(session).lucky_hits > 0
