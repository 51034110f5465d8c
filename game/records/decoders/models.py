"""Stores each trained decoder in a file with a checksum, so that damage costs only that one."""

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
from game.records.clinic.patients import PatientRecords
from game.records.storage import folder
from game.records.storage.codec import known_fields, to_json
from game.records.storage.database import insert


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


class Models(PatientRecords):
    _table = "models"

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
        """Store a model. The newest of `session_ids` shows its verdict from now on."""
        owner, sessions = self._patients.get(patient), list(session_ids)
        path = folder.model_path(owner.folder, f"{secrets.token_hex(6)}.model")
        row = {
            "patient": owner.id,
            "created_at": self._database.stamp(),
            "classes": to_json([name for name in classes if name != REST]),
            "decoder": decoder,
            "origin": origin,
            "executed": executed,
            "session_ids": to_json(sessions),
            "verdict": to_json(verdict),
            "path": path,
            "sha256": hashlib.sha256(data).hexdigest(),
        }
        with self._database.writing() as connection:
            id = insert(connection, "models", row)
            connection.execute(
                "UPDATE sessions SET model_id = ? WHERE id = ? AND kind = 'calibration'",
                (id, max(sessions, default=None)),
            )
            folder.write_inside(self._database.home, path, data)
        return self.get(id)

    def get(self, id: int) -> StoredModel:
        rows = self._database.read("SELECT * FROM models WHERE id = ?", (id,))
        if not rows:
            raise BciError(_("There is no model {id}. Calibrate again.").format(id=id))
        return self._from_row(rows[0])

    def list(self, patient: str) -> builtins.list[StoredModel]:
        """Return the patient's models, oldest first."""
        return [self._from_row(row) for row in self._rows(patient)]

    def load(self, id: int) -> bytes:
        model = self.get(id)
        if (data := folder.read_intact(model.path, model.sha256)) is None:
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
        return StoredModel(**known_fields(StoredModel, values))
