"""The serial ports of this computer."""

import os
import sys
from dataclasses import dataclass


@dataclass(frozen=True)
class SerialPort:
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
    return sys.platform == "win32" or os.access(device, os.R_OK | os.W_OK)
