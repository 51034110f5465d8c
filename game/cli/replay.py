"""Opens a command's source, reading a replayed file as the reading options say."""

from collections.abc import Callable
from pathlib import Path

from bci.inputs.sources import ReplaySource, Source
from bci.signal.recording import Recording
from game.cli.running import Runner
from game.therapy.plan import SessionPlan


def open_input(
    runner: Runner,
    spec: str,
    plan: SessionPlan,
    read: Callable[[Path], Recording],
    *,
    seed: int | None,
    realtime: bool,
) -> Source | None:
    kind, _colon, path = spec.strip().partition(":")
    if kind.lower() == "replay" and path:
        return ReplaySource(read(Path(path).expanduser()), speed=1.0 if realtime else None)
    return runner.open(spec, seed=seed, outputs=plan.outputs)
