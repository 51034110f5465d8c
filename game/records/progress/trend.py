"""Tests whether control changes over the visits, in a way that may be repeated after each.

The figures are each visit's share of hits, and that share less chance. The games adapt, so a visit
is left out of the comparison where its settings alone could explain the change. A course splits its
trials among tasks, so they are also tested together.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from statistics import fmean, median
from typing import Literal, NamedTuple

from game.records.progress.chance_test import CONVINCING
from game.records.progress.control import Control, Game
from game.records.sessions.responses import Response

FEWEST_VISITS = 5

_FEWEST_TRIALS = 5
_LEAST_CHANGE = 0.1
"""A smaller change in hits less chance is not worth a therapist's notice."""
_ALIKE = (math.log(1.2), math.log(1.4), 0.25)
"""How far two visits' `_Point.ease` may differ, and the visits still count as equally hard."""
_RECENT = 3
_AGREES = 1.5
"""The evidence that one task needs by itself, once the tasks together have shown a change."""
_TRIAL_VARIANCE = 0.2
_DAY_VARIANCE = 0.1**2


@dataclass(frozen=True)
class Trend:
    """How control changed over the visits that could be compared."""

    direction: Literal["rising", "falling", "unclear"]
    evidence: float
    """The e-value for the likelier direction."""
    visits: int
    """How many were compared."""
    early: tuple[int, ...] = ()
    late: tuple[int, ...] = ()
    """The numbers of the first and of the last visits that were compared."""
    change: float = 0.0
    """How far hits less chance moved in that direction, as a share of the trials."""


class _Point(NamedTuple):
    """One visit in one task: its share of hits, and that share less chance (`margin`)."""

    visit: int
    hits: float
    margin: float
    trials: int
    ease: tuple[float, ...]
    """The log of the time allowed, the log of the limit on luck, and minus the hold time."""


def trend_of(control: Control, together: Trend | None = None) -> Trend | None:
    """Return how control changed in a task's games, or None with too few visits.

    `together` is the course's `shared_trend`. A change in its direction needs less evidence.
    """
    return _trend([(control, _points(control))], together)


def shared_trend(controls: Sequence[Control]) -> Trend | None:
    """Return how control changed in these tasks together, or None without two to compare."""
    measured = ((each, _points(each)) for each in controls if len(controls) > 1)
    usable = [(each, points) for each, points in measured if not each.suspect and len(points) > 1]
    return _trend(usable, None) if len(usable) > 1 else None


def _trend(
    measured: Sequence[tuple[Control, list[_Point]]], together: Trend | None
) -> Trend | None:
    controls, tasks = zip(*measured, strict=True)
    visits = len({point.visit for points in tasks for point in points})
    if visits < FEWEST_VISITS:
        return None
    shown = together.direction if together else None
    tried = [
        _test(tasks, sign, _AGREES if shown == direction else CONVINCING)
        for sign, direction in ((1, "rising"), (-1, "falling"))
    ]
    best = max(tried, key=lambda trend: (trend.direction != "unclear", trend.evidence))
    # What was never shown can neither grow nor fade.
    if best.direction == "unclear" or not any(control.above_chance for control in controls):
        return Trend("unclear", best.evidence, visits)
    return best


def _points(control: Control) -> list[_Point]:
    """Return the visits that were played in the same way as the latest."""
    visits = (
        list(games) for _number, games in groupby(control.comparable, lambda game: game.visit)
    )
    return [point for games in visits if (point := _point(games))]


def _point(games: Sequence[Game]) -> _Point | None:
    visit = Control(tuple(games)).performance
    counts = visit.counts
    # The prior would shrink as visits grow longer, and pass for a rise.
    lucky_hits = visit.hits_by_chance(prior=0.0)
    if not lucky_hits or counts.judged < _FEWEST_TRIALS:
        return None
    hits, chance = counts.hits / counts.judged, sum(lucky_hits.values()) / counts.judged
    ease = _ease([each for each in visit.responses if not each.warm_up])
    return _Point(games[0].visit, hits, hits - chance, counts.judged, ease)


def _ease(responses: Sequence[Response]) -> tuple[float, ...]:
    allowed_s = fmean([each.allowed_s for each in responses])
    limit = fmean([each.limit for each in responses])
    hold_s = fmean([each.hold_s for each in responses])
    return math.log(max(allowed_s, 1e-3)), math.log(max(limit, 1e-3)), -hold_s


def _beyond(points: Sequence[_Point], side: int) -> set[_Point]:
    """Return the visits that were easier (`side` 1) or harder (-1) than the recent ones."""
    recent = [median(each) for each in zip(*(p.ease for p in points[-_RECENT:]), strict=True)]
    return {
        point
        for point in points
        if any(
            side * (then - now) > by
            for then, now, by in zip(point.ease, recent, _ALIKE, strict=True)
        )
    }


def _test(tasks: Sequence[Sequence[_Point]], sign: int, enough: float) -> Trend:
    """Test for a rise (`sign` 1) among each task's visits that were no harder than its last ones.

    For a fall (-1), they must have been no easier.
    """
    kept, confounded = [], False
    for points in tasks:
        unfair = _beyond(points, -sign)
        if len(fair := [point for point in points if point not in unfair]) > 1:
            kept.append(fair)
            confounded |= not _beyond(points, sign).isdisjoint(fair)
    numbers = sorted({point.visit for fair in kept for point in fair})
    if len(numbers) < FEWEST_VISITS:
        return Trend("unclear", 1.0, len(numbers))
    unclear = Trend("unclear", _evidence(kept, sign), len(numbers))
    change, more_hits = (sign * _late_less_early(kept, figure) for figure in ("margin", "hits"))
    if unclear.evidence < enough or change < max(_LEAST_CHANGE, more_hits / 2):
        return unclear
    # A stricter threshold alone takes luck away, so across settings the hits must move too.
    if confounded and more_hits < _LEAST_CHANGE / 2:
        return unclear
    third = _third(numbers)
    return replace(
        unclear,
        direction="rising" if sign > 0 else "falling",
        early=tuple(numbers[:third]),
        late=tuple(numbers[-third:]),
        change=change,
    )


def _evidence(tasks: Sequence[Sequence[_Point]], sign: int) -> float:
    """Return the e-value for a change. Chance rests on few trials, so bare hits are tested too."""
    from game.records.progress.regression import change_evidence  # NumPy is slow to import

    rows = sorted((point, task) for task, points in enumerate(tasks) for point in points)
    return fmean(
        change_evidence(
            [sign * getattr(point, figure) for point, _task in rows],
            [point.trials / (noise * _TRIAL_VARIANCE) for point, _task in rows],
            visits=[point.visit for point, _task in rows],
            tasks=[task for _point, task in rows],
            day_variance=_DAY_VARIANCE,
        )
        for figure, noise in (("margin", 2), ("hits", 1))
    )


def _late_less_early(tasks: Sequence[Sequence[_Point]], figure: str) -> float:
    """Return how a figure moved from each task's first third to its last, averaged over tasks."""
    series = [[getattr(point, figure) for point in points] for points in tasks]
    moves = [fmean(each[-_third(each) :]) - fmean(each[: _third(each)]) for each in series]
    return fmean(moves, [len(each) - 1 for each in series])


def _third(visits: Sequence[object]) -> int:
    return min(max(2, len(visits) // 3), len(visits) // 2)
