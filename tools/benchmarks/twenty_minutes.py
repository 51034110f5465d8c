"""Twenty minutes over LSL, in a window. No sample may be lost, and no cue drift by a chunk."""

from bci.events import Cue
from bci.inputs.sources.simulated.patient import DEFAULT_CHANNELS
from tools.benchmarks import Rows
from tools.benchmarks._headset import in_a_window, live_session
from tools.benchmarks._running import run_for


def measure() -> Rows:
    with live_session(DEFAULT_CHANNELS, 128) as live, in_a_window(live) as app:
        run_for(app, 20 * 60)
    last_ms = float(abs(live.lags_ms(Cue)[-10:]).max())
    return [("Samples lost; the last cues' lag", f"{live.lost}; {last_ms:.0f} ms")]
