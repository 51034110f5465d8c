"""EMG is read as EMG: alone, beside EEG, and back from Intenta's own recordings."""

import edfio
import mne
import numpy as np
import pytest
from numpy.testing import assert_allclose

import bci
from bci.inputs.formats import Recorder
from bci.inputs.sources import open_source
from tests.bci.inputs.formats import samples
from tests.bci.inputs.formats.samples import EEG, LABELS, RATE, TIMES, codes, eeg, said
from tools.testing.sample_files import write_xdf, xdf_stream

EMG = eeg(2) * 5


def beside_eeg(folder, labels=("EMG1", "FCR")):
    more = [
        edfio.EdfSignal(row / 1000, RATE, label=label, physical_dimension="mV")
        for label, row in zip(labels, EMG, strict=True)
    ]
    return samples.edf(folder, more=more)


def test_a_file_of_emg_alone_is_read(tmp_path):
    recording = bci.read(samples.table(tmp_path / "a.csv", ["time,emg1,Left EMG"], [TIMES, *EMG]))
    assert recording.channels == recording.muscles == ["EMG1", "EMG Left"]
    assert_allclose(recording.samples_uv, EMG)
    assert not said(recording, "places are unknown")


def test_emg_beside_eeg_is_taken_on_request_in_its_own_unit(tmp_path):
    path = beside_eeg(tmp_path)
    assert (bci.read(path).channels, bci.read(path).left_out) == (LABELS, ["EMG1", "FCR"])
    recording = bci.read(path, muscles=True)
    assert (recording.channels, recording.left_out) == ([*LABELS, "EMG1", "EMG FCR"], [])
    assert_allclose(recording.samples_uv, np.vstack([EEG, EMG]), atol=0.03)


def test_a_replay_has_the_muscles(tmp_path):
    source = open_source(f"replay:{beside_eeg(tmp_path)}", realtime=False)
    assert source.info.channels == (*LABELS, "EMG1", "EMG FCR")


def test_the_chin_of_a_sleep_study_is_no_limb(tmp_path):
    recording = bci.read(beside_eeg(tmp_path, ("EMG chin", "ECG")), muscles=True)
    assert recording.channels == LABELS


def test_a_muscle_whose_label_happens_to_hold_trig_is_no_trigger(tmp_path):
    labels = ["EMG ExtLeft", "EMG ExtRight", "EMG Trigno 1"]
    path = samples.table(
        tmp_path / "a.csv", [",".join(["time", *labels, "EMG trigger"])], [TIMES, *EEG, codes()]
    )
    recording = bci.read(path)
    assert (recording.channels, samples.found(recording)) == (labels, samples.MARKERS)


def test_a_stated_type_makes_a_muscle(tmp_path):
    info = mne.create_info([*LABELS, "7", "BIP1"], RATE, ["eeg"] * 3 + ["emg"] * 2)
    mne.io.RawArray(np.vstack([EEG, EMG]) * 1e-6, info, verbose="error").save(
        tmp_path / "a_raw.fif", verbose="error"
    )
    assert bci.read(tmp_path / "a_raw.fif", muscles=True).muscles == ["EMG 7", "EMG BIP1"]


@pytest.mark.parametrize(
    ("how", "muscles"),
    [({"keep": "Cz=EMG thigh"}, ["EMG thigh", "EMG1", "EMG FCR"]), ({"drop": "FCR"}, ["EMG1"])],
)
def test_the_user_names_and_drops_muscles(how, muscles, tmp_path):
    assert bci.read(beside_eeg(tmp_path), muscles=True, **how).muscles == muscles


def test_what_was_recorded_as_a_muscle_comes_back_as_one(tmp_path):
    with Recorder(tmp_path / "a.vhdr", [*LABELS, "EMG flexors", "EMG extensors"], RATE) as recorder:
        recorder.write(np.vstack([EEG, EMG]))
    assert bci.read(tmp_path / "a.vhdr").muscles == ["EMG flexors", "EMG extensors"]


def bursts(times_s):
    """Quiet but for a burst from 2 to 3 s."""
    noise = np.random.default_rng(0).normal(0, 5, (1, len(times_s)))
    return noise * np.where((times_s >= 2) & (times_s < 3), 30, 1)


def burst_s(recording):
    loud = np.flatnonzero(np.abs(np.nan_to_num(recording.samples_uv[-1])) > 25)
    return loud[[0, -1]] / recording.rate_hz


@pytest.mark.parametrize(("eeg_hz", "read_hz"), [(250, 250), (125, 250)])
def test_emg_at_its_own_rate_is_brought_to_one_with_the_eeg(eeg_hz, read_hz, tmp_path):
    alpha = 20 * np.sin(2 * np.pi * 10 * np.arange(4 * eeg_hz) / eeg_hz)
    emg = bursts(np.arange(4000) / 1000)[0]
    signals = [edfio.EdfSignal(alpha, eeg_hz, label="C3"), edfio.EdfSignal(emg, 1000, label="EMG")]
    edfio.Edf(signals).write(tmp_path / "a.edf")
    recording = bci.read(tmp_path / "a.edf", muscles=True)
    assert (recording.channels, recording.rate_hz) == (["C3", "EMG"], read_hz)
    assert_allclose(recording.samples_uv[0, 9:-9], 20 * np.sin(20 * np.pi * TIMES[9:-9]), atol=0.2)
    assert_allclose(burst_s(recording), [2, 3], atol=0.02)


def test_a_second_stream_of_emg_is_aligned_by_its_stamps(tmp_path):
    own_s = 0.7 + np.arange(3000) / 1000
    emg = (2, "Arm", "EMG", 1000, 100 + own_s, bursts(own_s))
    eeg_stream = xdf_stream(1, "Amp", "EEG", RATE, 100 + TIMES, EEG, labels=LABELS)
    recording = bci.read(write_xdf(tmp_path / "a.xdf", eeg_stream, xdf_stream(*emg)), muscles=True)
    assert recording.channels == [*LABELS, "EMG Channel 1"]
    assert_allclose(burst_s(recording), [2, 3], atol=0.02)
    assert np.isnan(recording.samples_uv[3, :170]).all()
    assert bci.read(write_xdf(tmp_path / "b.xdf", xdf_stream(*emg))).muscles == ["EMG Channel 1"]
