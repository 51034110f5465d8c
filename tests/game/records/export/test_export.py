import csv
import json
import os
import re
import subprocess
from datetime import date
from pathlib import Path

import numpy as np
import pytest

import bci
from bci.errors import BciError
from bci.events import Evidence, SessionStarted, SignalJudged
from bci.inputs.formats import Recorder
from bci.signal.bridging import BRIDGED_LABEL
from bci.signal.recording import Marker, Recording
from game.records.export import regional
from game.records.export.bids import export_bids
from game.records.export.spreadsheet import write_csv
from game.records.export.tables import export_csv
from tests.game.records.making import (
    AWKWARD,
    CHANNELS,
    RATE_HZ,
    begin,
    files,
    noise,
    play,
    trial,
    write,
)


def table(path, separator=","):
    assert path.read_bytes().startswith(b"\xef\xbb\xbf")
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file, delimiter=separator))


@pytest.mark.parametrize(("locale", "separator", "delay"), [("en", ",", "2.5"), ("es", ";", "2,5")])
def test_tables_follow_the_locale(store, tmp_path, locale, separator, delay):
    play(store, visit_id=store.visits.begin("P1", before={"pain": 3}))
    play(store, origin="keyboard")
    store.scores.add("P1", "MIQ-R", {"visual": 28, "kinaesthetic": 28})
    out = export_csv(store, tmp_path / "out", locale=locale).path
    tables = {path.stem: table(path, separator) for path in out.iterdir()}
    assert [(row["result"], row["origin"], row["delay_s"]) for row in tables["trials"]] == [
        ("hit", "eeg", delay),
        ("miss", "eeg", ""),
        ("hit", "keyboard", delay),
        ("miss", "keyboard", ""),
    ]
    assert [(row["hits"], row["own_hits"]) for row in tables["sessions"]] == [
        ("1", "1"),
        ("1", "0"),
    ]
    assert [row["before_pain"] for row in tables["visits"]] == ["3", ""]
    assert (tables["scores"][2]["part"], tables["scores"][2]["value"]) == ("index", "1")


@pytest.mark.parametrize(
    "text", ["=1+1", "+1", "-1", "@SUM(A1)", " =1", "\t1", "007", "3-4", "1E5"]
)
def test_text_that_excel_would_run_or_convert_gets_an_apostrophe(tmp_path, text):
    write_csv(tmp_path / "t.csv", ["text", "number", "plain"], [[text, -1.5, "12"]], (",", "."))
    assert table(tmp_path / "t.csv") == [{"text": "'" + text, "number": "-1.5", "plain": "12"}]


def test_with_no_regional_settings_any_language_has_its_separators(monkeypatch):
    monkeypatch.setattr(regional, "system_separators", lambda: None)
    assert ["".join(regional.regional_separators(c)) for c in ("fr", "ja", "xx")] == [
        ";,",
        ",.",
        ",.",
    ]


def test_no_formula_appears_when_a_table_is_opened_in_the_other_locale(tmp_path):
    write_csv(tmp_path / "t.csv", ["text"], [["a;=1+1"]], (",", "."))
    assert table(tmp_path / "t.csv", ";")[0][None] == ["'=1+1"]


@pytest.mark.parametrize(("locale", "separator"), [("en", ","), ("es", ";")])
def test_names_stay_out_unless_asked_for_and_then_stay_text(store, tmp_path, locale, separator):
    for number, text in enumerate(AWKWARD, 2):
        store.patients.add(f"P{number}", name=text, notes="a,b;c\nd")
    plain = export_csv(store, tmp_path / "plain", locale=locale).path
    cells = {cell for row in table(plain / "patients.csv", separator) for cell in row.values()}
    assert not cells & {*AWKWARD, "a,b;c\nd"}
    named = export_csv(store, tmp_path / "named", locale=locale, names=True).path
    rows = table(named / "patients.csv", separator)[1:]
    assert [row["name"] for row in rows] == ["'=1+1" if t == "=1+1" else t for t in AWKWARD]
    assert {row["notes"] for row in rows} == {"a,b;c\nd"}


def test_an_export_overwrites_nothing_unasked(store, tmp_path):
    play(store)
    (out := tmp_path / "out").mkdir()
    (out / "trials.csv").write_text("my work")
    for export in (export_csv, export_bids):
        with pytest.raises(BciError, match=r"already exists|not empty"):
            export(store, out)
    assert files(out) == {"trials.csv": b"my work"}
    export_csv(store, out, overwrite=True)
    assert len(table(out / "trials.csv")) == 2


def with_muscles(store, patient, channels):
    if not store.patients.exists(patient):
        store.patients.add(patient)
    log = begin(store, patient, classes=("close",))
    with Recorder(log.new_recording(trial_s=5.0), channels, RATE_HZ) as recorder:
        recorder.write(noise(12))
        recorder.mark(3.0, BRIDGED_LABEL, 0.02)
        recorder.mark(8.0, "close", 2.5)
    cue, *_steps, command, outcome = trial(1, "close")
    efforts = [
        Evidence(
            8 + at / 8, {}, {}, muscles={channels[-1]: 6.0 if tense else 1.0}, relaxed=not tense
        )
        for at in range(1, 32)
        for tense in [8 <= at < 24]
    ]
    started = SessionStarted(0.0, "play", ("close",), "eeg", focus="muscle", attempt=True)
    events = [started, SignalJudged(0.0, {channels[0]: "noise"}, losses=1), cue]
    write(log, events, sorted([*efforts, command, outcome], key=lambda event: event.time_s))
    log.close("complete")
    return store.sessions.get(log.id)


def test_the_tables_hold_the_focus_the_signal_s_troubles_and_each_effort(store, tmp_path):
    with_muscles(store, "P1", ["C3", "C4", "EMG flexors"])
    store.patients.update("P1", born=date(1957, 3, 9), goals="Tea with Rosa")
    store.visits.begin("P1", before={"pain": 0}, therapist="Rosa")
    event = store.adverse_events.add("P1", "skin", "mild")
    store.adverse_events.decide(event.id, "go_on", by="Rosa", note="Rosa looked")
    out = export_csv(store, tmp_path / "out").path
    [session], [effort] = table(out / "sessions.csv"), table(out / "muscles.csv")
    assert [session[k] for k in ("focus", "attempt", "left_out")] == ["muscle", "1", "C3"]
    assert [effort[k] for k in ("cue", "effort_over_rest", "onset_s")] == ["close", "6", "1"]
    assert table(out / "adverse_events.csv")[0]["decision"] == "go_on"
    assert not re.search(b"Rosa|1957", b"".join(files(out).values()))
    named = export_csv(store, tmp_path / "named", names=True).path
    assert b"".join(files(named).values()).count(b"Rosa") == 4


def test_a_recording_that_is_cut_short_is_exported_with_a_warning(store, tmp_path):
    samples = play(store).recording.with_suffix(".eeg")
    os.truncate(samples, samples.stat().st_size // 2)
    [note] = export_bids(store, tmp_path / "bids").notes
    assert "session 1 is cut short" in note


@pytest.fixture
def data_set(store, tmp_path):
    id = store.patients.add("Lopez/1", name="Lopez", notes="Lopez", affected_side="left").id
    play(store, id, level="lopez-level", source="lsl:Lopez")
    play(store, id, origin="sim")
    log = begin(store, id, kind="calibration", origin="replay", executed=True)
    markers = [Marker(1.0, "T1"), Marker(2.0, "Mrs Lopez coughs"), Marker(6.0, "BAD_Lopez", 1.0)]
    for cues in (markers, []):
        recording = Recording(RATE_HZ, CHANNELS, noise(9), cues)
        log.import_recording(recording, markers={"left": "T1"}, trial_s=4.0)
    log.close("complete")
    for channels in (["C3", "C4", "EMG flexors"], ["EMG1", "EMG2", "EMG3"]):
        with_muscles(store, "M1", channels)
    play(store), play(store).recording.write_text("damaged")
    begin(store, origin="keyboard").close("complete")
    return export_bids(store, tmp_path / "bids")


def test_bids_holds_no_name_and_a_damaged_recording_costs_only_itself(data_set):
    held = files(data_set.path)
    assert not [name for name, data in held.items() if b"lopez" in (name.encode() + data).lower()]
    assert (data_set.sessions, sum(name.endswith(".vhdr") for name in held)) == (6, 7)
    assert ["session 7" in note for note in data_set.notes] == [True]


def test_mne_bids_reads_the_same_samples_and_cues(data_set):
    import mne_bids

    subject = data_set.subjects["Lopez/1"].removeprefix("sub-")
    paths = mne_bids.find_matching_paths(data_set.path, subjects=subject, extensions=".vhdr")
    raws = {(p.acquisition, p.run): mne_bids.read_raw_bids(p, verbose="error") for p in paths}
    assert set(raws) == {("eeg", "01"), ("sim", "01"), ("replay", "01"), ("replay", "02")}
    own = raws["eeg", "01"]
    assert (own.ch_names, own.info["sfreq"], own.info["meas_date"]) == (CHANNELS, RATE_HZ, None)
    np.testing.assert_allclose(own.get_data(units="uV"), noise(24, 1), rtol=1e-6)
    assert [(a["onset"], a["description"]) for a in own.annotations] == [(8, "left"), (16, "right")]
    assert [extra["result"] for extra in own.annotations.extras] == ["hit", "miss"]
    assert list(raws["replay", "01"].annotations.description) == ["left", "BAD_other"]
    subject = data_set.subjects["M1"].removeprefix("sub-")
    paths = mne_bids.find_matching_paths(data_set.path, subjects=subject, extensions=".vhdr")
    both, alone = (mne_bids.read_raw_bids(p, verbose="error") for p in sorted(paths, key=str))
    assert (both.get_channel_types(), both.info["bads"]) == (["eeg", "eeg", "emg"], ["C3"])
    assert alone.get_channel_types() == ["emg"] * 3
    assert list(alone.annotations.description) == [BRIDGED_LABEL, "close"]
    assert {path.task for path in paths} == {"playAttemptedClose"}
    assert [len(bci.read(path.fpath).muscles) for path in sorted(paths, key=str)] == [1, 3]


def test_the_export_reads_back_as_files_and_as_a_folder(data_set):
    own = data_set.path / data_set.subjects["Lopez/1"]
    recording = bci.read(next(own.rglob("*acq-eeg*.vhdr")))
    np.testing.assert_allclose(recording.samples_uv, noise(24, 1), rtol=1e-6)
    assert [(m.time_s, m.label) for m in recording.markers] == [(8, "left"), (16, "right")]
    with pytest.raises(BciError, match="3 people"):
        bci.read(data_set.path)
    other = bci.read(data_set.path / data_set.subjects["P1"])
    assert (other.channels, len(other.markers)) == (CHANNELS, 2)


def test_the_bids_validator_passes(data_set, tmp_path):
    bids_validator_deno = pytest.importorskip("bids_validator_deno")
    from deno import find_deno_bin

    # Its own command would let it use the network.
    script = Path(bids_validator_deno.__file__).with_name("bids-validator.js")
    allowed = ["--allow-read", "--allow-env", "--allow-write", "--allow-sys", "--deny-net"]
    done = subprocess.run(
        [find_deno_bin(), "run", *allowed, script, "--json", data_set.path],
        capture_output=True,
        encoding="utf-8",
        env=os.environ | {"DENO_NO_UPDATE_CHECK": "1", "DENO_DIR": str(tmp_path / "deno")},
    )
    result = json.loads(done.stdout)
    assert [issue for issue in result["issues"]["issues"] if issue["severity"] == "error"] == []
    # What remains is for the researcher to add: authors, licence, institution and equipment.
    theirs = (
        r".*(AUTHORS|Authors|License|HEDV|SourceD|Cog|Inst.tut|Manufact|Device|Head|Artefact).*"
    )
    warned = {
        f"{issue['code']} {issue.get('subCode')}"
        for issue in result["issues"]["issues"]
        if "acq-replay" not in issue.get("location", "")
    }
    assert [warning for warning in warned if not re.fullmatch(theirs, warning)] == []
    assert (done.returncode, len(result["summary"]["subjects"])) == (0, 3)


def test_no_eeg_is_a_refusal(store, tmp_path):
    with pytest.raises(BciError, match="no EEG"):
        export_bids(store, tmp_path / "bids")
