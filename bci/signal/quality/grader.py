"""Judges each electrode on one second of raw signal."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from bci.signal import bridging
from bci.signal.channels import is_muscle
from bci.signal.channels.selection import is_unnamed
from bci.signal.quality.electrodes import Electrode, Reason
from bci.signal.quality.spectra import detrended, filled
from bci.signal.recording import Floats

WINDOW_S = 1.0
TOP_HZ = 45

# Root mean square in µV. "Off" also needs the electrode to stand out from the others, or to be
# far past anything a scalp gives: what all of them share is movement or the room.
_FLAT_UV, _SHORTED_UV = 0.1, 0.45
_MAINS_POOR_UV, _MAINS_SHARED_UV, _MAINS_OFF_UV = 40.0, 100.0, 300.0
_MUSCLE_POOR_UV = 18.0
_NOISE_POOR_UV, _NOISE_OFF_UV = 45.0, 150.0
_STANDS_OUT = 8.0
_HOPELESS = 10.0
_RAIL_UV = 100_000.0
_FEWEST_BINS = 24


@dataclass(frozen=True, eq=False)
class Second:
    """What one second of signal shows."""

    grades: list[Electrode]
    spectrum: NDArray[np.complex128]
    """Shape (channels, frequencies), in steps of 1 Hz from 0. Its squares are in µV²."""
    lost: Floats
    """The share of each channel's samples that had no value, shape (channels,)."""
    square: bridging.Mask
    """Whether each channel keeps to two levels, shape (channels,)."""


class ElectrodeGrader:
    """Grades each electrode by its power in a few bands, beside that of the others."""

    def __init__(self, channels: Sequence[str], rate_hz: float) -> None:
        self.length = max(8, round(WINDOW_S * rate_hz))
        self._channels, self._rate_hz = list(channels), rate_hz
        self._cap = np.array([not is_muscle(name) for name in channels], bool)
        taper = np.hanning(self.length + 1)[:-1]
        self._taper = taper * np.sqrt(2 / (self.length * np.sum(taper**2)))
        hz = np.fft.rfftfreq(self.length, 1 / rate_hz)
        # Blinks and eye movements lie below 5 Hz.
        edges = [(5, TOP_HZ), (30, TOP_HZ), (48, 52), (58, 62)]
        bands = [(hz >= low) & (hz <= high) for low, high in edges]
        self._bands = np.array([*bands, (hz >= 20) & ~bands[2] & ~bands[3]], float).T

    def __call__(self, window_uv: Floats) -> Second:
        """Grade one second of raw signal, shape (channels, `length`), in µV."""
        window_uv = np.array(window_uv, np.float64)
        lost = bridging.missing(window_uv, self._channels)
        if lost.any():
            bridged = bridging.fill(window_uv, lost, self._rate_hz)
            lost &= bridged | (window_uv != 0)  # a long run of zeros is flat, and not lost
            window_uv = filled(window_uv)
        centred = detrended(window_uv)
        spectrum = np.fft.rfft(centred * self._taper)
        power = np.abs(spectrum) ** 2
        sizes = np.sqrt(power @ self._bands)
        broken = self._broken(window_uv, centred, lost.mean(axis=1), sizes[:, 0])
        working = [row for row in np.flatnonzero(self._cap).tolist() if row not in broken]
        # The lower quartile stays low when most of a montage has come off.
        usual = np.sort(sizes[working], axis=0)[len(working) // 4] if working else np.zeros(5)
        grades = [
            broken.get(row)
            or (
                _on_scalp(name, sizes[row].tolist(), usual.tolist(), power[row, 25 : TOP_HZ + 1])
                if self._cap[row]
                else _on_muscle(name, sizes[row].tolist())
            )
            for row, name in enumerate(self._channels)
        ]
        low = np.pad(spectrum[:, : TOP_HZ + 1], ((0, 0), (0, max(0, TOP_HZ + 1 - len(power.T)))))
        return Second(grades, low, lost.mean(axis=1), _is_square(window_uv))

    def _broken(
        self, window_uv: Floats, centred: Floats, missing: Floats, sizes_uv: Floats
    ) -> dict[int, Electrode]:
        top, bottom = window_uv.max(axis=1, keepdims=True), window_uv.min(axis=1, keepdims=True)
        clipped = ((window_uv == top) | (window_uv == bottom)).mean(axis=1) > 0.4
        faults: dict[Reason, bridging.Mask] = {
            "nan": missing > 0.2,
            "spectrum": self._cap & are_spectra(window_uv, self._channels),
            "counter": self._cap & _counts(window_uv),
            "railed": clipped & (((top - bottom) > 500) | (np.abs(top) > _RAIL_UV))[:, 0],
            "flat": np.sqrt(np.mean(centred**2, axis=1)) < _FLAT_UV,
            "faint": self._cap & (sizes_uv < _SHORTED_UV) & (centred.std(axis=1) < 4 * _SHORTED_UV),
        }
        broken: dict[int, Electrode] = {}
        for reason, rows in faults.items():
            for row in np.flatnonzero(rows).tolist():
                broken.setdefault(row, Electrode(self._channels[row], "off", reason))
        gram = centred @ centred.T
        energy = np.diag(gram)
        # Two live electrodes differ by their amplifiers' noise at least, however close they are.
        same = energy[:, None] + energy - 2 * gram < self.length * (_FLAT_UV / 2) ** 2
        for row, other in np.argwhere(np.tril(same, -1)).tolist():
            if row not in broken and other not in broken:
                broken[row] = Electrode(self._channels[row], "off", "copy", self._channels[other])
        return broken


def are_spectra(values: Floats, channels: Sequence[str]) -> bool:
    """Say whether the rows of (channels, samples) are the bins of a spectrum, and not electrodes.

    Bins are many, and fall from first to last. Unless they are in decibels they are never negative,
    though they vary by as much as their mean.
    """
    if len(values) < _FEWEST_BINS or not np.isfinite(values).all():
        return False
    means, spreads = values.mean(axis=1), values.std(axis=1)
    if values.min() >= 0 and np.mean(means < 4 * spreads) > 0.75:
        return True
    ranks = np.argsort(np.argsort(means, kind="stable"))
    falling = np.corrcoef(ranks, np.arange(len(ranks)))[0, 1] < -0.8
    return bool(falling and all(map(is_unnamed, channels)))


def _counts(window_uv: Floats) -> bridging.Mask:
    """Mark the rows that nearly always move by the same step when they change."""
    steps = np.diff(window_uv)
    steps *= np.sign(np.sign(steps).sum(axis=1, keepdims=True))
    changes = np.count_nonzero(steps, axis=1)
    rising = (steps > 0).sum(axis=1) > np.maximum(0.9 * changes, 6)
    for row in np.flatnonzero(rising).tolist():
        step = np.median(steps[row, steps[row] > 0])
        rising[row] = np.isclose(steps[row], step, rtol=1e-3).sum() > 0.8 * changes[row]
    return np.asarray(rising)


def _is_square(window_uv: Floats) -> bridging.Mask:
    top, bottom = window_uv.max(axis=1, keepdims=True), window_uv.min(axis=1, keepdims=True)
    high, low = (
        (np.abs(window_uv - level) < 0.15 * (top - bottom)).mean(axis=1) for level in (top, bottom)
    )
    # A spike also leaves nothing in between, but it holds no level.
    return np.asarray((high + low > 0.95) & (np.minimum(high, low) > 0.25))


def _on_scalp(
    name: str, sizes_uv: list[float], usual_uv: list[float], fast_power: Floats
) -> Electrode:
    size, muscle, at_50, at_60, _broad = sizes_uv
    mains, mains_hz = max((at_50, 50), (at_60, 60))
    usual_mains = max(usual_uv[2:4])
    humming = mains > max(_MAINS_POOR_UV, muscle, min(3 * usual_mains, _MAINS_SHARED_UV))
    tense = muscle > _MUSCLE_POOR_UV and muscle > 0.4 * size
    if humming and _is_off(mains, usual_mains, _MAINS_OFF_UV):
        return Electrode(name, "off", "mains", mains_hz=mains_hz, size_uv=size)
    off = _is_off(size, usual_uv[0], _NOISE_OFF_UV)
    # Muscle is broad. An impedance check drives one frequency, near 31 Hz on an OpenBCI.
    if tense and np.sort(fast_power)[-3:].sum() > 0.9 * fast_power.sum():
        return Electrode(name, "off" if off else "poor", "tone", size_uv=size)
    if off:
        return Electrode(name, "off", "noise", size_uv=size)
    if humming:
        return Electrode(name, "poor", "mains", mains_hz=mains_hz, size_uv=size)
    if tense or size > _NOISE_POOR_UV:
        return Electrode(name, "poor", "muscle" if tense else "noise", size_uv=size)
    return Electrode(name, size_uv=size)


def _on_muscle(name: str, sizes_uv: list[float]) -> Electrode:
    """Grade an EMG channel. It may be as loud as it likes, unless that is hum."""
    *_scalp, at_50, at_60, size = sizes_uv
    mains, mains_hz = max((at_50, 50), (at_60, 60))
    if mains < max(_MAINS_SHARED_UV, 2 * size):
        return Electrode(name, size_uv=size)
    off = mains > _HOPELESS * _MAINS_OFF_UV
    return Electrode(name, "off" if off else "poor", "mains", mains_hz=mains_hz, size_uv=size)


def _is_off(size_uv: float, usual_uv: float, limit_uv: float) -> bool:
    return size_uv > limit_uv and size_uv > min(_STANDS_OUT * usual_uv, _HOPELESS * limit_uv)
