"""Each world's music: a slow loop in three layers, which the game mixes by the patient's effort."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from tools.art.sounds.instruments import (
    RATE_HZ,
    Instrument,
    Wave,
    at_loudness,
    bell,
    clock_s,
    harp,
    hum,
    marimba,
    noise,
    pitch_hz,
)

_LEVELS_DB = {"chords": -34.0, "tune": -31.0, "bells": -36.0}
_CHORDS = {
    "C": "C3 G3 E4",
    "F": "F3 C4 A4",
    "G": "G3 D4 B4",
    "a": "A3 E4 C5",
    "d": "D3 A3 F4",
    "e": "E3 B3 G4",
}


@dataclass(frozen=True)
class _Piece:
    bar_s: float
    chords: str
    """One for each of eight bars. A small letter is a minor chord."""
    lead: Instrument
    tune: str
    """Sixteen bars, parted by `|`. The notes of a bar are equally long, and `-` is a held beat."""


_PIECES = {
    "home": _Piece(
        3.0,
        "C a F G C e F G",
        harp,
        "E4 G4 C5 | A4 - E4 | F4 A4 C5 | D5 - - | E5 D5 C5 | B4 - G4 | A4 C5 A4 | G4 - - |"
        "G4 C5 E5 | E5 - C5 | A4 C5 F5 | D5 - B4 | C5 G4 E4 | G4 - B4 | A4 F4 A4 | D4 - -",
    ),
    "marsh": _Piece(
        3.6,
        "a F C G a d F G",
        hum,
        "E5 - - C5 | A4 - - - | G4 - C5 E5 | D5 - - - | C5 - E5 A5 | F5 - D5 - | C5 - A4 - |"
        "B4 - - - | A4 - C5 E5 | F5 - C5 - | E5 - G5 E5 | D5 - - - | E5 - C5 A4 | D5 - F5 - |"
        "A4 - C5 - | G4 - - -",
    ),
    "garden": _Piece(
        2.8,
        "F C d G F a G C",
        marimba,
        "A4 C5 F5 C5 | E5 - G4 - | F4 A4 D5 A4 | B4 - D5 - | C5 A4 F4 A4 | C5 - E5 - |"
        "D5 B4 G4 B4 | C5 - - - | F5 - C5 A4 | G4 C5 E5 - | D5 - A4 F4 | G4 B4 D5 - |"
        "A4 C5 A4 F4 | E4 A4 C5 - | B4 D5 B4 G4 | E4 - - -",
    ),
    "sky": _Piece(
        4.0,
        "C e a F C e F G",
        bell,
        "G4 - | B4 - | E5 C5 | A4 - | E5 - | G5 E5 | C5 - | D5 - |"
        "E5 G5 | B4 - | C5 - | F5 C5 | G4 - | E4 G4 | A4 - | B4 -",
    ),
}


def layers() -> Iterator[tuple[str, Wave]]:
    """Yield each layer of each piece with its name. Every one loops with no seam."""
    for name, piece in _PIECES.items():
        chords = [_CHORDS[chord].split() for chord in piece.chords.split()]
        made = {
            "chords": _loop(piece, [[_pad(notes, piece.bar_s)] for notes in chords]),
            "tune": _loop(piece, [_bar(piece.lead, bar.split()) for bar in piece.tune.split("|")]),
            "bells": _loop(
                piece, [_bar(_high_bell, ["-", *notes, "-", notes[1]]) for notes in chords]
            ),
        }
        for layer, wave in made.items():
            yield f"{name}_{layer}", at_loudness(wave, _LEVELS_DB[layer])


def _high_bell(hz: float) -> Wave:
    return bell(2 * hz)


def _bar(instrument: Instrument, notes: Sequence[str]) -> list[Wave | None]:
    """Return a bar's notes, each faded out so that it does not end in a click."""
    played = (None if note == "-" else instrument(pitch_hz(note)) for note in notes)
    return [None if wave is None else wave * np.linspace(1, 0, len(wave)) ** 0.5 for wave in played]


def _pad(notes: Sequence[str], bar_s: float) -> Wave:
    """Return a soft chord that swells, and dies away under the next one."""
    time_s = clock_s(1.5 * bar_s)
    wave = np.zeros_like(time_s)
    for hz in map(pitch_hz, notes):
        for multiple, strength in ((1, 1.0), (1.002, 0.4), (2, 0.22), (3, 0.06)):
            wave += strength * np.sin(2 * np.pi * hz * multiple * time_s) / np.sqrt(hz)
    swell: Wave = np.sin(np.pi * (time_s / time_s[-1]) ** 0.7) ** 2
    return wave * swell


def _loop(piece: _Piece, bars: Sequence[Sequence[Wave | None]]) -> Wave:
    """Play the bars in a hall. What sounds past the end comes in again at the start."""
    bar_samples = round(piece.bar_s * RATE_HZ)
    total = np.zeros(len(bars) * bar_samples)
    for number, bar in enumerate(bars):
        for beat, wave in enumerate(bar):
            if wave is not None:
                first = round((number + beat / len(bar)) * bar_samples)
                total[(first + np.arange(len(wave))) % len(total)] += wave * (0.8 if beat else 1)
    hall = noise(2.5, 700, 1.8, np.random.default_rng(3)) * np.exp(-clock_s(2.5) / 0.5)
    echo = np.fft.rfft(total) * np.fft.rfft(hall / np.linalg.norm(hall), len(total))
    return total + 0.15 * np.fft.irfft(echo, len(total))
