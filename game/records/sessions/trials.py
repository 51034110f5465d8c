"""A session's trials, one row each, put together from its events."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from bci.events import Command, Cue, Event, Origin, Outcome, Result
from game.therapy.events import DifficultyChanged, Reward

TRIAL_EVENTS = (Cue, Command, Outcome, Reward, DifficultyChanged)


@dataclass(frozen=True)
class Trial:
    trial: int
    cue: str
    movement: str
    start_s: float
    end_s: float
    allowed_s: float
    result: Result
    origin: Origin
    command: str | None
    delay_s: float | None
    difficulty: int | None
    points: int = 0
    first_command: str | None = None
    """The first command after the reaction time, even if the rules ignored it."""
    warm_up: bool = False
    teaches: bool = False
    placement: float = 0.0
    in_view: bool = True
    quality: float = 0.0


def collect_trials(events: Iterable[Event]) -> list[Trial]:
    """Return every trial that ended, rest trials and void ones included."""
    trials: list[Trial] = []
    cue: Cue | None = None
    first = None
    step = step_at_cue = None
    for event in events:
        if isinstance(event, DifficultyChanged):
            step = event.step
        elif isinstance(event, Cue):
            cue, step_at_cue, first = event, step, None
        elif isinstance(event, Command):
            # An outcome of stored format 1 does not name a command that the rules ignored.
            if cue and not first and event.time_s - cue.time_s > cue.reaction_s:
                first = event.name
        elif isinstance(event, Outcome):
            if cue is None or cue.trial != event.trial:
                cue, first = Cue(event.time_s, event.trial, event.cue, 0.0), None
            trials.append(_trial(cue, event, step_at_cue, first))
        elif isinstance(event, Reward) and trials and trials[-1].trial == event.trial:
            trials[-1] = replace(trials[-1], points=trials[-1].points + event.points)
    return trials


def _trial(cue: Cue, outcome: Outcome, step: int | None, first: str | None) -> Trial:
    return Trial(
        trial=outcome.trial,
        cue=outcome.cue,
        movement=cue.movement or outcome.cue,
        start_s=cue.time_s,
        end_s=outcome.time_s,
        allowed_s=cue.duration_s,
        result=outcome.result,
        origin=outcome.origin,
        command=outcome.command,
        delay_s=outcome.delay_s,
        difficulty=step,
        first_command=outcome.first_command or first or outcome.command,
        warm_up=outcome.warm_up,
        teaches=cue.teaches,
        placement=cue.placement,
        in_view=cue.in_view,
        quality=outcome.quality,
    )
