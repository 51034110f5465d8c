"""Adverse events: harm or discomfort during or after a visit, as the therapist describes it."""

import builtins
import sqlite3
from dataclasses import dataclass, field
from datetime import date
from typing import Any

from bci.errors import BciError
from bci.language import N_, _
from game.records.clinic.patients import PatientRecords
from game.records.clinic.validation import check_past, clean_note, clean_text

KINDS = {
    "headache": N_("Headache"),
    "dizziness": N_("Dizziness or nausea"),
    "skin": N_("Skin irritation"),
    "pain": N_("Pain or spasm"),
    "exhaustion": N_("Exhaustion"),
    "distress": N_("Distress"),
    "seizure": N_("Seizure"),
    "fall": N_("Fall"),
    "other": N_("Something else"),
}
"""The stored name of each kind of event, and its title."""
SEVERITIES = {"mild": N_("Mild"), "moderate": N_("Moderate"), "severe": N_("Severe")}
DECISIONS = {
    "go_on": N_("Go on as planned"),
    "ease": N_("Go on with an easier dose"),
    "pause": N_("Pause the therapy"),
    "stop": N_("End the therapy"),
}
"""What a therapist may decide about an event."""


@dataclass(frozen=True)
class AdverseEvent:
    id: int
    day: date
    kind: str
    """A key of `KINDS`."""
    severity: str
    """A key of `SEVERITIES`."""
    note: str = ""
    """What happened and what was done about it, in the therapist's words."""
    visit_id: int | None = None
    decision: str = ""
    """A key of `DECISIONS`, or empty while the event is open."""
    decided_on: date | None = None
    decided_by: str = ""
    decision_note: str = ""
    uid: str = field(default="", compare=False)
    """What it is known by on every computer."""
    seq: int = field(default=0, compare=False)
    """Its place among the patient's records, whatever the clock said."""

    @property
    def is_open(self) -> bool:
        return not self.decision

    @property
    def is_serious(self) -> bool:
        return self.severity == "severe" or self.kind == "seizure"

    @property
    def needs_decision(self) -> bool:
        """Whether a therapist must decide before the patient plays again."""
        return self.is_serious and self.is_open

    @property
    def blocks_play(self) -> bool:
        return self.needs_decision or self.decision in ("pause", "stop")

    @property
    def decision_title(self) -> str:
        return _(DECISIONS.get(self.decision, self.decision))

    @property
    def title(self) -> str:
        """The kind and the severity in the current language, as in "Headache (mild)"."""
        kind, severity = KINDS.get(self.kind), SEVERITIES.get(self.severity)
        return f"{_(kind or self.kind)} ({_(severity or self.severity).lower()})"

    def as_json(self) -> dict[str, Any]:
        shown = {name: value for name, value in vars(self).items() if name not in ("uid", "seq")}
        decided_on = self.decided_on and self.decided_on.isoformat()
        return shown | {"day": self.day.isoformat(), "decided_on": decided_on}


class AdverseEvents(PatientRecords):
    _table = "adverse_events"

    def add(
        self,
        patient: str,
        kind: str,
        severity: str,
        *,
        note: str = "",
        day: date | None = None,
        visit_id: int | None = None,
    ) -> AdverseEvent:
        """Store an event. Without `day`, it happened today."""
        today, note = self._database.clock().date(), clean_note(note)
        day = day or today
        if kind not in KINDS:
            text = _("There is no kind of event {name!r}. Use one of: {known}.")
            raise BciError(text.format(name=kind[:40], known=", ".join(KINDS)))
        if severity not in SEVERITIES:
            raise BciError(_("The severity must be mild, moderate or severe."))
        if kind == "other" and not note:
            raise BciError(_("Say in the note what happened."))
        check_past(day, today)
        row = {"day": day.isoformat(), "kind": kind, "severity": severity, "note": note}
        return _from_row(self._add(patient, row | {"visit_id": visit_id}))

    def get(self, id: int) -> AdverseEvent:
        rows = self._database.read("SELECT * FROM adverse_events WHERE id = ?", (id,))
        if not rows:
            raise BciError(_("That adverse event is no longer stored. Choose again."))
        return _from_row(rows[0])

    def list(self, patient: str) -> builtins.list[AdverseEvent]:
        """Return the patient's events, oldest first."""
        return [_from_row(row) for row in self._rows(patient, "day, seq")]

    def decide(self, id: int, decision: str, *, by: str = "", note: str = "") -> AdverseEvent:
        """Close an event with a therapist's decision. An earlier decision stays in the note."""
        if decision not in DECISIONS:
            text = _("There is no decision {name!r}. Use one of: {known}.")
            raise BciError(text.format(name=decision[:40], known=", ".join(DECISIONS)))
        event, by, note = self.get(id), clean_text(by, what=_("The name")), clean_note(note)
        if event.is_serious and not by:
            raise BciError(_("Give the name of the therapist who decides."))
        if not event.is_open:
            earlier = (event.decided_on, event.decided_by, event.decision_title)
            trail = f"[{' · '.join(str(part) for part in earlier if part)}] {event.decision_note}"
            note = f"{note}\n{trail}".strip()
        self._database.write(
            "UPDATE adverse_events SET decision = ?, decided_on = ?, decided_by = ?,"
            " decision_note = ? WHERE id = ?",
            (decision, self._database.stamp()[:10], by, note, id),
        )
        return self.get(id)

    def check_play(self, patient: str) -> None:
        """Raise a `BciError` while an event awaits a decision, or the decision was not to play."""
        for event in self.list(patient):
            if event.blocks_play:
                text = (
                    _("{event} on {day} needs a therapist's decision before play.")
                    if event.is_open
                    else _("After {event} on {day}, the decision was not to play.")
                )
                how = _("Decide on the patient's page, or with `intenta patients decide`.")
                raise BciError(f"{text.format(event=event.title, day=event.day)} {how}")

    def remove(self, id: int) -> None:
        """Delete an event that was entered by mistake."""
        self._database.write("DELETE FROM adverse_events WHERE id = ?", (id,))


def _from_row(row: sqlite3.Row) -> AdverseEvent:
    values = {name: row[name] for name in AdverseEvent.__dataclass_fields__}
    values["day"] = date.fromisoformat(row["day"])
    values["decided_on"] = row["decided_on"] and date.fromisoformat(row["decided_on"])
    values["decision"] = row["decision"] or ""
    return AdverseEvent(**values)
