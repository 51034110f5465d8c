"""Tells this computer from the others on a network."""

import ctypes
import hashlib
import socket
import sys
from contextlib import suppress
from functools import cache
from pathlib import Path


def source_id(stream_name: str) -> str:
    """Return the LSL source ID for a stream that this computer sends.

    A recorder that loses a stream reconnects to any other with the same source ID. The ID
    therefore stays the same across restarts, and differs between computers.

    Parameters
    ----------
    stream_name : str
        The stream's name, such as ``"Intenta-Markers"``.

    Returns
    -------
    str
        The name and 12 hexadecimal digits, from which the computer's own IDs cannot be read.
    """
    digest = hashlib.sha256(b"intenta station " + _identity()).hexdigest()
    return f"{stream_name}-{digest[:12]}"


@cache
def _identity() -> bytes:
    # Computers cloned from one disk image may share a machine ID, so the host name counts too.
    # On macOS that name follows the network, and the ID is the hardware's own.
    machine, host = b"", socket.gethostname().encode()
    with suppress(OSError):
        machine = _machine_id()
    return machine if machine and sys.platform == "darwin" else machine + host


def _machine_id() -> bytes:
    if sys.platform == "win32":
        import winreg

        path = r"SOFTWARE\Microsoft\Cryptography"
        with winreg.OpenKey(winreg.HKEY_LOCAL_MACHINE, path) as key:
            return str(winreg.QueryValueEx(key, "MachineGuid")[0]).encode()
    if sys.platform == "darwin":
        found, patience = ctypes.create_string_buffer(16), (ctypes.c_long * 2)(1, 0)
        return b"" if ctypes.CDLL(None).gethostuuid(found, patience) else found.raw
    return Path("/etc/machine-id").read_bytes().strip()
