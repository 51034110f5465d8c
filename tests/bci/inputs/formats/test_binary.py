import gzip
import struct

import edfio
import mne
import numpy as np
import pytest
from numpy.testing import assert_allclose

import bci
from tests.bci.inputs.formats import samples
from tests.bci.inputs.formats.samples import EEG, LABELS, MARKERS, RATE, TIMES, eeg, found, said
from tools.testing.sample_files import write_gdf, write_xdf, xdf_stream


def patch(path, at, data):
    content = bytearray(path.read_bytes())
    content[at : at + len(data)] = data
    path.write_bytes(content)
    return path


@pytest.mark.parametrize("kind", samples.EVERY_KIND)
def test_every_kind_gives_the_same_recording_in_silence(kind, tmp_path, capfd, caplog):
    path = samples.EVERY_KIND[kind](tmp_path)
    capfd.readouterr()
    caplog.clear()
    recording = bci.read(path)
    assert (recording.rate_hz, recording.channels, found(recording)) == (RATE, LABELS, MARKERS)
    assert_allclose(recording.samples_uv, EEG, atol=0.03)
    assert not said(recording, "corrected")
    assert capfd.readouterr() == ("", "")
    assert not caplog.records


@pytest.mark.parametrize("kind", ["edf", "bdf", "gdf 1", "ov", "xdf", "bci2000 stimuli"])
def test_the_content_counts_and_not_the_name(kind, tmp_path):
    path = samples.EVERY_KIND[kind](tmp_path).rename(tmp_path / "señal 1.TXT")
    assert found(bci.read(path)) == MARKERS


@pytest.mark.parametrize(
    ("unit", "scale", "note"),
    [
        ("", 1, "No known unit"),
        ("mV", 1e-3, None),
        ("uV", 1e-6, "corrected"),
        ("V", 1, "corrected"),
    ],
)
def test_the_unit_is_held_against_the_amplitude(unit, scale, note, tmp_path):
    recording = bci.read(samples.edf(tmp_path, unit=unit, values=EEG * scale))
    assert_allclose(recording.samples_uv, EEG, atol=0.03)
    assert said(recording, note) if note else not recording.notes


def test_edf_signals_at_other_rates_are_left_out(tmp_path):
    more = [edfio.EdfSignal(eeg(1, 4000)[0], 1000, label=x) for x in ("EMG", "Pz")]
    recording = bci.read(samples.edf(tmp_path, more=more))
    assert (recording.rate_hz, recording.left_out) == (RATE, ["EMG", "Pz"])


def test_an_interrupted_edf_keeps_its_cues_on_their_samples(tmp_path):
    path = samples.edf(tmp_path)
    content = path.read_bytes().replace(b"EDF+C", b"EDF+D").replace(b"+2.5\x14", b"+7.5\x14")
    path.write_bytes(
        content.replace(b"+2\x14\x14", b"+7\x14\x14").replace(b"+3\x14\x14", b"+8\x14\x14")
    )
    assert found(bci.read(path)) == [(1.0, "769"), (2.0, "BAD_gap"), (2.5, "770")]


@pytest.mark.parametrize(
    ("make", "at", "claim"),
    [(samples.edf, 236, b"99999999"), (samples.gdf, 236, struct.pack("<q", 2**50))],
)
def test_a_header_that_claims_more_gives_what_is_there(make, at, claim, tmp_path):
    recording = bci.read(patch(make(tmp_path), at, claim))
    assert_allclose(recording.samples_uv, EEG, atol=0.03)
    assert said(recording, "cut short")


@pytest.mark.parametrize("kind", ["edf", "gdf 1", "ov", "xdf", "eeglab with fdt"])
def test_a_cut_file_gives_its_beginning(kind, tmp_path):
    path = samples.EVERY_KIND[kind](tmp_path)
    data = path.with_suffix(".fdt") if "fdt" in kind else path
    data.write_bytes(data.read_bytes()[:-2001])
    recording = bci.read(path)
    count = recording.samples_uv.shape[1]
    assert 250 <= count < 1000
    assert_allclose(recording.samples_uv, EEG[:, :count], atol=0.03)
    assert said(recording, "cut short")


def test_fif_tags_in_a_ring_are_refused(tmp_path):
    with pytest.raises(bci.BciError, match="damaged"):
        bci.read(patch(samples.fif(tmp_path), 48, struct.pack(">i", 36)))


def test_brainvision_opens_by_any_of_its_files_and_after_renaming(tmp_path):
    samples.brainvision(tmp_path)
    for suffix in (".vhdr", ".eeg", ".vmrk"):
        (tmp_path / f"a{suffix}").rename(tmp_path / f"b{suffix}")
    assert found(bci.read(tmp_path / "b.eeg")) == MARKERS
    (tmp_path / "b.vmrk").unlink()
    assert said(bci.read(tmp_path / "b.vhdr"), "marker file")
    (tmp_path / "b.eeg").unlink()
    with pytest.raises(bci.BciError, match=r"b\.eeg, which is missing"):
        bci.read(tmp_path / "b.vhdr")


def test_brainvision_marker_types(tmp_path):
    path = samples.brainvision(tmp_path)
    with path.with_suffix(".vmrk").open("a") as file:
        file.write(
            "Mk8=Stimulus,S  1,751,1,0\nMk9=New Segment,,801,1,0\nMk10=Bad Interval,User,901,5,0"
        )
    assert found(bci.read(path))[2:] == [(3.0, "S  1"), (3.2, "BAD_gap"), (3.6, "BAD_User")]


def test_eeglab_refusals_name_the_cause(tmp_path):
    with pytest.raises(bci.BciError, match="less than its header"):
        bci.read(samples.eeglab(tmp_path, trials=4))
    path = samples.eeglab(tmp_path, apart=True)
    path.with_suffix(".fdt").unlink()
    with pytest.raises(bci.BciError, match=r"a\.fdt, which is missing"):
        bci.read(path)


def test_ov_gap(tmp_path):
    recording = bci.read(samples.ov(tmp_path, times_s=TIMES + 0.3 * (TIMES >= 2)))
    assert found(recording) == [(1.0, "769"), (2.0, "BAD_gap"), (2.2, "770")]


def test_xdf_joins_a_restarted_stream_and_places_numbered_cues(tmp_path):
    path = write_xdf(
        tmp_path / "a.xdf",
        xdf_stream(1, "Amp", "EEG", RATE, 130 + TIMES[500:], EEG[:, 500:], labels=LABELS),
        xdf_stream(2, "Amp", "EEG", RATE, 100 + TIMES[:500], EEG[:, :500], labels=LABELS),
        xdf_stream(3, "Band", "EEG", RATE, 100 + TIMES, eeg(1)),
        xdf_stream(4, "ov", "Markers", 0, np.array([50, 101, 132.5]), np.array([[1, 769, 770]])),
    )
    recording = bci.read(path)
    assert_allclose(recording.samples_uv, EEG, atol=1e-4)
    assert found(recording) == [(1.0, "769"), (2.0, "BAD_gap"), (2.5, "770")]
    assert recording.left_out == ["Band"]
    assert said(recording, "several streams")
    assert said(recording, "outside the signal")


def test_xdf_in_emotivs_layout_and_packed(tmp_path):
    labels = ["Timestamp", "Counter", "Interpolate", *LABELS, "HardwareMarker"]
    values = np.vstack([TIMES, TIMES, TIMES, EEG + 4200, samples.codes()])
    path = write_xdf(
        tmp_path / "a.xdf", xdf_stream(1, "E", "EEG", RATE, TIMES, values, labels=labels)
    )
    (tmp_path / "a.xdfz").write_bytes(gzip.compress(path.read_bytes()))
    recording = bci.read(tmp_path / "a.xdfz")
    assert (recording.channels, found(recording)) == (LABELS, MARKERS)


def test_xdf_applies_the_scaling_factor_that_a_live_stream_would_get(tmp_path):
    # The sample writer has no field for it, so it follows the unit's.
    unit = "microvolts</unit><scaling_factor>0.1</scaling_factor><unit>"
    stream = xdf_stream(1, "Amp", "EEG", RATE, TIMES, EEG * 10, labels=LABELS, unit=unit)
    assert_allclose(bci.read(write_xdf(tmp_path / "a.xdf", stream)).samples_uv, EEG, atol=1e-4)


def test_xdf_applies_a_unit_that_has_a_step(tmp_path):
    stream = xdf_stream(1, "Amp", "EEG", RATE, TIMES, EEG * 2, labels=LABELS, unit="0.5 uV")
    assert_allclose(bci.read(write_xdf(tmp_path / "a.xdf", stream)).samples_uv, EEG, atol=1e-4)


def test_xdf_that_states_no_rate_takes_the_one_that_is_given(tmp_path):
    path = write_xdf(tmp_path / "a.xdf", xdf_stream(1, "A", "EEG", 0, TIMES, EEG))
    assert bci.read(path, 251).rate_hz == 251


def test_a_split_fif_whose_second_part_is_missing_is_cut_short(tmp_path):
    volts = np.tile(EEG, 120) * 1e-6
    raw = mne.io.RawArray(volts, mne.create_info(LABELS, RATE, "eeg"), verbose="error")
    first, second = raw.save(tmp_path / "a_raw.fif", split_size="2MB", verbose="error")
    assert not bci.read(first).cut_short
    second.unlink()
    recording = bci.read(first)
    assert recording.cut_short
    assert 0 < recording.duration_s < 480


def test_xdf_without_eeg_is_refused(tmp_path):
    path = write_xdf(tmp_path / "a.xdf", xdf_stream(1, "Eyes", "Gaze", RATE, TIMES, EEG))
    with pytest.raises(bci.BciError, match="no EEG"):
        bci.read(path)


def test_xdf_of_a_unicorn_and_of_a_stream_without_a_rate(tmp_path):
    values = np.vstack([eeg(15), np.arange(1000), np.ones(1000)])
    recording = bci.read(
        write_xdf(tmp_path / "a.xdf", xdf_stream(1, "UN", "Data", RATE, TIMES, values))
    )
    assert recording.channels == ["Fz", "C3", "Cz", "C4", "Pz", "PO7", "Oz", "PO8"]
    recording = bci.read(write_xdf(tmp_path / "a.xdf", xdf_stream(1, "A", "EEG", 0, TIMES, EEG)))
    assert recording.rate_hz == RATE
    assert said(recording, "worked out")


def test_gdf_channels_that_share_a_label_keep_their_unit(tmp_path):
    labels = ["EEG", "EEG-Cz", "EEG"]
    path = write_gdf(tmp_path / "a.gdf", labels, EEG, RATE, [(1, 769)], version=1, unit="µV")
    assert_allclose(bci.read(path).samples_uv, EEG, atol=1e-4)


def test_edf_counter_shows_a_gap_and_an_analogue_trigger_gives_no_markers(tmp_path):
    count = (np.arange(1000.0) + 19 * (TIMES >= 2)) % 128
    more = [
        edfio.EdfSignal(count, RATE, label="COUNTER", physical_range=(-32768, 32767)),
        edfio.EdfSignal(EEG[0], RATE, label="Trigger"),
    ]
    recording = bci.read(samples.edf(tmp_path, more=more))
    assert found(recording) == [(1.0, "769"), (2.0, "BAD_gap"), (2.5, "770")]
    assert said(recording, "Trigger changes too often")
