"""Common spatial patterns, regularised as in Lotte and Guan 2011."""

import math
from dataclasses import dataclass

import numpy as np

from bci.decoding.decoders.protocol import Ints, State
from bci.decoding.decoders.published.pipeline import FLOOR_UV2, Transform
from bci.signal.recording import Floats


@dataclass(frozen=True)
class Csp:
    """Covariances (windows, channels, channels) to the log power of a few spatial filters.

    Each class has an equal share of the filters: those that maximise its power over that of the
    other classes plus `tikhonov` times the filter's squared length.
    """

    filters: int
    tikhonov: float
    loading: float = 0.0
    """How far each class's covariance is drawn toward a multiple of the identity."""
    plus_one: bool = False
    """Whether the features are log(1 + power), in place of log(power)."""

    def fit(self, features: Floats, labels: Ints) -> State:
        from scipy.linalg import eigh

        traces = np.trace(features, axis1=1, axis2=2)
        normalised = features / np.maximum(traces, FLOOR_UV2)[:, None, None]
        means = np.array([normalised[labels == label].mean(axis=0) for label in np.unique(labels)])
        count, identity = len(means), np.eye(features.shape[1])
        # A filter beyond the rank of the signal would hold nothing but rounding noise.
        rank = np.linalg.matrix_rank(means.mean(axis=0), tol=1e-9, hermitian=True)
        share = max(1, min(math.ceil(self.filters / count), int(rank) // count))
        means = (1 - self.loading) * means + self.loading * identity / len(identity)
        columns = []
        for own in means:
            others = (means.sum(axis=0) - own) / (count - 1)
            columns.append(eigh(own, others + self.tikhonov * identity)[1][:, ::-1][:, :share])
        filters = np.hstack(columns).T
        # The usual scale: a filter's mean powers in the classes add up to one.
        total = _power(filters, features).mean(axis=0) * count
        return {"filters": filters / np.sqrt(total)[:, None]}

    def start(self, state: State) -> Transform:
        log = np.log1p if self.plus_one else np.log
        return lambda covariances: log(_power(state["filters"], covariances))


def _power(filters: Floats, covariances: Floats) -> Floats:
    return np.asarray(np.maximum(((filters @ covariances) * filters).sum(axis=-1), FLOOR_UV2))
