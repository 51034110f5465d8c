"""MATLAB files in the layouts of BNCI Horizon 2020 and of the Berlin BCI (BBCI)."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from bci.errors import FormatError
from bci.inputs.formats.machinery import limits
from bci.inputs.formats.machinery.triggers import code_label, trigger_markers
from bci.inputs.formats.options import ReadOptions
from bci.inputs.formats.raw_recording import RawRecording, listed
from bci.inputs.formats.readers import eeglab, matlab
from bci.language import _
from bci.signal.recording import BAD_PREFIX, Floats, Marker

_EYES = "EOG-left EOG-central EOG-right"
# BCI Competition IV's sets 2a and 2b name no channel, and mark the start of each trial. From
# their descriptions: the columns, and the seconds from that start to the cue.
_GRAZ_SETS = {
    (25, 4): (
        f"Fz FC3 FC1 FCz FC2 FC4 C5 C3 C1 Cz C2 C4 C6 CP3 CP1 CPz CP2 CP4 P1 Pz P2 POz {_EYES}",
        2.0,
    ),
    (6, 2): (f"C3 Cz C4 {_EYES}", 3.0),
}


@dataclass
class _Run:
    values: Any
    """Shape (samples, channels)."""
    rate_hz: float
    labels: list[str]
    markers: list[Marker]
    to_uv: float = 1.0
    notes: list[str] = field(default_factory=list)


def read(path: Path, options: ReadOptions) -> RawRecording:
    """Read a MATLAB file in one of the known layouts, and join its runs end to end."""
    variables = matlab.load(path)
    if eeglab.holds_data_set(variables):
        return eeglab.from_variables(variables, path, options)
    if runs := _bbci_runs(variables) or _bnci_runs(variables):
        return _joined(runs, options)
    text = _(
        "It is a MATLAB file whose variables ({names}) are in no layout of BNCI, BBCI or EEGLAB. "
        "Save it from EEGLAB as .set, or export it as EDF."
    )
    raise FormatError(text.format(names=listed([x for x in variables if not x.startswith("__")])))


def _joined(runs: list[_Run], options: ReadOptions) -> RawRecording:
    first, count = runs[0], runs[0].values.shape[1]
    if any((run.rate_hz, run.values.shape[1]) != (first.rate_hz, count) for run in runs):
        raise limits.damaged(_("its runs differ in their channels or rate"))
    limits.check_columns(count)
    named = [run.labels for run in runs if len(run.labels) == count]
    numbered = [f"Channel {i + 1}" for i in range(count)]
    picks = options.pick(named[0] if named else numbered, trusting=True)
    starts = np.cumsum([0] + [len(run.values) for run in runs]).tolist()
    limits.check_shape(len(picks.rows), starts[-1])
    draft = RawRecording.of(picks, first.rate_hz, np.empty((len(picks.rows), starts[-1])), ["µV"])
    for run, start in zip(runs, starts, strict=False):
        draft.values[:, start : start + len(run.values)] = run.values[:, picks.rows].T * run.to_uv
        start_s, length_s = start / run.rate_hz, len(run.values) / run.rate_hz
        draft.markers += [
            Marker(
                m.time_s + start_s if 0 <= m.time_s < length_s else -np.inf, m.label, m.duration_s
            )
            for m in run.markers
        ]
    draft.notes += dict.fromkeys(note for run in runs for note in run.notes)
    draft.mark_runs(starts[:-1])
    return draft


def _by_sample(values: Any) -> Any:
    """Return a matrix as (samples, channels), whichever way it was saved."""
    values = np.asarray(values)
    if values.ndim not in (1, 2) or values.dtype.kind not in "iuf":
        raise FormatError(
            _("Its samples are not a matrix of time by channel. Save it from EEGLAB as .set.")
        )
    values = values.reshape(len(values), -1)
    return values.T if values.shape[1] > len(values) else values


def _rate_hz(*structs: matlab.Struct) -> float:
    rate_hz = next((matlab.number(struct["fs"]) for struct in structs if "fs" in struct), 0.0)
    limits.check_rate(rate_hz)
    return rate_hz


def _bnci_runs(variables: matlab.Struct) -> list[_Run]:
    """Read ``data``, a structure for each run with X, fs, trial, y and classes."""
    structs = matlab.records(variables.get("data"), scalar="fs")
    return [_bnci_run(run) for run in structs if "X" in run and np.size(run["X"])]


def _bnci_run(struct: matlab.Struct) -> _Run:
    run = _Run(_by_sample(struct["X"]), _rate_hz(struct), matlab.texts(struct.get("channels")), [])
    classes, codes = matlab.texts(struct.get("classes")), matlab.numbers(struct.get("y"))
    if len(codes) == len(run.values):
        found = trigger_markers(codes, run.rate_hz)[0]
        names = _class_names(np.array([float(marker.label) for marker in found]), classes)
        run.markers = [Marker(m.time_s, x, m.duration_s) for m, x in zip(found, names, strict=True)]
        return run
    starts_s = (matlab.numbers(struct.get("trial")) - 1) / run.rate_hz
    graz = _GRAZ_SETS.get((run.values.shape[1], len(classes)))
    if graz and not run.labels and run.rate_hz == 250 and {"artifacts", "gender"} <= set(struct):
        run.labels, starts_s = graz[0].split(), starts_s + graz[1]
        note = _(
            "It is laid out like BCI Competition IV's set 2a or 2b, so their electrodes are "
            "assumed, and each marker is at the cue, {delay:g} s into its trial."
        )
        run.notes.append(note.format(delay=graz[1]))
    elif len(starts_s):
        run.notes.append(_("Each marker is at the start of its trial. The cue may come later."))
    run.markers = _cues(starts_s, _class_names(codes, classes), run)
    spoiled = zip(starts_s.tolist(), matlab.numbers(struct.get("artifacts")), strict=False)
    run.markers += [Marker(at_s, f"{BAD_PREFIX}artifact", 1.0) for at_s, bad in spoiled if bad > 0]
    return run


def _bbci_runs(variables: matlab.Struct) -> list[_Run]:
    """Read ``cnt`` and ``mrk``: a matrix beside ``nfo``, or a structure with x for each run."""
    signal = variables.get("cnt", variables.get("data"))
    marks = matlab.records(variables.get("mrk", variables.get("bbci_mrk")), scalar="fs")
    facts = variables.get("nfo")
    if "cnt" in variables and isinstance(signal, np.ndarray) and isinstance(facts, dict):
        # The competitions' files count in steps of 0.1 µV.
        whole = not (_by_sample(signal)[:1000] % 1).any()
        return [_bbci_run(facts | {"x": signal}, [*marks, {}][0], 0.1 if whole else 1.0)]
    structs = [x for x in matlab.records(signal, scalar="fs") if "clab" in x]
    paired = zip(structs, marks + [{}] * len(structs), strict=False)
    return [_bbci_run(struct, own, 1.0) for struct, own in paired if {"x", "X"} & set(struct)]


def _bbci_run(struct: matlab.Struct, marks: matlab.Struct, to_uv: float) -> _Run:
    values = _by_sample(struct.get("x", struct.get("X")))
    run = _Run(values, _rate_hz(struct, marks), matlab.texts(struct.get("clab")), [], to_uv)
    if "pos" in marks:
        times_s = (matlab.numbers(marks["pos"]) - 1) / _rate_hz(marks, struct)
    else:
        times_s = matlab.numbers(marks.get("time")) / 1000
    lists = (marks.get("className"), struct.get("className"), struct.get("classes"))
    classes = next(filter(None, map(matlab.texts, lists)), [])
    codes = np.asarray(marks.get("y", []), np.float64)
    if codes.ndim == 2:  # a row of zeros and ones for each class
        codes = codes if codes.shape[1] == len(times_s) else codes.T
        codes = np.where((codes > 0).sum(axis=0) == 1, codes.argmax(axis=0) + 1, np.nan)
    run.markers = _cues(times_s, _class_names(codes.ravel(), classes), run)
    return run


def _class_names(codes: Floats, classes: list[str]) -> list[str]:
    """Name each trial's class, or give "" where it is withheld.

    Codes count from 1 into `classes`, or are -1 and 1. Any others stay numbers, since the order
    of the names would be a guess.
    """
    present = set(codes[np.isfinite(codes)].tolist())
    keys = [-1, 1] if -1 in present and len(classes) == 2 else range(1, len(classes) + 1)
    names: dict[float, str] = dict(zip(keys, classes, strict=True))
    if not present <= set(names):
        names = {code: code_label(code) for code in present}
    return [names.get(code, "") for code in codes.tolist()]


def _cues(times_s: Floats, names: list[str], run: _Run) -> list[Marker]:
    if names and len(names) != len(times_s):
        raise limits.damaged(_("its trials and its labels differ in number"))
    if len(list(filter(None, names))) < len(times_s):
        run.notes.append(_("Some trials have no class in the file, and get no marker."))
    return [Marker(at_s, name) for at_s, name in zip(times_s.tolist(), names, strict=False) if name]
