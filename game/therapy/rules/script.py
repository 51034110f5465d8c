"""Runs rules that are written as a script, on a clock that the caller moves.

A script yields the time that it waits for. It wakes at exactly that time, or sooner with a command,
so what happens never depends on how often the clock is moved.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Generator
from typing import TypeVar

from bci.events import Command, Event, Guess, Origin

T = TypeVar("T")
Script = Generator[float, Command | Guess | None, T]
Emit = Callable[[Event], None]


class Interrupted(Exception):
    """Raised inside a script, where it waits, when play is paused."""


class Rules(ABC):
    """Runs the script that a subclass gives, and tells it of time, commands and pauses."""

    def __init__(self, emit: Emit, origin: Origin) -> None:
        self.origin = origin
        """The input in charge."""
        self.now_s = 0.0
        self.deadline_s = math.inf
        """When something next happens by itself."""
        self.finished = False
        self.in_trial = False
        self.in_break = False
        self._emit = emit
        self._paused = False
        self._running = self._script()

    @property
    @abstractmethod
    def expected(self) -> str | None:
        """The command that is due now, which is what a single switch sends."""

    @property
    def commands_count(self) -> bool:
        """False in a demonstration, a warm-up or a choice, when a command is only a `Guess`."""
        return True

    @property
    def choosing(self) -> bool:
        """Whether pictures are on offer, so that a `Guess` takes one."""
        return False

    @abstractmethod
    def _script(self) -> Script[None]:
        """Play to the end. After `Interrupted`, wait without limit: resuming ends that wait."""

    def begin(self) -> None:
        self._wake(lambda: next(self._running))

    def advance(self, time_s: float) -> None:
        while self.deadline_s <= time_s:
            self.now_s = max(self.now_s, self.deadline_s)
            self._wake(lambda: self._running.send(None))
        if not self.finished:
            self.now_s = max(self.now_s, time_s)

    def hear(self, event: Event) -> None:  # noqa: B027
        """Take note of what the decoder or a device says. It never wakes the script."""

    def command(self, command: Command | Guess) -> None:
        self.advance(command.time_s)
        if not (self._paused or self.finished):
            self._wake(lambda: self._running.send(command))

    def pause(self) -> None:
        """Hold the script until `resume`. A trial that is under way becomes void."""
        if not (self._paused or self.finished):
            self._paused = True
            self._wake(lambda: self._running.throw(Interrupted()))

    def resume(self) -> None:
        if self._paused and not self.finished:
            self._paused = False
            self._wake(lambda: self._running.send(None))

    def interrupt(self) -> None:
        """Give up the trial or the break that is under way, and go on."""
        if (self.in_trial or self.in_break) and not self._paused:
            self.pause()
            self.resume()

    def _wake(self, step: Callable[[], float]) -> None:
        try:
            self.deadline_s = step()
        except BaseException as end:
            self.finished, self.deadline_s = True, math.inf
            if not isinstance(end, StopIteration):
                raise

    def _wait(self, duration_s: float) -> Script[None]:
        return self._wait_until(self.now_s + duration_s)

    def _wait_until(self, time_s: float) -> Script[None]:
        """Wait until `time_s`, and ignore commands meanwhile."""
        while (yield time_s):
            pass

    def _once(self, part: Script[T]) -> Script[T | None]:
        """Play `part`. If a pause cuts it, wait for play to resume and return None."""
        try:
            return (yield from part)
        except Interrupted:
            yield math.inf
            return None
