"""Tells a live decoder what the rules are doing, in play and in a rebuild alike."""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import TYPE_CHECKING, Protocol, runtime_checkable

from bci.events import Command, Cue, Event, Guess, Outcome, OutputChanged, Paused, Resumed
from game.therapy.activities.events import ChoiceOffered, Chosen
from game.therapy.events import DifficultyChanged
from game.therapy.pulses import Pulses
from game.therapy.timing import CONSEQUENCE_S

if TYPE_CHECKING:
    from bci.decoding.live import Decoding, Notice, Step
    from bci.signal.recording import Floats

WIRED_EVENTS = (
    Cue,
    Outcome,
    DifficultyChanged,
    OutputChanged,
    Paused,
    Resumed,
    ChoiceOffered,
    Chosen,
)
"""What a learner must hear again of a stored game."""

_CLOSE_WITHIN_S = CONSEQUENCE_S - 0.02
_BLANK_AHEAD_S = 0.25


@runtime_checkable
class _Debounced(Protocol):
    """A decoder that may fire at any time, and then waits before it fires again."""

    def rearm(self) -> None: ...

    def set_strictness(self, *, false_per_min: float | None, hold_s: float | None) -> None: ...


@runtime_checkable
class _HeldToLuck(Protocol):
    def set_strictness(self, *, luck: float | None, hold_s: float | None) -> None: ...


class WiredDecoder:
    """A live decoder that follows a session's events. It hears a trial's class only at its end.

    A command is heard some samples late, and how many depends on the chunks. So that one signal
    gives one result, a trial that a command ended is closed at a set sample: when its time is up,
    or just before its consequence ends. A learner learns nothing from after the command.
    """

    def __init__(
        self,
        live: "Decoding",
        rate_hz: float,
        classes: Sequence[str],
        *,
        pulses: Pulses | None = None,
        on_taught: Callable[[], object] = bool,
    ) -> None:
        """`classes` are those that can teach `live`. `on_taught` follows each trial that does."""
        self._live, self._rate_hz, self._classes = live, rate_hz, classes
        self.pulses, self._on_taught = pulses or Pulses(), on_taught
        self._blanked_s = 0.0
        """How much of the coming signal a stimulator spoils."""
        self._cue: Cue | None = None
        self._outcome: Outcome | None = None
        self._choosing = False
        self._to_open: tuple[float, bool] | None = None
        self._since_cue = self._close_at = 0
        """In samples."""
        self._counts_from_s = 0.0

    @property
    def channels(self) -> Sequence[str]:
        return self._live.channels

    @property
    def notice(self) -> "Notice | None":
        return self._live.notice

    def push(self, chunk_uv: "Floats") -> Iterator["Step"]:
        """Decode samples of shape (channels, samples), in µV, as the steps are asked for."""
        length_s = chunk_uv.shape[1] / self._rate_hz
        # A trial opens with its first sample, so a gap just before that does not make it void.
        if self._to_open:
            (allowed_s, warm_up), self._to_open = self._to_open, None
            self._live.open_trial(allowed_s, warm_up=warm_up)
        if self._blanked_s:
            # A little at a time, since the device may go off early.
            self._live.blank(min(self._blanked_s, length_s + _BLANK_AHEAD_S))
            self._blanked_s = max(0.0, self._blanked_s - length_s)
        left = max(0, self._close_at - self._since_cue)
        self._since_cue += chunk_uv.shape[1]
        if self._outcome and left <= chunk_uv.shape[1]:
            yield from self._live.push(chunk_uv[:, :left])
            self.finish()
            chunk_uv = chunk_uv[:, left:]
        yield from self._live.push(chunk_uv)

    def skip_gap(self) -> None:
        self.finish()
        self._live.skip_gap()

    def leave_out(self, electrodes: Sequence[str]) -> None:
        self.finish()
        self._live.leave_out(electrodes)

    def blank(self, seconds: float) -> None:
        """Decode nothing for so long. The trial that fired the stimulator is learned first."""
        self._blanked_s = max(self._blanked_s, seconds)
        if self._blanked_s:
            self.finish()

    def hear(self, event: Event) -> None:
        match event:
            case DifficultyChanged():
                self._set_strictness(event)
            case Cue():
                self._begin(event.duration_s, warm_up=event.warm_up)
                self._cue, self._counts_from_s = event, event.time_s + event.reaction_s
            case Command() | Guess() if event.time_s <= self._counts_from_s:
                self._rearm()
            case Outcome() if self._cue:
                length_s = min(self._cue.duration_s, (event.delay_s or 0.0) + _CLOSE_WITHIN_S)
                self._outcome, self._close_at = event, math.ceil(length_s * self._rate_hz - 1e-6)
                if event.command is None:
                    self.finish()
            case ChoiceOffered() if event.lit is not None:
                self._begin(event.duration_s, warm_up=False)
                self._choosing = True
            case ChoiceOffered() | Chosen() | Paused():
                self._end_choice()
            case OutputChanged() | Resumed():
                if isinstance(event, OutputChanged):
                    self.pulses.hear(event)
                self._blanked_s = 0.0
                self.blank(self.pulses.over_s - event.time_s)

    def finish(self) -> None:
        """Close the trial now, if it has had its outcome."""
        cue, outcome = self._cue, self._outcome
        if cue and outcome:
            known = outcome.result != "void" and cue.name in self._classes
            self._cue = self._outcome = self._to_open = None
            self._live.close_trial(cue.name if known else None, teach=cue.teaches)
            if known and cue.teaches:
                self._on_taught()

    def _begin(self, allowed_s: float, *, warm_up: bool) -> None:
        self.finish()
        self._end_choice()
        self._to_open, self._since_cue = (allowed_s, warm_up), 0
        self._rearm()

    def _end_choice(self) -> None:
        """A choice is decoded as a trial whose class is never known, so it teaches nothing."""
        if self._choosing:
            self._choosing, self._to_open = False, None
            self._live.close_trial(None)

    def _rearm(self) -> None:
        """The wait after a command that did not count must not run on into the trial."""
        if isinstance(self._live, _Debounced):
            self._live.rearm()

    def _set_strictness(self, to: DifficultyChanged) -> None:
        if isinstance(self._live, _Debounced):
            self._live.set_strictness(false_per_min=to.false_per_min, hold_s=to.hold_s)
        elif isinstance(self._live, _HeldToLuck):
            self._live.set_strictness(luck=to.luck, hold_s=to.hold_s)
