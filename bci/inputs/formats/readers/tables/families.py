"""Hands a table to the module that knows its columns."""

import tempfile
from pathlib import Path

from bci.inputs.formats.options import ReadOptions
from bci.inputs.formats.raw_recording import RawRecording
from bci.inputs.formats.readers.tables import (
    brainflow,
    emotiv,
    mentalab,
    openbci,
    openvibe,
    plain,
    unicorn,
)
from bci.inputs.formats.readers.tables.table import Table, open_table
from bci.inputs.formats.readers.tables.transposed import channels_in_rows, transpose
from bci.language import _

# Each has `read(table)`, which returns None for a table that is not its own.
_FAMILIES = (mentalab, openvibe, openbci, emotiv, unicorn, brainflow)


def read(path: Path, options: ReadOptions) -> RawRecording:
    """Read a text table with a row for each sample, or for each channel."""
    encoding = options.text.of_file(path)
    if not (dialect := channels_in_rows(path, encoding)):
        return _read_table(open_table(path, options, encoding))
    with tempfile.TemporaryDirectory() as folder:
        transpose(path, encoding, dialect, copy := Path(folder, path.name))
        draft = _read_table(open_table(copy, options, "utf-8"))
    note = _("Its rows are far longer than its columns, so each row is read as a column.")
    draft.notes.insert(0, note)
    return draft


def _read_table(table: Table) -> RawRecording:
    for family in _FAMILIES:
        draft: RawRecording | None = family.read(table)
        if draft is not None:
            return draft
    return plain.read(table)
