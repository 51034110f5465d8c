"""Lists the serial ports, and keeps a headset and a stimulator off each other's.

A headset's driver greets its port with bytes that a stimulator may take for commands, so the
mistake has to be refused before the port is opened.
"""

import os
import sys
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Literal

from bci.errors import OutputError, SourceError
from bci.language import _

Role = Literal["headset", "output"]

_claims: dict[object, tuple[str, Role]] = {}
_reserved: set[str] = set()


@dataclass(frozen=True)
class SerialPort:
    """A serial port of this computer. It is `permitted` if this user may open it."""

    device: str
    description: str
    usb: bool
    permitted: bool


def list_ports() -> list[SerialPort]:
    """List this computer's serial ports.

    Returns
    -------
    list of SerialPort
        USB ports first, since a headset's dongle is one.
    """
    from serial.tools.list_ports import comports

    ports = [
        SerialPort(
            device=port.device,
            description="" if port.description == "n/a" else port.description,
            usb=port.vid is not None,
            permitted=is_permitted(port.device),
        )
        for port in comports()
    ]
    return sorted(ports, key=lambda port: (not port.usb, len(port.device), port.device))


def is_permitted(device: str) -> bool:
    """Say whether this user may open a serial port."""
    return sys.platform == "win32" or os.access(device, os.R_OK | os.W_OK)


def claim(port: str, role: Role) -> Callable[[], object]:
    """Note that this program uses a serial port. Call it before opening the port.

    Parameters
    ----------
    port : str
        Any of the port's names, such as ``"com3"`` or a link in ``/dev/serial/by-id``.
    role : {"headset", "output"}
        What is on the port.

    Returns
    -------
    callable
        Gives the claim up. It may be called more than once.

    Raises
    ------
    SourceError, OutputError
        If the port has the other role.
    """
    check(port, role)
    token = object()
    _claims[token] = _identity(port), role
    return lambda: _claims.pop(token, None)


def check(port: str, role: Role) -> None:
    """Refuse a port as `claim` does, with the same parameters, but claim nothing."""
    if role == "headset" and is_output(port):
        text = _(
            "{port} is the port of the stimulator or robot, so no headset is opened on it. "
            "Choose the headset's own port, or change the device's in Settings → Outputs."
        )
        raise SourceError(text.format(port=port))
    if role == "output" and (_identity(port), "headset") in list(_claims.values()):
        text = _("{port} is the headset's port. Choose the port of the stimulator or robot.")
        raise OutputError(text.format(port=port))


def reserve_for_outputs(ports: Iterable[str]) -> None:
    """Keep headsets off ports that outputs will open later.

    Parameters
    ----------
    ports : iterable of str
        They replace those of the previous call.
    """
    global _reserved
    _reserved = set(map(_identity, ports))


def is_output(port: str) -> bool:
    """Return whether the serial port `port` is open as an output, or reserved for one."""
    name = _identity(port)
    return name in _reserved or (name, "output") in list(_claims.values())


def _identity(port: str) -> str:
    """Return the one name that all spellings of a port share."""
    name = port.strip().removeprefix("\\\\.\\")
    if name.upper().startswith("COM") and name[3:].rstrip(":").isdecimal():
        return name.upper().rstrip(":")
    # macOS lists each port twice.
    return os.path.realpath(name).replace("/dev/tty.", "/dev/cu.")
