"""The order of the cues, and the places of their targets."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import cycle, islice
from random import Random

from bci.events import REST
from game.therapy.level import Level

GRACE_S = 0.5
"""A command comes a little after the imagery that made it, so a recorded trial gets this more."""

_FIRST_PLACEMENT = 0.35
_USUAL_PLACEMENTS = (0.4, 0.7)
_SIGNS = {"left": -1.0, "right": 1.0}


@dataclass(frozen=True)
class RecordedTrial:
    """A trial of a replay, whose time and class the recording gives."""

    time_s: float
    name: str
    duration_s: float


def draw_round(
    level: Level, trials: int, neglected: str | None, rng: Random, *, first: bool = False
) -> list[str]:
    """Shuffle `trials` imagery cues with their rest trials. A game's `first` cue is never rest."""
    if level.neglect and neglected:
        (other,) = set(level.classes) - {neglected}
        favoured = round(level.neglect.share * trials)
        cues = [neglected] * favoured + [other] * (trials - favoured)
    else:
        cues = list(islice(cycle(rng.sample(level.classes, len(level.classes))), trials))
    rng.shuffle(cues)
    # Rounded at random, so that rounds of any length give the same share in the long run.
    for _ in range(math.floor(round(level.trials.rests_per_trial * trials, 6) + rng.random())):
        cues.insert(rng.randint(int(first), len(cues)), REST)
    return cues


def warm_up_cues(level: Level, rng: Random) -> Iterator[str]:
    """Give cues without end, one in three of them rest.

    The learner can judge no trial before it has two of each class, so those come first.
    """
    block = [*islice(cycle(level.classes), 2), REST] * 2
    first, *others = [*rng.sample(level.classes, len(level.classes)), REST] * 2
    yield from [first, *rng.sample(others, len(others))]
    while True:
        yield from rng.sample(block, len(block))


def place(level: Level, name: str, neglected: str | None, progress: float, rng: Random) -> float:
    """Return a target's place, from -1 to 1. Rest goes where the level's movements might.

    On a neglected side, targets move outward as `progress` goes from 0 to 1.
    """
    side = rng.choice(level.classes) if name == REST else name
    if side == neglected:
        return _SIGNS[side] * (_FIRST_PLACEMENT + (1 - _FIRST_PLACEMENT) * progress)
    return _SIGNS.get(side, 0.0) * rng.uniform(*_USUAL_PLACEMENTS)


def first_trials(trials: Sequence[RecordedTrial], count: int | None) -> list[RecordedTrial]:
    """Cut the list after its `count`-th imagery trial."""
    imagery = [index for index, trial in enumerate(trials) if trial.name != REST]
    return list(
        trials if count is None or count >= len(imagery) else trials[: imagery[count - 1] + 1]
    )
