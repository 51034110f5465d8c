"""Functions of symmetric matrices, and their packing into vectors. Leading axes are batches.

pyRiemann has the same functions, but takes seconds to import and so stays out of play.
"""

from collections.abc import Callable

import numpy as np

from bci.decoding.decoders.protocol import Ints
from bci.signal.recording import Floats

_SMALLEST_EIGENVALUE = 1e-12


class Triangle:
    """Packs the upper triangle of (..., size, size) into (..., size * (size + 1) / 2), and back.

    Entries off the diagonal are multiplied by `off_diagonal`. The root of 2 would keep the
    Frobenius norm. The default is less, so that an electrode's own power counts a little more.
    """

    def __init__(self, size: int, off_diagonal: float = 1.2) -> None:
        self._rows, self._columns = np.triu_indices(size)
        self.length = len(self._rows)
        self.scale = np.where(self._rows == self._columns, 1.0, off_diagonal)
        self._places = np.zeros((size, size), np.int64)
        self._places[self._rows, self._columns] = np.arange(self.length)
        self._places[self._columns, self._rows] = np.arange(self.length)

    def pack(self, matrices: Floats) -> Floats:
        packed: Floats = matrices[..., self._rows, self._columns] * self.scale
        return packed

    def unpack(self, vectors: Floats) -> Floats:
        matrices: Floats = (vectors / self.scale)[..., self._places]
        return matrices

    def reordering(self, order: list[int]) -> Ints:
        """Return the indices that put a packed vector's electrodes in `order`, shape (length,)."""
        moved = np.array(order)
        places: Ints = self._places[moved[self._rows], moved[self._columns]]
        return places

    @property
    def form_scale(self) -> Floats:
        """Factors, shape (length,), that turn weights w on packed vectors into a packed matrix A.

        Then w @ pack(X) equals trace(A @ X).
        """
        return np.where(self.scale == 1.0, 1.0, self.scale**2 / 2)


def mapped(matrices: Floats, function: Callable[[Floats], Floats]) -> Floats:
    """Apply `function` to the eigenvalues of each symmetric matrix, shape (..., size, size)."""
    values, vectors = np.linalg.eigh(matrices)
    result: Floats = (vectors * function(values)[..., None, :]) @ vectors.swapaxes(-1, -2)
    return result


def safe_log(eigenvalues: Floats) -> Floats:
    """Return the logarithm, which stays finite for an eigenvalue of 0."""
    return np.log(np.maximum(eigenvalues, _SMALLEST_EIGENVALUE))


def logarithm(matrices: Floats) -> Floats:
    """Return the matrix logarithm of each covariance, shape (..., size, size)."""
    return mapped(matrices, safe_log)


def whitener(matrices: Floats) -> Floats:
    """Return the symmetric inverse square root, which leaves each signal at its own electrode."""
    return mapped(matrices, lambda values: np.maximum(values, _SMALLEST_EIGENVALUE) ** -0.5)
