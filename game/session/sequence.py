"""Runs several sessions one after another, as a command or the demo asks."""

from collections.abc import Callable, Iterable, Iterator

from bci.bus import Bus
from game.records import StoredModel
from game.session.session import Session

Step = Callable[[Bus], Session]
"""Makes a session when its turn comes."""


def run_in_turn(
    steps: Iterable[Step], attend: Callable[[Session], object] = Session.run
) -> Iterator[tuple[Session, StoredModel | None]]:
    """Yield each session once it has ended, with the model that a whole calibration gives.

    `attend` runs one to its end. None follows a session that was cut short.
    """
    for step in steps:
        session = step(Bus())
        attend(session)
        yield session, session.train() if session.awaits_training else None
        if session.status != "complete":
            return
