"""Turns a trigger channel, which holds a code at every sample, into markers."""

import numpy as np
from numpy.typing import NDArray

from bci.signal.markers import Marker
from bci.signal.recording import Floats

_MOST_CODES = 64
_SETTLING_S = 0.002
_HELD_S = 1.0  # a code that stays this long is no pulse, and tells how long its event lasts
_HIGH_BYTE = 0xFF00  # inputs 9 to 16, which an 8-bit port leaves unconnected
_GRAZ_TRIAL = 768  # a code that would pass for two such inputs


def code_label(code: float) -> str:
    """Write a numeric code without the decimals that its column gave it."""
    return str(int(code)) if float(code).is_integer() else f"{code:.10g}"


def runs(codes: NDArray[np.number]) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """Return the start and the length of each run of equal values."""
    changed = np.ones(len(codes), dtype=bool)
    changed[1:] = codes[1:] != codes[:-1]
    starts = np.flatnonzero(changed)
    return starts, np.diff(starts, append=len(codes))


def onsets(codes: NDArray[np.number]) -> NDArray[np.intp]:
    """Return the samples at which a channel takes a new value other than zero."""
    codes = np.nan_to_num(codes, nan=0, posinf=0, neginf=0)
    starts = runs(codes)[0]
    return np.compress(codes[starts] != 0, starts)


def holds_codes(values: Floats) -> bool:
    """Say whether a channel has few values, all whole numbers, that seldom change."""
    codes = np.nan_to_num(values)
    if np.count_nonzero(np.diff(codes)) >= 0.2 * len(codes):
        return False
    kinds = np.unique(codes)
    whole = bool((np.abs(kinds - kinds.round()) < 0.1).all() and np.abs(kinds).max() < 65536)
    return whole and 1 < len(np.unique(kinds.round())) <= _MOST_CODES


def trigger_markers(
    codes: NDArray[np.number], rate_hz: float, *, held_s: float = _HELD_S
) -> tuple[list[Marker], int]:
    """Find the events in a trigger channel, whose bits may be the lines of a parallel port.

    Parameters
    ----------
    codes : ndarray, shape (samples,)
    rate_hz : float
        The channel's own sampling rate.
    held_s : float
        A code that stays at least this long gives its marker a duration.

    Returns
    -------
    markers : list of Marker
    idle : int
        The value at which the lines rest. It is no marker, and no part of a code.
    """
    codes = np.nan_to_num(codes, nan=0, posinf=0, neginf=0)
    starts, lengths = runs(codes)
    values, idle = codes[starts].tolist(), 0
    if len(values) == 1:  # a line that never changes tells of no event
        return [], round(values[0])
    if values and all(float(x).is_integer() and abs(x) < 2**32 for x in values):
        lines = np.array(values, np.int64)
        idle = _idle_value(lines, lengths, rate_hz)
        lines = _settled(lines, lengths, idle, max(2, round(_SETTLING_S * rate_hz)))
        first = runs(lines)[0]
        starts, lines = starts[first], lines[first]
        lengths = np.diff(starts, append=len(codes))
        # The lines are at zero until whatever drives them is switched on.
        sent = (lines != idle) & ((lines != 0) | (starts > 0))
        starts, lengths, values = starts[sent], lengths[sent], _without(idle, lines[sent]).tolist()
    markers = [
        Marker(
            at / rate_hz, code_label(code), count / rate_hz if count >= held_s * rate_hz else 0.0
        )
        for at, count, code in zip(starts.tolist(), lengths.tolist(), values, strict=True)
        if code or idle
    ]
    return markers, idle


def _idle_value(lines: NDArray[np.int64], lengths: NDArray[np.intp], rate_hz: float) -> int:
    """Return the value between events: 0, or that of lines which idle high."""
    unconnected = int(np.bitwise_and.reduce(lines)) & _HIGH_BYTE
    resting = lines == unconnected
    if unconnected not in (0, _GRAZ_TRIAL) and len(lines) > 2 and resting.mean() > 0.3:
        return unconnected
    kinds, which = np.unique(lines, return_inverse=True)
    usual = int(kinds[np.bincount(which, lengths).argmax()])
    others = lines != usual
    if usual & _HIGH_BYTE == _HIGH_BYTE:
        return usual if usual & 0xFF == 0xFF else usual & ~0xFF
    if not others.any():
        return usual if usual == 0xFF else 0
    pulses = others & (lines != 0)
    parted = pulses.any() and np.median(lengths[pulses]) < _HELD_S * rate_hz
    returns = (~others).sum() >= max(2, others.sum() / 4)
    mostly = lengths[~others].sum() > 0.6 * lengths.sum()
    return usual if parted and returns and mostly else 0


def _settled(
    lines: NDArray[np.int64], lengths: NDArray[np.intp], idle: int, brief: int
) -> NDArray[np.int64]:
    """Give the values that appear while lines switch one by one the value that they lead to."""
    lines = lines.copy()
    steady = np.flatnonzero((lengths > brief) | (lines == idle))
    for place in np.flatnonzero(np.diff(steady) > 1):
        before, after = steady[place], steady[place + 1]
        between = slice(before + 1, after)
        switching = lines[before] ^ lines[after]
        if switching and not ((lines[between] ^ lines[before]) & ~switching).any():
            lines[between] = lines[after]
    return lines


def _without(idle: int, lines: NDArray[np.int64]) -> NDArray[np.int64]:
    """Take the idle lines out of each code."""
    if not idle or not len(lines):
        return lines
    if idle < 0:
        idle, lines = idle & 0xFFFF, lines & 0xFFFF
    # A pulse either flips some of the idle lines, or replaces them all by its code.
    flipped, replaced = lines ^ idle, lines & ~(idle & np.bitwise_and.reduce(lines))
    on_top = bool((lines & idle == idle).all())
    pulled_low = not (lines & ~idle).any() and flipped.max() < lines.min()
    if on_top or pulled_low:
        return flipped
    return replaced if idle & _HIGH_BYTE == _HIGH_BYTE else lines
