"""Cut trials, MATLAB layouts, both kinds of CNT, and channels in rows."""

import mne
import numpy as np
import pytest
import scipy.io
from numpy.testing import assert_allclose

import bci
from tests.bci.inputs.formats import samples
from tests.bci.inputs.formats.samples import (
    EEG,
    LABELS,
    RATE,
    TIMES,
    cells,
    eeg,
    found,
    mat,
    said,
    table,
)

NAMES = ["left", "left", "right", "left"]
EPOCHS = eeg(3, 2000).reshape(3, 4, 500).transpose(1, 0, 2)
"""Four trials of 2 s, each of which starts 0.4 s before its cue."""


def mne_epochs():
    events = np.array([[1000 * n, 0, 1 + (name == "right")] for n, name in enumerate(NAMES)])
    info = mne.create_info(LABELS, RATE, "eeg")
    return mne.EpochsArray(
        EPOCHS * 1e-6, info, events, -0.4, {"left": 1, "right": 2}, verbose=False
    )


def as_fif(folder):
    mne_epochs().save(folder / "a-epo.fif", verbose=False)
    return folder / "a-epo.fif"


def as_set(folder, *, apart=False, more=(), **fields):
    events = [(name, 500.0 * n + 101) for n, name in enumerate(NAMES)] + list(more)
    content = {"nbchan": 3, "pnts": 500, "trials": 4, "srate": 250.0, "xmin": -0.4} | fields
    content["data"] = "old name.fdt" if apart else EPOCHS.transpose(1, 2, 0)
    content["chanlocs"] = np.array([(label,) for label in LABELS], [("labels", object)])
    content["event"] = np.array(events, [("type", object), ("latency", object)])
    scipy.io.savemat(folder / "a.set", content, appendmat=False)
    EPOCHS.transpose(0, 2, 1).astype("<f4").tofile(folder / "a.fdt")
    return folder / "a.set"


def as_data_frame(folder, names=("time", "condition", "epoch")):
    columns = {
        "time": np.tile(np.arange(-100, 400) / RATE, 4),
        "condition": np.repeat(NAMES, 500).tolist(),
        "epoch": np.repeat([0, 1, 2, 5], 500),
    }
    top = [",".join([*names, *LABELS])]
    return table(folder / "a.csv", top, [*(columns[x] for x in names), *np.hstack(EPOCHS)])


@pytest.mark.parametrize(
    "make",
    [
        as_fif,
        as_set,
        lambda folder: as_set(folder, apart=True),
        lambda folder: as_set(folder, more=[("right", 950.0)]),  # the next cue, seen twice
        as_data_frame,
        lambda folder: as_data_frame(folder, ("time", "condition")),
    ],
)
def test_epochs_are_joined_with_a_cue_each_and_a_gap_between(make, tmp_path):
    recording = bci.read(make(tmp_path))
    assert (recording.rate_hz, recording.channels) == (RATE, LABELS)
    assert_allclose(recording.samples_uv, np.hstack(EPOCHS), atol=1e-4)
    gaps = [(2.0 * n, "BAD_gap") for n in (1, 2, 3)]
    assert found(recording) == sorted([(2 * n + 0.4, x) for n, x in enumerate(NAMES)] + gaps)
    assert_allclose([m.duration_s for m in recording.markers if m.label in NAMES], 1.6)
    assert (said(recording, "4 cut trials"), said(recording, "Gaps")) == (True, False)


def test_an_epoch_that_eeglab_marks_for_rejection_is_bad(tmp_path):
    recording = bci.read(as_set(tmp_path, reject={"rejmanual": [0, 1, 0, 0], "rejjp": []}))
    assert bci.Marker(2.0, "BAD_epoch", 2.0) in recording.markers


def test_averages_are_refused(tmp_path):
    mne_epochs().average().save(tmp_path / "a-ave.fif", verbose=False)
    with pytest.raises(bci.BciError, match="averages"):
        bci.read(tmp_path / "a-ave.fif")


def test_stacked_trials_without_a_clock_and_with_a_class_zero(tmp_path):
    columns = [np.repeat([1, 2, 3, 4], 250), *EEG, np.repeat([0, 0, 2, 1], 250)]
    recording = bci.read(table(tmp_path / "a.csv", ["trial,C3,Cz,C4,label"], columns), RATE)
    cues = [cue for cue in found(recording) if cue[1] != "BAD_gap"]
    assert cues == [(0, "0"), (1, "0"), (2, "2"), (3, "1")]
    assert len(recording.markers) == 7


def test_a_continuous_signal_with_numbered_trials_has_no_joins(tmp_path):
    columns = [TIMES, np.arange(1000) // 125, *EEG.cumsum(axis=1) / 9, ["left"] * 1000]
    recording = bci.read(table(tmp_path / "a.csv", ["time,trial,C3,Cz,C4,label"], columns))
    assert found(recording) == [(n / 2, "left") for n in range(8)]


def bnci_run(values, trial, y, **more):
    classes = cells("left hand", "right hand")
    return {"X": values.T, "fs": 250.0, "trial": trial, "y": y, "classes": classes} | more


def test_bnci_runs_are_joined(tmp_path):
    runs = [bnci_run(EEG, [], []), bnci_run(EEG, [251], [2]), bnci_run(EEG, [1, 501], [1, 2])]
    recording = bci.read(mat(tmp_path, data=cells(*runs)))
    assert_allclose(recording.samples_uv, np.tile(EEG, 3))
    assert sorted(found(recording)) == [
        *((4, "BAD_gap"), (5, "right hand"), (8, "BAD_gap"), (8, "left hand"), (10, "right hand"))
    ]


def test_bnci_s_copy_of_the_competition_s_set_has_eye_channels_and_late_cues(tmp_path):
    run = bnci_run(eeg(6), [1, 126], [1, 2], artifacts=[0, 1], gender="f")
    recording = bci.read(mat(tmp_path, data=run))
    assert recording.channels == LABELS
    assert found(recording) == [(3, "left hand"), (3.5, "right hand"), (3.5, "BAD_artifact")]


@pytest.mark.parametrize(
    ("marks", "labels"),
    [
        ({"y": [1, -1, 1]}, "foot left foot"),
        ({"y": [2, 1, np.nan], "className": cells("right", "tongue")}, "tongue right"),
        ({"y": [0, 1, 0]}, "0 1 0"),
        ({}, ""),
    ],
)
def test_bbci_competition_files(marks, labels, tmp_path):
    facts = {"fs": 250.0, "clab": cells(*LABELS), "classes": cells("left", "foot")}
    counts = (EEG.T * 10).round().astype(np.int16)
    recording = bci.read(mat(tmp_path, cnt=counts, nfo=facts, mrk={"pos": [251, 501, 751]} | marks))
    assert_allclose(recording.samples_uv, EEG, atol=0.051)
    assert found(recording) == list(enumerate(labels.split(), 1))


def test_matlab_files_that_are_refused(tmp_path):
    with pytest.raises(bci.BciError, match=r"variables \(signal\) are in no layout"):
        bci.read(mat(tmp_path, signal=EEG))
    with pytest.raises(bci.BciError, match="differ in number"):
        bci.read(mat(tmp_path, data=bnci_run(EEG, [1, 2, 3], [1, 2])))


@pytest.mark.parametrize("width", [2, 4])
def test_neuroscan_s_sample_width_without_a_count_of_samples(width, tmp_path):
    recording = bci.read(samples.neuroscan(tmp_path, width=width, counted=False))
    assert_allclose(recording.samples_uv, EEG, atol=0.03)


@pytest.mark.filterwarnings("ignore:invalid value")  # the electrodes have no positions
def test_neuroscan_agrees_with_mne(tmp_path):
    raw = mne.io.read_raw_cnt(path := samples.neuroscan(tmp_path), verbose="critical")
    assert_allclose(bci.read(path).samples_uv, raw.get_data() * 1e6, atol=1e-4)


@pytest.mark.parametrize("container", [b"RIFF", b"RF64"])
@pytest.mark.parametrize("offset_uv", [0, -50_000])
def test_ant_decodes_every_method_at_both_widths(container, offset_uv, tmp_path):
    recording = bci.read(samples.ant(tmp_path, EEG / 2 + offset_uv, container=container))
    assert_allclose(recording.samples_uv, EEG / 2 + offset_uv, atol=0.0051)
    assert found(recording) == samples.MARKERS


def test_ant_refuses_samples_that_lost_their_place(tmp_path):
    content = bytearray((path := samples.ant(tmp_path)).read_bytes())
    content[content.index(b"data") + 12] ^= 0x10
    path.write_bytes(content)
    with pytest.raises(bci.BciError, match="damaged"):
        bci.read(path)


def test_channels_in_rows_with_decimal_commas_and_no_header(tmp_path):
    lines = (";".join(f"{x:.2f}".replace(".", ",") for x in row) for row in EEG)
    (tmp_path / "a.csv").write_text("\r\n".join(["Subject 1, rate 250", *lines]))
    recording = bci.read(tmp_path / "a.csv")
    assert_allclose(recording.samples_uv, EEG)
    assert (recording.rate_hz, said(recording, "each row is read as a column")) == (250, True)


def test_channels_in_rows_beneath_a_header_that_names_each_sample(tmp_path):
    top = [",".join(["channel", *(f"t{n}" for n in range(1000))])]
    recording = bci.read(table(tmp_path / "a.csv", top, [LABELS, *EEG.T]), RATE)
    assert (recording.channels, recording.markers) == (LABELS, [])
    assert_allclose(recording.samples_uv, EEG)


def test_a_row_for_each_trial_is_not_taken_for_a_channel(tmp_path):
    path = table(tmp_path / "a.csv", [], [*eeg(20).T, np.arange(20) % 2])
    with pytest.raises(bci.BciError, match="labelled trials"):
        bci.read(path, RATE)
