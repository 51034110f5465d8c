"""Fits ridge discriminants to the remembered trials, and applies them as spatial filters.

The eigenvalues of an axis's weights weigh the log powers of its filters, so a decision needs no
matrix logarithm.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from statistics import NormalDist

import numpy as np

from bci.decoding.decoders.matrices import mapped
from bci.decoding.decoders.protocol import Flags
from bci.decoding.decoders.ridge import intercepts_of, solve_ridge, thinned
from bci.decoding.learning.memory import Example, TrainingSet, training_set, usable
from bci.decoding.learning.priors import Prior
from bci.events import REST
from bci.signal.recording import Floats

FEWEST_TRIALS = 2
"""Of each class, before anything is fitted for a focus that expects nothing."""

_FOLDS = 5
_SPREAD_TRIALS = 2.0  # for each trial that the prior's means are worth


@dataclass(frozen=True, eq=False)
class Discriminant:
    """Spatial filters, and how the scores of trials that were held out of them spread."""

    prior: Prior
    filters: Floats
    """Shape (bands, channels, axes * channels)."""
    weights: Floats
    """Of each filter's log power in each axis, shape (bands * axes * channels, axes)."""
    intercepts: Floats
    """Halfway between the two sides of each axis, shape (axes,)."""
    class_means: Floats
    """Each class's mean held-out score, shape (classes, axes)."""
    rest_scores: Floats
    """The held-out scores of the rest trials, and those that are expected: (trials, axes)."""

    def powers(self, covariances: Floats) -> Floats:
        """Map (..., bands, channels, channels) to filter powers, (..., bands, axes * channels)."""
        return np.asarray(np.add.reduce((covariances @ self.filters) * self.filters, axis=-2))

    def scores(self, powers: Floats, log_gain: Floats) -> Floats:
        """Map powers, and a log gain for each band, to scores: (axes,), or (trials, axes)."""
        logs = np.log(powers)
        logs += log_gain[..., None]
        flat = logs.ravel() if logs.ndim == 2 else logs.reshape(len(logs), len(self.weights))
        scores: Floats = np.dot(flat, self.weights) - self.intercepts
        return scores


def fit(prior: Prior, examples: Sequence[Example]) -> Discriminant | None:
    """Learn from the remembered trials, or return None while there is nothing to go by.

    Classes lie far apart on the trials that chose an axis, whatever the person did. So the scale of
    the scores, and where each class lies, are measured by cross-validation.
    """
    layout = prior.layout
    examples = usable(examples, prior)
    counts = np.bincount([each.label for each in examples], minlength=len(layout.classes))
    if not prior.trials and counts.min() < FEWEST_TRIALS:
        return None
    bands = len(prior.freedom_per_s)
    data = training_set(examples, layout.channels, bands=bands, per_stream=prior.per_stream)
    tangents = _tangents(prior, data)
    place_in_class = np.tril(data.labels[:, None] == data.labels, -1).sum(axis=1)
    folds = place_in_class % _FOLDS
    held_out = np.zeros((len(examples), len(prior.contrasts)))
    for fold in np.unique(folds):
        _discriminant, scores = _fit_on(prior, data, tangents, folds != fold)
        held_out[folds == fold] = scores[folds == fold]
    whole, _scores = _fit_on(prior, data, tangents, folds >= 0)
    return _standardised(whole, data, held_out)


def _reliability(prior: Prior, data: TrainingSet) -> Floats:
    return np.asarray(data.weights * np.minimum(data.clean_s / prior.full_s, 1.0))


def _tangents(prior: Prior, data: TrainingSet) -> Floats:
    """Return each trial's tangent vector, (trials, bands, pairs), less what its length explains."""
    triangle = prior.triangle
    tangents = triangle.pack(mapped(data.covariances, lambda v: np.log(np.maximum(v, 1e-2))))
    # The logarithm of a short trial's covariance is too low on its whole diagonal. The mean of the
    # diagonal's own logarithms has a small and known bias, so it sets the level.
    diagonal = triangle.scale == 1
    own = np.log(np.einsum("tbii->tbi", data.covariances)).mean(axis=-1)
    own += prior.log_bias(data.clean_s)
    tangents[..., diagonal] += (own - tangents[..., diagonal].mean(axis=-1))[..., None]
    return tangents


def _shares(prior: Prior, data: TrainingSet, chosen: Flags) -> Floats:
    """Return each chosen trial's weight in its own class, shape (classes, trials)."""
    own = np.arange(len(prior.layout.classes))[:, None] == data.labels
    return np.asarray(own * _reliability(prior, data) * chosen)


def _class_means(rows: Floats, shares: Floats, expected: Floats, worth: float) -> Floats:
    """Return each class's weighted mean of `rows`, with `worth` trials of what is `expected`."""
    totals = shares.sum(axis=1, keepdims=True) + worth
    own = np.tensordot(shares / totals, rows, 1)
    return np.asarray(own + (worth / totals).reshape(-1, *[1] * (own.ndim - 1)) * expected)


def _score_means(prior: Prior, scores: Floats, shares: Floats, expected: Floats) -> Floats:
    """Return each class's likely score, shape (classes, axes).

    Where the classes all lie together is learned from the trials of all of them.
    """
    counts = shares.sum(axis=1)
    shift = (shares.sum(axis=0) @ scores - counts @ expected) / (
        counts.sum() + prior.centred_trials
    )
    return _class_means(scores, shares, expected + shift, prior.trials)


def _fit_on(
    prior: Prior, data: TrainingSet, tangents: Floats, chosen: Flags
) -> tuple[Discriminant, Floats]:
    """Fit on the chosen trials. Return the unscaled discriminant, and every trial's scores."""
    size, triangle, trust = len(prior.layout.channels), prior.triangle, prior.trust
    shares = _shares(prior, data, chosen)
    means = _class_means(tangents, shares, prior.means, 1e-9 * prior.trials)
    differences = prior.differences(means, shares.sum(axis=1))
    axes = len(differences)
    residuals = (tangents[chosen] - means[data.labels[chosen]]) * trust
    residuals = residuals.reshape(len(residuals), means[0].size)
    residuals *= np.sqrt(_reliability(prior, data)[chosen, None])
    if prior.nuisances is not None:
        expected = prior.nuisances.reshape(len(prior.nuisances), -1)
        residuals = np.vstack([residuals, expected * np.sqrt(_SPREAD_TRIALS * prior.trials)])
    solved = solve_ridge(residuals, (differences * trust).reshape(axes, -1).T, prior.ridge)
    forms = triangle.unpack(solved.T.reshape(differences.shape) * trust * triangle.form_scale)
    values, vectors = np.linalg.eigh(forms)
    if prior.by_proportions:
        which = values[: axes - (REST in prior.layout.classes)]
        which -= which.mean(axis=-1, keepdims=True)
    values = thinned(values) if prior.thins else values
    values /= np.sqrt((values**2).sum(axis=(1, 2), keepdims=True)) + 1e-12
    filters = np.ascontiguousarray(vectors.transpose(1, 2, 0, 3)).reshape(-1, size, axes * size)
    weights = np.einsum("abf,ax->bafx", values, np.eye(axes)).reshape(-1, axes)
    raw = Discriminant(prior, filters, weights, np.zeros(axes), np.empty(0), np.empty(0))
    scores = raw.scores(
        np.maximum(raw.powers(data.covariances), 1e-3), prior.log_bias(data.clean_s)
    )
    expected = _along(raw, prior.means)
    intercepts = intercepts_of(prior.contrasts, _score_means(prior, scores, shares, expected))
    fitted = replace(raw, intercepts=intercepts, class_means=expected - intercepts)
    return fitted, scores - intercepts


def _along(discriminant: Discriminant, tangents: Floats) -> Floats:
    """Return how far small changes, (changes, bands, pairs), move the scores: (changes, axes)."""
    powers = discriminant.powers(discriminant.prior.triangle.unpack(tangents))
    return np.asarray(powers.reshape(len(tangents), -1) @ discriminant.weights)


def _standardised(whole: Discriminant, data: TrainingSet, held_out: Floats) -> Discriminant:
    """Scale the scores so that held-out trials of one class spread by 1."""
    prior, count = whole.prior, len(held_out)
    shares, worth = _shares(prior, data, data.labels >= 0), _SPREAD_TRIALS * prior.trials
    means = _score_means(prior, held_out, shares, whole.class_means)
    weights = shares.sum(axis=0)
    squares = weights @ (held_out - means[data.labels]) ** 2 * count / (weights.sum() + 1e-300)
    freedom = count - np.sum(shares.any(axis=1)) * (not prior.trials)
    expected = np.full(len(squares), prior.spread**2)
    if prior.nuisances is not None:
        expected += (_along(whole, prior.nuisances) ** 2).sum(axis=0)
    spreads = np.sqrt((squares + worth * expected) / (freedom + worth)) + 1e-6
    rest_scores = np.empty((0, len(spreads)))
    if REST in prior.layout.classes:
        own = held_out[data.labels == len(means) - 1] / spreads
        # The expected ones lie so that all together have the likely mean.
        total = means[-1] / spreads * (len(own) + round(prior.trials)) - own.sum(axis=0)
        rest_scores = np.vstack([total / max(round(prior.trials), 1) + _scatter(prior), own])
    return replace(
        whole,
        weights=whole.weights / spreads,
        intercepts=whole.intercepts / spreads,
        class_means=means / spreads,
        rest_scores=rest_scores,
    )


def _scatter(prior: Prior) -> Floats:
    """Return how the rest trials that the prior stands for lie about their mean: (trials, axes)."""
    count, axes = round(prior.trials), len(prior.contrasts)
    places = np.array([NormalDist().inv_cdf((n + 0.5) / count) for n in range(count)])
    signs = np.where(np.arange(axes) % 2 & (np.arange(axes) < axes - 1), -1, 1)
    scatter = places[:, None] * signs
    scatter[:, -1] = np.roll(places, 1)
    return np.asarray(scatter)
