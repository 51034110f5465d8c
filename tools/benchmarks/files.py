"""Reading 10 and 100 minutes of 32 channels at 250 Hz, in each format."""

import tempfile
import time
import tracemalloc
from collections.abc import Callable
from pathlib import Path

import edfio
import mne
import numpy as np

import bci
from bci.inputs.formats import Recorder
from bci.signal.recording import Floats
from tools.benchmarks import Rows
from tools.testing import sample_files

RATE_HZ, MINUTES = 250, (10, 100)
LABELS = [f"EEG {number}" for number in range(1, 33)]


def _edf(path: Path, values: Floats) -> None:
    rows = zip(LABELS, values, strict=True)
    edfio.Edf(
        [edfio.EdfSignal(row, RATE_HZ, label=x, physical_dimension="uV") for x, row in rows]
    ).write(path)


def _brainvision(path: Path, values: Floats) -> None:
    with Recorder(path, LABELS, RATE_HZ) as recorder:
        recorder.write(values)


def _fif(path: Path, values: Floats) -> None:
    info = mne.create_info(LABELS, RATE_HZ, "eeg")
    mne.io.RawArray(values * 1e-6, info, verbose="error").save(path, verbose="error")


def _csv(path: Path, values: Floats) -> None:
    second = [",".join(f"{value:.2f}" for value in row) for row in values[:, :RATE_HZ].T]
    with path.open("w", encoding="utf-8") as file:
        file.write(f"time,{','.join(LABELS)},marker\n")
        for at in range(values.shape[1]):
            file.write(f"{at / RATE_HZ:.3f},{second[at % RATE_HZ]},{int(at % 2000 == 0)}\n")


def _xdf(path: Path, values: Floats) -> None:
    times_s = 100 + np.arange(values.shape[1]) / RATE_HZ
    sample_files.write_xdf(path, sample_files.xdf_stream(1, "A", "EEG", RATE_HZ, times_s, values))


def _ov(path: Path, values: Floats) -> None:
    sample_files.write_ov(path, LABELS, values, RATE_HZ, [])


WRITERS: dict[str, tuple[str, Callable[[Path, Floats], None]]] = {
    "EDF": ("a.edf", _edf),
    "BrainVision": ("a.vhdr", _brainvision),
    "FIF": ("a_raw.fif", _fif),
    "OpenViBE .ov": ("a.ov", _ov),
    "XDF": ("a.xdf", _xdf),
    "CSV": ("a.csv", _csv),
}


def _cpu_s(path: Path) -> float:
    start = time.process_time()
    bci.read(path)
    return time.process_time() - start


def _peak_mb(path: Path) -> float:
    """Trace the memory in a pass of its own, since tracing slows the reader."""
    tracemalloc.start()
    try:
        _cpu_s(path)
        return tracemalloc.get_traced_memory()[1] / 1e6
    finally:
        tracemalloc.stop()


def _reading(kind: str, minutes: int) -> str:
    name, write = WRITERS[kind]
    minute = np.random.default_rng(0).normal(0, 20, (len(LABELS), 60 * RATE_HZ))
    with tempfile.TemporaryDirectory() as folder:
        write(path := Path(folder, name), np.tile(minute, minutes))
        peak_mb = _peak_mb(path)
        return f"{_cpu_s(path):.2f} s, {peak_mb:.0f} MB"


def measure() -> Rows:
    return [(kind, *(_reading(kind, minutes) for minutes in MINUTES)) for kind in WRITERS]
