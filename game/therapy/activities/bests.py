"""Judges whether a round is a personal best. None may come from luck or from help."""

from collections.abc import Mapping, Sequence
from itertools import groupby
from math import comb, sqrt
from statistics import fmean, median

from bci.events import DECODED_ORIGINS, REST, Outcome
from game.therapy.activities.events import Measure

_LEAST_TRIALS = 8
_MOST_CHANCE = 0.0005
"""The largest probability that luck alone gave a round's hits."""
_LEAST_GAIN: dict[Measure, float] = {"hits": 0.01, "run": 1, "quickness": -0.1, "quality": 0.03}
"""By how much each measure must pass its best. Quickness is a time, so it must fall."""
MEASURES = tuple(_LEAST_GAIN)


def measure_round(
    outcomes: Sequence[Outcome], rests: Sequence[Outcome], luck_limit: float
) -> dict[Measure, float]:
    """Return a round's measures, or none if it is short or luck may explain its hits.

    `rests` are the game's rest trials so far. Luck is the share of them that moved, plus its
    standard error, and at least `luck_limit`. A trial that the game completed counts as a miss.
    """
    tried = [o for o in outcomes if o.cue != REST and o.result != "void" and not o.warm_up]
    hits = [outcome for outcome in tried if outcome.result == "hit"]
    if len(tried) < _LEAST_TRIALS:
        return {}
    moved = sum(rest.result == "moved" for rest in rests)
    decoded = any(outcome.origin in DECODED_ORIGINS for outcome in tried)
    share = (moved + 1) / (len(rests) + 4)
    luck = max(luck_limit * decoded, share + sqrt(share * (1 - share) / (len(rests) + 5)))
    # One who gives the other command as often as the right one is guessing.
    wrong = sum(outcome.first_command not in (None, outcome.cue) for outcome in tried)
    luck = max(luck, wrong / len(tried))
    if _at_least(len(hits), len(tried), luck) > _MOST_CHANCE:
        return {}
    runs = groupby(outcome.result == "hit" for outcome in tried)
    return {
        "hits": len(hits) / len(tried),
        "run": max(len(list(run)) for hit, run in runs if hit),
        "quickness": median(hit.delay_s or 0.0 for hit in hits),
        "quality": fmean(hit.quality for hit in hits),
    }


def beats(measure: Measure, value: float, bests: Mapping[str, float]) -> bool:
    """Return whether a value is clearly better than the best so far, or is the first."""
    if measure not in bests:
        return value > 0
    return (value - bests[measure]) / _LEAST_GAIN[measure] >= 1 - 1e-9


def _at_least(hits: int, trials: int, rate: float) -> float:
    """Return the binomial probability of so many hits or more."""
    counts = range(hits, trials + 1)
    return sum(comb(trials, n) * rate**n * (1 - rate) ** (trials - n) for n in counts)
