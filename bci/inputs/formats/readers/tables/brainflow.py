"""Tables that BrainFlow writes: no header and no rate, and columns that depend on the board."""

import math
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from bci.inputs.formats.machinery import timing
from bci.inputs.formats.raw_recording import RawRecording
from bci.inputs.formats.readers.tables.layout import TableLayout, assemble, numbered
from bci.inputs.formats.readers.tables.table import Table
from bci.inputs.sources.brainflow.boards import board_descriptions
from bci.language import _

# Their electrodes go wherever the user puts them: BrainFlow's names are only defaults.
_FREELY_PLACED = ("CYTON", "GANGLION", "NTL", "PIEEG")


@dataclass(frozen=True)
class _Board:
    name: str
    width: int
    rate_hz: float
    eeg: tuple[int, ...]
    electrodes: tuple[str, ...]
    counter: int | None
    time: int
    marker: int


def read(table: Table) -> RawRecording | None:
    """Read the table if its shape fits one of BrainFlow's boards, else return None."""
    last_two = range(max(table.width - 2, 1), table.width)
    # A Neurosity Crown's stamps are in milliseconds.
    units_s = {i: timing.date_unit_s(table.preview(i)) for i in last_two}
    time, unit_s = next(((i, unit_s) for i, unit_s in units_s.items() if unit_s), (0, None))
    if table.header or not unit_s:
        return None
    period_s = timing.rough_period(table.preview(time)) * unit_s
    boards = _fitting(table, time, table.options.rate_hz or (1 / period_s if period_s else None))
    if not boards:
        return None
    board = boards[0]
    layout = TableLayout(
        numbered(table.width, board.eeg), list(board.eeg), time=time, time_unit_s=unit_s
    )
    layout.counter, layout.device_rate_hz = board.counter, board.rate_hz
    layout.markers = [board.marker] if board.marker < table.width else []
    draft = replace(assemble(table, layout)[0], exact=True)
    note = _("It has no header, and is read as a BrainFlow table of this board: {boards}.")
    draft.notes.append(note.format(boards=" / ".join(each.name for each in boards[:4])))
    if board.electrodes and all(each.electrodes == board.electrodes for each in boards):
        draft.assume_electrodes(board.name, board.electrodes)
    return draft


def _fitting(table: Table, time: int, rate_hz: float | None) -> list[_Board]:
    """List the boards that fit best: by width, by rate, and by which columns carry a signal."""
    boards = [_shifted(board) for board in _boards()] if _has_row_numbers(table) else _boards()
    # Before version 4 there was no marker column after the time stamp.
    boards = [b for b in boards if b.time == time and table.width in (b.width, time + 1)]
    boards = [b for b in boards if b.counter is None or not any(table.preview(b.counter) % 1 > 0)]
    if not boards:
        return []
    moving = {i for i in range(time) if len(set(table.cells(i))) > len(table.rows) / 4}

    def misfit(board: _Board) -> tuple[bool, int, float]:
        off = abs(math.log(board.rate_hz / rate_hz)) if rate_hz else 0.0
        live = len(moving.intersection(board.eeg))
        return off > 0.3, len(board.eeg) - 2 * live, off

    best = min(boards, key=misfit)
    return [b for b in boards if b.eeg == best.eeg and b.rate_hz == best.rate_hz]


def _has_row_numbers(table: Table) -> bool:
    """Say whether it was saved from a data frame, with the row's number before the packet's."""
    packets = table.preview(1)
    if not np.array_equal(table.preview(0), np.arange(len(table.rows))) or (packets % 1).any():
        return False
    return timing.counter_gaps(packets) is not None


def _shifted(board: _Board) -> _Board:
    return replace(
        board,
        width=board.width + 1,
        eeg=tuple(column + 1 for column in board.eeg),
        counter=None if board.counter is None else board.counter + 1,
        time=board.time + 1,
        marker=board.marker + 1,
    )


@cache
def _boards() -> list[_Board]:
    boards = []
    for board, facts in board_descriptions():
        if eeg := tuple(facts.get("eeg_channels", ())):
            names = tuple(facts.get("eeg_names", "").split(","))
            fixed = len(names) == len(eeg) > 1 and not board.name.startswith(_FREELY_PLACED)
            boards.append(
                _Board(
                    name=board.name.removesuffix("_BOARD"),
                    width=facts["num_rows"],
                    rate_hz=float(facts["sampling_rate"]),
                    eeg=eeg,
                    electrodes=names if fixed else (),
                    counter=facts.get("package_num_channel"),
                    time=facts["timestamp_channel"],
                    marker=facts["marker_channel"],
                )
            )
    return boards
