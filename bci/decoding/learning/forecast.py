"""What the judged trials say of the patient's control. Each was judged before it was learned."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import permutations
from typing import Literal

import numpy as np

from bci.decoding.live.artefacts import FAST, SLOW, rises_with_cue
from bci.events import REST
from bci.signal.recording import Floats

Grade = Literal["learning", "none", "some", "good", "suspect"]

MOST_RECORDS = 100
_RECENT = 40
_FEWEST_FOR_NONE = 24
_FEWEST_FOR_GOOD = 20
_FALSE_CLAIMS = 0.05
_SPREAD_OF_STARTS = 8
_LOST_BELOW = 0.03
_GOOD_HITS, _GOOD_CONTROL = 0.6, 0.45
_FEWEST_TO_COMPARE = 4
_SAME_SHARE = 0.75


@dataclass(frozen=True)
class Record:
    """How one trial that teaches went."""

    label: int
    command: int | None
    likelihoods: tuple[float, ...] | None
    """How well each class explained it, or None if there was no decoder yet to judge it."""
    excess: tuple[float, float]
    """Its slow and fast power over the usual, as log ratios."""


@dataclass(frozen=True)
class Forecast:
    """What to expect of the next trials, from the last 40 that were judged.

    Attributes
    ----------
    trials : int
        How many judged trials the figures rest on, rest trials included.
    hits, wrong : float
        The shares of imagery trials that gave the cued command, and another one.
    luck : float
        The share of rest trials in which each command came.
    in_control : bool
        Whether the judged trials followed their cues better than chance explains.
    suspect : bool
        Whether the eyes or the jaw moved with the cues. No command comes while this holds.
    grade : {"learning", "none", "some", "good", "suspect"}
        "good" is control with at least 60% hits, and 45 points over both luck and wrong commands.
        "learning" means that there are too few trials to say "none".
    """

    trials: int
    hits: float
    wrong: float
    luck: float
    in_control: bool
    suspect: bool
    grade: Grade


def forecast_from(
    records: Sequence[Record], classes: Sequence[str], *, shown: bool, suspect: bool
) -> Forecast:
    """Sum up the recent records. `shown` is what `control_shown` last answered."""
    recent = [each for each in records if each.likelihoods][-_RECENT:]
    hits, wrong, luck = _shares(recent, classes)
    good = hits >= _GOOD_HITS and hits - max(wrong, luck) >= _GOOD_CONTROL
    grade: Grade = "learning" if len(recent) < _FEWEST_FOR_NONE else "none"
    if suspect:
        grade = "suspect"
    elif shown:
        grade = "good" if good and len(recent) >= _FEWEST_FOR_GOOD else "some"
    return Forecast(len(recent), hits, wrong, luck, shown and not suspect, suspect, grade)


def control_shown(
    records: Sequence[Record], classes: Sequence[str], *, judged: int, before: bool
) -> bool:
    """Say whether the trials show control, given how many were ever judged and the last answer.

    This is a sequential likelihood-ratio test, of the cues against the same cues in any order.
    Control may begin at any trial, so every starting point is tried, and the later ones need more
    evidence: then one can look after every trial of a course, and seldom be wrong.
    """
    kept = [each for each in records if each.likelihoods]
    if before:
        hits, wrong, luck = _shares(kept[-_RECENT:], classes)
        # Either is enough: a false claim that lingers costs more than a true one that pauses.
        lost = hits - max(wrong, luck) < _LOST_BELOW or _log_ratios(kept[-_RECENT:])[0] < 0
        return not (lost and len(kept) >= _FEWEST_FOR_NONE)
    starts = np.arange(judged - len(kept), judged)
    # The square keeps the risk from adding up without end over a long course.
    needed = -math.log(_FALSE_CLAIMS) + 2 * np.log1p(starts / _SPREAD_OF_STARTS)
    return bool(kept) and bool((_log_ratios(kept) >= needed).any())


def is_suspect(records: Sequence[Record], classes: Sequence[str], *, today: int) -> bool:
    """Say whether slow or fast power rises with some cue.

    The last `today` records are this stream's. Earlier streams count only where this one shows the
    same, so one tense visit ends with itself.
    """
    recent = records[-_RECENT:]
    excess = np.array([each.excess for each in recent]).reshape(-1, 2)
    labels = np.array([each.label for each in recent])
    fresh = np.arange(len(recent)) >= len(recent) - today
    for mine, other in permutations(range(len(classes)), 2):
        own, others = labels == mine, labels == other
        if classes[mine] == REST or min((own & fresh).sum(), (others & fresh).sum()) < 2:
            continue
        for band in (SLOW, FAST):
            now = excess[own & fresh, band], excess[others & fresh, band]
            lately = excess[own, band], excess[others, band]
            same = _rise(*now) > max(_rise(*lately), 0) * _SAME_SHARE
            if _rises(*now, band) or (same and _rises(*lately, band)):
                return True
    return False


def _rise(mine: Floats, theirs: Floats) -> float:
    return float(mine.mean() - theirs.mean())


def _rises(mine: Floats, theirs: Floats, band: int) -> bool:
    return min(len(mine), len(theirs)) >= _FEWEST_TO_COMPARE and rises_with_cue(mine, theirs, band)


def _log_ratios(records: Sequence[Record]) -> Floats:
    """Return the log likelihood ratio of the trials from each starting point to the last."""
    likelihoods = np.array([each.likelihoods for each in records])
    cued = np.eye(likelihoods.shape[1])[[each.label for each in records]]
    counts = np.cumsum(cued[::-1], axis=0)[::-1]
    by_chance = (counts / counts.sum(axis=1, keepdims=True)) @ likelihoods.T
    ratios = np.log((likelihoods * cued).sum(axis=1) / by_chance)
    return np.asarray(np.triu(ratios).sum(axis=1))


def _shares(records: Sequence[Record], classes: Sequence[str]) -> tuple[float, float, float]:
    tried = [each for each in records if classes[each.label] != REST]
    rested = [each.command is not None for each in records if classes[each.label] == REST]
    hits = sum(each.command == each.label for each in tried)
    wrong = sum(each.command is not None for each in tried) - hits
    luck = sum(rested) / max(1, len(rested)) / max(1, len(classes) - 1)
    return hits / max(1, len(tried)), wrong / max(1, len(tried)), luck
