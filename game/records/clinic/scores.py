"""Scores of instruments given on paper. Only the totals are stored, never the questions."""

import builtins
import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from typing import Any

from bci.errors import BciError
from bci.language import N_, _
from game.records.clinic.patients import Patients
from game.records.clinic.validation import check_range, clean_note, clean_text, folded
from game.records.storage.codec import to_json
from game.records.storage.database import Database, insert


@dataclass(frozen=True)
class Part:
    title: str
    low: int
    high: int


MIQ_R = "MIQ-R"
INSTRUMENTS: dict[str, dict[str, Part]] = {
    MIQ_R: {"visual": Part(N_("Visual"), 4, 28), "kinaesthetic": Part(N_("Kinaesthetic"), 4, 28)},
    "Fugl-Meyer": {
        "upper": Part(N_("Upper limb"), 0, 66),
        "lower": Part(N_("Lower limb"), 0, 34),
    },
    "ARAT": {"total": Part(N_("Total"), 0, 57)},
    "Barthel": {"total": Part(N_("Total"), 0, 100)},
    "Berg": {"total": Part(N_("Total"), 0, 56)},
}
"""The instruments whose ranges are checked. Any other may have any parts."""

_LARGEST = 1_000_000


@dataclass(frozen=True)
class Score:
    id: int
    day: date
    instrument: str
    parts: dict[str, float]
    note: str = ""
    seq: int = field(default=0, compare=False)
    """Its place among the patient's records, whatever the clock said."""

    def as_json(self) -> dict[str, Any]:
        shown = {name: value for name, value in vars(self).items() if name != "seq"}
        return shown | {"day": self.day.isoformat(), "index": self.index}

    @property
    def index(self) -> float | None:
        """Return MIQ-R's normalised index, both scales together, from 0 (lowest) to 1."""
        scales = INSTRUMENTS[MIQ_R]
        if self.instrument != MIQ_R or self.parts.keys() != scales.keys():
            return None
        low, high = sum(s.low for s in scales.values()), sum(s.high for s in scales.values())
        return (sum(self.parts.values()) - low) / (high - low)


class Scores:
    def __init__(self, database: Database, patients: Patients) -> None:
        self._database = database
        self._patients = patients

    def add(
        self,
        patient: str,
        instrument: str,
        parts: Mapping[str, float],
        *,
        day: date | None = None,
        note: str = "",
    ) -> Score:
        instrument = clean_text(instrument, what=_("The instrument"))
        instrument = next((n for n in INSTRUMENTS if folded(n) == folded(instrument)), instrument)
        if not instrument or not parts:
            raise BciError(_("A score needs the name of its instrument and at least one value."))
        values = dict(_checked(instrument, name, value) for name, value in parts.items())
        day, note = day or self._database.clock().date(), clean_note(note)
        row = {
            "patient": self._patients.get(patient).id,
            "day": day.isoformat()[:10],
            "instrument": instrument,
            "parts": to_json(values),
            "note": note,
        }
        with self._database.writing() as connection:
            return Score(insert(connection, "scores", row), day, instrument, values, note)

    def list(self, patient: str) -> builtins.list[Score]:
        """Return the patient's scores, oldest first."""
        query = (
            "SELECT id, day, instrument, parts, note, seq FROM scores WHERE patient = ?"
            " ORDER BY day, seq"
        )
        rows = self._database.read(query, (self._patients.get(patient).id,))
        return [
            Score(id, date.fromisoformat(day), instrument, json.loads(parts), note, seq)
            for id, day, instrument, parts, note, seq in rows
        ]

    def remove(self, id: int) -> None:
        with self._database.writing() as connection:
            connection.execute("DELETE FROM scores WHERE id = ?", (id,))


def _checked(instrument: str, name: str, value: float) -> tuple[str, float]:
    name = clean_text(name, what=_("The name"))
    if instrument not in INSTRUMENTS:
        check_range(value, -_LARGEST, _LARGEST, what=name, whole=False)
        return name, value
    name = name.lower().replace("kinesthetic", "kinaesthetic")
    if (part := INSTRUMENTS[instrument].get(name)) is None:
        text = _("{instrument} has no part {name!r}. Use one of: {known}.")
        known = ", ".join(INSTRUMENTS[instrument])
        raise BciError(text.format(instrument=instrument, name=name, known=known))
    check_range(value, part.low, part.high, what=f"{instrument} ({_(part.title)})")
    return name, value
