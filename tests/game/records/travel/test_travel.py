"""A patient's file: what it carries, how it merges, and what refuses it."""

import json
import os
import shutil
import sys
from contextlib import ExitStack
from datetime import UTC, datetime, timedelta
from random import Random

import pytest

from bci.errors import BciError, StorageError
from game.records import PlanItem, Store
from game.records.backup.restore import restore_backup
from game.records.backup.writing import write_backup
from game.records.clinic.screening import REASONS
from game.records.decoders.learners import LearnerKey
from game.records.progress.agenda import begin_course, place_in_course
from game.records.progress.worlds import growth_of
from game.records.storage import encryption, moves, schema, scratch
from game.records.storage.encryption import WrongPasswordError
from game.records.travel import records
from game.records.travel.receiving import TakenIdError, receive_patient
from game.records.travel.sending import send_patient
from tests.conftest import ROOT
from tests.game.records.making import KEY, begin, everything, files, play, save_model, trial, write

LEARNER = LearnerKey("P1", ("left", "right"))


@pytest.fixture
def computers(tmp_path):
    """Opens stores by name. Each has another patient first, so that no row numbers agree."""
    with ExitStack() as stack:

        def computer(name, *, ahead_days=0):
            def clock():
                return datetime.now(UTC) + timedelta(days=ahead_days)

            store = stack.enter_context(Store.open(tmp_path / name, clock=clock))
            store.patients.add(name, name="Somebody else")
            for _ in range(ord(name) % 3):
                begin(store, name, visit_id=store.visits.begin(name)).close("complete")
            return store

        yield computer


def sent(store, patient="P1"):
    return send_patient(store, patient, store.home.parent / "file", KEY, overwrite=True).path


def carry(source, target, patient="P1", **options):
    return receive_patient(target, sent(source, patient), KEY, **options)


def seen(store, patient="P1"):
    """What the screens show of a patient, with nothing that depends on the computer."""
    sessions = store.sessions.list(patient)
    seeds = {session.id: session.seed for session in sessions}
    choices = store.learners.choices(LearnerKey(patient, LEARNER.classes))
    place = place_in_course(store, patient)
    return {
        "form": store.patients.get(patient),
        "sessions": [
            (s.seed, s.status, s.tally, s.verdict, store.sessions.events(s.id)) for s in sessions
        ],
        "eeg": [files(r.path.parent) for session in sessions for r in session.recordings],
        "models": [
            (store.models.load(model.id), [seeds[id] for id in model.session_ids])
            for model in store.models.list(patient)
        ],
        "visits": [(v.note, [s.seed for s in v.sessions]) for v in store.visits.list(patient)],
        "plans": store.plans.history(patient),
        "screening": store.screenings.latest(patient),
        "scores": sorted(score.note for score in store.scores.list(patient)),
        "events": sorted(event.note for event in store.adverse_events.list(patient)),
        "learner": ({seeds[id]: use for id, use in choices.sessions.items()}, choices.frozen_after),
        "course": place and place.visit,
        "world": growth_of(store, patient, "duck_hunt").visits,
    }


def treated(store):
    store.patients.add("P1", name="Zuleika", notes="first")
    begin_course(store, "P1", "hand", visits_per_week=3)
    visit = store.visits.begin("P1", before={"pain": 2})
    calibration = play(store, kind="calibration", visit_id=visit, seed=1)
    model = save_model(store, session_ids=[calibration.id])
    play(store, visit_id=visit, model_id=model.id, seed=2)
    store.learners.choose(LEARNER, {calibration.id: False})
    store.learners.save(LEARNER, [calibration.id], b"state", {"trials": {"rest": 1}})
    store.screenings.add("P1", dict.fromkeys(REASONS, False))
    store.scores.add("P1", "Berg", {"total": 40}, note="start")
    store.adverse_events.add("P1", "fall", "mild", note="slipped", visit_id=visit)
    return store


def test_everything_of_one_patient_arrives_and_nothing_of_another(computers):
    a, b = treated(computers("A")), computers("B")
    (a.home / "levels").mkdir()
    for name in ("Mío.toml", "theirs.toml"):
        (a.home / "levels" / name).write_text("title = 'x'")
    a.plans.set("P1", [PlanItem("mío", 5)], visits_per_week=2)
    received = carry(a, b)
    assert (received.is_new, received.added["sessions"], received.notes) == (True, 2, ())
    assert seen(b) == seen(a)
    assert [patient.id for patient in b.patients.find()] == ["B", "P1"]
    assert list(files(b.home / "levels")) == ["Mío.toml"]
    [state] = b.learners.states(LEARNER)
    assert (state.read(), state.session_ids) == (b"state", (b.sessions.list("P1")[0].id,))
    assert b.adverse_events.list("P1")[0].visit_id == b.visits.list("P1")[0].id
    assert not any(word in sent(a).read_bytes() for word in (b"Zuleika", b"left", b"Brain"))
    assert not carry(a, b).changed
    assert not carry(b, a).changed
    assert os.name == "nt" or not [p for p in b.home.rglob("*") if p.stat().st_mode & 0o77]

    (b.home / "levels" / "Mío.toml").write_text("title = 'y'")
    assert "differs" in carry(a, b).notes[0]
    assert files(b.home / "levels") == {"Mío.toml": b"title = 'y'"}


def act(store, rng, mark, made):
    """Do one thing that a therapist or a patient does. `made` has all that must survive."""
    sessions, visits = store.sessions.list("P1"), store.visits.list("P1")
    match rng.choice(
        ["visit", "visit", "note", "form", "plan", "screen", "add", "remove", "learn"]
    ):
        case "visit":
            log = begin(store, visit_id=store.visits.begin("P1"), seed=mark)
            write(log, trial(1))
            log.close("complete")
            made["sessions"].add(mark)
        case "note":
            store.visits.update(rng.choice(visits).id, note=str(mark))
        case "form":
            store.patients.update("P1", **{rng.choice(["name", "notes", "goals"]): str(mark)})
        case "plan":
            begin_course(store, "P1", rng.choice(["hand", "standing"]), visits_per_week=2)
        case "screen":
            store.screenings.add("P1", {name: rng.random() < 0.5 for name in REASONS})
        case "add":
            store.adverse_events.add("P1", "pain", "mild", note=str(mark))
            made["events"].add(str(mark))
        case "remove":
            for event in store.adverse_events.list("P1")[:1]:
                store.adverse_events.remove(event.id)
                made["events"].discard(event.note)
        case "learn":
            store.learners.choose(LEARNER, {rng.choice(sessions).id: rng.random() < 0.5})
            store.learners.freeze(LEARNER, frozen=rng.random() < 0.5)


@pytest.mark.parametrize("seed", range(3))
def test_files_received_in_any_order_lose_nothing_and_double_nothing(computers, tmp_path, seed):
    rng = Random(seed)
    stores = [computers(name, ahead_days=rng.choice([-400, 0, 400])) for name in "ABC"]
    treated(stores[0])
    for store in stores[1:]:
        carry(stores[0], store)
    made, old_files = {"sessions": {1, 2}, "events": {"slipped"}}, []
    for mark in range(10, 50):
        store = rng.choice(stores)
        act(store, rng, mark, made)
        if rng.random() < 0.2:
            old_files.append(sent(store).rename(tmp_path / str(mark)))
        if old_files and rng.random() < 0.3:
            receive_patient(rng.choice(stores), rng.choice(old_files), KEY)
    a, b, c = rng.sample(stores, 3)
    for source, target in ((a, b), (b, c), (c, a), (a, b)):
        carry(source, target)
    result = seen(a)
    assert seen(b) == seen(c) == result
    assert sorted(seed for seed, *_ in result["sessions"]) == sorted(made["sessions"])
    assert result["events"] == sorted(made["events"])
    assert not any(receive_patient(a, path, KEY).changed for path in old_files)


def test_the_later_edit_of_each_field_wins_and_an_answer_wins_whatever_the_clock(computers):
    a, b = treated(computers("A")), computers("B", ahead_days=900)
    carry(a, b)
    a.patients.update("P1", mmse=25, notes="from A", new_id="P7")
    b.patients.update("P1", notes="from B", aphasia=True)
    received = carry(b, a)
    patient = received.patient
    assert (patient.id, patient.mmse, patient.notes, patient.aphasia) == ("P7", 25, "from B", True)
    assert "from A" in received.notes[0]
    a.patients.update("P7", notes="A, having read B")
    a.plans.set("P7", [PlanItem("bar", 7)], visits_per_week=1)
    assert carry(a, b, "P7").patient.notes == "A, having read B"
    assert b.plans.get("P7").repetitions == 7


@pytest.mark.parametrize("unaware", ["go_on", "removal"])
@pytest.mark.parametrize("first", "AB")
def test_a_stop_holds_until_somebody_who_knows_of_it_decides(computers, first, unaware):
    a, b = computers("A"), computers("B")
    a.patients.add("P1")
    at_a = a.adverse_events.add("P1", "seizure", "severe").id
    carry(a, b)
    at_b = b.adverse_events.list("P1")[0].id
    a.adverse_events.decide(at_a, "stop", by="Inés", note="see the neurologist")
    b.adverse_events.decide(at_b, "go_on", by="Tom")
    if unaware == "removal":
        b.adverse_events.remove(at_b)
    stale = sent(b).rename(b.home.parent / "stale")
    one, other = (a, b) if first == "A" else (b, a)
    assert "stricter decision" in " ".join(carry(one, other).notes)
    carry(other, one)
    for store in (a, b):
        [event] = store.adverse_events.list("P1")
        assert (event.decision, event.decided_by) == ("stop", "Inés")
    b.adverse_events.decide(event.id, "ease", by="Tom")
    assert carry(b, a).notes == ()
    assert not receive_patient(a, stale, KEY).changed
    assert a.adverse_events.list("P1")[0].decision == "ease"


def test_two_people_with_one_id_are_never_merged(computers):
    a, b = treated(computers("A")), computers("B")
    b.patients.add("P1", name="Zuleika")
    before = everything(b)
    with pytest.raises(TakenIdError):
        carry(a, b)
    assert everything(b) == before
    carry(a, b, new_id="P9")
    play(b, "P9", seed=3)
    assert carry(b, a, "P9").patient.id == "P1"
    assert carry(a, b).patient.id == "P9"
    a.patients.update("P1", new_id="B")
    assert "another person has that" in carry(a, b, "B").notes[0]
    assert [patient.sessions for patient in b.patients.find("P")] == [0, 3]


def test_two_computers_that_began_from_one_old_backup_double_nothing(tmp_path):
    homes = [restore_backup(ROOT / "tests/stored/v2/backup.zip", tmp_path / n).home for n in "AB"]
    with Store.open(homes[0]) as a, Store.open(homes[1]) as b:
        play(a, seed=8), play(b, seed=9)
        assert carry(a, b).added["sessions"] == carry(b, a).added["sessions"] == 1
        assert seen(a) == seen(b)
        assert len(seen(a)["scores"]) == len(seen(a)["events"]) == 1


def test_a_file_mends_a_recording_and_a_session_that_are_cut_short_here(computers, tmp_path):
    a = treated(computers("A"))
    write(log := begin(a, seed=3), trial(1))
    with pytest.raises(BciError, match="in a session"):
        sent(a)
    during = restore_backup(write_backup(a, tmp_path).path, tmp_path / "B").home
    write(log, trial(2))
    log.close("complete")
    with Store.open(during) as b:
        os.truncate(b.sessions.list("P1")[0].recording.with_suffix(".eeg"), 120)
        assert "cut short" in send_patient(b, "P1", tmp_path, KEY).notes[0]
        assert not carry(b, a).changed
        carry(a, b)
        assert seen(b) == seen(a)


def test_a_wrong_password_or_a_damaged_cut_or_newer_file_changes_nothing(computers, monkeypatch):
    a, b = treated(computers("A")), computers("B")
    path = send_patient(a, "P1", a.home.parent, "contraseña").path
    with pytest.raises(WrongPasswordError):
        receive_patient(b, path, "contrasena")
    before, data, rng = (everything(b), files(b.home / "patients")), sent(a).read_bytes(), Random(0)

    def refused(changed, why):
        (bad := path.with_name("bad")).write_bytes(changed)
        with pytest.raises(BciError, match=why):
            receive_patient(b, bad, KEY)

    for at in [0, 25, 40, 70, 79, len(data) - 1, *rng.sample(range(len(data)), 12)]:
        refused(data[:at] + bytes([data[at] ^ 0x40]) + data[at + 1 :], "is damaged")
        refused(data[:at], "cut short")
    refused(data[:-21], "cut short")
    refused(data + b"x", "added at its end")
    refused(data.replace(b"encrypted 1", b"encrypted 2"), "newer version")
    refused(write_backup(a, path.with_name("1")).path.read_bytes(), "whole backup")
    refused(write_backup(a, path.with_name("2"), password=KEY).path.read_bytes(), "whole backup")
    with monkeypatch.context() as patch:
        patch.setattr(schema, "latest_version", lambda: 99)
        newer = sent(a).read_bytes()
    refused(newer, "newer version")
    assert (everything(b), files(b.home / "patients")) == before
    assert not files(b.home / "scratch")
    assert receive_patient(b, path, "contrasen\N{COMBINING TILDE}a").is_new


def first(plain, table):
    return next(iter(plain[table].values()))["fields"]


@pytest.mark.parametrize(
    "change",
    [
        "levels/../../escaped.toml",
        "/levels/escaped.toml",
        "models/..",
        "models/nul.model",
        "models/a\\..\\b.model",
        "sessions/../eeg-1.eeg",
        "records.sqlite3",
        lambda plain: first(plain, "patients").update(folder="../../escaped"),
        lambda plain: first(plain, "models").update(path="../escaped.model"),
        lambda plain: first(plain, "sessions")["recordings"][0].update(path="C:x.vhdr"),
        lambda plain: first(plain, "plans").update(items="not JSON"),
        lambda plain: first(plain, "visits").update(started_at="yesterday"),
        lambda plain: first(plain, "scores").update(seq=2**63 - 1),
        lambda plain: first(plain, "patients").update(name=["a list"]),
    ],
)
def test_no_name_leads_outside_and_no_bad_record_is_kept(a_file, tmp_path, change):
    members = dict(a_file)
    if isinstance(change, str):
        members[change] = b"x"
    else:
        change(plain := json.loads(members["records.json"]))
        members["records.json"] = json.dumps(plain).encode()
    with (path := tmp_path / "made").open("wb") as file:
        archive = encryption.Writer(file, KEY, encryption.PATIENT, 0)
        for name, data in members.items():
            archive.add(name, [data])
        archive.finish()
    with Store.open(tmp_path / "deep" / "B") as b:
        with pytest.raises(StorageError, match="cannot be used"):
            receive_patient(b, path, KEY)
        assert b.patients.find() == []
    assert sorted(files(tmp_path)) == ["deep/B/records.sqlite3", "made"]


@pytest.fixture(scope="module")
def a_file(tmp_path_factory):
    with Store.open(tmp_path_factory.mktemp("travel") / "A") as a:
        path = sent(treated(a))
    with encryption.opened(path, KEY, encryption.PATIENT) as reader:
        return {name: b"".join(blocks) for name, blocks in reader.files()}


@pytest.mark.skipif(sys.platform == "win32", reason="copies a database that is open")
def test_a_kill_at_any_moment_leaves_the_records_as_before_or_after(computers, monkeypatch):
    a, b = treated(computers("A")), computers("B")
    carry(a, b)
    play(a, seed=3), play(b, seed=4), a.patients.update("P1", notes="second")
    before, path, killed = seen(b), sent(a), []

    def killed_after(module, name):
        def noted(*args, original=getattr(module, name)):  # noqa: B008
            result = original(*args)
            killed.append(shutil.copytree(b.home, b.home.with_name(f"killed{len(killed)}")))
            return result

        patch.setattr(module, name, noted)

    with monkeypatch.context() as patch:
        for step in ((records, "store"), (scratch, "announce"), (scratch, "tidy"), (moves, "move")):
            killed_after(*step)
        receive_patient(b, path, KEY)
    after, outcomes = seen(b), []
    for home in killed:
        with Store.open(home) as store:
            outcomes.append([before, after].index(seen(store)))
            assert not files(home / "scratch")
            receive_patient(store, path, KEY)
            assert seen(store) == after
    assert outcomes == [0, 0, 0, 1, 1, 1, 1]
