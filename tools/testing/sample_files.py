"""Writes recordings in formats that no library here writes, for tests and benchmarks."""

import struct
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from bci.signal.recording import Floats

Events = Sequence[tuple[float, int]]


def write_gdf(
    path: Path,
    labels: Sequence[str],
    values: Floats,
    rate_hz: int,
    events: Events,
    *,
    version: int = 2,
    unit: str = "uV",
    tag_blocks: int = 0,
    durations_s: Sequence[float] = (),
) -> Path:
    """Write records of one second, in float32."""
    count, records = len(labels), values.shape[1] // rate_hz
    top, rest = bytearray(256), bytearray(256 * (count + tag_blocks))
    top[:8] = b"GDF 1.25" if version == 1 else b"GDF 2.20"
    struct.pack_into("<q", top, 184, 256 + len(rest) if version == 1 else 1 + len(rest) // 256)
    struct.pack_into("<qIII", top, 236, records, 1, 1, count)
    for i, label in enumerate(labels):
        struct.pack_into("16s", rest, 16 * i, label.encode())
        if version == 1:
            struct.pack_into("8s", rest, 96 * count + 8 * i, unit.encode("latin-1"))
        else:
            struct.pack_into("<H", rest, 102 * count + 2 * i, {"uV": 4275, "mV": 4274}[unit])
        for field, limit in enumerate((-1000, 1000, -1000, 1000)):
            kind = "<q" if version == 1 and field > 1 else "<d"
            struct.pack_into(kind, rest, (104 + 8 * field) * count + 8 * i, limit)
        struct.pack_into("<I", rest, 216 * count + 4 * i, rate_hz)
        struct.pack_into("<I", rest, 220 * count + 4 * i, 16)
    data = values.reshape(count, records, rate_hz).transpose(1, 0, 2).astype("<f4").tobytes()
    if version == 1:
        table = b"\1" + rate_hz.to_bytes(3, "little") + struct.pack("<I", len(events))
    else:
        table = b"\1" + len(events).to_bytes(3, "little") + struct.pack("<f", rate_hz)
    table += b"".join(struct.pack("<I", round(at * rate_hz) + 1) for at, _code in events)
    table += b"".join(struct.pack("<H", code) for _at, code in events)
    if durations_s:
        lengths = (struct.pack("<I", round(length_s * rate_hz)) for length_s in durations_s)
        table = b"\3" + table[1:] + bytes(2 * len(events)) + b"".join(lengths)
    path.write_bytes(top + rest + data + table)
    return path


def write_bci2000(
    path: Path, labels: Sequence[str], values: Floats, rate_hz: int, events: Events, *, state: str
) -> Path:
    """Write steps of 0.05 µV from an offset of 100. Each code lasts ten samples."""
    count = len(labels)
    body = (
        f"[ State Vector Definition ]\r\nRunning 1 0 0 0\r\n{state} 12 0 0 3\r\n"
        f"[ Parameter Definition ]\r\nSource int SamplingRate= {rate_hz}Hz 256Hz 1 % // rate\r\n"
        f"Source list ChannelNames= {count} {' '.join(labels)} % % % // names\r\n"
        f"Source floatlist SourceChOffset= {count} {'100 ' * count}0 % %\r\n"
        f"Source floatlist SourceChGain= {count} {'0.00005mV ' * count}1 % %\r\n\r\n"
    )
    top = "BCI2000V= 1.1 HeaderLen= {:6} SourceCh= {} StatevectorLen= 2 DataFormat= int16\r\n"
    header = top.format(len(top.format(0, count) + body), count) + body
    states = np.ones(values.shape[1])
    for time_s, code in events:
        states[round(time_s * rate_hz) :][:10] += code << 3
    frames = np.vstack([np.round(values / 0.05) + 100, states]).T.astype("<i2")
    path.write_bytes(header.encode() + frames.tobytes())
    return path


def write_neuroscan(
    path: Path,
    labels: Sequence[str],
    values: Floats,
    rate_hz: int,
    events: Sequence[tuple[float, int, int]],
    *,
    width: int = 2,
    counted: bool = True,
    bad: Sequence[str] = (),
) -> Path:
    """Write steps of 0.05 µV. An event is its time, its code, and its byte of keypad and flags."""
    count, samples = values.shape
    header = bytearray(900 + 75 * count)
    header[:11] = b"Version 3.0"
    data = np.round(values.T / 0.05 + 7).astype(f"<i{width}").tobytes()
    struct.pack_into("<H4xH", header, 370, count, rate_hz)
    struct.pack_into("<I18xI", header, 864, samples * counted, len(header) + len(data))
    for i, label in enumerate(labels):
        entry = (label.encode(), label in bad, 7, 10.24, 1.0)
        struct.pack_into("<10s4xB32xh10xf8xf", header, 900 + 75 * i, *entry)
    table = b"".join(
        struct.pack("<HBBI11x", code, 0, flags, len(header) + round(at * rate_hz) * count * width)
        for at, code, flags in events
    )
    path.write_bytes(header + data + struct.pack("<BII", 2, len(table), 0) + table)
    return path


def write_ant(
    path: Path,
    labels: Sequence[str],
    values: Floats,
    rate_hz: int,
    events: Events,
    *,
    container: bytes = b"RF64",
    chunk: int = 60,
) -> Path:
    """Write steps of 0.01 µV, the channels last to first, with the four methods in turn."""
    size = "Q" if container == b"RF64" else "I"

    def part(name: bytes, body: bytes) -> bytes:
        return name + struct.pack(f"<{size}", len(body)) + body + bytes(len(body) % 2)

    counts, data, starts = np.round(values[::-1] / 0.01).astype(int), b"", []
    for number, at in enumerate(range(0, values.shape[1], chunk)):
        starts.append(len(data))
        rows = counts[:, at : at + chunk]
        for i, row in enumerate(rows):
            data += _ant_block(row, rows[i - 1] * (i > 0), (number + i) % 4)
    channels = "".join(f"{label} 0.5 0.02 uV REF:CPz\n" for label in labels)
    header = (
        f"[File Version]\n4.1\n[Sampling Rate]\n{rate_hz}.0\n[Samples]\n{values.shape[1]}\n"
        f"[Channels]\n{len(labels)}\n[Basic Channel Data]\n;label factor\n{channels}"
        "[History]\nEOH\n"
    )
    signal = part(b"chan", np.arange(len(labels), dtype="<i2")[::-1].tobytes())
    signal += part(b"data", data)
    signal += part(b"ep  ", struct.pack(f"<{len(starts) + 1}{size}", chunk, *starts))
    triggers = (struct.pack(f"<{size}8s", round(s * rate_hz), b"%d" % code) for s, code in events)
    body = part(b"LIST", b"raw3" + signal) + part(b"eeph", header.encode())
    path.write_bytes(part(container, b"CNT " + body + part(b"evt ", b"".join(triggers))))
    return path


def _ant_block(row: NDArray[np.int_], neighbour: NDArray[np.int_], method: int) -> bytes:
    def bits(number: int, width: int) -> str:
        return f"{int(number) % (1 << width):0{width}b}"

    full, field = (32, 6) if np.abs([row, neighbour]).max() >= 8000 else (16, 4)
    text = bits(method + 8 * (full == 32), 4)
    if method == 0:
        text += "0000" + "".join(bits(x, full) for x in row)
    else:
        steps = np.diff(row)
        residuals = (steps, np.diff(steps, prepend=0), steps - np.diff(neighbour))[method - 1]
        text += bits(12, field) + bits(full, field) + bits(row[0], full)
        escape = bits(-2048, 12)
        text += "".join(bits(x, 12) if abs(x) < 2048 else escape + bits(x, full) for x in residuals)
    text += "0" * (-len(text) % 8)
    return int(text, 2).to_bytes(len(text) // 8)


def _node(name: int, *content: bytes | int) -> bytes:
    """Return an EBML element."""
    body = b"".join(x if isinstance(x, bytes) else x.to_bytes(8) for x in content)
    return _coded(name) + _coded(len(body)) + body


def _coded(number: int) -> bytes:
    length = ((number + 1).bit_length() + 6) // 7
    return (number | 1 << 7 * length).to_bytes(length)


def _ov_buffer(stream: int, start_s: float, content: bytes) -> bytes:
    return _node(
        0x2E60AD1887A29BDF,
        _node(0x30A56D8AB9C12238, stream),
        _node(0x093E6A0AC5A9467B, round(start_s * 2**32)),
        _node(0x8D4B0BE87051265C, content),
    )


def write_ov(
    path: Path,
    labels: Sequence[str],
    values: Floats,
    rate_hz: int,
    events: Events,
    *,
    times_s: Floats | None = None,
) -> Path:
    """Write buffers of 25 samples. `times_s` tells when each sample was taken."""
    names = (_node(0x153E40190227E0, label.encode()) for label in labels)
    matrix = _node(
        0x72F5607ED2CBED,
        _node(0xE3C03A7D5141, _node(0x1302F736D8438A, len(labels)), *names),
        _node(0xE3C03A7D5141, _node(0x1302F736D8438A, 25)),
    )
    header = _node(
        0x2B395F108ADFAE, _node(0x7855DE3748D375, _node(0x141C430C37006B, rate_hz)), matrix
    )
    with path.open("wb") as file:
        file.write(
            _node(0xA45DFA3, _node(0x282, b"OpenViBE_Stream_File")) + _ov_buffer(0, 0, header)
        )
        for at in range(0, values.shape[1], 25):
            raw = _node(0xB18C10427D098C, values[:, at : at + 25].astype("<f8").tobytes())
            start_s = at / rate_hz if times_s is None else times_s[at]
            file.write(
                _ov_buffer(0, start_s, _node(0xCF210102375310, _node(0x12066308FBC165, raw)))
            )
        for time_s, code in events:
            date = _node(0xB866D814DA5374, round(time_s * 2**32))
            one = _node(
                0x6DEABE7FC05A20, _node(0x16EAC629FBCAA1, _node(0x6FA5DB4BAC31E9, code), date)
            )
            file.write(_ov_buffer(1, time_s, _node(0xCF210102375310, one)))
    return path


def _chunk(tag: int, content: bytes) -> bytes:
    return struct.pack("<BIH", 4, len(content) + 2, tag) + content


def xdf_stream(
    number: int,
    name: str,
    kind: str,
    rate_hz: float,
    times_s: Floats,
    values: Floats | list[str],
    *,
    labels: Sequence[str] = (),
    unit: str = "microvolts",
    clock_offset_s: float = 0.0,
) -> Iterator[bytes]:
    """Yield one stream's chunks. `values` has shape (channels, samples), or is a list of texts."""
    text = isinstance(values, list)
    described = "".join(f"<channel><label>{x}</label><unit>{unit}</unit></channel>" for x in labels)
    info = (
        f"<info><name>{name}</name><type>{kind}</type><nominal_srate>{rate_hz}</nominal_srate>"
        f"<channel_count>{1 if text else len(values)}</channel_count>"
        f"<channel_format>{'string' if text else 'float32'}</channel_format>"
        f"<desc><channels>{described}</channels></desc></info>"
    )
    stream = struct.pack("<I", number)
    yield _chunk(2, stream + info.encode())
    for time_s in (times_s[0] - 1, times_s[0] + 4, times_s[0] + 9):
        yield _chunk(4, stream + struct.pack("<dd", time_s, clock_offset_s))
    for at in range(0, len(times_s), 125):
        stamps = times_s[at : at + 125]
        if isinstance(values, list):
            cells = [bytes([1, len(x.encode())]) + x.encode() for x in values[at : at + 125]]
        else:
            cells = [row.tobytes() for row in values[:, at : at + 125].T.astype("<f4")]
        samples = (struct.pack("<Bd", 8, t) + cell for t, cell in zip(stamps, cells, strict=True))
        yield _chunk(3, stream + struct.pack("<BI", 4, len(stamps)) + b"".join(samples))


def write_xdf(path: Path, *streams: Iterator[bytes]) -> Path:
    with path.open("wb") as file:
        file.write(b"XDF:" + _chunk(1, b"<info><version>1.0</version></info>"))
        for stream in streams:
            file.writelines(stream)
    return path
