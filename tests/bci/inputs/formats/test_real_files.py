import json
from collections import Counter

import mne
import numpy as np
import pytest
from numpy.testing import assert_allclose

import bci
from bci.inputs.formats import suggest_classes
from bci.signal.recording import Marker, Recording
from tests.bci.inputs.formats import samples


def test_real_files_give_their_known_values(shared, capfd):
    for expected in json.loads((shared / "formats" / "expected.json").read_text()):
        path = shared / "formats" / expected["file"]
        if "refuse" in expected:
            with pytest.raises(bci.BciError):
                bci.read(path)
            continue
        recording = bci.read(path)  # even those that state no rate
        assert recording.rate_hz == expected["rate_hz"], path
        assert recording.samples_uv.shape == (expected["n_channels"], expected["n_samples"]), path
        assert Counter(m.label for m in recording.markers) >= Counter(expected["markers"]), path
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize(
    "name", ["eeg/physionet/S002R04.edf", "eeg/graz-2b/B0401T.edf", "formats/status-channel.bdf"]
)
def test_edf_and_bdf_agree_with_mne(name, shared):
    recording, raw = bci.read(shared / name), mne.io.read_raw(shared / name, verbose="error")
    assert_allclose(recording.samples_uv, raw.get_data("eeg") * 1e6, atol=1e-6)
    if name.endswith("edf"):
        assert [m.label for m in recording.markers] == list(raw.annotations.description)
        assert_allclose([m.time_s for m in recording.markers], raw.annotations.onset)


@pytest.mark.parametrize(
    ("labels", "classes"),
    [
        ("768 769 770 781", {"left": "769", "right": "770"}),
        ("OVTK_GDF_Left OVTK_GDF_Foot", {"left": "OVTK_GDF_Left", "feet": "OVTK_GDF_Foot"}),
        ("OVTK_GDF_Right OVTK_GDF_Tongue", {"close": "OVTK_GDF_Right", "rest": "OVTK_GDF_Tongue"}),
        ("T0 T1 T2", {"left": "T1", "right": "T2", "rest": "T0"}),
        ("command/left left outcome/hit rest", {"left": "left", "rest": "rest"}),
        ("1 2 rest", {}),
    ],
)
def test_suggested_classes(labels, classes):
    markers = [Marker(0, label) for label in labels.split()]
    assert suggest_classes(Recording(250, ["C3"], np.zeros((1, 9)), markers)) == classes


def test_inspect_as_text(intenta, shared):
    done = intenta("inspect", shared / "formats" / "openvibe-graz.csv")
    for words in ("250 Hz", "2 min 16.1 s", "Epoch", "769  ×7", "3 good", "left=769,right=770"):
        assert words in done.stdout
    assert not done.stderr


def test_inspect_as_json_with_a_rate(intenta, tmp_path):
    path = samples.table(tmp_path / "a.csv", ["C3,C4,Battery"], [*samples.EEG * [[1], [0], [0]]])
    assert "--rate" in intenta("inspect", path, refused=True).stderr
    facts = json.loads(intenta("inspect", path, "--rate", 250, "--json").stdout)
    assert (facts["channels"], facts["left_out"], facts["duration_s"]) == (
        ["C3", "C4"],
        ["Battery"],
        4,
    )
    assert facts["quality"]["C4"] == {"state": "off", "reason": "flat"}
