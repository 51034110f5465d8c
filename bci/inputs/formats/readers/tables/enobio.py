"""Neuroelectrics' .easy table (Enobio, Starstim), and the .info file that describes it.

A row holds the EEG in nanovolts, then perhaps three accelerometer axes and one more sensor, then a
trigger and a clock in milliseconds.
"""

import re
from dataclasses import replace
from pathlib import Path

from bci.errors import FormatError
from bci.inputs.formats.options import ReadOptions
from bci.inputs.formats.raw_recording import Loss, RawRecording
from bci.inputs.formats.readers.tables.layout import TableLayout, assemble
from bci.inputs.formats.readers.tables.table import open_table
from bci.language import _
from bci.signal.markers import GAP_LABEL

_LOST = "255"  # the trigger of the samples that stand in for a lost packet
_CAP_SIZES = (32, 20, 8)
_OTHER_COLUMNS = {
    2: (),
    3: ("AUX",),
    5: ("Accel X", "Accel Y", "Accel Z"),
    6: ("Accel X", "Accel Y", "Accel Z", "AUX"),
}
_CHANNEL = re.compile(r"Channel (\d+):\s*(?:Position:\s*)?(?!Channel \d+:)(\S+)(?:\s+Type: *(.*))?")


def read(path: Path, options: ReadOptions) -> RawRecording:
    """Read an .easy file. Without its .info, the columns are worked out from their number."""
    table = open_table(path, options)
    described = path.with_suffix(".info")
    info = "\n".join(options.text.lines(described)) if described.is_file() else ""
    channels = {int(number): (name, kind) for number, name, kind in _CHANNEL.findall(info)}
    sizes = [len(channels), int(_fact(info, r"Total number of channels: *(\d{1,4})") or 0)]
    fitting = [n for n in (*sizes, *_CAP_SIZES) if n and table.width - n in _OTHER_COLUMNS]
    if not fitting:
        text = _("Its {count} columns are not those of an Enobio. Put its .info file beside it.")
        raise FormatError(text.format(count=table.width))
    count = fitting[0]
    labels, kinds = zip(
        *(channels.get(n, (f"Ch{n}", "")) for n in range(1, count + 1)), strict=True
    )
    picks = options.pick(labels, trusting=True)
    # A Starstim's electrodes that carry current record nothing.
    driven = {row: _("used for stimulation") for row, x in enumerate(kinds) if x and "EEG" not in x}
    rate = _fact(info, r"^\s*EEG sampling rate: *(\d+(?:\.\d+)?)")
    layout = TableLayout(
        [*labels, *_OTHER_COLUMNS[table.width - count], "Trigger", "Timestamp"],
        [row for row in picks.rows if row not in driven],
        [_fact(info, r"EEG units: *(\S+)") or "nV"],
        stated_rate_hz=float(rate) if rate else None,
        device_rate_hz=500.0,
        time=table.width - 1,
        time_unit_s=1e-3,
        markers=[table.width - 2],
        reasons=picks.reasons | driven,
    )
    draft = assemble(table, layout)[0]
    if _fact(info, r"Number of packets lost: *(\d+)") != "0":
        lost = [m for m in draft.markers if m.label == _LOST]
        draft.losses += [Loss(m.time_s, m.duration_s or 1 / draft.rate_hz, True) for m in lost]
        draft.markers = [
            replace(m, label=GAP_LABEL) if m.label == _LOST else m for m in draft.markers
        ]
    if not info:
        note = _("Its .info file is missing, so the electrodes have no names.")
        draft.notes.append(note)
    return draft


def _fact(info: str, pattern: str) -> str:
    match = re.search(pattern, info, re.IGNORECASE | re.MULTILINE)
    return match[1] if match else ""
