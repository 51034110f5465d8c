"""BrainVision: a header (.vhdr), samples (.eeg) and markers (.vmrk).

MNE reads the samples. The markers are read here, so that a half-written line costs only itself.
"""

import re
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

import mne
import numpy as np

from bci.inputs.formats.machinery import limits
from bci.inputs.formats.machinery.text import decode
from bci.inputs.formats.machinery.through_mne import QUIET, from_raw, picks_of
from bci.inputs.formats.options import ReadOptions
from bci.inputs.formats.raw_recording import RawRecording
from bci.inputs.formats.recorder import SIGNATURE, lacks_some, unescape
from bci.language import _
from bci.signal.markers import BAD_PREFIX, GAP_LABEL, Marker

_MAX_HEADER_BYTES = 4 * 1024**2
_MARKER = re.compile(r"Mk\d+=([^,]*),([^,]*), *(-?\d{1,18}) *, *(\d{0,18}) *(?:,.*)?\s*")


def read(path: Path, options: ReadOptions) -> RawRecording:
    """Read the recording that the header at `path` describes."""
    with path.open("rb") as file:
        header = decode(file.read(_MAX_HEADER_BYTES))
    limits.check_columns(int(_setting(header, "NumberOfChannels") or 0))
    data = _companion(path, _setting(header, "DataFile"), ".eeg")
    if data is None:
        raise limits.samples_missing(path.with_suffix(".eeg").name)
    ours, marks = SIGNATURE in header, b""
    draft = _read_ours(header, data) if ours else _read_foreign(path, data, options)
    if markers := _companion(path, _setting(header, "MarkerFile"), ".vmrk"):
        limits.check_bytes(markers.stat().st_size)
        lines = (marks := markers.read_bytes()).splitlines(keepends=True)
        encoding = "utf-8" if ours else options.text.of(lines)
        for kind, marker in _markers(lines, encoding, draft.rate_hz, ours=ours):
            draft.add_from(kind, [marker])
    else:
        draft.notes.append(_("The marker file (.vmrk) is missing, so there are no markers."))
    if ours and lacks_some(header.encode(), data.stat().st_size, marks):
        draft.note_cut()
    return draft


def _setting(header: str, key: str) -> str:
    match = re.search(rf"^{key} *=(.*)$", header, re.MULTILINE | re.IGNORECASE)
    return match[1].strip() if match else ""


def _companion(header: Path, stated: str, suffix: str) -> Path | None:
    """Find the file that the header names, or else the one that was renamed along with it."""
    named = [] if "\0" in stated else [header.parent / re.split(r"[\\/]", stated)[-1]]
    return next(filter(Path.is_file, [*named, header.with_suffix(suffix)]), None)


def _read_foreign(path: Path, data: Path, options: ReadOptions) -> RawRecording:
    limits.check_bytes(data.stat().st_size)
    overrides = {"data_fname": data.resolve(), "marker_fname": False}
    raw = mne.io.read_raw_brainvision(path, overrides=overrides, verbose=QUIET)
    picks = picks_of(raw, options)
    # ANT's caps call one of their own electrodes EOG. It shares the reference of the others,
    # unlike the bipolar VEOG and HEOG, and MNE too counts it as EEG.
    if kept := picks.rows and "EOG" in picks.labels and not options.stated:
        eye = picks.labels.index("EOG")
        reasons = {row: reason for row, reason in picks.reasons.items() if row != eye}
        picks = replace(picks, rows=sorted({*picks.rows, eye}), reasons=reasons)
    draft = from_raw(raw, picks)
    if kept and not options.kept_as("EOG"):
        draft.notes.append(_("The channel EOG is listed as an electrode, but is not decoded."))
    return draft


def _read_ours(header: str, data: Path) -> RawRecording:
    """Read what `Recorder` wrote: every channel is taken, and no value is rescaled.

    Samples that would pass the limit on memory are mapped from the file, and stay float32.
    """
    labels = [unescape(x) for x in re.findall(r"^Ch\d+=([^,\n]*),", header, re.MULTILINE)]
    if len(labels) != int(_setting(header, "NumberOfChannels")) or not labels:
        raise limits.damaged(_("the header is cut short"))
    count = data.stat().st_size // (4 * len(labels))
    rate_hz = round(1e6 / float(_setting(header, "SamplingInterval")), 9)
    if len(labels) * count > limits.MAX_VALUES:
        mapped: Any = np.memmap(data, "<f4", mode="c", shape=(count, len(labels)))
        return RawRecording(rate_hz, labels, mapped.T, exact=True)
    values = np.empty((len(labels), count))
    with data.open("rb") as file:
        for start in range(0, count, 8192):
            size = min(8192, count - start)
            block = np.frombuffer(file.read(4 * size * len(labels)), "<f4")
            values[:, start : start + size] = block.reshape(size, -1).T
    return RawRecording(rate_hz, labels, values, exact=True)


def _markers(
    lines: list[bytes], encoding: str, rate_hz: float, *, ours: bool
) -> Iterator[tuple[str, Marker]]:
    """Yield the type of each marker of a .vmrk file, such as Stimulus, and the marker."""
    limits.check_markers(len(lines))
    limits.check_rate(rate_hz)
    for line in lines:
        match = _MARKER.fullmatch(decode(line, encoding))
        if not match or (ours and not line.endswith(b"\n")):
            continue
        kind, text, at, size = match[1], match[2], int(match[3]) - 1, int(match[4] or 0)
        if kind == "New Segment" and at <= 0:
            continue
        label = unescape(text) if ours else _foreign_label(kind, text)
        yield kind, Marker(at / rate_hz, label, size / rate_hz if ours or size > 1 else 0)


def _foreign_label(kind: str, text: str) -> str:
    if kind == "New Segment":
        return GAP_LABEL
    label = (text or kind).replace(r"\1", ",")
    bad = kind == "Bad Interval" and not label.startswith(BAD_PREFIX)
    return BAD_PREFIX + label if bad else label
