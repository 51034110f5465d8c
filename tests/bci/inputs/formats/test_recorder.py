import errno
import os
import subprocess
import sys
import threading

import mne
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

import bci
from bci.errors import StorageError
from bci.inputs.formats import Recorder
from tests.bci.inputs.formats.samples import EEG, LABELS, RATE, found
from tests.conftest import ROOT

STORED = EEG.astype(np.float32)


@pytest.fixture
def path(tmp_path):
    return tmp_path / "sesión 1.vhdr"


@pytest.fixture
def disk(monkeypatch):
    """Takes `disk.free` more bytes, as a real disk does: part of a write, and then an error."""
    real = os.write

    def write(descriptor, data):
        if write.free <= 0:
            raise OSError(errno.ENOSPC, "No space left on device")
        write.free -= (count := real(descriptor, bytes(data[: write.free])))
        return count

    write.free = 10**9
    monkeypatch.setattr(os, "write", write)
    return write


def in_mne(path):
    return mne.io.read_raw_brainvision(path, verbose="warning")


@pytest.mark.parametrize("rate_hz", [128, 160, 250, 300, 512.5])
def test_mne_and_read_see_the_same_samples_and_cues(rate_hz, path):
    with Recorder(path, LABELS, rate_hz) as recorder:
        for chunk in np.array_split(EEG, [0, 1, 400], axis=1):
            recorder.write(chunk)
        recorder.mark(333 / rate_hz, "left", 500 / rate_hz)
        recorder.mark(900 / rate_hz, "BAD_gap")
    recording, raw = bci.read(path), in_mne(path)
    assert (recording.rate_hz, recording.channels, recording.notes[1:]) == (rate_hz, LABELS, [])
    assert_array_equal(recording.samples_uv, STORED)
    assert recording.markers[0] == bci.Marker(333 / rate_hz, "left", 500 / rate_hz)
    assert_allclose(raw.get_data() * 1e6, STORED)
    assert list(raw.time_as_index(raw.annotations.onset, use_rounding=True)) == [333, 900]
    assert list(raw.annotations.description) == ["Comment/left", "Bad Interval/BAD_gap"]


@given(st.lists(st.text() | st.text("\\1u0a,\n=; /"), max_size=5))
def test_any_label_comes_back_exactly(tmp_path_factory, labels):
    path = tmp_path_factory.mktemp("labels") / "a.vhdr"
    with Recorder(path, ["a,b", "Marker"], RATE) as recorder:
        recorder.write(EEG[:2] * 1e-6)
        for label in labels:
            recorder.mark(1, label)
    recording = bci.read(path)
    assert [marker.label for marker in recording.markers] == labels
    assert recording.channels == ["a,b", "Marker"]
    assert_array_equal(recording.samples_uv, (EEG[:2] * 1e-6).astype(np.float32))


def test_it_opens_before_the_first_sample(path):
    with Recorder(path, LABELS, RATE):
        assert bci.read(path).samples_uv.shape == (3, 0)
        assert in_mne(path).n_times == 0


KILLED = """
import os, sys, numpy as np
from bci.inputs.formats import Recorder
recorder = Recorder(sys.argv[1], ["C3", "C4"], 250)
recorder.write(np.ones((2, 500)))
recorder.mark(1, "left")
write = os.write
def die_half_way(descriptor, data):
    write(descriptor, data[:13])
    os._exit(9)
os.write = die_half_way
recorder.mark(1.5, "right") if sys.argv[2] == "marker" else recorder.write(np.ones((2, 9)))
"""


@pytest.mark.parametrize(("during", "count"), [("marker", 500), ("sample", 501)])
def test_a_program_killed_in_mid_write_leaves_a_valid_file(during, count, path):
    assert subprocess.run([sys.executable, "-c", KILLED, path, during], cwd=ROOT).returncode == 9
    recording, raw = bci.read(path), in_mne(path)
    assert_array_equal(recording.samples_uv, np.ones((2, count)))
    assert (found(recording), raw.n_times, len(raw.annotations)) == ([(1, "left")], count, 1)


@pytest.mark.parametrize("free", [0, 5, 1207])
def test_a_full_disk_loses_nothing(free, path, disk):
    recorder = Recorder(path, LABELS, RATE)
    recorder.write(EEG[:, :300])
    disk.free = free
    for refused in (
        lambda: recorder.write(EEG[:, 300:600]),
        lambda: recorder.mark(2, "left"),
        recorder.close,
    ):
        with pytest.raises(StorageError, match=r"No space.*Free some"):
            refused()
    assert recorder.waiting
    assert_array_equal(bci.read(path).samples_uv, STORED[:, :300])
    disk.free = 10**9
    recorder.write(EEG[:, 600:])
    recorder.close()
    assert_array_equal(bci.read(path).samples_uv, STORED)
    assert found(bci.read(path)) == [(2, "left")]


def test_a_disk_that_stays_full_can_be_given_up(path, disk):
    recorder = Recorder(path, LABELS, RATE)
    recorder.write(EEG)
    disk.free = 9
    with pytest.raises(StorageError):
        recorder.mark(1, "left")
    recorder.close(abandon=True)
    assert (in_mne(path).n_times, bci.read(path).markers) == (1000, [])


def test_it_never_overwrites_and_leaves_no_half_start(path, disk):
    with Recorder(path, LABELS, RATE) as recorder:
        recorder.write(EEG)
    with pytest.raises(StorageError, match="is there already"):
        Recorder(path, LABELS, RATE)
    disk.free = 200
    with pytest.raises(StorageError):
        Recorder(path.with_stem("other"), LABELS, RATE)
    assert {file.stem for file in path.parent.iterdir()} == {path.stem}
    assert_array_equal(bci.read(path).samples_uv, STORED)


def test_a_slow_disk_is_synced_without_holding_the_writer(path, monkeypatch):
    syncing, release = threading.Event(), threading.Event()
    with Recorder(path, LABELS, RATE) as recorder:
        monkeypatch.setattr(os, "fsync", lambda _: (syncing.set(), release.wait(60)))
        assert syncing.wait(60)
        recorder.write(EEG)
        assert bci.read(path).samples_uv.shape == (3, 1000)
        release.set()
