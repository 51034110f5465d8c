"""ARMAX models, A(q) y = B(q) u + C(q) e, fitted by prediction error."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.signal import lfilter

from bci.signal.recording import Floats

_ITERATIONS = 20
_NOISE_RADIUS = 0.98


@dataclass(frozen=True, eq=False)
class Series:
    """One unbroken stretch of a system's inputs and output, each with its mean removed."""

    inputs: Floats
    """Shape (steps, inputs)."""
    output: Floats
    counted: NDArray[np.bool_]
    """The steps whose prediction error is minimised."""


@dataclass(frozen=True, eq=False)
class Armax:
    a: Floats
    """The autoregressive polynomial A: 1, a1 ... an."""
    b: Floats
    """The input polynomials B, shape (inputs, n), for the lags 0 to n - 1."""
    c: Floats
    """The moving-average polynomial C: 1, c1 ... cn."""

    def simulate(self, inputs: Floats) -> Floats:
        """Return the output, shape (steps,), that follows from inputs of shape (steps, inputs).

        The model feeds on its own past estimates, and never on the true past.
        """
        return np.asarray(lfilter([1.0], self.a, self._driven(inputs)))

    def errors(self, series: Series) -> Floats:
        """Return the error of predicting each output from the true past, shape (steps,)."""
        left = np.convolve(series.output, self.a)[: len(series.output)]
        return np.asarray(lfilter([1.0], self.c, left - self._driven(series.inputs)))

    def _driven(self, inputs: Floats) -> Floats:
        parts = [np.convolve(u, b)[: len(u)] for u, b in zip(inputs.T, self.b, strict=True)]
        return np.asarray(np.sum(parts, axis=0))


def identify(data: Sequence[Series], order: int) -> Armax:
    """Fit an ARMAX model by damped Gauss-Newton steps from the least-squares ARX model."""
    counted = np.concatenate([series.counted for series in data])

    def errors_of(values: Floats) -> tuple[list[Floats], float]:
        errors = [_unpack(values, order).errors(series) for series in data]
        return errors, float(np.square(np.concatenate(errors)[counted]).sum())

    values = np.zeros((data[0].inputs.shape[1] + 2) * order)
    errors, cost = errors_of(values)
    for iteration in range(_ITERATIONS):
        noise = _unpack(values, order).c
        slopes = np.vstack([_slopes(*pair, noise) for pair in zip(data, errors, strict=True)])
        if iteration == 0:
            slopes[:, -order:] = 0
        normal = slopes.T @ slopes
        normal += np.eye(len(normal)) * (1e-8 * np.trace(normal) / len(normal) + 1e-12)
        step = np.linalg.solve(normal, slopes.T @ np.concatenate(errors)[counted])
        for length in 0.5 ** np.arange(6):
            tried = values + length * step
            tried[-order:] = within(np.append(1.0, tried[-order:]), _NOISE_RADIUS)[1:]
            new_errors, new_cost = errors_of(tried)
            if new_cost < cost:
                break
        else:
            break
        settled = iteration > 0 and cost - new_cost < 1e-3 * cost
        values, errors, cost = tried, new_errors, new_cost
        if settled:
            break
    return _unpack(values, order)


def within(polynomial: Floats, radius: float) -> Floats:
    """Draw the roots that lie beyond `radius` in to it, so that the filter forgets its past."""
    roots = np.roots(polynomial)
    if np.abs(roots).max(initial=0) <= radius:
        return polynomial
    return np.asarray(np.poly(roots * radius / np.maximum(np.abs(roots), radius)).real)


def _unpack(values: Floats, order: int) -> Armax:
    rows = values.reshape(-1, order)
    return Armax(np.append(1.0, rows[0]), rows[1:-1], np.append(1.0, rows[-1]))


def _slopes(series: Series, errors: Floats, noise: Floats) -> Floats:
    """Return the Jacobian of the counted predictions, shape (counted steps, coefficients)."""
    order = len(noise) - 1
    signals = lfilter([1.0], noise, np.vstack([-series.output, series.inputs.T, errors]))
    padded = np.hstack([np.zeros((len(signals), order)), signals])
    padded[[0, -1]] = np.roll(padded[[0, -1]], 1, axis=1)  # these two enter from lag 1
    lags = np.flatnonzero(series.counted)[:, None] + order - np.arange(order)
    return np.asarray(padded[:, lags].swapaxes(0, 1).reshape(len(lags), len(signals) * order))
