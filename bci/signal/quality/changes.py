"""Finds what shows only against a stream's past: a cap taken off, or an electrode gone noisy."""

from collections import deque
from collections.abc import Sequence

import numpy as np

from bci.signal.quality import likeness
from bci.signal.quality.grader import Second
from bci.signal.recording import Floats

_PROOF = 6  # windows in a row, two a second, that show that a cap was on
_LOUD_WINDOWS = 10
_ROSE, _STANDS_OUT, _FAR_OUT = 4.0, 3.0, 8.0  # ratios of amplitude
_LOUD_UV = 15.0
_USUAL_WINDOWS = 120


class CapWatch:
    """Tells when what was EEG has become noise that the electrodes do not share."""

    def __init__(self) -> None:
        self.off = False
        self._sloped = self._shared = self._against = 0

    def see(self, seconds: Sequence[Second], rows: Sequence[int]) -> None:
        """Look at the electrodes in `rows` over the last two seconds."""
        if len(seconds) < 3 or not rows:
            return
        spectra = np.array([second.spectrum[rows] for second in seconds])
        shared = likeness.shared(spectra)
        apart = shared < likeness.chance_shared(len(rows)) * (1.5 if self.off else 1.0)
        if not (apart or self.off or self._sloped < _PROOF or self._shared < _PROOF):
            self._against = 0
            return
        slope = likeness.slope(spectra)
        gone = apart and (
            (self._shared >= _PROOF and len(rows) >= 4)
            or (self._sloped >= _PROOF and slope < (3.0 if self.off else 1.8))
        )
        self._against = self._against + 1 if gone != self.off else 0
        if self._against >= 2:
            self.off, self._against = gone, 0
        if self._sloped < _PROOF:
            self._sloped = self._sloped + 1 if slope > 4 else 0
        if self._shared < _PROOF:
            self._shared = self._shared + 1 if shared > 0.3 and slope > 2 else 0


class NoiseWatch:
    """Tells which electrodes have for 5 s been far louder than the rest, or than before."""

    def __init__(self, channels: int) -> None:
        self.rows: list[int] = []
        self._past: deque[Floats] = deque(maxlen=_USUAL_WINDOWS)
        self._loud = np.zeros(channels, int)

    def see(self, second: Second, rows: Sequence[int]) -> None:
        """Compare the electrodes in `rows` with each other. At least three are needed."""
        power = np.abs(second.spectrum) ** 2
        sizes_uv = np.sqrt([power[:, 5:].sum(axis=1), power[:, 20:].sum(axis=1)]) + 1e-9
        loud = np.zeros(len(self._loud), bool)
        if len(rows) >= 3:
            over = sizes_uv / np.sort(sizes_uv[:, rows])[:, len(rows) // 2, None]
            loud[rows] = ((over[0] > 2) & (sizes_uv[0] > _LOUD_UV))[rows]
            usual = np.median(self._past, axis=0) if self._past and loud.any() else over
            rose = (over > _STANDS_OUT) & (over > _ROSE * usual)
            loud &= (rose | (over > _FAR_OUT)).any(axis=0)
            self._past.append(np.where(loud, usual, over))
        self._loud = (self._loud + 1) * loud
        self.rows = np.flatnonzero(self._loud >= _LOUD_WINDOWS).tolist()
