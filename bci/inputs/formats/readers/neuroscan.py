"""Neuroscan's continuous format, .cnt.

It is read here and not through MNE, which takes an electrode with a label of five letters for a bad
one, and cannot tell the width of the samples where the header's count of them is wrong.
"""

import struct
from pathlib import Path
from typing import BinaryIO

import numpy as np

from bci.inputs.formats.machinery import limits
from bci.inputs.formats.machinery.text import decode
from bci.inputs.formats.options import ReadOptions
from bci.inputs.formats.raw_recording import RawRecording
from bci.language import _
from bci.signal.recording import BAD_PREFIX, Marker

_SETUP_BYTES = 900
_ELECTRODE = np.dtype(
    {
        "names": ["label", "bad", "baseline", "sensitivity", "calibration"],
        "formats": ["S10", "u1", "<i2", "<f4", "<f4"],
        "offsets": [0, 14, 47, 59, 71],
        "itemsize": 75,
    }
)
_STEPS_PER_UNIT = 204.8
_EVENT_BYTES = {1: 8, 2: 19, 3: 19}
_REJECT, _ACCEPT, _DC_RESET = 0xC, 0xD, 0xB


def read(path: Path, options: ReadOptions) -> RawRecording:
    """Read the samples, of 16 or 32 bits, and the event table that follows them."""
    size = path.stat().st_size
    with path.open("rb") as file:
        setup = file.read(_SETUP_BYTES)
        if len(setup) < _SETUP_BYTES or not setup.startswith(b"Version"):
            raise limits.damaged(_("it does not start as its format does"))
        count, rate_hz = struct.unpack_from("<H4xH", setup, 370)
        claimed, table_at, block_bytes = struct.unpack_from("<I18xI4xi", setup, 864)
        limits.check_columns(count)
        limits.check_rate(rate_hz)
        electrodes = np.frombuffer(file.read(_ELECTRODE.itemsize * count), _ELECTRODE, count)
        labels = [decode(label.split(b"\0")[0]).strip() for label in electrodes["label"]]
        picks = options.pick(labels, trusting=True)
        limits.check_shape(len(picks.rows))
        start, whole = file.tell(), file.tell() < table_at <= size
        data_bytes = (table_at if whole else size) - start
        width = _sample_bytes(file, count, claimed, data_bytes)
        block = max(block_bytes // width, 1)  # early amplifiers wrote each channel in blocks
        blocks = data_bytes // (width * count * block)
        limits.check_shape(len(picks.rows), blocks * block)
        stored = np.memmap(file, f"<i{width}", "r", start, (blocks, count, block))
        values = np.empty((len(picks.rows), blocks * block))
        for row, index in zip(values, picks.rows, strict=True):
            own = electrodes[index]
            row[:] = stored[:, index].ravel()
            row -= own["baseline"]
            row *= float(own["sensitivity"]) * float(own["calibration"]) / _STEPS_PER_UNIT
        draft = RawRecording.of(picks, rate_hz, values, ["µV"])
        draft.bad = [label for label, bad in zip(labels, electrodes["bad"], strict=True) if bad]
        file.seek(table_at)
        if not (whole and _add_events(draft, file, start, width * count)):
            draft.note_cut()
    return draft


def _sample_bytes(file: BinaryIO, channels: int, claimed: int, data_bytes: int) -> int:
    """Work out the width of a sample, which the header does not state."""
    for width in (2, 4):
        if claimed * channels * width == data_bytes:
            return width
    # The count is often wrong. In 32-bit samples the upper half hardly moves; in 16-bit samples
    # what would be the upper half is another channel, which moves as much as the lower.
    frames = min(data_bytes // (4 * channels), 4096)
    halves = np.frombuffer(file.read(4 * channels * frames), "<i2").reshape(frames, channels, 2)
    steps = np.abs(np.diff(halves.astype(np.int32), axis=0)).mean(axis=0)
    lower, upper = np.median(steps, axis=0)
    return 4 if upper * 8 < lower else 2


def _add_events(draft: RawRecording, file: BinaryIO, start: int, frame_bytes: int) -> bool:
    """Add the event table at the file's position, and say whether it is whole."""
    head = file.read(9)
    if len(head) < 9 or head[0] not in _EVENT_BYTES:
        return False
    kind, table_bytes = struct.unpack_from("<BI", head)
    limits.check_markers(table_bytes // _EVENT_BYTES[kind])
    table = file.read(table_bytes)
    rejected_s = None
    for at in range(0, len(table) - _EVENT_BYTES[kind] + 1, _EVENT_BYTES[kind]):
        code, key, flags, offset = struct.unpack_from("<HBBI", table, at)
        time_s = (offset if kind == 3 else (offset - start) // frame_bytes) / draft.rate_hz
        if flags >> 4 == _REJECT and rejected_s is None:
            rejected_s = time_s
        elif flags >> 4 == _ACCEPT and rejected_s is not None:
            draft.markers.append(Marker(rejected_s, f"{BAD_PREFIX}block", time_s - rejected_s))
            rejected_s = None
        elif flags >> 4 == _DC_RESET or not (code or key or flags):
            draft.mark_gaps([round(time_s * draft.rate_hz)])  # also where recording was paused
        labels = {"": code, "Response/": flags & 0xF, "Key/": key}
        draft.markers += [Marker(time_s, f"{x}{number}") for x, number in labels.items() if number]
    if rejected_s is not None:
        end_s = draft.values.shape[1] / draft.rate_hz
        draft.markers.append(Marker(rejected_s, f"{BAD_PREFIX}block", end_s - rejected_s))
    return len(table) == int(table_bytes)
