"""Mentalab Explore's tables: NAME_ExG.csv, with NAME_Marker.csv and NAME_Meta.csv beside it."""

import re
from contextlib import suppress
from pathlib import Path

import numpy as np

from bci.errors import FormatError
from bci.inputs.formats.machinery import limits, sidecars
from bci.inputs.formats.raw_recording import RawRecording, on_samples
from bci.inputs.formats.readers.tables.layout import assemble
from bci.inputs.formats.readers.tables.marker_columns import marker_label
from bci.inputs.formats.readers.tables.plain import named_layout
from bci.inputs.formats.readers.tables.table import Table
from bci.language import _
from bci.signal.recording import Marker

_PART = re.compile(r"(.*)_(exg|marker|meta|orn)\.csv", re.IGNORECASE)


def read(table: Table) -> RawRecording | None:
    """Read the table if it is Mentalab's, else return None."""
    part = _PART.fullmatch(table.path.name)
    if not part or not table.find("timestamp"):
        return None
    if part[2].lower() != "exg":
        if _beside(table.path, "exg"):
            raise limits.no_eeg()
        return None
    layout = named_layout(table)
    layout.time_unit_s = 1.0
    if meta := _beside(table.path, "meta"):
        with suppress(FormatError):  # without it, the stamps and the values tell the same
            for facts in sidecars.rows(meta, "sr", table.options.text)[:1]:
                rate_hz = sidecars.number(facts.get("sr", ""))
                layout.stated_rate_hz = rate_hz if rate_hz > 0 else None
                layout.units = [facts.get("exgunits", "")]
    draft, columns = assemble(table, layout)
    if not (source := _beside(table.path, "marker")) or layout.time is None:
        draft.notes.append(_("Its _Marker.csv file is missing, so there are no markers."))
        return draft
    rows = sidecars.rows(source, "code", table.options.text) if source.stat().st_size else []
    markers = [_marker(row, source) for row in rows]
    times_s = np.fmax.accumulate(columns.numbers[layout.time])
    draft.markers += on_samples(markers, times_s, 1 / draft.rate_hz)
    draft.note_marker_file(source)
    return draft


def _beside(path: Path, part: str) -> Path | None:
    wanted = f"{path.name.rpartition('_')[0]}_{part}.csv".lower()
    return next((other for other in path.parent.iterdir() if other.name.lower() == wanted), None)


def _marker(row: sidecars.Row, source: Path) -> Marker:
    if "code" not in row:
        raise limits.damaged(_("its rows are shorter than its header says"))
    time_s = sidecars.seconds(row.get("timestamp", ""), source)
    return Marker(time_s, marker_label(row["code"], sidecars.dialect_of(row["code"])) or "0")
