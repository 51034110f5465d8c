"""Exports the records as CSV tables, from patients down to trials."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from operator import attrgetter
from pathlib import Path
from typing import Any

from bci.events import OutputChanged
from game.records.export.destination import Export, chosen_patients, staged, subject_label
from game.records.export.regional import regional_separators, separators_of
from game.records.export.spreadsheet import write_csv
from game.records.sessions.visits import AFTER, BEFORE
from game.records.storage import folder
from game.records.store import Store
from game.therapy.muscles import MuscleTrial

_Columns = dict[str, Callable[[Any], object]]
"""By a column's name, what takes its value from a row's record."""
_Keyed = tuple[tuple[object, ...], Any]
"""A row's first cells, which say whose it is, and its record."""


def _attributes(*paths: str, prefix: str = "") -> _Columns:
    return {prefix + path.rpartition(".")[2]: attrgetter(path) for path in paths}


def _entries(attribute: str, keys: Iterable[str]) -> _Columns:
    def entry(key: str) -> Callable[[Any], object]:
        return lambda item: (getattr(item, attribute) or {}).get(key)

    return {f"{attribute}_{key}": entry(key) for key in keys}


_PATIENTS = _attributes("affected_side", "language", "mmse", "mmse_flagged", "archived", "sessions")
_PATIENTS["bids_subject"] = subject_label
_PATIENTS |= _attributes("limb", "neglect", "aphasia", "focus", "hemispheres", "attempt")
_VISITS = (
    _attributes("started_at", "repetitions", "minutes")
    | {"guided": lambda visit: visit.id is not None}
    | _entries("before", BEFORE)
    | _entries("after", AFTER)
    | _attributes("treatment_minutes", "at_home")
)
_SESSIONS = (
    _attributes("started_at", "kind", "level", "status", "executed", "minutes")
    | {"origins": lambda session: " ".join(session.origins)}
    | _attributes("trials", "hits", "wrong", "counts.missed", "counts.assisted", "tally.void")
    | _attributes("false_commands", "overall.rest_s", "overall.false_per_min", "counts.delay_s")
    | {"chance_rate": lambda session: session.overall.chance_rate()}
    | _attributes("own.counts.trials", "own.counts.hits", "own.false_per_min", prefix="own_")
    | {"own_chance_rate": lambda session: session.own.chance_rate()}
    | _attributes("score", "stars", "tally.best_streak", "model_id", "decoder")
    | {"difficulty": attrgetter("tally.last_step")}
    | _entries("verdict", ("accuracy", "chance", "above_chance", "kappa"))
    | {"software": lambda session: f"Intenta {session.software}"}
    | _attributes("counts.warm_up", "overall.rest_trials", "overall.held", "suspect")
    | _attributes("tally.decoded_s", "tally.spoiled_s")
    | _entries("verdict", ["suspect"])
    | _attributes("counts.judged", "focus", "attempt", "side", "hemispheres")
    | {"left_out": lambda session: " ".join(session.signal.left_out)}
    | _attributes(
        "signal.losses", "signal.bridged_s", "signal.gaps", "signal.gap_s", "signal.late_s"
    )
    | {"notices": lambda session: " ".join(session.tally.notices)}
)
_TRIALS = _attributes("trial", "cue", "movement", "result", "origin", "command", "start_s")
_TRIALS |= _attributes("end_s", "allowed_s", "delay_s", "difficulty", "points")
_TRIALS |= _attributes("first_command", "warm_up", "teaches", "placement", "in_view", "quality")
_MUSCLES = _attributes(*MuscleTrial._fields)
_EVENTS = _attributes("day", "kind", "severity")
_DECISIONS = _attributes("decision", "decided_on")


def export_csv(
    store: Store,
    out: Path,
    *,
    patient: str | None = None,
    locale: str | None = "en",
    names: bool = False,
    overwrite: bool = False,
    progress: folder.Progress = lambda share: None,
) -> Export:
    """Write the tables into `out`. Names, personal dates and free text stay out unless `names`.

    With a `locale` of None, the separators are those of this computer's region.
    """
    marks = separators_of(locale) if locale else regional_separators(store.settings.load().language)
    out = out.expanduser().resolve()
    patients = chosen_patients(store, patient)
    visits = [
        ((each.id, number), visit)
        for each in patients
        for number, visit in enumerate(store.visits.list(each.id), 1)
    ]
    sessions = [((*key, each.id), each) for key, visit in visits for each in visit.sessions]
    private = _attributes("name", "condition", "notes", "onset", "born", "goals") if names else {}
    note = _attributes("note") if names else {}
    given_by = _attributes("therapist") if names else {}
    decided_by = _attributes("decided_by", "decision_note") if names else {}
    keys = ["patient", "visit", "session", "kind", "level", "executed"]

    with staged(store, out, overwrite=overwrite) as scratch:

        def write(name: str, first: list[str], columns: _Columns, items: Iterable[Any]) -> None:
            rows = ([*key, *(get(item) for get in columns.values())] for key, item in items)
            write_csv(scratch / f"{name}.csv", [*first, *columns], rows, marks)

        write("patients", keys[:1], _PATIENTS | private, (([p.id], p) for p in patients))
        write("visits", keys[:2], _VISITS | note | given_by, visits)
        write("sessions", keys[:3], _SESSIONS, sessions)
        write("trials", keys, _TRIALS, _trials(store, sessions, progress))
        efforts = ((key, trial) for key, session in sessions for trial in session.muscle_trials)
        write("muscles", keys[:3], _MUSCLES, efforts)
        scores = _scores(store, [each.id for each in patients])
        write("scores", ["patient", "day", "instrument", "part", "value"], note, scores)
        harms = (([p.id], event) for p in patients for event in store.adverse_events.list(p.id))
        write("adverse_events", keys[:1], _EVENTS | note | _DECISIONS | decided_by, harms)
        changes = (
            (key, change)
            for key, session in sessions
            for change in store.sessions.events(session.id, kinds=[OutputChanged])
        )
        write("devices", keys[:3], _attributes("time_s", "output", "state", "reason"), changes)
    progress(1.0)
    return Export(out, len(sessions))


def _trials(
    store: Store, sessions: Sequence[_Keyed], progress: folder.Progress
) -> Iterator[_Keyed]:
    for done, (key, session) in enumerate(sessions):
        progress(done / len(sessions))
        for trial in store.sessions.trials(session.id):
            yield (*key, session.kind, session.level, session.executed), trial


def _scores(store: Store, patients: Iterable[str]) -> Iterator[_Keyed]:
    for patient in patients:
        for score in store.scores.list(patient):
            index = {} if score.index is None else {"index": score.index}
            for part, value in (score.parts | index).items():
                yield (patient, score.day, score.instrument, part, value), score
