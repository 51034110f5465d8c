"""The programs that the build runs on Linux, and the folder that keeps their downloads."""

import os
import shutil
import subprocess
import sys
from collections.abc import Mapping
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
CONSTRAINTS = ROOT / "constraints.txt"
CACHE = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "intenta-windows"
PYTHON_VERSION = "3.13"

_BUILD_PACKAGES = ("uv", "pillow", "mkdocs", "mkdocs-material", "mkdocstrings[python]")


def require(programs: Mapping[str, str]) -> None:
    """End with advice unless each program is on the PATH. The values say where to get them."""
    if missing := [f"{name} ({how})" for name, how in programs.items() if not shutil.which(name)]:
        sys.exit(f"Install first: {', '.join(missing)}.")


def run(*command: object, cwd: Path = ROOT) -> str:
    """Return a program's output. If it fails, end with what it said."""
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    words = [str(word) for word in command]
    done = subprocess.run(words, cwd=cwd, env=environment, capture_output=True, text=True)
    if done.returncode:
        sys.exit(f"{done.stdout[-3000:]}{done.stderr[-3000:]}\nFailed: {' '.join(words)[:300]}")
    return done.stdout


def conda_python(*, windows: bool) -> Path:
    """Return a folder with conda-forge's Python, for Windows or for this computer."""
    name = f"python-{PYTHON_VERSION}-{'windows' if windows else 'host'}"
    platform = ["--platform", "win-64"] if windows else []
    return conda_packages(name, *platform, f"python={PYTHON_VERSION}", "pip")


def conda_packages(name: str, *arguments: str) -> Path:
    """Return a folder with packages from conda-forge. It is kept until the arguments change."""
    prefix, asked = CACHE / name, " ".join(arguments)
    if not (prefix / "complete").exists() or (prefix / "complete").read_text() != asked:
        shutil.rmtree(prefix, ignore_errors=True)
        run(
            # The solver cannot see which Windows it is for.
            *("env", "CONDA_OVERRIDE_WIN=10", "micromamba", "create", "--yes", "--quiet"),
            *("--root-prefix", CACHE / "mamba", "--prefix", prefix),
            *("--override-channels", "--channel", "conda-forge", *arguments),
        )
        (prefix / "complete").write_text(asked)
    return prefix


def host_python() -> Path:
    """Return a Python of the version that is shipped, which alone can write its bytecode."""
    python = conda_python(windows=False) / "bin" / "python"
    run(python, "-m", "pip", "install", "--quiet", "--constraint", CONSTRAINTS, *_BUILD_PACKAGES)
    return python


def install_wheels(python: Path, target: Path, *requirements: object) -> None:
    """Unpack Windows wheels, at the pinned versions, into a site-packages folder."""
    run(
        *(python, "-m", "uv", "pip", "install", "--quiet", "--python", python, "--target", target),
        *("--python-platform", "x86_64-pc-windows-msvc", "--python-version", PYTHON_VERSION),
        *("--only-binary", ":all:", "--link-mode", "copy", "--constraint", CONSTRAINTS),
        *requirements,
    )
    # These are scripts for Linux, and they name the Python that built them.
    shutil.rmtree(target / "bin", ignore_errors=True)
