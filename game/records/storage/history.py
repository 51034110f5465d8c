"""Gives each record an identity and a place in one order, and notes when each field was edited.

Two computers' records merge by these (see `travel`). Triggers keep them, so that the other modules
write plain SQL.

The order is a hybrid logical clock. Each `seq` is above every one that this
database has held, whatever the clock says. It is also no lower than the time, which so decides only
between records that two computers made without knowing of each other.
"""

import hashlib
import secrets
import sqlite3
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from datetime import datetime

ORDERED = ("plans", "screenings", "visits", "sessions", "models", "scores", "adverse_events")
"""The tables whose rows have a `uid` and a `seq`."""
EDITED = ("patients", "plans", "visits", "sessions", "scores", "adverse_events", "learners")
"""The tables whose edits are noted in `edits`."""
REMOVABLE = ("scores", "adverse_events")
REMOVED = ""
"""The field of the edit that removed a record."""
KEPT = "!"
"""The field that holds the `seq` of a removal which a merge overruled."""
DECIDED, LIFTED = "decided=", "lifted="
"""Before a decision's name: when it was last taken, and which taking a later edit knew of."""
REMADE = "?"
"""The field of an edit that marks a record which was lost, and worked out again by a repair."""
CHOICE = "sessions."
"""Begins the field of each key of a learner's `sessions`, a JSON object that merges by key."""

_NEVER_EDITED = {"patient", "uid", "seq", "folder", "created_at", "classes", "origin"}
DECISION = ("decision", "decided_on", "decided_by", "decision_note")
"""Half of one therapist's decision must never be joined to half of another's."""
_TAG_BITS = 15
"""A `seq` is milliseconds, and then some random bits that keep two computers' numbers apart."""

_TICK = f"""UPDATE sequence SET last =
    (max((last >> {_TAG_BITS}) + 1, clock_ms()) << {_TAG_BITS})
    | (random() & {2**_TAG_BITS - 1});"""
_NOTE = "INSERT INTO edits SELECT {patient}, '{table}', {uid}, {field}, last FROM {rows}"
_AGAIN = "ON CONFLICT (patient, kind, uid, field) DO UPDATE SET seq = excluded.seq;"


def keep(connection: sqlite3.Connection, clock: Callable[[], datetime]) -> None:
    """Keep the history of all that this connection writes. The triggers are not stored."""
    connection.create_function("clock_ms", 0, lambda: _milliseconds(clock()))
    connection.create_function("new_uid", 0, lambda: secrets.token_hex(12))
    connection.execute("CREATE TEMP TABLE merging (now)")
    for number, (event, condition, body) in enumerate(_triggers(connection)):
        connection.execute(
            f"CREATE TEMP TRIGGER history_{number} AFTER {event}"
            f" WHEN ({condition}) AND NOT EXISTS (SELECT 1 FROM merging) BEGIN {_TICK} {body} END"
        )


@contextmanager
def suspended(connection: sqlite3.Connection) -> Iterator[None]:
    """Within a transaction, write records that bring their own history."""
    connection.execute("INSERT INTO merging VALUES (1)")
    yield
    connection.execute("DELETE FROM merging")


def columns(connection: sqlite3.Connection, table: str) -> list[str]:
    return [row[1] for row in connection.execute(f"PRAGMA main.table_info({table})")]


def editable(connection: sqlite3.Connection, table: str) -> list[str]:
    """Return the columns of a table in `EDITED` whose edits are noted."""
    if table == "sessions":
        return ["visit_id", "model_id"]
    fixed = _NEVER_EDITED if table == "patients" else _NEVER_EDITED | {"id"}
    return [name for name in columns(connection, table) if name not in fixed]


def identity(table: str, row: str) -> str:
    """Return the SQL for the identity of `row`, among one patient's records of its table."""
    special = {"patients": "''", "learners": f"{row}.classes || {row}.origin"}
    return special.get(table, f"{row}.uid")


def _triggers(connection: sqlite3.Connection) -> Iterator[tuple[str, str, str]]:
    for table in ORDERED:
        stamps = "uid = coalesce(uid, new_uid()), seq = (SELECT last FROM sequence)"
        yield f"INSERT ON main.{table}", "1", f"UPDATE {table} SET {stamps} WHERE id = NEW.id;"
    for table in EDITED:
        names = editable(connection, table)
        changed = " OR ".join(map(_changed, names))
        yield f"UPDATE OF {', '.join(names)} ON main.{table}", changed, _notes(table, names)
    for table in REMOVABLE:
        note = _NOTE.format(
            patient="OLD.patient", table=table, uid="OLD.uid", field="''", rows="sequence"
        )
        stays = "EXISTS (SELECT 1 FROM patients WHERE id = OLD.patient)"
        yield f"DELETE ON main.{table}", stays, f"{note} WHERE 1 {_AGAIN}"
    yield from _decision_triggers()


def _decision_triggers() -> Iterator[tuple[str, str, str]]:
    """Note which decisions about an adverse event were known when it was decided or removed."""
    lift = f"""INSERT INTO edits
        SELECT patient, kind, uid, '{LIFTED}' || substr(field, {len(DECIDED) + 1}), seq FROM edits
        WHERE patient = OLD.patient AND kind = 'adverse_events' AND uid = OLD.uid
        AND field LIKE '{DECIDED}%' {_AGAIN}"""
    record = {"patient": "NEW.patient", "table": "adverse_events", "uid": "NEW.uid"}
    note = _NOTE.format(**record, field=f"'{DECIDED}' || NEW.decision", rows="sequence")
    decide = f"{lift} {note} WHERE NEW.decision IS NOT NULL {_AGAIN}"
    yield f"UPDATE OF {', '.join(DECISION)} ON main.adverse_events", _changed("decision"), decide
    stays = "EXISTS (SELECT 1 FROM patients WHERE id = OLD.patient)"
    yield "DELETE ON main.adverse_events", stays, lift


def _notes(table: str, names: list[str]) -> str:
    """Return the statements that note which of these columns an update changed."""
    patient = "NEW.id" if table == "patients" else "NEW.patient"
    record = {"patient": patient, "table": table, "uid": identity(table, "NEW")}
    cases = ", ".join(f"('{name}', {_changed(name)})" for name in names if name != "sessions")
    changes = {f"(VALUES {cases}) WHERE column2": "column1"}
    if "sessions" in names:
        old, new = (f"SELECT key, value FROM json_each({row}.sessions)" for row in ("OLD", "NEW"))
        changes[f"({old} EXCEPT {new} UNION ALL SELECT * FROM ({new} EXCEPT {old})) WHERE 1"] = (
            f"'{CHOICE}' || key"
        )
    notes = (
        _NOTE.format(**record, field=f, rows=f"sequence, {rows}") for rows, f in changes.items()
    )
    return " ".join(f"{note} {_AGAIN}" for note in notes)


def _changed(name: str) -> str:
    group = DECISION if name in DECISION else (name,)
    return " OR ".join(f"OLD.{each} IS NOT NEW.{each}" for each in group)


def _milliseconds(moment: datetime) -> int:
    with suppress(OverflowError, OSError, ValueError):
        return max(0, round(moment.timestamp() * 1000))
    return 0


# For each table of format 2: what says when a row was made, and what else tells it from another.
_OLD_ROWS = {
    "plans": ("set_at", "items"),
    "screenings": ("asked_at", "answers"),
    "visits": ("started_at", "''"),
    "sessions": ("started_at", "level || seed"),
    "models": ("created_at", "sha256"),
    "scores": ("day || 'T00:00:00+00:00'", "instrument || parts"),
    "adverse_events": ("day || 'T23:59:59+00:00'", "kind || severity"),
}


def number_old_records(connection: sqlite3.Connection) -> None:
    """Give the rows of format 2 their identities, and an order by their times.

    Both follow from the rows alone, so two computers that began from one backup still merge.
    """
    latest_ms: dict[str, int] = {}
    last = 0
    for rank, (table, (when, what)) in enumerate(_OLD_ROWS.items()):
        previous_ms: dict[str, int] = {}
        query = f"SELECT id, patient, {when}, {what} FROM {table} ORDER BY id"
        for id, patient, stamp, content in connection.execute(query).fetchall():
            made_ms = 0
            with suppress(ValueError, TypeError):
                made_ms = _milliseconds(datetime.fromisoformat(stamp))
            if table in REMOVABLE:
                # These days were typed, and a slip must not put all later records in the future.
                made_ms = min(made_ms, latest_ms.get(patient, 0))
            else:
                latest_ms[patient] = max(made_ms, latest_ms.get(patient, 0))
            # Within one second, a plan comes before its visit, and a visit before its sessions.
            previous_ms[patient] = max(made_ms + 100 * rank, previous_ms.get(patient, 0) + 1)
            seq = previous_ms[patient] << _TAG_BITS | id % 2**_TAG_BITS
            uid = hashlib.sha256(f"{table} {id} {stamp} {content}".encode()).hexdigest()[:24]
            connection.execute(f"UPDATE {table} SET uid = ?, seq = ? WHERE id = ?", (uid, seq, id))
            last = max(last, seq)
    connection.execute("INSERT INTO sequence VALUES (?)", (last,))
    connection.execute(
        "UPDATE learners SET frozen_after = (SELECT coalesce(max(seq), 0) FROM sessions"
        " WHERE patient = learners.patient AND id <= frozen_after) WHERE frozen_after IS NOT NULL"
    )
