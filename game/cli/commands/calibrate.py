"""`intenta calibrate`: a model from a new run, from files, or from earlier runs."""

from contextlib import closing
from functools import partial
from pathlib import Path
from typing import Annotated, Literal

import typer

from bci.errors import BciError
from bci.events import LIVE, Origin
from game.cli import options


@options.with_groups
def calibrate(
    context: typer.Context,
    level: options.LevelName,
    patient: options.PatientId,
    source: Annotated[
        str | None, typer.Option("--source", metavar="SOURCE", help=f"{options.SOURCES}.")
    ] = None,
    files: Annotated[
        list[Path] | None,
        typer.Option("--from", metavar="FILE...", help="Learn from recordings, oldest first."),
    ] = None,
    classes: options.Classes = None,
    basis: Annotated[
        Literal["today", "last-three", "top-up"],
        typer.Option(help="Today's runs, the last three visits, or those and a short new run."),
    ] = "today",
    preset: Annotated[
        Literal["graz", "hand", "stand-sit"] | None,
        typer.Option(help="The protocol, where it is not the level's."),
    ] = None,
    trials: Annotated[
        int | None, typer.Option(min=1, max=1000, metavar="N", help="Imagery trials to record.")
    ] = None,
    executed: Annotated[
        bool, typer.Option("--executed", help="The movement is made or attempted, not imagined.")
    ] = False,
    decoder: Annotated[
        str | None, typer.Option(metavar="NAME", help="Where it is not the one in the settings.")
    ] = None,
    outputs: options.Output = None,
    trial_s: options.TrialLength = 4.0,
    *,
    reading: options.Reading,
    showing: options.Showing,
    seed: options.Seed = None,
    as_json: options.JsonFlag = False,
) -> None:
    """Give the decoder a head start, or train a fixed one, from a new run or from files."""
    more_files = [Path(name) for name in context.args]
    _check_choice(source, files, more_files, basis)

    from bci.decoding import decoders
    from bci.inputs.formats import recordings_in
    from game.cli.running import Runner, seed_or_random
    from game.cli.session_output import tell, tell_guessed_markers
    from game.records import Store
    from game.records.decoders import training
    from game.records.levels import load_level
    from game.session import SessionPlan

    markers = options.parse_classes(classes) if classes else None
    if decoder:
        decoders.create(decoder)
    with Store.open() as store, closing(Runner(store, showing)) as runner:
        who, chosen = store.patients.get(patient).id, load_level(level, store.home / "levels")
        if source:
            plan = SessionPlan(
                "calibration",
                who,
                chosen,
                seed=seed_or_random(seed),
                trials=trials,
                preset=preset,
                executed=executed,
                basis=basis,
                decoder=decoder,
                markers=markers,
                trial_s=trial_s,
                outputs=tuple(outputs or store.settings.load().outputs),
            )
            # Not play's seed: the decoder must not be judged on the noise that it learned from.
            other = seed_or_random(plan.seed) + 2**32
            opened = runner.open(source, seed=other, reading=reading, outputs=plan.outputs)
            session = runner.run([runner.step(plan, opened)])
        elif files:
            model = training.import_calibration(
                store,
                who,
                chosen,
                recordings_in([*files, *more_files]),
                markers,
                trial_s=trial_s,
                read=reading.read,
                decoder=decoder,
                executed=executed,
            )
            session = store.sessions.get(model.session_ids[-1])
        else:
            # The patient's own runs come first, then imported and replayed ones.
            origins: tuple[Origin, ...] = (LIVE, "replay", "sim")
            past = partial(training.past_calibrations, store, who, chosen, executed=executed)
            origin = next((each for each in origins if past(origin=each)), origins[0])
            model = training.train(
                store, who, chosen, basis=basis, decoder=decoder, origin=origin, executed=executed
            )
            session = store.sessions.get(model.session_ids[-1])
        if (source or files) and not markers:
            tell_guessed_markers(store, session)
        tell(session, as_json=as_json)


def _check_choice(
    source: str | None, files: list[Path] | None, more_files: list[Path], basis: str
) -> None:
    if more_files and not files:
        raise BciError(f"What is {more_files[0]} for? To learn from files, write --from FILE...")
    if source and files:
        raise BciError("Give --source to record a new run, or --from to use files, but not both.")
    if files and basis != "today":
        raise BciError("--from learns from its files alone. Import them, then use --basis apart.")
    if not (source or files or basis == "last-three"):
        raise BciError(
            "Calibration needs EEG. Give --source SOURCE, --from FILE... or --basis last-three."
        )
