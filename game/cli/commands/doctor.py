"""`intenta doctor`: what this computer can do, and the remedy for what it cannot."""

import json
import platform
import shutil
import sqlite3
import subprocess
import sys
import tempfile
import textwrap
from contextlib import closing, suppress
from dataclasses import asdict
from pathlib import Path
from pkgutil import resolve_name
from typing import TYPE_CHECKING, Any

import game
from bci.errors import BciError
from game.cli.options import JsonFlag
from game.cli.printing import print_json

if TYPE_CHECKING:
    from bci.inputs.sources.diagnosis import Finding

# Each check's title, its function, and the remedy if it dies or hangs.
_CHECKS = {
    "graphics": ("Graphics", "game.engine.probes:check_graphics", "Update the graphics driver."),
    "sound": ("Sound", "game.engine.probes:check_sound", "Update the sound driver."),
    "lsl": ("LSL", "bci.inputs.sources.diagnosis:check_lsl", ""),
    "brainflow": ("BrainFlow", "bci.inputs.sources.diagnosis:check_brainflow", ""),
    "ports": ("Serial ports", "bci.inputs.sources.diagnosis:check_ports", ""),
    "data": (
        "Data folder",
        f"{__name__}:_check_data",
        "Set INTENTA_HOME to a folder on a local disk.",
    ),
}
# Where there is no remedy above, the package to install again.
_PACKAGES = {"lsl": "pylsl", "brainflow": "brainflow", "ports": "pyserial"}
_PATIENCE_S = 180.0
"""A first start is slow on an old computer whose virus scanner reads every library."""
_ANSWER = "finding:"
_LOW_SPACE_GB = 1.0


def doctor(as_json: JsonFlag = False) -> None:
    """Check graphics, sound, LSL, BrainFlow, serial ports and the data folder."""
    from concurrent.futures import ThreadPoolExecutor

    system = f"Python {platform.python_version()} on {platform.platform()}"
    if not as_json:
        print(f"Intenta {game.__version__}, {system}\n", flush=True)
    with ThreadPoolExecutor(3) as pool:
        findings = dict(zip(_CHECKS, pool.map(_run_apart, _CHECKS), strict=True))
    if as_json:
        print_json({"version": game.__version__, "system": system, "checks": findings})
        return
    for name, finding in findings.items():
        print(f"{_CHECKS[name][0]:<13}{finding['status']:<9}{finding['detail']}")
        for text in filter(None, (", ".join(finding["items"]), finding["remedy"])):
            lines = textwrap.wrap(text, 76, break_on_hyphens=False, break_long_words=False)
            print(textwrap.indent("\n".join(lines), " " * 22))


def _remedy(name: str) -> str:
    from bci.computer.installation import install_advice

    if name in _PACKAGES:
        return f"{install_advice(_PACKAGES[name], again=True)} The keyboard still works."
    return _CHECKS[name][2]


def _run_apart(name: str) -> Any:
    """Run one check in a process of its own, since a native library may crash or hang."""
    code = (
        f"import sys; sys.path[:] = {sys.path!r}; from {__name__} import _answer; _answer({name!r})"
    )
    # A pipe would not end while a helper that a driver started still held it.
    with tempfile.TemporaryFile() as output:
        try:
            status = subprocess.call(
                [sys.executable, "-c", code], stdout=output, stderr=output, timeout=_PATIENCE_S
            )
        except subprocess.TimeoutExpired:
            status = None
        output.seek(0)
        lines = output.read().decode(errors="replace").strip().splitlines()
    for line in lines:
        if line.startswith(_ANSWER):
            return json.loads(line.removeprefix(_ANSWER))
    if status is None:
        detail = f"The check did not end in {_PATIENCE_S:.0f} s."
    else:
        detail = f"The check crashed ({lines[-1][:200] if lines else f'exit code {status}'})."
    return {"status": "problem", "detail": detail, "remedy": _remedy(name), "items": []}


def _answer(name: str) -> None:
    from bci.inputs.sources.diagnosis import Finding

    try:
        finding = resolve_name(_CHECKS[name][1])()
    except BciError as refusal:
        cause, _, remedy = " ".join(str(refusal).split()).partition(". ")
        finding = Finding("problem", cause.rstrip(".") + ".", remedy or _remedy(name))
    print(f"\n{_ANSWER}{json.dumps(asdict(finding))}", flush=True)


def _check_data() -> "Finding":
    """Check that the data folder can be written and its database is whole. Nothing is changed."""
    from bci.inputs.sources.diagnosis import Finding
    from game.records.storage import folder

    home = folder.find_home()
    try:
        existing = next(path for path in (home, *home.parents) if path.exists())
        tempfile.TemporaryFile(dir=existing).close()
        free_gb = shutil.disk_usage(existing).free / 1e9
    except (OSError, StopIteration):
        remedy = "Give your user that folder, or set INTENTA_HOME to another."
        return Finding("problem", f"{home} cannot be written.", remedy)
    if _is_damaged(home):
        remedy = "Close Intenta, and save all that can be read with: intenta repair"
        return Finding("problem", f"The database in {home} is damaged.", remedy)
    detail = f"{home} can be written; {free_gb:.1f} GB free."
    if free_gb < _LOW_SPACE_GB:
        return Finding("warning", detail, "Free some space: an hour of 16 channels takes 60 MB.")
    return Finding("ok", detail)


def _is_damaged(home: Path) -> bool:
    from game.records.storage import damage, folder
    from game.records.storage.database import connect

    # Not as a `Database`, which would bring an older format up to date.
    path = home / folder.DATABASE
    with suppress(sqlite3.OperationalError), closing(connect(path, "mode=rw")) as connection:
        return not damage.is_sound(connection)
    return False
