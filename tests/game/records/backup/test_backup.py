import hashlib
import json
import os
import threading
import zipfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest

import bci
from bci.errors import BciError, StorageError
from bci.inputs.formats import Recorder
from game.records import PlanItem, Store
from game.records.backup.restore import restore_backup, verify_backup
from game.records.backup.writing import write_backup
from game.records.storage.encryption import Key
from tests.game.records.children import no_room, run_child
from tests.game.records.making import (
    CHANNELS,
    KEY,
    RATE_HZ,
    begin,
    everything,
    files,
    noise,
    play,
    save_model,
    trial,
    write,
)


@pytest.fixture
def backed_up(tmp_path):
    """An archive of another folder, and all that the folder held."""
    with Store.open(tmp_path / "first") as store:
        store.patients.add("P1", name="Ana")
        play(store, visit_id=store.visits.begin("P1", before={"mood": 5}))
        save_model(store)
        store.plans.set("P1", [PlanItem("bar", 5)], visits_per_week=2)
        store.scores.add("P1", "Berg", {"total": 40})
        store.settings.update(language="es")
        (store.home / "levels").mkdir()
        (store.home / "levels" / "mío.toml").write_text("title = 'x'")
        (store.patients.cache("P1") / "figure.svg").write_text("made again at will")
        return write_backup(store, tmp_path).path, everything(store)


def rewritten(archive, *, added=None, listed=True, **manifest_changes):
    with zipfile.ZipFile(archive) as source:
        members = {name: source.read(name) for name in source.namelist()}
    manifest = json.loads(members["manifest.json"]) | manifest_changes
    for name, data in (added or {}).items() if listed else ():
        manifest["files"][name] = {"bytes": len(data), "sha256": hashlib.sha256(data).hexdigest()}
    members |= (added or {}) | {"manifest.json": json.dumps(manifest)}
    with zipfile.ZipFile(archive, "w") as target:
        for name, data in members.items():
            target.writestr(name, data)
    return archive


def other_data(home):
    with Store.open(home) as store:
        store.patients.add("Q1")
        play(store, "Q1")
        return everything(store)


def held_in(home):
    with Store.open(home) as store:
        return everything(store)


@pytest.mark.parametrize("opened_before", [False, True])
def test_a_restore_gives_everything_back(backed_up, home, opened_before):
    archive, held = backed_up
    if opened_before:
        Store.open().close()
    restored = restore_backup(archive)
    assert (restored.patients, restored.sessions, restored.kept) == (1, 1, None)
    assert os.name == "nt" or not [
        p for p in [archive, *home.rglob("*")] if p.stat().st_mode & 0o77
    ]
    assert held_in(home) == held
    assert "levels/mío.toml" in files(home)
    assert not list(home.rglob("figure.svg"))


def test_nothing_is_overwritten_unasked_and_what_is_replaced_is_kept(backed_up, home):
    archive, held = backed_up
    old = other_data(home)
    before = files(home)
    with pytest.raises(BciError, match="--replace"):
        restore_backup(archive)
    assert files(home) == before
    with Store.open(), pytest.raises(BciError, match="is open"):
        restore_backup(archive, replace=True)
    restored = [restore_backup(archive, replace=True) for _ in range(2)]
    assert [[note[:20] for note in each.notes] for each in restored] == [
        ["The backup lacks Q1."],
        [],
    ]
    first, second = (each.kept for each in restored)
    assert [held_in(folder) for folder in (first, second, home)] == [old, held, held]


def test_a_backup_mends_a_damaged_database_which_is_kept(backed_up, home):
    other_data(home)
    (home / "records.sqlite3").write_bytes(b"damaged" * 999)
    with pytest.raises(BciError, match="--replace"):
        restore_backup(backed_up[0])
    kept = restore_backup(backed_up[0], replace=True).kept
    assert (kept / "records.sqlite3").read_bytes() == b"damaged" * 999
    assert held_in(home) == backed_up[1]


def test_a_backup_overwrites_nothing_unasked(store, home, tmp_path):
    (tmp_path / "b.zip").write_text("precious")
    with pytest.raises(BciError, match="--overwrite"):
        write_backup(store, tmp_path / "b.zip")
    assert (tmp_path / "b.zip").read_text() == "precious"
    assert verify_backup(write_backup(store, tmp_path / "b.zip", overwrite=True).path) == 1
    with pytest.raises(BciError, match="part of the data folder"):
        write_backup(store, home / "records.sqlite3", overwrite=True)


def test_no_changed_byte_or_cut_passes_for_the_real_data(backed_up, tmp_path):
    archive, held = backed_up
    data, rng, refused = archive.read_bytes(), np.random.default_rng(0), 0
    places = [*rng.integers(0, len(data), 40), *range(len(data) - 400, len(data), 7)]
    changed = [data[:at] + bytes([data[at] ^ 0x55]) + data[at + 1 :] for at in places]
    for number, damaged in enumerate([b"", data[: len(data) // 2], data[:-1], *changed]):
        archive.write_bytes(damaged)
        try:
            assert held_in(restore_backup(archive, tmp_path / str(number)).home) == held
        except StorageError:
            refused += 1
            assert not (tmp_path / str(number)).exists()
    assert refused > 50


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"added": {"settings.json": b"{}"}, "listed": False}, "fails its checksum"),
        ({"added": {"levels/new.toml": b""}, "listed": False}, "not the ones listed"),
        ({"added": {"../escaped": b"x"}}, "does not belong"),
        ({"added": {"levels/../../escaped": b"x"}}, "does not belong"),
        ({"added": {"levels/C:escaped": b"x"}}, "does not belong"),
        ({"added": {"levels/.. /.. /escaped": b"x"}}, "does not belong"),
        ({"added": {"locks/restore.lock": b"x"}}, "does not belong"),
        ({"added": {"records.sqlite3": b"x" * 4096}}, "database does not open"),
        ({"added": {"records.sqlite3": b""}}, "database does not open"),
        ({"files": []}, "list of files"),
        ({"version": 2}, "newer version"),
        ({"schema": 99}, "newer version"),
    ],
)
def test_a_wrong_archive_changes_nothing_anywhere(backed_up, home, tmp_path, changes, cause):
    other_data(home)
    archive = rewritten(backed_up[0], **changes)
    before = files(tmp_path)
    with pytest.raises(StorageError, match=cause):
        restore_backup(archive, replace=True)
    assert {n: d for n, d in files(tmp_path).items() if not n.endswith(".lock")} == before


def test_an_absolute_path_in_an_archive_is_refused(backed_up, tmp_path):
    target = tmp_path / "escaped"
    with pytest.raises(StorageError, match="does not belong"):
        restore_backup(rewritten(backed_up[0], added={target.as_posix(): b"x"}))
    assert not target.exists()


@pytest.mark.parametrize("renames", range(1, 9))
def test_a_restore_cut_short_is_finished_by_the_next_start(backed_up, home, monkeypatch, renames):
    archive, held = backed_up
    old, left = other_data(home), iter(range(renames))

    def until_the_power_fails(path, target):
        if next(left, None) is None:
            raise KeyboardInterrupt
        os.replace(path, target)  # noqa: PTH105
        return target

    with monkeypatch.context() as patch:
        patch.setattr(Path, "rename", until_the_power_fails)
        patch.setattr(Path, "replace", until_the_power_fails)
        with pytest.raises(KeyboardInterrupt):
            restore_backup(archive, replace=True)
    assert held_in(home) == held
    assert held_in(home / "replaced" / "1") == old


def back_up_and_restore_with_little_room(home, archive):
    with Store.open(home) as store, no_room(40_000), pytest.raises(StorageError, match="full"):
        write_backup(store, archive, overwrite=True)
    with no_room(40_000), pytest.raises(StorageError, match="full"):
        restore_backup(archive, home, replace=True)


def test_a_full_disk_leaves_the_last_backup_and_the_data_as_they_were(backed_up, home, tmp_path):
    old, before = other_data(home), backed_up[0].read_bytes()
    run_child(back_up_and_restore_with_little_room, home, backed_up[0])
    assert backed_up[0].read_bytes() == before
    assert held_in(home) == old
    assert not list(tmp_path.rglob(".*"))


def test_a_backup_during_play_is_consistent(store, tmp_path):
    log, turns, samples = begin(store), threading.Semaphore(0), noise(8)

    def keep_playing():
        with Recorder(log.new_recording(), CHANNELS, RATE_HZ) as recorder:
            recorder.write(samples)
            for number in range(1, 121):
                turns.acquire()
                recorder.write(samples)
                recorder.mark(number * 8.0, "left")
                write(log, trial(number))

    with ThreadPoolExecutor(1) as pool, Store.open() as other:
        playing = pool.submit(keep_playing)
        try:
            for number in range(6):
                turns.release(20)
                while store.sessions.get(log.id).trials <= 20 * number and not playing.done():
                    pass
                write_backup(other, tmp_path / f"{number}.zip")
        finally:
            turns.release(120)
        playing.result()
    log.close("complete")
    assert store.sessions.get(log.id).trials == 120
    for number in range(6):
        with Store.open(
            restore_backup(tmp_path / f"{number}.zip", tmp_path / str(number)).home
        ) as s:
            [session] = s.sessions.list()
            assert session.status == "interrupted"
            assert session.trials == len(s.sessions.trials(session.id)) > 20 * number
        recording = bci.read(session.recording)
        assert session.trials <= len(recording.markers) < recording.duration_s / 8
        # The copy may end inside a block that was being written.
        kept = recording.samples_uv
        assert np.array_equal(kept, np.tile(samples, 121)[:, : kept.shape[1]])


def test_an_encrypted_backup_shows_nothing_and_needs_its_password(backed_up, home, tmp_path):
    with Store.open(tmp_path / "first") as store:
        archive = write_backup(store, tmp_path, password=KEY).path
    data = archive.read_bytes()
    assert not any(word in data for word in (b"SQLite", b"Brain", b"patients/", b"PK\3\4"))
    for password in (None, Key(KEY.salt, b"x" * 32)):
        with pytest.raises(BciError, match="password"):
            restore_backup(archive, password=password)
    (cut := tmp_path / "cut").write_bytes(data[:-21])
    with pytest.raises(StorageError, match="cut short"):
        restore_backup(cut, password=KEY)
    assert not home.exists()
    assert held_in(restore_backup(archive, password=KEY).home) == backed_up[1]


@pytest.mark.parametrize("nameless_files", [False, True])
def test_a_backup_that_dies_has_written_no_name(store, tmp_path, monkeypatch, nameless_files):
    store.patients.update("P1", name="Zuleika")
    play(store)
    if not nameless_files:
        monkeypatch.delattr(os, "O_TMPFILE", raising=False)
    left = []

    def look(share):
        if share < 1:
            left.extend(files(tmp_path / "stick").values())
            left.extend(files(store.home / "scratch").values() if os.name != "nt" else ())

    backup = write_backup(store, tmp_path / "stick" / "b.zip", progress=look)
    assert b"records.sqlite3" in backup.path.read_bytes()
    assert not any(b"Zuleika" in data or b"records.sqlite3" in data for data in left)
    assert left or nameless_files


def test_what_a_dead_backup_left_is_cleared_by_the_next(store, tmp_path):
    (stick := tmp_path / "stick").joinpath(".intenta-ab_d1234").mkdir(parents=True)
    old = [".intenta-ab_d1234/records.sqlite3", ".0123abcd.partial", ".their.partial"]
    for name in [*old, ".4567abcd.partial"]:
        (stick / name).write_text("x")
    for name in [*old, ".intenta-ab_d1234"]:
        os.utime(stick / name, (1e9, 1e9))
    write_backup(store, stick / "b.zip")
    assert sorted(files(stick)) == [".4567abcd.partial", ".their.partial", "b.zip"]
