"""Stores therapy plans. Earlier ones are kept, so that each visit is held against its own."""

import json
import sqlite3
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import datetime

from bci.errors import BciError
from bci.language import _
from game.records.clinic.patients import PatientRecords
from game.records.clinic.validation import check_range, clean_text
from game.records.storage.codec import to_json

MOST_REPETITIONS = 1000
MOST_VISITS_PER_WEEK = 14
DOSES = (0.25, 1.5)
"""The least and the most of a course's repetitions that can be given."""


@dataclass(frozen=True)
class PlanItem:
    level: str
    repetitions: int
    """Imagery trials in each visit."""


@dataclass(frozen=True)
class Plan:
    items: tuple[PlanItem, ...]
    visits_per_week: int
    set_at: datetime
    course: str | None = None
    """The ready course that chose these items, or None where the therapist did."""
    dose: float = 1.0
    """The share of the course's repetitions that is given."""
    last_visit: int | None = None
    """The number of the visit that ends the course, where it was made longer."""
    restart: bool = False
    """Whether the course begins again from its first visit."""
    followed: bool = False
    """Whether it was stored for one visit, and follows from a therapist's earlier plan."""
    seq: int = field(default=0, compare=False)
    """Its place among the patient's records, whatever the clock said."""

    @property
    def repetitions(self) -> int:
        return sum(item.repetitions for item in self.items)


class Plans(PatientRecords):
    _table = "plans"

    def set(
        self,
        patient: str,
        items: Iterable[PlanItem],
        *,
        visits_per_week: int,
        course: str | None = None,
        dose: float = 1.0,
        last_visit: int | None = None,
        restart: bool = False,
        followed: bool = False,
    ) -> Plan:
        """Make this the patient's plan from now on."""
        checked = tuple(map(_checked, items))
        if not checked:
            raise BciError(_("A plan needs a level. Add at least one."))
        check_range(visits_per_week, 1, MOST_VISITS_PER_WEEK, what=_("The number of visits a week"))
        check_range(dose, *DOSES, what=_("The dose"), whole=False)
        row = {
            "set_at": self._database.stamp(),
            "visits_per_week": visits_per_week,
            "items": to_json([vars(item) for item in checked]),
            "course": course,
            "dose": dose,
            "last_visit": last_visit,
            "restart": restart,
            "followed": followed,
        }
        return _from_row(self._add(patient, row))

    def get(self, patient: str) -> Plan | None:
        """Return the current plan, if there is one."""
        plans = self.history(patient)
        return plans[-1] if plans else None

    def prescribed(self, patient: str) -> Plan | None:
        """Return the last plan that a therapist set.

        A course that went on meanwhile on another computer does not undo it.
        """
        return next((plan for plan in self.history(patient)[::-1] if not plan.followed), None)

    def history(self, patient: str) -> list[Plan]:
        """Return the patient's plans in the order in which they were set."""
        return [_from_row(row) for row in self._rows(patient)]


def _from_row(row: sqlite3.Row) -> Plan:
    values = {name: row[name] for name in Plan.__dataclass_fields__}
    values.update(
        items=tuple(PlanItem(i["level"], i["repetitions"]) for i in json.loads(row["items"])),
        set_at=datetime.fromisoformat(row["set_at"]),
        restart=bool(row["restart"]),
        followed=bool(row["followed"]),
    )
    return Plan(**values)


def _checked(item: PlanItem) -> PlanItem:
    check_range(item.repetitions, 1, MOST_REPETITIONS, what=_("The number of repetitions"))
    level = clean_text(item.level, what=_("The level"))
    if not level:
        raise BciError(_("A plan needs a level. Add at least one."))
    return PlanItem(level, item.repetitions)
