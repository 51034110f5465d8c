"""Decoding from the strength of the alpha and beta rhythms at C3, Cz and C4."""

from collections.abc import Sequence

import numpy as np

from bci.decoding.decoders.protocol import (
    Decoder,
    FeatureExtractor,
    Flags,
    Layout,
    Run,
    Scorer,
    State,
)
from bci.decoding.decoders.published.classifiers import Lda
from bci.decoding.decoders.published.pipeline import FLOOR_UV2, balanced
from bci.signal.channels import nearest
from bci.signal.recording import Floats

_BASELINE_S = 30.0


class MotorRhythms(Decoder):
    """Listens to alpha and beta at C3, Cz and C4, or at the three electrodes nearest to them."""

    bands_hz = ((8.0, 13.0), (14.0, 30.0))

    def pick(self, channels: Sequence[str]) -> list[str]:
        picked: list[str] = []
        for target in ("C3", "C4", "Cz"):
            if found := nearest(target, [name for name in channels if name not in picked]):
                picked.append(found)
        # With no known place on the head, any electrode may be the motor one.
        return picked or list(channels)


class ErdDecoder(MotorRhythms):
    """Classifies event-related desynchronisation, in percent, by linear discriminant analysis.

    The paper's baseline is the second before the cue. A calibrated decoder is never told of a cue,
    so the baseline here is the median power of the last 30 seconds.
    """

    def describer(self, layout: Layout) -> FeatureExtractor:
        kept = round(_BASELINE_S / layout.step_s)
        history = np.empty((0, len(self.bands_hz) * len(layout.channels)))

        def describe(windows: Floats, _spoiled: Flags) -> Floats:
            nonlocal history
            power = np.square(windows).mean(axis=-1).reshape(len(windows), history.shape[1])
            power = np.maximum(power, FLOOR_UV2)
            joined, baseline = np.vstack([history, power]), np.empty_like(power)
            for step, end in enumerate(range(len(history) + 1, len(joined) + 1)):
                recent = joined[max(0, end - kept) : end]
                baseline[step] = np.partition(recent, len(recent) // 2, axis=0)[len(recent) // 2]
            history = joined[-kept:]
            return np.asarray((power / baseline - 1) * 100)

        return describe

    def fit(self, layout: Layout, runs: Sequence[Run]) -> State:
        return Lda().fit(*balanced(runs, every_s=0.125, most=20_000))

    def scorer(self, layout: Layout, state: State) -> Scorer:
        return Lda().start(state)
