"""`intenta play`: one game."""

from contextlib import closing
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from game.cli import options
from game.cli.printing import warn

if TYPE_CHECKING:
    from game.records import SessionSummary, Store


@options.with_groups
def play(
    level: options.LevelName,
    patient: options.PatientId,
    source: Annotated[
        str,
        typer.Option(
            "--source", metavar="SOURCE", help=f"keyboard, {options.SOURCES}. {options.EMG_SOURCES}"
        ),
    ],
    classes: options.Classes = None,
    trials: Annotated[
        int | None, typer.Option(min=1, max=10_000, metavar="N", help="Imagery trials to play.")
    ] = None,
    assisted: Annotated[
        bool, typer.Option("--assisted", help="After a miss, complete the movement as help.")
    ] = False,
    fixed: Annotated[
        bool | None,
        typer.Option(
            "--fixed/--learn",
            help="Play with the newest calibration as it is, or with the decoder that learns.",
        ),
    ] = None,
    focus: options.FocusChoice = None,
    hemispheres: Annotated[
        Literal["both", "damaged"] | None,
        typer.Option(help="Whose motor cortex counts. By default, the patient's own setting."),
    ] = None,
    attempt: Annotated[
        bool | None,
        typer.Option("--attempt/--imagine", help="The movement is tried, or only imagined."),
    ] = None,
    luck: Annotated[
        float | None,
        typer.Option(
            min=0.02, max=0.3, metavar="SHARE", help="The most hits that luck may give, as 0.12."
        ),
    ] = None,
    false_per_min: Annotated[
        float | None,
        typer.Option(min=0.1, max=60, metavar="N", help="The most false commands a minute."),
    ] = None,
    outputs: options.Output = None,
    arm: Annotated[
        bool, typer.Option("--arm", help="Let the stimulator or robot move in this session.")
    ] = False,
    arm_for_test: Annotated[
        bool,
        typer.Option("--arm-for-test", help="Arm it for a simulation or a replay, on the bench."),
    ] = False,
    trial_s: options.TrialLength = 4.0,
    *,
    reading: options.Reading,
    showing: options.Showing,
    seed: options.Seed = None,
    as_json: options.JsonFlag = False,
) -> None:
    """Play a level, and store the session. A level with cues needs no calibration."""
    from game.cli.running import Runner, seed_or_random
    from game.cli.session_output import tell, tell_guessed_markers
    from game.records import Store
    from game.records.levels import load_level
    from game.session import SessionPlan

    with Store.open() as store, closing(Runner(store, showing)) as runner:
        who, settings = store.patients.get(patient), store.settings.load()
        helped = settings.help_after_miss if who.help_after_miss is None else who.help_after_miss
        plan = SessionPlan(
            "play",
            who.id,
            load_level(level, store.home / "levels"),
            seed=seed_or_random(seed),
            trials=trials,
            assisted=assisted or helped,
            focus=focus,
            hemispheres=hemispheres,
            attempt=attempt,
            fixed=fixed,
            luck=luck,
            false_per_min=false_per_min,
            markers=options.parse_classes(classes) if classes else None,
            trial_s=trial_s,
            outputs=tuple(outputs or settings.outputs),
            arm="for-test" if arm_for_test else "yes" if arm else "no",
        )
        opened = runner.open(source, seed=plan.seed, reading=reading, outputs=plan.outputs)
        session = runner.run([runner.step(plan, opened)])
        if not classes:
            tell_guessed_markers(store, session)
        if opened:
            _tell_of_unused(store, session)
        tell(session, as_json=as_json)


def _tell_of_unused(store: "Store", game: "SessionSummary") -> None:
    """Warn of a calibration that the game did not use, as whoever imported it would expect."""
    from game.records.decoders.learners import LearnerKey
    from game.records.decoders.learning import learning_of

    key = LearnerKey(game.patient, game.classes, game.origin)
    decided = store.learners.choices(key).sessions
    for session in learning_of(store, key).unused[-1:]:
        if session.kind == "calibration" and session.id not in decided:
            warn(
                f"Calibration {session.id} was not used: it is not this input's own imagery. If it "
                f"should be, run: intenta learner {game.level} --patient {game.patient} "
                f"--input {game.origin} --use {session.id}"
            )
