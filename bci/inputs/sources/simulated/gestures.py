"""A smooth change in some signal generators, of which all simulated behaviour is made."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from bci.signal.recording import Floats

# Longer than the longest chunk, so a cue told one chunk late changes no sample already given.
REACTION_S = (0.3, 0.6)


@dataclass
class Gesture:
    """Rises, holds until `stop_s`, and falls, changing some generators by `amounts`."""

    amounts: Mapping[str, float]
    start_s: float
    rise_s: float
    fall_s: float
    stop_s: float = math.inf

    def level(self, times_s: Floats) -> Floats:
        rising = np.clip((times_s - self.start_s) / self.rise_s, 0, 1)
        falling = np.clip(1 - (times_s - self.stop_s) / self.fall_s, 0, 1)
        ramp: Floats = rising * falling
        return ramp * ramp * (3 - 2 * ramp)


def release(gestures: list[Gesture], time_s: float) -> None:
    """Let the gestures that are still held begin to fall."""
    for gesture in gestures:
        if gesture.stop_s == math.inf:
            gesture.stop_s = time_s


def perform(
    gestures: list[Gesture], times_s: Floats, scales: Floats, rows: Mapping[str, int]
) -> None:
    """Add the gestures to `scales` (generators, samples), and forget those that are over."""
    gestures[:] = [each for each in gestures if each.stop_s + each.fall_s >= times_s[0]]
    for gesture in gestures:
        if gesture.start_s <= times_s[-1]:
            level = gesture.level(times_s)
            for name, amount in gesture.amounts.items():
                scales[rows[name]] += amount * level
