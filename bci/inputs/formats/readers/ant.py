"""ANT Neuro's compressed format, .cnt: a RIFF or RF64 container.

It is read here because the maker's library, antio, is under the GPL.

The signal is cut into chunks of about a second, each compressed alone. Within a chunk, each channel
is one block: a 4-bit method, the bit widths of an ordinary and of an escaped residual, the first
sample, and then the residuals of a prediction. The most negative ordinary value announces an
escaped one. A block can be found only by decoding the one before it, so all chunks are decoded side
by side, one sample at a time.
"""

import re
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from bci.inputs.formats.machinery import limits
from bci.inputs.formats.machinery.text import decode
from bci.inputs.formats.options import ReadOptions
from bci.inputs.formats.raw_recording import RawRecording
from bci.language import _
from bci.signal.recording import GAP_LABEL, Marker

_Ints = NDArray[np.int64]

_STORED, _FROM_LAST, _FROM_SLOPE, _FROM_NEIGHBOUR = range(4)
_WIDE = 8  # added to a method whose samples have 32 bits, and not 16
_LONGEST_CHUNK = 100_000
_CHUNKS_AT_ONCE = 4096
_BREAKS = ("__", "Rs")  # a discontinuity, and a reset of the amplifier's offset


def read(path: Path, options: ReadOptions) -> RawRecording:
    """Read the samples and the triggers, which are inside the file or in a .trg beside it."""
    content = memoryview(path.read_bytes() + bytes(16))
    width = 8 if bytes(content[:4]) == b"RF64" else 4
    parts = dict(_parts(content[8 + width : -16], width))
    if not {b"eeph", b"chan", b"data", b"ep  "} <= set(parts):
        raise limits.damaged(_("it holds less than its header says"))
    header = decode(bytes(parts[b"eeph"]))
    rate_hz, samples = float(_section(header, "Sampling Rate")[0]), _count(header, "Samples")
    limits.check_rate(rate_hz)
    limits.check_columns(count := _count(header, "Channels"))
    channels = [line.split() for line in _section(header, "Basic Channel Data")[:count]]
    units = [words[3] if len(words) > 3 else "" for words in channels]
    picks = options.pick([words[0] for words in channels], units=units, trusting=True)
    limits.check_shape(len(picks.rows), samples)
    order = np.frombuffer(parts[b"chan"], "<i2").tolist()
    if sorted(order) != list(range(len(channels))):
        raise limits.damaged(_("the header is cut short"))
    table = np.frombuffer(parts[b"ep  "], f"<u{width}").astype(np.int64)
    values = np.empty((len(picks.rows), samples))
    places = {row: place for place, row in enumerate(picks.rows)}
    for start, block, counts in _decoded(parts[b"data"], table, samples, count):
        if (row := order[block]) in places:
            gain = float(channels[row][1]) * float(channels[row][2])
            values[places[row], start : start + counts.size] = counts.ravel() * gain
    draft = RawRecording.of(picks, rate_hz, values, [units[row] for row in picks.rows])
    draft.bad = [words[0] for words in channels if "stat:bad" in " ".join(words).lower()]
    draft.markers = _triggers(parts.get(b"evt ", b""), width, rate_hz)
    _add_sidecars(draft, path, options)
    return draft


def _parts(content: memoryview, width: int) -> Iterator[tuple[bytes, memoryview]]:
    """Yield the name and the body of each part of the container, whose sizes have `width` bytes."""
    at = 0
    while at + 4 + width <= len(content):
        name, start = bytes(content[at : at + 4]), at + 4 + width
        size = int.from_bytes(content[at + 4 : start], "little")
        if name == b"LIST" and bytes(content[start : start + 4]) == b"raw3":
            at = start + 4
            continue
        yield name, content[start : start + size]
        at = start + size + size % 2


def _section(header: str, name: str) -> list[str]:
    body = header.partition(f"[{name}]")[2].partition("\n[")[0]
    return [line for line in map(str.strip, body.splitlines()) if line and line[0] != ";"]


def _count(header: str, name: str) -> int:
    return int(_section(header, name)[0])


def _decoded(
    data: memoryview, table: _Ints, samples: int, channels: int
) -> Iterator[tuple[int, int, _Ints]]:
    """Yield a first sample, the index of a block, and its values, shape (chunks, samples).

    `table` holds the samples in a chunk, and then the byte at which each chunk starts.
    """
    length, starts = int(table[0]), np.append(table[1:], len(data))
    if not 0 < length <= _LONGEST_CHUNK or len(starts) - 1 != -(-samples // length):
        raise limits.damaged(_("it holds less than its header says"))
    # Every byte's 64-bit neighbourhood, so that any run of bits is one look-up and two shifts.
    words = np.ndarray((len(data) + 8,), ">i8", bytes(data) + bytes(16), strides=(1,))
    whole, rest = divmod(samples, length)
    firsts = range(0, whole, _CHUNKS_AT_ONCE)
    groups = [(first, min(first + _CHUNKS_AT_ONCE, whole), length) for first in firsts]
    for first, end, size in groups + [(whole, whole + 1, rest)] * bool(rest):
        bits = _Bits(words, starts[first:end] * 8)
        neighbour = np.zeros((end - first, size), np.int64)
        for block in range(channels):
            neighbour = _block(bits, neighbour)
            yield first * length, block, neighbour
        if (bits.at > starts[first + 1 : end + 1] * 8).any() or (
            bits.at[:-1] != starts[first + 1 : end] * 8
        ).any():
            raise limits.damaged(_("its compressed samples do not add up"))


class _Bits:
    """Reads big-endian numbers of any width from several places at once."""

    def __init__(self, words: _Ints, at: _Ints) -> None:
        self._words, self.at = words, at

    def signed(self, widths: _Ints | int, where: _Ints | slice = slice(None)) -> _Ints:
        at = self.at[where]
        numbers = (self._words[at >> 3] << (at & 7)) >> (64 - widths)
        self.at[where] = at + widths
        return np.asarray(numbers)

    def unsigned(self, widths: _Ints | int) -> _Ints:
        return self.signed(widths) & ((1 << widths) - 1)


def _block(bits: _Bits, neighbour: _Ints) -> _Ints:
    """Decode one channel of every chunk. `neighbour` is the channel that was decoded before it."""
    method = bits.unsigned(4)
    wide, method = method >= _WIDE, method % _WIDE
    if (method > _FROM_NEIGHBOUR).any():
        raise limits.damaged(_("its samples are of an unknown type"))
    stored, full = method == _STORED, np.where(wide, 32, 16)
    # A block that is only stored has 4 bits of padding in place of the two widths.
    field = np.where(stored, 2, np.where(wide, 6, 4))
    ordinary, escaped = (np.where(stored, 0, bits.unsigned(field)) for _twice in range(2))
    ordinary, escaped = (np.where(widths == 0, full, widths) for widths in (ordinary, escaped))
    escape = np.where(ordinary == escaped, 1 << 40, -(1 << (ordinary - 1)))
    residuals = np.empty(neighbour.shape[::-1], np.int64)
    residuals[0] = bits.signed(full)
    for row in residuals[1:]:
        row[:] = bits.signed(ordinary)
        if len(where := (row == escape).nonzero()[0]):
            row[where] = bits.signed(escaped[where], where)
    bits.at += -bits.at % 8
    steps = residuals.T.copy()
    steps[method == _FROM_SLOPE, 1:] = steps[method == _FROM_SLOPE, 1:].cumsum(axis=1)
    steps[method == _FROM_NEIGHBOUR, 1:] += np.diff(neighbour[method == _FROM_NEIGHBOUR])
    steps[~stored] = steps[~stored].cumsum(axis=1)
    return steps.astype(np.int32).astype(np.int64)  # the writer's sums wrap round at 32 bits


def _triggers(table: memoryview | bytes, width: int, rate_hz: float) -> list[Marker]:
    entry = np.dtype([("sample", f"<u{width}"), ("code", "S8")])
    limits.check_markers(count := len(table) // entry.itemsize)
    return [
        _marker(sample / rate_hz, decode(code.split(b"\0")[0]))
        for sample, code in np.frombuffer(table, entry, count).tolist()
    ]


def _marker(time_s: float, code: str) -> Marker:
    return Marker(time_s, GAP_LABEL if code.strip() in _BREAKS else code.strip())


def _add_sidecars(draft: RawRecording, path: Path, options: ReadOptions) -> None:
    if (listing := path.with_suffix(".trg")).is_file():
        # After a line on the file, each has a time in seconds, a byte offset and a code.
        rows = (
            re.fullmatch(r"\s*([\d.]+)\s+\d+\s+(\S+).*", x) for x in options.text.lines(listing)
        )
        if found := [_marker(float(row[1]), row[2]) for row in rows if row]:
            draft.markers = found
            draft.note_marker_file(listing)
    if (events := path.with_suffix(".evt")).is_file():
        note = _("{name} is not read. If cues are missing, export the recording as BrainVision.")
        draft.notes.append(note.format(name=events.name))
