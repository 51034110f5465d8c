"""The Riemannian geometry of covariances, as far as prediction needs it.

It agrees with pyRiemann, which takes seconds to import and so stays out of play.
"""

import math
import warnings
from functools import cache

import numpy as np

from bci.decoding.decoders.matrices import Triangle, logarithm, mapped, safe_log, whitener
from bci.decoding.decoders.published.pipeline import FLOOR_UV2, spread
from bci.signal.recording import Floats

__all__ = ["from_tangent", "mean", "shrink", "squared_distances", "tangent", "whitener"]

# A faster headset puts no more information into one second of 8-30 Hz, so every window is
# shrunk as if it had this many samples, and a model carries over between rates.
NOMINAL_SAMPLES = 128
_MEAN_TOLERANCE = 1e-3
_MEAN_ITERATIONS = 200
# Each iteration decomposes every matrix. This allows 75 matrices of 64 channels, or 1,365 of 15.
_MEAN_ENTRIES = 75 * 64**2


def shrink(covariances: Floats) -> Floats:
    """Make (windows, n, n) invertible by oracle approximating shrinkage (Chen et al. 2010)."""
    size = covariances.shape[-1]
    level = np.trace(covariances, axis1=1, axis2=2) / size
    energy = np.square(covariances).mean(axis=(1, 2))
    whole = (NOMINAL_SAMPLES + 1) * (energy - level**2 / size)
    part = energy + level**2
    weight = np.divide(part, whole, out=np.ones_like(part), where=whole > part)
    shrunk = (1 - weight)[:, None, None] * covariances
    shrunk[:, range(size), range(size)] += (weight * level + FLOOR_UV2)[:, None]
    return np.asarray(shrunk)


def mean(covariances: Floats) -> Floats:
    """Return the Riemannian mean of (windows, n, n), or on a dense cap of an even sample."""
    from pyriemann.geometry.mean import mean_riemann

    sample = covariances[spread(len(covariances), _MEAN_ENTRIES // covariances[0].size + 1)]
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Convergence not reached")
        return np.asarray(mean_riemann(sample, tol=_MEAN_TOLERANCE, maxiter=_MEAN_ITERATIONS))


def tangent(covariances: Floats, white: Floats) -> Floats:
    """Map (windows, n, n) to the tangent space at the reference that `white` whitens.

    The result has shape (windows, n * (n + 1) / 2).
    """
    return _triangle(len(white)).pack(logarithm(white @ covariances @ white))


def from_tangent(vectors: Floats) -> Floats:
    """Map tangent vectors at the identity back to covariances, shape (windows, n, n)."""
    return mapped(_triangle(math.isqrt(2 * vectors.shape[1])).unpack(vectors), np.exp)


def squared_distances(covariances: Floats, white: Floats) -> Floats:
    """Return each window's squared Riemannian distance to the reference that `white` whitens."""
    values = np.asarray(np.linalg.eigvalsh(white @ covariances @ white), dtype=np.float64)
    return np.asarray(np.square(safe_log(values)).sum(axis=-1))


@cache
def _triangle(size: int) -> Triangle:
    return Triangle(size, math.sqrt(2))
