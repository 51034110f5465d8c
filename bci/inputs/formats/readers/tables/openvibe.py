"""OpenViBE's two styles of CSV.

The newer starts `Time:250Hz,Epoch` and ends with three columns of events. The older ends with the
rate, and leaves the events to a file of their own.
"""

import re
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from bci.errors import FormatError
from bci.inputs.formats.machinery import limits, sidecars
from bci.inputs.formats.machinery.dialect import Dialect
from bci.inputs.formats.machinery.text import Encodings
from bci.inputs.formats.raw_recording import RawRecording
from bci.inputs.formats.readers.tables.columns import Columns
from bci.inputs.formats.readers.tables.layout import TableLayout, assemble, pick_among
from bci.inputs.formats.readers.tables.marker_columns import marker_label
from bci.inputs.formats.readers.tables.table import Table
from bci.language import _
from bci.signal.recording import Floats, Marker

_ROLE_WORDS = re.compile(
    r"stim[a-z]*|events?|markers?|labels?|signals?|record[a-z]*|eeg|data|[\W_]"
)


def read(table: Table) -> RawRecording | None:
    """Read the table if it is in one of OpenViBE's styles, else return None."""
    if table.find(r"time ?\(s\)") and table.find("identifier"):
        raise limits.no_eeg()
    if table.find(r"time ?:\d+(x\d+)*(:\d+)?") and table.find("end ?time"):
        raise FormatError(_("It holds a spectrum or features, not a signal. Choose the raw EEG."))
    if times := table.find(r"time ?: ?\d+([.,]\d+)? ?hz"):
        stated = re.sub(r"[^\d.,]", "", table.header[times[0]]).replace(",", ".")
        return _read_newer(table, _layout(table, times[0], float(stated)))
    if rates := table.find("sampling[ _]?rate"):
        times = table.find(r"time[ _]?\(s\)")
        stated_hz = [rate for rate in table.preview(rates[0]) if rate > 0]
        if times and stated_hz:
            return _read_older(table, _layout(table, times[0], stated_hz[0]))
    return None


def _layout(table: Table, time: int, rate_hz: float) -> TableLayout:
    own = table.find(r"time.*|epoch|event[ _]?(id|date|duration)|sampling[ _]?rate")
    signals = [i for i in range(table.width) if i not in own and table.holds_numbers(i)]
    names = table.header + [""] * (table.width - len(table.header))
    eeg, reasons = pick_among(table, names, signals, trusting=True)
    return TableLayout(names, eeg, (), rate_hz, time=time, time_unit_s=1.0, reasons=reasons)


def _read_newer(table: Table, layout: TableLayout) -> RawRecording:
    events = [i for part in ("id", "date", "duration") for i in table.find(f"event[ _]?{part}")[:1]]
    layout.more_texts = events
    draft, columns = assemble(table, layout)
    if table.find("event[ _]?id"):
        draft.markers += _events(table.dialect, columns, layout, draft.rate_hz)
    return draft


def _events(
    dialect: Dialect, columns: Columns, layout: TableLayout, rate_hz: float
) -> Iterator[Marker]:
    """Yield the events of the three event columns, where a cell may join several by colons."""
    times_s = next(iter(columns.numbers.values()))
    ids, *details = (columns.texts[i] for i in layout.more_texts)
    for row in (row for row, cell in enumerate(ids) if cell):
        dates, durations = [*(column[row].split(":") for column in details), [], []][:2]
        for place, code in enumerate(ids[row].split(":")):
            date_s, length_s = (
                dialect.number_or_nan(cells[place]) if place < len(cells) else np.nan
                for cells in (dates, durations)
            )
            # Counted from its row, so that gaps do not shift it. A spoiled date leaves it there.
            late_s = date_s - times_s[row] if abs(date_s - times_s[row]) < 2 else 0.0
            if label := marker_label(code.strip(), dialect):
                yield Marker(max(row / rate_hz + late_s, 0.0), label, length_s)


def _read_older(table: Table, layout: TableLayout) -> RawRecording:
    draft, columns = assemble(table, layout)
    for path in _same_recording(table.path):
        if found := _stimulations(path, table.options.text):
            time, times_s = next(iter(columns.numbers.items()))
            if not np.isfinite(times_s).any():
                raise sidecars.no_time(table.cells(time)[0], table.path)
            draft.markers += _placed(found, times_s, draft.rate_hz)
            draft.note_marker_file(path)
            break
    return draft


def _same_recording(path: Path) -> list[Path]:
    """List the files named like `path` but for a word such as signal or stimulations."""
    name = _ROLE_WORDS.sub("", path.stem.lower())
    return [
        other
        for other in sorted(path.parent.iterdir())
        if other != path
        and other.suffix.lower() == ".csv"
        and _ROLE_WORDS.sub("", other.stem.lower()) == name
        and other.is_file()
        and other.stat().st_size < 16 * 1024**2
    ]


def _stimulations(path: Path, text: Encodings) -> list[Marker]:
    """Read a file of stimulations. Any other file gives none."""
    try:
        rows = sidecars.rows(path, "identifier", text)
    except (OSError, FormatError):
        return []
    markers = []
    for row in rows:
        # A row of units or totals has no digit in its time, and a cut row has no duration.
        if row.get("identifier") and re.search(r"\d", row.get("time(s)", "")) and "duration" in row:
            label = marker_label(row["identifier"], sidecars.dialect_of(row["identifier"]))
            time_s = sidecars.seconds(row["time(s)"], path)
            markers.append(Marker(time_s, label, sidecars.number(row["duration"])))
    return markers


def _placed(markers: list[Marker], times_s: Floats, rate_hz: float) -> list[Marker]:
    at = np.flatnonzero(np.isfinite(times_s))
    rows = np.interp([m.time_s for m in markers], times_s[at], at, left=np.nan, right=np.nan)
    return [Marker(r / rate_hz, m.label, m.duration_s) for r, m in zip(rows, markers, strict=True)]
