"""Tells when a blink, a clenched jaw or a movement spoils the signal."""

import numpy as np

from bci.decoding.live.filters import Band
from bci.signal.recording import Floats

SLOW, FAST = 0, 1
BANDS = (Band(1.0, 6.0, 2), Band(32.0, 42.0, 4))
"""Eyes and movement show below the motor rhythms, and muscle above them."""

_RATIOS, _LARGE_UV = np.array([[25.0], [40.0]]), np.array([[50.0], [10.0]])
"""An artefact at one electrode exceeds its usual power by this ratio, and this size, in each band.
"""
_FAST_RATIO, _FAST_UV = 10.0, 6.0
"""Muscle at all the electrodes at once needs less: this mean ratio, and this size at one."""
_LEAST_POWER = np.array([[_LARGE_UV[SLOW, 0]], [_FAST_UV]]) ** 2
_HYSTERESIS = 3.0
_USUAL_QUANTILE = 0.35
"""Usual power is this quantile. It is under the median, so that a long clench never becomes usual.
"""
_CREEP_PER_S = 0.2
_SETTLING_S = 1.0
_CLEAR_T = 4.5
_CLEAR_RISE = {SLOW: 0.5, FAST: 0.35}  # in log power; imagery lowers power, and by less out here


def rises_with_cue(mine: Floats, theirs: Floats, band: int) -> bool:
    """Say whether one class's trials have clearly more power in `SLOW` or `FAST` than another's.

    Both arrays hold each trial's mean `ArtefactDetector.excess` in that band, shape (trials,).
    """
    error = np.sqrt(mine.var() / len(mine) + theirs.var() / len(theirs))
    return bool(mine.mean() - theirs.mean() > max(_CLEAR_RISE[band], _CLEAR_T * error))


class ArtefactDetector:
    """Compares each step's slow and fast power with what is usual at each electrode.

    It must also be large in µV: where a band was filtered away, any trace of it is many times
    the usual.
    """

    def __init__(self, step_s: float) -> None:
        self._step_s = step_s
        self._usual: Floats | float = 0.0
        self._seen = 0
        self._flagged = False
        self.excess = (0.0, 0.0)
        """The last step's slow and fast power over the usual: log ratios, averaged."""

    def step(self, filtered: Floats) -> bool:
        """Say whether a step of filtered signal, (2, channels, samples) in µV, is an artefact."""
        power = np.einsum("bcs,bcs->bc", filtered, filtered) / filtered.shape[2] + 1e-12
        over = np.log(power) - self._usual
        self._seen += 1
        if self._seen * self._step_s <= _SETTLING_S:
            self._usual = self._usual + over / self._seen
            return False
        creep = max(_CREEP_PER_S * self._step_s, 4 / self._seen)
        self._usual = self._usual + creep * (_USUAL_QUANTILE - (over < 0))
        slow, fast = np.add.reduce(over, axis=1).tolist()
        self.excess = (slow / over.shape[1], fast / over.shape[1])
        # Most steps end here, as no electrode is large enough to be an artefact by any rule.
        if not self._flagged and not np.count_nonzero(power > _LEAST_POWER):
            return False
        # Clenches waver and blinks come in trains, so less keeps a flag up than raises it.
        eager = _HYSTERESIS if self._flagged else 1.0
        ratio = np.exp(over) * eager
        everywhere = ratio[FAST].sum() > _FAST_RATIO * over.shape[1]
        self._flagged = bool(
            ((ratio > _RATIOS) & (power * eager > _LARGE_UV**2)).any()
            or (everywhere and power[FAST].max() > _FAST_UV**2)
        )
        return self._flagged
