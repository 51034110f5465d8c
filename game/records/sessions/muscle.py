"""What the muscles did in each trial, worked out from the decoder's steps.

The figures are ratios to the same muscle's rest on the same day. None of them is a force.
"""

import json
from typing import NamedTuple


class MuscleTrial(NamedTuple):
    """One trial with EMG attached. It is stored as a list, so new fields go at the end."""

    trial: int
    cue: str
    effort_over_rest: float
    """The most active muscle's highest envelope, over its rest."""
    active: bool
    """A muscle rose from its rest and stayed up for a quarter of a second."""
    onset_s: float | None
    """From the cue to that rise. None also if the arm was tense at the cue."""
    release_s: float | None
    """From the outcome until the arm had relaxed, or until the next cue if it never did."""
    cocontraction: float | None
    """The weaker of flexors and extensors over the stronger, above rest: 0 to 1."""


def pack(trial: MuscleTrial) -> str:
    """Return text that can be appended to that of other trials."""
    return json.dumps(trial, separators=(",", ":")) + ","


def unpack(text: str) -> list[MuscleTrial]:
    """Return the trials in packed text. Damaged text has none."""
    fields = len(MuscleTrial._fields)
    try:
        return [MuscleTrial._make(row[:fields]) for row in json.loads(f"[{text[:-1]}]")]
    except (ValueError, TypeError, KeyError):
        return []
