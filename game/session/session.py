"""One calibration or one game, as the screens and the commands steer it."""

import logging
import time
from collections.abc import Callable
from dataclasses import replace
from threading import Thread

from bci.bus import Bus
from bci.errors import BciError
from bci.events import Guess, Origin, PauseReason, Status
from bci.inputs.sources import Source
from bci.language import _
from bci.signal.quality import Electrode
from game.records import Store, StoredModel
from game.records.decoders.training import train
from game.session.feed import Watcher
from game.session.loop import Loop
from game.session.opening import open_outputs, open_session
from game.therapy.plan import SessionPlan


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
        self.source, self.bus, self._store = source, bus, store
        self._origin: Origin = source.info.origin if source else "keyboard"
        self.outputs = open_outputs(plan, store)
        try:
            arming = None if plan.arm == "no" else self._prepare_arming(plan)
            opened = open_session(plan, store, source, bus.publish)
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
        self._decoder = opened.decoder
        self._failure: Exception | None = None
        self._loop = Loop(opened, self.outputs, bus, clock=clock, on_stored=self._keep_learner)
        self._ask = self._loop.requests.put
        self._thread = Thread(target=self._run_guarded, name="session")
        if arming:
            self._ask(arming)

    @property
    def status(self) -> Status | None:
        """How it ended, once it has."""
        return self._loop.status

    @property
    def error(self) -> Exception | None:
        """What ended a started session, if anything went wrong."""
        return self._failure or self._loop.refusal

    @property
    def origin(self) -> Origin:
        """The input in charge."""
        return self._loop.rules.origin

    @property
    def electrodes(self) -> tuple[Electrode, ...]:
        """Each electrode's latest grade; none without a signal, or in the first seconds."""
        feed = self._loop.feed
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
        self._loop.run()

    def press(self, name: str, origin: Origin = "keyboard") -> None:
        """Send a command by hand. It does nothing while EEG is in charge, so it fakes no hit."""
        self._ask(lambda: self._loop.press(name, origin))

    def press_cued(self, origin: Origin = "switch") -> None:
        """Send whatever the cue asks for, as a single switch does."""
        first = self.plan.level.classes[0]
        self._ask(lambda: self._loop.press(self._loop.rules.expected or first, origin))

    def choose(self, option: str) -> None:
        """Take one of the pictures on offer by pointing at it, whichever input is in charge."""

        def point() -> None:
            if self._loop.rules.choosing:
                self.bus.publish(Guess(self._loop.rules.now_s, option, "mouse"))

        self._ask(point)

    def pause(self, reason: PauseReason = "user", detail: str = "") -> None:
        self.outputs.pause()
        self._ask(lambda: self._loop.pauses.hold(reason, detail))

    def resume(self, reason: PauseReason = "user") -> None:
        """End that pause. Only a fixed decoder cannot go on without an electrode that is off."""
        self._ask(lambda: self._loop.resume(reason))

    def arm(self) -> None:
        """Let a stimulator or a robot follow the commands. `outputs.disarm` ends that at once."""
        self._ask(self._prepare_arming(self._current_plan()))

    def skip_break(self) -> None:
        self._ask(lambda: self._loop.rules.interrupt() if self._loop.rules.in_break else None)

    def use_keyboard(self) -> None:
        """Go on by hand. The recording ends here."""
        self._ask(self._loop.drop_source)

    def stop(self) -> None:
        """End early, and keep what was played."""
        self.outputs.disarm("end")
        self._ask(lambda: setattr(self._loop, "stopping", True))

    def watch(self, watcher: Watcher) -> Callable[[], None]:
        """Be handed each chunk, on the session's thread. Return the function that ends that."""
        feed = self._loop.feed
        return feed.watch(watcher) if feed else lambda: None

    def train(self) -> StoredModel:
        """Train a fixed model on this calibration, and on the earlier ones of the plan's basis."""
        plan = self._current_plan()
        return train(
            self._store,
            plan.patient,
            plan.level,
            basis=plan.basis,
            decoder=plan.decoder,
            origin=self._origin,
            executed=plan.executed,
        )

    def _current_plan(self) -> SessionPlan:
        """Return the plan with the patient's ID, which may have been changed since it began."""
        return replace(self.plan, patient=self._store.sessions.get(self.id).patient)

    def _prepare_arming(self, plan: SessionPlan) -> Callable[[], None]:
        self._store.adverse_events.check_play(plan.patient)
        self._store.screenings.check_arming(plan.patient)
        return self.outputs.prepare_arming(self._origin, for_test=plan.arm == "for-test")

    def _keep_learner(self) -> None:
        self.plan = self._current_plan()
        if self._decoder:
            self._decoder.save(self.id, self.plan.patient)

    def _run_guarded(self) -> None:
        try:
            self.run()
        except Exception as error:
            self._failure = error
            if not isinstance(error, BciError):
                logging.getLogger(__name__).exception("Session %d failed", self.id)
