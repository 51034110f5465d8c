"""A real LSL outlet in another process, and a session that plays from it."""

import time
import uuid
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from multiprocessing import get_context
from multiprocessing.connection import Connection

import numpy as np
import pylsl

import bci
from bci.bus import Bus
from bci.events import Event
from bci.inputs.sources import SimulatedPatient, open_source
from bci.signal.recording import Floats
from game.engine.window import Window
from game.records import Store
from game.records.levels import load_level
from game.screens.home import HomeScreen
from game.screens.play import SessionScreen
from game.screens.shell import Shell
from game.session import Session, SessionPlan
from tools.benchmarks._clinic import PATIENT, scratch_store

_CHUNK_S = 1 / 32
_TURNS = (None, "left", None, "right")


def _send(pipe: Connection, name: str, channels: Sequence[str], rate_hz: float) -> None:
    """Stream until told to stop, then hand over the first channel and when each sample left."""
    patient = SimulatedPatient(seed=1, channels=channels, rate_hz=rate_hz, speed=None)
    info = pylsl.StreamInfo(name, "EEG", len(channels), rate_hz, "float32", name)
    info.set_channel_labels(list(channels))
    outlet, size = pylsl.StreamOutlet(info), round(_CHUNK_S * rate_hz)
    pipe.send("open")
    first_channel: list[Floats] = []
    sent_s: list[float] = []
    began_s = pylsl.local_clock()
    while not pipe.poll():
        now_s = len(sent_s) * size / rate_hz
        if int(now_s / 4) != int((now_s - size / rate_hz) / 4):
            patient.follow(_TURNS[int(now_s / 4) % len(_TURNS)])
        chunk = np.ascontiguousarray(patient.take(size).T, np.float32)
        due_s = began_s + now_s + size / rate_hz
        time.sleep(max(0.0, due_s - pylsl.local_clock()))
        sent_s.append(pylsl.local_clock())
        outlet.push_chunk(chunk, due_s)
        first_channel.append(chunk[:, 0].astype(np.float64))
    pipe.send((np.concatenate(first_channel), np.repeat(sent_s, size)))


@dataclass
class Live:
    """A session, and when its events and samples came."""

    session: Session
    store: Store
    heard: list[tuple[Event, float]] = field(default_factory=list)
    sent_s: Floats = field(default_factory=lambda: np.empty(0))
    """Once it has ended: when each recorded sample went into the outlet."""
    lost: int = 0

    def lags_ms(self, kind: type[Event]) -> Floats:
        """Return how long after its last sample entered the outlet each event was on the bus."""
        assert self.session.source
        rate_hz = self.session.source.info.rate_hz
        pairs = [(e.time_s, at_s) for e, at_s in self.heard if isinstance(e, kind)]
        times_s, heard_s = np.array(pairs).T
        samples = np.ceil(times_s * rate_hz - 1e-6).astype(int) - 1
        return np.asarray(1e3 * (heard_s - self.sent_s[samples]))


@contextmanager
def live_session(channels: Sequence[str], rate_hz: float) -> Iterator[Live]:
    """Yield a session to start. On leaving, it is stopped and compared with what was sent."""
    level, name = load_level("duck-hunt"), f"benchmark-{uuid.uuid4().hex[:8]}"
    with scratch_store() as store:
        patient = SimulatedPatient(seed=0, channels=channels, rate_hz=rate_hz, speed=None)
        # Only a calibration with a headset may decode a headset.
        patient.info = replace(patient.info, origin="eeg")
        taught = Session(SessionPlan("calibration", PATIENT, level, 0, 20), store, patient, Bus())
        taught.run()
        taught.train()
        mine, theirs = get_context("spawn").Pipe()
        sender = get_context("spawn").Process(target=_send, args=(theirs, name, channels, rate_hz))
        sender.start()
        try:
            mine.recv()
            source = open_source(f"lsl:{name}")
            # The sender does not see the cues, so only a fixed decoder would give commands.
            plan = SessionPlan("play", PATIENT, level, seed=1, trials=1000, fixed=True)
            live = Live(Session(plan, store, source, Bus()), store)
            live.session.bus.subscribe(Event, lambda e: live.heard.append((e, pylsl.local_clock())))
            yield live
            live.session.stop()
            live.session.join()
            source.close()
            mine.send("stop")
            _compare(live, *mine.recv())
        finally:
            sender.kill()


def _compare(live: Live, sent_uv: Floats, sent_s: Floats) -> None:
    path = live.store.sessions.get(live.session.id).recording
    assert path
    recorded = bci.read(path).samples_uv[0]
    windows = np.lib.stride_tricks.sliding_window_view(sent_uv, 8)
    first, last = (
        np.abs(windows - part).sum(axis=1).argmin() for part in (recorded[:8], recorded[-8:])
    )
    live.lost = int(last + 8 - first - len(recorded))
    live.sent_s = sent_s[first:]


@contextmanager
def in_a_window(live: Live) -> Iterator[Shell]:
    app = Shell(Window(), live.store)
    app.unattended = True
    try:
        app.push(HomeScreen(app))
        app.push(SessionScreen(app, live.session, lambda *_ended: None))
        yield app
    finally:
        app.close()
