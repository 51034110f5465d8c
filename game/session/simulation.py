"""Shows a session's screen to a simulated patient, who cannot see the window."""

from typing import Protocol, runtime_checkable

from bci.events import Cue, Event, Evidence, Outcome
from bci.inputs.sources import CueFollower, Source
from game.therapy.events import Progress
from game.therapy.level import Level
from game.therapy.rules.self_paced import simulated_intent

_STEP_S, _MOVEMENT_S = 0.125, 1.5


@runtime_checkable
class Onlooker(Protocol):
    """A follower of cues who also sees where the target is, and the limb."""

    def attend(self, placement: float, ago_s: float = 0.0) -> None: ...

    def watch(self, name: str, extent: float, length_s: float, ago_s: float = 0.0) -> None: ...


def show(source: Source, level: Level, event: Event, read_s: float) -> None:
    """Pass on what `event` puts on the screen. `read_s` is how far the source has been read."""
    # Looking a protocol up is slow, and most events show nothing.
    seen = isinstance(event, Cue | Outcome | Progress) or (
        isinstance(event, Evidence) and any(event.charge.values())
    )
    if not seen or not isinstance(source, CueFollower):
        return
    ago_s = max(0.0, read_s - event.time_s)
    match event:
        case Cue():
            source.follow(event.name, ago_s)
        case Outcome():
            source.follow(None, ago_s)
        case Progress(trials=0):
            source.follow(simulated_intent(level, event.time_s), ago_s)
    if not isinstance(source, Onlooker):
        return
    match event:
        case Cue():
            source.attend(event.placement, ago_s)
        case Evidence():
            for name, charge in event.charge.items():
                source.watch(name, charge, _STEP_S, ago_s)
        case Outcome(result="hit" | "assisted"):
            source.watch(event.cue, 1.0, _MOVEMENT_S, ago_s)
