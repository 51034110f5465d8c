"""Finds the threshold that lets through a chosen number of false commands a minute.

A calibration has a minute or two of rest, in which the wanted rate is two or three commands: too
few to count. So the rate is worked out from how evidence moves at rest, by Rice's (1945) formula
for how often a Gaussian process crosses a level and stays above it.
"""

import math
from dataclasses import dataclass
from itertools import accumulate

import numpy as np

from bci.decoding.commands.debouncer import Timing, log_odds
from bci.errors import CalibrationError
from bci.events import REST
from bci.language import _
from bci.signal.recording import Floats

FALSE_PER_MIN = 2.0
_MARGIN = 1.03
"""Evidence varies this much more in a new run than in the held-out trials of old ones."""
_UPPER_QUANTILE, _UPPER_SPREADS = 0.9, 1.2816
_SLOPE_S = 0.25


@dataclass(frozen=True, eq=False)
class RestEvidence:
    """What a decoder made of rest that it did not learn from.

    Parameters
    ----------
    classes : tuple of str
        The commands, then rest.
    probabilities : ndarray, shape (steps, classes)
        The decoder's output at consecutive steps of rest.
    step_s : float
        The time between steps, in seconds.
    """

    classes: tuple[str, ...]
    probabilities: Floats
    step_s: float

    def levels(self, false_per_min: float, timing: Timing) -> tuple[float, float]:
        """Find the levels for a `Debouncer`.

        Parameters
        ----------
        false_per_min : float
            How many commands a minute of rest may give.
        timing : Timing
            The debouncer's times.

        Returns
        -------
        resting, threshold : float
            The median evidence at rest, and the evidence that a command needs, in log odds.

        Raises
        ------
        CalibrationError
            If the rate is not positive, or the dwell time is negative.
        """
        if not (0 < false_per_min < math.inf and 0 <= timing.dwell_s < math.inf):
            raise CalibrationError(
                _("False commands a minute must be above 0, and the hold time 0 or more.")
            )
        evidence = self._evidence(timing)
        middle = float(np.median(evidence))
        # From the upper half alone: log odds have a long tail downward, which fires nothing.
        upper = float(np.quantile(evidence, _UPPER_QUANTILE))
        spread = _MARGIN * max((upper - middle) / _UPPER_SPREADS, 0.01)
        lag = max(1, round(_SLOPE_S / self.step_s))
        slope = (evidence[lag:] - evidence[:-lag]).std() / (lag * self.step_s)
        speed = float(np.clip(slope / (evidence.std() + 1e-9), 0.5, 4.0))
        crossings_per_min = 60 * speed / math.tau
        staying = 1 + (speed * timing.dwell_s / 2) ** 2
        height = math.sqrt(2 * max(math.log(crossings_per_min / false_per_min), 0.1) / staying)
        return middle, middle + height * spread

    def _evidence(self, timing: Timing) -> Floats:
        """Return the smoothed log odds of the likeliest command at each step, shape (steps,)."""
        commands = sum(name != REST for name in self.classes)
        raw = np.vectorize(log_odds)(self.probabilities[:, :commands])
        gain = timing.gain(self.step_s)
        # Not scipy.signal, which would add a second to the way to the first screen.
        smoothed = accumulate(raw, lambda old, new: old + gain * (new - old), initial=raw.mean(0))
        return np.asarray(np.array(list(smoothed)[1:]).max(axis=1))
