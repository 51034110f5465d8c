"""A session's trials, one row each, put together from its events."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from bci.events import Command, Cue, Event, Origin, Outcome, Result
from game.therapy.answer import Answer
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
    answer: Answer | None = None
    step = step_at_cue = None
    for event in events:
        if isinstance(event, DifficultyChanged):
            step = event.step
        elif isinstance(event, Cue):
            answer, step_at_cue = Answer(event), step
        elif isinstance(event, Command) and answer:
            answer.hear(event)
        elif isinstance(event, Outcome):
            if answer is None or answer.cue.trial != event.trial:
                answer = Answer(Cue(event.time_s, event.trial, event.cue, 0.0))
            trials.append(_trial(answer, event, step_at_cue))
        elif isinstance(event, Reward) and trials and trials[-1].trial == event.trial:
            trials[-1] = replace(trials[-1], points=trials[-1].points + event.points)
    return trials


def _trial(answer: Answer, outcome: Outcome, step: int | None) -> Trial:
    cue = answer.cue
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
        first_command=answer.name_at(outcome),
        warm_up=outcome.warm_up,
        teaches=cue.teaches,
        placement=cue.placement,
        in_view=cue.in_view,
        quality=outcome.quality,
    )
