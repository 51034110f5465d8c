"""Text files of the OpenBCI GUI. Versions 5 and 6 name their columns; earlier ones do not."""

import re
from dataclasses import replace

import numpy as np

from bci.inputs.formats.machinery import limits
from bci.inputs.formats.raw_recording import RawRecording
from bci.inputs.formats.readers.tables.layout import TableLayout, assemble, numbered
from bci.inputs.formats.readers.tables.table import Table
from bci.language import _

_BOARD_SIZES = (16, 8, 4)  # Cyton with Daisy, Cyton, Ganglion


def read(table: Table) -> RawRecording | None:
    """Read the table if the OpenBCI GUI or an SD card wrote it, else return None."""
    if eeg := table.find(r"exg[ _]?channel[ _]?\d+"):
        layout = _named(table, eeg)
    elif re.search(r"%\s*(OpenBCI Raw|OBCI SD)", table.title, re.IGNORECASE) and not table.header:
        layout = _unnamed(table)
        if len(lengths := {len(row) for row in table.rows[:-1]}) > 1:
            # Early versions, and the SD card, add the accelerometer to only some rows.
            table, layout.time = replace(table, width=max(lengths)), None
    else:
        return None
    layout = replace(layout, stated_rate_hz=table.stated_rate_hz)
    return replace(assemble(table, layout)[0], exact=True)


def _named(table: Table, eeg: list[int]) -> TableLayout:
    layout = TableLayout(table.header, eeg, markers=table.find("marker.*"))
    layout.counter = table.first(r"sample[ _]?index")
    layout.time = table.first(r"time[ _]?stamp")
    # Version 5 has BrainFlow's marker column after the time stamp, and calls it Other.
    if layout.time is not None and layout.time + 1 in table.find(r"other\W*\d*"):
        layout.markers.append(layout.time + 1)
    return layout


def _unnamed(table: Table) -> TableLayout:
    """Lay out the sample index, the EEG, other inputs, the time and, in version 4, a date."""
    clocks = [
        i for i in range(1, table.width) if not table.holds_numbers(i) or table.preview(i)[0] > 1e9
    ]
    inputs = min(clocks, default=table.width) - 1
    stated = re.search(r"channels\s*=\s*(\d{1,6})", table.title, re.IGNORECASE)
    count = int(stated[1]) if stated else next((n for n in _BOARD_SIZES if n <= inputs), inputs)
    if not 0 < count < table.width:
        raise limits.damaged(_("its rows are shorter than its header says"))
    eeg = list(range(1, count + 1))
    layout = TableLayout(numbered(table.width, eeg), eeg, counter=0)
    layout.time = next((i for i in reversed(clocks) if np.isfinite(table.preview(i)).any()), None)
    return layout
