"""Runs one calibration or one game, and lets other threads steer it."""

import logging
import time
from collections.abc import Callable
from contextlib import ExitStack, suppress
from dataclasses import replace
from queue import Empty, SimpleQueue
from threading import Thread

from bci.bus import Bus
from bci.errors import BciError
from bci.events import (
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
from bci.language import _
from bci.quality import Electrode
from bci.sources import Source
from game.records import Store, StoredModel
from game.records.decoders.training import train
from game.session.feed import Feed, Watcher
from game.session.opening import open_outputs, open_session
from game.therapy.events import InputChanged
from game.therapy.pauses import SIGNAL_REASONS, Pauses
from game.therapy.plan import SessionPlan

_POLL_S = 0.02
_DISK_RETRY_S = 1.0


class Session:
    """One calibration or one game. Any thread may steer it; it acts on the thread that runs it.

    Making one loads the decoder and refuses what cannot be played. It is stored from then on.
    Without a source the keyboard is in charge, and time is `clock`'s. Without a clock either, the
    session runs as fast as it can. Whoever opened the source closes it.
    """

    def __init__(
        self,
        plan: SessionPlan,
        store: Store,
        source: Source | None,
        bus: Bus,
        *,
        clock: Callable[[], float] | None = time.monotonic,
    ) -> None:
        if plan.kind == "calibration" and source is None:
            raise BciError(_("The keyboard needs no calibration. Play, or choose a source of EEG."))
        store.adverse_events.check_play(plan.patient)
        self.plan, self.source, self.bus = plan, source, bus
        self.status: Status | None = None
        """How it ended, once it has."""
        self.error: Exception | None = None
        """What ended a started session, if anything went wrong."""
        self._store, self._clock = store, clock
        self._origin: Origin = source.info.origin if source else "keyboard"
        self._requests: SimpleQueue[Callable[[], None]] = SimpleQueue()
        self._stopping = False
        self._clock_zero_s = self._retried_s = 0.0
        self._thread = Thread(target=self._run_guarded, name="session")
        self.outputs = open_outputs(plan, store)
        try:
            if plan.arm != "no":
                self._arm(plan.patient)
            opened = open_session(plan, store, source, bus.publish, self._send)
        except BaseException:
            self.outputs.close()
            raise
        self.id, self.plan = opened.id, opened.plan
        """The plan now has the focus that really plays, and the patient's own settings."""
        self.learning = opened.started.learning
        """Whether a learner decodes this game's cued trials."""
        self.model = opened.decoder.model if opened.decoder else None
        """The newest calibration that the decoder is, or builds on."""
        self.notes = opened.decoder.notes if opened.decoder else []
        """What the therapist should know of the decoder before play, as sentences."""
        self._started, self._decoder = opened.started, opened.decoder
        self._rules, self._recorder = opened.rules, opened.recorder
        self._feed: Feed | None = opened.feed
        self._pauses = Pauses(self._rules, bus.publish)

    @property
    def origin(self) -> Origin:
        """The input in charge."""
        return self._rules.origin

    @property
    def electrodes(self) -> tuple[Electrode, ...]:
        """Each electrode's latest grade; none without a signal, or in the first seconds."""
        feed = self._feed
        return feed.acquisition.electrodes if feed else ()

    @property
    def awaits_training(self) -> bool:
        """Whether this is a whole calibration, which `train` makes a model of."""
        return self.plan.kind == "calibration" and self.status == "complete"

    def start(self) -> None:
        self._thread.start()

    def join(self, timeout_s: float | None = None) -> bool:
        """Wait for a started session; False if it is still running."""
        self._thread.join(timeout_s)
        return not self._thread.is_alive()

    def run(self) -> None:
        """Play to the end on this thread."""
        status: Status = "interrupted"
        with ExitStack() as ending:
            ending.callback(self.outputs.close)
            ending.callback(self.bus.subscribe(Event, self.outputs.hear))
            ending.callback(lambda: self._end(status))
            ending.callback(self.bus.subscribe(Event, self._hear))
            ending.callback(self._sum_up)
            ending.callback(self._report_outputs)
            ending.callback(self._rules.pause)
            ending.callback(self.outputs.disarm, "end")
            self._begin()
            while not (self._rules.finished or self._stopping):
                self._turn()
            status = "complete" if self._rules.finished else "stopped"
            whole = self._rules.finished and not (self.plan.trials or self.plan.level.self_paced)
            if whole and self._feed:
                self._feed.record_rest(self._recorder)

    def press(self, name: str, origin: Origin = "keyboard") -> None:
        """Send a command by hand. It does nothing while EEG is in charge, so it fakes no hit."""
        self._requests.put(lambda: self._command(name, origin))

    def press_cued(self, origin: Origin = "switch") -> None:
        """A single switch sends whatever the cue asks for."""
        first = self.plan.level.classes[0]
        self._requests.put(lambda: self._command(self._rules.expected or first, origin))

    def choose(self, option: str) -> None:
        """Take one of the pictures on offer by pointing at it, whichever input is in charge."""

        def point() -> None:
            if self._rules.choosing:
                self.bus.publish(Guess(self._rules.now_s, option, "mouse"))

        self._requests.put(point)

    def pause(self, reason: PauseReason = "user", detail: str = "") -> None:
        self.outputs.pause()
        self._requests.put(lambda: self._pauses.hold(reason, detail))

    def resume(self, reason: PauseReason = "user") -> None:
        """End that pause. Only a fixed decoder cannot go on without an electrode that is off."""
        self._requests.put(lambda: self._resume(reason))

    def arm(self) -> None:
        """Let a stimulator or a robot follow the commands. `outputs.disarm` ends that at once."""
        self._arm(self._patient())

    def skip_break(self) -> None:
        self._requests.put(lambda: self._rules.interrupt() if self._rules.in_break else None)

    def use_keyboard(self) -> None:
        """Go on by hand. The recording ends here."""
        self._requests.put(self._drop_source)

    def stop(self) -> None:
        """End early, and keep what was played."""
        self.outputs.disarm("end")
        self._requests.put(lambda: setattr(self, "_stopping", True))

    def watch(self, watcher: Watcher) -> Callable[[], None]:
        """Be handed each chunk, on the session's thread. Return the function that ends that."""
        feed = self._feed
        return feed.watch(watcher) if feed else lambda: None

    def train(self) -> StoredModel:
        """Train a fixed model on this calibration, and on the earlier ones of the plan's basis."""
        plan = self.plan
        return train(
            self._store,
            self._patient(),
            plan.level,
            basis=plan.basis,
            decoder=plan.decoder,
            origin=self._origin,
            executed=plan.executed,
        )

    def _patient(self) -> str:
        """Return the patient's ID, which may have been changed since the session began."""
        return self._store.sessions.get(self.id).patient

    def _arm(self, patient: str) -> None:
        self._store.screenings.check_arming(patient)
        for_test = self.plan.arm == "for-test"
        self._requests.put(self.outputs.prepare_arming(self._origin, for_test=for_test))

    def _run_guarded(self) -> None:
        try:
            self.run()
        except Exception as error:
            self.error = error
            if not isinstance(error, BciError):
                logging.getLogger(__name__).exception("Session %d failed", self.id)

    def _begin(self) -> None:
        if self.source:
            self.source.skip_to_now()
        self._clock_zero_s = self._clock() if self._clock else 0.0
        self.bus.publish(self._started)
        if state := self._decoder and self._decoder.state:
            self.bus.publish(state)
        self._rules.begin()

    def _sum_up(self) -> None:
        if self._feed:
            self._feed.sum_up(self._rules.now_s)
        if self._decoder:
            self._decoder.finish(self._rules.now_s)

    def _end(self, status: Status) -> None:
        """The records are closed first, so that whoever hears of the end can read them."""
        ended = SessionEnded(self._rules.now_s, status)
        self._recorder.keep_event(ended)
        try:
            self._recorder.close(status)
            if status != "interrupted":
                self.plan = replace(self.plan, patient=self._patient())
                if self._decoder:
                    self._decoder.save(self.id)
        except BciError as refusal:
            self.error, ended = refusal, SessionEnded(ended.time_s, "interrupted")
            raise
        finally:
            self.status = ended.status
            self.bus.publish(ended)

    def _turn(self) -> None:
        if self._is_reading():
            self._serve(0.0)
            self._read()
        elif feed := self._feed:
            self._serve(_POLL_S)
            feed.source.skip_to_now()
        elif self._clock or self._pauses.reasons or not self._requests.empty():
            self._serve(_POLL_S)
        else:
            self._rules.advance(self._rules.deadline_s)
        self._mind_disk()
        self._report_outputs()

    def _is_reading(self) -> bool:
        """Only reading on can show that a fault of the signal has cleared."""
        waiting = self._pauses.reasons.keys() - set(SIGNAL_REASONS)
        return self._feed is not None and not (waiting and self._feed.can_wait)

    def _serve(self, timeout_s: float) -> None:
        requests = []
        with suppress(Empty):
            requests.append(self._requests.get(timeout=timeout_s))
            requests += [self._requests.get_nowait() for _ in range(self._requests.qsize())]
        if self._clock and not self._feed:
            self._rules.advance(self._clock() - self._clock_zero_s)
        for request in requests:
            request()

    def _read(self) -> None:
        if not (feed := self._feed) or self._stopping or not self._is_reading():
            return
        chunk = feed.source.read(_POLL_S)
        if chunk.gap_s:
            self.outputs.switch_off("lost signal")
        feed.take(chunk, self._recorder, self._rules)
        self._stopping = feed.source.state == "ended"

    def _send(self, event: Event) -> None:
        """Publish what an input gives. A command that must move nothing goes as a guess."""
        if isinstance(event, Command) and not self._rules.commands_count:
            event = Guess(event.time_s, event.name, event.origin)
        self.bus.publish(event)

    def _hear(self, event: Event) -> None:
        self._recorder.keep_event(event)
        if self._feed:
            self._feed.hear(event)
        self._rules.hear(event)
        uncued = self.plan.level.self_paced
        match event:
            # With no cues, the machine on screen keeps to the limits of the real one.
            case Command() | Guess() if not (uncued and self.outputs.resting):
                self._rules.command(event)
            case OutputChanged(state="off") if uncued:
                self._rules.interrupt()
            case SignalChanged():
                self._pauses.follow_signal(event)
            case DecoderNoticed():
                # Swapped leads wait for a person, so only where there is one, and a cap to mend.
                attended = self._origin == LIVE and self._clock is not None
                self._pauses.follow_decoder(event, attended=attended)

    def _command(self, name: str, origin: Origin) -> None:
        if not self._feed and not self._pauses.reasons and name in self.plan.level.classes:
            self._send(Command(self._rules.now_s, name, origin))

    def _drop_source(self) -> None:
        if not self._feed or not self._decoder:
            return
        self.outputs.disarm("input changed")
        self._rules.pause()
        self._decoder.live.finish()
        self._feed.sum_up(self._rules.now_s)
        self._feed, self._rules.origin = None, "keyboard"
        self._clock_zero_s = self._clock() - self._rules.now_s if self._clock else 0.0
        self.bus.publish(InputChanged(self._rules.now_s, "keyboard"))
        self._pauses.release(*SIGNAL_REASONS, "swapped")
        self._recorder.end_signal()
        if not self._pauses.reasons:
            self._rules.resume()

    def _report_outputs(self) -> None:
        for change in self.outputs.take_changes(self._rules.now_s):
            self.bus.publish(change)

    def _mind_disk(self) -> None:
        if self._recorder.refusal:
            self._pauses.hold("disk", str(self._recorder.refusal))
            if time.monotonic() - self._retried_s >= _DISK_RETRY_S:
                self._retried_s = time.monotonic()
                self._recorder.retry()
        if not self._recorder.refusal:
            self._pauses.release("disk")

    def _resume(self, reason: PauseReason) -> None:
        if self._feed and reason in ("user", "electrode"):
            self._feed.acquisition.excuse_electrodes()
        self._pauses.dismiss(reason)
