"""The commands that add, list, show, edit, archive and erase patients."""

import sys
from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Option

from bci.errors import BciError
from game.cli.commands.patients.entries import Id, Notes, number, whole
from game.cli.options import JsonFlag, with_groups
from game.cli.printing import counted, print_json, print_result, print_table, warn

if TYPE_CHECKING:
    from game.records import Patient, Store

Text = str | None
Switch = bool | None


@dataclass(frozen=True)
class DetailOptions:
    """The options of `add` and `edit`. Numbers and dates come as text, so that "" can clear one."""

    name: Annotated[Text, Option(metavar="TEXT", help="Shown in the app and reports.")] = None
    condition: Annotated[Text, Option(metavar="TEXT", help="Such as stroke.")] = None
    affected_side: Annotated[
        Text, Option("--affected-side", "--side", metavar="SIDE", help="left, right or both.")
    ] = None
    language: Annotated[Text, Option(metavar="CODE", help="Such as en or es.")] = None
    notes: Notes = None
    mmse: Annotated[Text, Option(metavar="N", help="0 to 30; 23 or under is flagged.")] = None
    skin_tone: Annotated[Text, Option(metavar="N", help="0 (lightest) to 5, on screen.")] = None
    onset: Annotated[Text, Option(metavar="DATE", help="Of the stroke or the injury.")] = None
    limb: Annotated[Text, Option("--limb", metavar="LIMB", help="arm, leg or both.")] = None
    neglect: Annotated[Switch, Option(help="Suggests the course for neglect.")] = None
    aphasia: Annotated[Switch, Option(help="One kind of movement a visit, fewer words.")] = None
    avatar: Annotated[Text, Option(metavar="N", help="0 to 5: who they are on screen.")] = None
    seeing_side: Annotated[
        Text, Option(metavar="SIDE", help="left or right: what matters moves there.")
    ] = None
    text_size: Annotated[Text, Option(metavar="FACTOR", help="From 1 to 1.5.")] = None
    plain_backdrop: Annotated[Switch, Option(help="In place of the scenery.")] = None
    born: Annotated[Text, Option(metavar="DATE", help="The date of birth.")] = None
    goals: Annotated[Text, Option(metavar="TEXT", help="In the patient's own words.")] = None
    focus: Annotated[
        Text, Option("--focus", metavar="FOCUS", help="motor, muscle, both or any.")
    ] = None
    hemispheres: Annotated[Text, Option(metavar="WHICH", help="both or damaged.")] = None
    attempt: Annotated[
        Switch, Option("--attempt/--imagine", help="They try the movement, or imagine it.")
    ] = None
    luck: Annotated[Text, Option(metavar="SHARE", help="Their limit on luck, 0.02 to 0.3.")] = None
    help_after_miss: Annotated[Switch, Option(help="Show the movement anyway.")] = None
    daily_minutes: Annotated[Text, Option(metavar="N", help="The limit on play at home.")] = None
    contact: Annotated[Text, Option(metavar="TEXT", help="Whom to call from home.")] = None


@with_groups
def add(id: Id, given: DetailOptions, as_json: JsonFlag = False) -> None:
    """Add a patient. Only the ID is needed."""
    details = _details(given)
    with _store() as store:
        patient = store.patients.add(id, **details)
        for other in store.patients.find(patient.id, archived=None):
            if other.id != patient.id and other.id.casefold() == patient.id.casefold():
                warn(f"Note that {other.id!r} is another patient: capitals count in an ID.")
    _report(patient, "Added", as_json=as_json)


@with_groups
def edit(
    id: Id,
    *,
    new_id: Annotated[Text, Option(metavar="ID", help="The records follow.")] = None,
    given: DetailOptions,
    as_json: JsonFlag = False,
) -> None:
    """Change a patient's details. An empty value, as in --mmse "", clears one."""
    details = _details(given)
    if not details and new_id is None:
        raise BciError("Nothing to change. See the options with `intenta patients edit --help`.")
    with _store() as store:
        _report(store.patients.update(id, new_id=new_id, **details), "Changed", as_json=as_json)


def list_patients(
    text: Annotated[str, Argument(help="Part of an ID, a name or a condition.")] = "",
    everyone: Annotated[bool, Option("--all", help="Archived patients too.")] = False,
    as_json: JsonFlag = False,
) -> None:
    """List patients, or find some."""
    with _store() as store:
        found = store.patients.find(text, archived=None if everyone else False)
    if as_json:
        print_json([patient.as_json() for patient in found])
    elif not found:
        print("No patients found. Add one with `intenta patients add ID`.")
    else:
        header = ["ID", "Name", "Condition", "Side", "Sessions", "Last", ""]
        print_table(header, map(_row, found))


def show(id: Id, as_json: JsonFlag = False) -> None:
    """Show a patient's details, plan, paper scores and adverse events."""
    from game.records.progress.agenda import next_place

    with _store() as store:
        place = next_place(store, id)
        patient, current = store.patients.get(id), store.plans.get(id)
        scores, events = store.scores.list(id), store.adverse_events.list(id)
    shown = patient.as_json()
    shown["plan"] = current and {
        "repetitions": [vars(item) for item in current.items],
        "visits_per_week": current.visits_per_week,
        "course": current.course,
        "dose": current.dose,
        "next_visit": place and place.visit,
    }
    shown["scores"] = [each.as_json() for each in scores]
    shown["adverse_events"] = [each.as_json() for each in events]
    if as_json:
        print_json(shown)
        return
    for key, value in patient.as_json().items():
        if value not in (None, "", []):
            print(f"{key.replace('_', ' ')}: {value}")
    if current:
        levels = ", ".join(f"{item.level} x {item.repetitions}" for item in current.items)
        print(f"plan: {levels}; {counted(current.visits_per_week, 'visit')} a week")
    if place:
        print(f"course: {place.course.id}")
        print(f"next visit: {place.visit} of {place.last_visit}")
    for each in scores:
        parts = each.parts | ({} if each.index is None else {"index": round(each.index, 2)})
        print(f"{each.day} {each.instrument}: " + ", ".join(f"{k} {v:g}" for k, v in parts.items()))
    for adverse in events:
        print(f"{adverse.day} adverse event: {adverse.title} {adverse.note}".rstrip())
        decided = f"{adverse.decision_title}, {adverse.decided_on} {adverse.decided_by}"
        print(f"  event {adverse.id}: {'open' if adverse.is_open else decided.rstrip()}")


def archive(id: Id, as_json: JsonFlag = False) -> None:
    """Hide a patient from the list, and keep all their data."""
    with _store() as store:
        _report(store.patients.archive(id), "Archived", as_json=as_json)


def unarchive(id: Id, as_json: JsonFlag = False) -> None:
    """Bring an archived patient back to the list."""
    with _store() as store:
        _report(store.patients.archive(id, archived=False), "Brought back", as_json=as_json)


def erase(
    id: Id, yes: Annotated[bool, Option("--yes", "-y", help="Do not ask first.")] = False
) -> None:
    """Remove a patient with all their sessions, EEG and models. This cannot be undone."""
    with _store() as store:
        patient = store.patients.get(id)
        if not yes:
            sessions = counted(patient.sessions, "session")
            print(f"This erases {patient.id} and {sessions} for good. Type the ID to go on:")
            if sys.stdin.readline().strip() != patient.id:
                raise BciError("Nothing was erased. Type the ID when asked, or add --yes.")
        store.patients.erase(id)
    print(f"Erased {patient.id}. Backups, reports and exports made earlier still hold their data.")


def take_back() -> None:
    """End this computer's use at home without the PIN, as when it is forgotten."""
    from game.records.clinic import at_home

    with _store() as store:
        patient = at_home.patient_at_home(store)
        at_home.take_back(store)
    print(f"Taken back from {patient.id}." if patient else "This computer is handed to nobody.")


def _store() -> "Store":
    from game.records import Store

    return Store.open()


def _details(given: DetailOptions) -> dict[str, Any]:
    """Turn the options that were given into a patient's details. An empty one is the default."""
    from game.records.clinic.patients import Patient
    from game.records.clinic.validation import typed_day

    details = {key: value for key, value in vars(given).items() if value is not None}
    for key, text in details.items():
        option = "--" + key.replace("_", "-")
        if isinstance(text, bool):
            continue
        if not text.strip():
            details[key] = getattr(Patient, key)
        elif key in ("affected_side", "language", "limb", "seeing_side", "focus", "hemispheres"):
            details[key] = text.strip().lower()
        elif key in ("mmse", "skin_tone", "avatar", "daily_minutes"):
            details[key] = whole(text, option)
        elif key in ("text_size", "luck"):
            details[key] = float(number(text, option))
        elif key in ("onset", "born"):
            details[key] = typed_day(text)
    return details


def _row(patient: "Patient") -> list[object]:
    flags = ["archived"] * patient.archived + [f"MMSE {patient.mmse}"] * patient.mmse_flagged
    last = patient.last_session_at and patient.last_session_at.date()
    details = [patient.id, patient.name, patient.condition, patient.affected_side]
    return [*details, patient.sessions, last, ", ".join(flags)]


def _report(patient: "Patient", done: str, *, as_json: bool) -> None:
    print_result(f"{done} patient {patient.id}.", patient.as_json(), as_json=as_json)
    if patient.mmse_flagged and not patient.archived:
        warn(f"An MMSE of {patient.mmse} is 23 or under: check that they follow the instructions.")
