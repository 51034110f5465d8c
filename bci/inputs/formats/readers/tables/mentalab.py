"""Mentalab Explore's tables: NAME_ExG.csv, with NAME_Marker.csv and NAME_Meta.csv beside it."""

import re
from pathlib import Path

import numpy as np

from bci.errors import FormatError
from bci.inputs.formats.machinery import limits
from bci.inputs.formats.raw_recording import RawRecording, on_samples
from bci.inputs.formats.readers.tables.dialect import Dialect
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
            limits.check_shape(0, 0)
        return None
    layout = named_layout(table)
    layout.time_unit_s = 1.0
    for facts in _rows(table, "meta")[:1]:
        layout.stated_rate_hz = float(facts.get("sr") or 0) or None
        layout.units = [facts.get("exgunits", "")]
    draft, columns = assemble(table, layout)
    if not (source := _beside(table.path, "marker")) or layout.time is None:
        draft.notes.append(_("Its _Marker.csv file is missing, so there are no markers."))
        return draft
    markers = [_marker(row, source) for row in _rows(table, "marker")]
    times_s = np.fmax.accumulate(columns.numbers[layout.time])
    draft.markers += on_samples(markers, times_s, 1 / draft.rate_hz)
    draft.notes.append(_("The markers come from {name}.").format(name=source.name))
    return draft


def _beside(path: Path, part: str) -> Path | None:
    wanted = f"{path.name.rpartition('_')[0]}_{part}.csv".lower()
    return next((other for other in path.parent.iterdir() if other.name.lower() == wanted), None)


def _rows(table: Table, part: str) -> list[dict[str, str]]:
    path = _beside(table.path, part)
    lines = [x for x in table.options.text.lines(path) if x.strip(" \t,;")] if path else []
    if not lines:
        return []
    header, *rows = map(Dialect(max(",;\t", key=lines[0].count)).split, lines)
    return [dict(zip(map(str.lower, header), row, strict=False)) for row in rows]


def _marker(row: dict[str, str], source: Path) -> Marker:
    stamp = row.get("timestamp", "")
    dialect = Dialect(",", "," if "," in stamp else ".")
    if "code" not in row or not np.isfinite(time_s := dialect.number_or_nan(stamp)):
        text = _("{name} has {cell!r} where a time in seconds belongs. Mend that cell.")
        raise FormatError(text.format(name=source.name, cell=stamp[:30]))
    return Marker(time_s, marker_label(row["code"], dialect) or "0")
