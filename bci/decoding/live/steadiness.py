"""Tells when the whole signal shrinks or swells, which a decoder would take for imagery."""

import numpy as np

from bci.signal.recording import Floats

_SETTLING_S, _FOLLOW_S = 3.0, 120.0
_QUICK_S, _STEADY_S = 0.35, 1.5
# In log power. Imagery lowers the motor rhythms alone, and an artefact raises one or two bands, so
# a change counts only as far as every band has it. Half the amplitude is -1.39.
_QUICK_FALL, _STEADY_FALL, _STEADY_RISE = -0.75, -0.45, 0.9
_ONE_ELECTRODE_FALL = -0.9
_SLOW_FALL, _TILT = -1.0, -1.8  # noise in place of EEG lacks its slow waves
_BACK_SHARE = 0.6
_NOTICE_S = 2.0


class Steadiness:
    """Compares the power in every band with what was usual while the signal held steady."""

    def __init__(self, step_s: float) -> None:
        self._step_s = step_s
        self._usual: Floats | float = 0.0
        self._quick: Floats | float = 0.0
        self._steady: Floats | float = 0.0
        self._seen_s = self._off_s = 0.0

    @property
    def changed(self) -> bool:
        """Whether the signal has been unlike itself for long enough to tell somebody."""
        return self._off_s >= _NOTICE_S

    def step(self, filtered: Floats, *, artefact: bool) -> bool:
        """Take one step, (bands, channels, samples), and say whether it must not be decoded.

        The last two bands are the artefact detector's slow and fast one.
        """
        if artefact and not self._off_s:
            return False
        over = np.log(np.einsum("bcs,bcs->bc", filtered, filtered) + 1e-12) - self._usual
        if self._seen_s >= _SETTLING_S:
            self._quick += (over - self._quick) * self._step_s / _QUICK_S
            self._steady += (over - self._steady) * self._step_s / _STEADY_S
            self._off_s = self._off_s + self._step_s if self._is_off() else 0.0
        if not self._off_s:
            self._seen_s = min(self._seen_s + self._step_s, _FOLLOW_S)
            self._usual += over * self._step_s / self._seen_s
        return self._off_s > 0

    def _is_off(self) -> bool:
        share = _BACK_SHARE if self.changed else 1.0
        quick, steady = np.asarray(self._quick), np.asarray(self._steady)
        lately, for_long = quick.mean(axis=1), steady.mean(axis=1)
        slow, fast = lately[-2:].tolist()
        return bool(
            lately.max() < share * _QUICK_FALL
            or for_long.max() < share * _STEADY_FALL
            or for_long.min() > share * _STEADY_RISE
            or (slow < share * _SLOW_FALL and slow - fast < share * _TILT)
            or np.minimum(quick.max(axis=0), steady.max(axis=0)).min() < share * _ONE_ELECTRODE_FALL
        )
