"""Walk through the built installer under Wine as a new user would, or run the tests there."""

import argparse
import shutil
import sys
import time
import traceback
import zipfile
from collections.abc import Sequence
from pathlib import Path

import game
from bci.computer.installation import WINDOWS_BUILD_MARK
from tools.recordings import recordings_folder
from tools.windows.host import CACHE, ROOT, host_python, install_wheels, run
from tools.windows.packaging import RUNTIME, products
from tools.windows.runtime import SITE
from tools.windows.steps import STEPS, Trial
from tools.windows.wine import Wine, new_windows

_TEST_PACKAGES = (
    *("pytest", "pytest-timeout", "pytest-xdist", "hypothesis", "build", "hatchling", "edfio"),
    *("pybv", "mne-bids", "scikit-image", "fast-simplification"),
)
_SUITE_S = 4 * 3600


def walk_through(trial: Trial, words: Sequence[str]) -> list[str]:
    """Return the names of the steps that failed. The first one, the installation, always runs."""
    failed = []
    for step in STEPS:
        if step is not STEPS[0] and words and not any(word in step.__name__ for word in words):
            continue
        began_s = time.monotonic()
        try:
            result = f"ok: {step(trial)}"
        except Exception:
            failed.append(step.__name__)
            trial.wine.photograph(trial.out / f"failed-{step.__name__}.png")
            result = f"FAILED\n{traceback.format_exc()}"
        print(f"{step.__name__} ({time.monotonic() - began_s:.0f} s) {result}", flush=True)
        if failed == [STEPS[0].__name__]:
            break
    return failed


def run_tests(wine: Wine, portable: Path, arguments: Sequence[str]) -> bool:
    """Run pytest on a copy of the clone, with the Python and the libraries that are shipped."""
    with zipfile.ZipFile(portable) as archive:
        archive.extractall(wine.drive)
    runtime, clone = wine.drive / "Intenta" / RUNTIME, wine.drive / "clone"
    # The tests start Pythons that must find the clone, as an ordinary one would.
    for path in [*runtime.glob("*._pth"), runtime / WINDOWS_BUILD_MARK]:
        path.unlink()
    for package in ("bci", "game"):
        shutil.rmtree(runtime / SITE / package)
    install_wheels(host_python(), runtime / SITE, *_TEST_PACKAGES)
    wine.fill_gaps(runtime)
    listed = run("git", "ls-files", "-z", "--cached", "--others", "--exclude-standard")
    for name in listed.split("\0"):
        if (ROOT / name).is_file():
            (clone / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, clone / name)
    command = (runtime / "python.exe", "-m", "pytest", "-q", "--tb=short", *arguments)
    tests = wine.start(*command, cwd=clone, INTENTA_TEST_DATA=wine.path(recordings_folder()))
    try:
        return tests.wait(None, _SUITE_S).process.returncode == 0
    finally:
        print(tests.out, tests.err)


def main() -> None:
    parser = argparse.ArgumentParser("python -m tools.windows.trial", description=__doc__)
    parser.add_argument(
        "words", nargs="*", metavar="WORD", help="only the steps with one in their name"
    )
    parser.add_argument("--dist", type=Path, default=ROOT / "dist", help="where the build is")
    parser.add_argument("--tests", nargs=argparse.REMAINDER, help="run pytest with what follows")
    asked = parser.parse_args()
    dist, eeg = asked.dist.resolve(), recordings_folder() / "eeg" / "physionet"
    setup, portable = products(dist)
    if not (setup.exists() and portable.exists()):
        sys.exit(f"{dist} has no build of {game.__version__}. Run `python -m tools.windows`.")
    if asked.tests is None and not (eeg / "S002R12.edf").exists():
        sys.exit("The trial replays real EEG. Fetch it with `python -m tools.recordings S002`.")
    with new_windows(CACHE / "wine") as wine:
        if asked.tests is not None:
            sys.exit(0 if run_tests(wine, portable, asked.tests) else 1)
        shutil.rmtree(out := dist / "trial", ignore_errors=True)
        out.mkdir()
        failed = walk_through(Trial(wine, setup, portable, eeg, out), asked.words)
    print(f"Look at the pictures and the reports in {out}.")
    if failed:
        sys.exit(f"Failed: {', '.join(failed)}")


if __name__ == "__main__":
    main()
