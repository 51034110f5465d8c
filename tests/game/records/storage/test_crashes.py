"""The real session, killed at random moments and starved of disk."""

import random
import threading
import time

import numpy as np
import pytest

import bci
from bci.bus import Bus
from bci.events import Outcome, Paused, Resumed, SessionStarted
from bci.inputs.sources import SimulatedPatient
from game.records import Store
from game.records.levels import load_level
from game.session import Session, SessionPlan
from tests.game.records.children import CHILDREN, limit_files, run_child

KILLS = 30


class Witness(SimulatedPatient):
    """Keeps its own copy of every sample that it hands over."""

    def __init__(self, keep, seed):
        super().__init__(seed=seed, speed=None)
        self._keep = keep

    def read(self, timeout_s):
        chunk = super().read(timeout_s)
        self._keep(chunk.samples_uv.T.astype("float32").tobytes())
        return chunk


def as_samples(data, channels):
    values = np.frombuffer(data, "float32", len(data) // (4 * channels) * channels)
    return values.reshape(-1, channels).T


def plan(kind, trials, seed=1):
    return SessionPlan(kind, "P1", load_level("duck-hunt"), seed=seed, trials=trials)


@pytest.fixture(scope="module")
def calibrated(tmp_path_factory):
    with Store.open(tmp_path_factory.mktemp("calibrated")) as store:
        store.patients.add("P1")
        session = Session(
            plan("calibration", 12), store, SimulatedPatient(seed=1, speed=None), Bus()
        )
        session.run()
        session.train()
        return store.home


def play_until_killed(home, notes, kind, seed, at_s, near):
    """Tells the parent when `at_s` of signal have passed, and runs on meanwhile."""
    with (notes / "samples").open("wb", 0) as samples, (notes / "trials").open("wb", 0) as trials:

        def keep(data):
            samples.write(data)
            passed_s = samples.tell() / (4 * len(source.info.channels) * source.info.rate_hz)
            if passed_s >= at_s:
                near.value = 1
            if passed_s > at_s + 60:
                # The parent is short of processor time. The session must not end before it acts.
                time.sleep(300)

        def note(outcome):
            trials.write(f"{outcome.trial} {outcome.cue} {outcome.result}\n".encode())

        source, bus = Witness(keep, seed), Bus()
        # Subscribed last, so that it hears of a trial once all its handlers have run.
        bus.subscribe(SessionStarted, lambda _: bus.subscribe(Outcome, note))
        session = Session(plan(kind, 100, seed), Store.open(home), source, bus)
        near.value = at_s == 0
        session.run()


@pytest.mark.parametrize("seed", range(KILLS))
def test_a_killed_session_keeps_every_trial_and_its_eeg(calibrated, tmp_path, seed):
    rng = random.Random(seed)
    kind, at_s = ("play", "calibration")[seed % 2], rng.uniform(0, 50) if seed > 1 else 0
    with Store.open(calibrated) as store:
        earlier = store.sessions.list()
    near = CHILDREN.RawValue("b", 0)
    arguments = (calibrated, tmp_path, kind, seed, at_s, near)
    child = CHILDREN.Process(target=play_until_killed, args=arguments)
    child.start()
    try:
        while not near.value:
            assert child.is_alive()
            time.sleep(0.001)
        if seed % 5 == 4:
            with Store.open(calibrated) as other:
                assert other.sessions.list()[-1].status == "running"
        time.sleep(rng.uniform(0, 0.02) if at_s else 0)
    finally:
        child.kill()
        child.join()

    with Store.open(calibrated) as store:
        *others, session = store.sessions.list()
        trials = store.sessions.trials(session.id)
        assert store.interrupted == [session.id]
        assert store.database.read("PRAGMA integrity_check")[0][0] == "ok"
    assert others == earlier
    assert (session.kind, session.status) == (kind, "interrupted")
    ended = (tmp_path / "trials").read_text().splitlines()
    assert len(ended) >= at_s // 20
    assert [f"{t.trial} {t.cue} {t.result}" for t in trials][: len(ended)] == ended
    assert session.trials == sum(t.cue != "rest" and t.result != "void" for t in trials)

    info = SimulatedPatient().info
    sent = as_samples((tmp_path / "samples").read_bytes(), len(info.channels))
    kept = bci.read(session.recording).samples_uv if session.recording else sent[:, :0]
    assert kept.shape[1] >= sent.shape[1] - info.rate_hz
    assert np.array_equal(kept, sent[:, : kept.shape[1]])


def play_through_a_full_disk(home):
    sent, heard, bus = bytearray(), [], Bus()

    def hear(event):
        heard.append(event)
        if isinstance(event, Outcome) and event.trial == 2:
            limit_files(1000)
        elif isinstance(event, Paused):
            threading.Timer(0.1, limit_files, [None]).start()

    for kind in (Outcome, Paused, Resumed):
        bus.subscribe(kind, hear)
    with Store.open(home) as store:
        session = Session(plan("play", 4), store, Witness(sent.extend, 1), bus)
        session.run()
        stored = store.sessions.events(session.id, kinds=(Outcome, Paused, Resumed))
        return store.sessions.get(session.id), heard, stored, bytes(sent)


def test_a_full_disk_pauses_the_game_and_loses_nothing(calibrated):
    session, heard, stored, sent = run_child(play_through_a_full_disk, calibrated)
    pause = next(event for event in heard if isinstance(event, Paused))
    assert pause.reason == "disk"
    assert "Free some space" in pause.detail
    assert (session.status, session.trials, stored) == ("complete", 4, heard)
    kept = bci.read(session.recording).samples_uv
    assert np.array_equal(kept, as_samples(sent, len(kept)))
