"""The motor rhythms in a few visits' recordings, worked out once and then kept in a cache."""

from contextlib import suppress
from dataclasses import dataclass, field, replace

import bci
from bci.analysis import erd
from bci.errors import BciError
from bci.events import REST
from bci.language import _
from game.records.progress import Course
from game.records.progress.figures import Movements, movements_of
from game.records.report import cache
from game.records.sessions.counts import Performance
from game.records.sessions.summary import SessionSummary, StoredRecording
from game.records.storage.folder import Progress
from game.records.store import Store
from game.therapy.protocols import IMAGERY_S

_PLAYED_S = 3.0
"""How much of a played trial is analysed. A hit ends it early, and the reward follows."""
_FEWEST_TRIALS = 3
MOST_VISITS = 6


@dataclass
class Rhythms:
    """The ERD/ERS of one task, by the visit's number.

    It comes from the visit's last whole calibration, or else from its longest game.
    """

    imagined: dict[int, erd.Erd] = field(default_factory=dict)
    executed: dict[int, erd.Erd] = field(default_factory=dict)
    attempted: set[int] = field(default_factory=set)
    """The visits of `imagined` in which the patient was asked to try the movement instead."""


def gather(
    store: Store, course: Course, progress: Progress
) -> tuple[dict[Movements, Rhythms], list[str]]:
    """Return each task's rhythms, and a sentence for each recording that could not be used."""
    candidates: dict[tuple[Movements, bool], dict[int, SessionSummary]] = {}
    for visit in course.visits:
        for session in sorted(visit.visit.sessions, key=_fitness):
            if session.origin == course.origin and session.recordings and _has_trials(session):
                by_visit = candidates.setdefault((movements_of(session), session.executed), {})
                by_visit[visit.number] = session
    chosen = {
        (*kind, number): by_visit[number]
        for kind, by_visit in candidates.items()
        for number in _spread(list(by_visit))
    }
    found: dict[Movements, Rhythms] = {}
    problems = []
    for done, ((task, executed, number), session) in enumerate(chosen.items()):
        progress(done / len(chosen))
        try:
            analysed = _cached(store, session)
        except BciError:
            text = _("The recording of visit {number} could not be analysed, and is left out.")
            problems.append(text.format(number=number))
            continue
        rhythms = found.setdefault(task, Rhythms())
        (rhythms.executed if executed else rhythms.imagined)[number] = analysed
        if session.attempt and not executed:
            rhythms.attempted.add(number)
    return found, problems


def read_as_played(session: SessionSummary, stored: StoredRecording) -> bci.Recording:
    """Read a recording without the electrodes that the decoder went without."""
    recording = bci.read(stored.path)
    left_out = [name for name in recording.channels if name in session.signal.left_out]
    return replace(recording, bad_channels=left_out).without_bad_channels()


def _spread(numbers: list[int]) -> list[int]:
    """Return `MOST_VISITS` at most, evenly from the first to the last."""
    step = (len(numbers) - 1) / (MOST_VISITS - 1)
    return sorted({numbers[round(at * step)] for at in range(MOST_VISITS)})


def _fitness(session: SessionSummary) -> tuple[int, int]:
    if session.kind == "calibration":
        return 1, session.status == "complete"
    return 0, session.trials


def _has_trials(session: SessionSummary) -> bool:
    """Return whether it has trials of imagery. Those of the eyes or the jaw would map these."""
    if session.suspect or (session.verdict or {}).get("suspect"):
        return False
    if session.focus == "muscle" or session.swapped:
        return False
    if session.kind == "calibration":
        return session.trials > 0
    cued = session.by_origin.get(session.origin, Performance()).by_class.values()
    return bool(cued) and all(counts.trials >= _FEWEST_TRIALS for counts in cued)


def _cached(store: Store, session: SessionSummary) -> erd.Erd:
    name = f"erd-{cache.name_of(session)}.npz"
    with suppress(BciError):
        return erd.Erd.from_bytes(cache.recall(store, session.patient, name))
    first = session.recordings[0]
    recordings = [read_as_played(session, stored) for stored in session.recordings]
    analysed = erd.analyse(
        recordings,
        {each: first.markers.get(each, each) for each in session.classes if each != REST},
        trial_s=_PLAYED_S if session.kind == "play" else first.trial_s or IMAGERY_S,
    )
    if not any(recording.cut_short for recording in recordings):
        cache.keep(store, session.patient, name, analysed.to_bytes())
    return analysed
