"""From launch to the first thing that a user sees, once the files are in the disk's cache."""

import statistics
import tempfile
from pathlib import Path

from tools.benchmarks import Rows
from tools.benchmarks._commands import time_python

_RUNS = 7
# Devices are opened straight after the first frame is drawn.
_UNTIL_HOME = """
import os, game.cli, game.engine.app
game.engine.app.App.open_devices = lambda app: os._exit(0)
game.cli.main()
os._exit(1)
"""


def _median(*arguments: str) -> str:
    with tempfile.TemporaryDirectory() as home:
        times_s = [time_python(Path(home), *arguments) for _ in range(1 + _RUNS)]
    return f"{statistics.median(times_s[1:]):.1f} s"


def measure() -> Rows:
    return [
        ("The home screen", _median("-c", _UNTIL_HOME)),
        ("`intenta --help`", _median("-m", "game", "--help")),
    ]
