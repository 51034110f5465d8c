"""Ridge discriminants in a tangent space, as the learner and the default decoder both fit them.

There is one axis for each command against the others, then one for any command against rest. An
axis's weights form a symmetric matrix in each band, whose eigenvectors are spatial filters (Xu et
al. 2019).
"""

import math
from collections.abc import Sequence

import numpy as np
from scipy.linalg import solve

from bci.events import REST
from bci.signal.recording import Floats

FEWEST_TO_THIN = 5
"""With fewer channels than this, no spatial filter is weak enough to call noise."""


def contrasts_of(classes: Sequence[str]) -> Floats:
    """Return the weight of each class's mean in each axis's difference, shape (axes, classes)."""
    is_command = np.array([name != REST for name in classes], np.float64)
    count = int(is_command.sum())
    own = np.eye(len(classes))[: count if count > 1 else 0]
    contrasts = [row - (is_command - row) / (count - 1) for row in own]
    if REST in classes:
        contrasts.append(is_command / count - (1 - is_command))
    return np.array(contrasts)


def intercepts_of(contrasts: Floats, class_scores: Floats) -> Floats:
    """Return the score halfway between each axis's two sides, given (classes, axes)."""
    return np.asarray((np.abs(contrasts) * class_scores.T).sum(axis=1) / 2)


def solve_ridge(spread: Floats, targets: Floats, ridge: float) -> Floats:
    """Solve (X'X + ridge I) w = targets for X = `spread`, through the smaller Gram matrix."""
    rows, columns = spread.shape
    if not rows:
        return targets / ridge
    if columns <= rows:
        square = spread.T @ spread + ridge * np.eye(columns)
        return np.asarray(solve(square, targets, assume_a="pos"))
    square = spread @ spread.T + ridge * np.eye(rows)
    return np.asarray(
        (targets - spread.T @ solve(square, spread @ targets, assume_a="pos")) / ridge
    )


def thinned(eigenvalues: Floats) -> Floats:
    """Favour a band's few strong spatial filters, (..., filters), over its many weak ones."""
    sizes = np.abs(eigenvalues)
    return np.asarray(eigenvalues * (sizes / (sizes.max(axis=-1, keepdims=True) + 1e-12)))


def probabilities(
    scores: Sequence[float], *, with_rest: bool, whether: float = 1.0, which: float = 1.0
) -> list[float]:
    """Turn a score on each axis into each class's probability, rest last.

    It is that of any command times that of this one, so a strong swing to one side cannot make up
    for missing imagery. At rest such swings are common: one hemisphere's rhythm swells or rebounds.
    `whether` and `which` are the log odds that one standard deviation of a score is worth.
    """
    sides = (scores[:-1] if with_rest else scores) or [0.0]
    top = max(sides)
    odds = [math.exp(which * (score - top) / 2) for score in sides]
    trying = (1 + math.tanh(whether * scores[-1] / 2)) / 2 if with_rest else 1.0
    share = trying / sum(odds)
    return [share * each for each in odds] + [1 - trying] * with_rest
