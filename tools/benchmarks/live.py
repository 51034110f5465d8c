"""A live LSL stream: how soon a command follows its sample, and what a dense cap costs."""

import time

import numpy as np

from bci.events import Command, Evidence
from bci.inputs.sources.simulated.patient import DEFAULT_CHANNELS
from tools.benchmarks._headset import in_a_window, live_session
from tools.benchmarks._running import run_for
from tools.benchmarks.figure import Figure

_ROWS = ("AF", "F", "FC", "C", "CP", "P", "PO", "FCC", "CCP")
_DENSE = [row + column for row in _ROWS for column in "531z246"] + ["Oz"]


def _latency() -> list[Figure]:
    with live_session(DEFAULT_CHANNELS, 128) as live, in_a_window(live) as app:
        run_for(app, 60)
    decisions, commands = live.lags_ms(Evidence), live.lags_ms(Command)
    return [
        Figure(
            "Sample to decision while drawing, 95% within",
            float(np.quantile(decisions, 0.95)),
            "ms",
            at_most=20,
        ),
        Figure(f"Sample to command, the slowest of {len(commands)}", commands.max(), "ms"),
    ]


def _dense() -> list[Figure]:
    with live_session(_DENSE, 1000) as live:
        live.session.start()
        time.sleep(2)
        began_s = time.process_time()
        time.sleep(30)
        share = (time.process_time() - began_s) / 30
    what = f"{len(_DENSE)} channels at 1,000 Hz"
    return [
        Figure(f"{what}, recording and decoding", 100 * share, "% of a core", at_most=25),
        Figure(f"{what}, samples lost", live.lost, "", at_most=0),
    ]


def measure() -> list[Figure]:
    return _latency() + _dense()
