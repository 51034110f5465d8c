"""Says how long a stimulator spoils the signal, so that it can never trigger itself."""

import math

from bci.events import OutputChanged

AFTER_EFFECT_S = 1.5
"""After the last pulse the samples are still on their way, the amplifier recovers, and the limb
falls back."""

_REFILLING_S = 1.0


class Pulses:
    """Follows the devices' changes. Times are the session's."""

    def __init__(self, *, while_on: bool = True) -> None:
        """Without `while_on` only the after-effect counts, so that a command can stop a device."""
        self._while_on = while_on
        self._ends_s: dict[str, float] = {}

    @property
    def over_s(self) -> float:
        """The time from which the signal is clean again."""
        return max(self._ends_s.values(), default=-math.inf) + AFTER_EFFECT_S

    @property
    def decoded_from_s(self) -> float:
        """The time by which a decoder's window holds clean signal again."""
        return self.over_s + _REFILLING_S

    def hear(self, change: OutputChanged) -> None:
        if change.state == "on" and self._while_on:
            self._ends_s[change.output] = change.time_s + change.longest_s
        elif change.state == "off":
            # A device keeps the wall's time, which a simulation on the bench runs far ahead of.
            due_s = self._ends_s.pop(change.output, math.inf) if self._while_on else math.inf
            self._ends_s[change.output] = min(due_s, change.time_s)
