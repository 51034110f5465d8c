"""A learner on a running stream: samples and trials in, steps out."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from bci.commands import HOLD_S
from bci.decoders.matrices import Triangle
from bci.errors import CalibrationError
from bci.events import REST
from bci.language import _
from bci.learning.covariances import CovarianceStream, Window
from bci.learning.discriminant import Discriminant, fit
from bci.learning.forecast import Record
from bci.learning.memory import Example, remember, usable
from bci.learning.refits import Refits
from bci.learning.scoring import RecentScores, likelihoods, probabilities
from bci.learning.state import State
from bci.learning.stopping import Levels, OpenTrial, levels
from bci.live import Notice, Step

_EAGER_TRIALS, _REFIT_EVERY = 48, 3
_MIX_TRIALS = 30
_SHORTEST_S = 0.7


def check_luck(luck: float) -> float:
    """Return `luck` if it is a share that a threshold can be set for."""
    if not 0 < luck <= 0.5:
        raise CalibrationError(
            _("Luck cannot be {luck:g}. Give a share over 0 and up to 0.5, such as 0.12.").format(
                luck=luck
            )
        )
    return float(luck)


class LiveLearner:
    """Decodes one stream and learns from its trials. `Learner.start` makes one.

    It gives the same steps however the samples are cut into chunks. Call it from one thread.
    """

    def __init__(self, state: State, channels: Sequence[str], rate_hz: float) -> None:
        self._state = state
        self._stream = CovarianceStream(state.classes, channels, rate_hz)
        self._layout = self._stream.layout
        self._commands = state.commands
        self._hold_s = HOLD_S
        self._refits = Refits()
        self._opened = 0
        self._mix: list[int] = []
        self._trial: OpenTrial | None = None
        self._trial_scores: list[list[float]] = []
        self._recent: RecentScores | None = None
        self._levels = Levels(0.0, math.inf)
        state.streams += 1
        state.channels = self._layout.channels
        if state.examples and not usable(state.examples, state.channels):
            # Another headset: what the last one showed says nothing of this one.
            state.records, state.shown, state.suspect, state.correction = (), False, False, 0.0
        self._adopt(fit(self._layout, state.examples))

    @property
    def channels(self) -> tuple[str, ...]:
        """The electrodes in use, by their 10-05 names where they have one."""
        return self._stream.layout.channels

    def open_trial(self, allowed_s: float, *, warm_up: bool = False) -> None:
        """Say that a cue was shown just after the last sample pushed, but not which.

        A trial that is still open becomes void.

        Parameters
        ----------
        allowed_s : float
            How long a command may take, in seconds.
        warm_up : bool
            True if a command will not show on screen. The trial then teaches to its end.
            Otherwise nothing after the command teaches.

        Raises
        ------
        CalibrationError
            If `allowed_s` is not a positive number.
        """
        if not 0 < allowed_s < math.inf:
            raise CalibrationError(
                _("A trial cannot be allowed {length:g} s. Give a time over 0.").format(
                    length=allowed_s
                )
            )
        self.close_trial(None)
        self._opened += 1
        self._adopt(self._refits.take(self._opened))
        state = self._state
        if self._recent:
            self._levels = levels(self._recent.discriminant, state.rest_share, state.correction)
        self._trial_scores = []
        self._stream.hold()
        self._trial = OpenTrial(
            state.classes,
            cue_s=self._stream.time_s,
            allowed_s=allowed_s,
            step_s=self._layout.step_s,
            hold_s=self._hold_s - HOLD_S,
            warm_up=warm_up,
        )

    def push(self, chunk_uv: ArrayLike) -> list[Step]:
        """Take the next samples, between trials too.

        Parameters
        ----------
        chunk_uv : array_like, shape (channels, samples)
            Any number of samples in µV, with the rows that `Learner.start` was given.

        Returns
        -------
        list of Step
            The decisions that these samples complete, eight a second. A trial gives one command
            at most, and none comes outside a trial.

        Raises
        ------
        CalibrationError
            If the chunk has another number of channels.
        """
        steps = [self._step(window) for window in self._stream.push(chunk_uv)]
        self._follow_electrodes()
        return steps

    def close_trial(self, name: str | None, *, teach: bool = True) -> None:
        """End the open trial, if there is one, and learn from it.

        Parameters
        ----------
        name : str or None
            The class that was cued, or None for a void trial.
        teach : bool
            False if the picture differed between the classes. The trial is then not learned, and
            does not count toward the forecast.

        Raises
        ------
        CalibrationError
            If `name` is not one of the learner's classes. The trial stays open.
        """
        classes = self._state.classes
        if name is not None and name not in classes:
            raise CalibrationError(
                _("This decoder has no class {name}. Choose one of: {names}.").format(
                    name=repr(name), names=", ".join(classes)
                )
            )
        trial, self._trial = self._trial, None
        if trial is None:
            return
        if name is None or trial.broken:
            self._stream.release(1.0)
            return
        label = classes.index(name)
        self._mix = [*self._mix, label][-_MIX_TRIALS:]
        self._stream.release((len(self._mix) / len(classes) + 1) / (self._mix.count(label) + 1))
        if teach and trial.steps:
            self._judge(trial, label)
            self._learn(trial, label)

    def skip_gap(self) -> None:
        """Say that the next sample does not follow the last. An open trial becomes void."""
        self._stream.skip_gap()
        if self._trial:
            self._trial.broken = True

    notice: Notice | None = None

    def blank(self, seconds: float) -> None:
        """Decode nothing from the next `seconds` of signal."""

    def leave_out(self, electrodes: Sequence[str]) -> None:
        """Go on without some electrodes, from the next trial on.

        One that stays flat for 6 s is left out unasked. The next stream uses them all again.

        Parameters
        ----------
        electrodes : sequence of str
            Their names, in any spelling. If they are all that is left, nothing changes.
        """
        self._stream.leave_out(electrodes)
        self._follow_electrodes()

    def set_strictness(self, *, luck: float | None = None, hold_s: float | None = None) -> None:
        """Change how sure a command must be, from the next trial on.

        Parameters
        ----------
        luck : float, optional
            The share of rest trials in which each command may come.
        hold_s : float, optional
            How long imagery must be held. The first quarter second is always asked for.

        Raises
        ------
        CalibrationError
            If `luck` is not over 0 and up to 0.5.
        """
        if luck is not None:
            self._state.luck = check_luck(luck)
        if hold_s is not None:
            self._hold_s = hold_s

    def _adopt(self, discriminant: Discriminant | None) -> None:
        if discriminant:
            self._recent = RecentScores(discriminant, self._layout.step_s)

    def _follow_electrodes(self) -> None:
        if self._stream.layout is self._layout:
            return
        self._layout, self._recent = self._stream.layout, None
        self._state.channels = self._layout.channels
        self._refits = Refits()
        self._refits.start(self._layout, self._state.examples, due=self._opened + 1)
        if self._trial:
            self._trial.broken = True

    def _step(self, window: Window) -> Step:
        self._follow_electrodes()
        classes, trial, recent = self._state.classes, self._trial, self._recent
        charge = dict.fromkeys(self._commands, 0.0)
        counts = trial is not None and trial.add(window)
        if recent is None:
            even = dict.fromkeys(classes, 1 / len(classes))
            return Step(window.time_s, even, None, charge, window.spoiled)
        if trial and counts and trial.clean_steps == 1:
            recent.restart()
        scores, command = recent.step(window), None
        if trial and counts:
            decided = trial.decide(window.time_s, recent.powers, recent.discriminant, self._levels)
            self._trial_scores.append(scores)
            if decided is not None and not self._state.suspect:
                command = self._commands[decided]
        if trial and not self._state.suspect:
            charge[self._commands[trial.leader]] = trial.charge
        shares = dict(zip(classes, probabilities(scores, classes), strict=True))
        return Step(window.time_s, shares, command, charge, window.spoiled)

    def _judge(self, trial: OpenTrial, label: int) -> None:
        state, fits = self._state, None
        if self._recent:
            even = np.full(len(state.classes), 1 / len(state.classes))
            scores = trial.scores if trial.mostly_clean and not state.suspect else None
            found = even if scores is None else likelihoods(self._recent.discriminant, scores)
            fits = tuple(found.tolist())
            if state.classes[label] == REST and len(self._trial_scores) > 1:
                state.note_rest(self._trial_scores)
        slow, fast = trial.excess.tolist()
        state.note(Record(label, None if state.suspect else trial.command, fits, (slow, fast)))

    def _learn(self, trial: OpenTrial, label: int) -> None:
        state = self._state
        if state.frozen or state.suspect or not trial.mostly_clean or trial.clean_s < _SHORTEST_S:
            return
        packed = Triangle(len(self.channels)).pack(trial.covariance).astype(np.float32)
        example = Example(label, state.streams, self.channels, packed, trial.clean_s)
        state.examples = remember(state.examples, example)
        state.learned[label] += 1
        learned = sum(state.learned)
        if learned <= _EAGER_TRIALS or learned % _REFIT_EVERY == 0:
            self._refits.start(self._layout, state.examples, due=self._opened + 2)
