"""GDF 1 and 2, through MNE, once the header has been checked against the size of the file."""

import shutil
import struct
import tempfile
from dataclasses import dataclass, replace
from pathlib import Path

import mne

from bci.inputs.formats.machinery import limits
from bci.inputs.formats.machinery.text import decode
from bci.inputs.formats.machinery.through_mne import QUIET, from_raw, picks_of
from bci.inputs.formats.options import ReadOptions
from bci.inputs.formats.raw_recording import RawRecording
from bci.language import _
from bci.signal.recording import BAD_PREFIX, GAP_LABEL, Marker

_TYPE_BYTES = {1: 1, 2: 1, 3: 2, 4: 2, 5: 4, 6: 4, 7: 8, 8: 8, 16: 4, 17: 8}
_UNIT_CODES = {4256: "V", 4274: "mV", 4275: "uV", 4276: "nV"}
_NO_EVENTS = b"\1" + bytes(7)
_TRIAL_START, _REJECTED, _NEW_RUN = "768", "1023", "32766"


@dataclass(frozen=True)
class _Header:
    content: bytes
    """Without the optional tags of GDF 2."""
    first_version: bool
    data_offset: int
    record_bytes: int
    claimed_records: int
    units: list[str]


def read(path: Path, options: ReadOptions) -> RawRecording:
    """Read the samples and the event table that follows them."""
    header = _read_header(path)
    size = path.stat().st_size
    held = (size - header.data_offset) // header.record_bytes
    whole = 0 < header.claimed_records <= held
    records = header.claimed_records if whole else held
    if records < 1:
        raise limits.damaged(_("its records have no length"))
    events = _event_table(path, header, records) if whole else None
    if events and header.data_offset == len(header.content) and path.suffix.lower() == ".gdf":
        draft = _through_mne(path, header, options)
    else:
        with tempfile.TemporaryDirectory() as folder:
            _write_mended(path, mended := Path(folder, "mended.gdf"), header, records, events)
            draft = _through_mne(mended, header, options)
    if not whole or (not events and size > header.data_offset + records * header.record_bytes):
        draft.note_cut()
    # MNE gives one sample's length to events that have none.
    draft.markers = [
        replace(marker, duration_s=0.0) if marker.duration_s < 1.5 / draft.rate_hz else marker
        for marker in draft.markers
    ]
    _interpret_codes(draft)
    return draft


def _interpret_codes(draft: RawRecording) -> None:
    """Mark a gap where a new run starts, and a bad span over each rejected trial."""
    starts_s = [m.time_s for m in draft.markers if m.label == _TRIAL_START]
    for place, marker in enumerate(draft.markers.copy()):
        if marker.label == _NEW_RUN and marker.time_s > 0:
            draft.markers.append(Marker(marker.time_s, GAP_LABEL))
        elif marker.label == _REJECTED:
            # Without a length of its own, it rejects all up to the start of the next trial.
            end_s = draft.values.shape[1] / draft.rate_hz if starts_s else marker.time_s + 1
            end_s = min((at_s for at_s in starts_s if at_s > marker.time_s), default=end_s)
            length_s = marker.duration_s or end_s - marker.time_s
            draft.markers[place] = Marker(marker.time_s, BAD_PREFIX + _REJECTED, length_s)


def _read_header(path: Path) -> _Header:
    with path.open("rb") as file:
        top = file.read(256)
        if len(top) < 256 or not top.startswith(b"GDF"):
            raise limits.damaged(_("it does not start as its format does"))
        first_version = float(top[4:8]) < 1.9
        count = int.from_bytes(top[252 : 256 if first_version else 254], "little")
        limits.check_columns(count)
        rest = file.read(256 * count)
    if not count or len(rest) < 256 * count:
        raise limits.damaged(_("the header is cut short"))
    samples = struct.unpack_from(f"<{count}I", rest, 216 * count)
    types = struct.unpack_from(f"<{count}I", rest, 220 * count)
    if not all(samples) or not set(types) <= set(_TYPE_BYTES):
        raise limits.damaged(_("its samples are of an unknown type"))
    if first_version:
        offset = int.from_bytes(top[184:192], "little")
        units = [decode(rest[96 * count + 8 * i :][:8]).strip("\0 ") for i in range(count)]
    else:
        offset = 256 * int.from_bytes(top[184:186], "little")
        units = [
            _UNIT_CODES.get(c, "") for c in struct.unpack_from(f"<{count}H", rest, 102 * count)
        ]
    record_bytes = sum(n * _TYPE_BYTES[kind] for n, kind in zip(samples, types, strict=True))
    claimed = int.from_bytes(top[236:244], "little", signed=True)
    return _Header(top + rest, first_version, offset, record_bytes, claimed, units)


def _event_table(path: Path, header: _Header, records: int) -> bytes | None:
    """Return the bytes of the event table, or None where it is missing or cut."""
    with path.open("rb") as file:
        file.seek(header.data_offset + records * header.record_bytes)
        table = file.read(8 + 20 * limits.MAX_MARKERS)
    if len(table) < 8 or table[0] not in (1, 3, 5, 7):
        return None
    count = int.from_bytes(
        table[4:8] if float(header.content[4:8]) < 1.94 else table[1:4], "little"
    )
    return table if 8 + count * (12 if table[0] & 2 else 6) <= len(table) else None


def _write_mended(
    path: Path, mended: Path, header: _Header, records: int, events: bytes | None
) -> None:
    """Write a copy without optional tags and with a true count of records, as MNE needs it."""
    top = bytearray(header.content)
    struct.pack_into("<q", top, 236, records)
    if header.first_version:
        struct.pack_into("<q", top, 184, len(top))
    else:
        struct.pack_into("<H", top, 184, len(top) // 256)
    with path.open("rb") as file, mended.open("wb") as copy:
        copy.write(top)
        file.seek(header.data_offset)
        shutil.copyfileobj(file, copy)
        copy.seek(len(top) + records * header.record_bytes)
        copy.write(events or _NO_EVENTS)
        copy.truncate()


def _through_mne(path: Path, header: _Header, options: ReadOptions) -> RawRecording:
    raw = mne.io.read_raw_gdf(path, verbose=QUIET)
    picks = picks_of(raw, options)
    draft = from_raw(raw, picks)
    units = [header.units[row] for row in picks.rows]
    # MNE takes for volts every unit that it does not know.
    for place, unit in enumerate(units):
        if unit.startswith("uV") or (unit == "mV" and not header.first_version):
            units[place] = "uV"
        else:
            draft.values[place] /= 1e6
    draft.units = units
    return draft
