"""Advice on a missing or broken package, for the way that this copy of Intenta was installed."""

import ctypes
import platform
import re
import shlex
import subprocess
import sys
from importlib import metadata, util
from pathlib import Path

from bci.language import _

WINDOWS_BUILD_MARK = "intenta-build.json"
"""A file beside the Python that the Windows installer and the portable zip bring."""

MAKERS_LIBRARIES = {
    r"unicorn": ("Unicorn.dll",),
    r"ant-neuro.*": ("eego-SDK.dll",),
    r"brainbit|callibri.*": ("neurosdk-x64.dll",),
    r"gforce.*": ("gForceSDKWrapper.dll", "gforce64.dll"),
    r"synchroni.*|ob\d+.*": ("SynchroniLib.dll", "sensor.dll"),
    r"ganglion-native|muse(?!.*bled).*|brainalive|aavaa.*": ("simpleble-c.dll",),
}
"""By the boards that need them, the files of BrainFlow that the Windows build may not pass on."""

_BLOCKED_BY_POLICY = (4551, 1260)
"""Windows' errors for a file that Smart App Control or App Control, or a group policy, blocks."""
_LSL_GLIBC = (2, 35)


def install_advice(*packages: str, again: bool = False) -> str:
    """Return the sentence that tells the user how to get these packages to load.

    Parameters
    ----------
    *packages : str
        Names as pip knows them, such as ``"python-osc"``.
    again : bool
        True if they should be there already, and so are broken.

    Returns
    -------
    str
        One translated line. Its command names the running Python, since `pip` on the PATH may
        belong to another. Where installing cannot help on this computer, it says what can.
        That includes a call while an error is handled that shows Windows to have blocked a file.
    """
    if blocked := blocked_advice(sys.exception()):
        return blocked
    if Path(sys.prefix, WINDOWS_BUILD_MARK).exists():
        return _(
            "Run Intenta's installer again, or unpack its zip again; the records are kept. "
            "An antivirus program may have removed a file."
        )
    if limit := next(filter(None, map(_linux_limit, packages)), None):
        return limit
    if util.find_spec("pip") is None and _made_by_uv():
        words = ["uv", "pip", "install", "--python", sys.executable]
    else:
        words = [sys.executable, "-m", "pip", "install"]
    # Without --no-deps, pip would also replace NumPy and the rest with their newest versions.
    words += ["--force-reinstall", "--no-deps", *map(_pinned, packages)] if again else packages
    command = subprocess.list2cmdline(words) if sys.platform == "win32" else shlex.join(words)
    text = _("Install it again with `{command}`.") if again else _("Install it with `{command}`.")
    return text.format(command=command)


def blocked_advice(error: BaseException | None) -> str | None:
    """Return what to tell the user if Windows blocked a library, in this error or behind it."""
    # An ImportError has Windows' own sentence, in the user's language, and not its number.
    sentence = getattr(ctypes, "FormatError", lambda code: f"error code {code}")
    signs = ["Application Control policy", "error code 4551", *map(sentence, _BLOCKED_BY_POLICY)]
    seen = set()
    while error is not None and id(error) not in seen:
        seen.add(id(error))
        told = any(sign.strip(" .") in str(error) for sign in signs)
        if told or getattr(error, "winerror", None) in _BLOCKED_BY_POLICY:
            return _(
                "Windows blocked a part of Intenta, through Smart App Control or a policy of your "
                "organisation. Installing again does not help: show your IT staff the page "
                "“Installing” of the manual."
            )
        error = error.__cause__ or error.__context__
    return None


def lacking_library_advice(board: str) -> str | None:
    """Return what to tell the user if the Windows build lacks the library for a BrainFlow board."""
    place = Path(sys.prefix, "Lib", "site-packages", "brainflow", "lib")
    needed = (names for boards, names in MAKERS_LIBRARIES.items() if re.fullmatch(boards, board))
    lacking = [name for name in next(needed, ()) if not (place / name).exists()]
    if not lacking or not Path(sys.prefix, WINDOWS_BUILD_MARK).exists():
        return None
    text = _(
        "It needs {files}, which Intenta may not pass on. Stream from the headset's own program "
        "through LSL, or have your IT staff put that in {place}."
    )
    return text.format(files=", ".join(lacking), place=place)


def listening_programs() -> list[Path]:
    """Return the programs that a firewall sees. On Windows, the app's is not the command's."""
    python = Path(getattr(sys, "_base_executable", sys.executable)).resolve()
    names = ("pythonw.exe", "python.exe") if sys.platform == "win32" else (python.name,)
    return [python.with_name(name) for name in names]


def _linux_limit(package: str) -> str | None:
    """Say what to do where the package's wheel has no native library for this computer."""
    if sys.platform != "linux":
        return None
    if package == "pylsl" and _glibc() < _LSL_GLIBC:
        return _(
            "pylsl brings no liblsl for this Linux, which has no glibc 2.35 or later. Install "
            "liblsl (conda-forge has it), and set PYLSL_LIB to the path of liblsl.so."
        )
    if package == "brainflow" and platform.machine() != "x86_64":
        return _(
            "Its Linux library is for x86-64 only, and this computer is {machine}. Build "
            "BrainFlow from its source, or send the EEG over LSL."
        ).format(machine=platform.machine())
    return None


def _glibc() -> tuple[int, ...]:
    name, version = platform.libc_ver()
    return tuple(map(int, version.split(".")[:2])) if name == "glibc" else ()


def _made_by_uv() -> bool:
    settings = Path(sys.prefix, "pyvenv.cfg")
    return settings.is_file() and b"\nuv =" in settings.read_bytes()


def _pinned(package: str) -> str:
    try:
        return f"{package}=={metadata.version(package)}"
    except metadata.PackageNotFoundError:
        return package
