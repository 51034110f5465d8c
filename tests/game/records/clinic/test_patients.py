import os
import unicodedata
from datetime import date, datetime, timedelta, timezone

import pytest

from bci.errors import BciError
from game.records import PlanItem, Store
from game.records.progress import load_course
from tests.game.records.making import AWKWARD, begin, files, play, save_model


def test_details_outlive_the_program(home):
    details = {"name": "Ana", "condition": "stroke", "affected_side": "left", "language": "es"}
    details |= {"notes": "one\ntwo", "mmse": 23, "skin_tone": 4}
    with Store.open() as store:
        store.patients.add("P1", **details)
    with Store.open() as store:
        patient = store.patients.get("P1")
        assert details.items() <= vars(patient).items()
        assert patient.mmse_flagged
        assert not store.patients.update("P1", mmse=24).mmse_flagged
        assert not store.patients.update("P1", mmse=None).mmse_flagged
        assert store.patients.get("P1").name == "Ana"


@pytest.mark.parametrize(
    ("id", "details", "cause"),
    [
        (" ", {}, "needs an ID"),
        ("P1", {}, "already"),
        ("x" * 65, {}, "at most 64"),
        ("a\x1b[2J", {}, "cannot be shown"),
        ("\udce9", {}, "cannot be shown"),
        ("P2", {"mmse": 31}, "0 to 30"),
        ("P2", {"affected_side": "up"}, "left, right or both"),
        ("P2", {"language": "xx"}, "en, es"),
    ],
)
def test_bad_details_are_refused(store, id, details, cause):
    with pytest.raises(BciError, match=cause):
        store.patients.add(id, **details)
    assert len(store.patients.find()) == 1


def test_an_unknown_id_gets_the_next_step(store):
    with pytest.raises(BciError, match="intenta patients add"):
        store.patients.get("P9")
    with pytest.raises(BciError, match="Did you mean 'P1'"):
        store.patients.get("p1")


def test_finding_ignores_case_and_accents_and_counts_in_order(store):
    store.patients.add("P10", name="José Núñez")
    store.patients.add("P2", name="Josefa", condition="stroke")
    assert [p.id for p in store.patients.find()] == ["P1", "P2", "P10"]
    assert [p.id for p in store.patients.find("nunez JOSE")] == ["P10"]
    assert store.patients.find("%") == []
    store.patients.archive("P2")
    assert [p.id for p in store.patients.find("jos")] == ["P10"]
    assert [p.id for p in store.patients.find(archived=True)] == ["P2"]


def test_an_accent_is_the_same_however_it_was_typed(store):
    store.patients.add(unicodedata.normalize("NFD", "Ñ1"))
    assert store.patients.get("Ñ1 ").id == "Ñ1"


def test_records_follow_a_new_id(store):
    session, model = play(store), save_model(store)
    store.patients.update("P1", new_id="Q1")
    assert [s.recording for s in store.sessions.list("Q1")] == [session.recording]
    assert [each.id for each in store.models.list("Q1")] == [model.id]
    assert not store.patients.exists("P1")


def test_awkward_text_stays_text_and_out_of_paths(store, home, tmp_path):
    for text in AWKWARD:
        store.patients.add(text, name=text, notes=text)
        play(store, text)
        save_model(store, text)
    for text in AWKWARD:
        patient = store.patients.get(text)
        assert (patient.id, patient.name, patient.notes, patient.sessions) == (text, text, text, 1)
    assert list(tmp_path.iterdir()) == [home]
    assert len(list((home / "patients").iterdir())) == len(AWKWARD)
    assert not [name for name in files(home) for text in AWKWARD if text.lower() in name]


def test_only_the_owner_can_read_the_folder(home):
    home.mkdir(mode=0o755)
    with Store.open() as store:
        store.patients.add("P1")
        play(store)
        save_model(store)
        store.settings.update(volume=0.5)
        begin(store)
        paths = [home, *home.rglob("*")]
        assert len(paths) > 12
        # Windows has no such bits: there, the user's own profile folder keeps others out.
        assert os.name == "nt" or not [path for path in paths if path.stat().st_mode & 0o077]


class Calendar:
    now = datetime(2026, 3, 2, 23, 30, tzinfo=timezone(timedelta(hours=-5)))

    def __call__(self):
        return self.now


def test_sessions_outside_a_guided_visit_group_by_local_day(home):
    clock = Calendar()
    with Store.open(clock=clock) as store:
        store.patients.add("P1")
        play(store), play(store), play(store, kind="calibration")
        clock.now += timedelta(hours=1)
        store.visits.begin("P1")
        id = store.visits.begin("P1", before={"sleep": 7, "pain": None})
        play(store, visit_id=id)
        assert store.visits.unfinished_today("P1").id == id
        store.visits.update(id, after={"mood": 9}, note="Tired", ended=True)
        loose, guided = store.visits.list("P1")
    assert (loose.id, loose.day, len(loose.sessions)) == (None, date(2026, 3, 2), 3)
    assert loose.repetitions == 4
    assert (guided.before, guided.after, guided.note) == ({"sleep": 7}, {"mood": 9}, "Tired")
    assert (guided.day, guided.repetitions, guided.ended_at) == (date(2026, 3, 3), 2, clock.now)


def test_a_past_visit_keeps_the_plan_of_its_day(home):
    clock = Calendar()
    with Store.open(clock=clock) as store:
        store.patients.add("P1")
        play(store, started_at=clock.now - timedelta(days=1))
        store.plans.set("P1", [PlanItem("duck-hunt", 20), PlanItem("bar", 5)], visits_per_week=3)
        play(store, started_at=clock.now + timedelta(days=3))
        clock.now += timedelta(days=7)
        store.plans.set("P1", [PlanItem("duck-hunt", 40)], visits_per_week=2)
        assert store.plans.get("P1").repetitions == 40
        assert [visit.planned for visit in load_course(store, "P1").visits] == [None, 25]
        with pytest.raises(BciError, match="1 to 1000"):
            store.plans.set("P1", [PlanItem("bar", 0)], visits_per_week=2)


def test_paper_scores(store):
    assert store.scores.add("P1", "miq-r", {"visual": 4, "kinaesthetic": 4}).index == 0
    assert store.scores.add("P1", "MIQ-R", {"visual": 28, "kinesthetic": 16}).index == 0.75
    old = store.scores.add("P1", "Grip", {"kg": 12.5}, day=date(2020, 1, 1))
    assert store.scores.list("P1")[0] == old
    store.scores.remove(old.id)
    assert [score.instrument for score in store.scores.list("P1")] == ["MIQ-R", "MIQ-R"]
    with pytest.raises(BciError, match="0 to 66"):
        store.scores.add("P1", "Fugl-Meyer", {"upper": 67})
    with pytest.raises(BciError, match="upper, lower"):
        store.scores.add("P1", "Fugl-Meyer", {"arm": 6})
    with pytest.raises(BciError, match="0 to 10"):
        store.visits.begin("P1", before={"pain": 11})


@pytest.mark.parametrize("guided", [True, False])
def test_a_plan_that_is_set_after_a_visit_is_not_held_against_it(home, guided):
    clock = Calendar()
    with Store.open(clock=clock) as store:
        store.patients.add("P1")
        store.plans.set("P1", [PlanItem("duck-hunt", 2)], visits_per_week=3)
        visit = store.visits.begin("P1") if guided else None
        play(store, visit_id=visit)
        if guided:
            store.visits.update(visit, ended=True)
        clock.now += timedelta(minutes=5)
        store.plans.set("P1", [PlanItem("duck-hunt", 40)], visits_per_week=3)
        assert [each.planned for each in load_course(store, "P1").visits] == [2]


def test_a_score_cannot_be_dated_in_the_future(store):
    with pytest.raises(BciError, match="in the future"):
        store.scores.add("P1", "ARAT", {"total": 20}, day=date(2962, 3, 1))
    assert store.scores.list("P1") == []
