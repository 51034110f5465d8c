"""Starting from an icon, when something is wrong. The trial under Wine looks at the dialog."""

import sys

import pytest

from bci.computer.installation import install_advice
from game import desktop
from game.records import Store

# The dialog itself would wait for a click on Windows.
START = "import game.desktop as d, sys; d._show = d._ask = print; {}; d.main()"


def start(python, home, prepare="pass"):
    done = python("-c", START.format(prepare))
    assert done.returncode == desktop.TOLD, done.stderr
    assert str(home / "errors.log") in done.stdout
    return done.stdout, (home / "errors.log").read_text(encoding="utf-8")


def test_a_refusal_is_told_in_the_users_language_and_logged(python, home):
    with Store.open() as store:
        store.settings.update(language="es")
    (home / "records.sqlite3").write_bytes(b"damaged" * 999)
    told, log = start(python, home)
    assert "intenta restore" in told
    assert "Los detalles" in told
    assert "DamageError" in log


def test_a_missing_library_is_named_in_the_log(python, home):
    told, log = start(python, home, "sys.modules['panda3d'] = None")
    assert "missing or damaged" in told
    assert "panda3d" in log


def test_a_file_that_windows_blocked_is_not_mended_by_installing_again():
    blocked = ImportError(
        "DLL load failed while importing core: An Application Control policy has blocked this file."
    )
    wrapped = RuntimeError("The library could not be loaded.")
    wrapped.__cause__ = OSError()
    wrapped.__cause__.winerror = 4551
    for error in (blocked, wrapped):
        assert "IT staff" in desktop._explain(error)[0]
        try:
            raise error
        except (ImportError, RuntimeError):
            assert "IT staff" in install_advice("pylsl", again=True)
    assert "IT staff" not in desktop._explain(ImportError("No module named 'core'"))[0]


def test_records_that_do_not_open_are_repaired_if_the_user_agrees(home, monkeypatch, capsys):
    with Store.open() as store:
        store.patients.add("P1", name="Ana")
    with (home / "records.sqlite3").open("r+b") as file:
        file.write(bytes(100))
    monkeypatch.setattr(desktop, "_ask", lambda question: True)
    monkeypatch.setattr(desktop, "_show", print)
    with desktop._open_records() as store:
        assert store.patients.get("P1").name == "Ana"
    assert "Patients: 1" in capsys.readouterr().out


def test_the_text_of_an_unexpected_error_stays_out_of_the_log(python, home):
    told, log = start(python, home, "d._open_app = lambda: int('Ana Ruiz')")
    assert "ValueError" in told
    assert "ValueError" in log
    assert "Ana" not in log + told


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX")
def test_a_crash_in_a_driver_leaves_its_place_in_the_log(python, home):
    done = python("-c", START.format("import ctypes; d._open_app = lambda: ctypes.string_at(0)"))
    assert done.returncode not in (0, desktop.TOLD)
    assert "string_at" in (home / "errors.log").read_text(encoding="utf-8")


def test_without_a_data_folder_the_log_is_among_the_temporary_files(python, home, tmp_path):
    home.write_text("a file is in the way")
    done = python("-c", START.format(f"d.tempfile.tempdir = {str(tmp_path)!r}"))
    assert str(tmp_path / "intenta-errors.log") in done.stdout
    assert "StorageError" in (tmp_path / "intenta-errors.log").read_text(encoding="utf-8")
