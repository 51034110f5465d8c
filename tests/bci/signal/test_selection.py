"""Which channels are taken as EEG, why the others are not, and overruling that."""

import json

import edfio
import mne
import numpy as np
import pytest
from numpy.testing import assert_allclose

import bci
from bci.signal.channels import EPOC, is_auxiliary, select_eeg
from bci.signal.units import check_units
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
from tools.testing import sample_files

CAP = "FCz FCC3h C3 Cz C4"


@pytest.mark.parametrize("trusting", [False, True])
@pytest.mark.parametrize(
    ("electrodes", "others"),
    [
        ("1Z 2Z 9Z 1L 2LB 1RA 10R", "BIP1 EOG"),
        ("Z1 Z2 L1 LL2 RA1 RB10", "Trigger"),
        (CAP, "BIP1 BIP12 AUX1 EXG1 EXG2 EXG3 DC01 AI1"),
        (CAP, "HEO VEO HEOL HEOR VEOU eog-l LO1 IO2 LOC E1 E2"),
        (CAP, "thumb_near middle_far litte_near gesture handPosX ProSupination Flex1 Sensor3"),
        (CAP, "X1 Y1 Z1"),
        ("eeg-0 eeg-1 eeg-2", "ring_near armeodummy-0"),
        (" ".join(EPOC), "Ref1 Ref2 CMS DRL GND"),
        ("Cz E1 E2 E3 E4", "VREF"),
        (f"{CAP} CB1 T1 Sp2 PO11 Fp1-F7 FC3-CP3", "EMG1-EMG2"),
        ("Cz Reference", ""),
        (" ".join(f"{bank}{n}" for bank in "ABCDEFGH" for n in range(1, 33)), "EXG1 GSR1 Status"),
    ],
)
def test_electrodes_among_other_channels(electrodes, others, trusting):
    labels = [*electrodes.split(), *others.split()]
    selection = select_eeg(labels, trusting=trusting)
    assert [labels[row] for row in selection.rows] == electrodes.split()
    assert [labels[row] for row in selection.left_out] == others.split()


def test_stated_types_and_units_count_unless_all_are_wrong():
    labels = ["Ch1", "Ch2", "Ch3", "Ch4"]
    selection = select_eeg(labels, types=["EEG", "EOG", "EEG", ""], units=["uV", "uV", "deg", ""])
    assert selection.left_out == {1: "eye channel", 2: "not measured in volts"}
    assert select_eeg(labels, types=["AUX"] * 4).rows == [0, 1, 2, 3]


def test_channels_in_different_units_come_to_one():
    to_uv, check = check_units(EEG / [[1e3], [1], [1e3]], ["mV", "uV", ""])
    assert (to_uv.ravel().tolist(), check.note) == ([1e3, 1, 1e3], None)


def test_a_glove_beside_eeg_without_a_unit_does_not_decide_the_unit(tmp_path):
    labels = [*LABELS, "thumb_near", "ring_far", "gesture", "Elbow", "roll"]
    values = np.vstack([EEG, eeg(5) * 1e-5])
    path = sample_files.write_gdf(tmp_path / "a.gdf", labels, values, RATE, [], version=1, unit="")
    assert_allclose(bci.read(path).samples_uv, EEG, atol=0.01)


@pytest.mark.parametrize("label", ["", "Channel 4"])
def test_an_unlabelled_channel_is_a_trigger_if_it_holds_codes(label, tmp_path):
    trigger = edfio.EdfSignal(np.roll(codes() % 768, 100), RATE, label=label)
    recording = bci.read(samples.edf(tmp_path, more=[trigger]))
    assert recording.channels == LABELS
    assert found(recording) == sorted([*MARKERS, (1.4, "1"), (2.9, "2")])
    assert list(recording.why_left_out.values()) == ["markers"]
    recording = bci.read(samples.edf(tmp_path, more=[edfio.EdfSignal(EEG[0], RATE, label=label)]))
    assert (recording.channels, found(recording)) == (LABELS, MARKERS)


def test_a_trigger_channel_in_a_format_that_lists_some_of_its_events(tmp_path):
    values, labels = np.vstack([EEG, codes()]), [*LABELS, "Trigger"]
    path = sample_files.write_ant(tmp_path / "a.cnt", labels, values, RATE, samples.EVENTS[:1])
    recording = bci.read(path)
    assert (recording.channels, found(recording)) == (LABELS, MARKERS)


def test_a_trigger_among_numbered_channels_but_not_a_flat_electrode(tmp_path):
    path = table(
        tmp_path / "a.csv", ["time,ch1,ch2,ch3,ch4"], [TIMES, *EEG[:2], TIMES * 0, codes()]
    )
    recording = bci.read(path)
    assert (recording.channels, found(recording)) == (["ch1", "ch2", "ch3"], MARKERS)


def test_fif_says_which_electrodes_are_bad_or_serve_the_eyes(tmp_path):
    info = mne.create_info([*LABELS, "Fp1"], RATE, ["eeg"] * 3 + ["eog"])
    info["bads"] = ["Cz"]
    mne.io.RawArray(eeg(4) * 1e-6, info, verbose=False).save(tmp_path / "a_raw.fif", verbose=False)
    recording = bci.read(tmp_path / "a_raw.fif")
    assert (recording.channels, recording.bad_channels) == (LABELS, ["Cz"])
    assert recording.why_left_out == {"Fp1": "eye channel"}
    assert_allclose(recording.without_bad_channels().samples_uv, eeg(4)[[0, 2]], atol=1e-4)
    overruled = bci.read(tmp_path / "a_raw.fif", keep="cz,fp1")
    assert (overruled.channels, overruled.bad_channels) == ([*LABELS, "Fp1"], [])


def test_nic_describes_its_channels_outside_the_usual_element(tmp_path):
    described = "".join(
        f"<channel><name>{x}</name><unit>nanovolts</unit></channel>" for x in LABELS
    )
    header, *rest = sample_files.xdf_stream(1, "NIC", "EEG", RATE, 100 + TIMES, EEG * 1000)
    body = header[7:].replace(b"<channels></channels>", described.encode())
    header = b"\4" + (len(body) + 2).to_bytes(4, "little") + header[5:7] + body
    recording = bci.read(sample_files.write_xdf(tmp_path / "a.xdf", iter([header, *rest])))
    assert recording.channels == LABELS
    assert_allclose(recording.samples_uv, EEG, atol=0.01)


@pytest.mark.parametrize("kind", samples.EVERY_KIND)
def test_any_format_drops_and_renames(kind, tmp_path):
    recording = bci.read(samples.EVERY_KIND[kind](tmp_path), keep=["c4=CP4"], drop="C3")
    assert recording.channels == ["Cz", "CP4"]
    assert "dropped on request" in recording.why_left_out.values()
    assert_allclose(recording.samples_uv, EEG[1:], atol=0.03)


@pytest.mark.parametrize(
    ("make", "label"),
    [
        (lambda folder: samples.neuroscan(folder, ["C3", "Cz", "BIP1"]), "BIP1"),
        (lambda folder: table(folder / "a.csv", ["t,C3,Cz,HEOG"], [TIMES, *EEG]), "HEOG"),
    ],
)
def test_a_channel_that_was_left_out_is_kept_and_then_decoded(make, label, tmp_path):
    path = make(tmp_path)
    assert label in bci.read(path).left_out
    recording = bci.read(path, keep=label.lower())
    assert (recording.channels[2], label in recording.left_out) == (f"{label} (kept)", False)
    assert not is_auxiliary(recording.channels[2])
    assert_allclose(recording.samples_uv, EEG, atol=0.03)


@pytest.mark.parametrize(
    ("how", "words"),
    [
        ({"keep": "BIP9"}, "no channel 'BIP9'.*C3"),
        ({"drop": "Oz"}, "no channel 'Oz'"),
        ({"drop": "C3,Cz,C4"}, "no EEG channels"),
        ({"keep": "C3=C4"}, "two channels the name C4"),
        ({"keep": "C3="}, "cannot use"),
        ({"keep": "Slow"}, "not sampled with the EEG"),
        ({"encoding": "klingon"}, "no encoding 'klingon'"),
        ({"encoding": "hex"}, "no encoding 'hex'"),
    ],
)
def test_an_option_that_does_not_fit_is_refused(how, words, tmp_path):
    path = samples.edf(tmp_path, more=[edfio.EdfSignal(EEG[0, :40], 10, label="Slow")])
    with pytest.raises(bci.BciError, match=words):
        bci.read(path, **how)


def test_inspect_says_why_and_takes_the_options(intenta, tmp_path):
    cues = ["a,b=1" if code == 769 else "" for code in codes()]
    quoted = [f'"{cue}"' for cue in cues]
    path = table(tmp_path / "a.csv", ["time,C3,Cz,VEO,label"], [TIMES, *EEG, quoted])
    text = intenta("inspect", path).stdout
    assert all(words in text for words in ("eye channel: VEO", "--keep NAME", r"a\,b=1  ×1"))
    facts = json.loads(
        intenta("inspect", path, "--keep", "VEO=C4", "--drop", "Cz", "--json").stdout
    )
    assert (facts["channels"], facts["why_left_out"]["Cz"]) == (["C3", "C4"], "dropped on request")
    assert not said(bci.read(path), "encoding")
