"""A computer that is handed to one patient, and what they may do on it each day.

The PIN keeps a carer out of the therapist's screens. It is no lock on the records.
"""

import hashlib
import hmac
import re
import secrets
import unicodedata
from dataclasses import dataclass
from typing import Literal

from bci.errors import BciError
from bci.language import _
from game.records.clinic.adverse_events import AdverseEvent
from game.records.clinic.patients import Patient
from game.records.sessions.visits import SCALE, Visit
from game.records.sessions.wellbeing import HIGH
from game.records.storage.database import insert
from game.records.store import Store

State = Literal["ready", "done", "limit", "over", "stopped"]
"""done: today's plan is played. limit: today's minutes are. over: the course is. stopped: harm."""

_SHORTEST_GAME_MIN = 1.0


@dataclass(frozen=True)
class Day:
    """Where a patient at home stands today."""

    state: State
    minutes_left: float
    visit: Visit | None
    """Today's visit, if it has begun. A day has one, however often it is taken up again."""
    stopped_by: AdverseEvent | None = None


def patient_at_home(store: Store) -> Patient | None:
    """Return the patient to whom this computer is handed, if it is."""
    rows = store.database.read("SELECT patient FROM at_home")
    return store.patients.get(rows[0]["patient"]) if rows else None


def check_hand_over(store: Store, patient: str) -> None:
    """Raise a `BciError` if the patient's record is not ready for play at home."""
    if store.plans.get(patient) is None:
        raise BciError(_("There is no plan to play at home. Set the therapy plan first."))
    if event := _stopping_event(store, patient):
        text = _("Play at home would stop at once, because of {event}. Decide about it first.")
        raise BciError(text.format(event=event.title))


def check_terms(patient: Patient, pin: str) -> None:
    """Raise a `BciError` if there is nobody to call, or the PIN cannot be used."""
    if not patient.contact:
        raise BciError(_("Say whom to call, with a telephone number."))
    if not re.fullmatch(r"[0-9]{4,12}", _digits(pin)):
        raise BciError(_("The PIN must be 4 to 12 digits."))


def hand_over(store: Store, patient: str, *, pin: str, key: str) -> None:
    """Hand this computer to a patient. `key` will lock the file that they bring back."""
    check_hand_over(store, patient)
    check_terms(store.patients.get(patient), pin)
    salt = secrets.token_hex(16)
    row = {
        "patient": store.patients.get(patient).id,
        "pin": f"{salt}:{_hashed(pin, salt)}",
        "password": key,
    }
    with store.database.writing() as connection:
        connection.execute("DELETE FROM at_home")
        insert(connection, "at_home", row)


def is_pin(store: Store, pin: str) -> bool:
    for row in store.database.read("SELECT pin FROM at_home"):
        salt, _colon, hashed = row["pin"].partition(":")
        return hmac.compare_digest(hashed, _hashed(pin, salt))
    return False


def take_back(store: Store) -> None:
    """End the use at home. The caller asks for the PIN."""
    store.database.write("DELETE FROM at_home")


def file_key(store: Store) -> str:
    """Return the key for the file that the patient brings back."""
    rows = store.database.read("SELECT password FROM at_home")
    return str(rows[0]["password"]) if rows else ""


def minutes_left(store: Store, patient: str) -> float:
    """Return what is left of the patient's daily limit, after all their games of today."""
    today = store.database.clock().date()
    played = (s.minutes for s in store.sessions.list(patient) if s.started_at.date() == today)
    return max(0.0, store.patients.get(patient).daily_minutes - sum(played))


def day_at_home(store: Store, patient: str) -> Day:
    # The start of the app asks who is at home, and must not wait for this import.
    from game.records.progress import agenda

    today, left = store.database.clock().date(), minutes_left(store, patient)
    visits = store.visits.list(patient)
    visit = next((v for v in reversed(visits) if v.at_home and v.day == today), None)
    visit = visit or store.visits.unfinished_today(patient, at_home=True)
    if event := _stopping_event(store, patient):
        return Day("stopped", left, visit, event)
    if visit and all(game.done or not game.level for game in agenda.games_of(store, visit)):
        return Day("done", left, visit)
    place = agenda.place_in_course(store, patient, visit.id if visit else None)
    if place and place.visit > place.last_visit:
        return Day("over", left, visit)
    return Day("limit" if left < _SHORTEST_GAME_MIN else "ready", left, visit)


def stop_for_pain(store: Store, visit_id: int) -> bool:
    """Record high pain at home as an adverse event, which stops play. Return whether it was high.

    An answer that is on record already, which a therapist may have decided about, is passed over.
    """
    visit, stops = store.visits.get(visit_id), False
    known = {(e.visit_id, e.kind, e.note) for e in store.adverse_events.list(visit.patient)}
    # No words, since the therapist may read another language. The arrow stands for the games.
    for answers, form in ((visit.before, "{}/{} →"), (visit.after, "→ {}/{}")):
        pain = answers.get("pain", 0)
        note = form.format(pain, SCALE[1])
        if pain >= HIGH["pain"] and (visit_id, "pain", note) not in known:
            severity = "severe" if pain >= 8 else "moderate"
            store.adverse_events.add(visit.patient, "pain", severity, note=note, visit_id=visit_id)
            stops = True
    return stops


def _stopping_event(store: Store, patient: str) -> AdverseEvent | None:
    """Return the latest event that stops play at home, as even a mild one does until decided."""
    events = reversed(store.adverse_events.list(patient))
    return next((event for event in events if event.is_open or event.blocks_play), None)


def _digits(pin: str) -> str:
    return unicodedata.normalize("NFKC", pin).strip()


def _hashed(pin: str, salt: str) -> str:
    typed = _digits(pin).encode(errors="replace")
    return hashlib.pbkdf2_hmac("sha256", typed, salt.encode(), 100_000).hex()
