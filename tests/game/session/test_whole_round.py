"""Calibrating and playing through a real LSL stream whose program is killed."""

import mne

from bci.bus import Bus
from bci.events import Cue, Event, Outcome, Paused, Resumed
from bci.inputs.sources import open_source
from bci.signal.channels import EPOC
from game.records import Store
from game.records.levels import load_level
from game.session import Session, SessionPlan
from tests.bci.inputs.sources.senders import streaming, unique_name, wait_until
from tests.game.session.playing import of


def test_an_emotiv_stream_is_killed_in_mid_round_and_the_round_is_finished():
    name, level, events = unique_name(), load_level("duck-hunt"), []
    sender = (
        "sim",
        "--name",
        name,
        "--layout",
        "emotiv",
        "--channels",
        "epoc",
        "--speed",
        8,
        "--seed",
        1,
    )
    with Store.open() as store, streaming(*sender) as first:
        store.patients.add("P1")
        source = open_source(f"lsl:{name}")
        try:
            calibration = Session(
                SessionPlan("calibration", "P1", level, 1, 16), store, source, Bus()
            )
            calibration.run()
            calibration.train()
            session = Session(SessionPlan("play", "P1", level, 1), store, source, Bus())
            session.bus.subscribe(Event, events.append)
            session.bus.subscribe(Cue, lambda cue: first.kill() if cue.trial == 4 else None)
            session.start()
            wait_until(lambda: any(paused.reason == "signal" for paused in of(Paused, events)))
            with streaming(*sender):
                assert session.join(120)
        finally:
            source.close()
        stored = store.sessions.get(session.id)
    assert source.info.channels == EPOC
    assert "Counter" in source.info.left_out
    assert (stored.status, stored.trials) == ("complete", 10)
    assert of(Resumed, events)
    assert of(Outcome, events)[3].result == "void"
    raw = mne.io.read_raw_brainvision(stored.recording, verbose="error")
    gaps_s = [a["onset"] for a in raw.annotations if "BAD_gap" in a["description"]]
    killed_s = of(Cue, events)[3].time_s
    assert any(killed_s <= gap_s < killed_s + 3 for gap_s in gaps_s)
    assert raw.times[-1] >= of(Outcome, events)[-1].time_s
