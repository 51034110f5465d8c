"""A model of the head: what a source in the cortex gives at each electrode.

It is three concentric spheres, the brain, the skull and the scalp, with the electrodes at their
ideal 10-05 places. Nothing in it was fitted to a recording.
"""

import re
from collections.abc import Sequence
from functools import cache

import numpy as np
from numpy.polynomial.legendre import legder, legval

from bci.signal.channels import position
from bci.signal.recording import Floats

_RADII = (0.87, 0.92, 1.0)
_CONDUCTIVITIES = (1.0, 1 / 25, 1.0)
_TERMS = 60


def direction(*names: str) -> Floats:
    """Return the unit vector, shape (3,), that points to the middle of some electrodes."""
    total = np.array([position(name) for name in names]).sum(axis=0)
    return np.asarray(total / np.linalg.norm(total))


def twin_of(name: str) -> str:
    """Return the name of the same place on the other side of the head."""
    return re.sub(r"\d+", lambda n: str(int(n[0]) + (1 if int(n[0]) % 2 else -1)), name)


def lead_fields(electrodes: Sequence[str], places: Floats, depth: float) -> Floats:
    """Return what unit dipoles give at the electrodes, against the electrodes' average.

    `places` holds unit vectors, shape (sources, 3), and the dipoles lie under them at `depth`, in
    head radii from the centre. The result has shape (electrodes, sources, 3): the last axis is
    the dipole's direction, along x, y and z.
    """
    points = np.array([position(name) for name in electrodes])
    cosines = np.clip(points @ places.T, -1, 1)
    orders = np.arange(_TERMS + 1)
    terms = _shell_gains() * depth ** (orders - 1.0)
    radial = legval(cosines, terms * orders)[..., None] * places
    aside = points[:, None] - cosines[..., None] * places
    fields = radial + legval(cosines, legder(terms))[..., None] * aside
    return np.asarray(fields - fields.mean(axis=0))


@cache
def _shell_gains() -> Floats:
    """Return how much of each spherical harmonic reaches the scalp, shape (terms + 1,).

    In each shell the potential is a·rⁿ + b/rⁿ⁺¹. No current leaves the scalp, and both potential
    and current are continuous across each border, which leads inward to the source's own b.
    """
    n = np.arange(1.0, _TERMS + 1)
    a, b = (n + 1) / (2 * n + 1), n / (2 * n + 1)
    for shell in (1, 0):
        r, ratio = _RADII[shell], _CONDUCTIVITIES[shell + 1] / _CONDUCTIVITIES[shell]
        potential = a * r**n + b / r ** (n + 1)
        current = ratio * (n * a * r**n - (n + 1) * b / r ** (n + 1))
        a = ((n + 1) * potential + current) / (2 * n + 1) / r**n
        b = (n * potential - current) / (2 * n + 1) * r ** (n + 1)
    return np.concatenate(([0.0], 1 / b))
