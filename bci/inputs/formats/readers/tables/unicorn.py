"""Recordings of the g.tec Unicorn, whose eight electrodes have fixed places and one rate."""

import re

import numpy as np

from bci.inputs.formats.raw_recording import RawRecording
from bci.inputs.formats.readers.tables.layout import TableLayout, assemble, numbered
from bci.inputs.formats.readers.tables.plain import named_layout
from bci.inputs.formats.readers.tables.table import Table
from bci.signal.recording import Floats

_ELECTRODES = ("Fz", "C3", "Cz", "C4", "Pz", "PO7", "Oz", "PO8")
_NUMBERED = [f"EEG{number}" for number in range(1, 9)]
_RATE_HZ = 250.0
COLUMNS = (
    *(f"EEG {number}" for number in range(1, 9)),
    *(f"{sensor} {axis}" for sensor in ("Accelerometer", "Gyroscope") for axis in "XYZ"),
    *("Battery Level", "Counter", "Validation Indicator"),
)
_COUNTER, _VALID = 15, 16


def read(table: Table) -> RawRecording | None:
    """Read the table if it has the Unicorn's columns, else return None."""
    if _is_unicorn(table.header):
        layout = named_layout(table)
    elif not table.header and _looks_like_unicorn(table):
        eeg = list(range(len(_ELECTRODES)))
        layout = TableLayout(numbered(table.width, eeg), eeg, counter=_COUNTER)
        last = table.width - 1
        if last > _VALID and not (table.preview(last) % 1).any():
            layout.markers = [last]
    else:
        return None
    layout.units, layout.device_rate_hz = ["µV"], _RATE_HZ
    draft = assemble(table, layout)[0]
    _name(draft)
    return draft


def sent(samples: object) -> bool:
    """Say whether an array (samples, columns) is what the Unicorn's LSL program sends."""
    if not isinstance(samples, np.ndarray) or samples.shape[1] != len(COLUMNS):
        return False
    return _counts_and_validates(samples[:500, _COUNTER], samples[:500, _VALID])


def _counts_and_validates(counter: Floats, valid: Floats) -> bool:
    counts = len(counter) > 2 and (np.diff(counter) == 1).mean() > 0.9
    return bool(counts and np.isin(valid, (0, 1)).all())


def name_electrodes(draft: RawRecording) -> None:
    """Name the numbered electrodes of a recording, if its other channels are a Unicorn's."""
    if _is_unicorn([*draft.labels, *draft.left_out]):
        _name(draft)


def _name(draft: RawRecording) -> None:
    if [re.sub(r"[ _]", "", x).upper() for x in draft.labels[:8]] == _NUMBERED:
        draft.assume_electrodes("Unicorn", _ELECTRODES)


def _is_unicorn(labels: list[str]) -> bool:
    names = " ".join(labels).lower()
    signs = (r"eeg[ _]?8\b", r"\b(cnt|counter)\b", r"\bvalid")
    return all(re.search(sign, names) for sign in signs) and not re.search(r"eeg[ _]?9", names)


def _looks_like_unicorn(table: Table) -> bool:
    if not _VALID < table.width <= _VALID + 3:
        return False
    dated = (table.preview(min(_VALID + 1, table.width - 1)) > 1e9).any()  # BrainFlow's table
    return not dated and _counts_and_validates(table.preview(_COUNTER), table.preview(_VALID))
