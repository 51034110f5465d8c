"""What is believed of a focus's features before any trial, and how trials weigh against it."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bci.decoding.decoders.matrices import Triangle
from bci.decoding.decoders.protocol import Layout
from bci.decoding.decoders.ridge import contrasts_of
from bci.events import REST
from bci.signal.recording import Floats


@dataclass(frozen=True, eq=False, kw_only=True)
class Prior(ABC):
    """Vectors here are tangent vectors, packed by `triangle`: shape (bands, pairs of channels)."""

    layout: Layout
    triangle: Triangle
    freedom_per_s: Floats
    """The degrees of freedom in one second of each band's power, shape (bands,)."""
    means: Floats
    """Where each class is expected to lie, shape (classes, bands, pairs)."""
    trials: float
    """How many trials of each class that expectation is worth. With 0, there is none."""
    centred_trials: float = 2.0
    """How many trials in all it takes to doubt where the classes lie together."""
    spread: float = 1.0
    """The expected standard deviation, within a class, of a score whose weights have length 1."""
    nuisances: Floats | None = None
    """Ways in which trials are expected to vary besides, by so much: (ways, bands, pairs)."""
    ridge: float
    trust: Floats | float = 1.0
    """How much sooner than usual each feature is believed."""
    thins: bool = False
    """Whether a band's weak spatial filters are played down."""
    by_proportions: bool = False
    """Whether commands are told apart by the channels' proportions alone, whatever their size."""
    per_stream: float = 0.97
    """The weight that a trial keeps with each later stream."""
    least_shared: float = 0.5
    """A trial counts if it had this share of the channels that are now in use."""
    full_s: float = 3.5
    """A trial with less clean signal than this counts for less."""

    @property
    def contrasts(self) -> Floats:
        return contrasts_of(self.layout.classes)

    @abstractmethod
    def differences(self, means: Floats, counts: Floats) -> Floats:
        """Return the likely difference along each axis, (axes, bands, pairs).

        `means` (classes, bands, pairs) are those of `counts` (classes,) trials.
        """

    def log_bias(self, duration_s: Floats | float) -> Floats:
        """Return how far too low the logarithm of a power over so short a time is: (..., bands).

        A power over T seconds of a band B wide has 2BT degrees of freedom. Without this, a trial
        that ended early would look like a fall in power.
        """
        return np.multiply.outer(1 / duration_s, self._per_freedom)

    @cached_property
    def _per_freedom(self) -> Floats:
        return 1 / self.freedom_per_s


@dataclass(frozen=True, eq=False, kw_only=True)
class Physiology(Prior):
    """Starts from an expected pattern, and moves to the person's own as far as their trials show.

    It is the posterior mean for a normal prior on each feature's difference between the classes.
    """

    band_covariance: Floats
    """How people's differences from the expected go together across bands, (bands, bands)."""
    variety: Floats
    """How far people differ from the expected in each pair, over one trial's noise: (pairs,)."""
    mirror: list[int] | None = None
    """Each channel's twin in the other hemisphere, if the two tend to differ alike."""
    mirror_share: float = 0.0
    """How far what tells left from right is blended with its mirror image."""

    def differences(self, means: Floats, counts: Floats) -> Floats:
        contrasts = self.contrasts
        surprises = means - self.means
        found = np.tensordot(contrasts, surprises, 1)
        which = slice(len(contrasts) - (REST in self.layout.classes))
        mirrored = np.tensordot(contrasts[which], self._mirrored(surprises, counts), 1)
        found[which] += self.mirror_share * (mirrored - found[which])
        noise = contrasts**2 @ (1 / np.maximum(counts, 1e-9))
        sizes, modes = np.linalg.eigh(self.band_covariance)
        signal = sizes[:, None] * self.variety**2
        believed = signal / (signal + noise[:, None, None])
        own = modes @ (believed * (modes.T @ found))
        return np.asarray(np.tensordot(contrasts, self.means, 1) + own)

    def _mirrored(self, surprises: Floats, counts: Floats) -> Floats:
        classes, others = self.layout.classes, {"left": "right", "right": "left"}
        if not set(others) <= set(classes) or not counts.all() or self.mirror is None:
            return surprises
        twins = [classes.index(others.get(name, name)) for name in classes]
        return np.asarray(surprises[twins][..., self.triangle.reordering(self.mirror)])


def on_diagonal(triangle: Triangle, values: Floats) -> Floats:
    """Pack changes in each channel's own log power, (..., channels), as tangent vectors."""
    return triangle.pack(values[..., None] * np.eye(values.shape[-1]))
