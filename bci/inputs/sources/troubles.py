"""Adds the troubles of a real headset to a clean signal, for rehearsals, tests and benchmarks."""

import math
import re
from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from bci.errors import SourceError
from bci.language import _
from bci.signal.channels import canonical, is_muscle, nearest
from bci.signal.head import twin_of
from bci.signal.recording import Floats

PACKET_S = 0.032

# Each trouble's usual value: a percentage, seconds, or the electrode nearest to a place.
TROUBLES: dict[str, float | str | None] = {
    "lost": 2.0,
    "packets": 2.0,
    "nan": 2.0,
    "twice": 2.0,
    "order": 2.0,
    "late": 1.5,
    "silent": None,
    "zeros": "C4",
    "noisy": "F7",
    "loose": "C3",
    "bridge": "C3",
    "swapped": None,
    "shrink": None,
    "cap-off": None,
}
MIX = ("lost:1", "packets:0.5", "nan:1", "twice:1", "order:1", "zeros", "noisy@120")
"""What ``mix`` stands for."""

_SPEC = re.compile(r"([a-z-]+)(?::([^@]+))?(?:@(\d+(?:\.\d+)?)(?:-(\d+(?:\.\d+)?))?)?", re.I)
_MOST = {"late": 20.0}
_ZEROS_SHARE, _NOISY_UV, _RAIL_UV, _HISS_UV, _AIR_UV = 0.02, 120.0, 187_500.0, 0.2, 8.0

Packet = tuple[Floats, NDArray[np.int64]]
"""Samples of shape (channels, samples), and the number of each in the clean signal."""


@dataclass(frozen=True)
class _Trouble:
    name: str
    amount: float
    row: int
    from_s: float
    until_s: float


class Troubles:
    """Cuts a signal into packets, and spoils them. One seed gives one result for any chunks.

    Parameters
    ----------
    specs : sequence of str
        Each is ``NAME[:VALUE][@FROM[-UNTIL]]``, with a name from `TROUBLES` or ``mix``, and times
        in seconds of signal.
    channels : sequence of str
        The name of each row of the signal.
    rate_hz : float
        The sampling rate.
    seed : int, optional

    Raises
    ------
    SourceError
        If a trouble is not understood.
    """

    def __init__(
        self, specs: Sequence[str], channels: Sequence[str], rate_hz: float, seed: int | None = None
    ) -> None:
        specs = [each for spec in specs for each in (MIX if spec.strip() == "mix" else (spec,))]
        self._troubles = [_parse(spec, channels) for spec in specs]
        self._channels, self._rate_hz = list(channels), rate_hz
        self._rng = np.random.default_rng(seed)
        self._size = max(1, round(PACKET_S * rate_hz))
        self._pending = np.empty((len(channels), 0))
        self._first = 0
        self._level: Floats | None = None
        self._overtaken: Packet | None = None
        self._waiting: deque[tuple[float, Packet]] = deque()

    def push(self, samples_uv: Floats) -> list[Packet]:
        """Take the next (channels, samples) in µV, and return the packets that arrive by now."""
        self._pending = np.hstack([self._pending, samples_uv])
        while self._pending.shape[1] >= self._size:
            packet, self._pending = self._pending[:, : self._size], self._pending[:, self._size :]
            time_s = self._first / self._rate_hz
            now = [each for each in self._troubles if each.from_s <= time_s < each.until_s]
            amounts = {each.name: each.amount for each in now}
            due_s = time_s + amounts.get("late", 0.0)
            self._waiting += [(due_s, x) for x in self._send(self._spoil(packet, now), amounts)]
            self._first += self._size
        arrived = []
        while self._waiting and self._waiting[0][0] < self._first / self._rate_hz:
            arrived.append(self._waiting.popleft()[1])
        return arrived

    def _spoil(self, packet: Floats, troubles: Sequence[_Trouble]) -> Floats:
        rng, mean = self._rng, np.nan_to_num(packet.mean(axis=1, keepdims=True))
        before = mean if self._level is None else self._level
        self._level = level = before + 0.01 * (mean - before)
        packet, cap = packet.copy(), [not is_muscle(name) for name in self._channels]
        for trouble in troubles:
            row = trouble.row
            match trouble.name:
                case "nan":
                    packet[100 * rng.random(len(packet)) < trouble.amount] = np.nan
                case "zeros" if rng.random() < _ZEROS_SHARE:
                    packet[row] = 0.0
                case "noisy":
                    packet[row] += rng.normal(0, _NOISY_UV, self._size)
                case "loose":
                    packet[row] = _RAIL_UV
                case "bridge":
                    packet[row] = packet[self._beside(row)] + rng.normal(0, _HISS_UV, self._size)
                case "swapped":
                    packet = packet[_mirrored(self._channels)]
                case "shrink":
                    packet = level + 0.4 * (packet - level)
                case "cap-off":
                    packet[cap] = (level + rng.normal(0, _AIR_UV, packet.shape))[cap]
        return packet

    def _send(self, packet: Floats, amounts: dict[str, float]) -> list[Packet]:
        def happens(name: str) -> bool:
            return name in amounts and 100 * self._rng.random() < amounts[name]

        kept = np.flatnonzero(100 * self._rng.random(self._size) >= amounts.get("lost", 0.0))
        if "silent" in amounts or happens("packets") or not len(kept):
            return []
        sent = [(packet[:, kept], self._first + kept)] * (1 + happens("twice"))
        overtaken, self._overtaken = self._overtaken, None
        if overtaken is None and happens("order"):
            self._overtaken = sent.pop()
        return [*sent, overtaken] if overtaken else sent

    def _beside(self, row: int) -> int:
        others = [name for name in self._channels if name != self._channels[row]]
        return self._channels.index(nearest(self._channels[row], others) or self._channels[row - 1])


def _parse(spec: str, channels: Sequence[str]) -> _Trouble:
    match = _SPEC.fullmatch(spec.strip()[:80])
    if not match or (name := match[1].lower()) not in TROUBLES:
        text = _(
            "There is no trouble {spec}. Write NAME[:VALUE][@FROM[-UNTIL]], with one of: {names}."
        )
        raise SourceError(text.format(spec=repr(spec[:80]), names=", ".join([*TROUBLES, "mix"])))
    usual, value = TROUBLES[name], (match[2] or "").strip()
    from_s, until_s = float(match[3] or 0), float(match[4] or math.inf)
    if until_s <= from_s or (value and usual is None):
        text = _(
            "{spec} cannot be used. Give no value where none is taken, and end after the start."
        )
        raise SourceError(text.format(spec=repr(spec[:80])))
    amount = _amount(name, value) if value and isinstance(usual, float) else usual
    row = _row(value, usual, channels) if isinstance(usual, str) else 0
    return _Trouble(name, amount if isinstance(amount, float) else 0.0, row, from_s, until_s)


def _amount(name: str, value: str) -> float:
    most = _MOST.get(name, 100.0)
    number = value.rstrip("%s ").replace(",", ".")
    if not re.fullmatch(r"\d+\.?\d*|\.\d+", number) or not 0 < float(number) <= most:
        text = _("{name} cannot be {value}. Give a number over 0 and up to {most:g}.")
        raise SourceError(text.format(name=name, value=repr(value), most=most))
    return float(number)


def _row(value: str, usual: str, channels: Sequence[str]) -> int:
    wanted = (canonical(value) or value or nearest(usual, channels) or channels[0]).casefold()
    names = [name.casefold() for name in channels]
    if wanted not in names:
        text = _("The signal has no channel {name}. Choose one of: {names}.")
        raise SourceError(text.format(name=repr(value), names=", ".join(channels[:24])))
    return names.index(wanted)


def _mirrored(channels: Sequence[str]) -> list[int]:
    """Return the row of each electrode's twin on the other side, or its own."""
    twins = (twin_of(name) if canonical(name) else name for name in channels)
    return [channels.index(name) if name in channels else row for row, name in enumerate(twins)]
