"""What is stored of a patient's learners: the therapist's choices, and saved states.

The recordings are the record. A saved state only spares learning from them again, so one that is
damaged or missing is passed over.
"""

import hashlib
import json
import secrets
import sqlite3
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from bci.decoding.focus import Focus, Hemispheres, Side
from bci.events import LIVE, REST, Origin
from game.records.clinic.patients import PatientRecords
from game.records.storage import folder
from game.records.storage.codec import to_json
from game.records.storage.database import insert

_DAYS_KEPT = 3
"""Each of these latest days keeps its last state, so that undoing a recent visit is quick."""
_WHERE = "patient = ? AND classes = ? AND origin = ?"


@dataclass(frozen=True)
class LearnerKey:
    """Names a learner. A patient has one for each set of movements, kind of input and focus.

    The therapist's choices hold for every focus alike.
    """

    patient: str
    classes: tuple[str, ...]
    """The commands, without rest, in any order."""
    origin: Origin = LIVE
    with_rest: bool = True
    """False for a replay that has no rest trials. It shares its sessions with the usual learner."""
    focus: Focus = "any"
    side: Side = "right"
    hemispheres: Hemispheres = "both"

    @property
    def listens_to(self) -> list[str]:
        """What sets its saved states apart from those of the patient's other focuses."""
        return [] if self.focus == "any" else [self.focus, self.side, self.hemispheres]


@dataclass(frozen=True)
class Choices:
    """What the therapist decided about one learner."""

    sessions: Mapping[int, bool]
    """By session, whether it is learned from. Others follow the usual rule."""
    frozen_after: int | None = None
    """While the learner is frozen, the `seq` of the last session that it may learn from."""


@dataclass(frozen=True)
class SavedState:
    """A learner as some sessions left it, in a file."""

    session_ids: tuple[int, ...]
    """The sessions that it has learned from, in order."""
    summary: dict[str, Any]
    """Its trials, forecast and drivers, so that a screen need not load it."""
    path: Path
    sha256: str

    def read(self) -> bytes | None:
        """Return the learner's bytes, or None if the file is missing or damaged."""
        return folder.read_intact(self.path, self.sha256)


class Learners(PatientRecords):
    _table = "learners"

    def choices(self, key: LearnerKey) -> Choices:
        rows = self._database.read(f"SELECT * FROM learners WHERE {_WHERE}", self._values(key))
        if not rows:
            return Choices({})
        sessions = {int(id): used for id, used in json.loads(rows[0]["sessions"]).items()}
        return Choices(sessions, rows[0]["frozen_after"])

    def choose(self, key: LearnerKey, used: Mapping[int, bool]) -> None:
        """Set, by session, whether the learner uses it. No recording is touched."""
        with self._database.writing() as connection:
            connection.execute(
                "UPDATE learners SET sessions = json_patch(sessions, ?) WHERE id = ?",
                (to_json(used), self._id(connection, key)),
            )

    def freeze(self, key: LearnerKey, *, frozen: bool = True) -> None:
        """Stop learning from sessions that begin after now, or go on learning."""
        newest = "coalesce(frozen_after, (SELECT max(seq) FROM sessions), 0)" if frozen else "NULL"
        with self._database.writing() as connection:
            query = f"UPDATE learners SET frozen_after = {newest} WHERE id = ?"
            connection.execute(query, (self._id(connection, key),))

    def teaching_sessions(self, patient: str) -> set[int]:
        """Return the patient's games that have a trial which teaches, and were not frozen."""
        events = "SELECT data FROM events WHERE session_id = game.id AND kind ="
        query = f"""SELECT id FROM sessions game WHERE patient = ? AND kind = 'play'
            AND EXISTS ({events} 'Cue' AND instr(data, '"teaches":true'))
            AND instr(({events} 'LearnerChanged' ORDER BY position LIMIT 1), '"frozen":false')"""
        return {id for (id,) in self._database.read(query, (self._patients.get(patient).id,))}

    def states(self, key: LearnerKey) -> list[SavedState]:
        """Return the saved states, newest first."""
        query = (
            "SELECT * FROM learner_states WHERE learner_id IN"
            f" (SELECT id FROM learners WHERE {_WHERE}) ORDER BY id DESC"
        )
        states = [
            SavedState(
                tuple(json.loads(row["session_ids"])),
                json.loads(row["summary"]),
                folder.inside(self._database.home, row["path"]),
                row["sha256"],
            )
            for row in self._database.read(query, self._values(key))
        ]
        return [
            state for state in states if _kind(state.summary) == (key.with_rest, *key.listens_to)
        ]

    def save(
        self, key: LearnerKey, session_ids: Sequence[int], data: bytes, summary: Mapping[str, Any]
    ) -> None:
        """Save a state, and drop those that are no longer worth their room."""
        home, owner = self._database.home, self._patients.get(key.patient)
        path = folder.model_path(owner.folder, f"{secrets.token_hex(6)}.learner")
        row: dict[str, Any] = {
            "created_at": self._database.stamp(),
            "session_ids": to_json(list(session_ids)),
            "summary": to_json({**summary, "listens_to": key.listens_to}),
            "path": path,
            "sha256": hashlib.sha256(data).hexdigest(),
        }
        with self._database.writing() as connection:
            learner_id = self._id(connection, key)
            insert(connection, "learner_states", row | {"learner_id": learner_id})
            folder.write_inside(home, path, data)
            dropped = _drop_old_states(connection, learner_id)
        for relative in dropped:
            with suppress(OSError):
                folder.inside(home, relative).unlink()

    def _values(self, key: LearnerKey) -> tuple[str, str, str]:
        classes = to_json(sorted(set(key.classes) - {REST}))
        return self._patients.get(key.patient).id, classes, key.origin

    def _id(self, connection: sqlite3.Connection, key: LearnerKey) -> int:
        values = self._values(key)
        add = "INSERT OR IGNORE INTO learners (patient, classes, origin) VALUES (?, ?, ?)"
        connection.execute(add, values)
        found = connection.execute(f"SELECT id FROM learners WHERE {_WHERE}", values)
        return int(found.fetchone()[0])


def _kind(summary: Mapping[str, Any]) -> tuple[object, ...]:
    """Return which of a row's learners a state is of. One from before format 3 heard `any`."""
    return (REST in summary.get("trials", ()), *summary.get("listens_to", ()))


def _drop_old_states(connection: sqlite3.Connection, learner_id: int) -> list[str]:
    """Keep, of the newest state's kind, the last of each recent day. Return the others' paths."""
    query = "SELECT * FROM learner_states WHERE learner_id = ? ORDER BY id"
    rows = connection.execute(query, (learner_id,)).fetchall()
    kinds = [_kind(json.loads(row["summary"])) for row in rows]
    rows = [row for row, kind in zip(rows, kinds, strict=True) if kind == kinds[-1]]
    last_of_day = {row["created_at"][:10]: row["id"] for row in rows}
    kept = sorted(last_of_day.values())[-_DAYS_KEPT:]
    dropped = [row for row in rows if row["id"] not in kept]
    connection.executemany("DELETE FROM learner_states WHERE id = ?", [(r["id"],) for r in dropped])
    return [row["path"] for row in dropped]
