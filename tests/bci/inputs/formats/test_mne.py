"""MNE's Raw and Epochs are recordings too, and the way there and back loses nothing."""

from dataclasses import fields, replace
from datetime import UTC, datetime
from pathlib import Path

import mne
import numpy as np
import pytest
from numpy.testing import assert_allclose

import bci
from bci import Marker
from bci.signal.trials import length_warnings
from tests.bci.inputs.formats.samples import EEG, LABELS, RATE, codes, eeg, found


@pytest.fixture
def raw():
    names, types = ["EEG C3-REF", "VEOG", "Cz", "FCR", "C4", "STI"], ["eeg", "eog", "eeg", "emg"]
    info = mne.create_info(names, RATE, [*types, "eeg", "stim"])
    info.set_meas_date(datetime(2020, 1, 1, tzinfo=UTC))
    info["bads"] = ["EEG C3-REF", "VEOG"]
    volts = np.vstack([eeg(5) * 1e-6, codes()])
    given = mne.io.RawArray(volts, info, first_samp=500, verbose="error")
    return given.set_annotations(mne.Annotations([0.5, 2.6], [2, 0.2], ["left", "BAD_blink"]))


def test_a_recording_comes_back_from_mne_as_it_was():
    faint = np.vstack([EEG, eeg(2)]) * 1e-4
    faint[0, 5] = np.nan
    markers = [Marker(1 / 256, "Boundary"), Marker(2.0, "BAD_gap"), Marker(3.5, "a,b;c", 4.0)]
    channels = ["C3", "BIP1 (kept)", "10", "Channel 4", "EMG flexors"]
    left_out = {"HEOG": "eye channel"}
    recording = bci.Recording(
        256.0, channels, faint, markers, ["HEOG"], ["A note."], Path("a.edf"), left_out, ["10"]
    )
    raw = recording.to_mne()
    assert raw.get_channel_types() == ["eeg"] * 4 + ["emg"]
    assert raw.info["chs"][0]["loc"][0] < 0
    assert_allclose(raw.get_data(), faint * 1e-6)
    back = bci.read(raw.copy())
    assert_allclose(back.samples_uv, faint)
    for field in fields(recording):
        if field.name not in ("samples_uv", "mne_remainder"):
            assert getattr(back, field.name) == getattr(recording, field.name), field.name


def test_a_raw_gives_its_units_annotations_and_bad_channels(raw):
    recording = bci.read(raw)
    assert (recording.channels, recording.bad_channels) == ([*LABELS, "EMG FCR"], ["C3"])
    assert_allclose(recording.samples_uv, eeg(5)[[0, 2, 4, 3]])
    assert found(recording) == [(0.5, "left"), (1.0, "769"), (2.5, "770"), (2.6, "BAD_blink")]


def test_a_raw_comes_back_with_all_that_intenta_does_not_use(raw):
    back = bci.read(raw).to_mne()
    assert (back.ch_names, back.first_samp) == (raw.ch_names, raw.first_samp)
    assert back.get_channel_types() == raw.get_channel_types()
    assert [back.info[x] for x in ("bads", "meas_date")] == [
        raw.info["bads"],
        raw.info["meas_date"],
    ]
    assert_allclose(back.get_data(), raw.get_data())
    assert_allclose(back.annotations.onset[[0, -1]], raw.annotations.onset)
    assert bci.read(back).markers == bci.read(raw).markers


@pytest.mark.parametrize("dated", [True, False])
def test_a_raws_annotations_come_back_as_they_were(raw, dated):
    raw.annotations.append([3.0], [0.1], ["pop"], [["Cz"]], extras=[{"by": "eye"}])
    raw = mne.concatenate_raws([raw, raw.copy()], verbose="error")
    if not dated:
        raw.set_meas_date(None)
    recording = bci.read(raw)
    assert list(recording.to_mne().annotations) == list(raw.annotations)
    recording.markers.append(Marker(7.0, "mine"))
    assert "mine" in recording.to_mne().annotations.description


def test_a_raw_that_was_filled_with_microvolts_is_corrected_in_plain_words():
    given = mne.io.RawArray(EEG, mne.create_info(LABELS, RATE, "eeg"), verbose="error")
    recording = bci.read(given)
    assert_allclose(recording.samples_uv, EEG)
    assert "multiplied by 1e-06" in recording.notes[0]


def test_the_lengths_of_a_raws_cues_are_checked():
    cues = [Marker(0.0, "left", 0.2), Marker(1.5, "left", 0.5), Marker(3.0, "left", 0.9)]
    given = bci.Recording(RATE, LABELS, EEG, cues).to_mne()
    assert "differ in length" in length_warnings([given], {"left": "left"}, 4.0)[0]


def test_a_recording_that_was_changed_still_goes_to_mne(raw):
    recording = bci.read(raw)
    assert "EEG C3-REF" not in recording.without_bad_channels().to_mne().ch_names
    assert replace(recording, rate_hz=500.0).to_mne().info["sfreq"] == 500


def test_channels_can_be_dropped_from_a_recording_in_memory():
    recording = bci.Recording(RATE, LABELS, EEG, [bci.Marker(1.0, "left")])
    fewer = bci.read(recording, drop=LABELS[0])
    assert (fewer.channels, fewer.markers) == (list(LABELS[1:]), recording.markers)
    assert_allclose(fewer.samples_uv, EEG[1:])


def test_raws_that_mne_joined_have_a_gap():
    parts = [bci.Recording(RATE, LABELS, EEG).to_mne() for _ in range(2)]
    assert found(bci.read(mne.concatenate_raws(parts, verbose="error"))) == [(4.0, "BAD_gap")]


@pytest.mark.parametrize("preload", [False, True])
def test_epochs_are_trials_with_their_bad_spans(raw, preload):
    events = np.array([[750, 0, 1], [1125, 0, 2], [1490, 0, 1]])
    how = {"baseline": None, "reject_by_annotation": False, "preload": preload, "verbose": "error"}
    epochs = mne.Epochs(raw, events, {"left": 1, "right": 2}, -0.2, 0.796, **how)
    count, recording = len(epochs.events), bci.read(epochs)
    assert found(recording) == [(0.2, "left"), (1, "BAD_gap"), (1.2, "right"), (1.3, "BAD_blink")]
    assert_allclose(recording.samples_uv[0, :250], eeg(5)[0, 200:450])
    assert (recording.bad_channels, len(epochs.events)) == (["C3"], count)


@pytest.mark.parametrize("given", [EEG, None, [7]])
def test_anything_else_is_refused_by_its_kind(given):
    with pytest.raises(bci.BciError, match="is no recording"):
        bci.calibrate(given, classes={"left": "1", "right": "2"})
