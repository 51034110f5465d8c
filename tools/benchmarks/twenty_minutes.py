"""Twenty minutes in real time over LSL, in a window."""

from bci.events import Cue
from bci.inputs.sources.simulated.patient import DEFAULT_CHANNELS
from tools.benchmarks._headset import CHUNK_S, in_a_window, live_session
from tools.benchmarks._running import run_for
from tools.benchmarks.figure import Figure

LONG = True


def measure() -> list[Figure]:
    with live_session(DEFAULT_CHANNELS, 128) as live, in_a_window(live) as app:
        run_for(app, 20 * 60)
    last_ms = float(abs(live.lags_ms(Cue)[-10:]).max())
    return [
        Figure("Twenty minutes over LSL, samples lost", live.lost, "", at_most=0),
        Figure(
            "The last ten cues from their samples, at most", last_ms, "ms", at_most=1e3 * CHUNK_S
        ),
    ]
