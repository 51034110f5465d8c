"""Markers and probabilities as LSL streams, stamped on the EEG's own samples."""

import time
from collections.abc import Sequence

from bci.computer.station import source_id
from bci.events import (
    ClockSync,
    Command,
    Cue,
    Event,
    Evidence,
    Moved,
    Outcome,
    Paused,
    Resumed,
    SessionEnded,
    SessionStarted,
)
from bci.inputs.sources.lsl.cues import GAME_MARKERS, marker_outlet
from bci.inputs.sources.lsl.library import load_lsl
from bci.outputs.sender import Sender

PROBABILITIES = "Intenta-Probabilities"
_SYNC_HOLDS_S = 5.0
_LINGER_S = 0.3


class LslSender(Sender):
    def __init__(self, classes: Sequence[str]) -> None:
        super().__init__(classes)
        self._lsl = load_lsl()
        self._sync: ClockSync | None = None
        self._markers = marker_outlet(GAME_MARKERS)
        identity = source_id(PROBABILITIES)
        info = self._lsl.StreamInfo(
            PROBABILITIES, "Probabilities", len(self.classes), 0, "float32", identity
        )
        info.set_channel_labels(list(self.classes))
        self._probabilities = self._lsl.StreamOutlet(info)

    def send(self, event: Event, heard_s: float) -> None:
        if isinstance(event, ClockSync):
            self._sync = event
        elif isinstance(event, Evidence):
            self._probabilities.push_sample(
                self.probabilities(event), self._stamp_s(event, heard_s)
            )
        elif marker := _marker(event):
            self._markers.push_sample([marker], self._stamp_s(event, heard_s))

    def close(self) -> None:
        # liblsl drops what is still on its way when an outlet closes.
        if self._markers.have_consumers() or self._probabilities.have_consumers():
            time.sleep(_LINGER_S)
        del self._markers, self._probabilities

    def _stamp_s(self, event: Event, heard_s: float) -> float:
        """Return the LSL time of the event's EEG sample or, with none, of its publication."""
        if self._sync and abs(since_s := event.time_s - self._sync.time_s) < _SYNC_HOLDS_S:
            return self._sync.stamp_s + since_s
        return float(self._lsl.local_clock() - (time.monotonic() - heard_s))


def _marker(event: Event) -> str:
    match event:
        case Cue():
            return f"cue/{event.name}"
        case Command():
            return f"command/{event.name}"
        case Outcome():
            return f"outcome/{event.result}"
        case Moved():
            return f"moving/{event.moving:d}"
        case SessionStarted():
            return "session/start"
        case Paused():
            return "session/pause"
        case Resumed():
            return "session/resume"
        case SessionEnded():
            return "session/end"
    return ""
