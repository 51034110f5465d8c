"""The work of a session's thread: read, decode, run the rules, and serve requests between."""

import time
from collections.abc import Callable
from contextlib import ExitStack, suppress
from queue import Empty, SimpleQueue

from bci.bus import Bus
from bci.errors import BciError
from bci.events import (
    DECODED_ORIGINS,
    LIVE,
    Command,
    DecoderNoticed,
    Event,
    Guess,
    Origin,
    OutputChanged,
    PauseReason,
    SessionEnded,
    SignalChanged,
    Status,
)
from bci.outputs import Outputs
from game.session.opening import Opened
from game.therapy.events import InputChanged
from game.therapy.rules.pauses import SIGNAL_REASONS, Pauses

_POLL_S = 0.02
_DISK_RETRY_S = 1.0


class Loop:
    """Runs an opened session. Another thread acts on it only by adding to `requests`."""

    def __init__(
        self,
        opened: Opened,
        outputs: Outputs,
        bus: Bus,
        *,
        clock: Callable[[], float] | None,
        on_stored: Callable[[], object],
    ) -> None:
        """`on_stored` is called once the records are closed whole, before the end is announced."""
        self.requests: SimpleQueue[Callable[[], object]] = SimpleQueue()
        self.rules, self.feed = opened.rules, opened.feed
        self.pauses = Pauses(opened.rules, bus.publish)
        self.stopping = False
        self.status: Status | None = None
        self.refusal: BciError | None = None
        """Why the records could not be closed, if so."""
        self._plan, self._started, self._send = opened.plan, opened.started, opened.send
        self._decoder, self._recorder = opened.decoder, opened.recorder
        self._outputs, self._bus, self._clock, self._on_stored = outputs, bus, clock, on_stored
        self._clock_zero_s = self._retried_s = 0.0

    def run(self) -> None:
        """Play to the end on this thread."""
        status: Status = "interrupted"
        with ExitStack() as ending:
            ending.callback(self._outputs.close)
            ending.callback(self._bus.subscribe(Event, self._outputs.hear))
            ending.callback(lambda: self._end(status))
            ending.callback(self._bus.subscribe(Event, self._hear))
            ending.callback(self._sum_up)
            ending.callback(self._report_outputs)
            ending.callback(self.rules.pause)
            ending.callback(self._outputs.disarm, "end")
            self._begin()
            while not (self.rules.finished or self.stopping):
                self._turn()
            status = "complete" if self.rules.finished else "stopped"
            whole = self.rules.finished and not (self._plan.trials or self._plan.level.self_paced)
            if whole and self.feed:
                self.feed.record_rest(self._recorder)

    def press(self, name: str, origin: Origin) -> None:
        if not self.feed and not self.pauses.reasons and name in self._plan.level.classes:
            self._send(Command(self.rules.now_s, name, origin))

    def resume(self, reason: PauseReason) -> None:
        if self.feed and reason in ("user", "electrode"):
            self.feed.acquisition.excuse_electrodes()
        self.pauses.dismiss(reason)

    def drop_source(self) -> None:
        if not self.feed or not self._decoder:
            return
        self._outputs.disarm("input changed")
        self.rules.pause()
        self._decoder.live.finish()
        self.feed.sum_up(self.rules.now_s)
        self.feed, self.rules.origin = None, "keyboard"
        self._clock_zero_s = self._clock() - self.rules.now_s if self._clock else 0.0
        self._bus.publish(InputChanged(self.rules.now_s, "keyboard"))
        self.pauses.release(*SIGNAL_REASONS, "swapped")
        self._recorder.end_signal()
        if not self.pauses.reasons:
            self.rules.resume()

    def _begin(self) -> None:
        if self.feed:
            self.feed.source.skip_to_now()
        self._clock_zero_s = self._clock() if self._clock else 0.0
        self._bus.publish(self._started)
        if state := self._decoder and self._decoder.state:
            self._bus.publish(state)
        self.rules.begin()

    def _sum_up(self) -> None:
        if self.feed:
            self.feed.sum_up(self.rules.now_s)
        if self._decoder:
            self._decoder.finish(self.rules.now_s)

    def _end(self, status: Status) -> None:
        """Close the records, and only then announce the end, so that whoever hears can read."""
        ended = SessionEnded(self.rules.now_s, status)
        self._recorder.keep_event(ended)
        try:
            self._recorder.close(status)
            if status != "interrupted":
                self._on_stored()
        except BciError as refusal:
            self.refusal, ended = refusal, SessionEnded(ended.time_s, "interrupted")
            raise
        finally:
            self.status = ended.status
            self._bus.publish(ended)

    def _turn(self) -> None:
        if self._is_reading():
            self._serve(0.0)
            self._read()
        elif feed := self.feed:
            self._serve(_POLL_S)
            feed.source.skip_to_now()
        elif self._clock or self.pauses.reasons or not self.requests.empty():
            self._serve(_POLL_S)
        else:
            self.rules.advance(self.rules.deadline_s)
        self._mind_disk()
        self._report_outputs()

    def _is_reading(self) -> bool:
        """Say whether to read the source. Only reading on shows that its fault has cleared."""
        waiting = self.pauses.reasons.keys() - set(SIGNAL_REASONS)
        return self.feed is not None and not (waiting and self.feed.can_wait)

    def _serve(self, timeout_s: float) -> None:
        requests = []
        with suppress(Empty):
            requests.append(self.requests.get(timeout=timeout_s))
            requests += [self.requests.get_nowait() for _ in range(self.requests.qsize())]
        if self._clock and not self.feed:
            self.rules.advance(self._clock() - self._clock_zero_s)
        for request in requests:
            request()

    def _read(self) -> None:
        if not (feed := self.feed) or self.stopping or not self._is_reading():
            return
        chunk = feed.source.read(_POLL_S)
        if chunk.gap_s:
            self._outputs.switch_off("lost signal")
        feed.take(chunk, self._recorder, self.rules)
        self.stopping = feed.source.state == "ended"

    def _hear(self, event: Event) -> None:
        self._recorder.keep_event(event)
        if self.feed:
            self.feed.hear(event)
        self.rules.hear(event)
        uncued = self._plan.level.self_paced
        match event:
            case Command() | Guess() if not (uncued and self._held_back(event)):
                self.rules.command(event)
            case OutputChanged(state="off") if uncued:
                self.rules.interrupt()
            case SignalChanged():
                self.pauses.follow_signal(event)
            case DecoderNoticed():
                # Swapped leads wait for a person, so only where there is one, and a cap to mend.
                attended = self._started.origin == LIVE and self._clock is not None
                self.pauses.follow_decoder(event, attended=attended)

    def _held_back(self, command: Command | Guess) -> bool:
        """Say whether a level with no cues must ignore this command, for a device's sake.

        The machine on screen keeps to the real one's shortest off-time. A decoded "go" while a
        device is on may be its own pulses, so it must not keep it on.
        """
        go = command.name == self._plan.level.classes[0] and command.origin in DECODED_ORIGINS
        return self._outputs.resting or (go and self._outputs.on)

    def _report_outputs(self) -> None:
        for change in self._outputs.take_changes(self.rules.now_s):
            self._bus.publish(change)

    def _mind_disk(self) -> None:
        if self._recorder.refusal:
            self.pauses.hold("disk", str(self._recorder.refusal))
            if time.monotonic() - self._retried_s >= _DISK_RETRY_S:
                self._retried_s = time.monotonic()
                self._recorder.retry()
        if not self._recorder.refusal:
            self.pauses.release("disk")
