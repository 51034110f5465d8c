"""Posture as the output of a linear system driven by the motor rhythms (Moreno 2021).

Fed the true past postures, such a model predicts alternating cues perfectly from noise. So the
true posture serves only to fit the coefficients. The order is chosen, the LDA trained and every
decision made on the model's own estimates.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from scipy.signal import lfilter
from scipy.stats import rankdata

from bci.decoding.decoders.protocol import (
    UNLABELLED,
    FeatureExtractor,
    Layout,
    Run,
    Scorer,
    State,
    examples,
)
from bci.decoding.decoders.published.classifiers import Lda
from bci.decoding.decoders.published.identification import Armax, Series, identify, within
from bci.decoding.decoders.published.pipeline import FLOOR_UV2, Transform, balanced
from bci.decoding.decoders.published.rhythms import MotorRhythms
from bci.signal.recording import Floats

_SAMPLE_S = 0.5
_ORDERS = range(2, 10)
_EARLIER_SHARE = 0.7
# A model that rings for longer than a trial or so could keep time with regular cues.
_MEMORY_RADIUS = 0.85


class ArmaxDecoder(MotorRhythms):
    """One ARMAX model for each class but the last, whose output is 1 in that class, else 0."""

    remembers = True

    def describer(self, layout: Layout) -> FeatureExtractor:
        return lambda windows, _spoiled: np.abs(windows).mean(axis=-1)

    def fit(self, layout: Layout, runs: Sequence[Run]) -> State:
        level = np.maximum(examples(runs)[0].mean(axis=0), FLOOR_UV2)
        postures = range(len(layout.classes) - 1)
        # The paper takes alpha for imagery and beta for real movement. A recording does not say
        # which it holds, so the later trials choose the band as they choose the order.
        by_band = [
            [_series(runs, label, band, level) for label in postures] for band in range(len(level))
        ]
        band = _best([sum(_validate(data, _ORDERS[0]) for data in each) for each in by_band])
        order = _ORDERS[_best([sum(_validate(d, n) for d in by_band[band]) for n in _ORDERS])]
        models = [_forgetful(data, order) for data in by_band[band]]
        state = {
            "band": band,
            "level": level[band],
            "a": np.array([model.a for model in models]),
            "b": np.array([model.b for model in models]),
        }
        estimated = [
            replace(run, features=_estimator(state, run.step_s)(run.features)) for run in runs
        ]
        return {**state, **Lda().fit(*balanced(estimated, every_s=0.125, most=20_000))}

    def scorer(self, layout: Layout, state: State) -> Scorer:
        estimate, classify = _estimator(state, layout.step_s), Lda().start(state)
        return lambda features: classify(estimate(features))


def _stride(step_s: float) -> int:
    return max(1, round(_SAMPLE_S / step_s))


def _series(runs: Sequence[Run], label: int, band: int, level: Floats) -> list[Series]:
    """Return each run at two samples a second. Between trials the posture stays as it last was."""
    every = np.concatenate([run.labels for run in runs])
    usual = np.mean(every[every != UNLABELLED] == label)
    found = []
    for run in runs:
        labels = run.labels[:: _stride(run.step_s)]
        known = labels != UNLABELLED
        if known.any():
            held = labels[np.maximum.accumulate(np.where(known, np.arange(len(labels)), 0))]
            inputs = run.features[:: _stride(run.step_s), band] / level[band] - 1
            output = np.where(held == UNLABELLED, 0.0, (held == label) - usual)
            found.append(Series(inputs, output, known))
    return found


def _forgetful(data: Sequence[Series], order: int) -> Armax:
    model = identify(data, order)
    return replace(model, a=within(model.a, _MEMORY_RADIUS))


def _validate(data: Sequence[Series], order: int) -> Floats:
    """Fit a model on the first 70%, and return its RMSE, MAE and NRMSE in simulating the rest."""
    counted = np.concatenate([series.counted for series in data])
    earlier = counted & (np.cumsum(counted) <= _EARLIER_SHARE * counted.sum())
    masks = np.split(earlier, np.cumsum([len(series.output) for series in data])[:-1])
    model = _forgetful([replace(s, counted=m) for s, m in zip(data, masks, strict=True)], order)
    output = np.concatenate([series.output for series in data])
    errors = output - np.concatenate([model.simulate(series.inputs) for series in data])
    later = errors[counted & ~earlier]
    rmse = np.sqrt(np.square(later).mean())
    return np.array([rmse, np.abs(later).mean(), rmse / max(output[counted].std(), 1e-9)])


def _best(scores: Sequence[Floats | int]) -> int:
    """Return the index of the candidate with the lowest sum of ranks. The simplest wins a tie."""
    return int(rankdata(scores, axis=0).sum(axis=1).argmin())


def _estimator(state: State, step_s: float) -> Transform:
    """Run the models free at every step, with their lags still half a second apart."""
    stride, order = _stride(step_s), state["b"].shape[-1]
    a = np.zeros((len(state["a"]), order * stride + 1))
    b = np.zeros((*state["b"].shape[:2], order * stride + 1))
    a[:, ::stride], b[..., :-1:stride] = state["a"], state["b"]
    memory = np.zeros((*b.shape[:2], order * stride))

    def estimate(features: Floats) -> Floats:
        inputs = features[:, state["band"]] / state["level"] - 1
        estimates = np.zeros((len(inputs), len(a)))
        for model, channel in np.ndindex(b.shape[:2] if len(inputs) else (0, 0)):
            part, memory[model, channel] = lfilter(
                b[model, channel], a[model], inputs[:, channel], zi=memory[model, channel]
            )
            estimates[:, model] += part
        return estimates

    return estimate
