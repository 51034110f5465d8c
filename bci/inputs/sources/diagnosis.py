"""What `intenta doctor` finds out about LSL, BrainFlow and the serial ports."""

import uuid
from dataclasses import dataclass
from importlib.metadata import version
from typing import Literal

from bci.computer.installation import listening_programs
from bci.inputs.sources.brainflow import list_boards, list_ports, open_brainflow
from bci.inputs.sources.lsl import find_streams
from bci.inputs.sources.lsl.cues import marker_outlet


@dataclass(frozen=True)
class Finding:
    status: Literal["ok", "warning", "problem"]
    detail: str
    remedy: str = ""
    items: tuple[str, ...] = ()
    """The streams, boards or ports that were found."""


def check_lsl() -> Finding:
    # A stream of our own tells a blocked network from an empty one.
    name = f"Intenta-Doctor-{uuid.uuid4().hex[:8]}"
    outlet = marker_outlet(name)
    streams = find_streams(1.5)
    if not any(stream.name == name for stream in streams):
        streams = find_streams(4.0)
    del outlet
    library = f"pylsl {version('pylsl')}"
    if not any(stream.name == name for stream in streams):
        return Finding(
            "problem",
            f"{library} cannot see its own test stream.",
            "Turn off any VPN, and have the firewall let these programs in on UDP 16571, and on "
            "TCP and UDP 16572-16604: " + " and ".join(map(str, listening_programs())),
        )
    specs = tuple(stream.spec for stream in streams if stream.looks_like_eeg)
    remedy = "To use a headset, start the LSL stream in its program."
    return Finding(
        "ok", f"{library}; streams of EEG: {len(specs)}.", "" if specs else remedy, specs
    )


def check_brainflow() -> Finding:
    names = tuple(board.name for board in list_boards())
    open_brainflow("synthetic").close()
    detail = (
        f"BrainFlow {version('brainflow')}; its synthetic board runs; EEG boards: {len(names)}."
    )
    return Finding("ok", detail, items=names)


def check_ports() -> Finding:
    ports = list_ports()
    items = tuple(f"{port.device} {port.description}".strip() for port in ports)
    if closed := [port.device for port in ports if port.usb and not port.permitted]:
        remedy = "Add your user to the dialout group (uucp on Arch), then log in again."
        return Finding("problem", f"You may not use {', '.join(closed)}.", remedy, items)
    dongles = sum(port.usb for port in ports)
    remedy = "For a board with a dongle, plug it in. On Windows it may need its driver."
    return Finding("ok", f"USB serial ports: {dongles}.", "" if dongles else remedy, items)
