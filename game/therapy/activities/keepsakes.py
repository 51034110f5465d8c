"""What a session leaves for later visits. It is stored with the session's totals."""

from typing import TypedDict

from bci.events import Event
from game.therapy.activities.events import ActivityEnded, ActivityStarted, Chosen, PersonalBest


class Keepsakes(TypedDict, total=False):
    """The activities, the wish and the bests of one session. Its keys are stored."""

    begun: list[str]
    """The ids of the activities that were begun."""
    finished: list[str]
    wish: str
    """The find that was chosen for the next visit to this world, or `SURPRISE`."""
    bests: dict[str, float]
    """The personal bests that were set, by measure."""


def keep(keepsakes: Keepsakes, event: Event) -> None:
    """Add what one event leaves."""
    match event:
        case ActivityStarted():
            keepsakes.setdefault("begun", []).append(event.activity)
        case ActivityEnded(finished=True):
            keepsakes.setdefault("finished", []).append(event.activity)
        case Chosen(kind="find"):
            keepsakes["wish"] = event.option
        case PersonalBest():
            keepsakes.setdefault("bests", {})[event.measure] = event.value
