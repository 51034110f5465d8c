import mne
import numpy as np
import pytest

from bci.signal.channels import (
    EPOC,
    canonical,
    flat_position,
    name_channels,
    nearest,
    pick_eeg,
    position,
)
from bci.signal.units import check_unit, stated_scale
from tests.bci.inputs.formats.samples import EEG


@pytest.mark.parametrize(
    "label", ["C3", "c3", "C3..", "EEG C3-REF", "EEG.C3", "EEG:C3", " C3-A2 ", "C3 (uV)", "RAW_C3"]
)
def test_spellings_of_one_electrode(label):
    assert canonical(label) == "C3"


def test_old_names_and_letter_case():
    labels = ["T3", "t4", "T5", "T6", "FP1", "Fcz.", "ffc1H"]
    assert [canonical(x) for x in labels] == ["T7", "T8", "P7", "P8", "Fp1", "FCz", "FFC1h"]


@pytest.mark.parametrize("label", ["", "EEG 1", "CQ.C3", "CQ_C3", "POW.C3.Alpha", "C3-C4", "C33"])
def test_what_is_no_electrode(label):
    assert (canonical(label), position(label), flat_position(label)) == (None, None, None)


def test_positions_agree_with_mnes_spherical_layout():
    places = mne.channels.make_standard_montage("spherical_1005").get_positions()["ch_pos"]
    assert len(places) > 300
    for name, place in places.items():
        assert position(name) == pytest.approx(place / np.linalg.norm(place), abs=1e-3)


def test_the_head_map_has_the_nose_up_and_the_left_on_the_left():
    for name, place in {"Cz": (0, 0), "Fpz": (0, 0.8), "C3": (-0.4, 0), "T10": (1, 0)}.items():
        assert flat_position(name) == pytest.approx(place, abs=1e-9)


def test_nearest():
    assert (nearest("C3", EPOC), nearest("C4", ["c4..", "C2"])) == ("FC5", "c4..")
    assert nearest("C3", ["EEG 1"]) is None


@pytest.mark.parametrize(
    ("labels", "picks"),
    [
        (["Timestamp", "Counter", "Interpolate", "AF3", "F7", "HardwareMarker"], [3, 4]),
        (["EEG-Fz", "EEG-0", "EOG-left", "EXG1"], [0, 1]),
        (["Ch1", "Ch2", "weight", "ACC X"], [0, 1]),
        (["front", "back", "time"], [0, 1]),
    ],
)
def test_picking_eeg(labels, picks):
    assert pick_eeg(labels) == picks


def test_biosemis_numbered_c3_is_not_over_the_hand_area():
    assert not any(map(canonical, name_channels(["A3", "A4", "B1", "B2", "C3"])))


def test_spellings_of_units():
    assert {stated_scale(x) for x in ("uV", "µV", "μV", "?V", "ÂµV", "Microvolts")} == {1}
    assert [stated_scale(x) for x in ("V", "mV", "nV", "", "g")] == [1e6, 1e3, 1e-3, None, None]


@pytest.mark.parametrize("unit", [None, "V", "mV", "uV"])
@pytest.mark.parametrize("to_uv", [1, 1e3, 1e6])
def test_the_amplitude_decides_despite_offsets_and_dead_channels(unit, to_uv):
    values = np.vstack([EEG + 60_000, np.zeros(1000), np.full(1000, np.nan)]) / to_uv
    check = check_unit(values, unit)
    assert check.to_uv == to_uv
    assert (check.note is None) == (stated_scale(unit) == to_uv)


def test_a_flat_signal_decides_nothing():
    check = check_unit(np.ones((2, 500)), "mV")
    assert (check.to_uv, check.certain) == (1e3, False)
