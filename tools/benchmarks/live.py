"""A live LSL stream: how soon a decision follows its sample, and what a dense cap costs."""

import time

import numpy as np

from bci.events import Evidence
from bci.inputs.sources.simulated.patient import DEFAULT_CHANNELS
from tools.benchmarks import Rows
from tools.benchmarks._headset import in_a_window, live_session
from tools.benchmarks._running import run_for

_ROWS = ("AF", "F", "FC", "C", "CP", "P", "PO", "FCC", "CCP")
_DENSE = [row + column for row in _ROWS for column in "531z246"] + ["Oz"]


def _latency() -> Rows:
    with live_session(DEFAULT_CHANNELS, 128) as live, in_a_window(live) as app:
        run_for(app, 60)
    within_ms = np.quantile(live.lags_ms(Evidence), 0.95)
    return [("From sample to decision while drawing, 95% within", f"{within_ms:.0f} ms")]


def _dense() -> Rows:
    with live_session(_DENSE, 1000) as live:
        live.session.start()
        time.sleep(2)
        began_s = time.process_time()
        time.sleep(30)
        share = (time.process_time() - began_s) / 30
    return [
        (f"{len(_DENSE)} channels at 1,000 Hz", f"{share:.0%} of a core, {live.lost} samples lost")
    ]


def measure() -> Rows:
    return _latency() + _dense()
