"""Fits the discriminant again on another thread, and hands it over at a fixed trial."""

from collections import deque
from collections.abc import Sequence
from concurrent.futures import Future
from threading import Thread

from bci.decoding.learning.discriminant import Discriminant, fit
from bci.decoding.learning.memory import Example
from bci.decoding.learning.priors import Prior


class Refits:
    """A refit that starts after trial n judges from trial n + 2 on, however long it took.

    So one signal gives one result. It has a whole trial in which to finish, and only a stream that
    runs far faster than real time ever waits for it.
    """

    def __init__(self) -> None:
        self._waiting: deque[tuple[int, Future[Discriminant | None]]] = deque()

    def start(self, prior: Prior, examples: Sequence[Example], *, due: int) -> None:
        """Begin a fit that is to be used from the trial with the number `due`."""
        future: Future[Discriminant | None] = Future()

        def work() -> None:
            try:
                future.set_result(fit(prior, examples))
            except BaseException as error:
                future.set_exception(error)

        self._waiting.append((due, future))
        Thread(target=work, name="refit").start()

    def take(self, trial: int) -> Discriminant | None:
        """Return the newest fit that is due by this trial, if there is one."""
        newest = None
        while self._waiting and self._waiting[0][0] <= trial:
            newest = self._waiting.popleft()[1].result()
        return newest
