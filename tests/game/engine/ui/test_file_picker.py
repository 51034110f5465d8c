import sys
from pathlib import Path, PureWindowsPath

import pytest

from game.engine import places
from game.engine.ui import FilePicker
from game.records import Store
from tools.testing.driver import driven_app


@pytest.fixture
def d():
    with Store.open() as store, driven_app(store) as driver:
        yield driver


def picker(d, start):
    picked = []
    d.app.show(FilePicker("Choose a folder", picked.extend, mode="folder", start=start))
    d.step()
    return picked


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX")
def test_a_stick_that_was_just_plugged_in_is_reached(d, tmp_path, monkeypatch):
    monkeypatch.setattr(places, "_MOUNT_FOLDERS", [tmp_path / "media"])
    picked = picker(d, tmp_path)
    stick = tmp_path / "media" / places.getpass.getuser() / "CLÍNICA"
    stick.mkdir(parents=True)
    d.click("Drives")
    d.click("Choose")
    assert d.sees("Open a drive or a folder first")
    d.click("CLÍNICA")
    d.click("Choose")
    assert picked == [stick]


def test_up_from_the_top_lists_the_drives(d, tmp_path):
    picker(d, Path(tmp_path.anchor))
    d.click("Up")
    assert d.sees("Your folder")
    assert Path(tmp_path.anchor) in places.list_places()


def test_a_typed_folder_is_chosen_without_enter_and_a_wrong_one_is_not(d, tmp_path):
    (tmp_path / "copias").mkdir()
    picked = picker(d, tmp_path)
    d.click("Folder")
    d.press("end")
    d.type("/copia")
    d.click("Choose")
    assert (picked, d.sees("cannot be opened")) == ([], True)
    d.click("Folder")
    d.press("end")
    d.type("s")
    d.click("Choose")
    assert (picked, d.app.dialog) == ([tmp_path / "copias"], None)


@pytest.mark.parametrize(
    ("typed", "meant"),
    [("E:", "E:/"), ("c:", "C:/"), (' "E:\\Copias" ', "E:/Copias"), ("E:x", "E:/x")],
)
def test_a_drive_letter_means_the_top_of_that_drive(monkeypatch, typed, meant):
    monkeypatch.setattr(sys, "platform", "win32")
    path = places.typed_path(typed, PureWindowsPath("C:/Users/Ana"))
    assert PureWindowsPath(str(path)) == PureWindowsPath(meant)
