"""Any table with a row for each sample. muse-lsl and Mind Monitor write such tables."""

import re
from itertools import pairwise

import numpy as np

from bci.errors import FormatError
from bci.inputs.formats.machinery import limits, timing, triggers
from bci.inputs.formats.raw_recording import RawRecording, listed
from bci.inputs.formats.readers.tables.columns import load
from bci.inputs.formats.readers.tables.layout import (
    TableLayout,
    assemble,
    from_columns,
    numbered,
    pick_among,
)
from bci.inputs.formats.readers.tables.marker_columns import add_column
from bci.inputs.formats.readers.tables.table import Table
from bci.language import _
from bci.signal.channels import canonical, is_auxiliary, kinds
from bci.signal.recording import Floats
from bci.signal.units import stated_scale

_TIME = (
    r"(.*[ _.])?(time|tiempo|zeit|temps).*|(t|ts|ms|secs?|seconds|millis\w*|date.?time)([\W_].*)?"
)
_COUNTER = r"(eeg\.)?(counter|cnt)|(sample|packe?[ta]\w*)[ _]?(index|number|num|count\w*|id)?"
_TRIAL = r"(trial|epoch|segment|ensayo)s?[ _.]?(id|idx|index|n|no|nr|num|number|#)?"
# Trigno is a make of EMG sensor.
_MARKER = (
    r"(?!.*(time|date|index|duration|type$))(.*[ _.])?(hardware)?"
    r"(marker|marcador|trig(?!no[\w ])|trg|stim|sti |event|label|class|target|annotation|cue"
    r"|condition|etiqueta|clase|elements).*"
    r"|status|y|response(s|[ _]?(code|key))?|(event|trial)[ _]?type"
)
_TIME_UNITS_S = {
    r"ms|msecs?|millis\w*": 1e-3,
    r"[uµμ]s|micros\w*": 1e-6,
    r"ns|nanos\w*": 1e-9,
    r"s|secs?|seconds": 1.0,
}


def read(table: Table) -> RawRecording:
    """Read a table by the names of its columns, or without a header by what they hold."""
    if not table.header:
        return _read_without_header(table)
    return assemble(table, named_layout(table))[0]


def named_layout(table: Table) -> TableLayout:
    """Tell the columns apart by their names."""
    if table.width > len(table.header):
        raise FormatError(
            _(
                "Its header names {named} columns, but its rows have {width}. "
                "Name each column, and use a decimal point where commas separate the cells."
            ).format(named=len(table.header), width=table.width)
        )
    names = table.header
    times = [i for i in table.find(_TIME) if _runs_forward(table.preview(i))]
    markers = [i for i in table.find(_MARKER) if not (table.find("x") and i in table.find("y"))]
    taken = {*table.find(_TIME), *markers, *table.find("")}
    free = [
        i
        for i in range(table.width)
        if canonical(names[i]) or (i not in taken and table.holds_numbers(i))
    ]
    picked, reasons = pick_among(table, names, free)
    eeg = [i for i in picked if not _counts_rows(table, i)]
    layout = TableLayout(names, eeg, [_unit(table, i) for i in eeg], table.stated_rate_hz)
    layout.markers = [i for i in markers if i not in eeg]
    layout.reasons = reasons | dict.fromkeys(layout.markers, _(kinds.MARKERS))
    layout.counter = table.first(_COUNTER)
    layout.trial = table.first(_TRIAL)
    if times:
        layout.time, layout.time_unit_s = times[0], _time_unit_s(table, times[0])
    _add_unknown_columns(table, layout)
    return layout


def _add_unknown_columns(table: Table, layout: TableLayout) -> None:
    """Find a missing clock or markers by their values, as their names may be in any language."""
    unknown = [
        column
        for column, name in enumerate(layout.names)
        if name and column not in (*layout.eeg, *layout.markers) and not is_auxiliary(name)
    ]
    if layout.time is None and unknown[:1] == [0] and _rises(table.preview(0)):
        layout.time = unknown.pop(0)
        layout.reasons[0] = _(kinds.CLOCK)
    last = table.width - 1
    while unknown and not layout.markers and (column := unknown.pop()) in (0, 1, last):
        cells = table.cells(column)
        changes = sum(a != b for a, b in pairwise(cells))
        whole = not np.nan_to_num(table.preview(column) % 1).any()
        if (whole or not table.holds_numbers(column)) and changes < 0.1 * len(cells):
            layout.maybe_markers.append(column)
        if changes:
            break
        last = column - 1  # it may be a constant, such as the person's name, after the markers


def _runs_forward(times: Floats) -> bool:
    """Say whether a column is a clock, which may come in bursts or restart at each trial."""
    return timing.rough_period(times) > 0 or bool((np.diff(times) > 0).mean() > 0.8)


def _counts_rows(table: Table, column: int) -> bool:
    if canonical(table.header[column]) or column > 1 or len(table.rows) < 20:
        return False
    return bool((np.diff(table.preview(column)) == 1).all())


def _unit_words(table: Table, column: int) -> list[str]:
    beneath = table.units[column] if column < len(table.units) else ""
    return [*re.split(r"[\s_()\[\]/]+", table.header[column])[1:], beneath.strip("()[]")]


def _unit(table: Table, column: int) -> str:
    in_title = re.findall(r"units?\W{1,4}(\w+)", table.title, re.IGNORECASE)
    return next((word for word in _unit_words(table, column) + in_title if stated_scale(word)), "")


def _time_unit_s(table: Table, column: int) -> float | None:
    for word in (table.header[column], *_unit_words(table, column)):
        for pattern, unit_s in _TIME_UNITS_S.items():
            if re.fullmatch(pattern, word, re.IGNORECASE):
                return unit_s
    return None if table.holds_numbers(column) else 1.0


def _read_without_header(table: Table) -> RawRecording:
    """Tell the columns apart by what they hold."""
    if table.width > limits.MAX_CHANNELS + 8:  # a few columns may be clocks and markers
        limits.check_shape(table.width)
    layout = TableLayout([], [], stated_rate_hz=table.stated_rate_hz)
    signals = _sort_by_first_rows(table, layout)
    clocks = [column for column in (layout.time, layout.counter) if column is not None]
    columns = load(table, signals, clocks, layout.markers)
    # Markers are rare, so only the whole column shows them. They stand before or after the EEG.
    first, end = 0, len(signals)
    while end > 1 and _holds_codes(columns.values[end - 1], may_be_empty=end == len(signals)):
        end -= 1
    if end > 1 and _holds_codes(columns.values[0], may_be_empty=False):
        first = 1
    layout.names = numbered(table.width, signals[first:end])
    kept = table.options.with_kept([layout.names[i] for i in signals], range(first, end)).rows
    codes = [(i, row) for i, row in enumerate(columns.values) if i not in kept]
    layout.eeg = [signals[i] for i in kept]
    columns.values = columns.values[slice(first, end) if len(kept) == end - first else kept]
    layout.reasons = dict.fromkeys(clocks, _(kinds.CLOCK)) | dict.fromkeys(
        [*layout.markers, *(signals[place] for place, _column in codes)], _(kinds.MARKERS)
    )
    draft = from_columns(table, layout, columns)
    for place, column in codes:
        found, which = np.unique(column, return_inverse=True)
        labels = np.array([triggers.code_label(code.round()) for code in found], object)
        cells = labels[which].tolist()
        add_column(draft, layout.names[signals[place]], cells, table.dialect, (), headed=False)
    draft.notes.append(
        _("It has no header. By their values, these columns are taken as EEG: {columns}.").format(
            columns=listed([str(column + 1) for column in layout.eeg])
        )
    )
    return draft


def _sort_by_first_rows(table: Table, layout: TableLayout) -> list[int]:
    """Note the clocks and the columns of text in `layout`, and return the other columns."""
    signals = []
    for column in range(table.width):
        values = table.preview(column)
        at_edge = table.width > 1 and (column < 2 or column >= table.width - 2)
        if at_edge and _counts(values):
            layout.counter = column
        elif at_edge and _rises(values):
            layout.time = column if layout.time is None else layout.time
            layout.time_unit_s = None if table.holds_numbers(layout.time) else 1.0
        elif table.holds_numbers(column) and np.isfinite(values).mean() > 0.5:
            signals.append(column)
        elif any(table.cells(column)) and not np.isfinite(values).all():
            layout.markers.append(column)
    return signals


def _counts(values: Floats) -> bool:
    return len(values) > 3 and bool((np.diff(values) == 1).mean() > 0.9) and values[0] < 1e9


def _rises(values: Floats) -> bool:
    steps = np.diff(values[np.isfinite(values)])
    return len(steps) > 3 and bool((steps >= 0).mean() > 0.99 and (steps > 0).sum() > 3)


def _holds_codes(values: Floats, *, may_be_empty: bool) -> bool:
    return triggers.holds_codes(values) or (may_be_empty and not np.nan_to_num(values).any())
