"""Notices leads that are on the wrong side of the head, by comparison with earlier streams.

Two things tell. How the electrodes go together shows within seconds, and finds one crossed pair
for certain. A whole cap that is mirrored shows there only as far as the head is lopsided, so the
trials add their say: they fit their cues better in the mirror.
"""

import math

import numpy as np

from bci.decoding.decoders.default.electrodes import mirrors
from bci.decoding.decoders.matrices import logarithm
from bci.decoding.learning.discriminant import Discriminant
from bci.decoding.learning.focuses.electrodes import ElectrodeFeatures
from bci.decoding.learning.state import State, Wiring
from bci.signal.recording import Floats

_FEWEST_ELECTRODES = 6
_CROSSED = -0.6  # the cosine between one pair's lopsidedness today and before
# In log covariance: how lopsided a quarter of a minute makes an even head look, and one pair.
_CHANCE_LOPSIDED, _CHANCE_OF_PAIR = 0.18, 0.5
_WIRING_LOG_ODDS = 7.0
_SWAPPED_LOG_ODDS = 4.5
_MOST_OF_TRIAL, _LEAST_OF_TRIALS, _MOST_OF_TRIALS = 2.0, -1.0, 9.0
_DOUBT = 0.6  # taken off each trial, or imagery that is alike on both sides would add up by chance
_NEWEST_SHARE = 0.4


class LeadWatch:
    """Weighs the odds that one stream's leads are swapped. `discriminant` has shown control."""

    def __init__(
        self, state: State, features: ElectrodeFeatures, discriminant: Discriminant | None
    ) -> None:
        self.swapped = False
        self._state, self._features, self._discriminant = state, features, discriminant
        self._known = state.wiring
        self._of_wiring = self._of_trials = 0.0
        self._crossed = False

    def look(self) -> None:
        """Compare today's signal with the earlier, and bring `swapped` up to date."""
        if self._known and (today := self._features.wiring) is not None:
            self._compare(Wiring(self._features.inputs, today), self._known)
        log_odds = self._of_wiring + self._of_trials
        self.swapped = self._crossed or log_odds > (0 if self.swapped else _SWAPPED_LOG_ODDS)

    def look_again(self) -> None:
        """Begin anew after a pause in which swapped leads may have been put right."""
        if self.swapped:
            self._features.start_afresh()
            self._of_trials = min(self._of_trials, _MOST_OF_TRIAL)

    def weigh(self, covariance: Floats, clean_s: float, label: int) -> None:
        """Take a trial's covariance, (bands, channels, channels), and the class that was cued."""
        judge, layout = self._discriminant, self._features.layout
        if judge is None or judge.prior.layout is not layout:
            return
        if (twins := mirrors(layout.channels)) is None:
            return
        both = np.array([covariance, covariance[:, twins][..., twins]])
        scores = judge.scores(judge.powers(both), judge.prior.log_bias(np.full(2, clean_s)))
        straight, mirrored = ((scores - judge.class_means[label]) ** 2).mean(axis=1) / 2
        # Rest trials are as lopsided in the mirror, and tell nothing.
        if not (len(judge.rest_scores) and label == len(layout.classes) - 1):
            told = np.clip(straight - mirrored, -_MOST_OF_TRIAL, _MOST_OF_TRIAL)
            told -= 0.0 if self.swapped else _DOUBT
            least = -_WIRING_LOG_ODDS - 1 if self.swapped else _LEAST_OF_TRIALS
            self._of_trials = float(np.clip(self._of_trials + told, least, _MOST_OF_TRIALS))

    def remember(self) -> None:
        """Keep today's wiring, with that of earlier streams on the same electrodes."""
        if (today := self._features.wiring) is None:
            return
        names, known = self._features.inputs, self._known
        if known and set(names) <= set(known.electrodes):
            today = known.of(names) + _NEWEST_SHARE * (today - known.of(names))
        self._state.wiring = Wiring(names, today.astype(np.float32).astype(np.float64))

    def _compare(self, today: Wiring, known: Wiring) -> None:
        names = [name for name in today.electrodes if name in known.electrodes]
        if len(names) < _FEWEST_ELECTRODES or (twins := mirrors(names)) is None:
            return
        now, before = (_log(each.of(names)) for each in (today, known))
        lopsided = [each - each[twins][:, twins] for each in (now, before)]
        cosine = _cosine(*lopsided, noise=_CHANCE_LOPSIDED * len(names) ** 0.5)
        self._of_wiring = -_WIRING_LOG_ODDS * cosine * abs(cosine)
        self._crossed = any(
            _is_crossed(now, before, row, twin) for row, twin in enumerate(twins) if row < twin
        )


def _log(covariance: Floats) -> Floats:
    level = np.trace(covariance) / len(covariance)
    return logarithm(covariance / level + 0.01 * np.eye(len(covariance)))


def _cosine(one: Floats, other: Floats, *, noise: float) -> float:
    """Return the cosine between two arrays, shrunk toward 0 where they are as small as `noise`."""
    sizes = (np.hypot(np.linalg.norm(each), noise) for each in (one, other))
    return float(np.vdot(one, other) / math.prod(sizes))


def _is_crossed(now: Floats, before: Floats, row: int, twin: int) -> bool:
    """Say whether two electrodes have exchanged their neighbours."""
    today, earlier = (np.delete(each[row] - each[twin], [row, twin]) for each in (now, before))
    return _cosine(today, earlier, noise=_CHANCE_OF_PAIR) < _CROSSED
