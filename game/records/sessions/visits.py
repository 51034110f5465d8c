"""Visits: a day's sessions, with how the patient felt before and after."""

import builtins
import json
import sqlite3
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import date, datetime, timedelta

from bci.errors import BciError
from bci.language import N_, _
from game.records.clinic.patients import PatientRecords, Patients
from game.records.clinic.validation import check_range, clean_note, clean_text
from game.records.sessions.repository import Sessions
from game.records.sessions.summary import SessionSummary
from game.records.storage.codec import to_json
from game.records.storage.database import Database

BEFORE = {"sleep": N_("Sleep"), "mood": N_("Mood"), "fatigue": N_("Fatigue"), "pain": N_("Pain")}
AFTER = {
    "concentration": N_("Concentration"),
    "mood": N_("Mood"),
    "fatigue": N_("Fatigue"),
    "pain": N_("Pain"),
}
SCALE = (0, 10)
"""Every answer is from 0 to 10, and 10 is the most of it: best sleep or mood, worst pain."""

Answers = Mapping[str, int | None]

_LEFT_OPEN = timedelta(hours=1)
"""A visit in which nothing was played for this long was left open."""


@dataclass(frozen=True)
class Visit:
    id: int | None
    """None for a day's sessions outside a guided visit."""
    patient: str
    started_at: datetime
    sessions: tuple[SessionSummary, ...] = ()
    ended_at: datetime | None = None
    before: dict[str, int] = field(default_factory=dict)
    after: dict[str, int] = field(default_factory=dict)
    note: str = ""
    therapist: str = ""
    """Who gave it."""
    at_home: bool = False
    seq: int = field(default=0, compare=False)
    """Its place among the patient's records, whatever the clock said."""

    @property
    def day(self) -> date:
        return self.started_at.date()

    def is_current(self, visit_id: int | None, today: date) -> bool:
        """Return whether this is visit `visit_id` or, with None, today's play outside any."""
        return self.id == visit_id and (visit_id is not None or self.day == today)

    @property
    def repetitions(self) -> int:
        """The imagery trials played, with any input. Calibration is not counted."""
        return sum(session.trials for session in self.sessions if session.kind == "play")

    @property
    def minutes(self) -> float:
        return sum(session.minutes for session in self.sessions)

    @property
    def treatment_minutes(self) -> float | None:
        """The minutes from its start to its end, or None if it was never finished.

        Time in which it was left open, before, between or after its games, is not counted.
        """
        if self.ended_at is None:
            return None
        games = ((s.started_at, timedelta(seconds=s.tally.duration_s)) for s in self.sessions)
        marks = sorted([(self.started_at, timedelta()), *games, (self.ended_at, timedelta())])
        total, reached = timedelta(), marks[0][0]
        for start, length in marks:
            gap = max(timedelta(), start - reached)
            total += length + (gap if gap <= _LEFT_OPEN else timedelta())
            reached = max(reached, start) + length
        return total.total_seconds() / 60


class Visits(PatientRecords):
    _table = "visits"

    def __init__(self, database: Database, patients: Patients, sessions: Sessions) -> None:
        super().__init__(database, patients)
        self._sessions = sessions

    def begin(
        self,
        patient: str,
        *,
        before: Answers | None = None,
        therapist: str = "",
        at_home: bool = False,
    ) -> int:
        """Start a guided visit, and return its ID for `sessions.begin`."""
        row = {
            "started_at": self._database.stamp(),
            "answers_before": _checked(before or {}, BEFORE),
            "therapist": clean_text(therapist, what=_("The name")),
            "at_home": at_home,
        }
        return int(self._add(patient, row)["id"])

    def update(
        self,
        id: int,
        *,
        before: Answers | None = None,
        after: Answers | None = None,
        note: str | None = None,
        therapist: str | None = None,
        ended: bool = False,
    ) -> Visit:
        """Replace the parts given. An answer of None was skipped."""
        values = (
            None if before is None else _checked(before, BEFORE),
            None if after is None else _checked(after, AFTER),
            None if note is None else clean_note(note),
            None if therapist is None else clean_text(therapist, what=_("The name")),
            self._database.stamp() if ended else None,
        )
        self._database.write(
            "UPDATE visits SET answers_before = coalesce(?, answers_before),"
            " answers_after = coalesce(?, answers_after), note = coalesce(?, note),"
            " therapist = coalesce(?, therapist), ended_at = coalesce(ended_at, ?)"
            " WHERE id = ?",
            (*values, id),
        )
        return self.get(id)

    def get(self, id: int) -> Visit:
        rows = self._database.read("SELECT * FROM visits WHERE id = ?", (id,))
        if not rows:
            raise BciError(_("There is no visit {id}. Choose another.").format(id=id))
        sessions = self._sessions.list(rows[0]["patient"])
        return _from_row(rows[0], (session for session in sessions if session.visit_id == id))

    def unfinished_today(self, patient: str, *, at_home: bool = False) -> Visit | None:
        """Return today's guided visit if it was not finished, as after a crash."""
        query = (
            "SELECT id FROM visits WHERE patient = ? AND ended_at IS NULL"
            " AND substr(started_at, 1, 10) = ? AND at_home = ? ORDER BY seq DESC LIMIT 1"
        )
        today = self._database.stamp()[:10]
        rows = self._database.read(query, (self._patients.get(patient).id, today, at_home))
        return self.get(rows[0]["id"]) if rows else None

    def list(self, patient: str) -> builtins.list[Visit]:
        """Return the patient's visits in the order held, without those that were left empty."""
        patient = self._patients.get(patient).id
        guided: dict[int, list[SessionSummary]] = defaultdict(list)
        days: dict[date, list[SessionSummary]] = defaultdict(list)
        for session in self._sessions.list(patient):
            if session.visit_id is None:
                days[session.started_at.date()].append(session)
            else:
                guided[session.visit_id].append(session)
        visits = [_from_row(row, guided[row["id"]]) for row in self._rows(patient)]
        visits += [
            Visit(None, patient, day[0].started_at, tuple(day), seq=day[0].seq)
            for day in days.values()
        ]
        query = "SELECT visit_id FROM adverse_events WHERE patient = ?"
        harmed = {row["visit_id"] for row in self._database.read(query, (patient,))}
        held = [v for v in visits if v.sessions or v.before or v.after or v.note or v.id in harmed]
        return sorted(held, key=lambda visit: visit.seq)

    def therapists(self) -> builtins.list[str]:
        """Return the names of those who have given visits, the latest first."""
        query = (
            "SELECT therapist FROM visits WHERE therapist != ''"
            " GROUP BY therapist ORDER BY max(seq) DESC"
        )
        return [row["therapist"] for row in self._database.read(query)]


def _checked(answers: Answers, questions: Mapping[str, str]) -> str:
    given = {name: value for name, value in answers.items() if value is not None}
    for name, value in given.items():
        if name not in questions:
            text = _("There is no question {name!r}. Use one of: {known}.")
            raise BciError(text.format(name=name, known=", ".join(questions)))
        check_range(value, *SCALE, what=_(questions[name]))
    return to_json(given)


def _from_row(row: sqlite3.Row, sessions: Iterable[SessionSummary]) -> Visit:
    return Visit(
        id=row["id"],
        patient=row["patient"],
        started_at=datetime.fromisoformat(row["started_at"]),
        sessions=tuple(sessions),
        ended_at=row["ended_at"] and datetime.fromisoformat(row["ended_at"]),
        before=json.loads(row["answers_before"]),
        after=json.loads(row["answers_after"]),
        note=row["note"],
        therapist=row["therapist"],
        at_home=bool(row["at_home"]),
        seq=row["seq"],
    )
