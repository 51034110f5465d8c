"""Trigger lines, marker columns, responses, code pages and what a file marks as bad."""

import edfio
import numpy as np
import pytest

import bci
from bci.inputs.formats.machinery.triggers import trigger_markers
from bci.signal.trials import check_markers
from tests.bci.inputs.formats import samples
from tests.bci.inputs.formats.samples import EEG, LABELS, MARKERS, RATE, TIMES, found, said, table
from tools.testing import sample_files


def line(*runs):
    return np.repeat(runs[::2], runs[1::2])


@pytest.mark.parametrize(
    ("codes", "expected"),
    [
        (line(0, 50, 1, 1, 3, 7, 0, 50), [(50, "3")]),
        (line(0, 50, 2, 1, 6, 1, 7, 7, 4, 1, 0, 50), [(50, "7")]),
        (line(1, 500, 3, 1, 2, 500), [(0, "1"), (500, "2")]),
        (line(0, 50, 1, 1, 3, 1, 0, 50), [(50, "1"), (51, "3")]),
        (line(0, 50, 8, 1, 3, 7, 0, 50), [(50, "8"), (51, "3")]),
        (line(0, 50, 1, 5, 0, 1, 1, 5, 0, 9), [(50, "1"), (56, "1")]),
        (line(0, 50, 1, 8, 0, 50, 2, 8, 0, 50) | 0xFF00, [(50, "1"), (108, "2")]),
        (line(0, 50, 1, 8, 0, 50, 2, 8, 0, 50) - 256, [(50, "1"), (108, "2")]),
        (line(0, 50, 1, 8, 0, 50, 2, 8, 0, 50) | 64, [(50, "1"), (108, "2")]),
        (line(0, 5, 0xFF00, 45, 0xFF01, 1, 0xFF03, 7, 0xFF00, 50), [(50, "3")]),
        (line(255, 50, 254, 8, 255, 50, 253, 8, 255, 50), [(50, "1"), (108, "2")]),
        (line(255, 50, 1, 8, 255, 50, 2, 8, 255, 50), [(50, "1"), (108, "2")]),
        (line(-1, 50, 0, 8, -1, 50, 1, 8, -1, 50), [(50, "0"), (108, "1")]),
        (line(0, 50, 1, 900, 0, 50, 2, 900) | 0x8100, [(50, "1"), (1000, "2")]),
        (line(0, 50, 1, 900, 0, 50, 2, 900) | 0xFF00, [(50, "1"), (1000, "2")]),
        (line(768, 500, 769, 900, 768, 500), [(0, "768"), (500, "769"), (1400, "768")]),
        (line(0xFF00, 100), []),
        (line(769, 900, 771, 300, 769, 900), [(0, "769"), (900, "771"), (1200, "769")]),
        (line(0, 50, 0.5, 8, 0, 50), [(50, "0.5")]),
    ],
)
def test_trigger_lines(codes, expected):
    markers = trigger_markers(codes, RATE)[0]
    assert [(round(marker.time_s * RATE), marker.label) for marker in markers] == expected


def test_a_held_code_says_how_long_its_trial_lasted():
    markers = trigger_markers(line(0, 50, 1, 750, 0, 50, 2, 8, 0, 9), RATE)[0]
    assert [marker.duration_s for marker in markers] == [3.0, 0.0]


def test_a_trigger_column_is_read_as_lines_too(tmp_path):
    column = line(0, 250, 1, 1, 3, 9, 0, 740) | 0xFF00
    recording = bci.read(table(tmp_path / "a.csv", ["time,C3,Trigger"], [TIMES, EEG[0], column]))
    assert found(recording) == [(1.0, "3")]
    assert said(recording, "Trigger rests at 65280")


@pytest.mark.parametrize(
    ("name", "runs", "labels"),
    [
        ("marker", ("", 250, "0", 1, "", 250, "1", 1, "", 498), "0 1"),
        ("label", ("", 200, "0.0", 300, "", 200, "1.0", 300), "0 1"),
        ("label", ("0", 250, "1", 250, "0", 250, "1", 250), "0 1 0 1"),
        ("class", ("0", 250, "1", 250, "2", 250, "0", 250), "0 1 2 0"),
        ("label", ("0", 250, "1", 250, "0", 250, "2", 250), "1 2"),
        ("label", ("0", 250, "1", 1, "0", 749), "1"),
        ("marker", ("0", 250, "1", 250, "0", 499, "", 1), "1"),
    ],
)
def test_zero_is_a_class_unless_it_fills_the_column(name, runs, labels, tmp_path):
    path = table(tmp_path / "a.csv", [f"time,C3,{name}"], [TIMES, EEG[0], line(*runs).tolist()])
    assert [marker.label for marker in bci.read(path).markers] == labels.split()


def test_zero_is_a_class_in_a_table_without_a_header(tmp_path):
    path = table(tmp_path / "a.csv", [], [*EEG, line(0, 500, 1, 500)])
    assert found(bci.read(path, RATE)) == [(0, "0"), (2, "1")]


def test_responses_do_not_share_the_label_of_a_stimulus(tmp_path):
    path = samples.brainvision(tmp_path)
    with path.with_suffix(".vmrk").open("a") as file:
        file.write("Mk8=Response,769,751,1,0\nMk9=Response,R  1,801,1,0\n")
    assert found(bci.read(path)) == [*MARKERS, (3.0, "Response/769"), (3.2, "R  1")]
    path = samples.neuroscan(tmp_path, events=[(1.0, 1, 0), (2.0, 0, 1)])
    assert found(bci.read(path)) == [(1.0, "1"), (2.0, "Response/1")]
    stream = sample_files.xdf_stream
    path = sample_files.write_xdf(
        tmp_path / "a.xdf",
        stream(1, "Amp", "EEG", RATE, 100 + TIMES, EEG, labels=LABELS),
        stream(2, "Cues", "Markers", 0, np.array([101.0]), ["left"]),
        stream(3, "Keyboard", "Markers", 0, np.array([102.0]), ["left"]),
    )
    assert found(bci.read(path)) == [(1.0, "left"), (2.0, "Keyboard/left")]


def test_cues_on_another_clock_are_named_as_such(tmp_path):
    stream = sample_files.xdf_stream
    path = sample_files.write_xdf(
        tmp_path / "a.xdf",
        stream(1, "Amp", "EEG", RATE, 1.7e9 + TIMES, EEG, labels=LABELS),
        stream(2, "Cues", "Markers", 0, np.array([101.0, 102.0]), ["left", "right"]),
    )
    recording = bci.read(path)
    assert said(recording, "another clock")
    for classes in ({}, {"left": "left"}):
        with pytest.raises(bci.BciError, match="another clock"):
            check_markers([recording], classes)


@pytest.mark.parametrize(("durations_s", "rejected_s"), [((0, 1, 0.8, 0, 0, 1), 0.8), ((), 1.6)])
def test_graz_runs_and_rejected_trials(durations_s, rejected_s, tmp_path):
    events = [(0, 32766), (0.4, 768), (0.4, 1023), (0.8, 769), (1.6, 32766), (2.0, 768)]
    path = tmp_path / "a.gdf"
    sample_files.write_gdf(path, LABELS, EEG, RATE, events, durations_s=durations_s)
    bad = [m for m in bci.read(path).markers if m.label.startswith("BAD")]
    assert [(m.time_s, m.label) for m in bad] == [(0.4, "BAD_1023"), (1.6, "BAD_gap")]
    assert bad[0].duration_s == pytest.approx(rejected_s)


def test_neuroscan_marks_bad_electrodes_and_rejected_blocks(tmp_path):
    events = [(1.0, 0, 0xC0), (1.5, 0, 0xD0), (3.0, 0, 0xC0)]
    recording = bci.read(samples.neuroscan(tmp_path, ["FCC3h", "Cz", "C4"], events, bad=["C4"]))
    assert recording.bad_channels == ["C4"]
    assert recording.markers == [bci.Marker(1, "BAD_block", 0.5), bci.Marker(3, "BAD_block", 1)]


def test_the_joins_that_mne_and_eeglab_export_are_gaps(tmp_path):
    joins = [(1, "BAD boundary"), (1, "EDGE boundary"), (2, "boundary")]
    notes = [edfio.EdfAnnotation(time_s, None, label) for time_s, label in joins]
    edfio.Edf([edfio.EdfSignal(EEG[0], RATE, label="C3")], annotations=notes).write(tmp_path / "a")
    assert found(bci.read(tmp_path / "a")) == [(1, "BAD_gap"), (2, "BAD_gap")]


def labelled(folder, words, encoding):
    cues = [""] * 1000
    cues[100 : 100 * len(words) + 1 : 100] = words
    path = table(folder / "a.csv", ["time,C3,marker"], [TIMES, EEG[0], cues])
    path.write_bytes(path.read_text(encoding="utf-8").encode(encoding))
    return path


@pytest.mark.parametrize(
    ("encoding", "words"),
    [
        ("cp1251", ["сжать кулак", "расслабить"]),
        ("gbk", ["握拳", "放松", "开始"]),
        ("big5", ["想像左手", "休息"]),
        ("cp932", ["ひだり", "ソフト"]),
        ("cp949", ["왼손", "오른손"]),
        ("cp1253", ["αριστερά", "δεξιά"]),
        ("cp1250", ["lewa ręka", "prawa ręka"]),
        ("cp1252", ["mão esquerda", "relajación", "Füße"]),
    ],
)
def test_labels_in_a_code_page_are_detected_and_the_guess_is_told(encoding, words, tmp_path):
    recording = bci.read(labelled(tmp_path, words, encoding))
    assert [marker.label for marker in recording.markers] == words
    assert said(recording, f"“{words[0]}”. If that looks wrong, give another with --encoding")


def test_a_header_in_another_language(tmp_path):
    path = labelled(tmp_path, ["покой"], "cp1251")
    path.write_bytes(
        path.read_bytes().replace(b"time,C3,marker", "время,C3,метка".encode("cp1251"))
    )
    recording = bci.read(path)
    assert (recording.rate_hz, found(recording)) == (RATE, [(0.4, "покой")])
    assert said(recording, "The markers come from метка")


@pytest.mark.parametrize("value", ["7", "Ana"])
def test_an_unknown_column_that_never_changes_holds_no_markers(tmp_path, value):
    rows = [f"{time},{sample},{value}" for time, sample in zip(TIMES, EEG[0], strict=True)]
    (path := tmp_path / "a.csv").write_text("\n".join(["time,C3,sujeto", *rows]))
    recording = bci.read(path)
    assert (recording.channels, recording.markers) == (["C3"], [])
    assert recording.why_left_out["sujeto"] != "markers"


@pytest.mark.parametrize("idle", ["", "0", "reposo"])
@pytest.mark.parametrize(("name", "value"), [("", ""), (",sujeto", ",Ana")])
def test_an_unknown_column_holds_markers_that_begin_late(tmp_path, idle, name, value):
    rows = [f"{n / RATE},{x},{'5' if n == 900 else idle}{value}" for n, x in enumerate(EEG[0])]
    (path := tmp_path / "a.csv").write_text("\n".join([f"time,C3,aviso{name}", *rows]))
    markers = found(bci.read(path))
    assert (3.6, "5") in markers
    assert (0.0, "Ana") not in markers


def test_a_given_encoding_settles_an_ambiguous_label(tmp_path):
    recording = bci.read(labelled(tmp_path, ["sağ el"], "cp1254"), encoding="cp1254")
    assert (found(recording), said(recording, "encoding")) == ([(0.4, "sağ el")], False)


def test_code_pages_in_edf_and_brainvision(tmp_path):
    word = "想象右手"
    path = samples.brainvision(tmp_path)
    with path.with_suffix(".vmrk").open("ab") as file:
        file.write(f"Mk8=Comment,{word},751,1,0\n".encode("gbk"))
    assert found(bci.read(path))[-1] == (3.0, word)
    note = edfio.EdfAnnotation(1, None, "x" * 8)
    data = edfio.Edf([edfio.EdfSignal(EEG[0], RATE, label="C3")], annotations=[note]).to_bytes()
    (tmp_path / "a.edf").write_bytes(data.replace(b"x" * 8, word.encode("gbk")))
    assert found(bci.read(tmp_path / "a.edf")) == [(1.0, word)]
