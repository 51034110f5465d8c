"""`intenta learner`: what a patient's decoder rests on."""

from typing import TYPE_CHECKING, Annotated, Any, Literal

import typer

from bci.errors import BciError
from game.cli import options
from game.cli.printing import print_json, warn

if TYPE_CHECKING:
    from game.records.decoders.learning import Learning


def learner(
    level: options.LevelName,
    patient: options.PatientId,
    origin: Annotated[
        Literal["eeg", "sim", "replay"],
        typer.Option("--input", help="Live signal, the simulation and replays each have one."),
    ] = "eeg",
    focus: options.FocusChoice = None,
    freeze: Annotated[
        bool | None, typer.Option("--freeze/--unfreeze", help="Stop learning, or go on.")
    ] = None,
    undo_visit: Annotated[
        bool, typer.Option("--undo-visit", help="Leave out the latest day's sessions.")
    ] = False,
    afresh: Annotated[bool, typer.Option("--afresh", help="Leave out every session.")] = False,
    leave_out: Annotated[
        list[int] | None, typer.Option(metavar="SESSION", help="Leave out this session.")
    ] = None,
    use: Annotated[
        list[int] | None,
        typer.Option(metavar="SESSION", help="Learn from this session, such as an imported file."),
    ] = None,
    as_json: options.JsonFlag = False,
) -> None:
    """Show or change what a patient's decoder has learned. No recording is ever deleted."""
    from game.records import Store
    from game.records.decoders import learning
    from game.records.levels import load_level

    if both := set(use or ()) & set(leave_out or ()):
        raise BciError(f"Session {min(both)} cannot be both used and left out. Choose one.")
    with Store.open() as store:
        classes = load_level(level, store.home / "levels").classes
        key = learning.key_for(store, patient, classes, origin, focus=focus)
        before = learning.learning_of(store, key)
        if undo_visit and not before.sessions:
            raise BciError("This decoder has learned nothing, so there is no visit to undo.")
        dropped = before.sessions if afresh else before.last_visit if undo_visit else ()
        changes = dict.fromkeys([*(session.id for session in dropped), *(leave_out or ())], False)
        learning.choose_sessions(store, key, changes | dict.fromkeys(use or (), True))
        if afresh or freeze is not None:
            store.learners.freeze(key, frozen=bool(freeze))
        now = learning.learning_of(store, key)
        if (summary := now.summary) is None:
            loaded, now = learning.catch_up(store, now)
            summary = learning.summarise(loaded)
    if warning := learning.unread_warning(now):
        warn(f"Warning: {warning}")
    if as_json:
        ids = {"sessions": now.session_ids, "unused": [session.id for session in now.unused]}
        about = {"patient": key.patient, "classes": classes, "input": origin, "frozen": now.frozen}
        print_json(about | ids | summary)
    else:
        _tell(now, summary)


def _tell(learning: "Learning", summary: dict[str, Any]) -> None:
    from game.records.decoders import forecast
    from game.records.decoders.basis import session_kind

    key = learning.key
    state = "frozen" if learning.frozen else "learning"
    chosen = f"--input {key.origin} --focus {key.focus}"
    print(f"{key.patient}: {', '.join(key.classes)}, with {chosen} ({state}).")
    if learning.sessions:
        counts = ", ".join(f"{name} {count}" for name, count in summary["trials"].items())
        print(f"Trials learned: {counts}.")
        print(forecast.sentence(summary["forecast"]))
        print(forecast.drivers_sentence(summary) or forecast.advice(summary["forecast"], key.focus))
    else:
        opening = "opens with a warm-up" if key.focus == "any" else "counts from its first trial"
        print(f"Nothing is learned yet. The next game {opening}.")
    for title, sessions in (("Rests on", learning.sessions), ("Not used", learning.unused)):
        if sessions:
            print(f"\n{title}:")
        for session in sessions:
            day, kind = session.started_at.date(), session_kind(session)
            print(f"{session.id:>6}  {day}  {session.level:<20} {session.trials:>4} trials  {kind}")
