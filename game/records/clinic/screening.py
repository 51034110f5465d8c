"""The questions to ask before a patient is stimulated, and their stored answers."""

import json
import sqlite3
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime

from bci.errors import BciError, OutputError
from bci.language import N_, _
from game.records.clinic.adverse_events import AdverseEvent, AdverseEvents
from game.records.clinic.patients import PatientRecords, Patients
from game.records.storage.codec import to_json
from game.records.storage.database import Database

REASONS = {
    "implant": N_("A pacemaker or another implanted device"),
    "epilepsy": N_("Epilepsy, or a past seizure"),
    "skin": N_("Broken or infected skin where the device goes"),
    "other": N_("Another reason, such as pregnancy, a tumour or a clot"),
}
"""The usual reasons not to stimulate, by the names under which their answers are stored."""


@dataclass(frozen=True)
class Screening:
    """One round of answers. True means that the reason applies to the patient."""

    asked_at: datetime
    answers: Mapping[str, bool]
    events_seen: tuple[str, ...] | None = field(default=None, compare=False)
    """The `uid` of each adverse event on record when they were given. Early releases kept none."""

    def follows(self, event: AdverseEvent) -> bool:
        """Say whether the answers were given in the knowledge of `event`.

        A later date is not enough: the event may have been on another computer until then.
        """
        if self.events_seen is None:
            return self.asked_at.date() > event.day
        return event.uid in self.events_seen

    @property
    def reasons(self) -> list[str]:
        """The titles of the reasons that apply, in the current language."""
        return [_(REASONS.get(name, name)) for name, applies in self.answers.items() if applies]


class Screenings(PatientRecords):
    """Stores every round of answers. The latest one decides."""

    _table = "screenings"

    def __init__(self, database: Database, patients: Patients) -> None:
        super().__init__(database, patients)
        self._events = AdverseEvents(database, patients)

    def add(self, patient: str, answers: Mapping[str, bool]) -> Screening:
        """Store an answer to each of `REASONS`. A question left open is refused."""
        if missing := [name for name in REASONS if not isinstance(answers.get(name), bool)]:
            text = _("Answer yes or no to every question. Still open: {names}.")
            raise BciError(text.format(names=", ".join(missing)))
        row = {
            "asked_at": self._database.stamp(),
            "answers": to_json({name: answers[name] for name in REASONS}),
            "events_seen": to_json([event.uid for event in self._events.list(patient)]),
        }
        return _from_row(self._add(patient, row))

    def latest(self, patient: str) -> Screening | None:
        """Return the last answers, or None if the questions were never asked."""
        rows = self._rows(patient)
        return _from_row(rows[-1]) if rows else None

    def due_after(self, patient: str) -> AdverseEvent | None:
        """Return the severe event or the seizure that calls for new answers, if there is one."""
        latest = self.latest(patient)
        serious = (event for event in self._events.list(patient)[::-1] if event.is_serious)
        return next((event for event in serious if not (latest and latest.follows(event))), None)

    def in_force(self, patient: str) -> Screening | None:
        """Return the answers that hold, or None if the questions must be asked, or asked again."""
        return None if self.due_after(patient) else self.latest(patient)

    def check_arming(self, patient: str) -> None:
        """Raise `OutputError` if this patient may not be stimulated here and now."""
        if self._database.read("SELECT 1 FROM at_home"):
            raise OutputError(
                _("The device stays off, since this computer is handed over for use at home.")
            )
        if event := self.due_after(patient):
            text = _(
                "The device stays off: after {event} on {day}, the questions before stimulation "
                "must be answered again, in the app or with `intenta screening`."
            )
            raise OutputError(text.format(event=event.title, day=event.day))
        if (screening := self.latest(patient)) and screening.reasons:
            text = _(
                "The device stays off, since this patient's record gives a reason not to "
                "stimulate: {reasons}. If that has changed, answer the questions again, in the "
                "app or with `intenta screening`."
            )
            raise OutputError(text.format(reasons="; ".join(screening.reasons)))


def _from_row(row: sqlite3.Row) -> Screening:
    seen = None if row["events_seen"] is None else tuple(json.loads(row["events_seen"]))
    return Screening(datetime.fromisoformat(row["asked_at"]), json.loads(row["answers"]), seen)
