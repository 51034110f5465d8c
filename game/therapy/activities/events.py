"""What the director announces. None of it comes between a cue and its outcome."""

from dataclasses import dataclass
from typing import Literal

from bci.events import Event

SURPRISE = "surprise"
"""The option that leaves the next find to the game."""

ChoiceKind = Literal["activity", "find"]
Measure = Literal["hits", "run", "quickness", "quality"]


@dataclass(frozen=True)
class ChoiceOffered(Event):
    """Pictures are shown to choose from. It is sent again each time that another one is lit.

    A choice is no trial: it earns nothing, teaches nothing and moves no device.
    """

    kind: ChoiceKind
    options: tuple[str, ...]
    """The ids of activities, or of finds and `SURPRISE`."""
    lit: int | None
    """The option that a command now takes. None while the patient first looks at them all."""
    duration_s: float


@dataclass(frozen=True)
class Chosen(Event):
    """A choice ends."""

    kind: ChoiceKind
    option: str
    by_patient: bool
    """False where nobody chose in time, so that the game did."""


@dataclass(frozen=True)
class ActivityStarted(Event):
    """From now on, each movement that is made does the next of `steps`. A miss does none."""

    activity: str
    steps: tuple[str, ...]
    """A task of the scene for each movement."""
    goal: str = ""


@dataclass(frozen=True)
class ActivityEnded(Event):
    """The last step was made, or the game's trials ran out before that."""

    activity: str
    finished: bool


@dataclass(frozen=True)
class PersonalBest(Event):
    """A round that luck cannot explain was the patient's best so far by one measure."""

    measure: Measure
    value: float
    """A share of hits, a run of hits, seconds to a hit, or a quality from 0 to 1."""
    before: float | None = None
