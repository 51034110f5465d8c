"""Keeps scikit-learn's classifiers as arrays. Each turns features into class probabilities."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import combinations
from typing import Any, Literal

import numpy as np

from bci.decoding.decoders.protocol import Ints, State
from bci.decoding.decoders.published.pipeline import Transform, softmax
from bci.errors import CalibrationError
from bci.language import _
from bci.signal.recording import Floats

# A window on an SVM's margin gets the odds e² : 1, or 0.88.
_MARGIN_LOGIT = 2.0
_SVM_ITERATIONS = 200_000


class _Linear:
    def start(self, state: State) -> Transform:
        weights, bias = state["weights"].T, state["bias"]
        return lambda features: softmax(features @ weights + bias)

    @staticmethod
    def _arrays(fitted: Any) -> State:
        weights, bias = fitted.coef_, fitted.intercept_
        if len(weights) == 1:
            weights, bias = np.vstack([0 * weights, weights]), np.append(0.0, bias)
        return {"weights": weights, "bias": bias}


@dataclass(frozen=True)
class Lda(_Linear):
    shrunk: bool = False
    """Whether the covariance is shrunk by the Ledoit-Wolf rule."""

    def fit(self, features: Floats, labels: Ints) -> State:
        from sklearn.discriminant_analysis import LinearDiscriminantAnalysis

        # Least squares copes with features that are constant or copies of each other.
        lda = LinearDiscriminantAnalysis("lsqr", shrinkage="auto" if self.shrunk else None)
        return self._arrays(lda.fit(features, labels))


class Logistic(_Linear):
    def fit(self, features: Floats, labels: Ints) -> State:
        from sklearn.linear_model import LogisticRegression

        with _stopping_early():
            return self._arrays(LogisticRegression(max_iter=1000).fit(features, labels))


class Qda:
    def fit(self, features: Floats, labels: Ints) -> State:
        from sklearn.discriminant_analysis import QuadraticDiscriminantAnalysis

        # The slight ridge keeps a class's covariance invertible where two features coincide.
        qda = QuadraticDiscriminantAnalysis(reg_param=1e-3).fit(features, labels)
        scalings = np.array(qda.scalings_)
        return {
            "centres": qda.means_,
            "whiteners": np.array(qda.rotations_) / np.sqrt(scalings)[:, None],
            "bias": np.log(qda.priors_) - 0.5 * np.log(scalings).sum(axis=1),
        }

    def start(self, state: State) -> Transform:
        def probabilities(features: Floats) -> Floats:
            white = (features - state["centres"][:, None]) @ state["whiteners"]
            return softmax(state["bias"] - 0.5 * np.square(white).sum(axis=-1).T)

        return probabilities


@dataclass(frozen=True)
class Svm:
    """A support vector machine for each pair of classes: C-SVC, or Nu-SVC where `nu` is given."""

    kernel: Literal["linear", "rbf"]
    c: float = 1.0
    nu: float | None = None
    gamma: float | None = None
    """The RBF kernel's coefficient. With None, it is one over the number of features."""

    def fit(self, features: Floats, labels: Ints) -> State:
        from sklearn.svm import SVC, NuSVC

        gamma = self.gamma or 1 / features.shape[1]
        # Centring moves no boundary, and the solver needs far fewer steps.
        centre = features.mean(axis=0)
        centred = features - centre
        gram = centred @ centred.T if self.kernel == "linear" else _rbf(centred, centred, gamma)
        options = {"kernel": "precomputed", "max_iter": _SVM_ITERATIONS}
        machine = SVC(C=self.c, **options) if self.nu is None else NuSVC(nu=self.nu, **options)
        try:
            with _stopping_early():
                machine.fit(gram, labels)
        except ValueError as error:  # Nu-SVC divides by a margin, and identical classes have none
            raise CalibrationError(
                _("This decoder finds no difference between the classes. Choose another decoder.")
            ) from error
        duals, bias = _by_pair(machine)
        support = centred[machine.support_]
        state = {"centre": centre, "bias": bias, "classes": len(machine.classes_)}
        if self.kernel == "linear":
            return state | {"weights": duals @ support}
        return state | {"weights": duals, "support": support, "gamma": gamma}

    def margins(self, state: State, features: Floats) -> Floats:
        """Return each pair's signed distance from its boundary, shape (windows, pairs).

        The pairs are in the order 0-1, 0-2, 1-2. A positive value favours the pair's first class.
        """
        features = features - state["centre"]
        if self.kernel == "rbf":
            features = _rbf(features, state["support"], state["gamma"])
        return np.asarray(features @ state["weights"].T + state["bias"])

    def start(self, state: State) -> Transform:
        pairs = list(combinations(range(state["classes"]), 2))

        def probabilities(features: Floats) -> Floats:
            # Pairwise coupling: a class's probability is 1 / (1 + the sum of the odds against it).
            against = np.zeros((state["classes"], len(features)))
            logits = _MARGIN_LOGIT * self.margins(state, features).T
            for (first, second), logit in zip(pairs, logits, strict=True):
                against[first] = np.logaddexp(against[first], -logit)
                against[second] = np.logaddexp(against[second], logit)
            return softmax(-against.T)

        return probabilities


def _rbf(features: Floats, support: Floats, gamma: float) -> Floats:
    lengths = np.einsum("ij,ij->i", features, features)[:, None]
    squared = lengths + np.einsum("ij,ij->i", support, support) - 2 * features @ support.T
    return np.asarray(np.exp(-gamma * np.maximum(squared, 0)))


def _by_pair(machine: Any) -> tuple[Floats, Floats]:
    """Unpack LIBSVM's coefficients into (pairs, support vectors), and give each pair's bias."""
    count = len(machine.classes_)
    if count == 2:  # scikit-learn turns the signs round for two classes
        return -machine.dual_coef_, -machine.intercept_
    owner = np.repeat(np.arange(count), machine.n_support_)
    duals = [
        machine.dual_coef_[second - 1] * (owner == first)
        + machine.dual_coef_[first] * (owner == second)
        for first, second in combinations(range(count), 2)
    ]
    return np.array(duals), machine.intercept_


@contextmanager
def _stopping_early() -> Iterator[None]:
    """Silence the warning of a solver that stops at its limit because the classes overlap."""
    from sklearn.exceptions import ConvergenceWarning

    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ConvergenceWarning)
        yield
