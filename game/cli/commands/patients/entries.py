"""What `intenta patients` adds to a patient's record: plans, paper scores and adverse events."""

from datetime import datetime
from typing import Annotated

import typer

from bci.errors import BciError
from game.cli.printing import counted

Id = Annotated[str, typer.Argument(metavar="ID", help="A code such as P1, not the name.")]
Notes = Annotated[str | None, typer.Option(metavar="TEXT", help="Anything else.")]
Day = Annotated[
    datetime | None, typer.Option(formats=["%Y-%m-%d"], help="When it was, if not today.")
]


def plan(
    id: Id,
    levels: Annotated[list[str] | None, typer.Argument(metavar="[LEVEL=REPETITIONS]...")] = None,
    visits_per_week: Annotated[int, typer.Option(metavar="N")] = 3,
    course: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="A ready course, such as hand or standing."),
    ] = None,
    dose: Annotated[
        str, typer.Option(metavar="SHARE", help="Of the course's repetitions, 0.25 to 1.5.")
    ] = "1",
    restart: Annotated[
        bool, typer.Option("--restart", help="Begin the course again from its first visit.")
    ] = False,
) -> None:
    """Set the therapy plan, as in: plan P1 --course hand, or: plan P1 duck-hunt=20 bar=30."""
    from game.records import PlanItem, Store
    from game.records.levels import load_level
    from game.records.progress.agenda import begin_course

    if bool(levels) == bool(course):
        raise BciError("Give either levels, as in duck-hunt=20, or a ready course with --course.")
    share = number(dose, "--dose")
    if levels and (share != 1 or restart):
        raise BciError("--dose and --restart are for a ready course. Leave them out.")
    with Store.open() as store:
        if course:
            stored = begin_course(
                store, id, course, visits_per_week=visits_per_week, dose=share, restart=restart
            )
        else:
            folder, items = store.home / "levels", []
            for name, repetitions in _pairs(levels or [], example="duck-hunt=20"):
                level = load_level(name, folder)
                # A plan holds names, so that it still works once the data folder has moved.
                items.append(PlanItem(load_level(level.id, folder).id, whole(repetitions, name)))
            stored = store.plans.set(id, items, visits_per_week=visits_per_week)
    print(f"The plan is {counted(stored.repetitions, 'repetition')} a visit.")


def score(
    id: Id,
    instrument: Annotated[str, typer.Argument(help="MIQ-R, Fugl-Meyer or any other.")],
    parts: Annotated[list[str], typer.Argument(metavar="PART=VALUE...")],
    day: Day = None,
    note: Notes = None,
) -> None:
    """Store a score from paper, as in: score P1 MIQ-R visual=22 kinaesthetic=19."""
    from game.records import Store

    values: dict[str, float] = {}
    for name, value in _pairs(parts, example="visual=22"):
        if name in values:
            raise BciError(f"{name} is given twice. Give each part one value.")
        values[name] = number(value, name)
    with Store.open() as store:
        stored = store.scores.add(
            id, instrument, values, day=day.date() if day else None, note=note or ""
        )
    print(f"Stored {stored.instrument} for {stored.day}.")


def event(
    id: Id,
    kind: Annotated[
        str,
        typer.Argument(
            help="headache, dizziness, skin, pain, exhaustion, distress, seizure, fall or other."
        ),
    ],
    severity: Annotated[str, typer.Argument(help="mild, moderate or severe.")],
    day: Day = None,
    note: Notes = None,
) -> None:
    """Record an adverse event, as in: event P1 headache mild --note "Gone after a rest"."""
    from game.records import Store

    with Store.open() as store:
        stored = store.adverse_events.add(
            id, kind.lower(), severity.lower(), day=day.date() if day else None, note=note or ""
        )
    print(f"Recorded for {stored.day}: {stored.title}.")
    if stored.needs_decision:
        print("Play waits for a therapist's decision: see `intenta patients decide --help`.")


def decide(
    id: Id,
    decision: Annotated[str, typer.Argument(help="go-on, ease, pause or stop.")],
    by: Annotated[str, typer.Option(metavar="NAME", help="The therapist who decides.")] = "",
    event: Annotated[
        int | None, typer.Option(metavar="N", help="Its number in `show`, if several are open.")
    ] = None,
    note: Notes = None,
) -> None:
    """Decide about an adverse event, as in: decide P1 go-on --by Ana --note "Cleared"."""
    from game.records import Store

    with Store.open() as store:
        events = store.adverse_events.list(id)
        waiting = [each for each in events if each.is_open or each.blocks_play]
        meant = waiting if event is None else [each for each in events if each.id == event]
        if len(meant) != 1:
            known = "; ".join(f"{each.id} is {each.title}" for each in waiting or events)
            raise BciError(
                f"Say which event with --event: {known}." if known else f"{id} has no event."
            )
        if meant[0].is_serious and not by.strip():
            raise BciError("A severe event or a seizure needs a name. Add --by NAME.")
        name = decision.lower().replace("-", "_")
        stored = store.adverse_events.decide(meant[0].id, name, by=by, note=note or "")
    print(f"{stored.title} of {stored.day}: {stored.decision_title}.")
    if name == "ease":
        print("Set the easier dose with `intenta patients plan`.")


def number(text: str, what: str) -> float:
    """Read a number with a decimal point or a decimal comma."""
    try:
        value = float(text.replace(",", "."))
    except ValueError:
        raise BciError(f"{what} cannot be {text!r}. Give a number.") from None
    return int(value) if value.is_integer() else value


def whole(text: str, what: str) -> int:
    if not isinstance(value := number(text, what), int):
        raise BciError(f"{what} cannot be {text!r}. Give a whole number.")
    return value


def _pairs(texts: list[str], *, example: str) -> list[tuple[str, str]]:
    pairs = [text.rpartition("=")[::2] for text in texts]
    for text, (name, value) in zip(texts, pairs, strict=True):
        if not name or not value:
            raise BciError(f"Cannot use {text!r}. Write it as {example}.")
    return pairs
