"""BIDS: the runs in a folder, and the sidecar files that say more of a run than the run does.

A sidecar may lie beside its recording or, by BIDS's inheritance principle, in a folder above it.
mne-bids is not used: it needs a whole data set, and people often copy a few files out of one.
"""

import json
import math
import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from bci.errors import FormatError
from bci.inputs.formats.families import SUFFIXES
from bci.inputs.formats.machinery import limits, sidecars
from bci.inputs.formats.machinery.dialect import Dialect, is_missing, is_number
from bci.inputs.formats.machinery.sidecars import Row
from bci.inputs.formats.machinery.text import Encodings
from bci.inputs.formats.machinery.triggers import code_label
from bci.inputs.formats.options import StatedChannel
from bci.inputs.formats.raw_recording import RawRecording, listed
from bci.language import _
from bci.signal.recording import GAP_LABEL, Marker, Recording

_RUN = re.compile(r"sub-[^_]+_(?:.*_)?eeg\.[^_]+")
_WHERE_RUNS_LIE = ("", "eeg/", "ses-*/eeg/", "sub-*/eeg/", "sub-*/ses-*/eeg/")
_LABEL_COLUMNS = ("trialtype", "value", "eventtype", "stimtype", "type", "label", "condition")
_FOLDERS_UP = 3  # from sub-01/ses-01/eeg to the root of the data set


def runs_in(folder: Path) -> list[Path]:
    """List the recordings of the one person in a data set, subject or session folder."""
    found = [
        path
        for inside in _WHERE_RUNS_LIE
        for path in folder.glob(f"{inside}sub-*_eeg.*")
        if path.name.lower().endswith(SUFFIXES) and path.suffix.lower() not in (".tsv", ".dat")
    ]
    if not found:
        raise FormatError(_("It is a folder with no BIDS recording. Choose a recording inside it."))
    if len(people := _values(found, "sub")) > 1:
        text = _("It holds the EEG of {count} people. Choose the folder of one: {names}.")
        raise FormatError(text.format(count=len(people), names=listed(people)))
    if "acq-sim" in (origins := _values(found, "acq")) and len(origins) > 1:
        raise FormatError(
            _("It holds simulated runs (acq-sim) beside real ones. Choose the files to use.")
        )
    return sorted(found, key=_natural_order)


def mixture_notes(paths: Sequence[Path | None]) -> list[str]:
    """Warn if these runs are of several BIDS tasks, such as executed and imagined movement."""
    tasks = _values([path for path in paths if path and _RUN.fullmatch(path.name)], "task")
    text = _("The runs are of different tasks, which are pooled: {names}.")
    return [text.format(names=listed(tasks))] if len(tasks) > 1 else []


def join_runs(runs: Sequence[Recording], folder: Path) -> Recording:
    """Join the runs of a folder end to end, with a gap marker between each two."""
    first = runs[0]
    if len(runs) == 1:
        return first
    if any((run.channels, run.rate_hz) != (first.channels, first.rate_hz) for run in runs):
        text = _("Its runs differ in their electrodes or rate. Choose one: {names}.")
        raise FormatError(text.format(names=listed([run.path.name for run in runs if run.path])))
    limits.check_shape(len(first.channels), sum(run.samples_uv.shape[1] for run in runs))
    markers, start_s = [], 0.0
    for run in runs:
        markers += [Marker(start_s, GAP_LABEL)] if start_s else []
        markers += [replace(marker, time_s=marker.time_s + start_s) for marker in run.markers]
        start_s += run.duration_s
    joined = _("It holds {count} runs. They are joined end to end, with BAD_gap between.")
    notes = [joined.format(count=len(runs)), *mixture_notes([run.path for run in runs])]
    return replace(
        first,
        samples_uv=np.hstack([run.samples_uv for run in runs]),
        markers=markers,
        notes=list(dict.fromkeys(notes + [note for run in runs for note in run.notes])),
        path=folder,
        cut_short=any(run.cut_short for run in runs),
        bad_channels=[x for x in first.channels if any(x in run.bad_channels for run in runs)],
        markers_outside=sorted({label for run in runs for label in run.markers_outside}),
    )


def stated_channels(path: Path, text: Encodings) -> tuple[StatedChannel, ...]:
    """Read the channels.tsv that applies to a recording, if there is one."""
    if not (sidecar := _sidecar(path, "channels.tsv")):
        return ()
    return tuple(
        StatedChannel(
            row.get("name", ""),
            row.get("type", ""),
            row.get("units", ""),
            bad=row.get("status", "").lower() == "bad",
        )
        for row in _rows(sidecar, "name", text)
    )


def add_events(draft: RawRecording, path: Path, text: Encodings) -> None:
    """Add the events of a recording's events.tsv. They replace its own markers of those labels."""
    if sidecar := _sidecar(path, "events.tsv"):
        rows = [
            row for row in _rows(sidecar, "onset", text) if not is_missing(row.get("onset", ""))
        ]
        events = _events(rows, sidecar, draft)
        labels = {event.label for event in events} - {GAP_LABEL}
        draft.markers = [marker for marker in draft.markers if marker.label not in labels] + events
        draft.note_marker_file(sidecar)
    if (length := _epoch_samples(path, draft.rate_hz, text)) and not draft.joins:
        draft.mark_epochs(range(0, draft.values.shape[1], length))


def _entities(path: Path) -> set[str]:
    """Return the key-value parts of a file's name, such as sub-01 and task-imagery."""
    return set(path.name.split("_")[:-1])


def _values(paths: Sequence[Path], entity: str) -> list[str]:
    return sorted({x for path in paths for x in _entities(path) if x.startswith(f"{entity}-")})


def _natural_order(path: Path) -> list[str]:
    return [part.zfill(12) if part.isdigit() else part for part in re.split(r"(\d+)", path.name)]


def _sidecar(path: Path, ending: str) -> Path | None:
    """Find the nearest file with this ending whose entities are all among the recording's."""
    if not _RUN.fullmatch(path.name):
        return None
    own = _entities(path)
    for folder in path.absolute().parents[: _FOLDERS_UP + 1]:
        named = [x for x in folder.glob("*") if x.name.lower().split("_")[-1] == ending]
        if fitting := [x for x in named if _entities(x) <= own]:
            return max(fitting, key=lambda x: len(_entities(x)))
        if folder.name != "eeg" and folder.name not in own:
            break
    return None


def _rows(path: Path, needed: str, text: Encodings) -> list[Row]:
    """Read a sidecar's rows without their cells that say "n/a"."""
    rows = sidecars.rows(path, needed, text)
    return [{name: cell for name, cell in row.items() if cell.lower() != "n/a"} for row in rows]


def _events(rows: Sequence[Row], path: Path, draft: RawRecording) -> list[Marker]:
    onsets = [sidecars.seconds(row["onset"], path) for row in rows]
    unit_s = _onset_unit_s(onsets, draft)
    events = []
    for row, onset, label in zip(rows, onsets, _labels(rows), strict=True):
        if label:
            stated = row.get("duration", "")
            length = 0.0 if is_missing(stated) else sidecars.seconds(stated, path)
            events.append(Marker(onset * unit_s, label, length * unit_s))
    return events


def _onset_unit_s(onsets: Sequence[float], draft: RawRecording) -> float:
    """Return the onsets' unit. BIDS asks for seconds, but some data sets count ms or samples."""
    length_s, last = draft.values.shape[1] / draft.rate_hz, max(onsets, default=0.0)
    units = {1 / draft.rate_hz: _("samples"), 1e-3: _("milliseconds")}
    fitting = [unit_s for unit_s in units if 0.5 * length_s < last * unit_s <= length_s]
    if last < 10 * length_s:
        return 1.0
    if len(fitting) != 1:
        raise FormatError(
            _(
                "The onsets in its events.tsv lie far outside the EEG, on another clock or in "
                "another unit. Write them in seconds from the first sample."
            )
        )
    note = _("The onsets of its events fit the signal only as {unit}, and were read so.")
    draft.notes.append(note.format(unit=units[fitting[0]]))
    return fitting[0]


def _labels(rows: Sequence[Row]) -> list[str]:
    """Label each event by its trial_type, and by its value too where one type has a few."""
    names = [_label(next((row[x] for x in _LABEL_COLUMNS if row.get(x)), "")) for row in rows]
    codes = [_label(row.get("value", "")) for row in rows]
    by_name = defaultdict(list)
    for name, code in zip(names, codes, strict=True):
        by_name[name].append(code)
    split = {name for name, own in by_name.items() if 1 < len(set(own) - {""}) <= len(own) / 2}
    return [f"{x}/{code}" if x in split and code else x for x, code in zip(names, codes)]  # noqa: B905


def _label(cell: str) -> str:
    number = Dialect("\t").number_or_nan(cell) if is_number(cell) else math.nan
    return code_label(number) if math.isfinite(number) else cell.replace("\xa0", " ")


def _epoch_samples(path: Path, rate_hz: float, text: Encodings) -> int:
    """Return the length of an epoch where eeg.json says that the run is cut into them, else 0."""
    sidecar = _sidecar(path, "eeg.json")
    try:
        facts = json.loads("\n".join(text.lines(sidecar))) if sidecar else {}
        epoched = facts.get("RecordingType") == "epoched"
        return max(round(facts["EpochLength"] * rate_hz), 0) if epoched else 0
    except (ValueError, LookupError, TypeError, AttributeError):
        return 0  # nothing else in that file is needed
