"""intenta demo"""

from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from game.cli import options

PATIENT = "demo"
_FIRST_TRIALS = 14
"""Enough for the passing of control, even after a warm-up."""
_FIRST_SPEED = 1.5


def register(app: typer.Typer) -> None:
    app.command()(demo)


def demo(
    level: Annotated[
        str, typer.Option("--level", metavar="LEVEL", help="The level to show.")
    ] = "duck-hunt",
    course: Annotated[
        bool,
        typer.Option("--course", help="Fill in ten simulated visits, and write their report."),
    ] = False,
    focus: options.FocusChoice = None,
    display: options.Display = None,
    headless: options.Headless = False,
    screenshots: options.Screenshots = None,
    seed: options.Seed = None,
    as_json: options.JsonFlag = False,
) -> None:
    """Watch a simulated patient play from the first minute, while the decoder learns."""
    from bci.bus import Bus
    from bci.inputs.sources import SimulatedPatient
    from game.cli.running import Runner, Showing, seed_or_random
    from game.cli.session_output import tell
    from game.engine import display_available
    from game.records import Store
    from game.records.decoders.learners import LearnerKey
    from game.records.levels import load_level
    from game.session import Session, SessionPlan

    if course:
        _fill_course(level, seed_or_random(seed), as_json=as_json)
        return
    if not headless and not display_available():
        headless, screenshots = True, screenshots or Path("screenshots")
        options.warn("There is no display, so the demo plays offscreen.")
        options.warn(f"Its screenshots go to {screenshots.resolve()}")
    seed = seed_or_random(seed)
    with Store.open() as store, ExitStack() as closing:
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
        runner, steps = Runner(store, Showing(headless, screenshots, display), closing), []
        unseen = headless or plan.level.self_paced
        profile = "arm" if focus in ("muscle", "both") else "good"
        first = SimulatedPatient(profile, seed=seed + 2**32, speed=None if unseen else _FIRST_SPEED)
        if plan.level.self_paced:
            # A level with no cues has nothing to learn from, so a calibration runs unseen.
            Session(replace(plan, kind="calibration"), store, first, Bus()).run()
        else:
            steps.append(runner.step(replace(plan, trials=_FIRST_TRIALS, seed=seed + 1), first))
            plan = replace(plan, trials=plan.level.trials.total)
        steps.append(runner.step(plan, runner.open(f"sim:{profile}", seed=seed)))
        tell(runner.run(steps), as_json=as_json)


def _fill_course(level: str, seed: int, *, as_json: bool) -> None:
    from game.cli.commands.report import report
    from game.cli.course import fill_course
    from game.cli.listing import progress_bar
    from game.records import Store
    from game.records.levels import load_level

    with Store.open() as store, progress_bar("Simulating ten visits") as progress:
        patient = fill_course(store, load_level(level, store.home / "levels"), seed, progress)
    report(patient, Path(f"{patient}.html"), as_json=as_json)
