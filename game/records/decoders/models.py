"""Trained decoders: one file each, with a checksum, so that damage costs only that model."""

import builtins
import hashlib
import json
import secrets
import sqlite3
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from typing import Any

from bci.errors import BciError, StorageError
from bci.events import REST, Origin
from bci.language import _
from game.records.clinic.patients import Patients
from game.records.storage import folder
from game.records.storage.codec import to_json
from game.records.storage.database import Database, insert


@dataclass(frozen=True)
class StoredModel:
    id: int
    patient: str
    created_at: datetime
    classes: tuple[str, ...]
    """Its commands, without rest."""
    decoder: str
    origin: Origin
    executed: bool
    session_ids: tuple[int, ...]
    """The calibrations that it learned from."""
    verdict: dict[str, Any]
    path: Path
    sha256: str


class Models:
    def __init__(self, database: Database, patients: Patients) -> None:
        self._database = database
        self._patients = patients

    def save(
        self,
        *,
        patient: str,
        classes: Iterable[str],
        data: bytes,
        verdict: Mapping[str, Any],
        decoder: str,
        origin: Origin,
        session_ids: Iterable[int] = (),
        executed: bool = False,
    ) -> StoredModel:
        """The newest of `session_ids` shows this verdict from now on."""
        home, sessions = self._database.home, list(session_ids)
        path = self._patients.folder(patient) / "models" / f"{secrets.token_hex(6)}.model"
        row = {
            "patient": self._patients.get(patient).id,
            "created_at": self._database.stamp(),
            "classes": to_json([name for name in classes if name != REST]),
            "decoder": decoder,
            "origin": origin,
            "executed": executed,
            "session_ids": to_json(sessions),
            "verdict": to_json(verdict),
            "path": path.relative_to(home).as_posix(),
            "sha256": hashlib.sha256(data).hexdigest(),
        }
        with self._database.writing() as connection:
            id = insert(connection, "models", row)
            connection.execute(
                "UPDATE sessions SET model_id = ? WHERE id = ? AND kind = 'calibration'",
                (id, max(sessions, default=None)),
            )
            folder.make_folder(path.parent)
            with folder.whole_file(path) as partial:
                partial.write_bytes(data)
        return self.get(id)

    def get(self, id: int) -> StoredModel:
        rows = self._database.read("SELECT * FROM models WHERE id = ?", (id,))
        if not rows:
            raise BciError(_("There is no model {id}. Calibrate again.").format(id=id))
        return self._from_row(rows[0])

    def list(self, patient: str) -> builtins.list[StoredModel]:
        """Oldest first."""
        query = "SELECT * FROM models WHERE patient = ? ORDER BY seq"
        rows = self._database.read(query, (self._patients.get(patient).id,))
        return [self._from_row(row) for row in rows]

    def latest(
        self,
        patient: str,
        classes: Iterable[str],
        origin: Origin | None = None,
        *,
        executed: bool | None = None,
    ) -> StoredModel | None:
        """The newest model with just these commands, or None."""
        wanted = set(classes) - {REST}
        fitting = [
            model
            for model in self.list(patient)
            if set(model.classes) == wanted
            and origin in (None, model.origin)
            and executed in (None, model.executed)
        ]
        return fitting[-1] if fitting else None

    def load(self, id: int) -> bytes:
        model = self.get(id)
        try:
            data = model.path.read_bytes()
        except OSError:
            data = None
        if data is None or hashlib.sha256(data).hexdigest() != model.sha256:
            text = _(
                "The model calibrated on {day} is damaged or missing. "
                "Calibrate again: the other records are not affected."
            )
            raise StorageError(text.format(day=model.created_at.date()))
        return data

    def _from_row(self, row: sqlite3.Row) -> StoredModel:
        values = dict(row)
        values.update(
            created_at=datetime.fromisoformat(row["created_at"]),
            classes=tuple(json.loads(row["classes"])),
            executed=bool(row["executed"]),
            session_ids=tuple(json.loads(row["session_ids"])),
            verdict=json.loads(row["verdict"]),
            path=folder.inside(self._database.home, row["path"]),
        )
        return StoredModel(**{name: values[name] for name in StoredModel.__dataclass_fields__})
