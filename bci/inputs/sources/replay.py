"""A recording, played as if it were live."""

import numpy as np

from bci.inputs.sources.pacing import Pacer
from bci.inputs.sources.protocol import Chunk, SourceState, StreamInfo
from bci.signal.bridging import BRIDGED_LABEL
from bci.signal.markers import GAP_LABEL
from bci.signal.recording import RecordingLike, as_recording


class ReplaySource:
    """A source that gives every sample of a recording once, so that its markers stay in place.

    Parameters
    ----------
    recording : Recording, mne.io.Raw, mne.Epochs or path-like
        What to play.
    speed : float or None
        A multiple of real time. With None, chunks come as fast as they are read.
    """

    def __init__(self, recording: RecordingLike, *, speed: float | None = 1.0) -> None:
        recording = as_recording(recording)
        name = recording.path.name if recording.path else "recording"
        self.recording = recording = recording.without_bad_channels()
        self.info = StreamInfo(
            name=name,
            origin="replay",
            channels=tuple(recording.channels),
            rate_hz=recording.rate_hz,
            device=f"replay:{name}",
            left_out=tuple(recording.left_out),
            can_wait=True,
        )
        self.notes = list(recording.notes)
        self._pacer = Pacer(recording.rate_hz, speed)
        self._at = 0
        gaps_s = (marker.time_s for marker in recording.markers if marker.label == GAP_LABEL)
        self._gaps = {round(gap_s * recording.rate_hz) for gap_s in gaps_s} - {0}
        self._bridged = np.zeros(recording.samples_uv.shape[1], bool)
        for marker in recording.markers:
            if marker.label == BRIDGED_LABEL:
                first = round(marker.time_s * recording.rate_hz)
                count = max(1, round(marker.duration_s * recording.rate_hz))
                self._bridged[first : first + count] = True

    @property
    def state(self) -> SourceState:
        return "ended" if self._at >= self.recording.samples_uv.shape[1] else "streaming"

    def read(self, timeout_s: float) -> Chunk:
        first = self._at
        last = min(first + self._pacer.take(timeout_s), self.recording.samples_uv.shape[1])
        # A chunk never spans a gap. How much is missing there is not known.
        self._at = min(self._gaps.intersection(range(first + 1, last)), default=last)
        gap_s = 1 / self.info.rate_hz if first in self._gaps and self._at > first else 0.0
        samples_uv = np.array(self.recording.samples_uv[:, first : self._at], np.float64)
        bridged = np.broadcast_to(self._bridged[first : self._at], samples_uv.shape)
        return Chunk(samples_uv, gap_s, bridged=bridged if bridged.any() else None)

    def skip_to_now(self) -> None:
        self._pacer.restart()

    def close(self) -> None:
        self._at = self.recording.samples_uv.shape[1]
