import json
import subprocess
import sys

import pytest
from typer.testing import CliRunner

from bci.errors import BciError
from game.cli import build_app
from game.cli.commands.patients.details import DetailOptions
from game.records import Store
from game.records.clinic.patients import Details
from game.records.export import regional
from tests.conftest import ROOT
from tests.game.records.conftest import store
from tests.game.records.making import AWKWARD, play, save_model

__all__ = ["store"]


def run(*args, typed=None):
    result = CliRunner().invoke(build_app(), list(map(str, args)), typed, catch_exceptions=False)
    assert result.exit_code == 0, result.output
    return json.loads(result.stdout) if "--json" in args else result.output


def test_a_patient_from_added_to_erased():
    assert "23 or under" in run("patients", "add", "P1", "--name", "Ana", "--mmse", "22")
    run("patients", "edit", "P1", "--side", "Left", "--mmse", "")
    run("patients", "plan", "P1", "duck-hunt=20", "--visits-per-week", "2")
    run("patients", "score", "P1", "MIQ-R", "visual=28", "kinaesthetic=16")
    shown = run("patients", "show", "P1", "--json")
    assert (shown["name"], shown["affected_side"], shown["mmse"]) == ("Ana", "left", None)
    assert (shown["plan"]["visits_per_week"], shown["scores"][0]["index"]) == (2, 0.75)
    assert "duck-hunt x 20" in run("patients", "show", "P1")
    run("patients", "archive", "P1")
    assert run("patients", "list", "--json") == []
    assert "archived" in run("patients", "list", "--all")
    run("patients", "unarchive", "P1")
    assert "Ana" in run("patients")
    with pytest.raises(BciError, match="Nothing was erased"):
        run("patients", "erase", "P1", typed="y\n")
    run("patients", "erase", "P1", typed="P1\n")
    assert run("patients", "list", "--all", "--json") == []


def test_awkward_text_is_listed_as_typed():
    for text in AWKWARD:
        run("patients", "add", text, "--name", text)
    listed = run("patients", "list")
    assert all(listed.count(text) >= 2 for text in AWKWARD)


def test_sessions_are_listed_oldest_first_with_verdicts(store):
    calibration = play(store, kind="calibration")
    play(store, model_id=save_model(store, session_ids=[calibration.id]).id)
    first, second = run("sessions", "--patient", "P1", "--json")
    assert (first["kind"], first["recording"]) == ("calibration", str(calibration.recording))
    assert (second["kind"], second["status"], second["hits"]) == ("play", "complete", 1)
    assert "accuracy 80%, above chance" in run("sessions")


def test_backup_restore_and_export(store, tmp_path, monkeypatch):
    monkeypatch.setattr(regional, "system_separators", lambda: None)
    play(store)
    archive = run("backup", tmp_path, "--json")["path"]
    assert "is whole" in run("restore", archive, "--check")
    assert "1 patient and 1 session" in run("restore", archive, "--to", tmp_path / "new")
    store.settings.update(language="es")
    run("export", tmp_path / "tables")
    assert "P1;1;1;" in (tmp_path / "tables" / "trials.csv").read_text(encoding="utf-8")
    assert "P1       sub-" in run("export", "--out", tmp_path / "bids", "--format", "bids")


@pytest.mark.parametrize(
    "args",
    [
        ("sessions", "--patient", "P9"),
        ("patients", "add", "P1", "--mmse", "high"),
        ("restore", ROOT / "LICENSE"),
        ("export",),
    ],
)
def test_a_refusal_is_a_line_or_two(intenta, args):
    assert intenta(*args, refused=True).stdout == ""


def test_the_commands_open_no_connection(home, tmp_path):
    with Store.open() as store:
        store.patients.add("P1")
        play(store)
    code = """if True:
        import sys
        from game.cli import build_app
        heard = []
        sys.addaudithook(lambda event, _: heard.append(event))
        for line in ("sessions", "export t", "export b --format bids", "backup b.zip"):
            build_app()(line.split(), standalone_mode=False)
        build_app()("restore b.zip --replace".split(), standalone_mode=False)
        assert "sqlite3.connect" in heard
        assert not {"socket.connect", "socket.sendto", "socket.getaddrinfo"} & set(heard)
    """
    start = f"import sys; sys.path.insert(0, {str(ROOT)!r})\n"
    subprocess.run([sys.executable, "-c", start + code], cwd=tmp_path, check=True)


def test_a_patient_is_sent_and_received_and_a_backup_is_encrypted(store, tmp_path, monkeypatch):
    play(store)
    monkeypatch.delenv("INTENTA_PASSWORD", raising=False)
    with pytest.raises(BciError, match="INTENTA_PASSWORD"):
        run("patients", "send", "P1", tmp_path / "P1.intenta", typed="")
    run("patients", "send", "P1", tmp_path / "P1.intenta", typed="a long password\n")
    monkeypatch.setenv("INTENTA_PASSWORD", "a long password")
    archive = run("backup", tmp_path, "--encrypt", "--json")["path"]
    monkeypatch.setenv("INTENTA_HOME", str(tmp_path / "there"))
    assert "Sessions: 1" in run("patients", "receive", tmp_path / "P1.intenta")
    assert not run("patients", "receive", tmp_path / "P1.intenta", "--json")["changed"]
    assert run("restore", archive, "--replace", "--json")["sessions"] == 1
    assert run("repair", "--json") == {"damaged": False}


def test_json_may_come_before_a_subcommand_of_patients():
    added = run("patients", "--json", "add", "P1")
    assert run("patients", "--json", "list") == run("patients", "list", "--json") == [added]


def test_a_part_of_a_score_that_is_given_twice_is_refused():
    run("patients", "add", "P1")
    with pytest.raises(BciError, match="grip is given twice"):
        run("patients", "score", "P1", "ARAT", "grip=3", "grip=9")
    assert run("patients", "show", "P1", "--json")["scores"] == []


def test_each_option_of_add_and_edit_is_a_detail_that_is_stored():
    assert DetailOptions.__annotations__.keys() <= Details.__annotations__.keys()
