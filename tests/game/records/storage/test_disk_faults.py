"""Full and read-only disks, damage, newer data, and two copies on one folder."""

import os
import shutil
import sqlite3
import tempfile
import zipfile
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager, nullcontext
from pathlib import Path

import pytest

import bci
from bci.errors import StorageError
from game.records import Store
from game.records.backup.restore import restore_backup
from game.records.backup.writing import write_backup
from game.records.export.tables import export_csv
from game.records.storage import schema
from tests.conftest import ROOT
from tests.game.records.children import CHILDREN, no_room, run_child, without_root
from tests.game.records.making import begin, everything, files, play, save_model, trial, write


@contextmanager
def no_more_pages(store):
    store.database.read("PRAGMA max_page_count = 1")
    yield
    store.database.read("PRAGMA max_page_count = 1000000")


def test_events_that_the_disk_refuses_are_kept_for_later(store):
    earlier, log = play(store), begin(store)
    events, refusals = [event for n in range(1, 40) for event in trial(n)], []
    with no_more_pages(store):
        for event in events:
            try:
                log.write(event)
            except StorageError as refusal:
                refusals.append(str(refusal))
        with pytest.raises(StorageError, match="is full"):
            log.close("complete")
        assert "is full" in refusals[0]
        assert store.sessions.get(earlier.id) == earlier
        assert store.sessions.get(log.id).status == "running"
    log.flush()
    assert store.sessions.events(log.id) == events
    log.close("complete")
    assert store.sessions.get(log.id).hits == 39


def read_with_no_room(home):
    with no_room(0), Store.open(home) as store:
        held, refusals = everything(store), []
        for change in (play, save_model, lambda store: store.settings.update(volume=0.1)):
            with pytest.raises(StorageError) as refusal:
                change(store)
            refusals.append(str(refusal.value))
        with no_room(None):
            store.patients.add("P2")
    return held, refusals


@pytest.mark.parametrize("crashed", [False, True])
def test_on_a_full_disk_everything_is_read_and_nothing_is_harmed(home, tmp_path, crashed):
    with Store.open() as store:
        store.patients.add("P1")
        play(store), save_model(store), store.settings.update(language="es")
        write(log := begin(store), trial(1))
        log.flush()
        shutil.copytree(home, tmp_path / "crashed")
        log.close("interrupted")
        before = everything(store)
    folder = tmp_path / "crashed" if crashed else home
    held, refusals = run_child(read_with_no_room, folder)
    assert held == before
    assert all("full" in refusal for refusal in refusals)
    with Store.open(folder) as store:
        store.patients.erase("P2")
        assert everything(store) == before


def read_without_write_access(source, crashed):
    # Where the account of nobody stands in for a user, it cannot enter the test's own folder.
    with Store.open(source) as store, tempfile.TemporaryDirectory() as scratch:
        write(log := begin(store), trial(1))
        log.flush()
        os.chmod(scratch, 0o777)  # noqa: PTH101
        home = shutil.copytree(source, Path(scratch, "home")) if crashed else None
        log.close("interrupted")
        before = everything(store)
        store.close()
        home = home or shutil.copytree(source, Path(scratch, "home"))
        (home / "records.sqlite3-shm").unlink(missing_ok=True)
        for path in [*home.rglob("*"), home]:
            path.chmod(0o555)
        untouched = files(home)
        with without_root(), Store.open(home) as store:
            assert everything(store) == before
            for change in (play, save_model, lambda store: store.patients.erase("P1")):
                with pytest.raises(StorageError, match="cannot be written to"):
                    change(store)
            assert write_backup(store, Path(scratch)).notes == ()
        assert files(home) == untouched


@pytest.mark.parametrize("crashed", [False, True])
def test_a_read_only_folder_is_read_and_backed_up(home, crashed):
    closed_folder(home)
    run_child(read_without_write_access, home, crashed)


def read_an_older_format_that_cannot_be_upgraded(why, expected_home):
    with tempfile.TemporaryDirectory() as scratch, Store.open(expected_home) as upgraded:
        home, expected = Path(scratch, "home"), everything(upgraded)
        with zipfile.ZipFile(ROOT / "tests" / "stored" / "v1" / "backup.zip") as archive:
            archive.extractall(home)
        os.chmod(scratch, 0o777)  # noqa: PTH101
        for path in [*home.rglob("*"), home] if why == "read-only" else []:
            path.chmod(0o555)
        before = (home / "records.sqlite3").read_bytes()
        with without_root() if why == "read-only" else no_room(0), Store.open(home) as store:
            assert everything(store) == expected
            with pytest.raises(StorageError):
                store.patients.add("new")
            with nullcontext() if why == "read-only" else no_room(None):
                backup = write_backup(store, Path(scratch))
        assert (home / "records.sqlite3").read_bytes() == before
        with Store.open(restore_backup(backup.path, Path(scratch, "again")).home) as store:
            assert everything(store) == expected


@pytest.mark.parametrize("why", ["read-only", "full"])
def test_an_older_format_is_read_and_backed_up_where_it_cannot_be_upgraded(home, why):
    restore_backup(ROOT / "tests" / "stored" / "v1" / "backup.zip")
    run_child(read_an_older_format_that_cannot_be_upgraded, why, home)


@pytest.mark.parametrize("damage", ["cut", "gone"])
def test_a_damaged_model_or_recording_costs_only_itself(store, tmp_path, damage):
    good, bad = [(play(store), save_model(store)) for _ in range(2)]
    for path in (bad[0].recording, bad[1].path):
        path.unlink() if damage == "gone" else path.write_bytes(b"weight")
    with pytest.raises(StorageError, match="Calibrate again"):
        store.models.load(bad[1].id)
    assert store.models.load(good[1].id) == b"weights"
    assert bci.read(good[0].recording).duration_s == 24
    assert store.sessions.list() == [good[0], bad[0]]
    assert export_csv(store, tmp_path / "tables").sessions == 2
    assert len(write_backup(store, tmp_path / "b.zip").notes) == 2


def test_damaged_totals_are_counted_again_from_the_events(store):
    session = play(store)
    with store.database.writing() as connection:
        connection.execute("UPDATE sessions SET tally = substr(tally, 1, 30)")
    assert store.sessions.list() == [session]


def closed_folder(home):
    with Store.open() as store:
        store.patients.add("P1")
        play(store)
    return home / "records.sqlite3"


@pytest.mark.parametrize(
    "damage",
    [
        lambda data: b"not a database" + data[14:],
        lambda data: data[:5000],
        lambda data: data[:200] + bytes(len(data) - 200),
        lambda data: b"",
        None,
    ],
)
def test_a_damaged_database_is_never_overwritten(home, damage):
    path = closed_folder(home)
    path.write_bytes(damage(path.read_bytes())) if damage else path.unlink()
    before = files(home)
    with pytest.raises(StorageError, match="intenta restore"):
        Store.open()
    assert files(home) == before


def test_the_log_of_an_emptied_database_is_kept(store, home, tmp_path):
    crashed = shutil.copytree(home, tmp_path / "crashed")
    (crashed / "records.sqlite3").write_bytes(b"")
    before = files(crashed)
    with pytest.raises(StorageError, match="intenta restore"):
        Store.open(crashed)
    assert files(crashed) == before


def test_another_programs_database_is_left_alone(home):
    home.mkdir()
    with closing(sqlite3.connect(home / "records.sqlite3")) as connection:
        connection.execute("CREATE TABLE theirs (x)")
    before = files(home)
    with pytest.raises(StorageError, match="nothing was overwritten"):
        Store.open()
    assert files(home) == before


@pytest.mark.parametrize("in_log", [False, True])
def test_newer_data_is_refused_untouched(home, tmp_path, in_log):
    with closing(sqlite3.connect(closed_folder(home))) as connection:
        connection.execute(f"PRAGMA user_version = {schema.latest_version() + 1}")
        crashed = shutil.copytree(home, tmp_path / "crashed")
    folder = crashed if in_log else home
    # The index of the log is scratch space, which any reader rebuilds.
    scratch = {"records.sqlite3-shm": b""} if in_log else {}
    before = files(folder) | scratch
    with pytest.raises(StorageError, match="newer version"):
        Store.open(folder)
    assert files(folder) | scratch == before


def test_a_migration_happens_whole_or_not_at_all(home, monkeypatch):
    path, steps = closed_folder(home), list(schema.STEPS)
    before = files(home)
    monkeypatch.setattr(schema, "STEPS", [*steps, ["DELETE FROM events", "SELECT * FROM nothing"]])
    with pytest.raises(StorageError):
        Store.open()
    assert files(home) == before
    monkeypatch.setattr(schema, "STEPS", [*steps, ["CREATE TABLE later (x)"]])
    with Store.open() as store:
        assert len(store.sessions.trials(1)) == 2
        assert store.database.read("SELECT * FROM later") == []
    with closing(sqlite3.connect(path)) as connection:
        assert schema.version_of(connection) == len(steps) + 1


def test_the_folder_can_be_moved(home, tmp_path):
    closed_folder(home)
    with Store.open() as store:
        save_model(store)
        before = everything(store)
    moved = home.rename(tmp_path / "Clínica #2 100% & más")
    assert not [name for name, data in files(moved).items() if bytes(home) in data]
    with Store.open(moved) as store:
        assert everything(store) == before


def test_a_file_in_place_of_the_folder_is_refused(home):
    home.write_text("mine")
    with pytest.raises(StorageError, match="Check the path"):
        Store.open()


def keep_playing(home, patient, together):
    together.wait()
    with Store.open(home) as store:
        store.patients.add(patient)
        for _ in range(6):
            write(log := begin(store, patient), trial(1), trial(2))
            with Store.open(home) as newcomer:
                assert newcomer.interrupted == []
            log.close("complete")


def assert_all_played(home, patients):
    with Store.open(home) as store:
        assert store.database.read("PRAGMA integrity_check")[0][0] == "ok"
        for patient in patients:
            sessions = store.sessions.list(patient)
            assert [(s.status, s.hits) for s in sessions] == [("complete", 2)] * 6
            assert all(store.sessions.events(s.id) == trial(1) + trial(2) for s in sessions)


def test_copies_that_start_together_on_one_folder_lose_nothing(home):
    together = CHILDREN.Barrier(3)
    copies = [CHILDREN.Process(target=keep_playing, args=(home, id, together)) for id in "ABC"]
    for copy in copies:
        copy.start()
    for copy in copies:
        copy.join()
    assert [copy.exitcode for copy in copies] == [0, 0, 0]
    assert_all_played(home, "ABC")


def test_threads_share_a_store(store, home):
    def work(patient):
        store.patients.add(patient)
        for _ in range(6):
            write(log := begin(store, patient), trial(1), trial(2))
            assert "interrupted" not in [session.status for session in store.sessions.list()]
            log.close("complete")

    with ThreadPoolExecutor(3) as pool:
        list(pool.map(work, "ABC"))
    assert_all_played(home, "ABC")
