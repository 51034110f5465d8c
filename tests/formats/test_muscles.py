"""EMG is read as EMG: alone, beside EEG, and back from Intenta's own recordings."""

import edfio
import mne
import numpy as np
import pytest
from numpy.testing import assert_allclose

import bci
from bci.formats import Recorder
from bci.sources import open_source
from tests.formats import samples
from tests.formats.samples import EEG, LABELS, RATE, TIMES, eeg, said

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
