"""Harm, decisions and what a colleague is told, as rules over the records."""

from datetime import UTC, datetime, timedelta
from functools import partial
from itertools import product

import pytest

from bci.errors import BciError, OutputError
from game.records import PlanItem, Store
from game.records.clinic import at_home
from game.records.clinic.adverse_events import DECISIONS, KINDS, SEVERITIES
from game.records.clinic.handover import handover
from game.records.clinic.screening import REASONS
from game.records.clinic.visit_note import visit_note
from game.records.progress import agenda
from tests.game.cli.test_records import run
from tests.game.conftest import store
from tests.game.records.making import begin, trial, write

__all__ = ["store"]

ALL_CLEAR = dict.fromkeys(REASONS, False)


class Clinic:
    """P1 on the course for the hand, under a clock that the test moves."""

    def __init__(self, home):
        self.now = datetime(2026, 3, 2, 10, tzinfo=UTC)
        self.store = Store.open(home, clock=lambda: self.now)
        self.store.patients.add("P1", contact="Ana, 555 0100")
        self.course = partial(agenda.begin_course, self.store, "P1", "hand", visits_per_week=3)
        self.course()

    def wait(self, **span):
        self.now += timedelta(**span)

    def play(self, visit, trials=1, origin="eeg", level=None):
        level = level or self.store.plans.get("P1").items[0].level
        log = begin(self.store, level=level, visit_id=visit, origin=origin)
        write(log, *(trial(n + 1, origin=origin) for n in range(trials)))
        log.close("complete")

    def visit(self, *, trials=1, origin="eeg", at_home=False, **ending):
        visit = self.store.visits.begin("P1", at_home=at_home, therapist="" if at_home else "Ana")
        agenda.follow_course(self.store, "P1", visit)
        self.play(visit, trials, origin)
        self.wait(minutes=40)
        ended = self.store.visits.update(visit, ended=True, **ending)
        self.wait(days=2, minutes=-40)
        return ended

    @property
    def told(self):
        return handover(self.store, "P1")

    @property
    def place(self):
        return agenda.next_place(self.store, "P1").visit


@pytest.fixture
def clinic(home):
    made = Clinic(home)
    with made.store:
        yield made


def refuses(check):
    try:
        check("P1")
    except BciError:
        return True
    return False


def test_every_kind_of_event_with_every_decision(clinic):
    store, events = clinic.store, clinic.store.adverse_events
    store.screenings.add("P1", ALL_CLEAR)
    for kind, severity in product(KINDS, SEVERITIES):
        serious = kind == "seizure" or severity == "severe"
        event = events.add("P1", kind, severity, note="As told")
        assert refuses(events.check_play) == clinic.told.blocks_play == serious
        assert clinic.told.must_be_read
        assert at_home.day_at_home(store, "P1").state == "stopped"
        for decision in DECISIONS:
            events.decide(event.id, decision, by="Ana")
            assert refuses(events.check_play) == (decision in ("pause", "stop"))
            assert refuses(store.screenings.check_arming) == serious
        events.remove(event.id)


def test_only_answers_given_in_the_knowledge_of_a_seizure_let_a_device_be_armed(clinic):
    store = clinic.store
    clinic.wait(days=300)
    store.screenings.add("P1", ALL_CLEAR)
    clinic.wait(days=-300)
    store.adverse_events.add("P1", "seizure", "mild")
    assert store.screenings.in_force("P1") is None
    with pytest.raises(OutputError, match="answered again"):
        store.screenings.check_arming("P1")
    store.screenings.add("P1", ALL_CLEAR)
    store.screenings.check_arming("P1")


def test_a_decision_about_a_serious_event_is_signed_and_an_earlier_one_is_kept(clinic):
    events = clinic.store.adverse_events
    event = events.add("P1", "fall", "severe")
    with pytest.raises(BciError, match="name of the therapist"):
        events.decide(event.id, "go_on")
    events.decide(event.id, "pause", by="Ana", note="X-ray first")
    decided = events.decide(event.id, "go_on", by="Ben", note="No fracture")
    assert (decided.decision, decided.decided_by) == ("go_on", "Ben")
    assert all(word in decided.decision_note for word in ("No fracture", "Ana", "X-ray first"))


def test_a_colleague_hears_of_the_last_visit_and_of_all_since_but_not_for_ever(clinic):
    clinic.visit(after={"pain": 2})
    assert not clinic.told.must_be_read
    assert clinic.told.last_pain[1] == 2
    clinic.visit(after={"pain": 6}, note="Shoulder")
    event = clinic.store.adverse_events.add("P1", "headache", "mild")
    clinic.store.adverse_events.decide(event.id, "go_on")
    clinic.visit(at_home=True, after={"pain": 0})
    told = clinic.told
    assert [text for _day, text in told.concerns] == ["Pain is high: 6 of 10."]
    assert (told.noted.note, told.note_is_new, len(told.at_home)) == ("Shoulder", True, 1)
    assert [each.kind for each in told.events] == ["headache"]
    clinic.visit()
    assert not clinic.told.must_be_read
    assert clinic.told.noted.note == "Shoulder"
    clinic.wait(days=12)
    assert (clinic.told.absent_days, clinic.told.needs_attention) == (14, True)


@pytest.mark.parametrize(("instrument", "part"), [("Fugl-Meyer", "upper"), ("ARAT", "total")])
def test_the_outcome_score_is_asked_for_three_times(clinic, instrument, part):
    asked = {}
    for number in range(1, 27):
        if due := clinic.told.score_due:
            asked[number] = due.instrument
            clinic.store.scores.add("P1", instrument, {part: number})
        clinic.visit()
    assert asked == {1: "Fugl-Meyer", 13: instrument, 25: instrument}
    assert clinic.told.course_is_over
    assert agenda.extend_course(clinic.store, "P1").last_visit == 36
    assert not clinic.told.course_is_over


def test_a_course_keeps_its_place_through_an_easier_dose_and_an_own_plan(clinic):
    store = clinic.store
    for _visit in range(4):
        clinic.visit()
    assert clinic.course(dose=0.5).repetitions == 30
    clinic.visit()
    assert (clinic.place, store.plans.get("P1").repetitions) == (6, 30)
    store.plans.set("P1", [PlanItem("bar", 5)], visits_per_week=3)
    clinic.visit()
    clinic.course()
    assert clinic.place == 6
    clinic.course(restart=True)
    assert clinic.place == 1


def test_a_course_that_went_on_elsewhere_does_not_undo_the_therapists_plan(clinic):
    store = clinic.store
    own = store.plans.set("P1", [PlanItem("bar", 5)], visits_per_week=3)
    store.plans.set(
        "P1", [PlanItem("hand-cup", 80)], visits_per_week=3, course="hand", followed=True
    )
    clinic.visit()
    assert (store.plans.get("P1").items, store.plans.get("P1").course) == (own.items, None)


@pytest.mark.parametrize("origin", ["keyboard", "gamepad", "sim"])
def test_trying_a_level_briefly_is_no_visit_but_playing_the_plan_is(clinic, origin):
    clinic.visit(trials=4, origin=origin)
    clinic.play(None, 4, origin)
    assert clinic.place == 1
    clinic.visit(trials=20, origin=origin)
    assert clinic.place == 2


def test_the_order_of_visits_does_not_rest_on_the_clock(clinic):
    clinic.wait(days=400)
    clinic.course(restart=True)
    clinic.visit(note="first")
    clinic.wait(days=-400)
    clinic.visit(note="second")
    clinic.visit(note="third")
    assert [visit.note for visit in clinic.store.visits.list("P1")] == ["first", "second", "third"]
    assert (clinic.place, clinic.told.noted.note, clinic.told.absent_days) == (4, "third", None)


def test_treatment_time_runs_from_start_to_end_unless_the_visit_was_left_open(clinic):
    assert clinic.visit().treatment_minutes == 40
    visit = clinic.store.visits.begin("P1")
    clinic.wait(minutes=12)
    clinic.play(visit)
    assert clinic.store.visits.get(visit).treatment_minutes is None
    clinic.wait(hours=5)
    assert clinic.store.visits.update(visit, ended=True).treatment_minutes == pytest.approx(12, 0.1)


def test_the_note_of_a_visit_holds_what_a_clinic_files(clinic):
    store = clinic.store
    store.patients.update("P1", name="Rosa", born=datetime(1950, 4, 3, tzinfo=UTC).date())
    store.scores.add("P1", "Fugl-Meyer", {"upper": 14})
    store.adverse_events.add("P1", "headache", "mild", note="Gone by noon")
    note = visit_note(store, clinic.visit(after={"pain": 4}, note="=Tired <b>"))
    for fact in (
        "P1 · Rosa · born 3 Apr 1950",
        "2 Mar 2026 10:00 · Ana · Hand after stroke, Visit 1 of 25",
        "Treatment time, from start to end: 40 min.",
        "Headache (mild) · Gone by noon · Not decided",
        "After: Pain 4/10",
        "Fugl-Meyer: Upper limb 14/66",
        "Note: =Tired <b>",
    ):
        assert fact in note


def test_a_day_at_home_ends_with_the_plan_or_the_limit_and_the_next_begins_afresh(clinic):
    store, state = clinic.store, lambda: at_home.day_at_home(clinic.store, "P1").state
    store.plans.set("P1", [PlanItem("bar", 40)], visits_per_week=7)
    visit = store.visits.begin("P1", at_home=True)
    clinic.play(visit, 35)
    store.visits.update(visit, ended=True)
    assert (state(), at_home.day_at_home(store, "P1").visit.id) == ("ready", visit)
    store.patients.update("P1", daily_minutes=5)
    assert state() == "limit"
    clinic.play(visit, 5)
    assert state() == "done"
    clinic.wait(days=1)
    assert state() == "ready"


@pytest.mark.parametrize(("pain", "stops"), [(4, False), (6, True), (10, True)])
def test_high_pain_at_home_stops_play_until_a_therapist_decides(clinic, pain, stops):
    store = clinic.store
    visit = clinic.visit(at_home=True, after={"pain": pain})
    assert at_home.stop_for_pain(store, visit.id) == stops
    assert (at_home.day_at_home(store, "P1").state == "stopped") == stops
    for event in store.adverse_events.list("P1"):
        store.adverse_events.decide(event.id, "go_on", by="Ana")
    assert not at_home.stop_for_pain(store, visit.id)
    assert at_home.day_at_home(store, "P1").state == "ready"


def test_the_same_pain_after_the_games_stops_play_again(clinic):
    store = clinic.store
    visit = store.visits.begin("P1", at_home=True, before={"pain": 8})
    assert at_home.stop_for_pain(store, visit)
    store.adverse_events.decide(store.adverse_events.list("P1")[0].id, "go_on", by="Ana")
    assert not at_home.stop_for_pain(store, visit)
    store.visits.update(visit, after={"pain": 8})
    assert at_home.stop_for_pain(store, visit)
    assert at_home.day_at_home(store, "P1").state == "stopped"


def test_a_computer_at_home_arms_nothing_and_keeps_no_readable_pin(clinic):
    store = clinic.store
    store.screenings.add("P1", ALL_CLEAR)
    for pin in ("123", "abcd", "1" * 13):
        with pytest.raises(BciError, match="4 to 12 digits"):
            at_home.hand_over(store, "P1", pin=pin, key="")
    at_home.hand_over(store, "P1", pin="73914628", key="")
    store.patients.update("P1", new_id="P9")
    assert at_home.patient_at_home(store).id == "P9"
    assert [at_home.is_pin(store, pin) for pin in ("73914628", "7391", "")] == [True, False, False]
    assert all(b"73914628" not in path.read_bytes() for path in store.home.glob("records.*"))
    with pytest.raises(OutputError, match="at home"):
        store.screenings.check_arming("P9")
    run("patients", "take-back")
    store.screenings.check_arming("P9")


def test_the_command_line_has_the_patients_own_settings_the_dose_and_decisions():
    patients = partial(run, "patients")
    patients("add", "P1", "--born", "3/4/1950", "--goals", "Hold a cup", "--luck", "0,05")
    assert patients("show", "P1", "--json")["focus"] == "motor"
    patients("edit", "P1", "--focus", "Both", "--attempt", "--hemispheres", "damaged")
    patients("plan", "P1", "--course", "hand", "--dose", "0.5")
    patients("event", "P1", "seizure", "severe")
    patients("decide", "P1", "go-on", "--by", "Ana")
    shown = patients("show", "P1", "--json")
    expected = {"born": "1950-04-03", "goals": "Hold a cup", "luck": 0.05, "focus": "both"}
    expected |= {"attempt": True, "hemispheres": "damaged"}
    assert {key: shown[key] for key in expected} == expected
    assert (shown["plan"]["dose"], shown["plan"]["next_visit"]) == (0.5, 1)
    assert [(e["decision"], e["decided_by"]) for e in shown["adverse_events"]] == [("go_on", "Ana")]
