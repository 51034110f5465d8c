"""The tables, as the steps that build them. A released step is never edited: add another."""

import sqlite3
from collections.abc import Callable, Sequence

from game.records.storage import history

APPLICATION_ID = int.from_bytes(b"INTA", "big")

_VERSION_1 = (
    """CREATE TABLE patients (
        id TEXT NOT NULL PRIMARY KEY,
        folder TEXT NOT NULL UNIQUE,
        created_at TEXT NOT NULL,
        name TEXT NOT NULL,
        condition TEXT NOT NULL,
        affected_side TEXT,
        language TEXT,
        notes TEXT NOT NULL,
        mmse INTEGER,
        skin_tone INTEGER,
        archived INTEGER NOT NULL
    )""",
    """CREATE TABLE plans (
        id INTEGER PRIMARY KEY AUTOINCREMENT,
        patient TEXT NOT NULL REFERENCES patients ON DELETE CASCADE ON UPDATE CASCADE,
        set_at TEXT NOT NULL,
        visits_per_week INTEGER NOT NULL,
        items TEXT NOT NULL
    )""",
    """CREATE TABLE visits (
        id INTEGER PRIMARY KEY AUTOINCREMENT,
        patient TEXT NOT NULL REFERENCES patients ON DELETE CASCADE ON UPDATE CASCADE,
        started_at TEXT NOT NULL,
        ended_at TEXT,
        answers_before TEXT NOT NULL DEFAULT '{}',
        answers_after TEXT NOT NULL DEFAULT '{}',
        note TEXT NOT NULL DEFAULT ''
    )""",
    """CREATE TABLE scores (
        id INTEGER PRIMARY KEY AUTOINCREMENT,
        patient TEXT NOT NULL REFERENCES patients ON DELETE CASCADE ON UPDATE CASCADE,
        day TEXT NOT NULL,
        instrument TEXT NOT NULL,
        parts TEXT NOT NULL,
        note TEXT NOT NULL
    )""",
    """CREATE TABLE models (
        id INTEGER PRIMARY KEY AUTOINCREMENT,
        patient TEXT NOT NULL REFERENCES patients ON DELETE CASCADE ON UPDATE CASCADE,
        created_at TEXT NOT NULL,
        classes TEXT NOT NULL,
        decoder TEXT NOT NULL,
        origin TEXT NOT NULL,
        executed INTEGER NOT NULL,
        session_ids TEXT NOT NULL,
        verdict TEXT NOT NULL,
        path TEXT NOT NULL,
        sha256 TEXT NOT NULL
    )""",
    """CREATE TABLE sessions (
        id INTEGER PRIMARY KEY AUTOINCREMENT,
        patient TEXT NOT NULL REFERENCES patients ON DELETE CASCADE ON UPDATE CASCADE,
        visit_id INTEGER REFERENCES visits ON DELETE SET NULL,
        model_id INTEGER REFERENCES models ON DELETE SET NULL,
        started_at TEXT NOT NULL,
        status TEXT NOT NULL,
        kind TEXT NOT NULL,
        level TEXT NOT NULL,
        classes TEXT NOT NULL,
        source TEXT NOT NULL,
        origin TEXT NOT NULL,
        seed TEXT NOT NULL,
        executed INTEGER NOT NULL,
        assisted INTEGER NOT NULL,
        software TEXT NOT NULL,
        recordings TEXT NOT NULL DEFAULT '[]',
        tally TEXT NOT NULL DEFAULT '{}'
    )""",
    # Apart from the session's row, which is rewritten with every event.
    """CREATE TABLE session_settings (
        session_id INTEGER PRIMARY KEY REFERENCES sessions ON DELETE CASCADE,
        settings TEXT NOT NULL
    )""",
    """CREATE TABLE events (
        session_id INTEGER NOT NULL REFERENCES sessions ON DELETE CASCADE,
        position INTEGER NOT NULL,
        time_s REAL,
        kind TEXT NOT NULL,
        data TEXT NOT NULL,
        PRIMARY KEY (session_id, position)
    ) WITHOUT ROWID""",
    "CREATE TABLE erasures (folder TEXT NOT NULL PRIMARY KEY)",
    "CREATE INDEX plans_of_patient ON plans (patient)",
    "CREATE INDEX visits_of_patient ON visits (patient)",
    "CREATE INDEX scores_of_patient ON scores (patient)",
    "CREATE INDEX models_of_patient ON models (patient)",
    "CREATE INDEX sessions_of_patient ON sessions (patient, started_at)",
    "CREATE INDEX sessions_of_visit ON sessions (visit_id)",
    "CREATE INDEX sessions_of_model ON sessions (model_id)",
    "CREATE INDEX sessions_running ON sessions (id) WHERE status = 'running'",
)

_VERSION_2 = (
    "ALTER TABLE patients ADD COLUMN onset TEXT",
    "ALTER TABLE patients ADD COLUMN limb TEXT",
    "ALTER TABLE patients ADD COLUMN neglect INTEGER NOT NULL DEFAULT 0",
    "ALTER TABLE patients ADD COLUMN aphasia INTEGER NOT NULL DEFAULT 0",
    "ALTER TABLE patients ADD COLUMN avatar INTEGER NOT NULL DEFAULT 0",
    "ALTER TABLE patients ADD COLUMN seeing_side TEXT",
    "ALTER TABLE patients ADD COLUMN text_size REAL NOT NULL DEFAULT 1.0",
    "ALTER TABLE patients ADD COLUMN plain_backdrop INTEGER NOT NULL DEFAULT 0",
    "ALTER TABLE plans ADD COLUMN course TEXT",
    """CREATE TABLE adverse_events (
        id INTEGER PRIMARY KEY AUTOINCREMENT,
        patient TEXT NOT NULL REFERENCES patients ON DELETE CASCADE ON UPDATE CASCADE,
        visit_id INTEGER REFERENCES visits ON DELETE SET NULL,
        day TEXT NOT NULL,
        kind TEXT NOT NULL,
        severity TEXT NOT NULL,
        note TEXT NOT NULL
    )""",
    "CREATE INDEX adverse_events_of_patient ON adverse_events (patient)",
    "CREATE INDEX adverse_events_of_visit ON adverse_events (visit_id)",
    """CREATE TABLE screenings (
        id INTEGER PRIMARY KEY AUTOINCREMENT,
        patient TEXT NOT NULL REFERENCES patients ON DELETE CASCADE ON UPDATE CASCADE,
        asked_at TEXT NOT NULL,
        answers TEXT NOT NULL
    )""",
    "CREATE INDEX screenings_of_patient ON screenings (patient)",
    """CREATE TABLE learners (
        id INTEGER PRIMARY KEY AUTOINCREMENT,
        patient TEXT NOT NULL REFERENCES patients ON DELETE CASCADE ON UPDATE CASCADE,
        classes TEXT NOT NULL,
        origin TEXT NOT NULL,
        sessions TEXT NOT NULL DEFAULT '{}',
        frozen_after INTEGER,
        UNIQUE (patient, classes, origin)
    )""",
    """CREATE TABLE learner_states (
        id INTEGER PRIMARY KEY AUTOINCREMENT,
        learner_id INTEGER NOT NULL REFERENCES learners ON DELETE CASCADE,
        created_at TEXT NOT NULL,
        session_ids TEXT NOT NULL,
        summary TEXT NOT NULL,
        path TEXT NOT NULL,
        sha256 TEXT NOT NULL
    )""",
    "CREATE INDEX states_of_learner ON learner_states (learner_id)",
)

_Statement = str | Callable[[sqlite3.Connection], None]

_VERSION_3: Sequence[_Statement] = (
    "ALTER TABLE patients ADD COLUMN born TEXT",
    "ALTER TABLE patients ADD COLUMN goals TEXT NOT NULL DEFAULT ''",
    "ALTER TABLE patients ADD COLUMN focus TEXT NOT NULL DEFAULT 'any'",
    "ALTER TABLE patients ADD COLUMN hemispheres TEXT NOT NULL DEFAULT 'both'",
    "ALTER TABLE patients ADD COLUMN attempt INTEGER NOT NULL DEFAULT 0",
    "ALTER TABLE patients ADD COLUMN luck REAL",
    "ALTER TABLE patients ADD COLUMN help_after_miss INTEGER",
    "ALTER TABLE patients ADD COLUMN headsets TEXT NOT NULL DEFAULT '[]'",
    "ALTER TABLE patients ADD COLUMN daily_minutes INTEGER NOT NULL DEFAULT 40",
    "ALTER TABLE patients ADD COLUMN contact TEXT NOT NULL DEFAULT ''",
    "ALTER TABLE visits ADD COLUMN therapist TEXT NOT NULL DEFAULT ''",
    "ALTER TABLE visits ADD COLUMN at_home INTEGER NOT NULL DEFAULT 0",
    "ALTER TABLE plans ADD COLUMN dose REAL NOT NULL DEFAULT 1.0",
    "ALTER TABLE plans ADD COLUMN last_visit INTEGER",
    "ALTER TABLE plans ADD COLUMN restart INTEGER NOT NULL DEFAULT 0",
    "ALTER TABLE plans ADD COLUMN followed INTEGER NOT NULL DEFAULT 0",
    "ALTER TABLE adverse_events ADD COLUMN decision TEXT",
    "ALTER TABLE adverse_events ADD COLUMN decided_on TEXT",
    "ALTER TABLE adverse_events ADD COLUMN decided_by TEXT NOT NULL DEFAULT ''",
    "ALTER TABLE adverse_events ADD COLUMN decision_note TEXT NOT NULL DEFAULT ''",
    "ALTER TABLE screenings ADD COLUMN events_seen TEXT",
    """CREATE TABLE at_home (
        patient TEXT NOT NULL PRIMARY KEY REFERENCES patients ON DELETE CASCADE ON UPDATE CASCADE,
        pin TEXT NOT NULL,
        password TEXT NOT NULL DEFAULT ''
    )""",
    *(
        statement
        for table in history.ORDERED
        for statement in (
            f"ALTER TABLE {table} ADD COLUMN uid TEXT",
            f"ALTER TABLE {table} ADD COLUMN seq INTEGER NOT NULL DEFAULT 0",
        )
    ),
    """CREATE TABLE edits (
        patient TEXT NOT NULL REFERENCES patients ON DELETE CASCADE ON UPDATE CASCADE,
        kind TEXT NOT NULL,
        uid TEXT NOT NULL,
        field TEXT NOT NULL,
        seq INTEGER NOT NULL,
        PRIMARY KEY (patient, kind, uid, field)
    ) WITHOUT ROWID""",
    "CREATE INDEX sessions_in_order ON sessions (patient, seq, uid)",
    "CREATE TABLE sequence (last INTEGER NOT NULL)",
    "CREATE TABLE arrivals (folder TEXT NOT NULL PRIMARY KEY)",
    history.number_old_records,
)

STEPS: list[Sequence[_Statement]] = [_VERSION_1, _VERSION_2, _VERSION_3]
"""Step N takes a database from version N to N + 1."""


def latest_version() -> int:
    return len(STEPS)


def version_of(connection: sqlite3.Connection) -> int:
    return int(connection.execute("PRAGMA user_version").fetchone()[0])


def migrate(connection: sqlite3.Connection, *, to: int | None = None) -> None:
    """Bring the tables up to date in one transaction: a failure leaves them as they were."""
    with connection:
        connection.execute("BEGIN IMMEDIATE")
        # Read under the lock: another copy of the program may have just done it.
        for version in range(version_of(connection), to or latest_version()):
            for statement in STEPS[version]:
                if isinstance(statement, str):
                    connection.execute(statement)
                else:
                    statement(connection)
            connection.execute(f"PRAGMA user_version = {version + 1}")
            connection.execute(f"PRAGMA application_id = {APPLICATION_ID}")
