"""Another program holds a file, as Excel does. Windows then refuses to move it or its folder."""

import os
from contextlib import contextmanager
from pathlib import Path

import pytest

from bci.errors import StorageError
from game.records import Store
from game.records.backup.restore import restore_backup
from game.records.backup.writing import write_backup
from game.records.export.tables import export_csv
from game.records.storage import folder, moves
from tests.game.records.making import everything, files, play


@pytest.fixture
def hold(monkeypatch):
    """Refuses renames by Windows' rules, on any system. `times` is how often, at most."""
    monkeypatch.setattr(moves, "PATIENCE_S", 0.0)
    replace = Path.replace

    @contextmanager
    def holding(is_held, times=10**6):
        left = iter(range(times))

        def refusing(source, target):
            own = is_held(source)
            inside = is_held(target) or any(map(is_held, source.rglob("*")))
            if (own or inside) and next(left, None) is not None:
                error = PermissionError(13, "refused", str(source))
                error.winerror = 32 if own else 5
                raise error
            return replace(source, target)

        with monkeypatch.context() as patch:
            patch.setattr(Path, "replace", refusing)
            yield

    return holding


@pytest.fixture
def archive(tmp_path):
    """A backup of one patient, while the data folder holds another."""
    for home, patient in ((tmp_path / "other", "Q1"), (None, "P1")):
        with Store.open(home) as store:
            store.patients.add(patient)
            store.settings.update(volume=0.5)
            play(store, patient)
            if home:
                path = write_backup(store, tmp_path).path
    return path


def held_now():
    with Store.open() as store:
        return everything(store)


@pytest.mark.parametrize("pattern", ["patients/*/*/*/*.eeg", "settings.json", "records.sqlite3"])
def test_a_refused_restore_names_the_file_and_never_happens_later(archive, home, hold, pattern):
    before, [held] = held_now(), home.glob(pattern)
    with hold(held.__eq__), pytest.raises(StorageError, match="open in another") as refusal:
        restore_backup(archive, replace=True)
    assert str(held) in str(refusal.value)
    assert not list(home.glob(".*"))
    assert held_now() == before
    assert restore_backup(archive, replace=True).kept == home / "replaced" / "1"


def test_a_restore_that_is_refused_at_its_last_step_is_undone(archive, home, hold):
    before, seen = held_now(), []

    def is_held(path):
        seen.append(path)
        last = home / ".restore-moving-in" / "settings.json"
        return path == last and seen.count(last) <= 2

    with hold(is_held), pytest.raises(StorageError, match=r"settings\.json is open"):
        restore_backup(archive, replace=True)
    assert held_now() == before
    assert not list(home.glob(".*")) + list(home.glob("replaced/*"))


def test_a_virus_scanner_is_waited_for(archive, hold, monkeypatch):
    monkeypatch.setattr(moves, "PATIENCE_S", 60.0)
    with hold(lambda path: path.suffix == ".eeg", times=2):
        restore_backup(archive, replace=True)
    assert [patient.id for patient in held_now() if patient != "settings"] == ["Q1"]


def test_an_export_replaces_every_table_or_none(archive, tmp_path, hold):
    out = tmp_path / "tables"
    with Store.open() as store:
        export_csv(store, out)
        before = files(out)
        play(store)
        held = out / "sessions.csv"
        # On Windows the file is truly open.
        with (
            held.open() if os.name == "nt" else hold(held.__eq__),
            pytest.raises(StorageError, match=r"sessions\.csv is open in another program"),
        ):
            export_csv(store, out, overwrite=True)
        assert files(out) == before
        export_csv(store, out, overwrite=True)
    assert files(out).keys() == before.keys()
    assert files(out)["trials.csv"] != before["trials.csv"]


def test_a_backup_over_an_open_one_names_it_and_keeps_it(archive, hold):
    before = archive.read_bytes()
    with Store.open() as store, hold(archive.__eq__), pytest.raises(StorageError, match="is open"):
        write_backup(store, archive, overwrite=True)
    assert archive.read_bytes() == before


def test_the_database_asks_macos_for_a_full_sync():
    with Store.open() as store:
        assert store.database.read("PRAGMA fullfsync")[0][0] == 1


def test_on_windows_a_new_folder_takes_the_rights_of_the_one_that_it_is_in(tmp_path, monkeypatch):
    modes = []
    with monkeypatch.context() as patch:
        patch.setattr(folder.sys, "platform", "win32")
        patch.setattr(Path, "mkdir", lambda path, mode, exist_ok: modes.append(mode))
        folder.make_folder(tmp_path / "shared" / "records")
    # From Python 3.13, 0o700 is the one mode that Windows does not ignore.
    assert modes == [0o777, 0o777]
