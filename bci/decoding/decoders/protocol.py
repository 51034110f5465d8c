"""What a decoder supplies. Filtering, trials, folds, thresholds and commands are done for it.

    samples -> band filters -> windows -> FeatureExtractor -> Scorer -> probabilities

Both stages see a stream in order, any number of steps at a time, and give the same result however
the steps are batched. Calibration and the live decoder use the same two.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from bci.signal.recording import Floats

Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]

State = Mapping[str, Any]
"""What was learned: each value is a numeric array or plain JSON. It is stored in the model."""

FeatureExtractor = Callable[[Floats, Flags], Floats]
"""Windows (steps, bands, channels, samples), read-only, to features (steps, ...).

It sees no labels. The flags say which windows are spoiled: nothing may adapt to those.
"""

Describer = FeatureExtractor
"""Its released name. `Decoder.describer` makes one."""

Scorer = Callable[[Floats], Floats]
"""Features (steps, ...) to probabilities (steps, classes)."""

UNLABELLED = -1


@dataclass(frozen=True)
class Layout:
    """What a decoder is told about a stream before it sees any signal."""

    channels: tuple[str, ...]
    classes: tuple[str, ...]
    """The order of labels and of probabilities. Rest, where there is any, comes last."""
    rate_hz: float
    """The windows' sampling rate. It may differ in play, so features must not depend on it."""
    step_s: float
    """Time between windows: 0.125 s or a little less."""


@dataclass(frozen=True, eq=False)
class Run:
    """One recording as the live decoder would have seen it, a row for each step."""

    features: Floats
    labels: Ints
    """The class of each clean window inside a training trial, else UNLABELLED."""
    trials: Ints
    """For each labelled window, a number that only the windows of its trial share."""
    step_s: float


class Decoder(ABC):
    """A recipe for features and a classifier. It holds no state of its own."""

    bands_hz: tuple[tuple[float, float], ...] = ((8.0, 30.0),)
    filter_order: int = 5
    """The order of the causal Butterworth band-passes."""
    notches_mains: bool = False
    """Whether 50 and 60 Hz are taken out first."""
    window_s: float = 1.0
    remembers: bool = False
    """The scorer's answer depends on earlier steps, so it is always given whole recordings."""

    def pick(self, channels: Sequence[str]) -> list[str]:
        """Choose the electrodes to use.

        Parameters
        ----------
        channels : sequence of str
            The working electrodes, by their 10-05 names where they have one.

        Returns
        -------
        list of str
            By default, all of them.
        """
        return list(channels)

    @abstractmethod
    def describer(self, layout: Layout) -> FeatureExtractor:
        """Begin to extract the features of one stream.

        Parameters
        ----------
        layout : Layout
            The stream's electrodes, classes and rates.

        Returns
        -------
        FeatureExtractor
            A function from windows (steps, bands, channels, samples) in µV, and artefact flags
            (steps,), to features (steps, ...).
        """

    @abstractmethod
    def fit(self, layout: Layout, runs: Sequence[Run]) -> State:
        """Learn from labelled features.

        Parameters
        ----------
        layout : Layout
            That of the newest run.
        runs : sequence of Run
            Oldest first. Every class has some labelled windows.

        Returns
        -------
        State
            Arrays and plain JSON, which are stored in the model.
        """

    @abstractmethod
    def scorer(self, layout: Layout, state: State) -> Scorer:
        """Begin to classify the features of one stream.

        Parameters
        ----------
        layout : Layout
            The stream's electrodes, classes and rates.
        state : State
            What `fit` returned.

        Returns
        -------
        Scorer
            A function from features (steps, ...) to probabilities (steps, classes).
        """


def examples(runs: Sequence[Run], *, every: int = 1) -> tuple[Floats, Ints, Ints]:
    """Gather the labelled windows of all the runs.

    Parameters
    ----------
    runs : sequence of Run
        As `Decoder.fit` is given them.
    every : int
        Keep one window in this many, since neighbours overlap.

    Returns
    -------
    features : ndarray, shape (windows, ...)
        As the describer gave them.
    labels, trials : ndarray, shape (windows,)
        Each window's class, and the number of its trial.
    """
    rows = [(run, np.flatnonzero(run.labels != UNLABELLED)[::every]) for run in runs]
    return (
        np.concatenate([run.features[kept] for run, kept in rows]),
        np.concatenate([run.labels[kept] for run, kept in rows]),
        np.concatenate([run.trials[kept] for run, kept in rows]),
    )
