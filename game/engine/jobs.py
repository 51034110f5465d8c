"""Slow work on other threads, with its result handed back on the main one."""

from collections.abc import Callable
from functools import partial
from queue import SimpleQueue
from threading import Thread
from typing import TypeVar

T = TypeVar("T")


class Jobs:
    def __init__(self) -> None:
        self._threads: list[Thread] = []
        self._finished: SimpleQueue[Callable[[], object]] = SimpleQueue()
        self.closing = False
        """The main thread draws no more frames, so a job must not wait for one."""

    @property
    def busy(self) -> bool:
        return any(thread.is_alive() for thread in self._threads) or not self._finished.empty()

    def start(
        self,
        work: Callable[[], T],
        on_done: Callable[[T], object],
        on_error: Callable[[Exception], object],
    ) -> None:
        def run() -> None:
            try:
                result = work()
            except Exception as error:
                self._finished.put(partial(on_error, error))
            else:
                self._finished.put(partial(on_done, result))

        thread = Thread(target=run, name="intenta-job", daemon=True)
        self._threads = [*(other for other in self._threads if other.is_alive()), thread]
        thread.start()

    def call_soon(self, action: Callable[[], object]) -> None:
        """Run `action` on the main thread in the next frame. Any thread may call this."""
        self._finished.put(action)

    def take_finished(self) -> list[Callable[[], object]]:
        return [self._finished.get() for _ in range(self._finished.qsize())]

    def wait(self, timeout_s: float) -> None:
        """Let work that may be writing come to its end."""
        self.closing = True
        for thread in self._threads:
            thread.join(timeout_s)
