"""Stages on the manifold of covariances (Barachant et al. 2010 and 2012)."""

from dataclasses import dataclass

import numpy as np

from bci.decoding.decoders.protocol import Ints, State
from bci.decoding.decoders.published import geometry
from bci.decoding.decoders.published.pipeline import Transform, softmax, spread
from bci.signal.recording import Floats

_SHARPNESS_WINDOWS = 150


class Tangent:
    """Maps covariances to vectors in the tangent space at their Riemannian mean."""

    def fit(self, features: Floats, labels: Ints) -> State:
        return {"whitener": geometry.whitener(geometry.mean(geometry.shrink(features)))}

    def start(self, state: State) -> Transform:
        return lambda features: geometry.tangent(geometry.shrink(features), state["whitener"])


class GeodesicFilter:
    """Keeps the part of each tangent vector that lies along the Fisher discriminants.

    That leaves the mean where it was, so the filtered vectors need no second tangent space.
    """

    def fit(self, features: Floats, labels: Ints) -> State:
        return {"discriminants": _fisher_basis(features, labels)}

    def start(self, state: State) -> Transform:
        return lambda vectors: vectors @ state["discriminants"].T @ state["discriminants"]


class ClassTangents:
    """Maps covariances to their tangent vectors at each class's mean, joined end to end."""

    def fit(self, features: Floats, labels: Ints) -> State:
        return {"whiteners": _class_whiteners(geometry.shrink(features), labels)}

    def start(self, state: State) -> Transform:
        def joined(features: Floats) -> Floats:
            covariances = geometry.shrink(features)
            return np.hstack([geometry.tangent(covariances, w) for w in state["whiteners"]])

        return joined


class Standardise:
    def fit(self, features: Floats, labels: Ints) -> State:
        deviation = features.std(axis=0)
        deviation[deviation < 1e-8] = 1.0
        return {"average": features.mean(axis=0), "deviation": deviation}

    def start(self, state: State) -> Transform:
        return lambda features: (features - state["average"]) / state["deviation"]


@dataclass(frozen=True)
class Mdm:
    """Covariances to probabilities, by the squared distance to each class's mean.

    Distances span hundredths on three electrodes and tens on 64, so a learned factor turns them
    into odds that a threshold can use. It changes no window's nearest class.
    """

    of_vectors: bool = False
    """Take tangent vectors. Whitening changes no distance, so they go back at the identity."""

    def fit(self, features: Floats, labels: Ints) -> State:
        points = self._points(features)
        whiteners = _class_whiteners(points, labels)
        sample = spread(len(points), _SHARPNESS_WINDOWS)
        sharpness = _sharpness(_distances(points[sample], whiteners), labels[sample])
        return {"whiteners": whiteners, "sharpness": sharpness}

    def start(self, state: State) -> Transform:
        def probabilities(features: Floats) -> Floats:
            distances = _distances(self._points(features), state["whiteners"])
            return softmax(-state["sharpness"] * distances)

        return probabilities

    def _points(self, features: Floats) -> Floats:
        return geometry.from_tangent(features) if self.of_vectors else geometry.shrink(features)


def _distances(points: Floats, whiteners: Floats) -> Floats:
    return np.column_stack([geometry.squared_distances(points, white) for white in whiteners])


def _sharpness(distances: Floats, labels: Ints) -> float:
    """Return the factor from distances to log odds that makes the labels likeliest.

    The labels are softened, or separable windows would make it infinite.
    """
    count = distances.shape[1]
    targets = 0.9 * np.eye(count)[labels] + 0.1 / count
    factors = np.geomspace(0.01, 100, 81)
    logs = np.log(softmax(-factors[:, None, None] * distances) + 1e-300)
    return float(factors[(logs * targets).sum(axis=(1, 2)).argmax()])


def _class_whiteners(covariances: Floats, labels: Ints) -> Floats:
    means = [geometry.mean(covariances[labels == label]) for label in np.unique(labels)]
    return geometry.whitener(np.array(means))


def _fisher_basis(vectors: Floats, labels: Ints) -> Floats:
    """Orthonormal rows that span the discriminants of Ledoit-Wolf LDA, as in pyRiemann's FGDA.

    The within-class covariance is a diagonal plus one term a window. With 2,080 features from 64
    electrodes, it is far quicker to solve through a few hundred windows (Woodbury's identity).
    """
    from sklearn.covariance import ledoit_wolf_shrinkage

    diagonal, factors, means = np.full(vectors.shape[1], 1e-12), [], []
    for label in np.unique(labels):
        own = vectors[labels == label]
        means.append(own.mean(axis=0))
        centred, deviation = own - means[-1], np.maximum(own.std(axis=0), 1e-8)
        shrinkage = ledoit_wolf_shrinkage(centred / deviation, assume_centered=True)
        diagonal += len(own) / len(vectors) * shrinkage * deviation**2
        factors.append(centred * np.sqrt((1 - shrinkage) / len(vectors)))
    scale = diagonal**-0.5
    factor, targets = np.vstack(factors) * scale, (np.diff(means, axis=0) * scale).T
    if len(factor) < len(scale):
        inner = np.eye(len(factor)) + factor @ factor.T
        solved = targets - factor.T @ np.linalg.solve(inner, factor @ targets)
    else:
        solved = np.linalg.solve(np.eye(len(scale)) + factor.T @ factor, targets)
    return np.asarray(np.linalg.qr(solved * scale[:, None])[0].T)
