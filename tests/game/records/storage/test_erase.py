import pytest

from bci.errors import BciError, StorageError
from game.records import PlanItem, Store
from game.records.backup.restore import restore_backup
from game.records.backup.writing import write_backup
from game.records.clinic.screening import REASONS
from game.records.decoders.learners import LearnerKey
from game.records.storage import database
from tests.game.records.making import begin, everything, files, play, save_model


def add_secret_patient(store):
    id = store.patients.add("SECRET-ID", name="SECRET name", notes="SECRET note " * 900).id
    store.patients.update(id, notes="SECRET, edited")
    visit = store.visits.begin(id)
    store.visits.update(visit, note="SECRET visit")
    store.plans.set(id, [PlanItem("SECRET level", 5)], visits_per_week=1)
    store.scores.add(id, "SECRET test", {"total": 1})
    store.adverse_events.add(id, "other", "mild", note="SECRET event", visit_id=visit)
    play(store, id, visit_id=visit, source="replay:SECRET.edf", settings={"title": "SECRET"})
    save_model(store, id, data=b"SECRET weights", verdict={"advice": "SECRET"})
    store.screenings.add(id, dict.fromkeys(REASONS, True))
    store.learners.save(LearnerKey(id, ("left", "right")), [], b"SECRET state", {"a": "SECRET"})
    (store.patients.cache(id) / "figure.svg").write_text("SECRET figure")
    return store.patients.folder(id)


def traces(home):
    # Not the index of the log: closing that file would drop this process's locks on it.
    paths = [p for p in home.rglob("*") if p.is_file() and not p.name.endswith("-shm")]
    return [path for path in paths if b"SECRET" in path.read_bytes()]


def test_nothing_of_an_erased_patient_is_left_and_others_keep_everything(store, home):
    play(store)
    before = everything(store)
    folder = add_secret_patient(store)
    with Store.open() as other:
        assert len(traces(home)) >= 3
        store.patients.erase("SECRET-ID")
        assert traces(home) == []
        assert not folder.exists()
        assert everything(other) == before
    assert store.database.read("SELECT DISTINCT session_id FROM events")[-1][0] == 1
    for table in ("adverse_events", "screenings", "learners", "learner_states"):
        assert store.database.read(f"SELECT * FROM {table}") == []


def test_erasing_reaches_data_that_a_restore_set_aside(home, tmp_path):
    with Store.open() as store:
        store.patients.add("P1")
        add_secret_patient(store)
        write_backup(store, tmp_path / "backup.zip")
    kept = restore_backup(tmp_path / "backup.zip", replace=True).kept
    with Store.open() as store:
        store.patients.erase("SECRET-ID")
    assert traces(home) == []
    with Store.open(kept) as old:
        assert [patient.id for patient in old.patients.find()] == ["P1"]


def test_a_damaged_database_that_still_holds_the_patient_is_named(home, tmp_path):
    with Store.open() as store:
        add_secret_patient(store)
        write_backup(store, tmp_path / "backup.zip")
    with (home / "records.sqlite3").open("r+b") as file:
        file.write(b"damage")
    restore_backup(tmp_path / "backup.zip", replace=True)
    with Store.open() as store, pytest.raises(StorageError, match=r"except in .*replaced"):
        store.patients.erase("SECRET-ID")
    assert [path.name for path in traces(home)] == ["records.sqlite3"]


def test_an_erasure_that_was_held_up_ends_at_the_next_start(home, monkeypatch):
    monkeypatch.setattr(database, "WAIT_S", 0.05)
    with Store.open() as store, Store.open() as reader:
        add_secret_patient(store)
        with reader.database.reading() as connection:
            connection.execute("BEGIN")
            connection.execute("SELECT * FROM patients").fetchall()
            with pytest.raises(StorageError, match="next start"):
                store.patients.erase("SECRET-ID")
            connection.execute("ROLLBACK")
        assert traces(home)
        Store.open().close()
        assert traces(home) == []


def test_a_patient_in_a_session_is_not_erased(store, home):
    play(store)
    begin(store)
    log = begin(store)
    before = files(home / "patients")
    with Store.open() as other, pytest.raises(BciError, match="in a session"):
        other.patients.erase("P1")
    log.close("complete")
    assert files(home / "patients") == before


@pytest.mark.parametrize("name", ["secret NAME", "Somebody else"])
def test_a_patient_whom_a_restore_dropped_is_erased_or_named(home, tmp_path, name):
    with Store.open() as store:
        write_backup(store, tmp_path / "backup.zip")
        add_secret_patient(store)
    restore_backup(tmp_path / "backup.zip", replace=True)
    with Store.open() as store:
        store.patients.add("SECRET-ID", name=name)
        if name == "Somebody else":
            with pytest.raises(StorageError, match=r"replaced.*same person"):
                store.patients.erase("SECRET-ID")
            assert list(home.rglob("*.eeg"))
        else:
            store.patients.erase("SECRET-ID")
            assert traces(home) == list(home.rglob("*.eeg")) == []
