"""`intenta screening`: the questions before stimulation, which arming asks too."""

import sys
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from game.cli import options
from game.cli.printing import print_json, warn

if TYPE_CHECKING:
    from game.records import Store

Answer = Literal["yes", "no"] | None


def screening(
    patient: options.PatientId,
    implant: Annotated[
        Answer, typer.Option(case_sensitive=False, help="A pacemaker or another implanted device?")
    ] = None,
    epilepsy: Annotated[
        Answer, typer.Option(case_sensitive=False, help="Epilepsy, or a past seizure?")
    ] = None,
    skin: Annotated[
        Answer, typer.Option(case_sensitive=False, help="Broken or infected skin at the device?")
    ] = None,
    other: Annotated[
        Answer, typer.Option(case_sensitive=False, help="Another reason not to stimulate?")
    ] = None,
    as_json: options.JsonFlag = False,
) -> None:
    """Show or store the answers to the questions before stimulation.

    Give all four the first time, and after a severe event or a seizure. Otherwise, those that are
    left out keep their answers.
    """
    from game.records import Store
    from game.records.clinic.screening import REASONS

    given = {"implant": implant, "epilepsy": epilepsy, "skin": skin, "other": other}
    with Store.open() as store:
        if changes := {name: answer == "yes" for name, answer in given.items() if answer}:
            held = store.screenings.in_force(patient)
            store.screenings.add(patient, {**(held.answers if held else {}), **changes})
        latest, event = store.screenings.latest(patient), store.screenings.due_after(patient)
    if as_json:
        shown = latest and {
            "asked_at": latest.asked_at.isoformat(),
            "answers": dict(latest.answers),
            "due_again": event is not None,
        }
        print_json(shown)
    elif latest is None:
        print("Not asked yet. Answer with --implant, --epilepsy, --skin and --other.")
    else:
        for name, applies in latest.answers.items():
            print(f"{REASONS.get(name, name)}: {'YES' if applies else 'no'}")
        verdict = "A device cannot be armed." if latest.reasons else "A device may be armed."
        if event:
            verdict = f"After {event.title} on {event.day}, answer all four again before arming."
        print(f"Answered on {latest.asked_at.date()}. {verdict}")


def ask_before_arming(store: "Store", patient: str) -> None:
    """Ask the questions if they are still open. With nobody at a terminal, only warn."""
    from game.records.clinic.screening import REASONS

    if store.screenings.in_force(patient) is not None:
        return
    if not (sys.stdin and sys.stdin.isatty() and sys.stderr.isatty()):
        store.screenings.check_arming(patient)
        warn(
            "Warning: nobody has recorded whether this patient has an implanted device, epilepsy "
            "or broken skin. Ask, and store the answers with `intenta screening`."
        )
        return
    warn("Before the device is armed: does the patient have any of these?")
    answers = {name: typer.confirm(title, None, err=True) for name, title in REASONS.items()}
    store.screenings.add(patient, answers)
