"""A file format: NumPy's .npz with `labels`, `values` in µV, `rate_hz` and a `trigger` channel."""

from pathlib import Path

import numpy as np

from bci.inputs.formats import Format, RawRecording, ReadOptions


def read(path: Path, options: ReadOptions) -> RawRecording:
    with np.load(path) as saved:
        picks = options.pick(saved["labels"].tolist())
        values = saved["values"][picks.rows].astype(float)
        found = RawRecording.of(picks, float(saved["rate_hz"]), values, ["µV"])
        found.add_codes("trigger", saved["trigger"])
    return found


FORMAT = Format(read, (".npz",))
