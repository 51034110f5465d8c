"""Each output to another program, heard by a real client on loopback."""

import os
import socket
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from types import SimpleNamespace

import numpy as np
import pylsl
import pytest
from pythonosc.osc_message import OscMessage

from bci import BciError
from bci.bus import Bus
from bci.computer import station
from bci.events import Command, Cue, Evidence, Outcome
from bci.inputs.sources.simulated.patient import SimulatedPatient
from bci.outputs import Outputs, keyboards, parse_output, prepare_outputs
from bci.outputs.sender import Sender, Worker
from game.records.levels import load_level
from game.session import Session, SessionPlan
from tests.bci.inputs.sources.senders import Outlet, wait_until
from tests.bci.outputs.device import free_port
from tests.conftest import ROOT
from tests.docs.pages import blocks
from tests.game.session.playing import of, simulate

SIDES = ["left", "right"]
EVIDENCE = Evidence(1, {"left": 0.125, "right": 0.25, "rest": 0.625}, {})


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        (" LSL ", "lsl"),
        ("vrpn", "vrpn:3883"),
        ("osc: localhost : 9000", "osc:localhost:9000"),
        ("osc:[::1]:9000", "osc:[::1]:9000"),
        ("serial:COM3", "serial:COM3"),
    ],
)
def test_names_as_people_type_them(typed, meant):
    assert str(parse_output(typed)) == meant


@pytest.mark.parametrize(
    "typed", ["midi", "osc", "osc:9000", "osc:localhost:0", "serial", "vrpn:x"]
)
def test_a_wrong_name_is_refused(typed):
    with pytest.raises(BciError, match=r"Write one of|needs a port"):
        parse_output(typed)


def test_one_that_cannot_open_closes_the_others(tmp_path):
    port = free_port()
    with pytest.raises(BciError, match="cannot be opened"):
        Outputs([f"vrpn:{port}", f"serial:{tmp_path / 'absent'}"], SIDES)
    with socket.create_server(("127.0.0.1", port)), pytest.raises(BciError, match="another port"):
        Outputs([f"vrpn:{port}"], SIDES)


def test_a_stuck_receiver_holds_nothing_up():
    stuck, sent = threading.Event(), []

    class Stuck(Sender):
        def send(self, event, heard_s):
            stuck.wait()
            sent.append(event.time_s)

        def close(self):
            sent.append("closed")

    worker = Worker("stuck", Stuck(SIDES))
    for index in range(10_000):
        worker.hear(Command(index, "left", "eeg"))
    assert sent == []
    stuck.set()
    worker.close()
    assert sent[-2:] == [9999, "closed"]
    assert len(sent) < 5000


def test_osc_carries_a_session_and_a_dead_port_costs_nothing(store):
    heard = []
    with socket.socket(type=socket.SOCK_DGRAM) as receiver:
        receiver.bind(("127.0.0.1", 0))
        receiver.settimeout(30)

        def keep_up(_session, event):
            if isinstance(event, Cue | Command | Outcome | Evidence):
                message = OscMessage(receiver.recv(512))
                heard.append((message.address, message.params))

        ports = receiver.getsockname()[1], free_port()
        names = tuple(f"osc:127.0.0.1:{port}" for port in ports)
        _session, events = simulate(
            store, "duck-hunt", trials=3, outputs=names, react=later(keep_up)
        )

    def params(what):
        return [values for address, values in heard if address == f"/intenta/{what}"]

    assert params("command") == [[command.name] for command in of(Command, events)] != []
    assert params("cue") == [[cue.name] for cue in of(Cue, events)]
    assert params("outcome") == [[o.result, o.cue] for o in of(Outcome, events)]
    assert np.allclose(
        params("probabilities"),
        [[e.probabilities[name] for name in (*SIDES, "rest")] for e in of(Evidence, events)],
    )


def later(react):
    """Reacts to each event once the next has come, when the outputs have had it."""
    before = []

    def hear(session, event):
        if before:
            react(session, before.pop())
        before.append(event)

    return hear


def test_lsl_stamps_fall_on_the_samples_that_another_recorder_has(store):
    patient = SimulatedPatient(seed=3, speed=None)
    headset = Outlet(patient.info.channels)
    headset.data = patient.take(60 * 128)
    headset.start_s -= 1
    store.models.save(
        patient="P1",
        classes=SIDES,
        data=store.models.load(store.models.list("P1")[-1].id),
        verdict={},
        decoder="default",
        origin="eeg",
    )
    with headset.opened() as source, headset.running():
        plan = SessionPlan("play", "P1", load_level("duck-hunt"), 0, outputs=("lsl",))
        session, cues, chunks = Session(plan, store, source, Bus()), [], []
        markers, probabilities = (
            pylsl.StreamInlet(pylsl.resolve_byprop("name", f"Intenta-{name}", 1, 30)[0])
            for name in ("Markers", "Probabilities")
        )
        markers.open_stream(30), probabilities.open_stream(30)
        session.bus.subscribe(Cue, cues.append)
        session.watch(chunks.append)
        session.start()
        while not (pulled := markers.pull_sample(60))[0][0].startswith("cue/"):
            pass
        values, _stamp = probabilities.pull_sample(30)
        labels = probabilities.info().get_channel_labels()
        session.stop()
        assert session.join(30)
    recorded = np.hstack([chunk.samples_uv for chunk in chunks])[0]
    sample = np.abs(headset.data[0] - recorded[0]).argmin() + cues[0].time_s * 128
    assert pulled[0] == [f"cue/{cues[0].name}"]
    assert pulled[1] == pytest.approx(headset.start_s + sample / 128, abs=0.02)
    assert labels == ["left", "right", "rest"]
    assert sum(values) == pytest.approx(1)


VRPN_CLIENT = """
import sys, time
from panda3d.core import AnalogNode, ButtonNode, load_prc_file_data
from panda3d.vrpn import VrpnClient
load_prc_file_data("", "asynchronous-clients 0")
client = VrpnClient(sys.argv[1])
analog, button = AnalogNode(client, sys.argv[2]), ButtonNode(client, sys.argv[3])
from panda3d.core import ClockObject
def wait_for(condition):
    while not condition():
        ClockObject.get_global_clock().tick()
        client.poll()
        time.sleep(0.002)
wait_for(lambda: analog.get_num_controls() == 3 and analog.is_control_known(2))
print([analog.get_control_state(n) for n in range(3)], flush=True)
wait_for(lambda: button.get_num_buttons() == 2 and button.get_button_state(1))
wait_for(lambda: not button.get_button_state(1))
print(button.get_button_state(0), flush=True)
"""


def heard_by(program, outputs, *events, env=None):
    """Sends `events` again and again until the program ends, and returns what it printed."""
    options = {"stdout": subprocess.PIPE, "text": True, "env": os.environ | (env or {})}
    with subprocess.Popen([sys.executable, "-c", *program], **options) as client:
        try:
            deadline_s = time.monotonic() + 40
            while client.poll() is None and time.monotonic() < deadline_s:
                for event in events:
                    outputs.hear(event)
                time.sleep(0.5)
        finally:
            client.kill()
            outputs.close()
        return client.stdout.read()


@pytest.mark.parametrize(
    ("scheme", "analog", "button"),
    [
        ("", "openvibe-vrpn", "openvibe-vrpn"),
        ("tcp://", "openvibe_vrpn_analog", "openvibe_vrpn_button"),
    ],
)
def test_panda3d_s_vrpn_client_hears_probabilities_and_buttons(scheme, analog, button):
    port = free_port()
    outputs = Outputs([f"vrpn:{port}"], SIDES)
    with socket.create_connection(("127.0.0.1", port)) as stranger:
        stranger.sendall(b"this is not the protocol at all, " * 4)
        program = [VRPN_CLIENT, f"{scheme}127.0.0.1:{port}", analog, button]
        printed = heard_by(program, outputs, EVIDENCE, Command(1, "right", "eeg"))
    assert printed.splitlines() == ["[0.125, 0.25, 0.625]", "False"]


def test_vrpn_listens_on_loopback_alone():
    outputs = Outputs([f"vrpn:{free_port()}"], SIDES)
    server = outputs._workers[0]._sender
    assert {server._tcp.getsockname()[0], server._udp.getsockname()[0]} == {"127.0.0.1"}
    outputs.close()


OTHER_GAME = """
import sys, time
from game.engine.window import KeyEvent, Window
window = Window()
window.render()
print("open", flush=True)
while True:
    window.listen()
    for event in window.poll():
        if isinstance(event, KeyEvent) and not event.repeat:
            print(event.name, event.down, flush=True)
    time.sleep(0.01)
"""
PRESSING = """
from bci.events import Command
from bci.outputs import OutputOptions, Outputs
outputs = Outputs(["keys"], ["left", "right"], OutputOptions(keys={"right": "z"}))
for name, origin in (("left", "keyboard"), ("right", "eeg"), ("left", "eeg")):
    outputs.hear(Command(0, name, origin))
outputs.close()
"""


def test_commands_press_keys_in_a_second_window(display):
    options = {"env": os.environ | {"DISPLAY": display}, "cwd": ROOT, "text": True}
    command = [sys.executable, "-c", OTHER_GAME]
    with subprocess.Popen(command, stdout=subprocess.PIPE, **options) as game:
        try:
            assert game.stdout.readline() == "open\n"
            subprocess.run(["xdotool", "mousemove", "300", "300"], check=True, **options)
            subprocess.run([sys.executable, "-c", PRESSING], check=True, **options)
            heard = [game.stdout.readline().strip() for _ in range(4)]
        finally:
            game.kill()
    assert heard == ["z True", "z False", "arrow_left True", "arrow_left False"]


@pytest.mark.skipif(sys.platform != "linux", reason="needs Linux")
def test_keys_with_no_desktop_are_refused(store, intenta):
    command = ["play", "free-play", "--patient", "P1", "--source", "sim", "--headless"]
    assert "desktop" in intenta(*command, "--output", "keys", refused=True).stderr


@pytest.mark.parametrize("kind", ["lsl", "osc", "vrpn", "serial"])
def test_the_manual_s_receivers(kind, device):
    shown = [block.text for block in blocks(ROOT / "docs" / "outputs.md") if block.run_by]
    (receiver,) = [code for code in shown if f"--output {kind}" in code]
    port = str(free_port())
    events = Cue(0, 1, "right", 5), Command(1, "right", "eeg"), EVIDENCE
    if kind == "serial":
        device.stop_reading()
        program = [receiver.replace('serial.Serial("COM4", 9600, timeout=1)', _PTY)]
        outputs = Outputs([device.output], SIDES)
        assert _serial_receiver(program, outputs, device) == ["on: 2", "off: no heartbeat"]
        return
    name = {"lsl": "lsl", "osc": f"osc:127.0.0.1:{port}", "vrpn": f"vrpn:{port}"}[kind]
    program = [receiver.replace("9000", port).replace("3883", port)]
    assert "right" in heard_by(program, Outputs([name], SIDES), *events)


_PTY = "__import__('tests.bci.outputs.device', fromlist=['']).Inherited()"


def _serial_receiver(program, outputs, device):
    options = {"stdin": device.end, "stdout": subprocess.PIPE, "text": True, "cwd": ROOT}
    with subprocess.Popen([sys.executable, "-u", "-c", *program], **options) as client:
        # On a busy computer it starts later than the device, unattended here, disarms itself.
        assert client.stdout.readline() == "listening\n"
        outputs.arm("eeg")
        outputs.hear(Cue(0, 1, "right", 5))
        outputs.hear(Outcome(1, 1, "right", "hit", "eeg", "right"))
        lines = [client.stdout.readline().strip()]
        # As if the program had been killed: no off, and no more beats.
        outputs._actuators[0]._port.write = lambda data: None
        wait_until(lambda: client.poll() is not None)
        outputs.close()
        return [*lines, *client.stdout.read().splitlines()]


def test_no_command_of_a_warm_up_reaches_another_program():
    with socket.socket(type=socket.SOCK_DGRAM) as receiver:
        receiver.bind(("127.0.0.1", 0))
        receiver.settimeout(30)
        outputs = Outputs([f"osc:127.0.0.1:{receiver.getsockname()[1]}"], SIDES)
        outputs.hear(Cue(0, 1, "left", 4, warm_up=True))
        outputs.hear(Command(1, "left", "eeg"))
        outputs.hear(Cue(9, 2, "right", 4))
        outputs.hear(Command(10, "right", "eeg"))
        outputs.close()
        heard = [OscMessage(receiver.recv(1024)) for _ in range(3)]
    assert [(message.address, *message.params) for message in heard] == [
        ("/intenta/cue", "left"),
        ("/intenta/cue", "right"),
        ("/intenta/command", "right"),
    ]


def test_a_source_id_lasts_through_a_restart_and_differs_between_computers(python):
    program = "from bci.computer.station import source_id; print(source_id('A'))"
    assert python("-c", program).stdout.strip() == station.source_id("A")
    elsewhere = f"import socket; socket.gethostname = lambda: 'room-2'; {program}"
    assert python("-c", elsewhere).stdout.strip() not in ("", station.source_id("A"))


def test_both_lsl_outlets_carry_this_computer_s_source_id():
    outputs = Outputs(["lsl"], SIDES)
    sender = outputs._workers[0]._sender
    infos = [outlet.get_info() for outlet in (sender._markers, sender._probabilities)]
    del sender
    outputs.close()
    assert [info.source_id() for info in infos] == [station.source_id(i.name()) for i in infos]


def test_on_macos_the_keyboard_s_controller_is_made_on_the_main_thread_alone(monkeypatch):
    made_on = []
    keyboard = SimpleNamespace(
        Key={}, Controller=lambda: made_on.append(threading.current_thread())
    )
    monkeypatch.setitem(sys.modules, "pynput", SimpleNamespace(keyboard=keyboard))
    monkeypatch.setattr(keyboards, "sys", SimpleNamespace(platform="darwin", stderr=sys.stderr))
    monkeypatch.setattr(keyboards, "_controller", cache(keyboards._controller.__wrapped__))
    with ThreadPoolExecutor(1) as job:
        with pytest.raises(BciError, match="main thread"):
            job.submit(Outputs, ["keys"], SIDES).result()
        prepare_outputs(["keys"])
        job.submit(Outputs, ["keys"], SIDES).result().close()
    assert made_on == [threading.main_thread()]
