"""Stages that learn arrays, and the decoder that chains them after a covariance."""

from collections.abc import Callable, Sequence
from typing import Protocol

import numpy as np

from bci.decoding.decoders.protocol import (
    UNLABELLED,
    Decoder,
    FeatureExtractor,
    Flags,
    Ints,
    Layout,
    Run,
    Scorer,
    State,
)
from bci.signal.recording import Floats

Transform = Callable[[Floats], Floats]

FLOOR_UV2 = 1e-10
"""Stands in for the power of a flat signal, which has no logarithm."""


class Stage(Protocol):
    def fit(self, features: Floats, labels: Ints) -> State:
        """Learn from (windows, ...) and labels 0, 1, ... Keys differ from other stages'."""

    def start(self, state: State) -> Transform:
        """Turn (windows, ...) into the next stage's features, or into probabilities."""


class Chain:
    """Runs stages in order, each learning from what the one before gives."""

    def __init__(self, *stages: Stage) -> None:
        self._stages = stages

    def fit(self, features: Floats, labels: Ints) -> State:
        state = dict[str, object]()
        for stage in self._stages[:-1]:
            state.update(stage.fit(features, labels))
            features = stage.start(state)(features)
        return {**state, **self._stages[-1].fit(features, labels)}

    def start(self, state: State) -> Transform:
        transforms = [stage.start(state) for stage in self._stages]

        def through(features: Floats) -> Floats:
            for transform in transforms:
                features = transform(features)
            return features

        return through


class CovarianceDecoder(Decoder):
    """Band-passes to 8-30 Hz, takes each window's covariance, and applies the stages to it."""

    def __init__(self, *stages: Stage, every_s: float = 0.5, most_windows: int = 1500) -> None:
        self._chain = Chain(*stages)
        self._every_s = every_s
        self._most_windows = most_windows

    def describer(self, layout: Layout) -> FeatureExtractor:
        return _covariances

    def fit(self, layout: Layout, runs: Sequence[Run]) -> State:
        return self._chain.fit(*balanced(runs, every_s=self._every_s, most=self._most_windows))

    def scorer(self, layout: Layout, state: State) -> Scorer:
        return self._chain.start(state)


def _covariances(windows: Floats, _spoiled: Flags) -> Floats:
    signal = windows[:, 0] - windows[:, 0].mean(axis=-1, keepdims=True)
    return np.asarray(signal @ signal.swapaxes(1, 2) / signal.shape[-1])


def balanced(runs: Sequence[Run], *, every_s: float, most: int) -> tuple[Floats, Ints]:
    """Return features and labels of as many windows of each class, about `every_s` apart.

    The papers' classes are of one size. Here rest often has twice the trials of a movement, and a
    classifier that learned as much would be biased toward it.
    """
    labels = np.concatenate([run.labels for run in runs])
    counts = np.bincount(labels[labels != UNLABELLED])
    every = max(1, round(every_s / runs[0].step_s))
    share = min(counts.min(), most // len(counts), max(round(counts.mean() / every), 8))
    rows = np.sort(
        np.concatenate(
            [np.flatnonzero(labels == label)[spread(n, share)] for label, n in enumerate(counts)]
        )
    )
    ends = np.cumsum([len(run.labels) for run in runs])
    by_run = np.split(rows, np.searchsorted(rows, ends[:-1]))
    features = [
        run.features[kept - end + len(run.labels)]
        for run, kept, end in zip(runs, by_run, ends, strict=True)
    ]
    return np.concatenate(features), labels[rows]


def spread(count: int, most: int) -> Ints:
    """Return at most `most` evenly spaced indices below `count`."""
    taken = min(count, most)
    return ((np.arange(taken) + 0.5) * count / taken).astype(np.int64)


def softmax(scores: Floats) -> Floats:
    raised = np.exp(scores - scores.max(axis=-1, keepdims=True))
    return np.asarray(raised / raised.sum(axis=-1, keepdims=True))
