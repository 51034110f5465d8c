"""The part of the simulated signal that no cue changes, made in blocks of one fixed length."""

import numpy as np

from bci.inputs.sources.simulated.head import GENERATORS, Head
from bci.signal.recording import Floats

_BLOCK_S = 4.0
_BACKGROUND_UV = 11.0
_SENSOR_UV = 1.2
_MAINS_HZ = 50.0


class Noise:
    """Makes noise of shape (electrodes + generators, samples).

    The first rows are each electrode's background in µV. The others are each generator's waveform,
    with unit variance.
    """

    def __init__(self, head: Head, rate_hz: float, rng: np.random.Generator) -> None:
        self._head, self._rate_hz, self._rng = head, rate_hz, rng
        self._length = round(_BLOCK_S * rate_hz)
        electrodes, patches = head.background.shape
        hz = np.fft.rfftfreq(2 * self._length, 1 / rate_hz).astype(np.float64)
        # Power falls as 1/f, and faster above the beta band, as on a real scalp.
        pink = (np.maximum(hz, 0.5) * (1 + (hz / 25) ** 2)) ** -0.5
        bands = [_band(hz, generator.band_hz) for generator in GENERATORS.values()]
        spectra = np.array([pink] * patches + bands)
        self._spectra = spectra / np.sqrt(np.mean(spectra**2, axis=1, keepdims=True))
        self._steady = [generator.band_hz is None for generator in GENERATORS.values()]
        # Sine windows that overlap by half keep the variance constant across the joins.
        self._taper = np.sin(np.pi * (np.arange(2 * self._length) + 0.5) / (2 * self._length))
        self._tail = self._draw()[:, self._length :]
        self._offset_uv = rng.normal(0, 150, (electrodes, 1))
        self._mains_uv = rng.uniform(1.5, 5, (electrodes, 1)) * (rate_hz > 2 * _MAINS_HZ)
        self._drift = _Wander(electrodes, rng)
        self._waxing = _Wander(len(GENERATORS), rng)
        self._made = 0
        self._ready = np.empty((electrodes + len(GENERATORS), 0))

    def take(self, count: int) -> Floats:
        while self._ready.shape[1] < count:
            self._ready = np.hstack([self._ready, self._block()])
        taken, self._ready = self._ready[:, :count], self._ready[:, count:]
        return taken

    def _draw(self) -> Floats:
        white = self._rng.standard_normal((len(self._spectra), 2 * self._length))
        coloured: Floats = np.fft.irfft(np.fft.rfft(white) * self._spectra) * self._taper
        return coloured

    def _block(self) -> Floats:
        drawn = self._draw()
        rows, self._tail = self._tail + drawn[:, : self._length], drawn[:, self._length :]
        times_s = (self._made + np.arange(self._length)) / self._rate_hz
        self._made += self._length
        patches = self._head.background.shape[1]
        scalp_uv = _BACKGROUND_UV * self._head.background @ rows[:patches]
        scalp_uv += _SENSOR_UV * self._rng.standard_normal(scalp_uv.shape)
        scalp_uv += self._mains_uv * np.sin(2 * np.pi * _MAINS_HZ * times_s)
        scalp_uv += self._offset_uv + 25 * self._drift.at(times_s)
        waves = rows[patches:] * (1 + 0.08 * self._waxing.at(times_s))
        waves[self._steady] = 1.0
        return np.vstack([scalp_uv, waves])


class _Wander:
    """A slow swing between -1 and 1 for each row."""

    def __init__(self, rows: int, rng: np.random.Generator) -> None:
        self._period_s = rng.uniform(40, 240, (rows, 1))
        self._phase = rng.random((rows, 1))

    def at(self, times_s: Floats) -> Floats:
        return np.sin(2 * np.pi * (times_s / self._period_s + self._phase))


def _band(hz: Floats, band_hz: tuple[float, float] | None) -> Floats:
    if band_hz is None:
        return np.ones_like(hz)
    low, high = band_hz
    hz = np.maximum(hz, 0.01)
    # The response of a third-order Butterworth band-pass.
    response: Floats = (1 + ((hz**2 - low * high) / (hz * (high - low))) ** 6) ** -0.5
    return response
