"""BCI2000's .dat.

Read here and not through MNE, which applies no gain, names no channel, takes markers from one state
only, and never returns from a header that is cut short.
"""

import re
from pathlib import Path
from urllib.parse import unquote

import numpy as np
from numpy.typing import NDArray

from bci.inputs.formats.machinery import limits
from bci.inputs.formats.machinery.text import decode
from bci.inputs.formats.options import ReadOptions
from bci.inputs.formats.raw_recording import RawRecording
from bci.language import _
from bci.signal.units import stated_scale

_SAMPLE_TYPES = {"int16": "<i2", "int32": "<i4", "float32": "<f4"}
_MAX_HEADER_BYTES = 64 * 1024**2
_BLOCK_BYTES = 4 * 1024**2
# Stimulus presentation writes the first, and the cursor task the second.
_CUE_STATES = ("StimulusCode", "TargetCode")
_QUANTITY = re.compile(r"([+-]?[\d.]+(?:[eE][+-]?\d+)?)(.*)")


def read(path: Path, options: ReadOptions) -> RawRecording:
    """Read the samples, and take the markers from the state that holds the cues."""
    with path.open("rb") as file:
        top = dict(re.findall(r"(\w+)= *(\S+)", decode(file.readline(1024))))
        length, count = int(top["HeaderLen"]), int(top["SourceCh"])
        state_bytes = int(top.get("StatevectorLen") or top["StateVectorLength"])
        limits.check_columns(count)
        size = path.stat().st_size
        if not 0 < length <= min(size, _MAX_HEADER_BYTES) or not 0 <= state_bytes < 2**16:
            raise limits.damaged(_("the header is cut short"))
        file.seek(0)
        header = decode(file.read(length))
        names = _list(header, "ChannelNames", count, "")
        labels = [unquote(x).strip("%") or f"Channel {i}" for i, x in enumerate(names, 1)]
        picks = options.pick(labels, trusting=True)
        sample = np.dtype(_SAMPLE_TYPES[top.get("DataFormat", "int16")])
        frame = np.dtype([("eeg", sample, (count,)), ("states", "u1", (state_bytes,))])
        limits.check_shape(len(picks.rows), samples := (size - length) // max(frame.itemsize, 1))
        values = np.empty((len(picks.rows), samples))
        states = {name: np.empty(samples, np.int64) for name in _CUE_STATES}
        step = _BLOCK_BYTES // frame.itemsize
        for start in range(0, samples, step):
            block = np.frombuffer(file.read(min(step, samples - start) * frame.itemsize), frame)
            values[:, start : start + step] = block["eeg"][:, picks.rows].T
            for name, codes in states.items():
                codes[start : start + step] = _state(header, name, block["states"])
    draft = RawRecording.of(picks, _rate_hz(header), values, ["µV"])
    offsets = _list(header, "SourceChOffset", count, "0")
    gains = _list(header, "SourceChGain", count, "1")
    for row, index in zip(values, picks.rows, strict=True):
        gain, unit = _quantity(gains[index], 1.0)
        row -= _quantity(offsets[index], 0.0)[0]
        row *= gain * (stated_scale(unit) or 1.0)
    if used := [name for name, codes in states.items() if codes.any()]:
        draft.add_codes(used[0], states[used[0]])
    return draft


def _words(header: str, name: str) -> list[str]:
    match = re.search(rf" {name}= *(.*)", header)
    return match[1].split("//")[0].split() if match else []


def _list(header: str, name: str, count: int, default: str) -> list[str]:
    """Read a list parameter, which starts with its length or with its labels between braces."""
    words = _words(header, name) or ["0"]
    if words[0] == "{" and "}" in words:
        length = words.index("}") - 1
        entries = words[length + 2 :][:length]
    else:
        entries = words[1:][: int(words[0])]
    return (entries + [default] * count)[:count]


def _quantity(text: str, default: float) -> tuple[float, str]:
    match = _QUANTITY.fullmatch(text)
    return (float(match[1]), match[2]) if match else (default, "")


def _rate_hz(header: str) -> float:
    rate, unit = _quantity(next(iter(_words(header, "SamplingRate")), ""), 0.0)
    limits.check_rate(rate_hz := rate * (1000 if unit.lower() == "khz" else 1))
    return rate_hz


def _state(header: str, name: str, vectors: NDArray[np.uint8]) -> NDArray[np.int64]:
    """Extract a state, which the header defines by its name, bits, first value, byte and bit."""
    codes = np.zeros(len(vectors), np.int64)
    if match := re.search(rf"^{name} +(\d\d?) +\d+ +(\d+) +([0-7])\s", header, re.MULTILINE):
        bits, byte, bit = min(int(match[1]), 32), int(match[2]), int(match[3])
        for place, column in enumerate(vectors[:, byte : byte + 5].T):
            codes |= column.astype(np.int64) << (8 * place)
        codes = (codes >> bit) & ((1 << bits) - 1)
    return codes
