"""Soft instruments, and the arithmetic of mixing them. A wave is mono, from -1 to 1."""

from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import NDArray
from scipy.signal import fftconvolve

RATE_HZ = 22050
Wave = NDArray[np.float64]
Instrument = Callable[[float], Wave]
"""Gives one note of a pitch in hertz."""

_SEMITONES = {"C": -9, "D": -7, "E": -5, "F": -4, "G": -2, "A": 0, "B": 2}


def pitch_hz(note: str) -> float:
    """Return the pitch of a note such as "A4"."""
    return float(440 * 2 ** (_SEMITONES[note[0]] / 12 + int(note[1]) - 4))


def clock_s(length_s: float) -> Wave:
    return np.arange(round(length_s * RATE_HZ), dtype=np.float64) / RATE_HZ


def _rise(time_s: Wave, rise_s: float) -> Wave:
    return np.sin(np.pi / 2 * np.clip(time_s / rise_s, 0, 1)) ** 2


def _struck(hz: float, partials: Sequence[tuple[float, float, float]], attack_s: float) -> Wave:
    """Return a struck note. A partial is (multiple of the pitch, strength, decay in seconds)."""
    t = clock_s(2.0)
    wave = np.zeros_like(t)
    for multiple, strength, decay_s in partials:
        if hz * multiple < RATE_HZ * 0.4:
            wave += strength * np.sin(2 * np.pi * hz * multiple * t) * np.exp(-t / decay_s)
    return wave * _rise(t, attack_s)


def marimba(hz: float) -> Wave:
    return _struck(hz, [(1, 1, 0.2), (4, 0.22, 0.05), (9.9, 0.04, 0.015)], 0.004)


def bell(hz: float) -> Wave:
    return _struck(hz, [(1, 1, 0.36), (1.003, 0.3, 0.45), (2, 0.2, 0.2), (4.2, 0.05, 0.06)], 0.005)


def harp(hz: float) -> Wave:
    return _struck(hz, [(n, 1 / n**1.7, 0.3 / n**0.7) for n in range(1, 8)], 0.006)


def wood(hz: float) -> Wave:
    return _struck(hz, [(1, 1, 0.06), (1.59, 0.5, 0.04), (2.65, 0.25, 0.02)], 0.002)


def hum(hz: float) -> Wave:
    return _struck(hz, [(1, 1, 0.55), (2, 0.2, 0.4), (3, 0.06, 0.3)], 0.12)


def glide(from_hz: float, to_hz: float, length_s: float) -> Wave:
    """Return a flute's note that slides from one pitch to another."""
    t = clock_s(length_s)
    hz = from_hz * (to_hz / from_hz) ** _rise(t - 0.2 * length_s, 0.45 * length_s)
    phase = 2 * np.pi * np.cumsum(hz) / RATE_HZ
    tone = np.sin(phase) + 0.18 * np.sin(2 * phase) + 0.06 * np.sin(3 * phase)
    wave: Wave = tone * _rise(t, 0.12 * length_s) * _rise(length_s - t, 0.45 * length_s)
    return wave


def noise(length_s: float, centre_hz: float, octaves: float, rng: np.random.Generator) -> Wave:
    """Return a band of noise of unit power, whose end joins its start."""
    count = len(clock_s(length_s))
    hz = np.fft.rfftfreq(count, 1 / RATE_HZ) + 1e-3
    band = np.exp(-((np.log2(hz / centre_hz) / octaves) ** 2))
    wave = np.fft.irfft(np.fft.rfft(rng.standard_normal(count)) * band, count)
    return wave / float(wave.std())


def mixed(length_s: float, parts: Sequence[tuple[float, Wave]]) -> Wave:
    """Add waves together, each from its own time in seconds."""
    total = np.zeros_like(clock_s(length_s))
    for start_s, part in parts:
        room = total[round(start_s * RATE_HZ) :]
        room[: len(part)] += part[: len(room)]
    return total


def tune(instrument: Instrument, notes: str, step_s: float) -> Wave:
    played = [(i * step_s, instrument(pitch_hz(note))) for i, note in enumerate(notes.split())]
    return mixed(2.5, played)


def in_a_room(wave: Wave, length_s: float, rng: np.random.Generator) -> Wave:
    """Add a little echo, and fade out so as to end in silence at `length_s`."""
    tail = noise(0.6, 900, 2.0, rng) * np.exp(-clock_s(0.6) / 0.13)
    echo = fftconvolve(wave, tail / np.linalg.norm(tail))
    total = mixed(length_s, [(0.0, wave), (0.02, 0.16 * echo)])
    return total * _rise(clock_s(length_s)[::-1], 0.35 * length_s)


def loudness_db(wave: Wave) -> float:
    """Return the A-weighted mean power, against full scale."""
    f2 = np.fft.rfftfreq(len(wave), 1 / RATE_HZ) ** 2
    poles = (f2 + 20.6**2) * np.sqrt((f2 + 107.7**2) * (f2 + 737.9**2)) * (f2 + 12194**2)
    weighted = np.fft.irfft(np.fft.rfft(wave) * 1.259 * 12194**2 * f2**2 / poles, len(wave))
    return float(10 * np.log10(np.mean(weighted**2)))


def at_loudness(wave: Wave, level_db: float) -> Wave:
    return wave * float(10 ** ((level_db - loudness_db(wave)) / 20))
