"""Keeps a stream in microvolts, although a loose cap may have misled the first look at it."""

from collections.abc import Sequence

import numpy as np

from bci.signal.recording import Floats
from bci.signal.units import LARGE_UV, LEAST_UV, amplitude, check_units

_LOOK_S = 0.5
_TYPICAL_UV = (1.5, 300.0)
_STATED_PROOF, _GUESSED_PROOF = 2, 20  # looks in a row that give the size of EEG


class Scale:
    """Turns a stream's values into µV. It looks at their size again until the unit is proved.

    A stated unit is proved by a second of EEG's size. A guessed one may always grow, since a loose
    cap only ever makes the signal larger. After ten seconds of EEG's size it shrinks only to the
    stated one.
    """

    def __init__(self, first: Floats, units: Sequence[str], rate_hz: float) -> None:
        self._units, self._size = units, max(32, round(_LOOK_S * rate_hz))
        self.to_uv, self.check = check_units(first, units)
        self._recent = first[:, :0]
        self._typical = 0
        self._settled = False

    def follow(self, values: Floats) -> bool:
        """Look at the next (channels, samples), and say whether `to_uv` changed for them."""
        if self._settled:
            return False
        self._recent = np.hstack([self._recent, values])
        if self._recent.shape[1] < self._size:
            return False
        recent, self._recent = self._recent[:, -self._size :], self._recent[:, :0]
        if not (now_uv := amplitude(recent * self.to_uv)):
            return False
        to_uv, check = check_units(recent, self._units)
        typical = _TYPICAL_UV[0] <= amplitude(recent * to_uv) <= _TYPICAL_UV[1]
        if check.to_uv == self.check.to_uv:
            self.check = check if typical or not self.check.certain else self.check
            proved = self._typical >= _GUESSED_PROOF
            self._typical = self._typical + 1 if typical or proved else 0
            self._settled = check.note is None and typical and self._typical >= _STATED_PROOF
            return False
        too_large = now_uv > LARGE_UV and self._typical < _GUESSED_PROOF
        as_stated = check.note is None
        better = typical and (now_uv < LEAST_UV or too_large or as_stated)
        if self.check.certain and not (better or (as_stated and now_uv < _TYPICAL_UV[0])):
            return False
        self.to_uv, self.check, self._typical = to_uv, check, 0
        return True
