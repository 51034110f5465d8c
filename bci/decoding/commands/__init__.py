"""Turns a stream of class probabilities into commands, where no cue says when to expect one.

Start at `Debouncer`. `RestEvidence` finds its threshold for a chosen rate of false commands.
"""

from bci.decoding.commands.debouncer import HOLD_S, Debouncer, Timing
from bci.decoding.commands.threshold import FALSE_PER_MIN, RestEvidence

__all__ = ["FALSE_PER_MIN", "HOLD_S", "Debouncer", "RestEvidence", "Timing"]
