"""Begins sessions, finds those whose program died, and reads them back."""

import builtins
import json
import sqlite3
from collections.abc import Iterable, Mapping, Sequence
from contextlib import ExitStack, suppress
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from typing import Any
from weakref import WeakSet

import game
from bci.decoding.focus import Focus
from bci.errors import BciError, StorageError
from bci.events import DECODED_ORIGINS, REST, Event, Evidence, Origin
from bci.language import _
from game.records.clinic.patients import Patients
from game.records.sessions import evidence
from game.records.sessions.log import SessionLog
from game.records.sessions.summary import Kind, SessionSummary, read_summary
from game.records.sessions.tally import VERSION, Counter, Tally
from game.records.sessions.trials import TRIAL_EVENTS, Trial, collect_trials
from game.records.storage import codec, folder
from game.records.storage.database import Database, insert
from game.records.storage.locks import Claim, is_running, session_lock

_SELECT = """SELECT sessions.*, models.decoder, models.verdict
    FROM sessions LEFT JOIN models ON models.id = model_id"""


@dataclass(frozen=True)
class Standing:
    """What a patient has earned in a level, over all visits."""

    stars: int
    """The stars of all the rounds played in this level."""
    best_stars: int
    """The stars of the best round, from 0 to 3."""
    best_streak: int
    best_score: int
    step: int
    """The difficulty that the last session ended on."""
    sessions: int
    total_stars: int
    """The stars of all levels together."""


class Sessions:
    def __init__(self, database: Database, patients: Patients) -> None:
        self._database = database
        self._patients = patients
        self._logs: WeakSet[SessionLog] = WeakSet()

    def begin(
        self,
        *,
        patient: str,
        kind: Kind,
        level: str,
        settings: Mapping[str, Any],
        source: str,
        origin: Origin,
        seed: int | None,
        classes: Iterable[str],
        model_id: int | None = None,
        visit_id: int | None = None,
        executed: bool = False,
        assisted: bool = False,
        started_at: datetime | None = None,
    ) -> SessionLog:
        commands = [name for name in classes if name != REST]
        row = {
            "patient": self._patients.get(patient).id,
            "visit_id": visit_id,
            "model_id": model_id,
            "started_at": self._database.stamp(started_at),
            "status": "running",
            "kind": kind,
            "level": level,
            "classes": codec.to_json(commands),
            "source": source.encode(errors="backslashreplace").decode(),
            "origin": origin,
            # As text: a seed may not fit SQLite's 64 bits.
            "seed": codec.to_json(seed),
            "executed": executed,
            "assisted": assisted,
            "software": game.__version__,
        }
        with ExitStack() as on_failure:
            with self._database.writing() as connection:
                id = insert(connection, "sessions", row)
                stored = {"session_id": id, "settings": codec.to_json(settings)}
                insert(connection, "session_settings", stored)
                claim = Claim(self._database.home, session_lock(id))
                on_failure.callback(claim.close)
            on_failure.pop_all()
        log = SessionLog(
            self._database,
            claim,
            id=id,
            files=self._files(patient, id),
            classes=commands,
            origin=origin,
            alternating=_alternates(settings),
        )
        self._logs.add(log)
        return log

    def get(self, id: int) -> SessionSummary:
        found = self._summaries("WHERE sessions.id = ?", (id,)) if 0 < id < 2**63 else []
        if not found:
            text = _("There is no session {id}. See those stored with `intenta sessions`.")
            raise BciError(text.format(id=id))
        return found[0]

    def list(self, patient: str | None = None) -> builtins.list[SessionSummary]:
        """Return one patient's sessions, or everybody's, oldest first and with calibrations."""
        if patient is None:
            return self._summaries("", ())
        return self._summaries("WHERE sessions.patient = ?", (self._patients.get(patient).id,))

    def settings(self, id: int) -> dict[str, Any]:
        """Return the level's settings as they were when the session began."""
        return self._settings(self.get(id).id)

    def level_of(self, id: int) -> dict[str, Any]:
        """Return the copy of its level that a session kept. It is empty if that was lost."""
        level = self.settings(id).get("level")
        return level if isinstance(level, dict) else {}

    def events(self, id: int, *, kinds: Iterable[type[Event]] = ()) -> builtins.list[Event]:
        """Return the events in the order written: all of them, or those of some `kinds`."""
        return self._events(self.get(id).patient, id, [kind.__name__ for kind in kinds])

    def trials(self, id: int) -> builtins.list[Trial]:
        return collect_trials(self.events(id, kinds=TRIAL_EVENTS))

    def standing(
        self, patient: str, level: str, *, origin: Origin | None = None, focus: Focus | None = None
    ) -> Standing:
        """Return what was earned in a level. With `origin` or `focus`, the step is theirs alone."""
        played = [session for session in self.list(patient) if session.kind == "play"]
        here = [session for session in played if session.level == level]
        steps = [
            session.tally.last_step
            for session in here
            if session.tally.last_step is not None
            and (origin is None or session.origins == (origin,))
            and focus in (None, session.focus)
        ]
        return Standing(
            stars=sum(session.stars for session in here),
            best_stars=max((n for session in here for n in session.tally.round_stars), default=0),
            best_streak=max((session.tally.best_streak for session in here), default=0),
            best_score=max((session.score for session in here), default=0),
            step=steps[-1] if steps else 0,
            sessions=len(here),
            total_stars=sum(session.stars for session in played),
        )

    def total_stars(self, patient: str) -> int:
        return sum(session.stars for session in self.list(patient))

    def mark_interrupted(self) -> builtins.list[int]:
        """Find sessions whose program died. One that another copy is running is left alone."""
        query = "SELECT id FROM sessions WHERE status = 'running'"
        home = self._database.home
        dead = [id for (id,) in self._database.read(query) if not is_running(home, id)]
        # Its owner may have closed it between the query and the look at its lock.
        dead = [id for (id,) in self._database.read(query) if id in dead] if dead else []
        for id in dead:
            # Where the disk refuses, it is still shown as interrupted, and marked another day.
            with suppress(StorageError):
                self._interrupt(id)
        return dead

    def abandon_open_logs(self) -> None:
        for log in list(self._logs):
            with suppress(StorageError):
                log.close("interrupted")
            log.abandon()

    def _interrupt(self, id: int) -> None:
        with self._database.writing() as connection:
            query = "SELECT recordings FROM sessions WHERE id = ? AND status = 'running'"
            for (listed,) in connection.execute(query, (id,)).fetchall():
                kept = [each for each in json.loads(listed) if self._was_begun(each["path"])]
                connection.execute(
                    "UPDATE sessions SET status = 'interrupted', recordings = ? WHERE id = ?",
                    (codec.to_json(kept), id),
                )

    def _was_begun(self, relative: str) -> bool:
        """Return whether a recording has samples. A program killed as it began one leaves none."""
        header = folder.inside(self._database.home, relative)
        for path in header.parent.glob(f"{header.stem}.*"):
            folder.make_private(path)
        samples = header.with_suffix(".eeg")
        return samples.exists() and samples.stat().st_size > 0

    def _summaries(self, where: str, values: Sequence[object]) -> builtins.list[SessionSummary]:
        dead = self.mark_interrupted()
        rows = self._database.read(f"{_SELECT} {where} ORDER BY sessions.seq", values)
        home = self._database.home
        tallies = [_stored_tally(row) for row in rows]
        recounted = {
            row["id"]: self._recount(row)
            for row, tally in zip(rows, tallies, strict=True)
            if not tally
        }
        self._keep_tallies(recounted)
        return [
            read_summary(row, home, tally or recounted[row["id"]], dead=row["id"] in dead)
            for row, tally in zip(rows, tallies, strict=True)
        ]

    def _recount(self, row: sqlite3.Row) -> Tally:
        """Work out a session's totals again from its events."""
        alternating = False
        with suppress(ValueError, TypeError, IndexError):
            alternating = _alternates(self._settings(row["id"]))
        counter = Counter(json.loads(row["classes"]), alternating=alternating)
        for event in self._events(row["patient"], row["id"]):
            counter.count(event)
        return counter.tally

    def _keep_tallies(self, tallies: Mapping[int, Tally]) -> None:
        """Store recounted totals. Where the disk refuses, they are counted again next time."""
        if tallies:
            with suppress(StorageError), self._database.writing(sync=False) as connection:
                connection.executemany(
                    "UPDATE sessions SET tally = ? WHERE id = ? AND status != 'running'",
                    [(tally.dumps(), id) for id, tally in tallies.items()],
                )

    def _settings(self, id: int) -> dict[str, Any]:
        query = "SELECT settings FROM session_settings WHERE session_id = ?"
        return dict(json.loads(self._database.read(query, (id,))[0]["settings"]))

    def _events(self, patient: str, id: int, names: Sequence[str] = ()) -> builtins.list[Event]:
        """Join the events in the database with the decisions in the session's folder."""
        only = f"AND kind IN ({', '.join('?' * len(names))})" if names else ""
        query = f"SELECT position, time_s, kind, data FROM events WHERE session_id = ? {only}"
        rows = self._database.read(query, (id, *names))
        events = {position: event for position, *row in rows if (event := codec.decode(*row))}
        if not names or Evidence.__name__ in names:
            events.update(evidence.read(self._files(patient, id)))
        return [events[position] for position in sorted(events)]

    def _files(self, patient: str, id: int) -> Path:
        relative = folder.session_folder(self._patients.get(patient).folder, id)
        return folder.inside(self._database.home, relative)


def _stored_tally(row: sqlite3.Row) -> Tally | None:
    """Return a session's stored totals, or None if they are damaged or lack the responses."""
    try:
        tally = Tally.loads(row["tally"])
        outdated = tally.version < VERSION and row["kind"] == "play"
    except (ValueError, TypeError, KeyError, AttributeError):
        return None
    return None if outdated and tally.by_origin.keys() & DECODED_ORIGINS else tally


def _alternates(settings: Mapping[str, Any]) -> bool:
    """Return whether a session's level cues its movements in turn."""
    try:
        return bool(settings["level"]["trials"]["order"] == "alternate")
    except (KeyError, TypeError):
        return False
