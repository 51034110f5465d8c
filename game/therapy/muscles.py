"""What the muscles did in each trial, worked out from the decoder's steps.

The figures are ratios to the same muscle's rest on the same day. None of them is a force.
"""

import math
from collections import defaultdict
from typing import NamedTuple

from bci.events import (
    Cue,
    Event,
    Evidence,
    Outcome,
    OutputChanged,
    Paused,
    SessionEnded,
    SessionStarted,
)

HELD_S = 0.25
"""A rise or a release counts once it has lasted this long."""


class MuscleTrial(NamedTuple):
    """One trial with EMG attached. It is stored as a list, so new fields go at the end."""

    trial: int
    cue: str
    effort_over_rest: float
    """The most active muscle's highest envelope over its rest, from the cue to the release."""
    active: bool
    """The arm tensed before the outcome, for a quarter of a second or enough for a muscle's hit."""
    onset_s: float | None
    """From the cue to that rise. None also if the arm was tense at the cue."""
    release_s: float | None
    """From the outcome until the arm had relaxed, or until the next cue if it never did. None if
    the arm was not active, or a stimulator or a pause came between."""
    cocontraction: float | None
    """The weaker of flexors and extensors over the stronger, above rest: 0 to 1. None unless the
    arm was active and both are known."""
    extensors_lead: bool | None = None
    """Whether the extensors were the stronger."""


class MuscleWatch:
    """Follows a session's events, and gives a trial's figures once its effort is over."""

    def __init__(self, *, decoded: bool = False) -> None:
        """With `decoded` the muscles drive the game, so a hit vouches for the briefest rise."""
        self._decoded = decoded
        self._relaxed, self._since_s = True, 0.0
        self._trial: _Trial | None = None

    def is_relaxed(self, time_s: float) -> bool:
        """Return whether the arm has been at rest for a moment by now. Without EMG it has."""
        return self._relaxed and time_s - self._since_s >= HELD_S

    def hear(self, event: Event) -> MuscleTrial | None:
        trial = self._trial
        match event:
            case Evidence() if event.muscles:
                return self._step(event)
            case SessionStarted():
                self._decoded = event.focus in ("muscle", "both")
            case Cue():
                ended = self._end(released_s=event.time_s)
                self._trial = _Trial(event)
                return ended
            case Outcome() if trial:
                trial.outcome = event
            case OutputChanged(state="on") if trial:
                # What follows is the stimulator's, so the rise that fired it need not have lasted.
                if trial.rose_s is None and not self._relaxed:
                    trial.rose_s = self._since_s
                return self._end(released_s=None)
            case Paused() | SessionEnded():
                return self._end(released_s=None)
        return None

    def _step(self, step: Evidence) -> MuscleTrial | None:
        if step.relaxed != self._relaxed:
            self._relaxed, self._since_s = bool(step.relaxed), step.time_s
        if not (trial := self._trial):
            return None
        outcome, settled = trial.outcome, step.time_s - self._since_s >= HELD_S
        # A command may come from the very start of a rise, so that may show just after it.
        last_s = outcome.time_s + HELD_S * bool(outcome.command) if outcome else math.inf
        tense = not self._relaxed and self._since_s <= last_s
        if tense and step.time_s <= last_s:
            trial.stirred_s = self._since_s
        if self._decoded and outcome and outcome.result == "hit" and trial.rose_s is None:
            trial.rose_s = trial.stirred_s
        if tense and settled and trial.rose_s is None and step.time_s > trial.cue.time_s + HELD_S:
            trial.rose_s = self._since_s
        if (
            step.time_s > last_s
            and not tense
            and (trial.rose_s is None or self.is_relaxed(step.time_s))
        ):
            return self._end(released_s=self._since_s)
        trial.add(step)
        return None

    def _end(self, *, released_s: float | None) -> MuscleTrial | None:
        trial, self._trial = self._trial, None
        return trial.figures(released_s) if trial else None


class _Trial:
    def __init__(self, cue: Cue) -> None:
        self.cue = cue
        self.outcome: Outcome | None = None
        self.rose_s: float | None = None
        self.stirred_s: float | None = None
        """When the latest rise began, however brief."""
        self._peak: float | None = None
        self._above_rest: defaultdict[str, float] = defaultdict(float)
        """Each channel's envelope above its rest, summed over the steps of effort."""

    def add(self, step: Evidence) -> None:
        self._peak = max(self._peak or 0.0, *step.muscles.values())
        if not step.relaxed:
            for channel, level in step.muscles.items():
                self._above_rest[channel] += level - 1

    def figures(self, released_s: float | None) -> MuscleTrial | None:
        cue, outcome, rose_s = self.cue, self.outcome, self.rose_s
        if outcome is None or outcome.result == "void" or self._peak is None:
            return None
        quiet = MuscleTrial(cue.trial, cue.name, _short(self._peak), False, None, None, None)
        if rose_s is None:
            return quiet
        active = quiet._replace(
            active=True,
            onset_s=_short(rose_s - cue.time_s) if rose_s > cue.time_s else None,
            release_s=None if released_s is None else _short(max(0, released_s - outcome.time_s)),
        )
        flexors, extensors = self._group("flex"), self._group("ext")
        if flexors is None or extensors is None or not max(flexors, extensors):
            return active
        together = _short(min(flexors, extensors) / max(flexors, extensors))
        return active._replace(cocontraction=together, extensors_lead=extensors > flexors)

    def _group(self, word: str) -> float | None:
        """Return the activity of the most active channel that has `word` in its name, if any."""
        sums = (total for name, total in self._above_rest.items() if word in name.lower())
        return max((max(0.0, total) for total in sums), default=None)


def _short(value: float) -> float:
    return round(float(value), 2)
