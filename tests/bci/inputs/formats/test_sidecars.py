"""What lies beside a recording: BIDS, and the files of Enobio, Mentalab, OpenViBE and ANT."""

import json
import re
import shutil

import numpy as np
import pytest
from numpy.testing import assert_allclose

import bci
from bci.inputs.formats import recordings_in
from bci.signal.bridging import BRIDGED_LABEL
from tests.bci.inputs.formats import samples
from tests.bci.inputs.formats.samples import (
    EEG,
    LABELS,
    MARKERS,
    TIMES,
    codes,
    eeg,
    found,
    said,
    table,
)

EVENTS = "onset\tduration\ttrial_type\tvalue\n1.0\t1.5\tleft_hand\t1\n3.0\tn/a\tright_hand\t2\n"
CUES = [(1.0, "left_hand"), (3.0, "right_hand")]


def run(root, name="sub-01_task-mi", **sidecars):
    folder = root.joinpath(*(x for x in name.split("_") if x[:4] in ("sub-", "ses-")), "eeg")
    folder.mkdir(parents=True, exist_ok=True)
    for suffix, text in sidecars.items():
        ending = "eeg.json" if suffix == "json" else f"{suffix}.tsv"
        (folder / f"{name}_{ending}").write_text(text, encoding="utf-8-sig")
    return samples.edf(folder).rename(folder / f"{name}_eeg.edf")


def cues(recording):
    return [cue for cue in found(recording) if cue not in MARKERS]


def test_events_come_from_the_sidecar_and_only_once(tmp_path):
    recording = bci.read(run(tmp_path, events=EVENTS + "2.5\t0\tn/a\t770.0\nn/a\t0\tlost\t3\n"))
    assert found(recording) == sorted(MARKERS + CUES)
    assert [m.duration_s for m in recording.markers if "hand" in m.label] == [1.5, 0]


def test_a_sidecar_that_was_retyped_in_a_spreadsheet_still_counts(tmp_path):
    path = run(tmp_path)
    events = "Onset\tTrial Type\tValue\n1\tleft\xa0hand\t7\n"
    path.with_name("sub-01_task-mi_events.TSV").write_text(events, encoding="utf-8")
    assert cues(bci.read(path)) == [(1.0, "left hand")]


def test_one_trial_type_with_several_values(tmp_path):
    rows = "".join(f"{n}\t0\tcue\t{n % 2}\n" for n in range(4))
    recording = bci.read(run(tmp_path, events="onset\tduration\ttrial_type\tvalue\n" + rows))
    assert [label for _at, label in cues(recording)] == ["cue/0", "cue/1"] * 2


@pytest.mark.parametrize(("one", "three", "unit"), [(1000, 3000, "millis"), (250, 750, "samples")])
def test_onsets_in_another_unit(one, three, unit, tmp_path):
    events = f"onset\ttrial_type\n{one}\tleft_hand\n{three}\tright_hand\n"
    recording = bci.read(run(tmp_path, events=events))
    assert (cues(recording), said(recording, unit)) == (CUES, True)


@pytest.mark.parametrize(
    ("events", "words"),
    [
        ("onset\ttrial_type\n1700000000\tleft\n", "another clock"),
        ("onset\ttrial_type\nsoon\tleft\n", "'soon' where a time"),
        ("time\ttrial_type\n1\tleft\n", "no column onset"),
    ],
)
def test_events_that_cannot_be_placed_are_refused(events, words, tmp_path):
    with pytest.raises(bci.BciError, match=words):
        bci.read(run(tmp_path, events=events))


def test_sidecars_are_inherited_but_not_from_another_run(tmp_path):
    path = run(tmp_path, "sub-01_ses-1_task-mi_run-1")
    run(tmp_path, "sub-01_ses-1_task-mi_run-2", events="onset\ttrial_type\n2\tother\n")
    (tmp_path / "task-rest_events.tsv").write_text("onset\ttrial_type\n2\tother\n")
    assert cues(bci.read(path)) == []
    (tmp_path / "task-mi_events.tsv").write_text(EVENTS)
    assert cues(bci.read(path)) == CUES


def test_channels_say_what_is_eeg_and_what_is_bad(tmp_path):
    channels = "name\ttype\tunits\tstatus\nC3\tEEG\tuV\tbad\nCz\tVEOG\tuV\tn/a\nC4\tEEG\tuV\tgood\n"
    recording = bci.read(run(tmp_path, channels=channels))
    assert (recording.channels, recording.bad_channels) == (["C3", "C4"], ["C3"])
    assert list(recording.why_left_out.values()) == ["eye channel"]


def test_an_epoched_run_is_joined_with_gaps(tmp_path):
    facts = json.dumps({"RecordingType": "epoched", "EpochLength": 2})
    assert cues(bci.read(run(tmp_path, json=facts))) == [(2.0, "BAD_gap")]


def test_a_folder_gives_its_runs_in_order(tmp_path):
    names = ["sub-01_ses-1_task-mi_run-2", "sub-01_ses-1_task-mi_run-10", "sub-01_ses-2_task-move"]
    paths = [run(tmp_path, name, events=EVENTS) for name in names]
    shutil.copytree(tmp_path / "sub-01", tmp_path / "derivatives" / "sub-01")
    assert recordings_in([tmp_path]) == recordings_in([tmp_path / "sub-01"]) == paths
    assert bci.read(tmp_path / "sub-01" / "ses-2").path == paths[2]
    recording = bci.read(tmp_path)
    assert_allclose(recording.samples_uv, np.tile(EEG, 3), atol=0.03)
    assert [at for at, label in found(recording) if label == "left_hand"] == [1, 5, 9]
    assert [at for at, label in found(recording) if label == "BAD_gap"] == [4, 8]
    assert said(recording, "task-mi, task-move")


@pytest.mark.parametrize(
    ("other", "words"), [("sub-02_task-mi", "2 people"), ("sub-01_task-mi_acq-sim", "simulated")]
)
def test_a_folder_is_not_pooled_over_people_or_with_simulations(other, words, tmp_path):
    run(tmp_path, "sub-01_task-mi_acq-eeg"), run(tmp_path, other)
    with pytest.raises(bci.BciError, match=words):
        bci.read(tmp_path)


@pytest.mark.parametrize("extra", [0, 1, 3, 4])
def test_enobio_without_its_info(extra, tmp_path):
    columns = [*(eeg(8) * 1000).round(), *eeg(4)[:extra], codes(), 1.6e12 + TIMES * 500]
    recording = bci.read(table(tmp_path / "a.easy", [], columns, "\t"))
    assert (recording.rate_hz, found(recording)) == (500, [(0.5, "769"), (1.25, "770")])
    assert_allclose(recording.samples_uv, eeg(8), atol=0.01)
    assert said(recording, ".info file is missing")


@pytest.mark.parametrize(
    ("lost", "length_s", "label"), [(0, 0.1, "255"), (3, 0.1, "BAD_gap"), (3, 0.04, BRIDGED_LABEL)]
)
def test_enobio_flags_lost_packets_with_a_trigger(lost, length_s, label, tmp_path):
    flagged = abs(TIMES - 1 - length_s / 2) < length_s / 2 + 0.001
    columns = [*eeg(8) * 1000, 255 * flagged, 1.6e12 + TIMES * 1000]
    (tmp_path / "a.info").write_text(f"Number of packets lost: {lost}\n")
    assert found(bci.read(table(tmp_path / "a.easy", [], columns, "\t"))) == [(1.0, label)]


def test_starstim_leaves_out_the_electrodes_that_stimulate(tmp_path):
    path = samples.enobio(tmp_path)
    kinds = zip(LABELS, ["EEG Recording", "Stimulation Anodal", "EEG Recording"], strict=True)
    lines = (f"Channel {n}: \n Position: {x}\n Type: {y}\n" for n, (x, y) in enumerate(kinds, 1))
    path.with_suffix(".info").write_text("".join(lines))
    recording = bci.read(path.with_suffix(".info"))
    assert (recording.channels, recording.rate_hz) == (["C3", "C4"], 250)
    assert recording.why_left_out["Cz"] == "used for stimulation"


def test_mentalab_markers_stay_on_their_samples_after_a_gap(tmp_path):
    stamps = 5310 + TIMES + 10 * (TIMES >= 2)
    path = table(tmp_path / "p_1_ExG.csv", ["TimeStamp,ch1,ch2,ch3"], [stamps, *EEG])
    assert said(bci.read(path), "_Marker.csv file is missing")
    (tmp_path / "p_1_Marker.csv").write_text("TimeStamp,Code\n5311.0,sw_1\n5323.0,0\n")
    (tmp_path / "p_1_Meta.csv").write_text("Device,sr,ExGUnits\nExplore,250,uV\n")
    recording = bci.read(path)
    assert found(recording) == [(1.0, "sw_1"), (2.0, "BAD_gap"), (3.0, "0")]
    assert not said(recording, "No rate is stated")
    with pytest.raises(bci.BciError, match="companion"):
        bci.read(tmp_path / "p_1_Marker.csv")


@pytest.mark.parametrize("top", ["\n", "sep=;\n", "Session 1;;\n;;\n"])
def test_a_line_above_the_header_of_a_marker_file_hides_no_marker(top, tmp_path):
    openvibe = samples.openvibe_old_csv(tmp_path)
    (tmp_path / "run1-stimulations.csv").write_text(
        top + "Time (s);Identifier;Duration\n1,0;769;0\n2,5;770;0\n"
    )
    mentalab = table(tmp_path / "p_ExG.csv", ["TimeStamp,ch1,ch2,ch3"], [5310 + TIMES, *EEG])
    (tmp_path / "p_Marker.csv").write_text(top + "TimeStamp;Code\n5311,0;769\n5312,5;770\n")
    assert found(bci.read(openvibe)) == found(bci.read(mentalab)) == MARKERS


@pytest.mark.parametrize("name", ["run1-signal.csv", "run1-stimulations.csv"])
def test_openvibe_times_that_cannot_be_read_are_refused(name, tmp_path):
    path, spoiled = samples.openvibe_old_csv(tmp_path), tmp_path / name
    spoiled.write_text(re.sub(r"(?m)^([\d.]+);", r"\1 s;", spoiled.read_text()))
    with pytest.raises(bci.BciError, match=f"{name} has '[\\d.]+ s' where a time"):
        bci.read(path)


def test_openvibe_headers_typed_with_full_width_brackets(tmp_path):
    path = samples.openvibe_old_csv(tmp_path)
    for each in tmp_path.iterdir():
        each.write_text(each.read_text().replace("(s)", "\uff08s\uff09"), encoding="utf-8")
    assert found(bci.read(path)) == MARKERS


def test_ant_takes_its_triggers_from_a_trg_file(tmp_path):
    (tmp_path / "a.trg").write_text("0.004 12\n  0.500000  2000  7\n  2.000000 8000 __\n")
    (tmp_path / "a.evt").write_bytes(b"\0")
    recording = bci.read(samples.ant(tmp_path))
    assert found(recording) == [(0.5, "7"), (2.0, "BAD_gap")]
    assert said(recording, "a.evt is not read")
