"""Reading 10 and 100 minutes of 32 channels at 250 Hz, refusing, and recording."""

import tempfile
import time
import tracemalloc
from collections.abc import Callable, Iterator
from pathlib import Path

import edfio
import mne
import numpy as np

import bci
from bci.inputs.formats import Recorder
from bci.signal.recording import Floats
from tools.benchmarks.figure import Figure
from tools.testing import sample_files

RATE_HZ = 250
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
    """In a pass of its own, since tracing slows the reader."""
    tracemalloc.start()
    try:
        _cpu_s(path)
        return tracemalloc.get_traced_memory()[1] / 1e6
    finally:
        tracemalloc.stop()


def _reading(kind: str) -> Iterator[Figure]:
    name, write = WRITERS[kind]
    minute = np.random.default_rng(0).normal(0, 20, (len(LABELS), 60 * RATE_HZ))
    cpu_s, peak_mb = {}, {}
    for minutes in (10, 100):
        with tempfile.TemporaryDirectory() as folder:
            write(path := Path(folder, name), np.tile(minute, minutes))
            peak_mb[minutes], cpu_s[minutes] = _peak_mb(path), _cpu_s(path)
        yield Figure(f"Read {minutes} minutes of {kind}, processor time", cpu_s[minutes], "s")
        yield Figure(f"Read {minutes} minutes of {kind}, peak memory", peak_mb[minutes], "MB")
    yield Figure(f"{kind}: time for ten times the length", cpu_s[100] / cpu_s[10], "×", at_most=15)
    yield Figure(
        f"{kind}: memory for ten times the length", peak_mb[100] / peak_mb[10], "×", at_most=11
    )


def _refusing(folder: Path) -> Iterator[Figure]:
    path = folder / "refused.csv"
    path.write_text((",".join(["1.5"] * 600) + "\n") * 20_000, encoding="utf-8")
    start = time.process_time()
    try:
        bci.read(path, RATE_HZ)
    except bci.BciError:
        yield Figure("Refuse a table of 600 channels", time.process_time() - start, "s", at_most=1)
    else:
        raise RuntimeError("600 channels were read")


def _recording(folder: Path) -> Iterator[Figure]:
    """A minute of 64 channels at 1,000 Hz, in chunks of 20 ms, as fast as it goes."""
    chunk = np.random.default_rng(0).normal(0, 20, (64, 20))
    with Recorder(folder / "fast.vhdr", [f"E{i}" for i in range(64)], 1000) as recorder:
        start = time.process_time()
        for _chunk in range(3000):
            recorder.write(chunk)
        share = (time.process_time() - start) / 60
    yield Figure("Record 64 channels at 1,000 Hz", 100 * share, "% of a core", at_most=1)


def measure() -> list[Figure]:
    with tempfile.TemporaryDirectory() as folder:
        figures = [*_recording(Path(folder)), *_refusing(Path(folder))]
    return figures + [figure for kind in WRITERS for figure in _reading(kind)]
