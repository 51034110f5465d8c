"""The trials that a learner remembers, of which there are never more than a fixed number."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from bci.decoding.decoders.matrices import Triangle
from bci.decoding.decoders.protocol import Ints
from bci.decoding.learning.priors import Prior
from bci.signal.recording import Floats

_MOST_TRIALS = 160
_MOST_SMALL_TRIALS, _SMALL_CHANNELS = 400, 4
_HALF_LIFE = 150  # in later trials of the same class
_LEAST_WEIGHT = 0.2


@dataclass(frozen=True, eq=False)
class Example:
    """One trial, from shortly after its cue to its outcome."""

    label: int
    stream: int
    """How many streams the learner had started when this trial came."""
    channels: tuple[str, ...]
    covariance: NDArray[np.float32]
    """Its whitened mean covariance, packed: shape (bands, pairs of channels)."""
    clean_s: float
    """How much signal without artefacts went into it."""


@dataclass(frozen=True, eq=False)
class TrainingSet:
    """The remembered trials, on the electrodes of one stream."""

    covariances: Floats
    """Shape (trials, bands, channels, channels)."""
    labels: Ints
    weights: Floats
    clean_s: Floats


def remember(examples: Sequence[Example], new: Example) -> tuple[Example, ...]:
    """Add a trial. Once memory is full the commonest class loses its oldest: a rare one lasts."""
    kept = [*examples, new]
    most = _MOST_SMALL_TRIALS if len(new.channels) <= _SMALL_CHANNELS else _MOST_TRIALS
    while len(kept) > most:
        ((commonest, _count),) = Counter(each.label for each in kept).most_common(1)
        kept.remove(next(each for each in kept if each.label == commonest))
    return tuple(kept)


def usable(examples: Sequence[Example], prior: Prior) -> list[Example]:
    """Return the trials that were recorded with enough of the channels that are now in use."""
    wanted = set(prior.layout.channels)
    least = max(1, prior.least_shared * len(wanted))
    return [each for each in examples if len(wanted.intersection(each.channels)) >= least]


def training_set(
    examples: Sequence[Example], channels: tuple[str, ...], *, bands: int, per_stream: float = 1.0
) -> TrainingSet:
    """Put trials on the given electrodes. One that a trial lacked gets its usual power there."""
    size = len(channels)
    covariances = np.tile(np.eye(size), (len(examples), bands, 1, 1))
    for theirs in {each.channels for each in examples}:
        trials = [index for index, each in enumerate(examples) if each.channels == theirs]
        packed = np.array([examples[index].covariance for index in trials], np.float64)
        matrices = Triangle(len(theirs)).unpack(packed)
        rows = [row for row, name in enumerate(channels) if name in theirs]
        sources = [theirs.index(channels[row]) for row in rows]
        shared = matrices[:, :, sources][..., sources]
        covariances[np.ix_(trials, range(bands), rows, rows)] = shared
    labels = np.array([each.label for each in examples], np.int64)
    later = np.triu(labels[:, None] == labels, 1).sum(axis=1)
    streams = np.array([each.stream for each in examples], np.int64)
    streams_ago = streams.max(initial=0) - streams
    weights = np.maximum(0.5 ** (later / _HALF_LIFE) * per_stream**streams_ago, _LEAST_WEIGHT)
    return TrainingSet(covariances, labels, weights, np.array([each.clean_s for each in examples]))
