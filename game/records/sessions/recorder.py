"""Keeps a running session's events and its EEG side by side, whatever the disk does."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import TYPE_CHECKING

from bci.acquisition.markers import MarkerTrack
from bci.errors import StorageError
from bci.events import Event, Status
from bci.inputs.formats import Recorder
from bci.signal.recording import GAP_LABEL
from game.records.sessions.log import SessionLog

if TYPE_CHECKING:
    from bci.inputs.sources import Chunk, StreamInfo


class SessionRecorder:
    """Writes a running session. What the disk refuses waits in memory, and `refusal` says why."""

    def __init__(self, log: SessionLog, stream: "StreamInfo | None", *, trial_s: float) -> None:
        self.refusal: StorageError | None = None
        self._log = log
        self._track = MarkerTrack()
        self._recorder: Recorder | None = None
        self._marking = stream is not None
        if stream:
            try:
                path = log.new_recording(trial_s=trial_s)
                self._recorder = Recorder(path, stream.channels, stream.rate_hz)
            except BaseException:
                log.abandon()
                raise

    def keep_event(self, event: Event) -> None:
        with self._trying():
            self._log.write(event)
        if self._recorder and self._marking:
            for marker in self._track.markers(event):
                with self._trying():
                    self._recorder.mark(marker.time_s, marker.label, marker.duration_s)

    def keep_chunk(self, chunk: "Chunk") -> None:
        if chunk.gap_s:
            self.mark_gap()
        if self._recorder and chunk.samples_uv.size:
            for marker in chunk.markers(self._recorder.sample_count, self._recorder.rate_hz):
                with self._trying():
                    self._recorder.mark(marker.time_s, marker.label, marker.duration_s)
            with self._trying():
                self._recorder.write(chunk.samples_uv)

    def mark_gap(self) -> None:
        if self._recorder and self._recorder.sample_count:
            with self._trying():
                self._recorder.mark(self._recorder.sample_count / self._recorder.rate_hz, GAP_LABEL)

    def end_signal(self) -> None:
        """Note that no more samples will come, so that later events get no marker."""
        self._marking = False

    def retry(self) -> None:
        self.refusal = None
        with self._trying():
            self._log.flush()
            if self._recorder:
                self._recorder.flush()

    def close(self, status: Status) -> None:
        """End the session. If the disk still refuses, interrupt it and raise `StorageError`."""
        try:
            if self._recorder:
                self._recorder.close()
            self._log.close(status)
        except StorageError:
            with suppress(StorageError):
                if self._recorder:
                    self._recorder.close(abandon=True)
                self._log.close("interrupted")
            raise
        finally:
            self._log.abandon()

    @contextmanager
    def _trying(self) -> Iterator[None]:
        try:
            yield
        except StorageError as refusal:
            self.refusal = refusal
