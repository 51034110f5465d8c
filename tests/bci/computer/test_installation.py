import platform
import shlex
import sys
from importlib import metadata

import pytest

from bci.computer import installation
from bci.computer.installation import WINDOWS_BUILD_MARK, install_advice


@pytest.fixture(autouse=True)
def ordinary_linux(monkeypatch, tmp_path):
    monkeypatch.setattr(sys, "prefix", str(tmp_path))
    monkeypatch.setattr(sys, "platform", "linux")
    monkeypatch.setattr(platform, "libc_ver", lambda: ("glibc", "2.35"))
    monkeypatch.setattr(platform, "machine", lambda: "x86_64")


def command(advice):
    return shlex.split(advice.split("`")[1])


def test_the_command_names_the_running_python_and_the_packages_themselves(monkeypatch):
    monkeypatch.setattr(sys, "executable", "/home/José Ruiz/.venv/bin/python")
    wanted = [sys.executable, "-m", "pip", "install", "python-osc", "pynput"]
    assert command(install_advice("python-osc", "pynput")) == wanted


def test_a_broken_package_is_installed_again_alone_and_in_its_version():
    wanted = ["--force-reinstall", "--no-deps", f"pylsl=={metadata.version('pylsl')}"]
    assert command(install_advice("pylsl", again=True))[-3:] == wanted


def test_an_environment_of_uv_has_no_pip(monkeypatch, tmp_path):
    (tmp_path / "pyvenv.cfg").write_text("home = /usr/bin\nuv = 0.9.0\n")
    monkeypatch.setattr(installation.util, "find_spec", lambda name: None)
    wanted = ["uv", "pip", "install", "--python", sys.executable, "pyopenxr"]
    assert command(install_advice("pyopenxr")) == wanted


def test_the_windows_build_is_mended_by_its_installer(tmp_path):
    (tmp_path / WINDOWS_BUILD_MARK).touch()
    advice = install_advice("pylsl", again=True)
    assert "installer again" in advice
    assert "pip" not in advice


@pytest.mark.parametrize(
    ("package", "name", "value", "told"),
    [
        ("pylsl", "libc_ver", ("glibc", "2.31"), "PYLSL_LIB"),
        ("pylsl", "libc_ver", ("", ""), "PYLSL_LIB"),
        ("brainflow", "machine", "aarch64", "aarch64"),
    ],
)
def test_pip_is_not_advised_where_it_cannot_help(monkeypatch, package, name, value, told):
    monkeypatch.setattr(platform, name, lambda: value)
    advice = install_advice(package, again=True)
    assert told in advice
    assert "pip" not in advice


def test_a_board_whose_library_the_windows_build_lacks_says_where_to_put_it(tmp_path):
    advice = installation.lacking_library_advice
    assert advice("unicorn") is None
    (tmp_path / WINDOWS_BUILD_MARK).touch()
    assert "simpleble-c.dll" in advice("muse-2")
    assert [advice(board) for board in ("cyton", "ganglion", "muse-2-bled")] == [None] * 3
    (place := tmp_path / "Lib" / "site-packages" / "brainflow" / "lib").mkdir(parents=True)
    assert str(place) in advice("unicorn")
    (place / "Unicorn.dll").touch()
    assert advice("unicorn") is None


def test_a_firewall_on_windows_is_told_of_both_programs(monkeypatch):
    monkeypatch.setattr(sys, "platform", "win32")
    assert [path.name for path in installation.listening_programs()] == [
        "pythonw.exe",
        "python.exe",
    ]
