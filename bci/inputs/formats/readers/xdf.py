"""XDF, as LabRecorder saves LSL streams. pyxdf reads it and brings the clocks together."""

import gzip
import io
import logging
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
import pyxdf

from bci.inputs.formats.machinery import limits, timing
from bci.inputs.formats.machinery.muscles import add_muscles
from bci.inputs.formats.machinery.text import decode
from bci.inputs.formats.machinery.triggers import code_label, trigger_markers
from bci.inputs.formats.options import TRIGGER_NAME, ReadOptions
from bci.inputs.formats.raw_recording import RawRecording, on_samples
from bci.inputs.formats.readers.tables import unicorn
from bci.inputs.lsl_channels import Channels, child_text, described_channels, first_child
from bci.language import _
from bci.signal.channels import muscle_name, select_eeg
from bci.signal.recording import Floats, Marker

_STREAM_HEADER, _SAMPLES, _CLOCK_OFFSET = 2, 3, 4
_LEAST_GAP_S = 0.05  # LSL stamps a sample when it is sent, and a busy sender runs late
_MARKER_TYPE = re.compile(r"mark|event|stim|trig|tag", re.IGNORECASE)
_EEG_TYPE = re.compile(r"eeg|exg|signal|data|^$", re.IGNORECASE)


@dataclass(frozen=True, eq=False)
class _Stream:
    name: str
    kind: str
    rate_hz: float
    channels: Channels
    times_s: Floats
    series: Any
    """(samples, channels): an array, or lists of text."""

    @property
    def sender(self) -> tuple[object, ...]:
        """What stays the same when the program that sends it restarts."""
        return self.name, self.channels.labels, self.rate_hz

    @cached_property
    def picks(self) -> list[int]:
        """The indices of its channels of EEG."""
        if isinstance(self.series, list) or not len(self.times_s):
            return []
        if self.rate_hz <= 0 and self.kind.lower() != "eeg":
            return []
        if not _EEG_TYPE.search(self.kind):
            return []
        return select_eeg(self.channels.labels, types=self.channels.types).rows

    @cached_property
    def muscles(self) -> dict[int, str]:
        """The name of each of its channels of EMG, by index."""
        if isinstance(self.series, list) or len(self.times_s) < 2 or self.rate_hz <= 0:
            return {}
        names = map(muscle_name, self.channels.labels, self.channels.types)
        return {row: name for row, name in enumerate(names) if name}


def read(path: Path, options: ReadOptions) -> RawRecording:
    """Read the largest stream of EEG, and the muscles and the markers of all other streams."""
    streams, cut = _load(path)
    if not any(stream.picks or stream.muscles for stream in streams):
        raise limits.no_eeg()
    parts = _largest(streams)
    first = parts[0]
    picks = options.pick(first.channels.labels, types=first.channels.types)
    times_s = np.concatenate([part.times_s for part in parts])
    values, units = _signal(parts, picks.rows)
    gaps = timing.clock_gaps(times_s, least_s=_LEAST_GAP_S)
    stated_hz = first.rate_hz if first.rate_hz > 0 else options.rate_hz
    rate_hz, notes = timing.choose_rate(stated_hz, timing.measured_rate_hz(times_s, gaps))
    draft = RawRecording.of(picks, rate_hz, values, units)
    draft.notes += notes
    unicorn.name_electrodes(draft)
    draft.mark_losses(timing.lost_by_clock(times_s, gaps, rate_hz))
    if cut:
        draft.note_cut()
    for index, label in enumerate(first.channels.labels):
        if TRIGGER_NAME.match(label):
            draft.add_codes(label, _column(parts, index))
    rest = [stream for stream in streams if stream not in parts]
    times_s = _smoothed(times_s, gaps)
    _add_other_streams(draft, rest, times_s)
    if options.muscles or not first.picks:
        _add_muscle_streams(draft, [stream for stream in rest if stream.muscles], times_s)
    if any(stream.picks for stream in rest):
        note = _("It has several streams of EEG, and {name} was read.")
        draft.notes.append(note.format(name=first.name))
    return draft


def _column(parts: list[_Stream], index: int) -> Floats:
    return np.concatenate([part.series[:, index] for part in parts], dtype=np.float64)


def _signal(parts: list[_Stream], rows: Sequence[int]) -> tuple[Floats, list[str]]:
    """Return some channels of a stream, shape (channels, samples), and the unit of each."""
    channels, samples = parts[0].channels, sum(len(part.times_s) for part in parts)
    limits.check_shape(len(rows), samples)
    values = np.empty((len(rows), samples))
    for place, row in enumerate(rows):
        values[place] = _column(parts, row) * channels.gains[row]
    return values, [channels.units[row] for row in rows]


def _largest(streams: list[_Stream]) -> list[_Stream]:
    """Return the stream with the most EEG, else EMG, in parts where its sender restarted."""
    best = max(
        streams,
        key=lambda s: (
            bool(s.picks),
            bool(s.picks) and "eeg" in s.kind.lower(),
            len(s.picks or s.muscles) * len(s.times_s),
        ),
    )
    parts = [best]
    for stream in streams:
        alike = stream is not best and stream.sender == best.sender
        if alike and (stream.picks or stream.muscles) and all(_apart(stream, x) for x in parts):
            parts.append(stream)
    return sorted(parts, key=lambda part: part.times_s[0])


def _apart(one: _Stream, other: _Stream) -> bool:
    return bool(one.times_s[0] > other.times_s[-1] or one.times_s[-1] < other.times_s[0])


def _smoothed(times_s: Floats, gaps: list[int]) -> Floats:
    """Fit a line to the time stamps between gaps: samples come in bursts but are taken evenly."""
    for part in np.split(times_s, gaps):
        if len(part) > 2 and np.isfinite(part).all():
            centred = np.arange(len(part)) - (len(part) - 1) / 2
            line = part.mean() + centred * (centred @ (part - part[0]) / (centred @ centred))
            # Stamps that stray far from a line follow a rate that changes: they know better.
            if np.abs(part - line).max() < 1 and np.abs(np.diff(part, 2)).max() > 1e-4:
                part[:] = line
    return np.maximum.accumulate(np.nan_to_num(times_s))


def _add_other_streams(draft: RawRecording, streams: list[_Stream], times_s: Floats) -> None:
    for stream in streams:
        is_text = isinstance(stream.series, list) and stream.rate_hz <= 0
        if is_text or _MARKER_TYPE.search(stream.kind):
            limits.check_markers(len(stream.times_s) if stream.rate_hz <= 0 else 0)
            draft.add_from(stream.name, on_samples(_markers(stream), times_s, 1 / draft.rate_hz))
        elif stream.name not in draft.labels:
            draft.left_out[stream.name] = _("in another stream")


def _add_muscle_streams(draft: RawRecording, streams: list[_Stream], times_s: Floats) -> None:
    while streams:
        parts = _largest(streams)
        streams = [stream for stream in streams if stream not in parts]
        first, own_s = parts[0], np.concatenate([part.times_s for part in parts])
        own_s = _smoothed(own_s, timing.clock_gaps(own_s, least_s=_LEAST_GAP_S))
        rows = first.muscles
        labels = [first.channels.labels[row] for row in rows]
        # An earlier stream may have raised the rate.
        places = np.arange(draft.values.shape[1]) * len(times_s) / draft.values.shape[1]
        at_s = np.interp(places, np.arange(len(times_s)), times_s)
        emg = RawRecording(first.rate_hz, labels, *_signal(parts, list(rows)))
        add_muscles(draft, emg, list(rows.values()), at_s, own_s)
        draft.left_out.pop(first.name, None)


def _markers(stream: _Stream) -> Iterator[Marker]:
    names = [label.lower() for label in stream.channels.labels]
    column = names.index("markervalue") if "markervalue" in names else 0  # EmotivPRO's
    if stream.rate_hz > 0 and not isinstance(stream.series, list):
        for marker in trigger_markers(stream.series[:, column], stream.rate_hz)[0]:
            stamp_s = stream.times_s[round(marker.time_s * stream.rate_hz)]
            yield Marker(float(stamp_s), marker.label, marker.duration_s)
        return
    previous = ""
    for time_s, row in zip(stream.times_s, stream.series, strict=True):
        label = row[column] if isinstance(row, list) else code_label(row[column])
        # A regular stream repeats its value, and zero means that nothing happened.
        if label and (stream.rate_hz <= 0 or label not in (previous, "0")):
            yield Marker(float(time_s), label)
        previous = label


def _load(path: Path) -> tuple[list[_Stream], bool]:
    with path.open("rb") as plain:
        packed = plain.read(2) == b"\x1f\x8b"
    with gzip.open(path) if packed else path.open("rb") as file, _silenced():
        sound_bytes, cut = _sound_length(file)
        file.seek(0)
        source = io.BytesIO(file.read(sound_bytes)) if cut else file
        found, _header = pyxdf.load_xdf(source, dejitter_timestamps=False)
    return [_stream(each) for each in found], cut


@contextmanager
def _silenced() -> Iterator[None]:
    logger = logging.getLogger("pyxdf.pyxdf")
    was, logger.disabled = logger.disabled, True
    try:
        yield
    finally:
        logger.disabled = was


def _sound_length(file: io.BufferedIOBase) -> tuple[int, bool]:
    """Return the bytes up to the first damaged chunk, and whether there is one.

    pyxdf takes memory for as many samples as a chunk says it has.
    """
    widths: dict[bytes, int] = {}
    if file.read(4) != b"XDF:":
        raise limits.damaged(_("it does not start as its format does"))
    sound = 4
    try:
        while size_bytes := file.read(1):
            size = int.from_bytes(file.read(size_bytes[0]), "little")
            limits.check_bytes(sound)
            if size_bytes[0] not in (1, 4, 8) or not 2 <= size < 2**30:
                return sound, True
            if len(chunk := file.read(size)) < size or not _is_sound(chunk, widths):
                return sound, True
            sound = file.tell()
    except EOFError:
        return sound, True
    return sound, False


def _is_sound(chunk: bytes, widths: dict[bytes, int]) -> bool:
    tag, stream = int.from_bytes(chunk[:2], "little"), chunk[2:6]
    if tag == _STREAM_HEADER:
        count = re.search(r"<channel_count>\s*(\d{1,12})", decode(chunk[6:]))
        widths[stream] = int(count[1]) if count else 0
        limits.check_columns(widths[stream])
    elif tag == _SAMPLES and stream in widths and len(chunk) > 7:
        samples = int.from_bytes(chunk[7 : 7 + chunk[6]], "little")
        return samples * (1 + widths[stream]) <= len(chunk)
    elif tag in (_SAMPLES, _CLOCK_OFFSET):
        return stream in widths and len(chunk) == 22
    return True


def _stream(found: dict[str, Any]) -> _Stream:
    info = found["info"]
    kind, count = child_text(info, "type"), int(child_text(info, "channel_count"))
    channels = described_channels(first_child(info, "desc"), count, kind)
    labels = channels.labels
    if not any(labels) and unicorn.sent(found["time_series"]):
        labels = unicorn.COLUMNS
    labels = tuple(label or f"Channel {number}" for number, label in enumerate(labels, 1))
    return _Stream(
        name=child_text(info, "name"),
        kind=kind,
        rate_hz=float(child_text(info, "nominal_srate")),
        channels=replace(channels, labels=labels),
        times_s=found["time_stamps"],
        series=found["time_series"],
    )
