import json
from contextlib import closing

import mne
import numpy as np
import pytest

from bci import BciError
from game.cli.options import Reading, Showing
from game.cli.running import Runner
from game.records import Store

MARKERS = ("--classes", "left=T1,right=T2,rest=T0")
KEYS = {"id", "patient", "level", "kind", "status", "trials", "hits", "wrong", "false_commands"}


def test_real_eeg_calibrates_shoots_ducks_and_is_stored_whole(intenta, shared):
    runs = [shared / "eeg" / "physionet" / f"S002R{n:02}.edf" for n in (4, 8, 12)]
    who = ("duck-hunt", "--patient", "P1")
    intenta("patients", "add", "P1")
    intenta("calibrate", *who, "--from", *runs[:2], *MARKERS)
    done = intenta("play", *who, "--source", f"replay:{runs[2]}", *MARKERS, "--headless", "--json")
    played = json.loads(done.stdout)
    assert played.keys() >= KEYS | {"score", "recording"}
    assert (played["kind"], played["status"], played["trials"]) == ("play", "complete", 15)
    assert played["hits"] > max(2, played["wrong"])
    calibration, listed = json.loads(intenta("sessions", "--json").stdout)
    assert (calibration["kind"], calibration["trials"], listed) == ("calibration", 30, played)

    original = mne.io.read_raw(runs[2], verbose="error")
    stored = mne.io.read_raw(played["recording"], verbose="error")
    np.testing.assert_allclose(stored.get_data(), original.get_data(), rtol=1e-6, atol=1e-12)
    names = {"Comment/left": "T1", "Comment/right": "T2", "Comment/rest": "T0"}
    cues = [note for note in stored.annotations if note["description"] in names]
    assert [names[cue["description"]] for cue in cues] == list(original.annotations.description)
    np.testing.assert_allclose([c["onset"] for c in cues], original.annotations.onset, atol=0.004)


def test_the_demo_hits_seven_ducks_of_ten(intenta):
    played = json.loads(intenta("demo", "--headless", "--json", "--seed", 3).stdout)
    assert played["trials"] == 10
    assert played["hits"] >= 7


PLAY = "play duck-hunt --patient P1 --headless --source"
IMPORT = "calibrate duck-hunt --patient P1 --from"


@pytest.mark.parametrize(
    ("command", "told"),
    [
        ("play duck-hunt --patient P9 --source keyboard", ["P9", "patients add"]),
        ("play goose --patient P1 --source keyboard", ["goose", "duck-hunt"]),
        (f"{PLAY} sim --fixed", ["no calibration", "Calibrate first"]),
        ("play rover --patient P1 --headless --source sim", ["no cues", "cued level"]),
        (f"{PLAY} radio", ["radio", "lsl"]),
        (f"{PLAY} keyboard --trials 0", ["--trials"]),
        (f"{PLAY} replay:RUN --classes left=T1,right=T7", ["T7", "T0, T1, T2"]),
        ("calibrate hand-grasp --patient P1 --from RUN", ["--classes close=", "T0, T1, T2"]),
        (f"{IMPORT} none.edf --classes left=T1,right=T2", ["none.edf"]),
        (f"{IMPORT} RUN RUN --classes left=T1,right=T2", ["same signal"]),
        (f"{IMPORT} RUN --classes feet=T2,rest=T0", ["left, right"]),
        ("calibrate duck-hunt --patient P1", ["--source", "--from"]),
    ],
)
def test_a_refusal_names_the_cause_and_stores_nothing(intenta, shared, home, command, told):
    run = str(shared / "eeg" / "physionet" / "S002R04.edf")
    with Store.open(home) as store:
        store.patients.add("P1")
        refusal = intenta(*(w.replace("RUN", run) for w in command.split()), refused=True).stderr
        assert [part for part in told if part not in refusal] == []
        assert store.sessions.list() == []


@pytest.mark.parametrize(
    ("level", "runs", "classes"),
    [
        ("sit-stand", "physionet/S001R06 physionet/S001R10 physionet/S001R14", "feet=T2,rest=T0"),
        (
            "hand-grasp",
            "openbci-grasp/S04_R1 openbci-grasp/S04_R2 openbci-grasp/S04_R3",
            "close=OVTK_GDF_Right,rest=OVTK_GDF_Tongue",
        ),
    ],
)
def test_real_eeg_moves_the_avatar_and_the_hand(intenta, shared, level, runs, classes):
    *learned, played = (shared / "eeg" / f"{run}.edf" for run in runs.split())
    intenta("patients", "add", "P1")
    guessed = intenta("calibrate", level, "--patient", "P1", "--from", *learned).stderr
    assert f"--classes {classes}" in guessed
    source = ("--source", f"replay:{played}", "--classes", classes)
    session = json.loads(
        intenta("play", level, "--patient", "P1", *source, "--headless", "--json").stdout
    )
    assert session["hits"] > session["trials"] * session["by_origin"]["replay"]["chance_rate"]


def test_the_rate_reaches_a_file_that_is_taken_for_its_muscles(home, tmp_path):
    table, samples = tmp_path / "arm.csv", np.random.default_rng(0).normal(0, 20, (2000, 2))
    np.savetxt(table, samples, delimiter=",", header="EMG1,EMG2", comments="")
    with Store.open(home) as store, closing(Runner(store, Showing(headless=True))) as runner:
        source = runner.open(f"emg:replay:{table}", seed=0, reading=Reading(rate_hz=500))
        assert (source.info.rate_hz, source.info.muscles) == (500, ("EMG1", "EMG2"))


def test_keep_and_drop_reach_a_file_that_is_taken_for_its_muscles(home, tmp_path):
    table, samples = tmp_path / "arm.csv", np.random.default_rng(0).normal(0, 20, (2000, 2))
    np.savetxt(table, samples, delimiter=",", header="Ch1,Ch2", comments="")
    with Store.open(home) as store, closing(Runner(store, Showing(headless=True))) as runner:
        reading = Reading(rate_hz=500, keep="Ch1=EMG1", drop="Ch2")
        source = runner.open(f"emg:replay:{table}", seed=0, reading=reading)
        assert source.info.channels == ("EMG1",)
        with pytest.raises(BciError, match="has no EMG"):
            runner.open(f"emg:replay:{table}", seed=0, reading=Reading(rate_hz=500))
