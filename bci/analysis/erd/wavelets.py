"""Morlet power on a coarse time grid, at a cost that does not grow with the sampling rate."""

import numpy as np
from numpy.typing import NDArray

from bci.signal.recording import Floats

CYCLES = 7
STEP_S = 0.05
# A wavelet's spectrum is a Gaussian, and negligible this many deviations from its centre.
_REACH = 4


class Wavelets:
    """Wavelets for epochs of `duration_s`, which must be a whole number of steps.

    Convolving and then keeping one value a step equals folding the product of the spectra onto
    the bins of the coarse grid and transforming only those back. The convolution is circular, so
    an epoch needs a margin of a second at each end.
    """

    def __init__(self, freqs_hz: Floats, rate_hz: float, duration_s: float) -> None:
        self.samples = round(duration_s * rate_hz)
        self._steps = round(duration_s / STEP_S)
        bin_hz = rate_hz / self.samples
        self._folds = int(freqs_hz.max() * (1 + _REACH / CYCLES) / bin_hz / self._steps) + 1
        bins_hz = np.arange(self._folds * self._steps) * bin_hz
        gains = np.exp(-0.5 * (CYCLES * (bins_hz / freqs_hz[:, None] - 1)) ** 2)
        # Scaled so that a sine at a wavelet's frequency gives its mean square.
        gains *= np.sqrt(2) * self._steps / self.samples
        self._gains = gains.reshape(len(freqs_hz), self._folds, self._steps).astype(np.complex64)

    def power(self, epoch_uv: Floats) -> NDArray[np.float32]:
        """Turn (channels, samples) into (channels, frequencies, steps), in µV²."""
        size = self._folds * self._steps
        spectrum = np.fft.rfft(epoch_uv - epoch_uv.mean(axis=1, keepdims=True))[:, :size]
        padded = np.zeros((len(epoch_uv), size), np.complex64)
        padded[:, : spectrum.shape[1]] = spectrum
        folds = padded.reshape(len(epoch_uv), 1, self._folds, self._steps)
        folded = sum(folds[:, :, i] * self._gains[:, i] for i in range(self._folds))
        return np.square(np.abs(np.fft.ifft(folded)), dtype=np.float32)
