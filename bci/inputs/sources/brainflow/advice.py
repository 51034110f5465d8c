"""Turns BrainFlow's error codes into the next step for the therapist."""

import sys
from pathlib import Path

from bci.computer.ports import is_permitted, list_ports
from bci.inputs.sources.brainflow.boards import Board
from bci.language import N_, _

BROADCAST_NEEDS = N_(
    "Switch OSC on in the headset's own app, join the same Wi-Fi, "
    "and let UDP port 9000 through the firewall."
)
_BUSY = N_("It is in use. Close the headset's own program and any other Intenta, and try again.")
_SILENT = N_("It does not answer. Switch it off and on, check its battery, and try again.")
_CANNOT_OPEN_PORT, _NOT_FOUND, _UNSUPPORTED, _ALREADY_OPEN = 2, 7, 14, 16
_BY_CODE = {
    1: _BUSY,
    _NOT_FOUND: _SILENT,
    8: _BUSY,
    13: N_("It needs an address or a serial number: brainflow:BOARD:ADDRESS."),
    _UNSUPPORTED: N_(
        "BrainFlow cannot drive it on this system. Stream from its own program through LSL."
    ),
    _ALREADY_OPEN: _BUSY,
    18: _SILENT,
}
_BY_ATTACHMENT = {
    "serial": N_("Unplug its dongle, plug it in again, and check that this is its port."),
    "network": N_(
        "Join the board's network, check its address, and let Intenta's Python through the "
        "firewall (see Installing in the manual)."
    ),
    "broadcast": BROADCAST_NEEDS,
    "bluetooth": N_(
        "Switch it and Bluetooth on, and disconnect it from other programs and phones."
    ),
    "none": N_("Check that it is on and connected, and that its maker's driver is installed."),
}


def next_step(code: int, board: Board, port: str) -> str:
    """Say what to do about an error: by its code, or else by how the board is attached."""
    serial = board.attachment == "serial"
    if serial and code == _CANNOT_OPEN_PORT:
        return _about_port(port)
    unheard = board.attachment == "broadcast" and code not in (_UNSUPPORTED, _ALREADY_OPEN)
    if code not in _BY_CODE or unheard or (code == _NOT_FOUND and not serial):
        return _(_BY_ATTACHMENT[board.attachment])
    return _(_BY_CODE[code])


def ports_found() -> str:
    if ports := list_ports():
        return _("Ports found: {ports}.").format(ports=", ".join(p.device for p in ports[:6]))
    return _("No serial port was found: plug in the dongle.")


def _about_port(port: str) -> str:
    listed = port.casefold() in (each.device.casefold() for each in list_ports())
    if not listed and (sys.platform == "win32" or not Path(port).exists()):
        return _("There is no port {port}.").format(port=port) + " " + ports_found()
    if not is_permitted(port):
        return _(
            "You may not use {port}. Add your user to the dialout group, then log in again."
        ).format(port=port)
    return _(_BUSY)
