"""A clinic's week on screen: harm, the handover, two languages, and a computer at home."""

from functools import partial

import pytest

from bci.events import Cue, Evidence, Outcome
from game.engine.ui import clipboard
from game.records import PlanItem, Store
from game.records.clinic import at_home
from game.records.progress import agenda
from game.records.travel.receiving import receive_patient
from game.screens.at_home import start
from game.screens.at_home.start import AtHomeScreen
from game.screens.clinic.handover import HandoverScreen
from game.screens.home import HomeScreen
from game.screens.play import SessionScreen
from tests.game.records.making import begin, trial, write
from tests.game.screens.clinic.working import (
    by_keyboard,
    earlier_visits,
    fill,
    open_patient,
    planned,
)


def test_after_a_seizure_nothing_is_played_until_a_therapist_decides(d, store):
    planned(store, ("bar", 10))
    d.press("enter", "enter")
    by_keyboard(d)
    for control in ("Adverse event", "What happened", "Seizure", "Mild", "Save"):
        d.click(control)
    assert "Start" not in d.texts()
    d.click("Finish")
    d.click("pain-6")
    fill(d, "The therapist's note", "Rang her doctor")
    d.click("Continue")
    d.click("Done")
    for way_in in ("Play a game", "Start a visit"):
        d.app.pop_to(d.app.screens[0])
        d.click(way_in)
        assert d.sees("Needs attention")
        d.press("enter")
        assert isinstance(d.app.screen, HandoverScreen)
        shown = " ".join(d.texts())
        assert shown.index("Seizure") < shown.index("Pain is high") < shown.index("Rang her doctor")
        with pytest.raises(LookupError):
            d.find("Continue")
    d.press("enter")
    d.click("Go on with an easier dose")
    fill(d, "Who decides", "Ben")
    for control in ("Save", "Save", "Continue"):
        d.click(control)
    assert d.sees("How are you today?")
    assert store.plans.get("P1").items == (PlanItem("bar", 5),)
    assert store.visits.unfinished_today("P1").therapist == "Ben"


def test_the_list_that_a_patient_may_see_names_nobody_unasked(d, store):
    planned(store, ("bar", 10), name="Rosa", condition="Stroke", mmse=20)
    store.patients.add("P2", name="Ivan")
    d.click("Start a visit")
    assert not any(map(d.sees, ("Rosa", "Ivan", "Stroke", "MMSE")))
    d.type("ros")
    assert d.sees("P1 · Rosa")
    d.press("enter")
    assert d.sees("The MMSE score is 20")
    d.press("enter")
    assert d.sees("How are you today?")
    assert not any(map(d.sees, ("Ivan", "Stroke", "MMSE")))


def test_the_patient_and_the_therapist_each_read_their_own_language(d, store):
    planned(store, ("bar", 10), language="es")
    d.press("enter", "enter")
    d.click("pain-8")
    assert all(map(d.sees, ("¿Cómo está hoy?", "Dolor", "Pain is high", "Continue")))


def test_a_visit_goes_on_when_another_program_changes_the_id_during_a_game(d, store):
    planned(store, ("bar", 10))
    d.press("enter", "enter")
    by_keyboard(d)
    d.click("Start")
    d.wait_until(lambda: isinstance(d.app.screen, SessionScreen))
    store.patients.update("P1", new_id="P9")
    d.app.screen.session.stop()
    d.wait_until(lambda: not isinstance(d.app.screen, SessionScreen))
    for control in ("Continue", "Finish", "pain-2", "Continue", "Done"):
        d.click(control)
    assert [visit.after for visit in store.visits.list("P9")] == [{"pain": 2}]


def test_luck_help_and_the_headset_belong_to_the_patient(d, store):
    app = d.app
    planned(store, ("bar", 10))
    open_patient(d, "P1")
    for control in ("Therapy plan", "Signal and help", "minus", "Help after a miss"):
        d.click(control)
    for control in ("Tries to make it", "Only the damaged one", "Save"):
        d.click(control)
    app.remember_input("lsl:Hers")
    hers = store.patients.get("P1")
    assert (hers.luck, hers.attempt, hers.hemispheres) == (0.08, True, "damaged")
    app.choose_patient(store.patients.add("P2"))
    assert (app.help_after_miss, app.is_new_headset("lsl:Hers")) == (False, True)
    app.remember_input("lsl:His")
    app.choose_patient(hers)
    assert (app.help_after_miss, app.last_input) == (True, "lsl:Hers")


@pytest.mark.parametrize(("at_rest", "suggested"), [(1.0, True), (6.0, False)])
def test_a_flicker_of_muscle_suggests_the_next_course_and_a_tense_arm_does_not(
    d, store, at_rest, suggested
):
    store.patients.add("P1")
    agenda.begin_course(store, "P1", "hand", visits_per_week=3)
    log = begin(store, level="hand-grasp", classes=("close",))
    for number, cue in enumerate(["close", "close", "rest"] * 10):
        start_s, level = 8.0 * number, at_rest if cue == "rest" else 6.0
        step = partial(Evidence, probabilities={}, charge={}, muscles={"EMG1": level})
        seen = [step(start_s + n / 4, relaxed=level < 2) for n in range(1, 8)]
        result = "held" if cue == "rest" else "miss"
        write(log, [Cue(start_s, number, cue, 2.0, cue), *seen])
        write(log, [Outcome(start_s + 2, number, cue, result, "eeg")])
        write(log, [step(start_s + later_s, relaxed=at_rest < 2) for later_s in (3, 4)])
    log.close("complete")
    d.press("enter", "enter")
    assert d.sees("answered in 20 of 20 attempts") == suggested
    if suggested:
        for control in ("Plan", "Hand that begins to move", "Save"):
            d.click(control)
        d.settle()
        patient = store.patients.get("P1")
        assert (patient.focus, patient.attempt) == ("both", True)
        assert store.plans.get("P1").course == "moving-hand"


def test_a_course_that_is_over_leads_to_the_discharge_or_goes_on(d, store):
    store.patients.add("P1")
    earlier_visits(store, 25, course="hand")
    d.press("enter", "enter")
    assert d.sees("The course ends: Fugl-Meyer is due.")
    d.click("enter-score")
    d.type("24")
    d.press("enter")
    for control in ("Discharge summary", "Go on with therapy"):
        d.click(control)
    assert d.sees("Visit 26 of 35")
    d.app.pop_to(d.app.screens[0])
    open_patient(d, "P1")
    d.click("Discharge")
    d.click("Discharge")
    assert store.patients.get("P1").archived


def test_going_on_from_the_discharge_summary_leaves_an_unfinished_course_as_long_as_it_was(
    d, store
):
    store.patients.add("P1")
    earlier_visits(store, 2, course="hand")
    open_patient(d, "P1")
    d.click("Discharge")
    d.click("Go on with therapy")
    assert d.sees("Visit 3 of 25")


def test_leaving_the_form_for_home_use_asks_before_it_drops_whom_to_call(d, store):
    planned(store, ("bar", 10))
    open_patient(d, "P1")
    d.click("Use at home")
    fill(d, "Whom to call", "Ana, 555 0100")
    d.press("escape")
    assert d.sees("Leave without saving?")


@pytest.fixture
def handed(d, store):
    """The app on a computer that was handed to P1, who plays by keyboard."""
    planned(store, ("bar", 40), contact="Ana, 555 0100", daily_minutes=5)
    store.patients.add("P2", name="Ivan")
    at_home.hand_over(store, "P1", pin="4821", key="")
    d.app.change_settings(last_source="keyboard", outputs=["lsl"])
    d.app.replace(HomeScreen(d.app))
    d.step()
    return d


def test_at_home_high_pain_stops_play_and_only_the_pin_leads_out(handed, store):
    d = handed
    d.press("enter")
    with pytest.raises(LookupError):
        d.find("Continue")
    d.click("pain-8")
    d.press("escape")
    assert all(map(d.sees, ("No more games", "Ana, 555 0100")))
    d.click("Something is wrong")
    assert not d.sees("Pain (severe)")
    d.press("escape")
    d.click("Therapist")
    d.type("4821")
    d.click("Decide")
    d.click("Go on as planned")
    fill(d, "Who decides", "Ana")
    d.click("Save")
    assert d.sees("Start")
    for pin, screen in (("1111", AtHomeScreen), ("4821", HomeScreen)):
        d.click("Therapist")
        d.type(pin)
        d.press("enter")
        assert isinstance(d.app.screen, screen)
        d.press(*["enter"] * bool(d.app.dialog))
    assert at_home.patient_at_home(store) is None


def test_at_home_there_is_no_way_back_to_the_games_from_high_pain_at_the_end(handed):
    for control in ("Start", "pain-0", "Continue", "go", "Finish", "pain-6", "Back"):
        handed.click(control)
    assert handed.sees("No more games")


def test_at_home_pain_counts_in_a_finished_day_that_is_taken_up_and_closed(handed, store):
    for control in ("Start", "pain-0", "Continue", "go", "Finish", "Continue", "Done"):
        handed.click(control)
    handed.click("Start")
    handed.click("pain-10")
    handed.open(HomeScreen(handed.app))
    assert handed.sees("No more games")
    assert [event.kind for event in store.adverse_events.list("P1")] == ["pain"]


def test_at_home_a_game_has_no_outputs_and_ends_at_the_daily_limit(handed, store):
    d = handed
    d.press("enter")
    d.click("pain-0")
    d.click("Continue")
    d.click("go")
    assert not d.sees("Change the plan")
    d.click("Start")
    d.wait_until(lambda: isinstance(d.app.screen, SessionScreen))
    assert d.app.screen.session.plan.outputs == ()
    log = begin(store, level="duck-hunt")
    write(log, trial(40))
    log.close("complete")
    d.wait_until(lambda: not isinstance(d.app.screen, SessionScreen))
    d.app.pop_to(d.app.screens[0])
    assert d.sees("That is enough for today")


def test_one_press_at_home_makes_a_file_that_the_clinic_receives(d, store, tmp_path, monkeypatch):
    monkeypatch.setattr(start, "clinic_folder", lambda: tmp_path / "back")
    planned(store, ("bar", 10))
    open_patient(d, "P1")
    d.click("Use at home")
    for caption in ("Your PIN", "Your PIN again"):
        fill(d, caption, "4821")
    d.click("Save")
    assert d.sees("Say whom to call")
    fill(d, "Whom to call", "Ana, 555 0100")
    d.click("Save")
    for _twice in range(2):
        d.type("marsh harrier")
        d.press("enter")
    d.click("Make the file for the clinic")
    d.wait_for("Saved")
    (file,) = (tmp_path / "back").iterdir()
    with Store.open(tmp_path / "clinic") as clinic:
        assert receive_patient(clinic, file, "marsh harrier").patient.contact == "Ana, 555 0100"
        assert at_home.patient_at_home(clinic) is None


def test_a_copied_note_is_pasted_by_another_program(display, monkeypatch):
    note = "P1 · José Ñúñez\nPain 6/10"
    monkeypatch.delenv("DISPLAY", raising=False)
    assert not clipboard.write_clipboard(note)
    monkeypatch.setenv("DISPLAY", display)
    assert clipboard.write_clipboard(note)
    assert clipboard.read_clipboard() == note
