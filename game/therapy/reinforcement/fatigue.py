"""Offers to stop when the share of hits falls sharply, which often means tiredness."""

from statistics import fmean

from game.therapy.events import StopOffered

_TRIALS = 8
_FALL = 0.5


class FatigueWatch:
    """Compares the latest trials with all before them. After an offer it starts afresh."""

    def __init__(self) -> None:
        self._hits: list[bool] = []

    def count_trial(self, time_s: float, *, hit: bool) -> StopOffered | None:
        self._hits.append(hit)
        if len(self._hits) < 2 * _TRIALS:
            return None
        early, recent = fmean(self._hits[:-_TRIALS]), fmean(self._hits[-_TRIALS:])
        if early - recent < _FALL:
            return None
        self._hits.clear()
        return StopOffered(time_s, early, recent)
