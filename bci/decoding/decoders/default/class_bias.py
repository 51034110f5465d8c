"""Undoes the bias that a stream of mostly one class gives to a reference that follows it.

The reference has moved from the calibration's for two reasons: drift, which it should follow, and
the mix of classes, which it should not. The mix moves it along a discriminant, and no further than
the classes lie. Drift moves it in every direction, so the other directions tell how much to expect.
"""

from collections.abc import Sequence

import numpy as np

from bci.decoding.decoders.matrices import Triangle, logarithm, mapped, whitener
from bci.signal.recording import Floats

_MIXES = np.array([-0.8, -0.6, -0.4, 0.0, 0.4, 0.6, 0.8])
"""The class mixes considered, as shares of the way from the midpoint to a class. 9:1 gives 0.8."""
_EVEN_ODDS = 6.0
"""The prior odds of a balanced stream against each other mix."""
_CONTACT_DOUBT = 2.0
"""The band that moved least shows only about half of a change in contact, so it is doubled."""
_ENOUGH = 5
"""With fewer electrodes than this, a change of contact cannot be told from imagery."""
_DRIFT = 0.3
"""The usual drift along an axis between two runs, in within-class standard deviations."""


def anchor_of(references: Sequence[Floats]) -> Floats:
    """Return the whitener at the mean of the runs' references, the newer counting twice as much."""
    shares = 2.0 ** np.arange(1 - len(references), 1)
    mean = np.average(logarithm(np.array(references)), axis=0, weights=shares)
    return whitener(mapped(mean, np.exp))


class ClassBias:
    """Estimates how far the mix of classes has shifted the score on each axis."""

    def __init__(self, anchor: Floats, weights: Floats, half_separations: Floats) -> None:
        self._anchor, self._weights, self._half_separations = anchor, weights, half_separations
        self._triangle = Triangle(anchor.shape[-1])
        self._to_any = (weights**2).sum(axis=0)
        by_pair = weights.reshape(len(anchor), self._triangle.length, -1).sum(axis=0)
        self._to_contact = by_pair * (_CONTACT_DOUBT if anchor.shape[-1] >= _ENOUGH else 0.0)
        self._known, self._bias = b"", np.zeros(len(half_separations))

    def __call__(self, reference: Floats) -> Floats:
        """Return what to add to each axis's score, given the packed reference (bands, pairs)."""
        if (key := reference.tobytes()) != self._known:
            self._known, self._bias = key, self._estimate(reference)
        return self._bias

    def _estimate(self, reference: Floats) -> Floats:
        seen = self._anchor @ self._triangle.unpack(reference) @ self._anchor
        moved = self._triangle.pack(logarithm(seen))
        # An electrode whose contact changes does so in every band, and imagery does not.
        contact = np.maximum(moved.min(axis=0), 0) + np.minimum(moved.max(axis=0), 0)
        # From the median, which the few values that imagery moves leave alone.
        scatter = (1.48 * np.median(np.abs(moved))) ** 2 * self._to_any
        drift = _DRIFT**2 + scatter + (contact @ self._to_contact) ** 2
        shifts = _MIXES[:, None] * self._half_separations
        misfits = (moved.ravel() @ self._weights - shifts) ** 2 / drift / 2
        beliefs = np.exp(misfits.min(axis=0) - misfits) * np.where(_MIXES, 1, _EVEN_ODDS)[:, None]
        return np.asarray((beliefs * shifts).sum(axis=0) / beliefs.sum(axis=0))
