"""Builds a sound database from all that can be read of a damaged one.

Where a patient's or a session's own row is lost, it is made again from the indexes, the events and
the files, so that what hangs from it is not lost with it.
"""

import json
import secrets
import sqlite3
from collections import defaultdict
from contextlib import closing, suppress
from functools import partial
from pathlib import Path
from typing import Any

from bci.events import REST
from bci.language import N_, _
from game.records.storage import folder, history, schema
from game.records.storage.codec import to_json
from game.records.storage.database import insert, local_now
from game.records.storage.pages import Pages, Row

_LOSSES = {
    "patients": N_("Some patients' details were lost. Check their forms, and fill them in again."),
    "plans": N_("Some plans were lost. Check each patient's plan."),
    "visits": N_("The answers and notes of some visits were lost. Their games are kept."),
    "sessions": N_("Some sessions were damaged. Those with trials were worked out from them."),
    "session_settings": N_("The settings of some sessions were lost."),
    "events": N_("Some single trials were lost. Their sessions' totals and EEG are kept."),
    "scores": N_("Some outcome scores were lost. Enter them again from paper."),
    "adverse_events": N_("Some adverse events were lost. Enter them again before anybody plays."),
    "screenings": N_("Some screenings were lost. Ask the questions again before any stimulation."),
    "models": N_("Some calibrations' results were lost. Calibrate again where one is missing."),
    "learners": N_("The choices of which visits a decoder learns from were lost."),
    "edits": N_(
        "The order of some edits was lost. After receiving a patient, check their records."
    ),
    "at_home": N_("Home mode may have ended. Hand the computer over again."),
}
_TYPES: dict[str, tuple[type, ...]] = {"TEXT": (str,), "INTEGER": (int,), "REAL": (int, float)}
_LONG_TEXT = 200

_Indexes = dict[str, dict[int, list[Any]]]
"""By the name of an index, its values for each row's number."""


def salvage(data: bytes, home: Path) -> tuple[sqlite3.Connection, tuple[str, ...]]:
    """Return a new database in memory, and a sentence for each kind of record that lost some."""
    pages = Pages(data)
    listed = (values for _rowid, values in pages.tree(1)[0] if len(values) == 5)
    trees = {name: pages.tree(root) for _kind, name, _table, root, _sql in listed if root}
    indexes: _Indexes = defaultdict(dict)
    for name, (entries, _faults) in trees.items():
        indexes[name] = {values[-1]: values for _rowid, values in entries}
    strays = list(pages.strays())
    rows = [*strays, *(row for found, _faults in trees.values() for row in found)]
    saved = _empty_database(pages.user_version or _likely_version(rows))
    with saved:
        saved.execute("BEGIN")
        harmed = _copy_rows(saved, trees, strays)
        remade = {
            "sessions": _remake_sessions(saved, indexes, home),
            "patients": _remake_patients(saved, indexes, home),
        }
        _cut_loose_ends(saved, home, trees.get("sqlite_sequence", ([], 0))[0])
    schema.migrate(saved)
    _mend_history(saved, remade)
    for table in sorted(harmed & {"adverse_events", "screenings"}):
        _hold_patients(saved, table, trees.get(f"{table}_of_patient", ([], 1)))
    harmed |= {table for table, ids in remade.items() if ids}
    notes = [_(text) for table, text in _LOSSES.items() if table in harmed]
    if gone := _sessions_on_disk(home) - {id for (id,) in saved.execute("SELECT id FROM sessions")}:
        text = _("Sessions lost whole: {count}. Only their EEG files are left, or a backup.")
        notes.insert(0, text.format(count=len(gone)))
    return saved, tuple(notes)


def _sessions_on_disk(home: Path) -> set[int]:
    places = home.glob(f"{folder.PATIENTS}/*/sessions/*")
    return {int(place.name) for place in places if place.name.isdecimal()}


def _empty_database(version: int) -> sqlite3.Connection:
    connection = sqlite3.connect(":memory:", isolation_level=None)
    schema.migrate(connection, to=version)
    return connection


def _likely_version(rows: list[Row]) -> int:
    """Return the format whose tables these rows fill best, for a file that has lost its header."""

    def filled(version: int) -> int:
        with closing(_empty_database(version)) as empty:
            tables = [_Table(empty, name) for name in _table_names(empty)]
        return sum(len(row[1]) == len(t.columns) and t.fits(row) for t in tables for row in rows)

    return max(range(schema.latest_version(), 0, -1), key=filled)


class _Table:
    """One table of the new database, which takes the rows that fit its columns."""

    def __init__(self, saved: sqlite3.Connection, name: str) -> None:
        self.name, self._saved = name, saved
        self.columns = saved.execute(f"PRAGMA table_info({name})").fetchall()
        keys = [(column[0], column[2]) for column in self.columns if column[5]]
        self._numbered = keys == [(0, "INTEGER")]
        """Its first column is the row's number, and is stored as NULL."""

    def fits(self, row: Row) -> bool:
        """Return whether a row may be this table's. It may lack columns that were added later."""
        rowid, values = row
        if len(values) > len(self.columns) or (rowid is None) != (self.name in ("events", "edits")):
            return False
        if self._numbered and values[0] is not None:
            return False
        for number, _name, kind, required, default, _key in self.columns:
            given = number < len(values)
            if given and values[number] is not None:
                if not isinstance(values[number], _TYPES[kind]):
                    return False
            elif required and (given or default is None):
                return False
        return True

    def add(self, row: Row) -> bool:
        """Store what can be trusted of a row, and return whether that was all of it."""
        if not self.fits(row):
            return False
        rowid, values = row
        fields = {column[1]: value for column, value in zip(self.columns, values, strict=False)}
        spoiled = [name for name, text in fields.items() if isinstance(text, str) and "\0" in text]
        for name in spoiled:
            start = fields[name].partition("\0")[0]
            if self.name == "events" or len(fields[name]) < _LONG_TEXT:
                return False
            # An empty tally is counted again from the events.
            fields[name] = "" if name == "tally" else {"{": "{}", "[": "[]"}.get(start[:1], start)
        if self._numbered:
            fields[self.columns[0][1]] = rowid
        try:
            insert(self._saved, self.name, fields)
        except sqlite3.IntegrityError:
            return False
        return not spoiled


def _copy_rows(
    saved: sqlite3.Connection, trees: dict[str, tuple[list[Row], int]], strays: list[Row]
) -> set[str]:
    """Fill the tables, and return those that may have lost a row."""
    tables = [_Table(saved, name) for name in _table_names(saved)]
    harmed = []
    for table in tables:
        rows, faults = trees.get(table.name, ([], 1))
        if sum(map(table.add, rows)) < len(rows) or faults:
            harmed.append(table)
    for row in strays:
        if fitting := [table for table in harmed if table.fits(row)]:
            min(fitting, key=lambda table: len(table.columns)).add(row)
    # Where only the list of tables was lost, every row was a stray and none is missing.
    return {table.name for table in harmed if table.name in trees}


def _remake_sessions(saved: sqlite3.Connection, indexes: _Indexes, home: Path) -> set[Any]:
    lost = indexes["sessions_of_patient"].keys() - {
        id for (id,) in saved.execute("SELECT id FROM sessions")
    }
    for id in lost:
        with suppress(ValueError, LookupError, TypeError, sqlite3.IntegrityError):
            insert(saved, "sessions", _session(saved, indexes, home, id))
    return lost


def _session(saved: sqlite3.Connection, indexes: _Indexes, home: Path, id: int) -> dict[str, Any]:
    def stored(query: str, *values: str) -> list[dict[str, Any]]:
        return [json.loads(text) for (text,) in saved.execute(query, (id, *values))]

    events = partial(stored, "SELECT data FROM events WHERE session_id = ? AND kind = ?")
    settings = (stored("SELECT settings FROM session_settings WHERE session_id = ?") or [{}])[0]
    ended = (events("SessionEnded") or [{}])[0]
    # An imported calibration has trials alone.
    started = (events("SessionStarted") or [{}])[0] or {
        "kind": "calibration" if events("Outcome")[0]["result"] == "recorded" else "play",
        "classes": sorted({cue["name"] for cue in events("Cue")} - {REST}),
        "origin": events("Outcome")[0]["origin"],
    }
    patient, started_at, _id = indexes["sessions_of_patient"][id]
    markers = {name: name for name in (*started["classes"], REST)}
    recordings = [
        {"path": p.relative_to(home).as_posix(), "markers": markers, "trial_s": None, "start_s": 0}
        for p in sorted(home.glob(folder.session_folder("*", id) + "/*.vhdr"))
    ]
    place = dict(zip(("seq", "uid"), indexes["sessions_in_order"].get(id, [])[1:], strict=False))
    return place | {
        "id": id,
        "patient": patient,
        "visit_id": indexes["sessions_of_visit"].get(id, [None])[0],
        "model_id": indexes["sessions_of_model"].get(id, [None])[0],
        "started_at": started_at,
        "status": ended.get("status", "interrupted"),
        "kind": started["kind"],
        "level": settings.get("level", {}).get("id", ""),
        "classes": to_json(started["classes"]),
        "source": started["origin"],
        "origin": started["origin"],
        "seed": to_json(settings.get("seed")),
        "executed": bool(settings.get("executed")),
        "assisted": bool(settings.get("assisted")),
        "software": "",
        "recordings": to_json(recordings),
        "tally": "",
    }


def _remake_patients(saved: sqlite3.Connection, indexes: _Indexes, home: Path) -> set[str]:
    ids, folders = (indexes[f"sqlite_autoindex_patients_{number}"] for number in (1, 2))
    known = {ids[rowid][0]: folders[rowid][0] for rowid in ids.keys() & folders.keys()}
    for patient, session in saved.execute("SELECT patient, id FROM sessions").fetchall():
        if patient not in known:
            for place in home.glob(folder.session_folder("*", session)):
                known[patient] = place.parent.parent.name
    owned = (t for t in _table_names(saved) if "patient" in history.columns(saved, t))
    named = {id for table in owned for (id,) in saved.execute(f"SELECT patient FROM {table}")}
    lost = (named | known.keys()) - {id for (id,) in saved.execute("SELECT id FROM patients")}
    empty = {"name": "", "condition": "", "notes": "", "archived": 0}
    for id in sorted(lost):
        row = {"id": id, "folder": known.get(id) or secrets.token_hex(6)}
        with suppress(sqlite3.IntegrityError):
            insert(saved, "patients", row | empty | {"created_at": local_now().isoformat()})
    return lost


def _cut_loose_ends(saved: sqlite3.Connection, home: Path, counters: list[Row]) -> None:
    """Drop references to lost rows, and never give a lost session's number to another."""
    for table in _table_names(saved):
        for key in saved.execute(f"PRAGMA foreign_key_list({table})").fetchall():
            parent, column, on_delete = key[2], key[3], key[6]
            change = "DELETE FROM {0}" if on_delete == "CASCADE" else "UPDATE {0} SET {1} = NULL"
            where = f" WHERE {column} NOT IN (SELECT id FROM {parent})"
            saved.execute(change.format(table, column) + where)
    saved.execute("INSERT OR IGNORE INTO session_settings SELECT id, '{}' FROM sessions")
    used = [*_sessions_on_disk(home)]
    used += [values[1] for _rowid, values in counters if values[0] == "sessions"]
    used += [id for (id,) in saved.execute("SELECT id FROM sessions")]
    saved.execute("DELETE FROM sqlite_sequence WHERE name = 'sessions'")
    saved.execute("INSERT INTO sqlite_sequence VALUES ('sessions', ?)", (max(used, default=0),))


def _mend_history(saved: sqlite3.Connection, remade: dict[str, set[Any]]) -> None:
    for table in history.ORDERED:
        saved.execute(f"UPDATE {table} SET uid = lower(hex(randomblob(12))) WHERE uid IS NULL")
    # Marked, these never win over the whole record that another computer has.
    for table, ids in remade.items():
        record = (
            f"{'id' if table == 'patients' else 'patient'}, ?, {history.identity(table, table)}"
        )
        named = f"SELECT {record} FROM {table} WHERE id = ?"
        for id in ids:
            saved.execute(f"DELETE FROM edits WHERE (patient, kind, uid) IN ({named})", (table, id))
            saved.execute(
                f"INSERT INTO edits SELECT *, ?, 0 FROM ({named})", (history.REMADE, table, id)
            )
    held = " UNION ALL ".join(f"SELECT seq FROM {table}" for table in (*history.ORDERED, "edits"))
    saved.execute("DELETE FROM sequence")
    saved.execute(f"INSERT INTO sequence SELECT coalesce(max(seq), 0) FROM ({held})")


def _hold_patients(saved: sqlite3.Connection, table: str, index: tuple[list[Row], int]) -> None:
    """Give each patient who lost a record of harm a severe event, which blocks play and arming.

    The table's index tells who did. If it is damaged too, anybody may have.
    """
    entries, faults = index
    held = {id for (id,) in saved.execute(f"SELECT id FROM {table}")}
    lost = {values[0] for _rowid, values in entries if values[-1] not in held}
    for (patient,) in saved.execute("SELECT id FROM patients").fetchall():
        if faults or patient in lost:
            saved.execute("UPDATE sequence SET last = last + 1")
            event = {"patient": patient, "kind": "other", "severity": "severe"}
            event |= {"day": local_now().date().isoformat(), "note": _(_LOSSES[table])}
            (seq,) = saved.execute("SELECT last FROM sequence").fetchone()
            insert(saved, "adverse_events", event | {"uid": secrets.token_hex(12), "seq": seq})


def _table_names(saved: sqlite3.Connection) -> list[str]:
    query = "SELECT name FROM sqlite_master WHERE type = 'table' AND name NOT LIKE 'sqlite%'"
    return [name for (name,) in saved.execute(query)]
