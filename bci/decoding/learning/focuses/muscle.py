"""The focus "muscle": how far surface EMG rises, and in which muscles.

A weak muscle does not fall silent between efforts, so each trial is set against the seconds before
its own cue, muscle by muscle. It is also set against the day's rest as a whole, which keeps the
muscles' proportions: those tell one movement from another. These are a window's two "bands".
"""

import math
from collections import deque
from collections.abc import Mapping, Sequence

import numpy as np

from bci.decoding.decoders.matrices import Triangle
from bci.decoding.decoders.protocol import Layout
from bci.decoding.focus import usable_focus
from bci.decoding.learning.features import BurstTiming, Features, Window
from bci.decoding.learning.priors import Physiology, Prior, on_diagonal
from bci.decoding.live.envelopes import Envelopes
from bci.errors import CalibrationError
from bci.events import REST
from bci.language import _
from bci.signal.channels import is_muscle
from bci.signal.channels.kinds import AGONIST_WORDS
from bci.signal.recording import Floats

MOST_MUSCLES = 16

_BEFORE_S, _QUIET_S = 3.0, 1.0
_SHRINKAGE = 0.3
_DEAD_S = 6.0

_RISE = 1.0  # in log power: what a flicker is expected to give
_REST_BURST = 0.35  # the strongest burst of a rest trial
_ANTAGONIST = 0.3
_OWN_VARIETY, _SHARED_VARIETY = 5.0, 0.4
_RIDGE = 30.0
_PRIOR_TRIALS = 2.0
_SPREAD = 0.6
_PER_STREAM = 0.5


class MuscleFeatures(Features):
    """Gives the covariance of the muscles over an eighth of a second, sixteen times a second."""

    timing = BurstTiming(
        window_s=0.125,
        evidence_from_s=0.15,
        earliest_s=0.3,
        least_surplus=0.06,
        least_lead=0.12,
        side_share=0.0,
        recent_s=0.2,
        shortest_s=0.2,
        dwell_s=0.15,
        least_height=0.5,
        allowance=-0.5,
        unproven_height=3.0,
        least_reach=0.3,
        pooled_trials=2.0,
    )

    def __init__(self, classes: Sequence[str], channels: Sequence[str], rate_hz: float) -> None:
        usable_focus("muscle", channels)
        self._classes, self._labels, self._rate_hz = tuple(classes), list(channels), rate_hz
        names = list(dict.fromkeys(label for label in channels if is_muscle(label)))
        if len(names) > MOST_MUSCLES:
            raise CalibrationError(
                _(
                    "This signal has {count} muscle channels, and {most} can be used. "
                    "Leave the others out."
                ).format(count=len(names), most=MOST_MUSCLES)
            )
        self._in_trial = False
        self._use(names)

    @property
    def inputs(self) -> tuple[str, ...]:
        return self.layout.channels

    @property
    def samples_to_step(self) -> int:
        return self._envelopes.samples_to_step

    @property
    def readings(self) -> Mapping[str, object]:
        envelopes = self._envelopes
        muscles = dict(zip(self.inputs, envelopes.over_rest, strict=True))
        return {"muscles": muscles, "effort": envelopes.effort, "relaxed": envelopes.relaxed}

    def prior(self) -> Prior:
        layout = self.layout
        triangle = Triangle(len(layout.channels))
        own = np.array([self._rises(name) for name in layout.classes])
        # Nothing is known of the muscles' sizes, so only the first band can say which acts.
        rises = np.stack([own, np.broadcast_to(own.mean(axis=1, keepdims=True), own.shape)], axis=1)
        return Physiology(
            layout=layout,
            triangle=triangle,
            freedom_per_s=np.full(2, np.inf),
            means=on_diagonal(triangle, rises),
            trials=_PRIOR_TRIALS,
            spread=_SPREAD,
            ridge=_RIDGE,
            by_proportions=len(layout.channels) > 1,
            per_stream=_PER_STREAM,
            full_s=self.timing.window_s,
            band_covariance=np.array([[0.5, 0.4], [0.4, 1.0]]),
            variety=np.where(triangle.scale == 1, _OWN_VARIETY, _SHARED_VARIETY),
        )

    def take(self, piece_uv: Floats) -> Window | None:
        self.samples += piece_uv.shape[1]
        envelopes = self._envelopes
        if not envelopes.take(piece_uv, trying=self._in_trial):
            return None
        if not envelopes.spoiled:
            self._before.append(envelopes.power)
        self._scales[1] = math.prod(envelopes.rest.tolist()) ** (-0.5 / len(self._blend))
        if not self._in_trial or self._no_baseline:
            self._scales[0] = envelopes.rest**-0.5
        scaled = envelopes.window * self._scales[:, :, None]
        shape = scaled @ scaled.swapaxes(1, 2) * self._blend
        power = np.einsum("bii->b", shape) / len(self._blend) + 1e-12
        shape += 1e-12
        shape /= power[:, None, None]
        time_s = self.samples / self._rate_hz
        window = Window(time_s, shape, np.log(power), envelopes.spoiled, (0.0, 0.0))
        if envelopes.spoiled:
            dead = envelopes.bad_steps * self.layout.step_s >= _DEAD_S
            self.leave_out([self.inputs[row] for row in np.flatnonzero(dead)])
        return window

    def hold(self) -> None:
        """Take the quietest second of the last three as the coming trial's own rest.

        The quietest, because some people start before the cue, and letting go makes a burst.
        """
        self._in_trial, self._no_baseline = True, not self._before
        if self._before:
            size = min(len(self._before), round(_QUIET_S / self.layout.step_s))
            totals = np.cumsum([0 * self._before[0], *self._before], axis=0)
            seconds = (totals[size:] - totals[:-size]) / size + 1e-12
            self._scales[0] = seconds[np.log(seconds).sum(axis=1).argmin()] ** -0.5

    def release(self, weight: float) -> None:
        self._in_trial = False

    def skip_gap(self) -> None:
        self._envelopes.skip_gap()

    def blank(self, seconds: float) -> None:
        self._envelopes.blank(seconds)

    def leave_out(self, names: Sequence[str]) -> None:
        unwanted = {name.casefold() for name in names}
        kept = [name for name in self.inputs if name.casefold() not in unwanted]
        if 0 < len(kept) < len(self.inputs):
            self._use(kept)

    def _use(self, names: Sequence[str]) -> None:
        rows = [self._labels.index(name) for name in names]
        self._envelopes = envelopes = Envelopes(rows, self._rate_hz)
        self.layout = Layout(tuple(names), self._classes, self._rate_hz, envelopes.step_s)
        self._before: deque[Floats] = deque(maxlen=math.ceil(_BEFORE_S / envelopes.step_s))
        self._scales, self._no_baseline = np.ones((2, len(names))), True
        kept = 1 - _SHRINKAGE * (1 - np.eye(len(names)))
        self._blend = kept / envelopes.window.shape[1]

    def _rises(self, name: str) -> list[float]:
        """Return each muscle's expected rise. Where names say which acts, the others rise less."""
        if name == REST:
            return [_REST_BURST] * len(self.inputs)
        words = AGONIST_WORDS.get(name, ())
        acts = [any(word in muscle.lower() for word in words) for muscle in self.inputs]
        return [
            _RISE * (1.0 if own or not any(acts) else _ANTAGONIST) + _REST_BURST for own in acts
        ]
