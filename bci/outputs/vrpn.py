"""A VRPN server with an analog device for the probabilities and a button for each command."""

import select
import socket
import time
from collections.abc import Sequence
from contextlib import ExitStack, suppress

from bci.errors import OutputError
from bci.events import Command, Event, Evidence
from bci.language import _
from bci.outputs import vrpn_wire as wire
from bci.outputs.sender import Sender

DEVICES = ("openvibe-vrpn", "openvibe_vrpn_analog", "openvibe_vrpn_button")
"""The default name of OpenViBE's two server boxes, then the names in its tutorial."""
_ANALOGS, _BUTTONS = (0, 1), (0, 2)
_HELD_S = 0.25
_MOST_CLIENTS = 16
_MOST_UNSENT_BYTES = 256_000
_CALL_BACK_S = 0.5


class _Client:
    def __init__(self, link: socket.socket) -> None:
        link.setblocking(False)
        link.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self.link = link
        self.unsent = bytearray(wire.COOKIE)
        self._received = bytearray()
        self._greeted = False
        self._ping: int | None = None
        for kind, names in (
            (wire.SENDER_DESCRIPTION, DEVICES),
            (wire.TYPE_DESCRIPTION, wire.TYPES),
        ):
            for number, name in enumerate(names):
                self.unsent += wire.description(kind, number, name)

    def exchange(self) -> bool:
        """Exchange what waits. Return False if the client left, sent nonsense or does not read."""
        try:
            with suppress(BlockingIOError):
                if not (data := self.link.recv(65536)):
                    return False
                self._read(data)
            with suppress(BlockingIOError):
                if self.unsent:
                    del self.unsent[: self.link.send(self.unsent)]
        except (OSError, ValueError):
            return False
        return len(self.unsent) < _MOST_UNSENT_BYTES

    def _read(self, data: bytes) -> None:
        self._received += data
        if not self._greeted:
            if len(self._received) < len(wire.COOKIE):
                return
            if not self._received.startswith(wire.COOKIE_MAJOR):
                raise ValueError("not VRPN 7")
            del self._received[: len(wire.COOKIE)]
            self._greeted = True
        for sender, kind, body in wire.take_messages(self._received):
            if kind == wire.TYPE_DESCRIPTION and wire.described_name(body) == wire.PING:
                self._ping = sender
            elif kind == self._ping:
                self.unsent += b"".join(wire.message(n, wire.PONG) for n in range(len(DEVICES)))


class VrpnSender(Sender):
    """A client connects by TCP, or asks by UDP to be called back, as VRPN's library does."""

    tick_s = 0.02

    def __init__(self, classes: Sequence[str], host: str, port: int) -> None:
        super().__init__(classes)
        self._clients: list[_Client] = []
        self._held: dict[int, float] = {}
        try:
            with ExitStack() as opening:
                self._tcp = opening.enter_context(socket.create_server((host, port)))
                self._udp = opening.enter_context(socket.socket(type=socket.SOCK_DGRAM))
                self._udp.bind((host, port))
                opening.pop_all()
        except OSError as error:
            text = _("VRPN cannot listen on {host}:{port} ({reason}). Choose another port.")
            reason = str(error.strerror).partition(" (")[0]
            raise OutputError(text.format(host=host, port=port, reason=reason)) from error
        self._tcp.setblocking(False)
        self._udp.setblocking(False)

    def send(self, event: Event, heard_s: float) -> None:
        if isinstance(event, Evidence):
            values = self.probabilities(event)
            self._broadcast(b"".join(wire.analog(device, values) for device in _ANALOGS))
        elif isinstance(event, Command):
            number = self.commands.index(event.name)
            self._release(number)
            self._held[number] = time.monotonic() + _HELD_S
            self._broadcast(b"".join(wire.button(d, number, pressed=True) for d in _BUTTONS))

    def tick(self) -> None:
        for number, until_s in list(self._held.items()):
            if time.monotonic() >= until_s:
                self._release(number)
        for ready in select.select([self._tcp, self._udp], [], [], 0)[0]:
            with suppress(OSError, ValueError, OverflowError):
                self._admit(self._tcp.accept()[0] if ready is self._tcp else self._call_back())
        for client in list(self._clients):
            if not client.exchange():
                self._clients.remove(client)
                client.link.close()

    def close(self) -> None:
        for number in list(self._held):
            self._release(number)
        for client in self._clients:
            client.exchange()
            client.link.close()
        self._tcp.close()
        self._udp.close()

    def _call_back(self) -> socket.socket:
        request, (caller, _port) = self._udp.recvfrom(256)
        _named_host, port = request.partition(b"\0")[0].split()
        # Only the machine that asked is called, whichever one its request names.
        return socket.create_connection((caller, int(port)), _CALL_BACK_S)

    def _admit(self, link: socket.socket) -> None:
        if len(self._clients) < _MOST_CLIENTS:
            self._clients.append(_Client(link))
        else:
            link.close()

    def _release(self, number: int) -> None:
        if self._held.pop(number, None) is not None:
            self._broadcast(b"".join(wire.button(d, number, pressed=False) for d in _BUTTONS))

    def _broadcast(self, data: bytes) -> None:
        for client in self._clients:
            client.unsent += data
