"""Markers: labelled moments or spans of a recording. This module loads no numerical library."""

from dataclasses import dataclass

GAP_LABEL = "BAD_gap"
"""The label of a sample that does not follow the one before it: signal was lost, or two runs or
epochs were joined there. Filters and windows start afresh at it."""

BAD_PREFIX = "BAD_"
"""How Intenta starts the label of a span that must not be trained on or scored."""


@dataclass(frozen=True)
class Marker:
    """A labelled moment or span of a recording, like one of MNE's annotations.

    Parameters
    ----------
    time_s : float
        Its onset, in seconds from the first sample.
    label : str
        Its text. A numeric code is written as a whole number, such as ``"769"``.
    duration_s : float
        How long it lasts, or 0 where the file does not say.
    """

    time_s: float
    label: str
    duration_s: float = 0.0


def is_bad(label: str) -> bool:
    """Say whether a label marks a bad span: as in MNE, it starts with "bad" in any letter case."""
    return label[:3].lower() == "bad"
