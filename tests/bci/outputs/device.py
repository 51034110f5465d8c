"""A stimulator's end of a pseudo-terminal, and free ports on loopback."""

import os
import re
import select
import socket
import threading
import time
from contextlib import suppress

from tests.bci.inputs.sources.senders import wait_until


class Device:
    def __init__(self):
        import tty

        self.end, self._theirs = os.openpty()
        tty.setraw(self._theirs)
        self.port = os.ttyname(self._theirs)
        self.output = f"serial:{self.port}"
        self.heard = []
        """(time, byte)"""
        self._listening = True
        self._thread = threading.Thread(target=self._listen)
        self._thread.start()

    def __enter__(self):
        return self

    def __exit__(self, *_details):
        self.unplug()

    @property
    def sent(self):
        """What came, without the heartbeat."""
        return "".join(byte for _time, byte in self.heard if byte != ".")

    @property
    def switches(self):
        """As `sent`, with the copies of off taken as one."""
        return re.sub("([0X])\\1+", r"\1", self.sent)

    @property
    def beats(self):
        return [time_s for time_s, byte in self.heard if byte == "."]

    def wait_for(self, switches):
        wait_until(lambda: len(self.switches) >= len(switches))
        assert self.switches == switches

    def stop_reading(self):
        self._listening = False
        self._thread.join()

    def block(self):
        """Stop reading and fill the line, so that what is written next waits at the sender."""
        self.stop_reading()
        os.write(self._theirs, b"." * 5000)

    def read_what_waits(self):
        waiting = b""
        while select.select([self.end], [], [], 0.2)[0]:
            waiting += os.read(self.end, 8192)
        return waiting.replace(b".", b"").decode()

    def unplug(self):
        self.stop_reading()
        for end in {self.end, self._theirs} - {None}:
            os.close(end)
        self.end = self._theirs = None

    def _listen(self):
        while self._listening:
            if select.select([self.end], [], [], 0.01)[0]:
                with suppress(OSError):
                    data = os.read(self.end, 1024).decode("latin-1")
                    self.heard += [(time.monotonic(), byte) for byte in data]


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


class Inherited:
    """The device's end as a child process has it on its standard input, read like a serial port."""

    def __init__(self):
        print("listening")

    def read(self):
        return os.read(0, 1) if select.select([0], [], [], 1)[0] else b""
