"""Open Sound Control messages over UDP."""

import socket
from collections.abc import Sequence
from contextlib import suppress

from bci.errors import OutputError
from bci.events import Command, Cue, Event, Evidence, Moved, Outcome
from bci.language import _
from bci.outputs.sender import Sender, missing_package


class OscSender(Sender):
    def __init__(self, classes: Sequence[str], host: str, port: int) -> None:
        super().__init__(classes)
        try:
            from pythonosc.udp_client import SimpleUDPClient
        except ImportError as error:
            raise missing_package("osc", "python-osc") from error
        try:
            # Looked up once: the library would ask for the name again with every message.
            self._client = SimpleUDPClient(_address(host, port), port)
        except (OSError, UnicodeError) as error:
            text = _("The OSC host {host} cannot be found. Check its name, or give its address.")
            raise OutputError(text.format(host=repr(host))) from error

    def send(self, event: Event, heard_s: float) -> None:
        match event:
            case Cue():
                self._send("cue", [event.name])
            case Command():
                self._send("command", [event.name])
            case Outcome():
                self._send("outcome", [event.result, event.cue])
            case Moved():
                self._send("moving", [int(event.moving)])
            case Evidence():
                self._send("probabilities", self.probabilities(event))

    def close(self) -> None:
        self._client.close()

    def _send(self, what: str, values: Sequence[str | float]) -> None:
        # Nobody listening, or a network that is down for a moment, ends nothing.
        with suppress(OSError):
            self._client.send_message(f"/intenta/{what}", list(values))


def _address(host: str, port: int) -> str:
    """Resolve a host, preferring IPv4, on which alone most receivers listen."""
    found = socket.getaddrinfo(host, port, type=socket.SOCK_DGRAM)
    return str(min(found, key=lambda entry: entry[0] != socket.AF_INET)[4][0])
