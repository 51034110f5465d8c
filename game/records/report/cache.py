"""Keeps what is slow to work out in the patient's folder. Losing it costs only time."""

import hashlib
from contextlib import suppress

import game
from bci.errors import BciError
from game.records.sessions.summary import SessionSummary
from game.records.storage import folder
from game.records.store import Store


def name_of(session: SessionSummary) -> str:
    """Return a name for what a session holds. Its number will not do, as a merge may change it."""
    held = (
        game.__version__,
        session.started_at,
        session.level,
        session.seed,
        session.tally.dumps(),
    )
    return hashlib.sha256(ascii(held).encode()).hexdigest()[:16]


def recall(store: Store, patient: str, name: str) -> bytes:
    """Return what was kept under this name, or no bytes."""
    with suppress(OSError, BciError):
        return (store.patients.cache(patient) / name).read_bytes()
    return b""


def keep(store: Store, patient: str, name: str, data: bytes) -> None:
    with suppress(OSError, BciError):
        folder.write_whole(store.patients.cache(patient) / name, data)
