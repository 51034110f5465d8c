"""Causal filters that advance one step at a time, so no result depends on how samples arrive."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy.signal import butter, iirnotch, sosfilt

from bci.signal.recording import Floats

STEPS_PER_S = 8
LOWEST_RATE_HZ = 100.0
HIGHEST_RATE_HZ = 20_000.0
_KEPT_RATE_HZ = 125.0
MAINS_HZ = (50.0, 60.0)
_NOTCH_WIDTH_HZ = 6.0


@dataclass(frozen=True)
class Band:
    low_hz: float
    high_hz: float
    order: int
    notched: bool = True
    """Whether it comes after the bank's notches."""


@dataclass(frozen=True)
class StepGrid:
    """Says how a sampling rate divides into steps of about 0.125 s, and how it is decimated."""

    rate_hz: float
    steps_per_s: int = STEPS_PER_S
    least_kept_hz: float = _KEPT_RATE_HZ

    @property
    def decimation(self) -> int:
        """Return the factor by which filtered samples are decimated.

        One filtered sample in this many is kept. No band comes near half the rate left.
        """
        return max(1, int(self.rate_hz // self.least_kept_hz))

    @property
    def kept_per_step(self) -> int:
        return int(self.rate_hz // self.steps_per_s) // self.decimation

    @property
    def samples_per_step(self) -> int:
        return self.kept_per_step * self.decimation

    @property
    def kept_rate_hz(self) -> float:
        return self.rate_hz / self.decimation

    @property
    def step_s(self) -> float:
        return self.samples_per_step / self.rate_hz


class FilterBank:
    """Butterworth band-passes with the output of `sosfilt`, as one matrix product a step.

    Mains hum is taken out first at each of `notches_hz`.
    """

    def __init__(
        self, bands: Sequence[Band], grid: StepGrid, channels: int, *, notches_hz: Sequence[float]
    ) -> None:
        self._matrix = _step_matrix(tuple(bands), grid, tuple(notches_hz))
        self._size = grid.samples_per_step
        self._shape = (channels, len(bands), grid.kept_per_step)
        self._outputs = len(bands) * grid.kept_per_step
        self._inputs = np.zeros((channels, len(self._matrix)))
        self._offset: Floats | None = None

    def restart(self) -> None:
        self._inputs[:] = 0.0
        self._offset = None

    def step(self, samples_uv: Floats) -> Floats:
        """Filter (channels, samples of one step) to (bands, channels, kept samples)."""
        if self._offset is None:
            # As if the first value had always been there: an offset then rings no filter.
            self._offset = samples_uv[:, :1].copy()
        np.subtract(samples_uv, self._offset, out=self._inputs[:, : self._size])
        result = self._inputs @ self._matrix
        self._inputs[:, self._size :] = result[:, self._outputs :]
        return result[:, : self._outputs].reshape(self._shape).transpose(1, 0, 2)


@lru_cache(maxsize=8)
def _step_matrix(bands: tuple[Band, ...], grid: StepGrid, notches_hz: tuple[float, ...]) -> Floats:
    """Map a step's samples and the filters' states to the kept outputs and the next states.

    The filters are linear, so each row is their answer to one sample or one state set to 1.
    """
    size, rate_hz = grid.samples_per_step, grid.rate_hz
    hums_hz = [hz for hz in notches_hz if hz < rate_hz / 2]
    basis = np.eye(size + 2 * len(hums_hz) + sum(2 * band.order for band in bands))
    states: list[Floats] = []

    def through(sections: Floats, signal: Floats) -> Floats:
        first = size + sum(state.shape[1] for state in states)
        before = basis[:, first : first + 2 * len(sections)].reshape(len(basis), -1, 2)
        filtered, after = sosfilt(sections, signal, zi=before.transpose(1, 0, 2))
        states.append(after.transpose(1, 0, 2).reshape(len(basis), -1))
        return np.asarray(filtered)

    samples = basis[:, :size]
    for hz in hums_hz:
        samples = through(np.hstack(iirnotch(hz, hz / _NOTCH_WIDTH_HZ, rate_hz))[None], samples)
    outputs = []
    for band in bands:
        edges_hz = (band.low_hz, band.high_hz)
        sections = butter(band.order, edges_hz, "bandpass", fs=rate_hz, output="sos")
        taken = samples if band.notched else basis[:, :size]
        outputs.append(through(sections, taken)[:, grid.decimation - 1 :: grid.decimation])
    return np.hstack(outputs + states)
