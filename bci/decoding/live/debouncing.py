"""What the decoders that hear of no trial share: probabilities in, debounced commands out."""

from collections.abc import Sequence

from bci.decoding.commands import Debouncer, RestEvidence, Timing
from bci.decoding.live.protocol import Step


class Debouncing:
    """Turns each step's probabilities into a `Step`, at a chosen rate of false commands."""

    def __init__(
        self, at_rest: RestEvidence, step_s: float, *, false_per_min: float, hold_s: float
    ) -> None:
        self.debouncer = Debouncer(at_rest.classes, step_s=step_s)
        self.false_per_min, self.hold_s = false_per_min, hold_s
        self._at_rest = at_rest
        self.set_strictness()
        self.debouncer.reset()

    def set_strictness(
        self, *, false_per_min: float | None = None, hold_s: float | None = None
    ) -> None:
        """Change how sure a command must be. What is not given stays as it is."""
        rate = self.false_per_min if false_per_min is None else false_per_min
        timing = Timing(dwell_s=self.hold_s if hold_s is None else hold_s)
        self.debouncer.resting, self.debouncer.threshold = self._at_rest.levels(rate, timing)
        self.debouncer.timing, self.false_per_min, self.hold_s = timing, rate, timing.dwell_s

    def step(self, time_s: float, shares: Sequence[float], *, spoiled: bool, held: bool) -> Step:
        """Take each class's probability. While `held`, evidence sinks and no command comes."""
        command = self.debouncer.step(shares, spoiled=spoiled or held)
        named = dict(zip(self._at_rest.classes, shares, strict=True))
        return Step(time_s, named, command, self.debouncer.charge, spoiled)


class IgnoresTrials:
    """The part of `Decoding` that a decoder which learns nothing has no use for."""

    _debouncing: Debouncing

    def open_trial(self, allowed_s: float, *, warm_up: bool = False) -> None:
        """Ignore a cue."""

    def close_trial(self, name: str | None, *, teach: bool = True) -> None:
        """Ignore the end of a trial."""

    def leave_out(self, electrodes: Sequence[str]) -> None:
        """Do nothing: what was learned needs these electrodes."""

    def rearm(self) -> None:
        """Forget the evidence so far, and any wait after a command."""
        self._debouncing.debouncer.reset()

    def set_strictness(
        self, *, false_per_min: float | None = None, hold_s: float | None = None
    ) -> None:
        """Change how sure a command must be. What is not given stays as it is.

        Parameters
        ----------
        false_per_min : float, optional
            How many commands a minute of rest may give.
        hold_s : float, optional
            How long the evidence must stay over the threshold, in seconds.

        Raises
        ------
        CalibrationError
            If the rate is not positive, or the time is negative.
        """
        self._debouncing.set_strictness(false_per_min=false_per_min, hold_s=hold_s)
