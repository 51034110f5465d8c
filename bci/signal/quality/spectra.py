"""The spectrum of a few seconds of signal, and the signal made fit to look at."""

import numpy as np

from bci.signal.recording import Floats


def spectrum(samples_uv: Floats, rate_hz: float) -> tuple[Floats, Floats]:
    """Estimate the power spectral density by Welch's method, with 1 s Hann windows.

    Parameters
    ----------
    samples_uv : ndarray, shape (channels, samples)
        At least a second of signal in µV.
    rate_hz : float
        The sampling rate.

    Returns
    -------
    frequencies_hz : ndarray, shape (frequencies,)
        They are about 1 Hz apart.
    density : ndarray, shape (channels, frequencies)
        In µV²/Hz.
    """
    length = round(rate_hz)
    windows = np.lib.stride_tricks.sliding_window_view(filled(samples_uv), length, axis=1)
    taper = np.hanning(length + 1)[:-1]
    power = np.abs(np.fft.rfft(detrended(windows[:, :: length // 2]) * taper)) ** 2
    density = 2 * power.mean(axis=1) / (rate_hz * np.sum(taper**2))
    return np.fft.rfftfreq(length, 1 / rate_hz).astype(np.float64), density


def for_display(samples_uv: Floats, rate_hz: float) -> Floats:
    """Band-pass to about 1-40 Hz with no delay. It is not causal, so never decode its result.

    Parameters
    ----------
    samples_uv : ndarray, shape (channels, samples)
        Raw signal in µV.
    rate_hz : float
        The sampling rate.

    Returns
    -------
    ndarray, shape (channels, samples)
        The filtered signal in µV.
    """
    count = samples_uv.shape[1]
    if count < 2:
        return np.zeros_like(samples_uv)
    signal = detrended(filled(samples_uv))
    # Mirrored, so that the ends meet without a step.
    mirrored = np.hstack([signal, signal[:, ::-1]])
    hz = np.fft.rfftfreq(2 * count, 1 / rate_hz)
    gain = hz**2 / (hz**2 + 0.8**2) / (1 + (hz / 36) ** 16)
    return np.fft.irfft(np.fft.rfft(mirrored) * gain)[:, :count]


def envelopes(samples_uv: Floats, rate_hz: float) -> Floats:
    """Return each row's root mean square from 20 Hz up and without mains hum, shape (channels,)."""
    count = samples_uv.shape[1]
    hz = np.fft.rfftfreq(count, 1 / rate_hz)
    width_hz = 2 * rate_hz / count
    kept = (hz >= 20) & (np.abs(hz - 50) > width_hz) & (np.abs(hz - 60) > width_hz)
    taper = np.hanning(count + 1)[:-1]
    power = np.abs(np.fft.rfft(detrended(filled(samples_uv)) * taper)[:, kept]) ** 2
    return np.asarray(np.sqrt(2 * power.sum(axis=1) / (count * np.sum(taper**2))))


def filled(samples_uv: Floats) -> Floats:
    """Replace the missing values of (channels, samples) with their channel's mean."""
    known = np.abs(samples_uv) < 1e12
    if known.all():
        return samples_uv
    level = np.where(known, samples_uv, 0).sum(axis=1) / np.maximum(known.sum(axis=1), 1)
    return np.where(known, samples_uv, level[:, None])


def detrended(samples_uv: Floats) -> Floats:
    ramp = np.linspace(-1, 1, samples_uv.shape[-1])
    centred: Floats = samples_uv - samples_uv.mean(axis=-1, keepdims=True)
    centred -= (centred @ ramp / (ramp @ ramp))[..., None] * ramp
    return centred
