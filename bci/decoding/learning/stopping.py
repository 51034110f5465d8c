"""Adds up the evidence of one trial, and decides when it is enough for a command.

The evidence of EEG is the mean of a `MeanTrial`. That of a muscle is the burst in a `BurstTrial`.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np

from bci.decoding.learning.discriminant import Discriminant
from bci.decoding.learning.features import BurstTiming, MeanTiming, Timing, Window
from bci.signal.recording import Floats

_LAST_CALL_S = 0.3  # the margin is gone this long before the end, in case a blink comes then
_EASING_S = 0.75
_PROVEN_REACH = 1.2  # in standard deviations
_LEAST_CLEAN = 0.5
_SIDE_KEPT = 0.8  # at each step of a burst, since its first moments are alike for all movements


def _evidence(
    scores: Sequence[float], timing: Timing, *, with_rest: bool
) -> tuple[int, float, float]:
    """Return the leading command, its lead over the next, and the evidence for any command."""
    sides = scores[:-1] if with_rest else scores
    if not sides:
        return 0, math.inf, scores[-1]
    second, first = sorted(sides)[-2:]
    lead = (first - second) / 2
    return sides.index(first), lead, (scores[-1] + timing.side_share * lead if with_rest else lead)


def _doubt(seen_s: float, awaited_s: float) -> float:
    """Return how far a mean may still move, in standard deviations of a one-second mean."""
    return math.sqrt(1 / seen_s - 1 / (seen_s + awaited_s))


@dataclass(frozen=True)
class Levels:
    """Where the evidence of a rest trial usually ends, and the threshold for a command."""

    resting: float
    threshold: float


def levels(discriminant: Discriminant, timing: Timing, share: float, correction: float) -> Levels:
    """Return the levels at which this share of rest trials gives a command, at most.

    Evidence at rest is taken as normal. Few rest trials say little of its spread, so they share
    that of all the trials. Without rest, it is taken to lie midway between the commands.
    """
    if not len(discriminant.rest_scores):
        return Levels(0.0, NormalDist().inv_cdf(1 - share / 2))
    rows = discriminant.rest_scores.tolist()
    rest = np.array([_evidence(scores, timing, with_rest=True)[2] for scores in rows])
    resting, count = float(rest.mean()), len(rest)
    pooled = timing.pooled_trials
    variance = (rest.var() * count + pooled) / (count - 1 + pooled)
    height = NormalDist().inv_cdf(1 - share) * math.sqrt(variance * (1 + 1 / count))
    reach = discriminant.class_means[:-1, -1].min() - resting
    unproven = timing.unproven_height * (1 - reach / _PROVEN_REACH)
    least = max(timing.least_height, timing.least_reach * reach, unproven)
    return Levels(resting, resting + max(height + timing.allowance + correction, least))


class OpenTrial(ABC):
    """One trial between its cue and its end. It does not know the trial's class."""

    def __init__(
        self,
        timing: Timing,
        *,
        with_rest: bool,
        cue_s: float,
        allowed_s: float,
        step_s: float,
        hold_s: float,
    ) -> None:
        self._timing, self._with_rest = timing, with_rest
        self._cue_s, self._allowed_s, self._step_s = cue_s, allowed_s, step_s
        self._hold_s = hold_s
        self.command: int | None = None
        self.scores: list[float] | None = None
        """On each axis, from the evidence up to the command or the end."""
        self.leader, self.charge = 0, 0.0
        self.steps = self.clean_steps = 0
        self.broken = False
        """Signal was lost or the electrodes changed, so it can neither command nor teach."""
        self.rewarded = False
        """Its outcome is on screen, so nothing from now on may teach."""
        self._count = self._weight = 0.0
        self._newest = 1.0
        self._shape: Floats | float = 0.0
        self._powers: Floats | float = 0.0
        self._log_power: Floats | float = 0.0
        self._slow = self._fast = self._held_s = 0.0

    @property
    def clean_s(self) -> float:
        """How much signal without artefacts its windows cover."""
        return self._timing.window_s + (self.clean_steps - 1) * self._step_s

    @property
    def mostly_clean(self) -> bool:
        return self.clean_steps > _LEAST_CLEAN * self.steps

    @property
    def covariance(self) -> Floats:
        """What it teaches: a re-centred covariance, shape (bands, channels, channels)."""
        gain = np.exp(self._log_power / self._count) / self._weight
        return np.asarray(self._shape * np.asarray(gain)[:, None, None])

    @property
    def excess(self) -> tuple[float, float]:
        """The mean of slow and fast power over the usual, artefacts included."""
        return self._slow / self.steps, self._fast / self.steps

    def add(self, window: Window) -> bool:
        """Take in a window, and say whether a command may follow from it."""
        since_s = window.time_s - self._cue_s
        in_time = self._timing.evidence_from_s <= since_s <= self._allowed_s + 1e-6
        if self.broken or self.rewarded or not in_time:
            self.charge = 0.0
            return False
        self.steps += 1
        self._slow += window.excess[0]
        self._fast += window.excess[1]
        if window.spoiled:
            self._held_s = 0.0
            return False
        self.clean_steps += 1
        self._gather(window)
        return self.command is None

    @abstractmethod
    def decide(self, time_s: float, powers: Floats, discriminant: Discriminant, at: Levels) -> None:
        """Set `command`, if the window that was just added makes one sure enough."""

    @abstractmethod
    def _gather(self, window: Window) -> None:
        """Add a clean window to what the trial teaches."""

    def _score(self, powers: Floats, discriminant: Discriminant) -> list[float]:
        """Add a window's filter powers, and return the scores of all that has been added."""
        self._powers += powers if self._newest == 1 else self._newest * powers
        log_gain = self._log_power / self._count + discriminant.prior.log_bias(self.clean_s)
        scores: list[float] = discriminant.scores(self._powers / self._weight, log_gain).tolist()
        return scores


class MeanTrial(OpenTrial):
    """A trial whose evidence is its mean, with a threshold that is set for a whole trial.

    A command comes sooner once the evidence so far is over that by a margin, which shrinks to
    nothing as the time runs out (stochastic curtailment).
    """

    _timing: MeanTiming

    def decide(self, time_s: float, powers: Floats, discriminant: Discriminant, at: Levels) -> None:
        timing, clean_s = self._timing, self.clean_s
        self.scores = self._score(powers, discriminant)
        self.leader, lead, evidence = _evidence(self.scores, timing, with_rest=self._with_rest)
        since_s = time_s - self._cue_s
        left_s = max(0.0, self._allowed_s - _LAST_CALL_S - since_s)
        awaited_s = min(left_s, max(0.0, timing.horizon_s - since_s))
        needed = at.threshold + timing.margin * _doubt(clean_s, awaited_s)
        way = min(1.0, max(0.0, (evidence - at.resting) / (needed - at.resting)))
        # The first windows swing widely, and a limb that followed them would jerk.
        self.charge = way * min(1.0, self.clean_steps * self._step_s / _EASING_S)
        clear = lead >= timing.side_margin * _doubt(clean_s, left_s)
        sure = evidence >= needed and clear and self.mostly_clean
        self._held_s = self._held_s + self._step_s if sure else 0.0
        held = since_s >= timing.earliest_s and self._held_s > self._hold_s - 1e-6
        if sure and (held or not left_s):
            self.command, self.charge = self.leader, 1.0

    def _gather(self, window: Window) -> None:
        self._count = self._weight = self._count + 1
        self._shape += window.shape
        self._log_power += window.log_power


class BurstTrial(OpenTrial):
    """A trial in which a command is a burst of evidence, whenever it comes.

    What is over the threshold adds up, and what is under it takes away (a cumulative sum). So
    a strong effort counts almost at once, and a flicker once it has lasted. The trial teaches its
    strongest moment.
    """

    _timing: BurstTiming
    _surplus = 0.0
    _sides: Sequence[float] = ()
    _strongest: tuple[float, Floats] | None = None

    @property
    def covariance(self) -> Floats:
        return self._strongest[1] if self._strongest else super().covariance

    def decide(self, time_s: float, powers: Floats, discriminant: Discriminant, at: Levels) -> None:
        timing, step_s = self._timing, self._step_s
        scores = self._score(powers, discriminant)
        _leader, _lead, evidence = _evidence(scores, timing, with_rest=self._with_rest)
        self._surplus = max(0.0, self._surplus + (evidence - at.threshold) * step_s)
        before = self._sides if self._surplus and self._sides else [0.0] * len(scores)
        self._sides = [
            _SIDE_KEPT * old + new * step_s for old, new in zip(before, scores, strict=True)
        ]
        self.leader, lead, _sum = _evidence(self._sides, timing, with_rest=self._with_rest)
        self._held_s = self._held_s + step_s if evidence >= at.threshold else 0.0
        self.charge = min(1.0, max(0.0, (evidence - at.resting) / (at.threshold - at.resting) / 2))
        held = self._held_s > self._hold_s + timing.dwell_s and self.mostly_clean
        enough = self._surplus >= timing.least_surplus and lead >= timing.least_lead
        if held and enough and time_s - self._cue_s >= timing.earliest_s:
            self.command, self.charge = self.leader, 1.0
        if self.command is not None or not self._strongest or evidence > self._strongest[0]:
            self.scores, self._strongest = scores, (evidence, super().covariance)

    def _gather(self, window: Window) -> None:
        """Forget quickly. Weigh shapes by their power, or the rest before a burst would blur it."""
        kept = math.exp(-self._step_s / self._timing.recent_s)
        self._newest = math.exp(window.log_power[-1])
        self._count, self._weight = kept * self._count + 1, kept * self._weight + self._newest
        self._shape = kept * self._shape + self._newest * window.shape
        self._log_power = kept * self._log_power + window.log_power
        self._powers = kept * self._powers
