"""Carries a session's signal from its source to the recording, the decoder and the rules."""

from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING, Protocol, runtime_checkable

from bci.acquisition import Acquisition
from bci.events import Event, Evidence, Paused, Resumed, SignalJudged
from bci.inputs.sources import Chunk, Source
from game.records.sessions.recorder import SessionRecorder
from game.session.decoding import GameDecoder
from game.session.simulation import show
from game.therapy.level import Level
from game.therapy.rules.script import Rules

if TYPE_CHECKING:
    from bci.signal.recording import Recording

Watcher = Callable[[Chunk], object]


@runtime_checkable
class _Recorded(Protocol):
    recording: "Recording"


def recording_of(source: Source | None) -> "Recording | None":
    """Return the recording that a source replays, if it does."""
    return source.recording if isinstance(source, _Recorded) else None


class Feed:
    """Stores and decodes a source's chunks. Only `watch` may be called from another thread."""

    def __init__(
        self,
        source: Source,
        level: Level,
        decoder: GameDecoder | None,
        publish: Callable[[Event], None],
    ) -> None:
        self.source = source
        self.acquisition = Acquisition(source, decoder.live if decoder else None, self._pass_on)
        self._level, self._decoder, self._publish = level, decoder, publish
        self._watchers: tuple[Watcher, ...] = ()
        self._is_replay = recording_of(source) is not None
        self._read_s = 0.0

    @property
    def can_wait(self) -> bool:
        """Whether it may go unread in a pause, as a file or an unseen simulation may."""
        return self.source.info.can_wait and (self._is_replay or not self._watchers)

    def watch(self, watcher: Watcher) -> Callable[[], None]:
        self._watchers += (watcher,)

        def cancel() -> None:
            self._watchers = tuple(each for each in self._watchers if each is not watcher)

        return cancel

    def take(self, chunk: Chunk, recorder: SessionRecorder, rules: Rules) -> None:
        """Store a chunk, and only then decode it and move the rules on to its end."""
        length_s = chunk.samples_uv.shape[1] / self.source.info.rate_hz
        self._read_s = self.acquisition.time_s + length_s
        recorder.keep_chunk(chunk)
        if self._decoder:
            # A stimulator's pulses must not pass for a bad electrode either.
            over_s = self._decoder.live.pulses.over_s + chunk.late_s
            spoiled_s = over_s - self.acquisition.time_s
            if spoiled_s > 0:
                self.acquisition.blank(min(spoiled_s, length_s))
        self.acquisition.take(chunk, rules)
        for watcher in self._watchers:
            watcher(chunk)
        if self.source.state == "ended":
            # A trial that ends with the file may be due a rounding error after its last sample.
            rules.advance(self._read_s + 1e-3)

    def hear(self, event: Event) -> None:
        show(self.source, self._level, event, self._read_s)
        if self._decoder:
            self._decoder.hear(event)
        if isinstance(event, Paused | Resumed):
            # Only the decoder can tell when a changed signal is back.
            self.acquisition.decoding = isinstance(event, Resumed) or event.reason == "changed"

    def sum_up(self, time_s: float) -> None:
        """Publish what was wrong with the signal, if anything was."""
        judged = replace(self.acquisition.judged, time_s=time_s)
        if judged != SignalJudged(time_s, {}):
            self._publish(judged)

    def record_rest(self, recorder: SessionRecorder) -> None:
        """Store what follows a replay's last trial, so that a whole replay keeps every sample."""
        if recording := recording_of(self.source):
            first = round(self._read_s * recording.rate_hz)
            recorder.keep_chunk(Chunk(recording.samples_uv[:, first:]))

    def _pass_on(self, event: Event) -> None:
        if self._decoder and isinstance(event, Evidence):
            event = self._decoder.graded(event)
        self._publish(event)
