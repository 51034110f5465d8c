"""What every output to another program shares: a thread of its own, and the same few messages."""

import logging
import time
from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Sequence
from threading import Event as Flag
from threading import Thread

from bci.computer.installation import install_advice
from bci.errors import OutputError
from bci.events import REST, Event, Evidence
from bci.language import _

_BACKLOG = 4096
_CLOSING_S = 2.0


class Sender(ABC):
    """One kind of output. The constructor opens it, and a `Worker` calls the other methods."""

    tick_s = 0.05

    def __init__(self, classes: Sequence[str]) -> None:
        self.commands = tuple(classes)
        self.classes = (*classes, REST)

    @abstractmethod
    def send(self, event: Event, heard_s: float) -> None:
        """Send one event, which was published at `heard_s` by `time.monotonic`."""

    @abstractmethod
    def close(self) -> None: ...

    def tick(self) -> None:  # noqa: B027
        """Do periodic work. It is called at least every `tick_s` seconds."""

    def probabilities(self, evidence: Evidence) -> list[float]:
        """Return a probability for each of the level's classes, and then for rest."""
        return [evidence.probabilities.get(name, 0.0) for name in self.classes]


class Worker:
    """Runs a `Sender` on its own thread, so that a slow or dead receiver never stalls the game.

    When too many events wait, the oldest are dropped.
    """

    def __init__(self, name: str, sender: Sender) -> None:
        self.name = name
        self.problem = ""
        self._sender = sender
        self._waiting: deque[tuple[Event, float]] = deque(maxlen=_BACKLOG)
        self._wake, self._closing = Flag(), False
        self._thread = Thread(target=self._run, name=f"output {name}", daemon=True)
        self._thread.start()

    def hear(self, event: Event) -> None:
        self._waiting.append((event, time.monotonic()))
        self._wake.set()

    def close(self) -> None:
        self._closing = True
        self._wake.set()
        self._thread.join(_CLOSING_S)

    def _run(self) -> None:
        try:
            while self._waiting or not self._closing:
                if not self._waiting:
                    self._wake.wait(self._sender.tick_s)
                    self._wake.clear()
                if self._waiting:
                    self._sender.send(*self._waiting.popleft())
                self._sender.tick()
        except Exception as error:  # each library fails in its own way, and the game must go on
            logging.getLogger(__name__).debug("Output %s failed", self.name, exc_info=True)
            text = _("The output {name} stopped working: {reason}.")
            self.problem = text.format(name=self.name, reason=error)
        finally:
            self._sender.close()


def missing_package(output: str, package: str) -> OutputError:
    """Return the refusal for an output whose library, `package` to pip, is not installed."""
    text = _("The output {name} needs another package.").format(name=output)
    return OutputError(f"{text} {install_advice(package)}")
