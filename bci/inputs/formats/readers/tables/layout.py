"""Loads a table, once the module for its kind has said which column is which."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from bci.inputs.formats.machinery import timing
from bci.inputs.formats.options import Picks
from bci.inputs.formats.raw_recording import RawRecording
from bci.inputs.formats.readers.tables import marker_columns
from bci.inputs.formats.readers.tables.columns import Columns, load
from bci.inputs.formats.readers.tables.table import Table
from bci.language import _
from bci.signal.channels import kinds
from bci.signal.recording import Floats, Marker

_FEW_LOST = 32


@dataclass
class TableLayout:
    """What each column of a table holds. Columns are given by their index."""

    names: list[str]
    """The name of every column."""
    eeg: list[int]
    units: Sequence[str] = ()
    stated_rate_hz: float | None = None
    device_rate_hz: float | None = None
    """The device's usual rate, for when neither the file nor the caller gives one."""
    time: int | None = None
    time_unit_s: float | None = None
    counter: int | None = None
    trial: int | None = None
    """The column that numbers the trials."""
    markers: list[int] = field(default_factory=list)
    maybe_markers: list[int] = field(default_factory=list)
    """Columns of unknown names. The first of them whose value ever changes holds the markers."""
    reasons: dict[int, str] = field(default_factory=dict)
    """Why a column is not EEG, where its name does not say."""
    more_numbers: list[int] = field(default_factory=list)
    more_texts: list[int] = field(default_factory=list)
    """Columns that the family reads for itself."""


def pick_among(
    table: Table, names: Sequence[str], columns: Sequence[int], *, trusting: bool = False
) -> tuple[list[int], dict[int, str]]:
    """Return those of `columns` that may be EEG by their names, and why the others are not."""
    picks = table.options.pick([names[column] for column in columns], trusting=trusting)
    return [columns[i] for i in picks.rows], {columns[i]: why for i, why in picks.reasons.items()}


def assemble(table: Table, layout: TableLayout) -> tuple[RawRecording, Columns]:
    """Load the columns that `layout` names, and those that the user keeps."""
    rows = table.options.with_kept(layout.names, layout.eeg).rows
    if len(layout.units) > 1:
        layout.units = [*layout.units, *[""] * (len(rows) - len(layout.units))]
    layout.eeg = rows
    clocks = [column for column in (layout.time, layout.counter) if column is not None]
    texts = [*layout.markers, *layout.more_texts, *([] if layout.trial is None else [layout.trial])]
    columns = load(table, rows, [*clocks, *layout.more_numbers], [*texts, *layout.maybe_markers])
    for column in layout.maybe_markers:
        if len({*columns.texts[column], *(row[column] for _at, row in columns.between)}) > 1:
            layout.markers.append(column)
            layout.reasons[column] = _(kinds.MARKERS)
            note = _("The markers come from {name}.")
            columns.notes.append(note.format(name=layout.names[column]))
            break
    return from_columns(table, layout, columns), columns


def from_columns(table: Table, layout: TableLayout, columns: Columns) -> RawRecording:
    """Work out the rate, the gaps and the markers of loaded columns."""
    if layout.counter is not None and not (columns.breaks or columns.between):
        _sort_packets(columns, columns.numbers[layout.counter])
    clock = None if layout.time is None else columns.numbers[layout.time]
    trials = marker_columns.trial_starts(
        None if layout.trial is None else columns.texts[layout.trial], clock
    )
    restarts = clock is not None and bool(trials) and clock[trials[1]] < clock[trials[1] - 1]
    times_s = None
    if clock is not None:
        times_s = _in_seconds(_running(clock, trials) if restarts else clock, layout)
    counted, jumps = _gaps(layout, columns, times_s)
    # Between frequent losses, stamps that come in bursts are too few to show the rate.
    few = {at: count for at, count in counted.items() if 0 < count <= _FEW_LOST}
    gaps = sorted({*columns.breaks, *counted} - set(few) | set(jumps))
    measured_hz = None if times_s is None else timing.measured_rate_hz(times_s, gaps, few)
    stated_hz = layout.stated_rate_hz or table.options.rate_hz
    rate_hz, notes = timing.choose_rate(stated_hz, measured_hz, layout.device_rate_hz)
    picks = Picks(layout.names, layout.eeg, layout.reasons)
    draft = RawRecording.of(picks, rate_hz, columns.values, layout.units)
    if "" not in draft.labels:
        draft.left_out.pop("", None)
    draft.notes = columns.notes + notes
    timed = {} if times_s is None else timing.lost_by_clock(times_s, jumps, rate_hz)
    draft.mark_losses(dict.fromkeys(columns.breaks, 0) | counted | timed)
    for column in layout.markers:
        name = layout.names[column]
        marker_columns.add_column(draft, name, columns.texts[column], table.dialect, trials)
        draft.markers += [
            Marker(at / rate_hz, label)
            for at, row in columns.between
            if (label := marker_columns.marker_label(row[column], table.dialect))
        ]
    if restarts and clock is not None:
        _move_cues_to_time_zero(draft, clock, trials)
    if restarts or (trials and not marker_columns.runs_on(draft.values, trials)):
        draft.mark_epochs(trials)
    return draft


def _sort_packets(columns: Columns, counter: Floats) -> None:
    """Drop the rows that came twice, and put those that came out of order in their place."""
    if (kept := timing.packet_order(counter, columns.values)) is None:
        return
    astray = len(counter) - len(kept) + np.count_nonzero(np.diff(kept) < 0)
    note = _("Packets that came twice or out of order were put right: {count}.")
    columns.notes.append(note.format(count=astray))
    columns.values = columns.values[:, kept]
    columns.numbers = {i: column[kept] for i, column in columns.numbers.items()}
    columns.texts = {i: [cells[row] for row in kept] for i, cells in columns.texts.items()}


def _gaps(
    layout: TableLayout, columns: Columns, times_s: Floats | None
) -> tuple[dict[int, int], list[int]]:
    """Return the losses that the counter shows, and the samples at which the clock jumps."""
    counter = None if layout.counter is None else columns.numbers[layout.counter]
    counted = None if counter is None else timing.counter_gaps(counter)
    # A counter is exact, but cannot show a pause, or a loss as long as its whole round.
    least_s = 0 if counted is None else 0.9
    jumps = [] if times_s is None else timing.clock_gaps(times_s, least_s=least_s)
    return counted or {}, jumps


def _running(clock: Floats, trials: Sequence[int]) -> Floats:
    """Make a clock that restarts at each trial run on."""
    steps = np.diff(clock, prepend=clock[0])
    steps[trials[1:]] = np.nan
    return np.cumsum(np.where(np.isfinite(steps), steps, np.nanmean(steps[1:])))


def _move_cues_to_time_zero(draft: RawRecording, clock: Floats, trials: Sequence[int]) -> None:
    """Put each epoch's label at its cue, where the clock starts before it as MNE's does."""
    ends = dict(zip(trials, [*trials[1:], len(clock)], strict=True))
    for place, marker in enumerate(draft.markers):
        if (at := round(marker.time_s * draft.rate_hz)) in ends and marker.duration_s:
            cue = at + int(np.argmax(clock[at : ends[at]] > -1e-9))
            draft.markers[place] = replace(marker, time_s=cue / draft.rate_hz, duration_s=0.0)


def _in_seconds(times: Floats, layout: TableLayout) -> Floats | None:
    period = timing.rough_period(times)
    if not 1e-12 < period < 1e12:
        return None
    if unit_s := layout.time_unit_s or timing.date_unit_s(times):
        return times * unit_s
    if period == 1:
        return None  # as likely the number of the sample as milliseconds
    # Of seconds, milliseconds and so on, just one gives a rate between 20 and 20,000 Hz.
    return times * float(1000.0 ** min(math.floor(math.log(0.05 / period, 1000)), 0))


def numbered(width: int, eeg: Sequence[int]) -> list[str]:
    """Make up names for the columns of a table without a header."""
    names = [_("column {number}").format(number=i + 1) for i in range(width)]
    for number, column in enumerate(eeg, 1):
        names[column] = f"EEG {number}"
    return names
