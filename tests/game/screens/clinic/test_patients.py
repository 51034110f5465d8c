"""A patient's page: details, plan, scores, sessions, archiving and erasing; and the data."""

import pytest

from game.records import PlanItem
from game.screens.clinic.playback import WatchScreen
from tests.game.screens.clinic.working import fill, open_patient, save_in
from tests.game.session.playing import run

HOSTILE = """=../Ñ'"<script>{x}%s"""


def test_details_stay_plain_text_and_a_low_mmse_is_flagged(d, store):
    d.click("Patients")
    d.click("New patient")
    d.type(HOSTILE)
    fill(d, "Name", HOSTILE)
    fill(d, "MMSE", "31")
    d.click("Save")
    assert d.sees("30")
    assert store.patients.find() == []
    fill(d, "MMSE", "23")
    d.click("Language of their visits")
    d.click("Español")
    d.click("Save")
    assert d.sees(f"{HOSTILE} · {HOSTILE}")
    assert d.sees("The MMSE score is 23")
    d.app.pop_to(d.app.screens[0])
    assert d.sees("Start a visit")


def test_leaving_a_changed_form_asks_first(d, store):
    store.patients.add("P1")
    open_patient(d, "P1")
    d.click("Details")
    fill(d, "Condition", "Stroke")
    d.press("escape")
    d.click("Cancel")
    d.click("Save")
    assert store.patients.get("P1").condition == "Stroke"


def test_the_form_takes_the_onset_and_the_access_options_and_the_plan_follows(d, store):
    d.click("Start a visit")
    d.click("New patient")
    d.type("P1")
    fill(d, "Date of onset", "31/2/2020")
    for control in ("Neglect", "Aphasia", "avatar-4", "150%", "Plain backdrop", "They see best"):
        d.click(control)
    d.click("The right half")
    d.click("Save")
    assert d.sees("is not a date")
    fill(d, "Date of onset", "3/2/2020")
    d.click("Save")
    d.click("Save")
    patient = store.patients.get("P1")
    assert (str(patient.onset), patient.avatar, patient.text_size) == ("2020-02-03", 4, 1.5)
    assert (patient.aphasia, patient.plain_backdrop, patient.seeing_side) == (True, True, "right")
    assert store.plans.get("P1").course == "neglect"


def test_a_plan_of_ones_own_is_chosen_by_picture_with_no_locks(d, store):
    store.patients.add("P1")
    open_patient(d, "P1")
    d.click("Therapy plan")
    for control in ("Your own plan", "remove", "Add a level", "Duck Hunt", "duck-dusk", "Save"):
        d.click(control)
    plan = store.plans.get("P1")
    assert (plan.items, plan.course) == (
        (PlanItem("marsh-close", 20), PlanItem("duck-dusk", 20)),
        None,
    )


def test_an_adverse_event_needs_its_kind_and_severity_and_can_be_removed(d, store):
    store.patients.add("P1")
    open_patient(d, "P1")
    d.click("Adverse events")
    fill(d, "Details", HOSTILE)
    d.click("Save")
    assert d.sees("Choose what happened")
    for control in ("What happened", "Skin irritation", "Moderate", "Save"):
        d.click(control)
    (event,) = store.adverse_events.list("P1")
    assert (event.kind, event.severity, event.note) == ("skin", "moderate", HOSTILE)
    for control in ("Adverse events", "Skin irritation (moderate)", "Remove"):
        d.click(control)
    assert store.adverse_events.list("P1") == []


@pytest.mark.parametrize("day", ["2026-03-07", "7/3/2026", " 07.03.2026 "])
def test_scores_from_paper(d, store, day):
    store.patients.add("P1")
    open_patient(d, "P1")
    d.click("Scores")
    fill(d, "Date", day)
    fill(d, "Visual", "28")
    fill(d, "Kinaesthetic", "lots")
    d.click("Save")
    assert d.sees("is not a number")
    fill(d, "Kinaesthetic", "16,0")
    d.click("Save")
    assert d.sees("Index 0.75")
    assert str(store.scores.list("P1")[0].day) == "2026-03-07"


def test_archive_bring_back_and_erase(d, store):
    store.patients.add("P1")
    open_patient(d, "P1")
    d.click("Archive")
    assert d.sees("Nobody matches")
    d.click("Archived")
    d.click("No visits yet")
    d.click("Erase")
    d.press("enter")
    assert store.patients.exists("P1")
    d.click("Bring back")
    d.click("Archived")
    d.click("No visits yet")
    d.click("Erase")
    d.click("Erase for good")
    d.wait_for("Erased.")
    assert not store.patients.exists("P1")


def test_a_stored_session_is_watched_again_and_nothing_is_stored(d, store):
    def hit(session, event):
        if getattr(event, "movement", "rest") != "rest":
            session.press(event.name)

    store.patients.add("P1")
    score = store.sessions.get(run(store, "bar", None, trials=3, react=hit)[0].id).score
    open_patient(d, "P1")
    d.click("Sessions")
    d.press("enter")
    d.wait_until(lambda: isinstance(d.app.screen, WatchScreen))
    for _frame in range(300):
        d.step(0.25)
    assert d.app.screen.view.state.score == score > 0
    d.click("toggle")
    d.step()
    assert d.app.screen.view.state.score == 0
    assert len(store.sessions.list()) == 1


def test_back_up_export_and_restore(d, store, tmp_path):
    store.patients.add("P1")
    d.click("Data")
    d.click("Back up")
    save_in(d, tmp_path / "out")
    (backup,) = (tmp_path / "out").iterdir()
    for _time in range(2):
        d.click("Export tables")
        save_in(d, tmp_path / "out")
    assert len(list((tmp_path / "out").glob("*/trials.csv"))) == 2
    store.patients.add("P2")
    d.click("Restore")
    d.click(backup.name)
    d.wait_for("Replace the records")
    d.click("Restore")
    d.wait_for("Restored. Patients: 1.")
    assert [patient.id for patient in d.app.store.patients.find()] == ["P1"]
    assert list(store.home.glob("replaced/*/records.sqlite3"))
