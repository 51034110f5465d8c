"""The evidence for a rise over the visits, as the Bayes factor of a weighted linear regression.

The visit is the unit, because one day's trials share a fitting of the cap and a mood. Each task has
a level of its own, so a course that moves on to easier tasks shows no rise for that.
"""

import math
from collections.abc import Hashable, Sequence
from statistics import NormalDist

import numpy as np
from numpy.typing import NDArray

_Floats = NDArray[np.float64]

_PRIOR_VISITS = 2
"""The variances that are given are believed as firmly as this many visits. The rest is learned."""
_SLOPES = (0.1, 0.3, 1.0)
_JUMP = 3.0
"""The priors' widths for a change at each visit and for a sudden one, in standard deviations."""
_LARGEST_LOG = 200.0


def change_evidence(
    values: Sequence[float],
    weights: Sequence[float],
    *,
    visits: Sequence[int] | None = None,
    tasks: Sequence[Hashable] | None = None,
    day_variance: float = 0.0,
) -> float:
    """Return the Bayes factor for a rise in `values`, steady or sudden, against no change.

    `weights` are the reciprocals of the values' own variances, and `day_variance` is what the
    values of one visit share besides. By default each value has a visit, and all have one task.
    """
    in_visit, in_task = _groups(visits or range(len(values))), _groups(tasks or [0] * len(values))
    count, weight = in_visit.shape[1], np.asarray(weights, float)
    totals = weight @ in_visit
    root = np.sqrt(1 / (day_variance + 1 / totals))[:, None]
    given = np.column_stack([in_task, values])
    means = in_visit.T @ (weight[:, None] * given) / totals[:, None]
    # Tasks that met in a visit tell how far their levels differ, and nothing of the days' variance.
    within = np.sqrt(weight)[:, None] * (given - in_visit @ means)
    within[:, -1:], met = _fitted(within[:, :-1], within[:, -1:])
    shapes, priors, widths = _shapes(count)
    rows = np.block([[root * means, root * shapes], [within, np.zeros((len(values), len(priors)))]])
    levels, rest = np.hsplit(rows, [in_task.shape[1]])
    fit, rank = _fitted(levels, rest)
    residuals, shapes = (rest - fit)[:, 0], (rest - fit)[:, 1:]

    squares, freedom = _PRIOR_VISITS + residuals @ residuals, _PRIOR_VISITS + count + met - rank
    scale, products = widths**2 * count / (root**2).sum(), residuals @ shapes
    gains = scale * (shapes**2).sum(axis=0)
    explained = products**2 * scale / (1 + gains)
    t_values = np.sign(products) * np.sqrt(explained * freedom / (squares - explained))
    log_factors = -np.log1p(gains) / 2 - freedom / 2 * np.log1p(-explained / squares)
    return math.fsum(
        prior * 2 * NormalDist().cdf(t) * math.exp(min(log_factor, _LARGEST_LOG))
        for prior, t, log_factor in zip(priors, t_values, log_factors, strict=True)
    )


def _groups(names: Sequence[Hashable]) -> _Floats:
    """Return 1 where a value is in a group, shape (values, groups), in the order of first sight."""
    columns = {name: at for at, name in enumerate(dict.fromkeys(names))}
    return np.eye(len(columns))[[columns[name] for name in names]]


def _fitted(design: _Floats, targets: _Floats) -> tuple[_Floats, int]:
    """Return the least-squares fit of each column of `targets`, and the rank of `design`."""
    basis, sizes, _directions = np.linalg.svd(design, full_matrices=False)
    basis = basis[:, sizes > 1e-8]
    return basis @ (basis.T @ targets), basis.shape[1]


def _shapes(visits: int) -> tuple[_Floats, _Floats, _Floats]:
    """Return the slopes and the steps that are tried, shape (visits, shapes), with their priors.

    Each has a prior weight and a prior width.
    """
    at = np.arange(visits, dtype=float)
    steps = at[:-1]
    shapes = np.column_stack([*[at] * len(_SLOPES), at[:, None] > steps])
    # The steps' weights add up to the other half, over a course of any length.
    priors = np.r_[[0.5 / len(_SLOPES)] * len(_SLOPES), 0.5 * 8 / ((steps + 8) * (steps + 9))]
    return shapes, priors, np.r_[_SLOPES, [_JUMP] * len(steps)]
