"""Scores of instruments given on paper. Only the totals are stored, never the questions."""

import builtins
import json
import sqlite3
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from typing import Any

from bci.errors import BciError
from bci.language import N_, _
from game.records.clinic.patients import PatientRecords
from game.records.clinic.validation import check_past, check_range, clean_note, clean_text, folded
from game.records.storage.codec import to_json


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


class Scores(PatientRecords):
    _table = "scores"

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
        today = self._database.clock().date()
        check_past(day := day or today, today)
        row = {"day": day.isoformat(), "instrument": instrument, "parts": to_json(values)}
        return _from_row(self._add(patient, row | {"note": clean_note(note)}))

    def list(self, patient: str) -> builtins.list[Score]:
        """Return the patient's scores, oldest first."""
        return [_from_row(row) for row in self._rows(patient, "day, seq")]

    def remove(self, id: int) -> None:
        self._database.write("DELETE FROM scores WHERE id = ?", (id,))


def _from_row(row: sqlite3.Row) -> Score:
    day, parts = date.fromisoformat(row["day"]), json.loads(row["parts"])
    return Score(row["id"], day, row["instrument"], parts, row["note"], row["seq"])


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
