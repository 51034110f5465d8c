"""What a clone says when its Python is wrong, or when something that a test needs is missing."""

import re
import subprocess
import sys
import sysconfig
import tomllib

import pytest

from tests.conftest import ROOT
from tools import run

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]


@pytest.fixture
def environment(tmp_path, monkeypatch):
    monkeypatch.setattr(run, "ENVIRONMENT", tmp_path / ".venv")
    monkeypatch.setattr(run, "PYTHON", tmp_path / ".venv" / "python")
    return run.ENVIRONMENT


@pytest.mark.parametrize(
    ("version", "system", "told"),
    [
        ((3, 15, 0), "linux-x86_64", "this is 3.15. Install Python 3.14"),
        ((3, 9, 2), "linux-x86_64", "this is 3.9. Install Python 3.14"),
        ((3, 13, 0), "win-arm64", r"Install the 64-bit \(x64\) Python"),
    ],
)
def test_a_python_that_cannot_work_is_refused_first(
    environment, monkeypatch, version, system, told
):
    with monkeypatch.context() as patch:
        patch.setattr(sys, "version_info", version)
        patch.setattr(sysconfig, "get_platform", lambda: system)
        with pytest.raises(SystemExit, match=told):
            run.install("dev")
    assert not environment.exists()


@pytest.mark.parametrize(
    ("said", "told"),
    [
        ("ERROR: No matching distribution found for panda3d", "none is made for this Python"),
        ("WARNING: Retrying (Retry(total=4))\nERROR: No matching distribution", "internet"),
    ],
)
def test_a_failed_installation_names_its_cause_and_is_removed(environment, monkeypatch, said, told):
    monkeypatch.setattr(run.venv, "create", lambda folder, **_: folder.mkdir())
    failed = subprocess.CompletedProcess([], 1, "", said)
    monkeypatch.setattr(subprocess, "run", lambda *_, **__: failed)
    with pytest.raises(SystemExit, match=told):
        run.install("dev")
    assert not environment.exists()


def test_the_bounds_are_the_releases_that_are_tested():
    newest = run.NEWEST_PYTHON
    bounds = ">={}.{},<{}.{}".format(*run.OLDEST_PYTHON, newest[0], newest[1] + 1)
    assert PROJECT["requires-python"] == bounds
    pins = dict(re.findall(r"(?m)^([\w-]+)==(\S+)", run.CONSTRAINTS.read_text().lower()))
    extras = PROJECT["optional-dependencies"]
    for wanted in PROJECT["dependencies"] + extras["outputs"] + extras["vr"]:
        if not wanted.startswith("setuptools"):
            name, bound = wanted.partition(";")[0].split(">=")
            assert bound.split(".")[:2] == pins[name].split(".")[:2], wanted


@pytest.mark.parametrize(("options", "status"), [([], 1), (["--recordings-optional"], 0)])
def test_a_run_ends_with_what_was_skipped_and_how_to_get_it(python, tmp_path, options, status):
    (tmp_path / "test_it.py").write_text(
        "def test_real(shared): shared / 'eeg' / 'physionet' / 'S002R04.edf'\n"
        "def test_ours(shared): shared / 'formats' / 'expected.json'\n"
        "def test_other(): pass\n"
    )
    arguments = ["-m", "pytest", "-q", "-p", "tests.conftest", "--no-skips", *options]
    environment = {"INTENTA_TEST_DATA": str(tmp_path / "none"), "PYTHONPATH": str(ROOT)}
    done = python(*arguments, cwd=tmp_path, env=environment)
    assert done.returncode == status, done.stdout + done.stderr
    assert "1 skipped, needs the public recordings: fetch them with" in done.stdout
    assert "1 skipped, needs files that cannot be fetched" in done.stdout
