"""Turns a stream of probabilities into single commands."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from bci.events import REST

HOLD_S = 0.25
_FLOOR = 1e-4


@dataclass(frozen=True)
class Timing:
    """How quickly a `Debouncer` answers. All times are in seconds."""

    smoothing_s: float = 0.35
    """The time constant over which log odds are averaged."""
    dwell_s: float = HOLD_S
    """How long the evidence must stay over the threshold."""
    refractory_s: float = 3.0
    """How long after a command no other can come."""
    hysteresis: float = 0.02
    """How far evidence may dip during the dwell, as a share of the way from rest to threshold."""

    def gain(self, step_s: float) -> float:
        """Return the weight of each new value in the average, for steps `step_s` apart."""
        return 1 - math.exp(-step_s / self.smoothing_s) if self.smoothing_s else 1.0


def log_odds(probability: float) -> float:
    return math.log((probability + _FLOOR) / (1 - probability + _FLOOR))


class Debouncer:
    """Gives a command when its smoothed log odds have stayed over a threshold.

    Parameters
    ----------
    classes : sequence of str
        The commands, then rest if there is one.
    step_s : float
        The time between steps, in seconds.
    threshold, resting : float
        The log odds that a command needs, and those that are usual at rest.
    timing : Timing, optional
        The smoothing, dwell and refractory times.
    """

    def __init__(
        self,
        classes: Sequence[str],
        *,
        step_s: float,
        threshold: float = 1.0,
        resting: float = -1.0,
        timing: Timing | None = None,
    ) -> None:
        self.threshold, self.resting = threshold, resting
        self.timing = timing or Timing()
        self._commands = [name for name in classes if name != REST]
        self._step_s = step_s
        self.reset()

    def reset(self) -> None:
        """Forget the evidence so far, and any wait after a command."""
        self._evidence = [self.resting] * len(self._commands)
        self._held_s = self._wait_s = 0.0
        self._leader = -1
        self.charge = dict.fromkeys(self._commands, 0.0)

    def step(self, probabilities: Sequence[float], *, spoiled: bool = False) -> str | None:
        """Take one step's probabilities.

        Parameters
        ----------
        probabilities : sequence of float
            One for each class.
        spoiled : bool
            The window holds an artefact. It tells nothing, so evidence sinks toward rest.

        Returns
        -------
        str or None
            The command that this step completes, if any.
        """
        self._wait_s -= self._step_s
        gain, climb = self.timing.gain(self._step_s), max(self.threshold - self.resting, 1e-6)
        self._evidence = [
            old + gain * ((self.resting if spoiled else log_odds(p)) - old)
            for old, p in zip(self._evidence, probabilities, strict=False)
        ]
        self.charge = {
            name: min(1.0, max(0.0, (value - self.resting) / climb))
            for name, value in zip(self._commands, self._evidence, strict=True)
        }
        best = max(self._evidence)
        if (leader := self._evidence.index(best)) != self._leader:
            self._leader, self._held_s = leader, 0.0
        needed = self.threshold - (self.timing.hysteresis * climb if self._held_s else 0.0)
        holding = best >= needed and self._wait_s < 1e-6 and not spoiled
        self._held_s = self._held_s + self._step_s if holding else 0.0
        if not holding or self._held_s < self.timing.dwell_s - self._step_s / 2:
            return None
        self._held_s, self._wait_s = 0.0, self.timing.refractory_s
        return self._commands[leader]
