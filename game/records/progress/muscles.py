"""What the muscles did in some games. Every figure is a ratio or a time, and none is a strength."""

from collections.abc import Iterable
from statistics import median
from typing import NamedTuple

from bci.events import REST
from game.records.sessions.summary import SessionSummary


class Activity(NamedTuple):
    """In how many trials a muscle rose from its rest."""

    active: int
    trials: int


class MuscleFigures(NamedTuple):
    """The medians of `MuscleTrial`'s figures over some games. One that no trial gave is None."""

    effort_over_rest: float | None
    effort_in_rest_trials: float | None
    """The yardstick: what the same figure comes to when no effort is asked for."""
    onset_s: float | None
    release_s: float | None
    cocontraction: float | None


def active_trials(games: Iterable[SessionSummary]) -> tuple[Activity, Activity]:
    """Return the activity in the movement trials, and in the rest trials."""
    trials = [trial for game in games for trial in game.muscle_trials]
    moving = [bool(trial.active) for trial in trials if trial.cue != REST]
    resting = [bool(trial.active) for trial in trials if trial.cue == REST]
    return Activity(sum(moving), len(moving)), Activity(sum(resting), len(resting))


def muscle_figures(games: Iterable[SessionSummary]) -> MuscleFigures:
    """Take the effort from every trial, and the other figures from those with an active muscle."""
    trials = [trial for game in games for trial in game.muscle_trials]
    active = [trial for trial in trials if trial.cue != REST and trial.active]
    return MuscleFigures(
        _median(trial.effort_over_rest for trial in trials if trial.cue != REST),
        _median(trial.effort_over_rest for trial in trials if trial.cue == REST),
        _median(trial.onset_s for trial in active),
        _median(trial.release_s for trial in active),
        _median(trial.cocontraction for trial in active),
    )


def _median(values: Iterable[float | None]) -> float | None:
    known = [value for value in values if value is not None]
    return median(known) if known else None
