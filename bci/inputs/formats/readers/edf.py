"""EDF, EDF+ and BDF.

Read here and not through MNE, which takes a blank unit for volts, resamples the EEG to the fastest
signal, and leaves the annotations of an interrupted EDF+ file on the wrong samples.
"""

import re
from collections import Counter
from dataclasses import dataclass
from pathlib import Path
from typing import BinaryIO

import numpy as np
from numpy.typing import NDArray

from bci.inputs.formats.machinery import limits
from bci.inputs.formats.machinery.muscles import add_muscles
from bci.inputs.formats.machinery.text import Encodings, decode
from bci.inputs.formats.machinery.timing import counter_gaps, lost_between_blocks
from bci.inputs.formats.options import TRIGGER_NAME, Picks, ReadOptions
from bci.inputs.formats.raw_recording import RawRecording, listed, on_samples
from bci.inputs.formats.readers.tables.emotiv import add_markers
from bci.inputs.formats.readers.tables.unicorn import name_electrodes
from bci.language import _
from bci.signal.recording import Floats, Marker

_FIELD_BYTES = (16, 80, 8, 8, 8, 8, 8, 80, 8, 32)
_BLOCK_BYTES = 4 * 1024**2
_EMOTIV_MARKERS = ("MarkerIndex", "MarkerValueInt")
_COUNTERS = ("COUNTER", "CNT")
_ANNOTATION = re.compile(rb"([+-][\d.]{1,30})(?:\x15([\d.]{0,30}))?\x14([^\0]*)")


@dataclass(frozen=True)
class _Signal:
    label: str
    unit: str
    gain: float
    offset: float
    overflows: bool
    first: int
    """Its place in a record, in samples."""
    count: int


@dataclass(frozen=True)
class _Header:
    signals: list[_Signal]
    width: int
    record_s: float
    claimed_records: int
    interrupted: bool

    @property
    def record_bytes(self) -> int:
        return self.width * sum(signal.count for signal in self.signals)


def read(path: Path, options: ReadOptions) -> RawRecording:
    """Read the samples, and the markers of annotations and of trigger channels."""
    with path.open("rb") as file:
        header = _read_header(file)
        picks = _pick(header.signals, options)
        limits.check_shape(len(picks.rows))
        if header.record_s <= 0 or min(signal.count for signal in header.signals) < 0:
            raise limits.damaged(_("its records have no length"))
        held = (path.stat().st_size - file.tell()) // header.record_bytes
        records = min(held, header.claimed_records) if header.claimed_records > 0 else held
        eeg = [header.signals[row] for row in picks.rows]
        limits.check_shape(len(eeg), records * eeg[0].count)
        first_record = file.tell()
        values, side = _read_records(file, header, eeg, records)
    rate_hz = round(eeg[0].count / header.record_s, 9)
    limits.check_rate(rate_hz)
    draft = RawRecording.of(picks, rate_hz, values, [signal.unit for signal in eeg])
    for signal in filter(_holds_text, header.signals):
        draft.left_out.pop(signal.label, None)
    if held < header.claimed_records:
        draft.note_cut()
    if overflowing := [signal.label for signal in eeg if signal.overflows]:
        draft.notes.append(
            _(
                "The header gives {names} a range that the format cannot hold. "
                "Their offset is lost, and their scale may be wrong."
            ).format(names=listed(overflowing))
        )
    _add_annotations(draft, header, [d for s, d in side.items() if _holds_text(s)], options.text)
    _add_channel_markers(draft, header, side, path, options.text)
    name_electrodes(draft)
    apart = {header.signals[row]: x for row, x in picks.muscles.items() if row not in picks.rows}
    for count in sorted({signal.count for signal in apart} - {0}) if records else ():
        alike = [signal for signal in apart if signal.count == count]
        limits.check_shape(len(alike), records * count)
        with path.open("rb") as file:
            file.seek(first_record)
            values = _read_records(file, header, alike, records)[0]
        labels, units = [s.label for s in alike], [s.unit for s in alike]
        emg = RawRecording(count / header.record_s, labels, values, units)
        times_s = (np.arange(x.values.shape[1]) / x.rate_hz for x in (draft, emg))
        add_muscles(draft, emg, [apart[signal] for signal in alike], *times_s)
    return draft


def _number(text: str) -> float:
    try:
        number = float(text.replace(",", "."))
    except ValueError:
        number = np.nan
    if not np.isfinite(number):
        raise limits.damaged(_("{text!r} stands where a number belongs").format(text=text))
    return number


def _text(field: bytes) -> str:
    return decode(field.split(b"\0")[0]).strip()


def _read_header(file: BinaryIO) -> _Header:
    top = file.read(256)
    count = int(_number(_text(top[252:256])))
    limits.check_columns(count)
    if count < 1 or len(rest := file.read(256 * count)) < 256 * count:
        raise limits.damaged(_("the header is cut short"))
    columns, at = [], 0
    for size in _FIELD_BYTES:
        columns.append([_text(rest[at + i * size : at + (i + 1) * size]) for i in range(count)])
        at += size * count
    width = 3 if top[0] == 0xFF else 2
    signals: list[_Signal] = []
    for fields in zip(*columns, strict=True):
        first = signals[-1].first + signals[-1].count if signals else 0
        signals.append(_parse_signal(fields, first, width))
    record_s = _number(_text(top[244:252]))
    claimed = int(_number(_text(top[236:244]) or "-1"))
    return _Header(signals, width, record_s, claimed, top[195:197] == b"+D")


def _parse_signal(fields: tuple[str, ...], first: int, width: int) -> _Signal:
    low, high, digital_low, digital_high = (_number(text or "0") for text in fields[3:7])
    gain, offset = 1.0, 0.0
    if digital_high != digital_low and high != low:
        gain = (high - low) / (digital_high - digital_low)
        offset = low - digital_low * gain
    overflows = digital_high > 1 << (8 * width)
    return _Signal(fields[0], fields[2], gain, offset, overflows, first, int(_number(fields[8])))


def _holds_text(signal: _Signal) -> bool:
    return signal.label.endswith("DF Annotations")


def _pick(signals: list[_Signal], options: ReadOptions) -> Picks:
    """Choose the EEG. A recording has one rate, so electrodes sampled at another are left out."""
    picks = options.pick([s.label for s in signals], units=[s.unit for s in signals])
    leading = [row for row in picks.rows if row not in picks.muscles] or picks.rows
    counts = Counter(signals[row].count for row in leading if signals[row].count > 0)
    usual = max(counts, key=counts.__getitem__, default=None)
    others = {
        row: _("sampled at another rate") for row in picks.rows if signals[row].count != usual
    }
    rows = [row for row in picks.rows if row not in others]
    return Picks(picks.labels, rows, picks.reasons | others, picks.muscles)


def _read_records(
    file: BinaryIO, header: _Header, eeg: list[_Signal], records: int
) -> tuple[Floats, dict[_Signal, NDArray[np.uint8]]]:
    """Return the EEG, and for each signal that holds markers its bytes, a row for each record."""
    count, width = eeg[0].count, header.width
    values = np.empty((len(eeg), records * count))
    side = {
        s: np.empty((records, s.count * width), np.uint8)
        for s in header.signals
        if s.count
        and (
            _holds_text(s) or TRIGGER_NAME.match(s.label) or s.label in _EMOTIV_MARKERS + _COUNTERS
        )
    }
    step = max(1, _BLOCK_BYTES // header.record_bytes)
    for start in range(0, records, step):
        stop = min(start + step, records)
        data = file.read((stop - start) * header.record_bytes)
        block = np.frombuffer(data, np.uint8).reshape(stop - start, -1)
        for row, s in zip(values, eeg, strict=True):
            digital = _integers(block[:, s.first * width : (s.first + count) * width], width)
            row[start * count : stop * count] = digital * s.gain + s.offset
        for s, kept in side.items():
            kept[start:stop] = block[:, s.first * width : (s.first + s.count) * width]
    return values, side


def _integers(data: NDArray[np.uint8], width: int) -> NDArray[np.int32]:
    flat = np.ascontiguousarray(data).reshape(-1)
    if width == 2:
        return flat.view("<i2").astype(np.int32)
    padded = np.zeros((len(flat) // 3, 4), np.uint8)
    padded[:, 1:] = flat.reshape(-1, 3)
    return np.asarray(padded.view("<i4").reshape(-1) >> 8, np.int32)


def _add_annotations(
    draft: RawRecording, header: _Header, signals: list[NDArray[np.uint8]], text: Encodings
) -> None:
    if not signals or not (records := len(signals[0])):
        return
    starts_s: Floats = np.arange(records, dtype=np.float64) * header.record_s
    labelled: list[tuple[float, bytes, float]] = []
    for data in signals:
        for record, row in enumerate(data):
            for place, (onset, duration, texts) in enumerate(_ANNOTATION.findall(row.tobytes())):
                # A record's first annotation has no text, and tells when the record starts.
                if place == 0 and data is signals[0] and texts[:1] in b"\x14":
                    starts_s[record] = _number(onset.decode())
                for label in filter(None, texts.split(b"\x14")):
                    length_s = _number(duration.decode() or "0")
                    labelled.append((_number(onset.decode()), label, length_s))
            limits.check_markers(len(labelled))
    encoding = text.of(label for _onset_s, label, _length_s in labelled)
    found = [Marker(at_s, decode(label, encoding), length_s) for at_s, label, length_s in labelled]
    if not header.interrupted:
        draft.markers += [Marker(m.time_s - starts_s[0], m.label, m.duration_s) for m in found]
        return
    per_record = draft.values.shape[1] // records
    draft.mark_losses(lost_between_blocks(starts_s, per_record, draft.rate_hz))
    draft.markers += on_samples(found, starts_s, header.record_s)


def _add_channel_markers(
    draft: RawRecording,
    header: _Header,
    side: dict[_Signal, NDArray[np.uint8]],
    path: Path,
    text: Encodings,
) -> None:
    emotiv: dict[str, Floats] = {}
    for signal, data in side.items():
        if _holds_text(signal):
            continue
        digital = _integers(data, header.width)
        codes: Floats = np.round(digital.astype(np.float64) * signal.gain + signal.offset)
        if signal.label in _EMOTIV_MARKERS:
            emotiv[signal.label] = codes
        elif signal.label in _COUNTERS:
            # Stored as a measurement, a count may be rounded to its neighbour.
            skips = counter_gaps(codes, slack=int(signal.gain != 1)) or {}
            draft.mark_losses(skips if len(codes) == draft.values.shape[1] else {})
        else:
            # In BDF, the bits above the sixteenth tell the amplifier's own state.
            bits = header.width == 3 and signal.label.lower() == "status"
            rate_hz = signal.count / header.record_s
            draft.add_codes(signal.label, digital & 0xFFFF if bits else codes, rate_hz)
    if len(emotiv) == len(_EMOTIV_MARKERS):
        add_markers(draft, path, text, *(emotiv[name] for name in _EMOTIV_MARKERS))
