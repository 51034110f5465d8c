import json
import re
from datetime import UTC, datetime, timedelta

import numpy as np
import pytest
from brainflow.board_shim import BoardIds, BoardShim
from brainflow.data_filter import DataFilter
from numpy.testing import assert_allclose

import bci
from tests.bci.inputs.formats import samples
from tests.bci.inputs.formats.samples import (
    EEG,
    LABELS,
    MARKERS,
    RATE,
    TIMES,
    codes,
    eeg,
    found,
    said,
    table,
)

COUNT = np.arange(1000)
ZEROS = np.zeros(1000)
DATE_S = 1.7e9


def european(text):
    return re.sub(r"(?<=\d)\.(?=\d)", ",", text.replace(",", ";"))


def each_line(change):
    return lambda text: "".join(change(line) + "\n" for line in text.splitlines())


SAVED_AGAIN = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.replace(",", "\t").encode("utf-16"),
    "utf-16 unmarked": lambda text: text.encode("utf-16-le"),
    "windows title": lambda text: ("Sesión 1,,,\n,,,\n" + text).encode("cp1252"),
    "doubled line ends": lambda text: text.replace("\n", "\r\r\n"),
    "old mac": lambda text: text.replace("\n", "\r"),
    "decimal comma": european,
    "sep line": lambda text: "sep=;\n" + european(text),
    "upper case": str.upper,
    "lower case": str.lower,
    "empty rows": lambda text: text.replace("\n", "\n,,,,\n\n", 50),
    "padded": each_line(lambda line: line.replace(",", " , ") + ",,"),
    "quoted": each_line(lambda line: '"' + line.replace(",", '","') + '"'),
    "quoted decimal comma": lambda text: each_line(
        lambda line: '"' + line.replace(";", '","') + '"'
    )(european(text)),
    "totals": lambda text: text + "Total,1,2,3,4\n",
}


@pytest.mark.parametrize("make", [samples.plain, samples.openvibe_csv, samples.bench_csv])
@pytest.mark.parametrize("change", SAVED_AGAIN)
def test_a_table_saved_again_reads_the_same(make, change, tmp_path):
    path = make(tmp_path)
    content = SAVED_AGAIN[change](path.read_text())
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    recording = bci.read(path)
    assert (recording.rate_hz, recording.channels, found(recording)) == (RATE, LABELS, MARKERS)
    assert_allclose(recording.samples_uv, EEG)


def test_thousands_points(tmp_path):
    cells = [
        [f"{x:,}".translate(str.maketrans(",.", ".,")).removesuffix(",0") for x in row]
        for row in (EEG + 4200).round(1)
    ]
    recording = bci.read(table(tmp_path / "a.csv", ["C3;Cz;C4"], cells, ";"), RATE)
    assert_allclose(recording.samples_uv, (EEG + 4200).round(1))


@pytest.mark.parametrize(
    ("cell", "words"), [("401.089.746", "decimal point"), ("12. Mai", "sample belongs")]
)
def test_a_spoiled_sample_is_refused_by_line_and_value(cell, words, tmp_path):
    column = [*EEG[0, :700], cell, *EEG[0, 701:]]
    path = table(tmp_path / "a.csv", ["C3;Cz;C4"], [column, *EEG[1:]], ";")
    with pytest.raises(bci.BciError, match=f"Line 702 has '{cell}'.*{words}"):
        bci.read(path, RATE)


def test_unquoted_decimal_commas_are_refused(tmp_path):
    path = table(tmp_path / "a.csv", ["C3,Cz,C4"], EEG)
    path.write_text(path.read_text().replace(".", ","))
    with pytest.raises(bci.BciError, match="decimal point"):
        bci.read(path, RATE)


def test_broken_rows_are_gaps_and_missing_cells_are_reported(tmp_path):
    path = table(tmp_path / "a.csv", ["C3,Cz,C4"], EEG)
    lines = path.read_text().splitlines()
    lines[251], lines[900], lines[-1] = "1,2,3,4,5", "1,,3", "4.5,-"[:3]
    path.write_text("\n".join(lines))
    recording = bci.read(path, RATE)
    assert recording.samples_uv.shape == (3, 998)
    assert found(recording) == [(1.0, "BAD_gap")]
    assert said(recording, "skipped: 2, from line 252")
    assert said(recording, "no value in: Cz")


START = datetime(2024, 1, 1, tzinfo=UTC)
CLOCKS = {
    "time": TIMES,
    "Time (ms)": TIMES * 1000,
    "t": TIMES * 1e6,
    "timestamps": (DATE_S + TIMES) * 1000,
    "TimeStamp": [f"{START + timedelta(seconds=t):%Y-%m-%d %H:%M:%S.%f}" for t in TIMES],
}


@pytest.mark.parametrize("name", CLOCKS)
def test_the_rate_comes_from_any_clock_and_is_reported(name, tmp_path):
    recording = bci.read(table(tmp_path / "a.csv", [f"{name},C3,Cz,C4"], [CLOCKS[name], *EEG]))
    assert (recording.rate_hz, recording.channels, recording.markers) == (RATE, LABELS, [])
    assert said(recording, "250 Hz was worked out")


def test_without_a_clock_the_rate_must_be_given(tmp_path):
    path = table(tmp_path / "a.csv", [",C3,Cz,C4"], [COUNT, *EEG])
    with pytest.raises(bci.BciError, match="--rate"):
        bci.read(path)
    assert bci.read(path, 128).rate_hz == 128
    assert said(bci.read(samples.plain(tmp_path), 128), "time stamps give 250 Hz")
    assert said(bci.read(samples.openvibe_csv(tmp_path), 128), "128 Hz was not used")


def test_bursts_are_no_gap_but_lost_samples_are(tmp_path):
    taken = np.delete(np.arange(10_000), slice(5000, 5125))
    arrived = DATE_S + (taken // 125 + 1) / 2
    path = table(tmp_path / "a.csv", ["time,C3,Cz,C4"], [arrived, *eeg(3, len(taken))])
    recording = bci.read(path)
    assert (recording.rate_hz, found(recording)) == (RATE, [(20.0, "BAD_gap")])


def test_rate_and_unit_in_the_title_and_a_label_that_lasts(tmp_path):
    labels = ["rest"] * 500 + ["left hand"] * 500
    top = ["# Sampling rate: 250 Hz", "C3 (mV)\tCz (mV)\tC4 (mV)\tAccel X\tclass"]
    recording = bci.read(table(tmp_path / "a.tsv", top, [*EEG / 1000, ZEROS, labels], "\t"))
    assert_allclose(recording.samples_uv, EEG)
    assert recording.markers == [bci.Marker(0, "rest", 2), bci.Marker(2, "left hand", 2)]
    assert (recording.left_out, recording.notes) == (["Accel X", "class"], [])


@pytest.mark.parametrize("separator", [",", "   ", "\t"])
@pytest.mark.parametrize("before", [[], [TIMES], [COUNT]])
@pytest.mark.parametrize("after", [[], [codes()]])
def test_no_header(separator, before, after, tmp_path):
    recording = bci.read(table(tmp_path / "a.txt", [], [*before, *EEG, *after], separator), RATE)
    assert_allclose(recording.samples_uv, EEG)
    assert found(recording) == (MARKERS if after else [])
    assert said(recording, "no header")


def test_one_column(tmp_path):
    assert_allclose(bci.read(table(tmp_path / "a.txt", ["Cz"], EEG[:1]), RATE).samples_uv, EEG[:1])


@pytest.mark.parametrize(("count", "rate", "step"), [(4, 200, 1), (8, 250, 1), (16, 125, 2)])
@pytest.mark.parametrize("version", [3, "3 in Spain", 4, 5, 6])
def test_openbci_gui(version, count, rate, step, tmp_path):
    taken = COUNT + 20 * (COUNT >= 500)
    day = [f"{START + timedelta(seconds=at / rate):%H:%M:%S.%f}"[:-3] for at in taken]
    columns = [taken * step % 256, *eeg(count), *eeg(3) / 100 + 0.001]
    top = ["%OpenBCI Raw EEG Data", f"%Number of channels = {count}", f"%Sample Rate = {rate}.0 Hz"]
    markers = [(round(at / rate, 3), x) for at, x in ((250, "769"), (500, "BAD_gap"), (625, "770"))]
    if version in (5, 6):
        names = ["Sample Index", *(f"EXG Channel {i}" for i in range(count))]
        names += [f"Accel Channel {i}" for i in range(3)]
        names += [
            "Timestamp",
            "Other" if version == 5 else "Marker Channel",
            "Timestamp (Formatted)",
        ]
        top += ["%Board = OpenBCI_GUI$Board", ", ".join(names)]
        columns += [DATE_S + taken / rate, codes(), day]
    else:
        top[1] = top[1] if version == 4 else "%"
        top += ["%First Column = SampleIndex", "%Last Column = Timestamp "]
        columns += [day, (DATE_S + taken / rate) * 1000] if version == 4 else [day]
        markers = markers[1:2]
    path = table(tmp_path / "a.txt", top, columns, ", ")
    if version == "3 in Spain":
        path.write_text(re.sub(r"\.(?=\d+, )", ",", path.read_text()))
    recording = bci.read(path)
    assert (recording.rate_hz, found(recording)) == (rate, markers)
    assert_allclose(recording.samples_uv, eeg(count))


BOARDS = {
    "CYTON": "EEG 1",
    "CYTON_DAISY": "EEG 1",
    "GANGLION": "EEG 1",
    "MUSE_2": "TP9",
    "CROWN": "CP3",
    "BRAINBIT": "T7",
    "UNICORN": "Fz",
    "FREEEEG32": "EEG 1",
}


@pytest.mark.parametrize("name", BOARDS)
def test_brainflow_boards(name, tmp_path, monkeypatch):
    board = BoardShim.get_board_descr(BoardIds[f"{name}_BOARD"].value)
    data, rows = np.zeros((board["num_rows"], 1000)), board["eeg_channels"]
    data[rows] = eeg(len(rows))
    data[board["package_num_channel"]] = COUNT % 256
    data[board["timestamp_channel"]] = DATE_S + COUNT / board["sampling_rate"]
    data[board["marker_channel"]] = codes()
    monkeypatch.chdir(tmp_path)  # On Windows, BrainFlow cannot open a path with accents.
    DataFilter.write_file(data, "a.csv", "w")
    recording = bci.read(tmp_path / "a.csv")
    assert (recording.rate_hz, recording.channels[0]) == (board["sampling_rate"], BOARDS[name])
    assert_allclose(recording.samples_uv, data[rows])
    assert [marker.label for marker in recording.markers] == ["769", "770"]
    from_frame = ["," + ",".join(map(str, range(len(data))))]
    if board["package_num_channel"] == 0:
        again = bci.read(table(tmp_path / "b.csv", from_frame, [COUNT, *data]))
        assert_allclose(again.samples_uv, data[rows])


@pytest.mark.parametrize("named", [True, False])
def test_unicorn_recorder(named, tmp_path):
    names = [f"EEG {n}" for n in range(1, 9)]
    names += [f"{sensor} {axis}" for sensor in ("Accelerometer", "Gyroscope") for axis in "XYZ"]
    names += ["Battery Level", "Counter", "Validation Indicator"]
    columns = [*eeg(8), *eeg(6), ZEROS + 80, COUNT + 1, ZEROS + 1]
    recording = bci.read(table(tmp_path / "a.csv", [",".join(names)] * named, columns))
    assert (recording.rate_hz, recording.channels[:4]) == (250, ["Fz", "C3", "Cz", "C4"])
    assert_allclose(recording.samples_uv, eeg(8))
    assert said(recording, "usual 250 Hz")


SIDE_FILES = {
    "cortex.marker.json": json.dumps(
        {"Markers": [{"index": 1, "value": "left", "label": "a"}, {"index": 2, "value": 7}]}
    ),
    ".json": json.dumps({"markers": [{"value": "left"}, {"value": 7}]}),
    "_intervalMarker.csv": "latency,duration,type,marker_value,key,timestamp,marker_id\n"
    "1,1,a,left,-1,0,1\n2.5,0,b,7,-1,0,2\n",
    "2_intervalMarker.csv": None,
}


@pytest.mark.parametrize("side", SIDE_FILES)
def test_emotivpro_markers(side, tmp_path):
    index, value = [""] * 1000, [""] * 1000
    index[250], index[500], index[625], value[625] = "1", "-1", "2", "7"
    top = [
        "title:a, headset type:EPOCX, sampling rate:eeg_250;mot_32, samples:1000, version:2.1",
        "Timestamp,EEG.Counter,EEG.Interpolated,EEG.C3,EEG.Cz,EEG.C4,MarkerIndex,MarkerValueInt,CQ.C3",
    ]
    columns = [DATE_S + TIMES, COUNT % 250, (COUNT == 9) * 1, *EEG + 4200, index, value, ZEROS + 4]
    # The last case is the marker file of another recording, whose name only starts alike.
    (tmp_path / f"run1{side}").write_text(SIDE_FILES[side] or SIDE_FILES["_intervalMarker.csv"])
    recording = bci.read(table(tmp_path / "run1.md.pm.csv", top, columns))
    first = "left" if SIDE_FILES[side] else "marker"
    assert recording.markers == [bci.Marker(1, first, 1), bci.Marker(2.5, "7")]
    assert recording.channels == LABELS
    assert said(recording, "filled in: 1")
    assert said(recording, "marker file") == (SIDE_FILES[side] is None)


def test_mind_monitor_has_markers_on_rows_of_their_own(tmp_path):
    top = ["TimeStamp,Delta_TP9,RAW_TP9,RAW_AF7,RAW_AF8,AUX_RIGHT,Elements"]
    path = table(tmp_path / "a.csv", top, [CLOCKS["TimeStamp"], ZEROS, *EEG, ZEROS, [""] * 1000])
    lines = path.read_text().splitlines()
    lines.insert(251, "2024-01-01 00:00:01.000,,,,,,/muse/elements/blink")
    path.write_text("\n".join(lines))
    recording = bci.read(path)
    assert (recording.channels, found(recording)) == (
        ["TP9", "AF7", "AF8"],
        [(1, "/muse/elements/blink")],
    )
    assert_allclose(recording.samples_uv, EEG)


def test_openvibe_with_many_numbered_channels(tmp_path):
    top = (
        "Time:250Hz,Epoch,"
        + ",".join(map(str, range(1, 33)))
        + ",Event Id,Event Date,Event Duration"
    )
    ids = ["768:786"] + [""] * 999
    path = table(
        tmp_path / "a.csv", [top], [TIMES, ZEROS, *eeg(32), ids, ["0:0.002", *ids[1:]], [""] * 1000]
    )
    recording = bci.read(path)
    assert_allclose(recording.samples_uv, eeg(32))
    assert found(recording) == [(0, "768"), (0.002, "786")]


def test_a_table_longer_than_one_block(tmp_path):
    values = eeg(16, 12_000)
    path = table(tmp_path / "a.csv", [",".join(f"Ch{i}" for i in range(16))], values)
    assert path.stat().st_size > 2**20
    assert_allclose(bci.read(path, RATE).samples_uv, values)


def test_openbci_with_the_accelerometer_on_some_rows_only(tmp_path):
    *channels, last = eeg(8)
    last = [f"{x}, 0.1, 0.2, 0.9" if i % 5 == 0 else x for i, x in enumerate(last)]
    top = ["%OBCI SD Convert - 2019", "%", "%Sample Rate = 250.0 Hz"]
    recording = bci.read(table(tmp_path / "a.csv", top, [COUNT % 256, *channels, last], ", "))
    assert_allclose(recording.samples_uv, eeg(8))
    assert not recording.markers


@pytest.mark.parametrize(
    ("text", "channels"),
    [
        ("Sample,C3,C4\n0,1,2\n1,5,7\n", ["C3", "C4"]),
        ("Channel 1  Channel 2\n1  2\n5  7\n", ["Channel 1", "Channel 2"]),
        ("# C3 C4\n1e0 2e0\n5e0 7e0\n", ["C3", "C4"]),
    ],
)
def test_header_and_first_row_are_told_apart(text, channels, tmp_path):
    (tmp_path / "a.txt").write_text(text)
    recording = bci.read(tmp_path / "a.txt", RATE)
    assert (recording.channels, recording.samples_uv.tolist()) == (channels, [[1, 5], [2, 7]])


@pytest.mark.parametrize(
    ("stated", "rate_hz"),
    [
        ("1,000 Hz", 1000),
        ("2.048 Hz", 2048),
        ("1 200 Hz", 1200),
        ("1.024 kHz", 1024),
        ("0,25 kHz", 250),
        ("250.000 Hz", 250),
    ],
)
def test_a_rate_in_the_title_may_have_a_thousands_mark(stated, rate_hz, tmp_path):
    path = table(tmp_path / "a.csv", [f"# Sampling rate: {stated}", "C3,Cz,C4"], EEG)
    assert bci.read(path).rate_hz == rate_hz


def test_a_unit_in_the_header_hides_no_electrode(tmp_path):
    names = ["C3 (mV)", "CB1 (mV)", "Fp1-F7 [mV]"]
    recording = bci.read(table(tmp_path / "a.csv", [",".join(names)], EEG / 1000), RATE)
    assert_allclose(recording.samples_uv, EEG)
