"""One focus at work on one stream: it judges each trial, and then learns from it."""

import math

import numpy as np

from bci.decoding.decoders.matrices import Triangle
from bci.decoding.decoders.ridge import probabilities
from bci.decoding.learning.discriminant import Discriminant, fit
from bci.decoding.learning.features import BurstTiming, Features, Window
from bci.decoding.learning.focuses.electrodes import ElectrodeFeatures
from bci.decoding.learning.forecast import Record
from bci.decoding.learning.leads import LeadWatch
from bci.decoding.learning.memory import Example, remember, usable
from bci.decoding.learning.refits import Refits
from bci.decoding.learning.scoring import RecentScores, likelihoods
from bci.decoding.learning.state import State
from bci.decoding.learning.stopping import BurstTrial, Levels, MeanTrial, OpenTrial, levels
from bci.events import REST

_EAGER_TRIALS, _REFIT_EVERY = 48, 3
_MIX_TRIALS = 30


class Listener:
    """Keeps a focus's discriminant up to date, and weighs each window of the open trial with it."""

    def __init__(self, state: State, features: Features, rate_hz: float) -> None:
        self.state, self.features = state, features
        self.trial: OpenTrial | None = None
        self.shares = [1 / len(state.classes)] * len(state.classes)
        """Each class's probability at the latest step."""
        self._rate_hz = rate_hz
        self._with_rest = state.classes[-1] == REST
        self._layout, self._prior = features.layout, features.prior()
        self._refits = Refits()
        self._opened = 0
        self._mix: list[int] = []
        self._trial_scores: list[list[float]] = []
        self._recent: RecentScores | None = None
        self._levels = Levels(0.0, math.inf)
        state.begin_stream(features.inputs, self._layout.channels)
        if state.examples and not usable(state.examples, self._prior):
            # Another headset: what the last one showed says nothing of this one.
            state.forget_control()
        self._adopt(first := fit(self._prior, state.examples))
        self._leads = None
        if isinstance(features, ElectrodeFeatures):
            self._leads = LeadWatch(state, features, first if state.shown else None)

    @property
    def swapped(self) -> bool:
        return self._leads is not None and self._leads.swapped

    @property
    def trusted(self) -> bool:
        """Whether its commands count and its trials teach."""
        return not (self.state.suspect or self.swapped)

    @property
    def charge(self) -> float:
        """How near the open trial is to this focus's command, from 0 to 1."""
        return self.trial.charge if self.trial and self.trusted else 0.0

    def end(self, *, teaching: bool) -> None:
        """Hear that the trial's command is out. Only a warm-up, which hides it, teaches on."""
        if self.trial:
            self.trial.rewarded = not teaching

    def open(self, allowed_s: float, hold_s: float) -> None:
        state, timing = self.state, self.features.timing
        self._opened += 1
        self._adopt(self._refits.take(self._opened))
        if self._recent:
            discriminant = self._recent.discriminant
            self._levels = levels(discriminant, timing, state.rest_share, state.correction)
        self._trial_scores = []
        self.trial = (BurstTrial if isinstance(timing, BurstTiming) else MeanTrial)(
            timing,
            with_rest=self._with_rest,
            cue_s=self.features.samples / self._rate_hz,
            allowed_s=allowed_s,
            step_s=self._layout.step_s,
            hold_s=hold_s,
        )
        self._watch_leads()
        if self._leads and self.trusted:
            self._leads.remember()

    def step(self, window: Window) -> None:
        """Bring `shares` and the open trial up to date with one window."""
        self.follow_inputs()
        trial, recent = self.trial, self._recent
        counts = trial is not None and trial.add(window)
        if recent is None:
            self.shares = [1 / len(self.shares)] * len(self.shares)
            return
        if trial and counts and trial.clean_steps == 1:
            recent.restart()
        scores = recent.step(window)
        if trial and counts:
            trial.decide(window.time_s, recent.powers, recent.discriminant, self._levels)
            self._trial_scores.append(scores)
        self.shares = probabilities(scores, with_rest=self._with_rest)

    def close(self, label: int | None, *, teach: bool) -> Record | None:
        """End the open trial, void if `label` is None. Return its record, if it was judged."""
        trial, self.trial = self.trial, None
        if trial is None:
            return None
        if label is None or trial.broken:
            self.features.release(1.0)
            return None
        self._mix = [*self._mix, label][-_MIX_TRIALS:]
        classes = len(self.state.classes)
        self.features.release((len(self._mix) / classes + 1) / (self._mix.count(label) + 1))
        self._watch_leads(trial, label)
        if not (teach and trial.steps) or self.swapped:
            return None
        record = self._judge(trial, label)
        self._learn(trial, label)
        return record

    def hear_of_gap(self) -> None:
        if self._leads:
            self._leads.look_again()
        if self.trial:
            self.trial.broken = True

    def follow_inputs(self) -> None:
        """Fit again if the features have left a channel out."""
        if self.features.layout is self._layout:
            return
        self._layout, self._prior, self._recent = self.features.layout, self.features.prior(), None
        self.state.channels, self.state.sources = self.features.inputs, self._layout.channels
        self._refit(due=self._opened + 1)
        if self.trial:
            self.trial.broken = True

    def _refit(self, *, due: int) -> None:
        """Drop the fits that are under way, and begin one on what is remembered now."""
        self._refits = Refits()
        self._refits.start(self._prior, self.state.examples, due=due)

    def _adopt(self, discriminant: Discriminant | None) -> None:
        if discriminant:
            self._recent = RecentScores(discriminant, self.features.timing)

    def _disown_stream(self) -> None:
        self.state.disown_stream()
        self._recent = None
        self._refit(due=self._opened + (self.trial is None))
        if self.trial:
            self._adopt(self._refits.take(self._opened))

    def _watch_leads(self, trial: OpenTrial | None = None, label: int = 0) -> None:
        if self._leads is None:
            return
        before = self._leads.swapped
        if trial and trial.mostly_clean and trial.clean_steps:
            self._leads.weigh(trial.covariance, trial.clean_s, label)
        self._leads.look()
        if self._leads.swapped and not before:
            self._disown_stream()

    def _judge(self, trial: OpenTrial, label: int) -> Record:
        state, fits, before = self.state, None, self.state.suspect
        if self._recent and not before:
            fits = (1 / len(state.classes),) * len(state.classes)
            if trial.scores is not None and trial.mostly_clean:
                fits = likelihoods(self._recent.discriminant, trial.scores)
            if state.classes[label] == REST and len(self._trial_scores) > 1:
                state.note_rest(self._trial_scores)
        record = Record(label, None if before else trial.command, fits, trial.excess)
        state.note(record)
        if state.suspect and not before:
            self._disown_stream()
        return record

    def _learn(self, trial: OpenTrial, label: int) -> None:
        state, channels = self.state, self._layout.channels
        enough = trial.mostly_clean and trial.clean_s >= self.features.timing.shortest_s
        if state.frozen or state.suspect or not enough:
            return
        packed = Triangle(len(channels)).pack(trial.covariance).astype(np.float32)
        example = Example(label, state.streams, channels, packed, trial.clean_s)
        state.examples = remember(state.examples, example)
        state.learned[label] += 1
        learned = sum(state.learned)
        if learned <= _EAGER_TRIALS or learned % _REFIT_EVERY == 0:
            self._refits.start(self._prior, state.examples, due=self._opened + 2)
