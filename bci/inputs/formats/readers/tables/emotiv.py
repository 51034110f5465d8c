"""Tables of EmotivPRO and TestBench, and the marker files that EmotivPRO saves beside an export."""

import json
import math
import re
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from bci.errors import FormatError
from bci.inputs.formats.machinery import limits, sidecars
from bci.inputs.formats.machinery.text import Encodings
from bci.inputs.formats.machinery.triggers import code_label, onsets
from bci.inputs.formats.raw_recording import RawRecording, listed
from bci.inputs.formats.readers.tables.layout import TableLayout, assemble
from bci.inputs.formats.readers.tables.table import Table
from bci.language import _
from bci.signal.channels import canonical
from bci.signal.recording import Floats, Marker

# An export is named RECORD.md.pm.bp.csv, after the streams in it.
_STREAM_TAGS = re.compile(r"(\.(md|mc|pm|fe|bp|cq|eq))+$", re.IGNORECASE)
_MARKER_FILE = re.compile(r"(cortex)?[._]?(interval)?markers?\.(json|csv)|\.json", re.IGNORECASE)


@dataclass(frozen=True)
class _Described:
    value: str
    name: str


def read(table: Table) -> RawRecording | None:
    """Read the table if EmotivPRO or TestBench wrote it, else return None."""
    if table.find("latency") and table.find("marker_?value"):
        raise limits.no_eeg()
    # TestBench and the first EmotivPRO name the columns inside the title row.
    if labels := re.search(r"labels: *([^,;\t\"|\n]+)", table.title, re.IGNORECASE):
        names = labels[1].split()
        table = replace(table, header=names, width=max(table.width, len(names)))
    elif not table.find(r"eeg\.counter|marker_?value_?int|mot\..*|pow\..*"):
        return None
    eeg = [i for i, name in enumerate(table.header) if canonical(name)]
    layout = TableLayout(
        table.header, eeg or table.find(r"eeg\.[lr][a-q]"), ["µV"], table.stated_rate_hz
    )
    layout.time = table.first("timestamp")
    layout.counter = table.first(r"(eeg\.)?counter")
    layout.markers = table.find(r"(eeg\.)?marker(_?hardware)?")
    events = table.find("marker_?index")[:1] + table.find("marker_?value_?int")[:1]
    filled_in = table.find(r"(eeg\.)?interpolated")[:1]
    layout.more_numbers = events + filled_in
    draft, columns = assemble(table, layout)
    if len(events) == 2:
        add_markers(draft, table.path, table.options.text, *(columns.numbers[i] for i in events))
    if filled_in and (count := int((columns.numbers[filled_in[0]] > 0).sum())):
        note = _("Samples that the headset lost and its program filled in: {count}.")
        draft.notes.append(note.format(count=count))
    return draft


def add_markers(
    draft: RawRecording, path: Path, text: Encodings, index: Floats, value: Floats
) -> None:
    """Add EmotivPRO's markers from its two columns, with their text from the file beside `path`.

    A marker has its `index` where it starts, and an interval the negative of it where it ends.
    """
    places = onsets(index)
    limits.check_markers(len(places))
    described = _described(path, draft, text) if len(places) else {}
    ends = {-index[at]: at for at in places if index[at] < 0}
    nameless = False
    for at in places[index[places] > 0]:
        if known := described.get(int(index[at])):
            label = known.value
        elif np.isfinite(value[at]) and value[at] != 0:
            label = code_label(value[at])
        else:
            label, nameless = "marker", True
        length = max(ends.get(index[at], at) - at, 0)
        draft.markers.append(Marker(at / draft.rate_hz, label, length / draft.rate_hz))
    if nameless:
        draft.notes.append(
            _("Some markers have their text in EmotivPRO's marker file. Put it in the same folder.")
        )
    names = {f"{d.value} = {d.name}" for d in described.values() if d.value.isdigit() and d.name}
    if names:
        draft.notes.append(_("The markers' names: {names}.").format(names=listed(sorted(names))))


def _described(path: Path, draft: RawRecording, text: Encodings) -> dict[int, _Described]:
    record = _STREAM_TAGS.sub("", path.stem)
    for other in sorted(path.parent.iterdir()):
        if other.name.startswith(record) and _MARKER_FILE.fullmatch(other.name[len(record) :]):
            reader = _from_json if other.suffix.lower() == ".json" else _from_csv
            try:
                found = reader(other, text)
            except (OSError, FormatError, ValueError, LookupError, TypeError, AttributeError):
                draft.notes.append(_("{name} could not be read.").format(name=other.name))
                continue
            if found:
                return found
    return {}


def _from_json(path: Path, text: Encodings) -> dict[int, _Described]:
    content = json.loads("\n".join(text.lines(path)))
    if isinstance(content, dict):
        content = content.get("Markers") or content.get("markers") or []
    return {
        int(entry.get("index", number)): _describe(entry.get("value"), entry.get("label"))
        for number, entry in enumerate(content, 1)
    }


def _from_csv(path: Path, text: Encodings) -> dict[int, _Described]:
    return {
        int(row.get("markerid", number)): _describe(row["markervalue"], row.get("type"))
        for number, row in enumerate(sidecars.rows(path, "markervalue", text), 1)
    }


def _describe(value: object, name: object) -> _Described:
    if isinstance(value, float) and math.isfinite(value):
        value = code_label(value)
    text = "" if value is None else str(value)
    return _Described(text or str(name or "marker"), str(name or ""))
