"""The rule that joins two computers' records of one patient.

Every record of either is kept once, unless one removed it. Of each field, the later edit wins. So
the result is the same in any order, and merging again changes nothing.

Decisions about an adverse event are the exception. One stands until somebody who knew of it changes
it, and of those that stand, the strictest holds.
"""

import json
from typing import Any

from game.records.clinic.adverse_events import DECISIONS
from game.records.storage import history
from game.records.travel.records import TABLES, Record, Records

_AS_PLAYED = ("status", "tally", "recordings", "events")
_BLOCKING = ("pause", "stop")


def merged(ours: Records, theirs: Records) -> Records:
    result = {table: dict(ours[table]) for table in TABLES}
    for table in TABLES:
        for uid, record in theirs[table].items():
            if uid in ours[table]:
                result[table][uid] = _joined(table, ours[table][uid], record)
            elif table != "learner_states" or not _is_outgrown(record, ours[table]):
                result[table][uid] = record
    return result


def _joined(table: str, ours: Record, theirs: Record) -> Record:
    if table == "learner_states":
        return ours
    edits = {
        name: max(ours.edits.get(name, 0), theirs.edits.get(name, 0))
        for name in ours.edits | theirs.edits
    }
    standing = _strictest_standing(edits)
    if Record({}, edits).removed:
        if standing not in _BLOCKING or not (ours.fields or theirs.fields):
            return Record({}, edits)
        edits[history.KEPT] = edits[history.REMOVED]
    if not (ours.fields and theirs.fields):
        ours = theirs = ours if ours.fields else theirs
    if history.REMADE not in ours.edits.keys() & theirs.edits.keys():
        edits.pop(history.REMADE, None)
    fields: dict[str, Any] = {}
    for name in ours.fields | theirs.fields:
        winner = max(ours, theirs, key=lambda record: _claim(record, name))
        if name in winner.fields:
            fields[name] = winner.fields[name]
    if "seq" in fields:
        fields["seq"] = min(filter(None, (ours.fields["seq"], theirs.fields["seq"])), default=0)
    if standing:
        holder = max(ours, theirs, key=lambda record: _decision_claim(record, standing))
        fields.update({name: holder.fields[name] for name in history.DECISION}, decision=standing)
    if table == "sessions":
        # They differ where one computer has it from a backup that was made during play.
        fuller = max(ours, theirs, key=lambda record: (record.fields["events"], record.is_whole))
        fields.update({name: fuller.fields[name] for name in _AS_PLAYED})
    if table == "patients" and ours.edits.get("id") == theirs.edits.get("id"):
        # One of the two took the patient in under another ID, because theirs was taken.
        fields["id"] = ours.fields["id"]
    return Record(fields, edits)


def _strictest_standing(edits: dict[str, int]) -> str | None:
    """Return the strictest decision that nobody has changed in the knowledge of it."""
    standing = (
        name
        for name in reversed(DECISIONS)
        if edits.get(history.DECIDED + name, 0) > edits.get(history.LIFTED + name, 0)
    )
    return next(standing, None)


def _decision_claim(record: Record, decision: str) -> tuple[bool, int, str]:
    words = json.dumps([record.fields[name] for name in history.DECISION])
    taken = record.edits.get(history.DECIDED + decision, 0)
    return record.fields["decision"] == decision, taken, words


def _claim(record: Record, name: str) -> tuple[int, bool, bool, str]:
    """Rank a field's value. Edits from before format 3 have no order: a filled field then wins."""
    value = record.fields.get(name)
    filled = value not in (None, "", "{}", "[]")
    return record.edits.get(name, 0), record.is_whole, filled, json.dumps(value)


def _is_outgrown(state: Record, ours: dict[str, Record]) -> bool:
    """Return whether a learner here has already gone on from this saved state."""

    def kind(record: Record) -> tuple[object, object]:
        return record.fields["learner_id"], json.loads(record.fields["summary"]).get("listens_to")

    learned = state.fields["session_ids"]
    further = (each for each in ours.values() if len(each.fields["session_ids"]) > len(learned))
    return any(
        kind(each) == kind(state) and each.fields["session_ids"][: len(learned)] == learned
        for each in further
    )
