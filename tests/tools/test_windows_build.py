"""The parts of the Windows build that need no download. The trial under Wine covers the rest."""

import re
from pathlib import Path
from pkgutil import resolve_name

import pytest

from game import desktop
from game.installer_texts import TEXTS
from tests.conftest import ROOT
from tools.windows import libraries, licences, runtime
from tools.windows.user_path import changed

BIN = r"C:\Users\José Núñez\AppData\Local\Programs\Intenta\bin"


@pytest.mark.parametrize("path", ["", r"%USERPROFILE%\bin;", rf"C:\a;;{BIN}2"])
def test_the_users_path_gains_one_entry_and_gets_its_old_self_back(path):
    added = changed(path, BIN, add=True)
    assert added.split(";").count(BIN) == 1
    assert changed(added, BIN, add=True) == added
    assert changed(added, BIN, add=False) == path


def test_an_entry_is_known_in_another_spelling():
    assert changed(f'C:\\a;"{BIN.upper()}\\"', BIN, add=False) == "C:\\a"


def test_a_library_must_be_of_windows_or_where_it_is_looked_for():
    top = Path("runtime")
    site = top / runtime.SITE
    linked = {
        top / "vcruntime140.dll": ["KERNEL32.dll", "api-ms-win-crt-heap-l1-1-0.dll"],
        site / "numpy.libs" / "blas.dll": ["VCRUNTIME140.dll"],
        site / "numpy" / "linalg" / "a.pyd": ["blas.dll"],
        site / "panda3d" / "MSVCP140.dll": [],
        site / "pylsl" / "lib" / "lsl.dll": ["MSVCP140.dll"],
    }
    [line] = libraries.missing(top, linked)
    assert re.fullmatch(r"msvcp140\.dll, for .*lsl\.dll", line)


def test_each_wheels_licence_is_kept_and_one_without_stops_the_build(tmp_path, monkeypatch):
    site = tmp_path / "site"

    def wheel(name, *files):
        info = site / f"{name}-1.0.dist-info"
        info.mkdir(parents=True)
        (info / "METADATA").write_text(f"Name: {name}\nVersion: 1.0\nLicense: MIT\n")
        (info / "RECORD").write_text("".join(f"{file},,\n" for file in files))
        for file in files:
            (site / file).parent.mkdir(parents=True, exist_ok=True)
            (site / file).write_text(f"text of {file}")

    wheel("one", "one-1.0.dist-info/licenses/AUTHORS", "one/fonts/LICENSE.txt", "one/license.py")
    licences.collect(None, [], site, tmp_path / "out")
    kept = {path.name for path in (tmp_path / "out" / "one").iterdir()}
    assert kept == {"1.0-AUTHORS", "1.0-one-fonts-LICENSE.txt"}
    assert "one 1.0" in (tmp_path / "out" / "index.txt").read_text()
    wheel("two", "two/code.py")
    monkeypatch.setattr(licences, "_of_source", lambda python, wheel: {})
    with pytest.raises(SystemExit, match="No licence was found for two"):
        licences.collect(None, [], site, tmp_path / "out")


@pytest.mark.parametrize("stranger", ["brainflow/lib/NewMaker.DLL", "pygame/libogg-0.dll"])
def test_a_dll_whose_terms_are_not_carried_stops_the_build(tmp_path, stranger):
    def add(name):
        (tmp_path / runtime.SITE / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / runtime.SITE / name).touch()

    for package in ("brainflow", "sdl2"):
        (tmp_path / "licences" / package).mkdir(parents=True)
    add("brainflow/lib/BoardController.dll"), add("pygame/SDL2.dll")
    licences.check_dlls(tmp_path)
    assert "pygame/SDL2.dll: sdl2" in (tmp_path / "licences" / "libraries.txt").read_text()
    add(stranger)
    with pytest.raises(SystemExit, match=stranger):
        licences.check_dlls(tmp_path)


def test_the_build_and_the_app_agree_on_what_they_share():
    scripts = "".join(p.read_text(encoding="utf-8") for p in (ROOT / "tools/windows").glob("*.nsi"))
    assert f"!define TOLD {desktop.TOLD}\n" in scripts
    assert f'"{desktop._APPLICATION_ID}"' in scripts
    assert set(re.findall(r"\$\((\w+)\)", scripts)) == set(TEXTS)


def test_the_code_that_the_trial_sends_to_windows_imports_what_exists():
    """It is in strings, where no other check would notice that a module has moved."""
    source = (ROOT / "tools/windows/steps.py").read_text(encoding="utf-8")
    imports = re.findall(r"from ((?:bci|game)[\w.]*) import (\w+(?:, \w+)*)", source)
    assert len(imports) > 5
    for module, names in imports:
        for name in names.split(", "):
            resolve_name(f"{module}.{name}")
