"""The serial ports are listed by `bci.computer.ports`."""

from bci.computer.ports import list_ports

__all__ = ["list_ports"]
