"""Which task a scene has set out: the next of an activity's, or else of the level's own."""

from collections import deque
from collections.abc import Callable, Collection, Sequence
from itertools import groupby
from typing import NamedTuple


class Job(NamedTuple):
    """One task, and the movements that finish it."""

    step: str
    movements: int
    goal: str = ""
    """The find that it is about, if any."""


class Steps:
    """Counts movements through a list of jobs.

    The level's `own` go round for ever, except while an activity's steps are under way.
    """

    def __init__(self, own: Sequence[Job]) -> None:
        self._own, self._place = own, 0
        self._activity: deque[Job] = deque()
        self.done = 0
        """The movements that were made in the present job."""

    @property
    def job(self) -> Job:
        return self._activity[0] if self._activity else self._own[self._place % len(self._own)]

    @property
    def in_activity(self) -> bool:
        return bool(self._activity)

    def left(self, step: str) -> int:
        """Return how many of the activity's movements still to come are of one step."""
        total = sum(job.movements for job in self._activity if job.step == step)
        return total - self.done * (self.in_activity and self.job.step == step)

    def begin(
        self, steps: Sequence[str], goal: str, known: Collection[str], most: Callable[[str], int]
    ) -> None:
        """Start an activity. Equal steps in a row are one job, of `most` movements at most.

        One with a step that is not `known` is left to the level's own tasks.
        """
        self._activity.clear()
        self.done = 0
        if all(step in known for step in steps):
            for step, run in groupby(steps):
                whole, rest = divmod(len(list(run)), most(step))
                counts = [most(step)] * whole + [rest] * (rest > 0)
                self._activity.extend(Job(step, count, goal) for count in counts)

    def count(self) -> bool:
        """Count one movement, and say whether it finished its job."""
        self.done += 1
        finished = self.done >= self.job.movements
        if finished:
            self.skip()
        return finished

    def skip(self) -> None:
        """Go on to the next job."""
        self.done = 0
        if self._activity:
            self._activity.popleft()
        else:
            self._place += 1
