"""`intenta patients`: add, list, show, edit, archive and erase patients."""

import sys
from typing import TYPE_CHECKING, Annotated, Any

import typer

from bci.errors import BciError
from game.cli.listing import counted, print_table, say
from game.cli.options import JsonFlag, print_json, warn
from game.cli.patient_entries import Id, Notes, decide, event, number, plan, score, whole
from game.cli.travel import receive, send

if TYPE_CHECKING:
    from game.records import Patient, Store

Name = Annotated[str | None, typer.Option(metavar="TEXT", help="Shown in the app and reports.")]
Condition = Annotated[str | None, typer.Option(metavar="TEXT", help="Such as stroke.")]
Side = Annotated[
    str | None,
    typer.Option("--affected-side", "--side", metavar="SIDE", help="left, right or both."),
]
Language = Annotated[str | None, typer.Option(metavar="CODE", help="Such as en or es.")]
Mmse = Annotated[str | None, typer.Option(metavar="N", help="0 to 30; 23 or under is flagged.")]
SkinTone = Annotated[str | None, typer.Option(metavar="N", help="0 (lightest) to 5, on screen.")]
Onset = Annotated[str | None, typer.Option(metavar="DATE", help="Of the stroke or the injury.")]
Limb = Annotated[str | None, typer.Option("--limb", metavar="LIMB", help="arm, leg or both.")]
Neglect = Annotated[bool | None, typer.Option(help="Suggests the course for neglect.")]
Aphasia = Annotated[bool | None, typer.Option(help="One kind of movement a visit, fewer words.")]
Avatar = Annotated[str | None, typer.Option(metavar="N", help="0 to 5: who they are on screen.")]
SeeingSide = Annotated[
    str | None, typer.Option(metavar="SIDE", help="left or right: what matters moves there.")
]
TextSize = Annotated[str | None, typer.Option(metavar="FACTOR", help="From 1 to 1.5.")]
PlainBackdrop = Annotated[bool | None, typer.Option(help="In place of the scenery.")]
Born = Annotated[str | None, typer.Option(metavar="DATE", help="The date of birth.")]
Goals = Annotated[str | None, typer.Option(metavar="TEXT", help="In the patient's own words.")]
Focus = Annotated[
    str | None, typer.Option("--focus", metavar="FOCUS", help="motor, muscle, both or any.")
]
Hemispheres = Annotated[str | None, typer.Option(metavar="WHICH", help="both or damaged.")]
Attempt = Annotated[
    bool | None, typer.Option("--attempt/--imagine", help="They try the movement, or imagine it.")
]
Luck = Annotated[
    str | None, typer.Option(metavar="SHARE", help="Their limit on luck, 0.02 to 0.3.")
]
HelpAfterMiss = Annotated[bool | None, typer.Option(help="Show the movement anyway.")]
DailyMinutes = Annotated[str | None, typer.Option(metavar="N", help="The limit on play at home.")]
Contact = Annotated[str | None, typer.Option(metavar="TEXT", help="Whom to call from home.")]


def register(app: typer.Typer) -> None:
    group = typer.Typer(
        help="Add, list, edit, send, receive, archive and erase patients.",
        rich_markup_mode=None,
        invoke_without_command=True,
    )
    group.callback()(_list_by_default)
    group.command("list")(list_patients)
    entries = (plan, score, event, decide)
    for command in (add, show, edit, *entries, send, receive, archive, unarchive, erase):
        group.command()(command)
    group.command("take-back")(take_back)
    app.add_typer(group, name="patients")


def _list_by_default(context: typer.Context, json: JsonFlag = False) -> None:
    if context.invoked_subcommand is None:
        list_patients(json=json)


def add(
    context: typer.Context,
    id: Id,
    name: Name = None,
    condition: Condition = None,
    affected_side: Side = None,
    language: Language = None,
    notes: Notes = None,
    mmse: Mmse = None,
    skin_tone: SkinTone = None,
    onset: Onset = None,
    limb: Limb = None,
    neglect: Neglect = None,
    aphasia: Aphasia = None,
    avatar: Avatar = None,
    seeing_side: SeeingSide = None,
    text_size: TextSize = None,
    plain_backdrop: PlainBackdrop = None,
    json: JsonFlag = False,
    born: Born = None,
    goals: Goals = None,
    focus: Focus = None,
    hemispheres: Hemispheres = None,
    attempt: Attempt = None,
    luck: Luck = None,
    help_after_miss: HelpAfterMiss = None,
    daily_minutes: DailyMinutes = None,
    contact: Contact = None,
) -> None:
    """Add a patient. Only the ID is needed."""
    details = _details(context.params)
    with _store() as store:
        patient = store.patients.add(id, **details)
        for other in store.patients.find(patient.id, archived=None):
            if other.id != patient.id and other.id.casefold() == patient.id.casefold():
                warn(f"Note that {other.id!r} is another patient: capitals count in an ID.")
    _report(patient, "Added", json=json)


def edit(
    context: typer.Context,
    id: Id,
    new_id: Annotated[str | None, typer.Option(metavar="ID", help="The records follow.")] = None,
    name: Name = None,
    condition: Condition = None,
    affected_side: Side = None,
    language: Language = None,
    notes: Notes = None,
    mmse: Mmse = None,
    skin_tone: SkinTone = None,
    onset: Onset = None,
    limb: Limb = None,
    neglect: Neglect = None,
    aphasia: Aphasia = None,
    avatar: Avatar = None,
    seeing_side: SeeingSide = None,
    text_size: TextSize = None,
    plain_backdrop: PlainBackdrop = None,
    json: JsonFlag = False,
    born: Born = None,
    goals: Goals = None,
    focus: Focus = None,
    hemispheres: Hemispheres = None,
    attempt: Attempt = None,
    luck: Luck = None,
    help_after_miss: HelpAfterMiss = None,
    daily_minutes: DailyMinutes = None,
    contact: Contact = None,
) -> None:
    """Change a patient's details. An empty value, as in --mmse "", clears one."""
    details = _details(context.params)
    if not details and new_id is None:
        raise BciError("Nothing to change. See the options with `intenta patients edit --help`.")
    with _store() as store:
        _report(store.patients.update(id, new_id=new_id, **details), "Changed", json=json)


def list_patients(
    text: Annotated[str, typer.Argument(help="Part of an ID, a name or a condition.")] = "",
    everyone: Annotated[bool, typer.Option("--all", help="Archived patients too.")] = False,
    json: JsonFlag = False,
) -> None:
    """List patients, or find some."""
    with _store() as store:
        found = store.patients.find(text, archived=None if everyone else False)
    if json:
        print_json([patient.as_json() for patient in found])
    elif not found:
        say("No patients found. Add one with `intenta patients add ID`.")
    else:
        header = ["ID", "Name", "Condition", "Side", "Sessions", "Last", ""]
        print_table(header, map(_row, found))


def show(id: Id, json: JsonFlag = False) -> None:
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
    if json:
        print_json(shown)
        return
    for key, value in patient.as_json().items():
        if value not in (None, "", []):
            say(f"{key.replace('_', ' ')}: {value}")
    if current:
        levels = ", ".join(f"{item.level} x {item.repetitions}" for item in current.items)
        say(f"plan: {levels}; {counted(current.visits_per_week, 'visit')} a week")
    if place:
        say(f"course: {place.course.id}")
        say(f"next visit: {place.visit} of {place.last_visit}")
    for each in scores:
        parts = each.parts | ({} if each.index is None else {"index": round(each.index, 2)})
        say(f"{each.day} {each.instrument}: " + ", ".join(f"{k} {v:g}" for k, v in parts.items()))
    for adverse in events:
        say(f"{adverse.day} adverse event: {adverse.title} {adverse.note}".rstrip())
        decided = f"{adverse.decision_title}, {adverse.decided_on} {adverse.decided_by}"
        say(f"  event {adverse.id}: {'open' if adverse.is_open else decided.rstrip()}")


def archive(id: Id, json: JsonFlag = False) -> None:
    """Hide a patient from the list, and keep all their data."""
    with _store() as store:
        _report(store.patients.archive(id), "Archived", json=json)


def unarchive(id: Id, json: JsonFlag = False) -> None:
    """Bring an archived patient back to the list."""
    with _store() as store:
        _report(store.patients.archive(id, archived=False), "Brought back", json=json)


def erase(
    id: Id, yes: Annotated[bool, typer.Option("--yes", "-y", help="Do not ask first.")] = False
) -> None:
    """Remove a patient with all their sessions, EEG and models. This cannot be undone."""
    with _store() as store:
        patient = store.patients.get(id)
        if not yes:
            sessions = counted(patient.sessions, "session")
            say(f"This erases {patient.id} and {sessions} for good. Type the ID to go on:")
            if sys.stdin.readline().strip() != patient.id:
                raise BciError("Nothing was erased. Type the ID when asked, or add --yes.")
        store.patients.erase(id)
    say(f"Erased {patient.id}. Backups, reports and exports made earlier still hold their data.")


def take_back() -> None:
    """End this computer's use at home without the PIN, as when it is forgotten."""
    from game.records.clinic import at_home

    with _store() as store:
        patient = at_home.patient_at_home(store)
        at_home.take_back(store)
    say(f"Taken back from {patient.id}." if patient else "This computer is handed to nobody.")


def _store() -> "Store":
    from game.records import Store

    return Store.open()


def _details(options: dict[str, Any]) -> dict[str, Any]:
    """Turn the options that were given into a patient's details. An empty one is the default."""
    from game.records.clinic.patients import Details, Patient
    from game.records.clinic.validation import typed_day

    details = {key: options[key] for key in Details.__annotations__ if options.get(key) is not None}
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


def _report(patient: "Patient", done: str, *, json: bool) -> None:
    if json:
        print_json(patient.as_json())
    else:
        say(f"{done} patient {patient.id}.")
    if patient.mmse_flagged and not patient.archived:
        warn(f"An MMSE of {patient.mmse} is 23 or under: check that they follow the instructions.")
