"""The visit, worked as a therapist would."""

import numpy as np
import pytest

from bci.events import Cue
from bci.inputs.sources import SimulatedPatient
from game.engine.ui import Image, Label
from game.records.levels import load_level
from game.records.progress.agenda import begin_course
from game.screens.clinic import saving
from game.screens.clinic.visit.summary import SummaryScreen
from game.screens.headset import InputScreen, SignalCheckScreen
from game.screens.play import SessionScreen
from game.therapy.worlds import world_of
from tests.bci.inputs.sources.senders import Outlet
from tests.game.screens.clinic.working import by_keyboard, earlier_visits, fill, planned


def simulated(d, profile="good"):
    d.click("Continue")
    d.click("Simulated patient")
    d.click("go")
    d.wait_for("Change the plan")
    d.app.use_source("sim", SimulatedPatient(profile, seed=1, speed=None))


def test_a_return_visit_takes_five_presses_from_home_to_the_first_trial(d, store):
    store.patients.add("P1")
    earlier_visits(store, 19, course="hand")
    headset = Outlet()
    store.patients.update("P1", headsets=(f"lsl:{headset.name}",))
    d.app.change_settings(last_source=f"lsl:{headset.name}")
    headset.data = np.tile(headset.data, 10)
    with headset.running(speed=6):
        d.press("enter", "enter")
        assert d.sees("Visit 20 of 25")
        first = load_level(store.plans.get("P1").items[0].level)
        assert d.sees(world_of(first.game).title)
        d.press("enter")
        d.wait_until(lambda: isinstance(d.app.screen, SignalCheckScreen))
        d.press("enter", "enter")
        d.wait_until(lambda: isinstance(d.app.screen, SessionScreen))
        session, cues = d.app.screen.session, []
        session.bus.subscribe(Cue, cues.append)
        d.wait_until(lambda: cues)
        assert (session.origin, session.plan.level.id) == ("eeg", first.id)
        d.app.pop_to(d.app.screens[0])


def test_a_first_visit_from_a_new_patient_to_the_report(d, store, tmp_path, monkeypatch):
    opened = []
    monkeypatch.setattr(saving, "reports_folder", lambda: tmp_path / "Documents" / "Intenta")
    monkeypatch.setattr("webbrowser.open", lambda address: not opened.append(address))
    d.click("Start a visit")
    d.click("New patient")
    d.type("P1")
    d.press("enter")
    assert d.sees("A visit takes about")
    for control in ("less-dose", "less-dose", "Save"):
        d.click(control)
    assert d.sees("Visit 1 of 25")
    d.click("sleep-8")
    d.click("pain-2")
    simulated(d)
    for _game in range(2):
        d.press("enter")
        d.wait_for("Results")
        assert d.sees("Played by the simulated patient")
        d.press("enter")
    d.click("pain-6")
    assert d.sees("Pain rose during the visit, from 2 to 6.")
    fill(d, "The therapist's note", "Tired <b>")
    d.click("Adverse event")
    d.click("What happened")
    d.click("Headache")
    d.click("Mild")
    d.click("Save")
    d.click("Continue")
    finds = [world_of(game).of_visit(1).title for game in ("hand", "duck_hunt")]
    for text in (*finds, "Headache (mild)", "Pain rose"):
        assert d.sees(text)
    assert not any(d.sees(claim) for claim in ("p =", "p <", "Your brain"))
    d.click("Report")
    d.wait_for("Saved as")
    (pdf,) = (tmp_path / "Documents" / "Intenta").glob("P1*.pdf")
    assert opened == [pdf.as_uri()] or opened == [str(pdf)]
    assert "Tired &lt;b&gt;" in pdf.with_suffix(".html").read_text(encoding="utf-8")
    d.click("Done")
    assert d.sees("Start a visit")
    (visit,) = store.visits.list("P1")
    assert (visit.before, visit.after) == ({"sleep": 8, "pain": 2}, {"pain": 6})
    assert [(s.kind, s.trials) for s in visit.sessions] == [("play", 10), ("play", 10)]
    assert visit.sessions[1].hits > 0
    assert visit.ended_at
    assert [event.visit_id for event in store.adverse_events.list("P1")] == [visit.id]


def test_a_patient_who_clenches_is_neither_praised_nor_told_of_control(d, store):
    planned(store, ("hand-grasp", 30))
    d.press("enter", "enter")
    simulated(d, "jaw")
    d.press("enter")
    d.wait_for("Results")
    assert d.sees("let the jaw hang loose")
    assert not any(d.sees(praise) for praise in ("Good ", "Well done", "Excellent"))


def test_a_visit_that_was_left_goes_on_where_it_stood(d, store, short_level):
    short_level()
    planned(store, ("a-short", 2))
    d.press("enter", "enter")
    d.click("sleep-4")
    by_keyboard(d)
    d.click("Help after a miss")
    d.click("Start")
    d.wait_until(lambda: isinstance(d.app.screen, SessionScreen))
    session = d.app.screen.session
    assert session.plan.assisted
    session.bus.subscribe(Cue, lambda cue: cue.name != "rest" and session.press(cue.name))
    d.wait_until(lambda: store.sessions.get(session.id).trials)
    d.app.pop_to(d.app.screens[0])
    d.press("enter", "enter")
    by_keyboard(d)
    d.click("Start")
    d.wait_until(lambda: isinstance(d.app.screen, SessionScreen))
    assert d.app.screen.session.plan.trials == 1
    assert [visit.before for visit in store.visits.list("P1")] == [{"sleep": 4}]


def test_a_plan_whose_level_has_gone_says_so_and_can_be_finished(d, store):
    planned(store, ("no-such-level", 10))
    d.press("enter", "enter")
    by_keyboard(d)
    assert d.sees("There is no level")
    d.press("enter", "enter")
    assert isinstance(d.app.screen, SummaryScreen)
    assert d.sees("Nothing was played.")


@pytest.mark.parametrize("games", [3, 9])
def test_finish_is_in_view_however_long_the_plan(d, store, games):
    planned(store, *[("duck-hunt", 10)] * games)
    d.press("enter", "enter")
    by_keyboard(d)
    finish = d.find("Finish")
    assert d.app.top_layer.at(finish.rect.center) is finish
    assert games > 3 or not d.scrolls()


def test_every_row_of_faces_runs_from_best_to_worst_and_an_answer_can_be_taken_back(d, store):
    planned(store, ("duck-hunt", 10))
    d.press("enter", "enter")
    best = [d.find(face).rect.x for face in ("pain-0", "fatigue-0", "mood-10", "sleep-10")]
    worst = [d.find(face).rect.x for face in ("pain-10", "fatigue-10", "mood-0", "sleep-0")]
    assert max(best) == min(best) < min(worst) == max(worst)
    d.click("pain-8")
    assert d.sees("Pain is high: 8 of 10.")
    d.click("pain-8")
    assert not d.sees("Pain is high")
    assert store.visits.unfinished_today("P1").before == {}


def test_the_briefing_shows_the_patients_own_hand_large_and_on_their_seeing_side(d, store):
    def briefing(**details):
        store.patients.update("P1", **details)
        d.app.pop_to(d.app.screens[0])
        d.press("enter", "enter")
        by_keyboard(d)
        shown = list(d.app.top_layer.walk())
        text = load_level("hand-cup").instructions
        label = next(w for w in shown if isinstance(w, Label) and w.text == text)
        return label, [w for w in shown if isinstance(w, Image)]

    planned(store, ("hand-cup", 10))
    usual, (cover, sign, _rest) = briefing(affected_side="right")
    assert not cover.mirrored
    assert "right" in sign.picture.name
    large, (cover, sign, _rest) = briefing(affected_side="left", text_size=1.5, seeing_side="right")
    assert cover.mirrored
    assert "left" in sign.picture.name
    assert large.style.size == pytest.approx(1.5 * usual.style.size, abs=0.5)
    assert usual.rect.center[0] < 640 < large.rect.center[0]


@pytest.mark.parametrize("last", ["", "keyboard", "sim:good"])
def test_a_live_headset_is_named_and_a_simulation_is_never_taken_unasked(d, store, last):
    store.patients.add("P1")
    begin_course(store, "P1", "hand", visits_per_week=3)
    d.app.change_settings(last_source=last)
    headset = Outlet()
    d.press("enter", "enter", "enter")
    d.wait_for("A headset is streaming")
    assert isinstance(d.app.screen, InputScreen)
    assert d.app.source is None
    d.click("Keyboard")
    d.settle()
    assert not d.sees("A headset is streaming")
    headset.close()
