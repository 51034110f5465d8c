"""A clinic's day in one process: every level in turn, in the fullest worlds."""

import gc
import itertools
import resource
import sys
from dataclasses import dataclass
from pathlib import Path

import panda3d.core as p3d

from bci.bus import Bus
from bci.inputs.sources import Chunk, SimulatedPatient
from game.records import SessionSummary
from game.records.levels import list_levels
from game.screens.calibration.verdict import VerdictScreen
from game.screens.play import SessionScreen, start_session
from game.screens.play.results import ResultsScreen
from game.screens.shell import Shell
from game.session import Session, SessionPlan
from tools.benchmarks import Rows
from tools.benchmarks._clinic import PATIENT, seasoned_store
from tools.testing.driver import Driver, driven_app

HOURS = 8
SCENE_CHANGES = 200
_SESSION_S = HOURS * 3600 / SCENE_CHANGES
_SPEED = 200.0
_STEP_S = 0.25
_DRAWN_EVERY = 40
_CALIBRATION_EVERY = 10


@dataclass(frozen=True)
class _Census:
    """What would grow if a scene or a session left something behind."""

    memory_mb: float
    nodes: int
    transforms: int
    """Every node that is placed holds one, so they also tell of nodes that hang from nothing."""
    textures: int
    buffers: int
    tasks: int
    threads: int

    @classmethod
    def take(cls, app: Shell) -> "_Census":
        gc.collect()
        app.draw()
        status = dict(
            line.split(":") for line in Path("/proc/self/status").read_text().splitlines()
        )
        prepared = app.window.output.get_gsg().get_prepared_objects()
        regions = [r for output in app.window.engine.windows for r in output.display_regions]
        roots = {app.stage.root, *(r.camera.get_top() for r in regions if r.camera)}
        return cls(
            int(status["VmRSS"].split()[0]) / 1024,
            sum(len(root.find_all_matches("**;+s")) for root in roots),
            p3d.TransformState.get_num_states(),
            prepared.get_num_prepared_textures(),
            prepared.get_num_prepared_vertex_buffers() + prepared.get_num_prepared_index_buffers(),
            p3d.AsyncTaskManager.get_global_ptr().get_num_tasks() + app.jobs.busy,
            int(status["Threads"]),
        )


def _session(d: Driver, plan: SessionPlan, length_s: float) -> SessionSummary:
    """Show it for that long or to its end, then its verdict or its results."""
    app, ended = d.app, list[SessionSummary]()
    source = SimulatedPatient(seed=plan.seed, speed=_SPEED)
    made, read_s = list[Session](), 0.0

    def count(chunk: Chunk) -> None:
        nonlocal read_s
        read_s += chunk.samples_uv.shape[1] / source.info.rate_hz
        if read_s >= length_s:
            made[0].stop()

    def make(bus: Bus) -> Session:
        made.append(Session(plan, app.store, source, bus))
        made[0].watch(count)
        return made[0]

    start_session(app, make, lambda _session, summary: ended.append(summary))
    while app.jobs.busy:
        app.frame(_STEP_S)
    if not isinstance(app.screen, SessionScreen):
        raise RuntimeError(f"{plan.level.id} did not open: {d.texts()}")
    session = made[0]
    for frame in itertools.count():
        d.step(_STEP_S)
        if frame % _DRAWN_EVERY == 0:
            app.draw()
        if ended:
            break
        session.join(max(0.0, (frame * _STEP_S - read_s) / _SPEED))
    if plan.kind == "calibration":
        app.replace(VerdictScreen(app, session.train(), app.pop))
    else:
        app.replace(ResultsScreen(app, ended[0], plan.level, app.pop))
    app.draw()
    app.pop()
    return ended[0]


def measure() -> Rows:
    levels, played_s, changes = list_levels(), 0.0, 0
    after_an_hour = None
    with seasoned_store(levels) as store, driven_app(store) as d:
        d.app.choose_patient(store.patients.get(PATIENT))
        for level in itertools.cycle(levels):
            changes += 1
            if changes % _CALIBRATION_EVERY:
                plan, length_s = SessionPlan("play", PATIENT, level, changes), _SESSION_S
            else:
                newcomer = store.patients.add(f"N{changes}").id
                plan, length_s = SessionPlan("calibration", newcomer, level, changes), 3600.0
            played_s += _session(d, plan, length_s).tally.duration_s
            print(f"{played_s / 3600:.1f} of {HOURS} hours", end="\r", file=sys.stderr)
            if after_an_hour is None and played_s >= 3600:
                after_an_hour = _Census.take(d.app)
            if played_s >= HOURS * 3600 and changes >= SCENE_CHANGES:
                break
        at_the_end = _Census.take(d.app)
    peak_mb = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    assert after_an_hour
    before, after = vars(after_an_hour), vars(at_the_end)
    growth = {name: round(after[name] - before[name]) for name in before}
    memory_mb = growth.pop("memory_mb")
    others = ", ".join(f"{count} {name}" for name, count in growth.items() if count)
    return [
        ("Most memory; its growth", f"{peak_mb:.0f} MB; {memory_mb} MB"),
        ("Growth in Panda3D's objects and in threads", others or "None"),
    ]
