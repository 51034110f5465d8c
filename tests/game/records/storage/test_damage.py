"""A bad page of the database is told of, and all the rest is saved."""

import os
import shutil
import sqlite3
import zipfile
from contextlib import closing

import pytest

from bci.errors import BciError, StorageError
from game.records import PlanItem, Store
from game.records.backup.restore import restore_backup
from game.records.backup.writing import write_backup
from game.records.clinic.screening import REASONS
from game.records.storage import damage
from game.records.storage.pages import Pages
from game.records.travel.receiving import receive_patient
from tests.conftest import ROOT
from tests.game.records.making import KEY, everything, play
from tests.game.records.travel.test_travel import seen, sent

PAGE_BYTES = 4096
SESSIONS = 12


@pytest.fixture(scope="module")
def sound(tmp_path_factory):
    """A closed folder whose larger tables have several pages, all it holds, and its file."""
    with Store.open(tmp_path_factory.mktemp("damage") / "home") as store:
        store.patients.add("P1", name="Ana", notes="long note " * 900)
        store.plans.set("P1", [PlanItem("bar", 5)], visits_per_week=2)
        store.adverse_events.add("P1", "fall", "mild")
        store.screenings.add("P1", dict.fromkeys(REASONS, True))
        for seed in range(SESSIONS):
            settings = {"level": {"id": "duck-hunt"}, "seed": seed}
            play(store, seed=seed, visit_id=store.visits.begin("P1"), settings=settings)
        return store.home, everything(store), seen(store), sent(store)


def pages_of(home, table):
    """Return a table's first page and, if it has any, those right below it."""
    with closing(sqlite3.connect(home / "records.sqlite3")) as connection:
        query = "SELECT rootpage FROM sqlite_master WHERE name = ?"
        (root,) = connection.execute(query, (table,)).fetchone() or [1]
    return [root, *Pages((home / "records.sqlite3").read_bytes())._read(root)[1]]


def spoil(sound, home, table, which, fill=b"\0"):
    shutil.copytree(sound[0], home)
    with (home / "records.sqlite3").open("r+b") as file:
        file.seek((pages_of(sound[0], table)[which] - 1) * PAGE_BYTES)
        file.write(fill * PAGE_BYTES)


@pytest.mark.parametrize("table", ["sqlite_master", "sessions", "sessions_of_patient"])
def test_a_lost_page_that_holds_no_row_costs_nothing(sound, home, table):
    spoil(sound, home, table, 0, b"\xa5")
    damaged = (home / "records.sqlite3").read_bytes()
    repaired = damage.repair()
    assert (repaired.kept / "records.sqlite3").read_bytes() == damaged
    with Store.open() as store:
        assert everything(store) == sound[1]
    assert damage.repair() is None


@pytest.mark.parametrize(
    ("table", "which", "told"),
    [
        ("events", 0, "single trials"),
        ("events", 1, "single trials"),
        ("sessions", 1, "sessions were damaged"),
        ("patients", 0, "patients' details"),
        ("visits", 0, "visits were lost"),
        ("adverse_events", 0, "adverse events"),
        ("edits", 0, "order of some edits"),
    ],
)
def test_every_session_outlives_a_lost_page_and_a_file_brings_back_the_rest(
    sound, home, table, which, told
):
    spoil(sound, home, table, which)
    [note] = damage.repair().notes
    assert told in note
    with Store.open() as store:
        sessions = store.sessions.list("P1")
        assert [(s.seed, s.hits, s.trials) for s in sessions] == [
            (n, 1, 2) for n in range(SESSIONS)
        ]
        assert all(session.recording.exists() for session in sessions)
        receive_patient(store, sound[3], KEY)
        assert seen(store) | {"events": []} == sound[2] | {"events": []}
        assert len(store.adverse_events.list("P1")) == 1 + (table == "adverse_events")
        assert play(store).id == SESSIONS + 1


@pytest.mark.parametrize("table", ["adverse_events", "screenings"])
def test_a_lost_record_of_harm_blocks_play_and_arming(sound, home, table):
    spoil(sound, home, table, 0)
    damage.repair()
    with Store.open() as store:
        for check in (store.adverse_events.check_play, store.screenings.check_arming):
            with pytest.raises(BciError, match="severe"):
                check("P1")


def test_damage_is_told_of_and_the_newest_game_is_still_backed_up(sound, home, tmp_path, caplog):
    spoil(sound, home, "events", 2)
    with Store.open() as store:
        assert "intenta repair" in caplog.text
        newest = play(store, seed=99)
        backup = write_backup(store, tmp_path)
        with pytest.raises(BciError, match="is open"):
            damage.repair()
    assert "is damaged" in backup.notes[0]
    with Store.open(restore_backup(backup.path, tmp_path / "again").home) as store:
        assert len(store.sessions.trials(newest.id)) == 2


def test_the_lost_end_of_a_long_note_is_noticed_and_its_start_is_saved(sound, home):
    shutil.copytree(sound[0], home)
    data = bytearray((home / "records.sqlite3").read_bytes())
    at = data.rindex(b"long note " * 300) + 100
    data[at : at + 512] = bytes(512)
    (home / "records.sqlite3").write_bytes(data)
    assert "patients' details" in damage.repair().notes[0]
    with Store.open() as store:
        assert store.patients.get("P1").notes.startswith("long note " * 50)


def test_a_database_that_is_cut_short_says_how_many_sessions_went_with_its_end(sound, home):
    shutil.copytree(sound[0], home)
    os.truncate(home / "records.sqlite3", min(pages_of(home, "sessions")[1:]) * PAGE_BYTES)
    repaired = damage.repair()
    assert 0 < repaired.sessions < SESSIONS
    assert f"lost whole: {SESSIONS - repaired.sessions}." in repaired.notes[0]


def test_an_older_format_is_known_without_its_header(home):
    with zipfile.ZipFile(ROOT / "tests/stored/v2/backup.zip") as archive:
        archive.extractall(home)
    with Store.open(shutil.copytree(home, home.with_name("whole"))) as store:
        whole = everything(store)
    with (home / "records.sqlite3").open("r+b") as file:
        file.write(bytes(PAGE_BYTES))
    assert damage.repair().notes == ()
    with Store.open() as store:
        assert everything(store) == whole


def test_a_database_with_nothing_to_read_is_left_for_a_restore(sound, home):
    shutil.copytree(sound[0], home)
    (home / "records.sqlite3").write_bytes(b"damaged" * 999)
    with pytest.raises(StorageError, match="intenta restore"):
        damage.repair()
    assert (home / "records.sqlite3").read_bytes() == b"damaged" * 999


def test_a_backup_keeps_the_eeg_of_a_session_whose_row_is_lost(store, tmp_path):
    lost = play(store)
    store.database.write("DELETE FROM sessions WHERE id = ?", (lost.id,))
    with zipfile.ZipFile(write_backup(store, tmp_path / "backup.zip").path) as archive:
        samples = lost.recording.with_suffix(".eeg")
        assert archive.read(samples.relative_to(store.home).as_posix()) == samples.read_bytes()
