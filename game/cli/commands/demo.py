"""`intenta demo`: a simulated patient plays."""

from contextlib import closing
from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from game.cli import options
from game.cli.commands.report import report
from game.cli.printing import progress_bar, warn

PATIENT = "demo"
_FIRST_TRIALS = 14
"""Enough for the passing of control, even after a warm-up."""
_FIRST_SPEED = 1.5


@options.with_groups
def demo(
    level: Annotated[
        str, typer.Option("--level", metavar="LEVEL", help="The level to show.")
    ] = "duck-hunt",
    course: Annotated[
        bool,
        typer.Option("--course", help="Fill in ten simulated visits, and write their report."),
    ] = False,
    focus: options.FocusChoice = None,
    *,
    showing: options.Showing,
    seed: options.Seed = None,
    as_json: options.JsonFlag = False,
) -> None:
    """Watch a simulated patient play from the first minute, while the decoder learns."""
    from bci.bus import Bus
    from bci.inputs.sources import SimulatedPatient
    from game.cli.running import Runner, seed_or_random
    from game.cli.session_output import tell
    from game.engine import display_available
    from game.records import Store
    from game.records.decoders.learners import LearnerKey
    from game.records.levels import load_level
    from game.session import Session, SessionPlan

    seed = seed_or_random(seed)
    if course:
        _fill_course(level, seed, as_json=as_json)
        return
    if not showing.headless and not display_available():
        folder = showing.screenshots or Path("screenshots")
        showing = replace(showing, headless=True, screenshots=folder)
        warn("There is no display, so the demo plays offscreen.")
        warn(f"Its screenshots go to {folder.resolve()}")
    with Store.open() as store, closing(Runner(store, showing)) as runner:
        if not store.patients.exists(PATIENT):
            store.patients.add(PATIENT, name="Simulated patient")
        plan = SessionPlan(
            "play", PATIENT, load_level(level, store.home / "levels"), seed, focus=focus
        )
        # Every demo is a first visit, so the decoder forgets the demos before.
        key = LearnerKey(PATIENT, plan.level.classes, "sim")
        store.learners.freeze(key, frozen=False)
        earlier = (session.id for session in store.sessions.list(PATIENT))
        store.learners.choose(key, dict.fromkeys(earlier, False))
        steps = []
        unseen = showing.headless or plan.level.self_paced
        profile = "arm" if focus in ("muscle", "both") else "good"
        first = SimulatedPatient(profile, seed=seed + 2**32, speed=None if unseen else _FIRST_SPEED)
        if plan.level.self_paced:
            # A level with no cues has nothing to learn from, so a calibration runs unseen.
            Session(replace(plan, kind="calibration"), store, first, Bus()).run()
        else:
            steps.append(runner.step(replace(plan, trials=_FIRST_TRIALS, seed=seed + 1), first))
            plan = replace(plan, trials=plan.level.trials.total)
        second = runner.open(f"sim:{profile}", seed=seed, reading=options.Reading())
        steps.append(runner.step(plan, second))
        tell(runner.run(steps), as_json=as_json)


def _fill_course(level: str, seed: int, *, as_json: bool) -> None:
    from game.cli.course import fill_course
    from game.records import Store
    from game.records.levels import load_level

    with Store.open() as store, progress_bar("Simulating ten visits") as progress:
        patient = fill_course(store, load_level(level, store.home / "levels"), seed, progress)
    report(patient, Path(f"{patient}.html"), as_json=as_json)
