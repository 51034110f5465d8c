"""A patient's rows in a form that is the same on every computer, and the way there and back.

Row numbers and paths belong to one computer. Here a row is named by its identity, as is each row
that it refers to, and a file by its last name.
"""

import json
import re
import sqlite3
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import PurePosixPath
from typing import Any

from game.records.storage import folder, history
from game.records.storage.codec import to_json
from game.records.storage.database import insert

TABLES = ("patients", *history.ORDERED, "learners", "learner_states")
PATIENT = ""
"""The identity of the one row of `patients`."""

_REFERENCES = {"visit_id": "visits", "model_id": "models", "learner_id": "learners"}
_LOCAL = ("id", "patient", "uid")
_FILE_NAME = re.compile(r"(?!(con|prn|aux|nul|com\d|lpt\d)\b)[\w-]{1,64}\.\w{1,16}", re.A | re.I)

Numbers = dict[str, dict[str, int]]
"""By table, each identity's row number on this computer."""


@dataclass
class Record:
    """One row, with the history that a merge needs. A removed row has no fields."""

    fields: dict[str, Any]
    """Its columns. A learner has a field for each session that the therapist chose about."""
    edits: dict[str, int] = field(default_factory=dict)
    """The `seq` of the last edit of each field that was edited."""

    @property
    def removed(self) -> bool:
        return self.edits.get(history.REMOVED, 0) > self.edits.get(history.KEPT, 0)

    @property
    def is_whole(self) -> bool:
        return history.REMADE not in self.edits


Records = dict[str, dict[str, Record]]
"""By table, each identity's record."""


def is_file_name(name: object) -> bool:
    """Return whether a file of a session or a model may have this name, on any system."""
    return isinstance(name, str) and bool(_FILE_NAME.fullmatch(name))


def collect(connection: sqlite3.Connection, patient_folder: str) -> tuple[Records, Numbers]:
    """Return all that this computer holds of a patient. One that it lacks has no records."""
    found = connection.execute("SELECT id FROM patients WHERE folder = ?", (patient_folder,))
    patient = next((id for (id,) in found.fetchall()), None)
    rows = {table: _rows(connection, table, patient) for table in TABLES}
    numbers = {t: {uid: row["id"] for uid, row in rows[t].items()} for t in TABLES[1:]}
    names = {table: {id: uid for uid, id in numbers[table].items()} for table in numbers}
    records = {
        table: {uid: Record(_portable(table, row, names)) for uid, row in rows[table].items()}
        for table in TABLES
    }
    query = "SELECT kind, uid, field, seq FROM edits WHERE patient = ?"
    for table, uid, name, seq in connection.execute(query, (patient,)):
        portable = _renamed(name, lambda id: names["sessions"].get(int(id)))
        if portable or name == history.REMOVED:
            records[table].setdefault(uid, Record({})).edits[portable] = seq
    # A row that a repair lost leaves its edits behind.
    records = {t: {u: r for u, r in records[t].items() if r.fields or r.removed} for t in TABLES}
    return records, numbers


def store(connection: sqlite3.Connection, old: Records, new: Records, numbers: Numbers) -> None:
    """Change one patient's rows from `old` to `new`, and add the new rows to `numbers`."""
    patient = new["patients"][PATIENT].fields
    changed = [
        (table, uid, record)
        for table in TABLES
        for uid, record in sorted(new[table].items(), key=lambda each: each[1].fields.get("seq", 0))
        if record != old[table].get(uid)
    ]
    # Sessions and models refer to each other, so every row gets its number before any is filled.
    for table, uid, record in changed:
        if uid not in numbers.get(table, old[table]) and not record.removed:
            row = _local(connection, table, uid, record, patient, numbers)
            numbers.setdefault(table, {})[uid] = insert(connection, table, row)
        elif table == "patients":
            _update(
                connection, table, "folder", _local(connection, table, uid, record, patient, {})
            )
    for table, uid, record in changed:
        if record.removed:
            connection.execute(f"DELETE FROM {table} WHERE id = ?", (numbers[table].pop(uid, 0),))
        elif table != "patients":
            row = _local(connection, table, uid, record, patient, numbers)
            _update(connection, table, "id", row | {"id": numbers[table][uid]})
        if table == "sessions":
            terms = (numbers[table][uid], record.fields["terms"])
            connection.execute("INSERT OR REPLACE INTO session_settings VALUES (?, ?)", terms)
        earlier = "DELETE FROM edits WHERE patient = ? AND kind = ? AND uid = ?"
        connection.execute(earlier, (patient["id"], table, uid))
        for name, seq in record.edits.items():
            edit = (patient["id"], table, uid, _renamed(name, numbers["sessions"].get), seq)
            connection.execute("INSERT OR REPLACE INTO edits VALUES (?, ?, ?, ?, ?)", edit)
        latest = max([record.fields.get("seq", 0), *record.edits.values()])
        connection.execute("UPDATE sequence SET last = max(last, ?)", (latest,))


def dumps(records: Records) -> bytes:
    plain = {t: {uid: vars(record) for uid, record in records[t].items()} for t in TABLES}
    return to_json(plain).encode()


def loads(data: bytes) -> Records:
    """Read what `dumps` wrote. A name that could lead out of its folder is a `ValueError`."""
    plain = json.loads(data)
    records = {t: {uid: Record(**each) for uid, each in plain[t].items()} for t in TABLES}
    names = [r.fields["path"] for t in ("models", "learner_states") for r in records[t].values()]
    names += [e["path"] for r in records["sessions"].values() for e in r.fields["recordings"]]
    patient_folder = records["patients"][PATIENT].fields["folder"]
    if not all(map(is_file_name, names)) or not re.fullmatch("[0-9a-f]{12}", patient_folder):
        raise ValueError("a name that does not belong in a data folder")
    for table in TABLES:
        for record in records[table].values():
            seqs = [record.fields.get("seq", 0), *record.edits.values()]
            if not all(type(seq) is int and 0 <= seq < 2**63 - 2**50 for seq in seqs):
                raise ValueError("an impossible place in the order")
            if record.removed and table not in history.REMOVABLE:
                raise ValueError("a removal of what cannot be removed")
    if len(records["patients"]) != 1:
        raise ValueError("more than one patient")
    return records


def _rows(connection: sqlite3.Connection, table: str, patient: str | None) -> dict[str, Any]:
    """Return a patient's rows by their identities. A session has two fields that are no column."""
    extra, where = "", "id = ?" if table == "patients" else "patient = ?"
    identity = history.identity(table, table)
    if table == "learner_states":
        identity, where = "path", "learner_id IN (SELECT id FROM learners WHERE patient = ?)"
    elif table == "sessions":
        extra = """, (SELECT count(*) FROM events WHERE session_id = id) AS events,
            coalesce((SELECT settings FROM session_settings WHERE session_id = id), '{}')
            AS terms"""
    query = f"SELECT {identity} AS identity, * {extra} FROM {table} WHERE {where} ORDER BY id"
    rows = map(dict, connection.execute(query, (patient,)))
    return {row.pop("identity").rpartition("/")[2]: row for row in rows}


def _portable(
    table: str, row: Mapping[str, Any], names: Mapping[str, Mapping[int, str]]
) -> dict[str, Any]:
    fields = {name: row[name] for name in row if name not in _LOCAL or table == "patients"}
    for name, value in list(fields.items()):
        if name in _REFERENCES:
            fields[name] = names[_REFERENCES[name]].get(value)
        elif name == "session_ids":
            fields[name] = [names["sessions"].get(id) for id in json.loads(value)]
        elif name == "path":
            fields[name] = PurePosixPath(value).name
        elif name == "recordings":
            fields[name] = [e | {"path": PurePosixPath(e["path"]).name} for e in json.loads(value)]
        elif name == "sessions":
            for key, item in json.loads(fields.pop(name)).items():
                if part := _renamed(f"{name}.{key}", lambda id: names["sessions"].get(int(id))):
                    fields[part] = item
    return fields


def _local(
    connection: sqlite3.Connection,
    table: str,
    uid: str,
    record: Record,
    patient: Mapping[str, Any],
    numbers: Numbers,
) -> dict[str, Any]:
    """Return a record as a row. Only this database's own columns are named in it."""
    sessions = numbers.get("sessions", {})
    known: dict[str, Any] = record.fields | {"uid": uid, "patient": patient["id"]}
    row: dict[str, Any] = {}
    for name in history.columns(connection, table):
        if name == "sessions":
            parts = (each for each in known if each.startswith(f"{name}."))
            keys = {each: _renamed(each, sessions.get).partition(".")[2] for each in parts}
            row[name] = to_json({key: known[each] for each, key in keys.items() if key})
        elif name not in known or (name == "id" and table != "patients"):
            continue
        elif name in _REFERENCES:
            row[name] = numbers[_REFERENCES[name]].get(known[name])
        elif name == "session_ids":
            row[name] = to_json([sessions[each] for each in known[name] if each in sessions])
        elif name == "path":
            row[name] = folder.model_path(patient["folder"], known[name])
        elif name == "recordings":
            place = folder.session_folder(patient["folder"], sessions.get(uid, 0))
            row[name] = to_json([e | {"path": f"{place}/{e['path']}"} for e in known[name]])
        else:
            row[name] = known[name]
    return row


def _update(connection: sqlite3.Connection, table: str, key: str, row: Mapping[str, Any]) -> None:
    names = [name for name in row if name != key]
    query = f"UPDATE {table} SET {', '.join(f'{name} = ?' for name in names)} WHERE {key} = ?"
    connection.execute(query, [*(row[name] for name in names), row[key]])


def _renamed(name: str, translate: Callable[[str], object]) -> str:
    """Return a field's name, with the session that it is about translated. Empty if unknown."""
    if not name.startswith(history.CHOICE):
        return name
    session = translate(name.removeprefix(history.CHOICE))
    return "" if session is None else f"{history.CHOICE}{session}"
