"""Stores patients. Each one's folder has a random name, so no ID or name is ever in a path."""

import json
import re
import secrets
import sqlite3
import unicodedata
from collections.abc import Mapping
from dataclasses import asdict, dataclass, replace
from datetime import date, datetime
from pathlib import Path
from typing import Any, ClassVar, Literal, TypedDict, Unpack, cast

from bci.decoding.focus import FOCUSES, Focus, Hemispheres
from bci.errors import BciError
from bci.language import _
from game.records.clinic.validation import (
    check_language,
    check_range,
    clean_note,
    clean_text,
    folded,
)
from game.records.storage import erasure, folder
from game.records.storage.codec import known_fields, to_json
from game.records.storage.database import Database, insert

Side = Literal["left", "right", "both"]
Limb = Literal["arm", "leg", "both"]
SeeingSide = Literal["left", "right"]

MMSE_FLAG = 23
"""At this score or under, the patient may not follow the instructions."""
SKIN_TONES = 6
AVATARS = 6
TEXT_SIZES = (1.0, 1.25, 1.5)
"""The factors that the form offers. Any from the first to the last can be stored."""
ID_LENGTH = 64
GOALS_LENGTH = 1000
LUCK_LIMITS = (0.02, 0.3)
DAILY_MINUTES = (5, 180)


class Details(TypedDict, total=False):
    name: str
    condition: str
    affected_side: Side | None
    language: str | None
    notes: str
    mmse: int | None
    skin_tone: int | None
    onset: date | None
    limb: Limb | None
    neglect: bool
    aphasia: bool
    avatar: int
    seeing_side: SeeingSide | None
    text_size: float
    plain_backdrop: bool
    born: date | None
    goals: str
    focus: Focus
    hemispheres: Hemispheres
    attempt: bool
    luck: float | None
    help_after_miss: bool | None
    headsets: tuple[str, ...]
    daily_minutes: int
    contact: str


@dataclass(frozen=True)
class Patient:
    id: str
    folder: str
    created_at: datetime
    name: str = ""
    condition: str = ""
    affected_side: Side | None = None
    language: str | None = None
    """The language of their visits. With None, it is the app's."""
    notes: str = ""
    mmse: int | None = None
    skin_tone: int | None = None
    """The skin tone of the hands and the body on screen, from 0 (lightest) to 5."""
    archived: bool = False
    sessions: int = 0
    last_session_at: datetime | None = None
    onset: date | None = None
    """The day of the stroke or the injury."""
    limb: Limb | None = None
    """The limb to train. With the side and neglect, it decides which course is suggested."""
    neglect: bool = False
    aphasia: bool = False
    avatar: int = 0
    """Which of the people on offer stands for the patient on screen."""
    seeing_side: SeeingSide | None = None
    """The half of the screen to which all that matters moves. None keeps it in the middle."""
    text_size: float = 1.0
    """The factor by which all that the patient reads is enlarged."""
    plain_backdrop: bool = False
    """Whether a plain, high-contrast backdrop takes the place of the scenery."""
    born: date | None = None
    goals: str = ""
    """What they want to be able to do, in their own words."""
    focus: Focus = "motor"
    """What their learner listens to. Patients from before there was a choice have "any"."""
    hemispheres: Hemispheres = "both"
    attempt: bool = False
    """Whether they try to make the movement. Otherwise they imagine it."""
    luck: float | None = None
    """Their limit on luck. With None, it is the one in the settings."""
    help_after_miss: bool | None = None
    """With None, it is as in the settings."""
    headsets: tuple[str, ...] = ()
    """The headsets that they have worn, as `--source` names them, the latest first."""
    daily_minutes: int = 40
    """The most that they may play in a day at home."""
    contact: str = ""
    """Whom to call from home."""

    @property
    def side(self) -> Literal["left", "right"]:
        """The one hand that the games show and the learner hears: the affected, or the right."""
        return "left" if self.affected_side == "left" else "right"

    @property
    def mmse_flagged(self) -> bool:
        return self.mmse is not None and self.mmse <= MMSE_FLAG

    def as_json(self) -> dict[str, Any]:
        last = self.last_session_at
        return asdict(self) | {
            "created_at": self.created_at.isoformat(),
            "last_session_at": last and last.isoformat(),
            "onset": self.onset and self.onset.isoformat(),
            "born": self.born and self.born.isoformat(),
            "headsets": list(self.headsets),
            "mmse_flagged": self.mmse_flagged,
        }


_SELECT = """SELECT patients.*,
    (SELECT count(*) FROM sessions WHERE patient = patients.id) AS sessions,
    (SELECT started_at FROM sessions WHERE patient = patients.id ORDER BY seq DESC LIMIT 1)
        AS last_session_at
    FROM patients"""
_EARLIEST_DAY = date(1900, 1, 1)
_EDITABLE = ("id", *Details.__annotations__)


class Patients:
    def __init__(self, database: Database) -> None:
        self._database = database

    def add(self, id: str, **details: Unpack[Details]) -> Patient:
        created_at = self._database.stamp()
        patient = _checked(
            Patient(id, secrets.token_hex(6), datetime.fromisoformat(created_at), **details)
        )
        self._check_days(patient, details)
        row = {name: _stored(patient, name) for name in (*_EDITABLE, "folder", "archived")}
        with self._database.writing() as connection:
            _refuse_taken(connection, patient.id)
            insert(connection, "patients", row | {"created_at": created_at})
        return patient

    def get(self, id: str) -> Patient:
        """Return the patient with this ID, or raise a `BciError` that says what to do."""
        rows = self._database.read(f"{_SELECT} WHERE id = ?", (_spelled(id),))
        if not rows:
            raise self._unknown(_spelled(id))
        return _from_row(rows[0])

    def id_now(self, patient: Patient) -> str:
        """Return the patient's ID as it is stored now, as another program may have changed it."""
        rows = self._database.read("SELECT id FROM patients WHERE folder = ?", (patient.folder,))
        return str(rows[0]["id"]) if rows else patient.id

    def exists(self, id: str) -> bool:
        return bool(self._database.read("SELECT 1 FROM patients WHERE id = ?", (_spelled(id),)))

    def find(self, text: str = "", *, archived: bool | None = False) -> list[Patient]:
        """Return the patients whose ID, name or condition has every word of `text`.

        Case and accents do not matter, and P2 comes before P10. `archived=None` gives active and
        archived patients together.
        """
        words = folded(text).split()
        found = [
            patient
            for patient in map(_from_row, self._database.read(_SELECT))
            if archived in (None, patient.archived) and _matches(patient, words)
        ]
        return sorted(found, key=_natural_order)

    def update(self, id: str, *, new_id: str | None = None, **details: Unpack[Details]) -> Patient:
        """Change the details given. With `new_id`, the patient's records follow."""
        old = self.get(id)
        patient = _checked(replace(old, id=old.id if new_id is None else new_id, **details))
        self._check_days(patient, details)
        # Only what differs, so that another computer's edit of another field stays.
        changed = [name for name in _EDITABLE if getattr(patient, name) != getattr(old, name)]
        if not changed:
            return patient
        with self._database.writing() as connection:
            if patient.id != old.id:
                _refuse_taken(connection, patient.id)
            connection.execute(
                f"UPDATE patients SET {', '.join(f'{name} = ?' for name in changed)} WHERE id = ?",
                [*(_stored(patient, name) for name in changed), old.id],
            )
        return patient

    def archive(self, id: str, *, archived: bool = True) -> Patient:
        """Hide a patient from the list, or bring them back. Nothing is removed."""
        patient = self.get(id)
        self._database.write(
            "UPDATE patients SET archived = ? WHERE id = ?", (archived, patient.id)
        )
        return replace(patient, archived=archived)

    def erase(self, id: str) -> None:
        """Remove a patient and all their data for good. Ask first."""
        erasure.erase(self._database, self.get(id).folder)

    def folder(self, id: str) -> Path:
        return folder.inside(self._database.home, f"{folder.PATIENTS}/{self.get(id).folder}")

    def cache(self, id: str) -> Path:
        """Return the patient's folder for what can be computed again. Backups leave it out."""
        with folder.writing_to(self._database.home):
            return folder.make_folder(self.folder(id) / folder.CACHE)

    def _check_days(self, patient: Patient, given: Details) -> None:
        onset, born, today = given.get("onset"), given.get("born"), self._database.clock().date()
        if onset and not _EARLIEST_DAY <= onset <= today:
            text = _("The date of onset cannot be {day}. Give a day between 1900 and today.")
            raise BciError(text.format(day=onset))
        if born and not _EARLIEST_DAY <= born <= today:
            text = _("The date of birth cannot be {day}. Give a day between 1900 and today.")
            raise BciError(text.format(day=born))
        if (onset or born) and patient.onset and patient.born and patient.onset < patient.born:
            raise BciError(_("The onset comes before the date of birth. Check both dates."))

    def _unknown(self, id: str) -> BciError:
        ids = (row["id"] for row in self._database.read("SELECT id FROM patients"))
        if alike := next((other for other in ids if folded(other) == folded(id)), None):
            text = _("There is no patient {id!r}. Did you mean {alike!r}?")
            return BciError(text.format(id=id, alike=alike))
        text = _(
            "There is no patient {id!r}.\n"
            "Add one with `intenta patients add ID`, or see them with `intenta patients list`."
        )
        return BciError(text.format(id=id[:ID_LENGTH]))


class PatientRecords:
    """The stored records of one kind, each of which belongs to a patient."""

    _table: ClassVar[str]

    def __init__(self, database: Database, patients: Patients) -> None:
        self._database = database
        self._patients = patients

    def _add(self, patient: str, row: Mapping[str, object]) -> sqlite3.Row:
        """Store a row, and return it with its number, its identity and its place in the order."""
        query = f"SELECT * FROM {self._table} WHERE id = ?"
        owned = {"patient": self._patients.get(patient).id, **row}
        with self._database.writing() as connection:
            [added] = connection.execute(query, (insert(connection, self._table, owned),))
        return cast(sqlite3.Row, added)

    def _rows(self, patient: str, order: str = "seq") -> list[sqlite3.Row]:
        query = f"SELECT * FROM {self._table} WHERE patient = ? ORDER BY {order}"
        return self._database.read(query, (self._patients.get(patient).id,))


def clean_id(typed: str) -> str:
    if not (id := clean_text(typed, what=_("The ID"), longest=ID_LENGTH)):
        raise BciError(_("A patient needs an ID. Use a code such as P1, not their name."))
    return id


def _spelled(id: str) -> str:
    # A command line in another encoding gives surrogates, which SQLite cannot take.
    return unicodedata.normalize("NFC", id).strip().encode(errors="backslashreplace").decode()


def _checked(patient: Patient) -> Patient:
    id = clean_id(patient.id)
    if patient.affected_side not in (None, "left", "right", "both"):
        raise BciError(_("The affected side must be left, right or both."))
    if patient.language is not None:
        check_language(patient.language)
    if patient.mmse is not None:
        check_range(patient.mmse, 0, 30, what=_("The MMSE score"))
    if patient.skin_tone is not None:
        check_range(patient.skin_tone, 0, SKIN_TONES - 1, what=_("The skin tone"))
    if patient.limb not in (None, "arm", "leg", "both"):
        raise BciError(_("The limb must be arm, leg or both."))
    if patient.seeing_side not in (None, "left", "right"):
        raise BciError(_("The seeing side must be left or right."))
    check_range(patient.avatar, 0, AVATARS - 1, what=_("The avatar"))
    least, most = TEXT_SIZES[0], TEXT_SIZES[-1]
    check_range(patient.text_size, least, most, what=_("The text size"), whole=False)
    if patient.focus not in FOCUSES:
        raise BciError(_("The focus must be one of: {known}.").format(known=", ".join(FOCUSES)))
    if patient.hemispheres not in ("both", "damaged"):
        raise BciError(_("The hemispheres must be both or damaged."))
    if patient.luck is not None:
        check_range(patient.luck, *LUCK_LIMITS, what=_("The limit on luck"), whole=False)
    check_range(patient.daily_minutes, *DAILY_MINUTES, what=_("The daily limit in minutes"))
    return replace(
        patient,
        id=id,
        name=clean_text(patient.name, what=_("The name")),
        condition=clean_text(patient.condition, what=_("The condition")),
        notes=clean_note(patient.notes),
        goals=clean_text(patient.goals, what=_("The goal"), longest=GOALS_LENGTH, lines=True),
        contact=clean_text(patient.contact, what=_("Whom to call")),
    )


def _refuse_taken(connection: sqlite3.Connection, id: str) -> None:
    if row := connection.execute("SELECT archived FROM patients WHERE id = ?", (id,)).fetchone():
        text = (
            _("There is already an archived patient {id!r}. Bring them back, or choose another ID.")
            if row["archived"]
            else _("There is already a patient {id!r}. Choose another ID.")
        )
        raise BciError(text.format(id=id))


def _stored(patient: Patient, name: str) -> object:
    value = getattr(patient, name)
    if isinstance(value, tuple):
        return to_json(value)
    return value.isoformat() if isinstance(value, date) else value


def _from_row(row: sqlite3.Row) -> Patient:
    values = dict(row)
    last = values["last_session_at"]
    values["created_at"] = datetime.fromisoformat(values["created_at"])
    values["last_session_at"] = last and datetime.fromisoformat(last)
    values["headsets"] = tuple(json.loads(values["headsets"]))
    for day in ("onset", "born"):
        values[day] = values[day] and date.fromisoformat(values[day])
    for flag in ("archived", "neglect", "aphasia", "plain_backdrop", "attempt", "help_after_miss"):
        values[flag] = None if values[flag] is None else bool(values[flag])
    return Patient(**known_fields(Patient, values))


def _matches(patient: Patient, words: list[str]) -> bool:
    text = folded(f"{patient.id} {patient.name} {patient.condition}") if words else ""
    return all(word in text for word in words)


def _natural_order(patient: Patient) -> tuple[str, str]:
    padded = re.sub(r"\d+", lambda digits: digits[0].zfill(ID_LENGTH), folded(patient.id))
    return padded, patient.id
