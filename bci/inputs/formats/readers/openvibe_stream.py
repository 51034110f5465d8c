"""OpenViBE's .ov: timed buffers of several streams, nested in EBML."""

import mmap
from array import array
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from bci.inputs.formats.machinery import limits
from bci.inputs.formats.machinery.text import decode
from bci.inputs.formats.machinery.timing import lost_between_blocks
from bci.inputs.formats.options import ReadOptions
from bci.inputs.formats.raw_recording import RawRecording, on_samples
from bci.language import _
from bci.signal.channels import pick_eeg
from bci.signal.recording import Floats, Marker

_BUFFER = 0x2E60AD1887A29BDF
_STREAM_INDEX = 0x30A56D8AB9C12238
_START_TIME = 0x093E6A0AC5A9467B
_CONTENT = 0x8D4B0BE87051265C
_HEADER = 0x2B395F108ADFAE
_RATE = (_HEADER, 0x7855DE3748D375, 0x141C430C37006B)
_MATRIX = (_HEADER, 0x72F5607ED2CBED)
_DIMENSION, _SIZE, _LABEL = 0xE3C03A7D5141, 0x1302F736D8438A, 0x153E40190227E0
_DATA = 0xCF210102375310
_SAMPLES = (_DATA, 0x12066308FBC165, 0xB18C10427D098C)
_STIMULATIONS = (_DATA, 0x6DEABE7FC05A20)
_STIMULATION, _CODE = 0x16EAC629FBCAA1, 0x6FA5DB4BAC31E9
_DATE, _DURATION = 0xB866D814DA5374, 0x14EE055F87FBCC9C
_TICKS_PER_S = 2**32

_Span = tuple[int, int]


class _CutError(Exception):
    """An element runs past the end of what holds it."""


@dataclass
class _Signal:
    rate_hz: float
    labels: list[str]
    buffer_samples: int
    offsets: "array[int]" = field(default_factory=lambda: array("q"))
    starts_s: "array[float]" = field(default_factory=lambda: array("d"))


class _Ebml:
    def __init__(self, data: mmap.mmap) -> None:
        self.data = data

    def children(self, span: _Span) -> Iterator[tuple[int, _Span]]:
        at, end = span
        while at < end:
            name, at = self._coded_number(at, end)
            size, at = self._coded_number(at, end)
            if at + size > end:
                raise _CutError
            yield name, (at, at + size)
            at += size

    def find(self, span: _Span, *path: int) -> _Span | None:
        for name, inner in self.children(span):
            if name == path[0]:
                return self.find(inner, *path[1:]) if path[1:] else inner
        return None

    def each(self, span: _Span | None, wanted: int) -> list[_Span]:
        return [inner for name, inner in self.children(span or (0, 0)) if name == wanted]

    def integer(self, span: _Span, *path: int) -> int:
        start, end = self.find(span, *path) or (0, 0)
        return int.from_bytes(self.data[start : min(end, start + 8)])

    def _coded_number(self, at: int, end: int) -> tuple[int, int]:
        """Read a number whose leading zeros give its length; OpenViBE's may pass eight bytes."""
        length = 17 - int.from_bytes(self.data[at : at + 2].ljust(2, b"\0")).bit_length()
        if length > 10 or at + length > end:
            raise _CutError
        return int.from_bytes(self.data[at : at + length]) & ((1 << 7 * length) - 1), at + length


def read(path: Path, options: ReadOptions) -> RawRecording:
    """Read the signal with the most electrodes, and the stimulations as numbered markers."""
    with path.open("rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as data:
        signals, events, cut = _scan(_Ebml(data))
        if cut and not signals:
            raise limits.damaged(_("the header is cut short"))
        if not signals:
            raise limits.no_eeg()
        signal = max(signals, key=lambda s: len(pick_eeg(s.labels)) * bool(s.offsets))
        picks = options.pick(signal.labels, trusting=True)
        values = _samples(data, signal, picks.rows)
    draft = RawRecording.of(picks, signal.rate_hz, values)
    apart = {x for other in signals for x in other.labels} - set(signal.labels)
    draft.left_out |= dict.fromkeys(sorted(apart), _("in another stream"))
    if cut:
        draft.note_cut()
    if signal.offsets:
        _place(draft, signal, events)
    return draft


def _scan(ebml: _Ebml) -> tuple[list[_Signal], list[Marker], bool]:
    signals: dict[int, _Signal] = {}
    events: list[Marker] = []
    try:
        for name, span in ebml.children((0, len(ebml.data))):
            if name != _BUFFER or not (content := ebml.find(span, _CONTENT)):
                continue
            stream = ebml.integer(span, _STREAM_INDEX)
            if signal := signals.get(stream):
                start, end = ebml.find(content, *_SAMPLES) or (0, 0)
                if end - start == 8 * len(signal.labels) * signal.buffer_samples > 0:
                    signal.offsets.append(start)
                    signal.starts_s.append(ebml.integer(span, _START_TIME) / _TICKS_PER_S)
            elif ebml.find(content, *_RATE):
                signals[stream] = _signal_header(ebml, content)
            else:
                events += _stimulations(ebml, content)
                limits.check_markers(len(events))
    except _CutError:
        return list(signals.values()), events, True
    return list(signals.values()), events, False


def _signal_header(ebml: _Ebml, content: _Span) -> _Signal:
    dimensions = ebml.each(ebml.find(content, *_MATRIX), _DIMENSION)
    if len(dimensions) != 2:
        raise _CutError
    count, samples = (ebml.integer(dimension, _SIZE) for dimension in dimensions)
    limits.check_columns(count)
    limits.check_rate(rate_hz := ebml.integer(content, *_RATE))
    labels = [
        decode(ebml.data[start : min(end, start + 200)]).strip("\0 ")
        for start, end in ebml.each(dimensions[0], _LABEL)
    ]
    labels = [x or f"Channel {i}" for i, x in enumerate((labels + [""] * count)[:count], 1)]
    return _Signal(rate_hz, labels, samples)


def _stimulations(ebml: _Ebml, content: _Span) -> Iterator[Marker]:
    for span in ebml.each(ebml.find(content, *_STIMULATIONS), _STIMULATION):
        date, code, duration = (ebml.integer(span, name) for name in (_DATE, _CODE, _DURATION))
        yield Marker(date / _TICKS_PER_S, str(code), duration / _TICKS_PER_S)


def _samples(data: mmap.mmap, signal: _Signal, picks: list[int]) -> Floats:
    step, count = signal.buffer_samples, len(signal.labels)
    limits.check_shape(len(picks), len(signal.offsets) * step)
    values = np.empty((len(picks), len(signal.offsets) * step))
    rows = np.array(picks)
    for i, at in enumerate(signal.offsets):
        block = np.frombuffer(data[at : at + 8 * count * step], "<f8").reshape(count, step)
        values[:, i * step : (i + 1) * step] = block[rows]
    return values


def _place(draft: RawRecording, signal: _Signal, events: list[Marker]) -> None:
    starts_s = np.array(signal.starts_s)
    buffer_s = signal.buffer_samples / signal.rate_hz
    draft.mark_losses(lost_between_blocks(starts_s, signal.buffer_samples, signal.rate_hz))
    draft.markers += on_samples(events, starts_s, buffer_s)
