"""`intenta sessions`: what was played and calibrated."""

from typing import TYPE_CHECKING, Annotated

import typer

from game.cli.options import JsonFlag
from game.cli.printing import print_json, print_table

if TYPE_CHECKING:
    from game.records import SessionSummary


def sessions(
    patient: Annotated[str | None, typer.Option(metavar="ID", help="Only this patient's.")] = None,
    as_json: JsonFlag = False,
) -> None:
    """List sessions, oldest first, calibrations included."""
    from game.records import Store

    with Store.open() as store:
        found = store.sessions.list(patient)
    if as_json:
        print_json([session.as_json() for session in found])
    elif not found:
        print("No sessions yet. Start one with `intenta play`.")
    else:
        header = ["ID", "Started", "Patient", "Level", "Kind", "Input", "Status", "Result"]
        print_table(header, map(_row, found))


def _row(session: "SessionSummary") -> list[object]:
    return [
        session.id,
        f"{session.started_at:%Y-%m-%d %H:%M}",
        session.patient,
        session.level,
        session.kind + (" (executed)" if session.executed else ""),
        "+".join(session.origins) + ("" if session.focus == "any" else f" ({session.focus})"),
        session.status,
        _result(session),
    ]


def _result(session: "SessionSummary") -> str:
    if session.kind == "play":
        counts = session.counts
        parts = [f"{counts.hits} of {counts.judged} hit"]
        if assisted := counts.assisted - counts.warm_up:
            parts.append(f"{assisted} assisted")
        if counts.warm_up:
            parts.append(f"after a warm-up of {counts.warm_up}")
        if session.suspect:
            parts.append("maybe not from imagery")
        return ", ".join([*parts, f"score {session.score}"])
    verdict = session.verdict or {}
    if verdict.get("accuracy") is None:
        return f"{session.trials} trials, no model"
    against = "above chance" if verdict.get("above_chance") else "not above chance"
    against = "maybe not from imagery" if verdict.get("suspect") else against
    return f"{session.trials} trials, accuracy {verdict['accuracy']:.0%}, {against}"
