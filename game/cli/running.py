"""Runs sessions for `demo`, `calibrate` and `play`: in a window, offscreen, or unseen."""

import re
import secrets
import time
from collections.abc import Callable, Sequence
from contextlib import ExitStack, suppress
from pathlib import Path

from bci.bus import Bus
from bci.errors import BciError
from bci.events import LIVE, DecoderNoticed, Event, OutputChanged, Paused, Resumed
from bci.inputs.sources import ReplaySource, Source, open_source
from bci.inputs.sources.placement import muscles_of
from bci.outputs import on_termination, parse_output, prepare_outputs
from bci.signal.quality import troubles
from game.cli.commands.screening import ask_before_arming
from game.cli.options import Reading, Showing
from game.cli.printing import warn
from game.records import SessionSummary, Store
from game.session import Session, SessionPlan
from game.session.sequence import Step, run_in_turn

PATIENCE_S = {"signal": 120.0, "electrode": 120.0, "changed": 120.0, "disk": 10.0}
"""How long a session with no window waits for a fault to clear, since nobody may be there."""

_REPLAY = re.compile(r"(?P<emg>emg:\s*)*replay:(?P<path>.+)", re.IGNORECASE | re.DOTALL)
_PAUSES = {
    "signal": "Paused: the signal is lost. Waiting for it to come back.",
    "electrode": "Paused: no usable signal from {detail}.",
    "changed": "Paused: the signal is not the one that was learned. Check that the cap is on, and "
    "that its reference has contact.",
}
_SWAPPED = (
    "Warning: the left and right leads look swapped, so this game is not learned. "
    "Check the wiring, and start again. If the leads are right, start this patient's decoder "
    "afresh, with `intenta learner --afresh`."
)


class Runner:
    """Opens sources and runs sessions on them. The sources stay open until `close`."""

    def __init__(self, store: Store, showing: Showing) -> None:
        self._store, self._showing, self._closing = store, showing, ExitStack()
        self._sessions: list[Session] = []
        self._told: set[str] = set()
        self._closing.callback(prepare_outputs, ())

    def close(self) -> None:
        self._closing.close()

    def open(
        self, spec: str, *, seed: int | None, reading: Reading, outputs: Sequence[str] = ()
    ) -> Source | None:
        """Open a source, but not on the port of one of `outputs` (by default, the settings')."""
        settings, realtime = self._store.settings.load(), not self._showing.headless
        prepare_outputs(outputs or settings.outputs)
        if spec.strip().lower() == "keyboard":
            return None
        if file := _REPLAY.fullmatch(spec.strip()):
            recording = reading.read(Path(file["path"]).expanduser())
            replay = ReplaySource(recording, speed=1.0 if realtime else None)
            return muscles_of(replay) if file["emg"] and not replay.info.muscles else replay
        placements = settings.placements
        source = open_source(
            spec,
            seed=seed,
            realtime=realtime,
            placement={device: [n or "" for n in names] for device, names in placements.items()},
            rate_hz=reading.rate_hz,
        )
        self._closing.callback(source.close)
        if source.info.needs_placement:
            warn("Warning: the channels have no sure names. Place them on the head map in the app.")
        return source

    def step(self, plan: SessionPlan, source: Source | None) -> Step:
        """Return the function that makes this session, which a window calls off its main thread."""
        if _arms_for_a_person(plan, source):
            ask_before_arming(self._store, plan.patient)

        def begin(bus: Bus) -> Session:
            clock = None if self._showing.headless else time.monotonic
            session = Session(plan, self._store, source, bus, clock=clock)
            self._sessions.append(session)
            for note in session.notes:
                _tell(f"Warning: {note}")
            return session

        return begin

    def run(self, steps: Sequence[Step]) -> SessionSummary:
        """Run each in turn, training after a calibration, and return the last that began."""
        showing = self._showing
        if showing.headless and not showing.screenshots:
            list(run_in_turn(steps, self._attend))
        else:
            from game.screens.launch import show_sessions

            show_sessions(
                self._store,
                steps,
                offscreen=showing.headless,
                screenshots=showing.screenshots,
                display=showing.display,
                attend=self._attend,
            )
        if not self._sessions:
            raise BciError("The window was closed before the session began. Nothing was stored.")
        last = self._sessions[-1]
        if last.error:
            raise last.error
        summary = self._store.sessions.get(last.id)
        self._tell_notes(last)
        if summary.swapped and not showing.headless:
            warn(_SWAPPED)
        for note in [*troubles(summary.signal), *last.outputs.problems]:
            warn(note)
        return summary

    def _attend(self, session: Session) -> None:
        _attend(session, meanwhile=lambda: self._tell_notes(session))

    def _tell_notes(self, session: Session) -> None:
        """Pass on, once each, what the source has corrected or warned of so far."""
        for note in list(session.source.notes) if session.source else ():
            if (kind := re.sub(r"\d+\.\d+", "", note)) not in self._told:
                self._told.add(kind)
                _tell(note)


def _arms_for_a_person(plan: SessionPlan, source: Source | None) -> bool:
    """Say whether someone is at the device: always with live EEG, never with a simulation."""
    if plan.arm == "no" or not any(parse_output(name).moves for name in plan.outputs):
        return False
    return source.info.origin == LIVE if source else plan.arm == "yes"


def _attend(session: Session, *, meanwhile: Callable[[], object]) -> None:
    """Tell of each pause, and end the session when asked to or when a fault does not clear."""
    fault: tuple[Paused, float] | None = None

    def hear(event: Event) -> None:
        nonlocal fault
        if isinstance(event, Paused) and event.reason in PATIENCE_S:
            fault = event, time.monotonic() + PATIENCE_S[event.reason]
            if event.reason in _PAUSES:
                _tell(_PAUSES[event.reason].format(detail=event.detail) + _remedies(session, event))
        elif isinstance(event, DecoderNoticed) and event.notice == "swapped":
            _tell(_SWAPPED)
        elif isinstance(event, Resumed):
            fault = None
        elif isinstance(event, OutputChanged) and event.state == "armed":
            _tell(f"ARMED: {event.output}. Ctrl+C stops it.")
        elif isinstance(event, OutputChanged) and event.state == "disarmed":
            _tell(f"Disarmed: {event.output} ({event.reason}).")

    session.bus.subscribe(Event, hear)
    if session.outputs.can_move and session.plan.arm == "no":
        warn("The serial output is not armed, so it stays off. To arm it, add --arm.")
    gave_up = False
    with on_termination(session.stop):
        session.start()
        while not session.join(0.1):
            meanwhile()
            if (waiting := fault) and time.monotonic() > waiting[1]:
                gave_up = True
                session.stop()
    if session.error:
        raise session.error
    if gave_up:
        raise BciError(
            f"The fault did not clear, so session {session.id} was stopped and kept. "
            "Check the headset, and start again."
        )


def _remedies(session: Session, pause: Paused) -> str:
    """Return what to do about the electrodes that a pause names."""
    named = pause.detail.split(", ") if pause.reason == "electrode" else ()
    faults = (f" {e.remedy}" for e in session.electrodes if e.name in named and e.why)
    return "".join(dict.fromkeys(faults))


def _tell(text: str) -> None:
    """Warn from the session's thread, which a closed terminal must not bring down."""
    with suppress(OSError):
        warn(text)


def seed_or_random(seed: int | None) -> int:
    """Return the seed that was asked for, or a random one.

    One seed is drawn for the rules and the simulation alike, so the stored one repeats both.
    """
    return secrets.randbelow(2**31) if seed is None else seed
