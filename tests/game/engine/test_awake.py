"""The display is held awake, as a desktop's screen saver sees it on a private message bus."""

import shutil
import subprocess
import sys
import threading

import pytest

from game.engine.awake import AwakeDisplay, can_stay_awake

BUS = """<busconfig><type>session</type><listen>unix:tmpdir=/tmp</listen>
<policy context="default"><allow own="*"/><allow send_destination="*"/><allow receive_sender="*"/>
</policy></busconfig>"""


@pytest.fixture
def next_request(tmp_path, monkeypatch):
    """Waits for the next call to the screen saver, answers it, and gives its name and values."""
    if not shutil.which("dbus-daemon"):
        pytest.skip("needs dbus-daemon")
    from jeepney import HeaderFields, MessageType, message_bus, new_method_return
    from jeepney.io.blocking import open_dbus_connection

    (tmp_path / "bus.conf").write_text(BUS)
    command = ["dbus-daemon", f"--config-file={tmp_path / 'bus.conf'}", "--print-address"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as bus:
        try:
            monkeypatch.setenv("DBUS_SESSION_BUS_ADDRESS", bus.stdout.readline().strip())
            with open_dbus_connection() as saver:
                saver.send_and_get_reply(message_bus.RequestName("org.freedesktop.ScreenSaver"))

                def answer():
                    while (call := saver.receive(timeout=60)).header.message_type is not (
                        MessageType.method_call
                    ):
                        pass
                    name = call.header.fields[HeaderFields.member]
                    saver.send(new_method_return(call, *(("u", (7,)) if name == "Inhibit" else ())))
                    return name, call.body

                yield answer
        finally:
            bus.terminate()


def wait_for_the_holders():
    for thread in threading.enumerate():
        if thread.name == "awake":
            thread.join(60)
            assert not thread.is_alive()


@pytest.mark.skipif(sys.platform != "linux", reason="needs Linux")
def test_the_screen_saver_is_held_once_and_released_each_time(next_request):
    awake = AwakeDisplay()
    for _session in range(2):
        awake.hold()
        awake.hold()
        assert next_request()[0] == "Inhibit"
        awake.release()
        awake.release()
        assert next_request() == ("UnInhibit", (7,))
        wait_for_the_holders()


def test_a_desktop_that_cannot_be_asked_is_no_error():
    assert can_stay_awake() == (sys.platform != "linux")
    awake = AwakeDisplay()
    awake.hold()
    awake.release()
    wait_for_the_holders()
