"""Files from a real room: lost packets, idle lines, broken labels, and recordings cut short."""

import os

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import bci
from bci.inputs.formats import Recorder, is_cut_short
from bci.inputs.formats.machinery import limits, text
from bci.inputs.formats.machinery.triggers import trigger_markers
from bci.signal.bridging import BRIDGED_LABEL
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

ALPHA = 20 * np.sin(2 * np.pi * np.array([[9], [10], [11]]) * TIMES) + EEG / 40
COUNTER = np.arange(1000) % 256


def lossy(folder, clock, lost):
    columns = [{"time": TIMES, "counter": COUNTER}[clock], *ALPHA, codes()]
    rows = np.delete(columns, lost, axis=1)
    return bci.read(table(folder / "a.csv", [f"{clock},C3,Cz,C4,marker"], rows), RATE)


@pytest.mark.parametrize("clock", ["time", "counter"])
def test_short_losses_are_bridged_counted_and_leave_the_cues_on_time(clock, tmp_path):
    lost = [100, 255, 300, 302, *range(400, 412), 512]
    recording = lossy(tmp_path, clock, lost)
    assert_allclose(recording.samples_uv, ALPHA, atol=4)
    spans = [m for m in recording.markers if m.label == BRIDGED_LABEL]
    assert [round(m.duration_s * RATE) for m in spans] == [1, 1, 1, 1, 12, 1]
    assert [cue for cue in found(recording) if cue[1] != BRIDGED_LABEL] == MARKERS
    assert said(recording, "bridged: 6, 1.7%")


@pytest.mark.parametrize("clock", ["time", "counter"])
def test_a_longer_loss_is_a_gap(clock, tmp_path):
    recording = lossy(tmp_path, clock, range(400, 425))
    assert found(recording) == [(1.0, "769"), (1.6, "BAD_gap"), (2.4, "770")]


def test_packets_that_came_twice_or_out_of_order_are_put_right(tmp_path):
    order = [*range(101), 100, *range(101, 255), 256, 255, *range(257, 408), *range(404, 1000)]
    rows = np.array([COUNTER, *EEG, codes()])[:, order]
    recording = bci.read(table(tmp_path / "a.csv", ["counter,C3,Cz,C4,marker"], rows), RATE)
    assert_array_equal(recording.samples_uv, EEG)
    assert (found(recording), said(recording, "put right: 6")) == (MARKERS, True)


def test_a_counter_that_starts_afresh_costs_no_sample(tmp_path):
    counter = np.where(TIMES < 2, COUNTER, (COUNTER - 9) % 256)
    recording = bci.read(table(tmp_path / "a.csv", ["counter,C3,Cz,C4"], [counter, *EEG]), RATE)
    assert_array_equal(recording.samples_uv, EEG)
    assert found(recording) == [(2.0, "BAD_gap")]


@pytest.mark.parametrize("counted", [False, True])
def test_the_rate_is_found_through_a_tenth_of_the_samples_lost(counted, tmp_path):
    taken = np.flatnonzero(np.random.default_rng(0).random(5000) > 0.1)
    # Beside a counter, the stamps are those of the bursts in which the samples came.
    clocks = [1.7e9 + taken // 60 * 60 / RATE, taken % 256] if counted else [taken / RATE]
    top = ["time,counter,C3,Cz,C4" if counted else "time,C3,Cz,C4"]
    recording = bci.read(table(tmp_path / "a.csv", top, [*clocks, *eeg(3, len(taken))]))
    assert (recording.rate_hz, recording.samples_uv.shape[1]) == (RATE, np.ptp(taken) + 1)
    assert {marker.label for marker in recording.markers} == {BRIDGED_LABEL}


@pytest.mark.parametrize("value", [1, 5, 0.5])
def test_a_trigger_that_never_changes_is_no_event(value):
    assert trigger_markers(np.full(1000, value), RATE)[0] == []


def labelled(folder, labels, *, first=False):
    column = [labels.get(row, "") for row in range(1000)]
    if first:
        return table(folder / "a.csv", ["marker,time,C3,Cz,C4"], [column, TIMES, *EEG])
    return table(folder / "a.csv", ["time,C3,Cz,C4,marker"], [TIMES, *EEG, column])


@pytest.mark.parametrize("first", [False, True])
@pytest.mark.parametrize("label", ['"left\nhand"', '"left\r\n\r\nhand"'])
def test_a_line_break_in_a_quoted_label_is_one_marker(label, first, tmp_path, monkeypatch):
    path = labelled(tmp_path, {250: label, 625: label}, first=first)
    # So that the second label lies across two blocks.
    monkeypatch.setattr(text, "_BLOCK_CHARS", path.read_text().rindex("hand"))
    recording = bci.read(path)
    assert found(recording) == [(1.0, "left hand"), (2.5, "left hand")]
    assert_array_equal(recording.samples_uv, EEG)


@pytest.mark.parametrize("first", [False, True])
def test_stray_quotes_swallow_no_samples(first, tmp_path):
    recording = bci.read(labelled(tmp_path, {250: '"left', 255: 'right"'}, first=first))
    assert recording.samples_uv.shape[1] >= 999


def test_a_crown_s_table_has_its_stamps_in_milliseconds(tmp_path):
    jitter_ms = np.random.default_rng(0).uniform(-1, 1, 1000)
    stamps_ms = 1.7e12 + np.arange(1000) / 0.256 + jitter_ms
    columns = [np.arange(1000), *eeg(8), np.zeros(1000), stamps_ms, codes()]
    recording = bci.read(table(tmp_path / "a.csv", [], columns, "\t"))
    assert (recording.rate_hz, recording.channels[:3]) == (256, ["CP3", "C3", "F5"])
    assert [marker.label for marker in recording.markers] == ["769", "770"]


@pytest.fixture
def recorded(tmp_path):
    with Recorder(tmp_path / "a.vhdr", LABELS, RATE) as recorder:
        recorder.write(EEG)
        recorder.mark(1.0, "left")
        recorder.mark(3.9, "end")
    return recorder.path


def never_closed(path):
    path.write_bytes(path.read_bytes().partition(b"; Closed")[0])


@pytest.mark.parametrize(
    ("suffix", "kept", "closed"),
    [(".eeg", 0.999, True), (".eeg", 0, True), (".vmrk", 0.95, True), (".eeg", 0.4, False)],
)
def test_a_recording_that_was_cut_short_says_so(suffix, kept, closed, recorded):
    if not closed:
        never_closed(recorded)
    assert not is_cut_short(recorded)
    assert not bci.read(recorded).cut_short
    part = recorded.with_suffix(suffix)
    os.truncate(part, int(part.stat().st_size * kept))
    assert is_cut_short(recorded)
    assert bci.read(recorded).cut_short
    assert said(bci.read(recorded), "cut short")


def test_whatever_was_recorded_is_read_back_past_the_limits(recorded, monkeypatch):
    foreign = samples.edf(recorded.parent)
    monkeypatch.setattr(limits, "MAX_VALUES", 100)
    monkeypatch.setattr(limits, "MAX_CHANNELS", 2)
    assert_allclose(bci.read(recorded).samples_uv, EEG, atol=1e-4)
    assert_allclose(bci.read(recorded, drop="C3").samples_uv, EEG[1:], atol=1e-4)
    assert_allclose(bci.read(recorded).samples_uv, EEG, atol=1e-4)
    with pytest.raises(bci.BciError, match="limit"):
        bci.read(foreign)
