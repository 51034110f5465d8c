"""Discriminants in the tangent spaces of several bands, at a reference that follows the stream."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from bci.decoding.decoders.default import axes, electrodes
from bci.decoding.decoders.default.class_bias import ClassBias, anchor_of
from bci.decoding.decoders.default.tangents import Tangents
from bci.decoding.decoders.matrices import Triangle
from bci.decoding.decoders.protocol import (
    Decoder,
    FeatureExtractor,
    Layout,
    Run,
    Scorer,
    State,
    examples,
)
from bci.decoding.decoders.ridge import probabilities
from bci.events import REST
from bci.signal.recording import Floats

_WHETHER_LOG_ODDS, _WHICH_LOG_ODDS = 1.5, 2.5
"""The log odds that one standard deviation of a score is worth: for imagery, and between commands.
"""


class DefaultDecoder(Decoder):
    """Intenta's own calibrated decoder. See `Decoder` for what each method does."""

    bands_hz: tuple[tuple[float, float], ...] = (
        (6.0, 10.0),
        (9.0, 14.0),
        (13.0, 20.0),
        (19.0, 28.0),
        (26.0, 35.0),
        (8.0, 30.0),
    )
    # A steeper filter answers later, and decodes no better.
    filter_order = 2
    # So gentle a filter lets hum through, and hum that comes and goes would look like a rhythm.
    notches_mains = True

    def pick(self, channels: Sequence[str]) -> list[str]:
        return electrodes.choose(channels)

    def describer(self, layout: Layout) -> FeatureExtractor:
        return Tangents(layout)

    def fit(self, layout: Layout, runs: Sequence[Run]) -> State:
        features, labels, trials = examples(runs, every=3)
        learned = axes.learn(layout, features[:, 0].astype(np.float64), labels, trials)
        triangle = Triangle(len(layout.channels))
        references = [triangle.unpack(run.features[-1, 1]) for run in runs]
        # The keys are those of stored models.
        return {
            "weights": learned.weights,
            "middles": learned.intercepts,
            "reaches": learned.half_separations,
            "anchor": anchor_of(references),
        }

    def scorer(self, layout: Layout, state: State) -> Scorer:
        weights, intercepts = state["weights"], state["middles"]
        bias = ClassBias(state["anchor"], weights, state["reaches"])
        shares = partial(
            probabilities,
            with_rest=REST in layout.classes,
            whether=_WHETHER_LOG_ODDS,
            which=_WHICH_LOG_ODDS,
        )

        def score(features: Floats) -> Floats:
            # Step by step: the rounding of a matrix product depends on how many rows it has.
            places = [tangent.ravel() @ weights + bias(at) - intercepts for tangent, at in features]
            return np.array([shares(place.tolist()) for place in places])

        return score
