"""EEGLAB's .set, continuous or cut into epochs, with its samples inside or in a .fdt file.

It is read here and not through MNE, which joins the names of an epoch's events into one, and drops
the marks of rejected epochs and the types of channels.
"""

import math
from pathlib import Path
from typing import Any

import numpy as np

from bci.inputs.formats.machinery import limits
from bci.inputs.formats.options import Picks, ReadOptions
from bci.inputs.formats.raw_recording import RawRecording
from bci.inputs.formats.readers import matlab
from bci.language import _
from bci.signal.recording import BAD_PREFIX, Floats, Marker


def read(path: Path, options: ReadOptions) -> RawRecording:
    """Read a data set that EEGLAB saved."""
    return from_variables(matlab.load(path), path, options)


def holds_data_set(variables: matlab.Struct) -> bool:
    """Say whether the variables of a MATLAB file are an EEGLAB data set."""
    return {"nbchan", "srate", "pnts", "data"} <= set(_data_set(variables))


def from_variables(variables: matlab.Struct, path: Path, options: ReadOptions) -> RawRecording:
    """Read the data set among the variables of the MATLAB file at `path`."""
    eeg = _data_set(variables)
    count, length, epochs = (int(eeg.get(name, 1)) for name in ("nbchan", "pnts", "trials"))
    limits.check_columns(count)
    limits.check_rate(rate_hz := float(eeg["srate"]))
    places = (matlab.records(eeg.get("chanlocs"), scalar="labels") + [{}] * count)[:count]
    picks = options.pick(
        [matlab.text(x.get("labels")) or f"EEG {i:03}" for i, x in enumerate(places)],
        types=[matlab.text(x.get("type")) for x in places],
        trusting=True,
    )
    values = _samples(eeg["data"], path, picks, length * epochs)
    draft = RawRecording.of(picks, rate_hz, values, ["µV"])
    if values.shape[1] < length * epochs:
        draft.note_cut()
    events = matlab.records(eeg.get("event"), scalar="latency")
    events = [event for event in events if matlab.text(event.get("type"))]
    for event in _own_events(events, eeg) if epochs > 1 else events:
        at, size = (matlab.number(event.get(name)) for name in ("latency", "duration"))
        marker = Marker((at - 1) / rate_hz, matlab.text(event["type"]), size / rate_hz * (size > 1))
        # Importers keep the kind of an event, such as Response, under "code".
        draft.add_from(matlab.text(event.get("code")), [marker])
    if epochs > 1:
        draft.markers += [Marker(at * length / rate_hz, f"{BAD_PREFIX}epoch") for at in _bad(eeg)]
        draft.mark_epochs(range(0, values.shape[1], length))
    return draft


def _data_set(variables: matlab.Struct) -> matlab.Struct:
    """Return the data set's fields, which are variables, or in older files one structure."""
    inner = variables.get("EEG", variables)
    return inner if isinstance(inner, dict) else {}


def _samples(data: Any, path: Path, picks: Picks, samples: int) -> Floats:
    """Return the picked channels, shape (channels, samples), with any epochs end to end."""
    count = len(picks.labels)
    if isinstance(data, str):
        beside = [path.with_name(Path(data.replace("\\", "/")).name), path.with_suffix(".fdt")]
        if not (stored := next((each for each in beside if each.is_file()), None)):
            raise limits.samples_missing(beside[1].name)
        limits.check_bytes(stored.stat().st_size)
        samples = min(samples, stored.stat().st_size // (4 * count))
        data = np.memmap(stored, "<f4", "r", shape=(count, samples), order="F")
    limits.check_shape(len(picks.rows), samples)
    if np.size(data) != count * samples or (count > 1 and len(data) != count):
        raise limits.damaged(_("it holds less than its header says"))
    channels = np.reshape(data, (count, samples), order="F")
    return np.array(channels[picks.rows], np.float64, order="C")


def _own_events(events: list[matlab.Struct], eeg: matlab.Struct) -> list[matlab.Struct]:
    """Leave out the cues of neighbouring trials, which overlapping epochs hold a second time."""
    length, zero = int(eeg["pnts"]), -matlab.number(eeg.get("xmin")) * float(eeg["srate"])
    at_zero = [
        math.isclose((matlab.number(event.get("latency")) - 0.5) % length, zero + 0.5, abs_tol=1.01)
        for event in events
    ]
    types = [matlab.text(event["type"]) for event in events]
    cues = {kind for kind, locked in zip(types, at_zero, strict=True) if locked}
    return [x for i, x in enumerate(events) if at_zero[i] or types[i] not in cues]


def _bad(eeg: matlab.Struct) -> list[int]:
    """Return the indices of the epochs that are marked for rejection but still there."""
    marks = eeg.get("reject")
    kinds = ("rejmanual", "rejthresh", "rejconst", "rejjp", "rejkurt", "rejfreq", "rejglobal")
    found = [marks.get(kind) for kind in kinds] if isinstance(marks, dict) else []
    return sorted({int(at) for each in found for at in np.flatnonzero(matlab.numbers(each) > 0)})
