"""Each hemisphere's motor rhythm in a visit's movement trials, against its rest trials.

Rest trials have the same warning, length and feedback, so they are the yardstick here too.
"""

import json
from collections.abc import Iterator, Sequence
from contextlib import suppress
from statistics import median
from typing import Literal, NamedTuple

import numpy as np
from scipy import stats

from bci.decoding.focus import hears_motor_cortex
from bci.decoding.learning import hemisphere_powers
from bci.errors import BciError
from bci.events import REST
from bci.signal.recording import Floats, Recording
from bci.signal.trials import find_trials
from game.records.progress import Course
from game.records.report import cache
from game.records.report.rhythms import read_as_played
from game.records.sessions.summary import SessionSummary, StoredRecording
from game.records.storage.folder import Progress
from game.records.store import Store

Limb = Literal["left", "right", "legs"]
"""What moves: the left hand, the right hand or the legs."""

_REACTION_S = 0.5
_SHORTEST_S, _LONGEST_S = 1.1, 4.0
_FEWEST_TRIALS = 3


class Trials(NamedTuple):
    """One recording's log powers of the left and the right rhythm, each of shape (trials, 2)."""

    moving: Floats
    resting: Floats


class Estimate(NamedTuple):
    """A change in power as a share, so -0.3 is a fall of 30%, with its 95% interval."""

    change: float
    low: float
    high: float


Measured = dict[Limb, dict[int, list[Trials]]]
"""For each limb, the recordings of each visit, by its number."""


def estimate(recordings: Sequence[Trials]) -> tuple[Estimate, Estimate] | None:
    """Return the change in the left and in the right hemisphere, or None with too few trials.

    Each recording is compared within itself, since the power also depends on the cap's fitting.
    """
    usable = [each for each in recordings if len(each.moving) and len(each.resting)]
    sizes = np.array([[len(part) for part in each] for each in usable]).reshape(-1, 2)
    freedom = (sizes - 1).sum(axis=0)
    if freedom.min() < _FEWEST_TRIALS - 1:
        return None
    weights = sizes.prod(axis=1) / sizes.sum(axis=1)
    weights /= weights.sum()
    mean = weights @ np.array([each.moving.mean(0) - each.resting.mean(0) for each in usable])
    squares = np.array([[len(part) * part.var(axis=0) for part in each] for each in usable]).sum(0)
    variances = squares * (weights**2 @ (1 / sizes) / freedom)[:, None] + 1e-12
    # Welch's degrees of freedom: a hit ends a trial early, so the two kinds differ in spread.
    welch = variances.sum(axis=0) ** 2 / (variances**2 / freedom[:, None]).sum(axis=0)
    margin = stats.t.ppf(0.975, welch) * np.sqrt(variances.sum(axis=0))
    left, right = np.expm1([mean, mean - margin, mean + margin]).T.tolist()
    return Estimate(*left), Estimate(*right)


def gather(store: Store, course: Course, progress: Progress) -> Measured:
    """Measure every game of the course's input that the eyes or the jaw are not suspected in."""
    history = course.history
    games = [
        (visit.number, session)
        for visit in history.visits
        for session in visit.played
        if session.origin == history.origin and session.trials
        if not (session.suspect or session.swapped)
    ]
    found: Measured = {}
    for done, (number, session) in enumerate(games):
        progress(done / len(games))
        for powers in _cached(store, session):
            resting = np.array(powers.pop(REST, []))
            for name, moving in powers.items():
                if limb := _limb(name, session, course):
                    visits = found.setdefault(limb, {})
                    _add(visits.setdefault(number, []), np.array(moving), resting)
    return found


def _add(recordings: list[Trials], moving: Floats, resting: Floats) -> None:
    """Add a movement's trials. Two of one limb in one recording share its rest trials."""
    if recordings and recordings[-1].resting is resting:
        moving = np.vstack([recordings.pop().moving, moving])
    recordings.append(Trials(moving, resting))


def _limb(name: str, session: SessionSummary, course: Course) -> Limb | None:
    if name in ("close", "open", "wrist"):
        return session.side or course.patient.side
    limbs: dict[str, Limb] = {"left": "left", "right": "right"}
    return "legs" if name in ("stand", "sit", "feet") else limbs.get(name)


def _cached(store: Store, session: SessionSummary) -> Iterator[dict[str, list[list[float]]]]:
    """Yield each recording's log powers by class. One that cannot be read is named elsewhere."""
    for at, stored in enumerate(session.recordings):
        name = f"hemispheres-{cache.name_of(session)}-{at}.json"
        with suppress(ValueError):
            yield json.loads(cache.recall(store, session.patient, name))
            continue
        with suppress(BciError):
            recording = read_as_played(session, stored)
            powers = _log_powers(recording, stored, session)
            if not recording.cut_short:
                cache.keep(store, session.patient, name, json.dumps(powers).encode())
            yield powers


def _log_powers(
    recording: Recording, stored: StoredRecording, session: SessionSummary
) -> dict[str, list[list[float]]]:
    labels = {marker.label for marker in recording.markers}
    markers = {name: stored.markers.get(name, name) for name in (*session.classes, REST)}
    cued = {name: label for name, label in markers.items() if label in labels}
    if REST not in cued or not hears_motor_cortex(recording.channels):
        return {}
    trials = find_trials([recording], cued, _LONGEST_S, shortest_s=_SHORTEST_S)[0]
    if not trials:
        return {}
    # A shorter span has a lower log power, and hits are short. So no span outlasts the usual trial.
    usual_s = median(trial.duration_s for trial in trials)
    spans_s = [(t.onset_s + _REACTION_S, t.onset_s + min(t.duration_s, usual_s)) for t in trials]
    powers: dict[str, list[list[float]]] = {}
    for trial, pair in zip(trials, hemisphere_powers(recording, spans_s), strict=True):
        if np.isfinite(pair).all():
            powers.setdefault(trial.name, []).append(pair.tolist())
    return powers
