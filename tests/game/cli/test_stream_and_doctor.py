"""`intenta stream` and `intenta doctor`."""

import json

import numpy as np
import pylsl
import pytest

import bci
from bci.inputs.formats import Recorder
from bci.inputs.sources.lsl.cues import marker_outlet
from game.cli.commands import doctor
from tests.bci.inputs.sources.senders import PATIENCE_S, Outlet, streaming, unique_name


def subscribe(name):
    inlet = pylsl.StreamInlet(pylsl.resolve_byprop("name", name, 1, PATIENCE_S)[0])
    inlet.open_stream(PATIENCE_S)
    return inlet


def test_a_streamed_recording_has_its_samples_and_its_markers_on_them(tmp_path):
    samples_uv = np.random.default_rng(0).normal(0, 15, (2, 128 * 600))
    with Recorder(tmp_path / "run.vhdr", ["C3", "C4"], 128) as recorder:
        recorder.write(samples_uv)
        for second in range(600):
            recorder.mark(second, str(second))
    name = unique_name()
    with streaming(tmp_path / "run.vhdr", "--name", name, "--speed", 4):
        signal, markers = subscribe(name), subscribe(f"{name}-Markers")
        (label,), stamp_s = markers.pull_sample(PATIENCE_S)
        (label,), stamp_s = markers.pull_sample(PATIENCE_S)
        while (sample := signal.pull_sample(PATIENCE_S))[1] < stamp_s - 1e-4:
            pass
    expected = bci.read(tmp_path / "run.vhdr").samples_uv[:, 128 * int(label)]
    np.testing.assert_array_equal(sample[0], expected)


def test_the_streamed_patient_follows_the_games_markers():
    name = unique_name()
    game = marker_outlet(f"{name}-game")
    with streaming("sim:jaw", "--name", name, "--speed", 8, "--cues-from", f"{name}-game"):
        signal, markers = subscribe(name), subscribe(f"{name}-Markers")
        assert game.wait_for_consumers(PATIENCE_S)
        game.push_sample(["cue/right"])
        label, cue_s = markers.pull_sample(PATIENCE_S)
        while signal.pull_sample(PATIENCE_S)[1] < cue_s + 1 / 8:
            pass
        samples = np.array([signal.pull_sample(PATIENCE_S)[0] for _ in range(256)])
    at_f7, at_f8 = np.diff(samples, axis=0).std(axis=0)[2:4]
    assert label == ["right"]
    assert at_f8 > 2 * at_f7


def test_a_stream_ends_by_itself_after_its_duration(intenta):
    done = intenta("stream", "sim", "--name", unique_name(), "--duration", 2.5, "--speed", 50)
    assert "Sent 2.5 s" in done.stdout


@pytest.mark.parametrize(
    ("args", "words"),
    [
        (["sim", "--speed", "nan"], "--speed"),
        (["sim", "--channels", "C3,nose"], "no electrode nose"),
        (["sim", "--trouble", "gremlins"], "lost, packets"),
        (["absent.edf"], "absent.edf"),
        (["keyboard"], "not a source of EEG"),
    ],
)
def test_stream_refuses_clearly(intenta, args, words):
    assert words in intenta("stream", *args, refused=True).stderr


def test_doctor_reports_every_part_and_changes_nothing(intenta, home):
    outlet = Outlet()
    checks = json.loads(intenta("doctor", "--json").stdout)["checks"]
    statuses = {name: check["status"] for name, check in checks.items()}
    assert list(checks) == ["graphics", "sound", "lsl", "brainflow", "ports", "data"]
    assert statuses["lsl"] == statuses["brainflow"] == statuses["data"] == "ok"
    assert (statuses["sound"], statuses["graphics"] != "problem") == ("warning", True)
    assert all(check["remedy"] for check in checks.values() if check["status"] != "ok")
    assert f"lsl:{outlet.name}" in checks["lsl"]["items"]
    assert "cyton" in checks["brainflow"]["items"]
    assert not home.exists()


def test_doctor_outlives_a_library_that_crashes_or_is_broken(tmp_path, monkeypatch, capsys, home):
    (tmp_path / "pygame.py").write_text("import os; os._exit(139)")
    (tmp_path / "pylsl.py").write_text("raise RuntimeError('no binary library')")
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(doctor, "_CHECKS", {n: doctor._CHECKS[n] for n in ("sound", "lsl", "data")})
    home.mkdir()
    (home / "records.sqlite3").write_bytes(b"not a database" * 100)
    doctor.doctor()
    text = " ".join(capsys.readouterr().out.split())
    assert "Sound problem The check crashed (exit code 139). Update the sound driver." in text
    assert "LSL problem The LSL library cannot be loaded. Install it again" in text
    assert "is damaged. Close Intenta, and save all that can be read with: intenta repair" in text
