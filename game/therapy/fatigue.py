"""Offers a rest when the hits or the effort fall sharply, which often means tiredness."""

from collections import defaultdict
from statistics import fmean, median

from game.therapy.events import StopOffered
from game.therapy.muscles import MuscleTrial

_TRIALS = 8
_FALL = 0.5
_EFFORTS = 4
_LEAST_EFFORT = 0.5
"""Above rest, as a share of it. An arm that never did more has nothing to fade from."""


class FatigueWatch:
    """Compares the latest trials with all before them. After an offer it starts afresh."""

    def __init__(self) -> None:
        self._hits: list[bool] = []
        self._efforts: defaultdict[str, list[float]] = defaultdict(list)

    def count_trial(self, time_s: float, *, hit: bool) -> StopOffered | None:
        self._hits.append(hit)
        if len(self._hits) < 2 * _TRIALS:
            return None
        early, recent = fmean(self._hits[:-_TRIALS]), fmean(self._hits[-_TRIALS:])
        if early - recent < _FALL:
            return None
        self._hits.clear()
        return StopOffered(time_s, early, recent)

    def count_effort(self, time_s: float, trial: MuscleTrial) -> StopOffered | None:
        """Compare each movement with itself, as one may be far weaker than another."""
        efforts = self._efforts[trial.cue]
        efforts.append(max(0.0, trial.effort_over_rest - 1))
        if len(efforts) < 2 * _EFFORTS:
            return None
        early, recent = median(efforts[:-_EFFORTS]), median(efforts[-_EFFORTS:])
        if early < _LEAST_EFFORT or recent > _FALL * early:
            return None
        self._efforts.clear()
        return StopOffered(time_s, 1.0, recent / early, reason="effort")
