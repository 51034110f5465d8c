"""Learns the directions in the tangent space along which the classes differ."""

from dataclasses import dataclass

import numpy as np

from bci.decoding.decoders.default import electrodes
from bci.decoding.decoders.matrices import Triangle, mapped
from bci.decoding.decoders.protocol import Flags, Ints, Layout
from bci.decoding.decoders.ridge import (
    FEWEST_TO_THIN,
    contrasts_of,
    intercepts_of,
    solve_ridge,
    thinned,
)
from bci.signal.recording import Floats

_RIDGE_TRIALS = 45.0
"""The ridge is this over the number of trials, since a trial's windows are not independent."""
_MIRROR_SHARE = 0.15
_MIRRORED = {"left": "right", "right": "left"}


@dataclass(frozen=True, eq=False)
class Axes:
    """Linear discriminants: each command against the others, then imagery against rest."""

    weights: Floats
    """Shape (features, axes), scaled to a standard deviation of 1 within a class."""
    intercepts: Floats
    """The score halfway between the two sides of each axis, shape (axes,)."""
    half_separations: Floats
    """The distance from that midpoint to either side, shape (axes,)."""


def learn(layout: Layout, tangents: Floats, labels: Ints, trials: Ints) -> Axes:
    """Fit ridge discriminants to `tangents` (windows, bands, pairs).

    `labels` and `trials` give each window's class and trial. Classes lie far apart on the windows
    that chose an axis, whatever the person did. So its scale and separation are measured on one
    half of the trials, with the axis of the other half.
    """
    contrasts = contrasts_of(layout.classes)
    flat = tangents.reshape(len(labels), -1)
    early = _early_half(labels, trials)
    spreads, halves = [], []
    for half in (early, ~early):
        if len(set(labels[half])) == len(set(labels[~half])) == len(layout.classes):
            weights = _weights(layout, tangents[half], labels[half], trials[half])
            means, residuals = _centred(flat[~half] @ weights, labels[~half])
            spreads.append(residuals.std(axis=0) + 1e-9)
            halves.append((contrasts * means.T).sum(axis=1) / 2 / spreads[-1])
    weights = _weights(layout, tangents, labels, trials) / np.mean(spreads or [1.0], axis=0)
    means, _residuals = _centred(flat @ weights, labels)
    return Axes(
        weights,
        intercepts=intercepts_of(contrasts, means),
        half_separations=np.maximum(np.mean(halves or [np.zeros(len(contrasts))], axis=0), 0.0),
    )


def _weights(layout: Layout, tangents: Floats, labels: Ints, trials: Ints) -> Floats:
    triangle = Triangle(len(layout.channels))
    means, residuals = _centred(tangents, labels)
    spread = residuals.reshape(len(labels), -1) / np.sqrt(len(labels))
    contrasts = contrasts_of(layout.classes)
    differences = np.tensordot(contrasts, with_mirror(layout, means, triangle), 1)
    ridge = _RIDGE_TRIALS / len(set(trials))
    weights = solve_ridge(spread, differences.reshape(len(contrasts), -1).T, ridge)
    if len(layout.channels) >= FEWEST_TO_THIN:
        forms = triangle.unpack(weights.T.reshape(differences.shape) * triangle.form_scale)
        packed = triangle.pack(mapped(forms, thinned)) / triangle.form_scale
        weights = packed.reshape(len(contrasts), -1).T
    return np.asarray(weights / (np.linalg.norm(spread @ weights, axis=0) + 1e-12))


def _centred(rows: Floats, labels: Ints) -> tuple[Floats, Floats]:
    """Return each class's mean, and each row less the mean of its class."""
    means = np.array([rows[labels == label].mean(axis=0) for label in range(labels.max() + 1)])
    return means, rows - means[labels]


def _early_half(labels: Ints, trials: Ints) -> Flags:
    medians = [np.median(trials[labels == label]) for label in range(labels.max() + 1)]
    return np.asarray(trials <= np.array(medians)[labels])


def with_mirror(
    layout: Layout, means: Floats, triangle: Triangle, share: float = _MIRROR_SHARE
) -> Floats:
    """Blend class means (classes, bands, pairs) with their mirror images across the midline.

    Left and right imagery swap in the mirror. The share is small, since a stroke makes the
    hemispheres unlike.
    """
    if (twins := electrodes.mirrors(layout.channels)) is None:
        return means
    names = layout.classes
    paired = all(name in names for name in _MIRRORED)
    others = [names.index(_MIRRORED.get(name, name) if paired else name) for name in names]
    mirrored = means[others][..., triangle.reordering(twins)]
    blended: Floats = means + share * (mirrored - means)
    return blended
