"""Whole sessions that drive a device on a pseudo-terminal."""

import time

import pytest

from bci import BciError
from bci.bus import Bus
from bci.computer import ports
from bci.events import Command, Cue, Moved, Outcome, OutputChanged, Resumed
from bci.outputs import OutputOptions, Outputs, actuator, prepare_outputs
from game.records import Store
from game.records.export.tables import export_csv
from game.records.levels import load_level
from game.session import Session, SessionPlan
from game.therapy.events import Progress
from tests.bci.inputs.sources.senders import wait_until
from tests.bci.outputs.commands import command
from tests.game.session.playing import of, run, simulate

HIT = (Cue(0, 1, "left", 5), Outcome(0, 1, "left", "hit", "eeg", "left"))


def fired(device, **options):
    outputs = Outputs([device.output], ["left", "right"], OutputOptions(**options))
    outputs.arm("eeg")
    for event in HIT:
        outputs.hear(event)
    return outputs


def test_chosen_bytes_a_heartbeat_and_the_longest_on_time(device):
    outputs = fired(device, on={"left": b"L\xff"}, off=b"X", longest_on_s=0.5)
    device.wait_for("XL\xffX")
    changes = [(change.state, change.reason) for change in outputs.take_changes(0)]
    outputs.close()
    assert changes == [("armed", ""), ("on", "left"), ("off", "longest on-time")]
    assert len(device.beats) >= 2


def test_a_session_that_hangs_disarms_it_and_the_heartbeat_ends(device, monkeypatch):
    monkeypatch.setattr(actuator, "_SILENCE_S", 0.5)
    outputs = fired(device, longest_on_s=30)
    device.wait_for("010")
    beats = len(device.beats)
    time.sleep(0.6)
    assert len(device.beats) == beats
    assert outputs.take_changes(0)[-1] == OutputChanged(0, device.output, "disarmed", "no answer")
    outputs.close()


@pytest.mark.parametrize("fault", ["unplug", "stop_reading"])
def test_a_dead_or_stuck_device_is_disarmed_and_stalls_nothing(device, fault):
    outputs = fired(device, heartbeat=b"." * 8000)
    getattr(device, fault)()
    changes = []
    wait_until(lambda: changes.extend(outputs.take_changes(0)) or outputs.problems)
    outputs.arm("eeg")
    outputs.close()
    assert (changes + outputs.take_changes(0))[-1].reason == "fault"


def by_hand(store, device, then, *, level="duck-hunt", **options):
    """Hits the first trial by keyboard, and does `then(session)` once the device is on."""

    def react(session, event):
        if isinstance(event, Cue) and event.name != "rest" and "1" not in device.switches:
            session.press("left" if event.name == "left" else "right")
        if isinstance(event, OutputChanged) and event.state == "on":
            wait_until(lambda: len(device.switches) == 2)
            then(session)
        if isinstance(event, OutputChanged) and event.state == "off":
            session.stop()

    store.settings.update(serial_on={"left": "1", "right": "1"}, serial_longest_on_s=30)
    options = {"arm": "yes", "outputs": (device.output,)} | options
    return run(store, level, None, react=react, **options)


@pytest.mark.parametrize(
    ("then", "reason"),
    [
        (Session.pause, "pause"),
        (Session.stop, "end"),
        (lambda session: session.outputs.disarm("stop key"), "stop key"),
    ],
)
def test_it_switches_off_and_each_change_is_stored(store, device, then, reason, tmp_path):
    session, _events = by_hand(store, device, then)
    device.wait_for("010")
    stored = store.sessions.events(session.id, kinds=[OutputChanged])
    assert [change.state for change in stored] == ["armed", "on", "off", "disarmed"]
    assert stored[2].reason == reason
    exported = export_csv(store, tmp_path / "out").path / "devices.csv"
    assert f"{device.output},off,{reason}" in exported.read_text(encoding="utf-8")


def test_an_exception_switches_it_off(store, device):
    with pytest.raises(ZeroDivisionError):
        by_hand(store, device, lambda session: 1 / 0)
    wait_until(lambda: device.switches.startswith("010"))
    stored = store.sessions.events(store.sessions.list()[-1].id, kinds=[OutputChanged])
    assert [change.state for change in stored] == ["armed", "on", "off", "disarmed"]


def test_unarmed_it_only_ever_hears_off(store, device):
    session, _events = simulate(store, "duck-hunt", trials=6, outputs=(device.output,))
    assert store.sessions.get(session.id).hits >= 3
    device.wait_for("0")
    assert device.beats == []


@pytest.mark.parametrize("source", ["sim", "replay"])
def test_a_simulation_or_a_replay_cannot_arm_it(store, device, source):
    if source == "replay":
        calibration = next(s for s in store.sessions.list() if "left" in s.classes)
        source = f"replay:{calibration.recording}"
    before = len(store.sessions.list())
    with pytest.raises(BciError, match="--arm-for-test"):
        command(f"play duck-hunt --patient P1 --headless --arm --output {device.output}", source)
    assert set(device.switches) <= {"0"}
    assert len(store.sessions.list()) == before


def test_the_rover_and_its_device_start_and_stop_together(store, device):
    store.settings.update(serial_longest_on_s=0.3, serial_shortest_off_s=30)
    plan = SessionPlan("play", "P1", load_level("rover"), outputs=(device.output,), arm="yes")
    session, moves = Session(plan, store, None, Bus()), []
    session.bus.subscribe(Moved, lambda moved: moves.append(moved.moving))
    commands = []
    session.bus.subscribe(Command, commands.append)
    session.start()
    session.press("right")
    wait_until(lambda: len(moves) == 2)
    session.press("right")
    wait_until(lambda: len(commands) == 2)
    time.sleep(0.2)
    session.stop()
    assert session.join(30)
    assert moves == [True, False]
    device.wait_for("010")


@pytest.mark.parametrize("typed", ['{"serial_on": {"lfet": "A"}}', '{"serial_longest_on": 1}'])
def test_settings_with_a_mistake_move_nothing(store, device, typed):
    (store.home / "settings.json").write_text(typed)
    with pytest.raises(BciError, match=r"serial_.*Mend that"):
        simulate(store, "duck-hunt", outputs=(device.output,))
    assert device.heard == []


def test_off_is_repeated_before_the_next_on_and_among_the_heartbeats(device):
    outputs = fired(device, longest_on_s=30, shortest_off_s=0)
    device.wait_for("01")
    outputs.switch_off("pause")
    for event in HIT:
        outputs.hear(event)
    wait_until(lambda: outputs.take_changes(0) is None or device.sent.count("1") == 2)
    assert "10001" in device.sent
    outputs.switch_off("pause")
    wait_until(lambda: outputs.take_changes(0) is None or device.sent.endswith("100000"))
    outputs.close()


def test_on_bytes_that_wait_in_a_blocked_port_are_discarded(device):
    outputs = Outputs([device.output], ["left"], OutputOptions(longest_on_s=30))
    wait_until(lambda: device.sent == "000")
    device.block()
    outputs.arm("eeg")
    for event in HIT:
        outputs.hear(event)
    wait_until(lambda: outputs._actuators[0]._written and not outputs._actuators[0]._writing)
    outputs.close()
    assert set(device.read_what_waits()) == {"0"}


def test_off_still_gets_through_after_a_write_has_failed(device):
    outputs = fired(device, heartbeat=b"." * 8000, longest_on_s=30)
    device.wait_for("01")
    device.stop_reading()
    wait_until(lambda: outputs.take_changes(0) is None or outputs.problems)
    wait_until(lambda: "0" in device.read_what_waits())
    outputs.disarm("stop key")
    wait_until(lambda: "0" in device.read_what_waits())
    outputs.close()


def test_a_learning_game_fires_on_earned_hits_alone(home, device):
    def wait_out(session, event):
        if isinstance(event, OutputChanged) and event.state == "on":
            wait_until(lambda: not (session.outputs.on or session.outputs.resting))

    with Store.open(home) as store:
        store.patients.add("P1", focus="any")
        store.settings.update(serial_longest_on_s=0.1, serial_shortest_off_s=0.1)
        options = {"outputs": (device.output,), "arm": "for-test", "react": wait_out}
        _session, events = simulate(store, "bar", trials=24, assisted=True, **options)
    outcomes = of(Outcome, events)
    assert any(outcome.warm_up and outcome.result == "assisted" for outcome in outcomes)
    hits = [outcome for outcome in outcomes if outcome.result == "hit"]
    fired = [change for change in of(OutputChanged, events) if change.state == "on"]
    assert [change.reason for change in fired] == [hit.cue for hit in hits] != []
    assert device.switches.replace("0", "") == "".join("12"[hit.cue == "right"] for hit in hits)


def test_a_hit_that_was_on_its_way_at_the_pause_key_fires_nothing(device):
    outputs = Outputs([device.output], ["left"])
    outputs.arm("eeg")
    outputs.pause()
    for event in HIT:
        outputs.hear(event)
    assert not outputs.on
    for event in (Resumed(1), *HIT):
        outputs.hear(event)
    assert outputs.on
    outputs.close()


def test_a_stop_key_wins_over_an_earlier_request_to_arm(device):
    outputs = Outputs([device.output], ["left"])
    arm = outputs.prepare_arming("eeg")
    outputs.disarm("stop key")
    arm()
    assert not outputs.armed
    outputs.prepare_arming("eeg")()
    assert outputs.armed
    outputs.close()


def test_one_port_cannot_serve_a_headset_and_a_device(device, tmp_path):
    (link := tmp_path / "by-id").symlink_to(device.port)
    release = ports.claim(str(link), "headset")
    with pytest.raises(BciError, match="headset's port"):
        Outputs([device.output], ["left"])
    assert device.heard == []
    release()
    outputs = Outputs([device.output], ["left"])
    with pytest.raises(BciError, match="port of the stimulator"):
        ports.claim(str(link), "headset")
    outputs.close()
    ports.claim(str(link), "headset")()


def test_a_chosen_device_s_port_is_kept_from_headsets_under_any_name():
    prepare_outputs(["lsl", "nonsense", "serial:com12"])
    assert ports.is_output("\\\\.\\COM12")
    assert not ports.is_output("COM1")
    prepare_outputs([])
    assert not ports.is_output("COM12")


@pytest.mark.parametrize(
    ("then", "stop"), [("right", (5.0, "timeout")), ("left", (1.0, "command"))]
)
def test_with_no_cues_a_decoder_can_stop_a_device_but_not_keep_it_on(store, device, then, stop):
    def decode(session, event):
        if isinstance(event, Progress):
            session.press(then if session.outputs.on else "right", "eeg")
        elif isinstance(event, Moved) and not event.moving:
            session.stop()

    store.settings.update(serial_longest_on_s=30)
    events = run(store, "rover", None, react=decode, outputs=(device.output,), arm="yes")[1]
    went, stopped = of(Moved, events)[:2]
    assert (stopped.time_s - went.time_s, stopped.reason) == stop


def test_a_seizure_entered_during_a_game_stops_the_arming(store, device):
    plan = SessionPlan("play", "P1", load_level("rover"), outputs=(device.output,))
    session = Session(plan, store, None, Bus())
    store.adverse_events.add("P1", "seizure", "mild")
    with pytest.raises(BciError, match="decision"):
        session.arm()
    session.stop()
    session.run()
    device.wait_for("0")
