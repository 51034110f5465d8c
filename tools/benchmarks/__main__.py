"""Measure speed and memory, and print the rows of docs/performance.md."""

import argparse
import os
import shutil
from concurrent.futures import ProcessPoolExecutor
from contextlib import ExitStack
from multiprocessing import get_context

from tools.benchmarks import LONG, USUAL, lines_of, with_lines
from tools.results.pages import DOCS
from tools.testing.xvfb import private_display

_PAGE = DOCS / "performance.md"


def main() -> None:
    parser = argparse.ArgumentParser("python -m tools.benchmarks", description=__doc__)
    known = f"{', '.join(USUAL)}; and only by name {', '.join(LONG)}"
    parser.add_argument("names", nargs="*", metavar="NAME", default=USUAL, help=known)
    parser.add_argument("--write", action="store_true", help="also put them in the page")
    asked = parser.parse_args()
    if unknown := sorted(set(asked.names) - {*USUAL, *LONG}):
        parser.error(f"there is no benchmark called {unknown[0]}. Choose from {known}.")
    # LSL would otherwise announce the benchmarks' streams on the local network.
    os.environ.setdefault("LSLAPICFG", str(DOCS.parent / "tests" / "lsl_api.cfg"))
    os.environ.setdefault("SDL_AUDIODRIVER", "dummy")
    # As `game` does. A benchmark may import NumPy first.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    with ExitStack() as closing:
        if "DISPLAY" not in os.environ and shutil.which("Xvfb"):
            os.environ["DISPLAY"] = closing.enter_context(private_display())
        for name in asked.names:
            # A process each, so that none finds libraries loaded or memory taken by another.
            with ProcessPoolExecutor(1, get_context("spawn")) as process:
                lines = process.submit(lines_of, name).result()
            print(*lines, sep="\n", flush=True)
            if asked.write:
                _PAGE.write_text(page := with_lines(_PAGE.read_text("utf-8"), lines), "utf-8")
                if absent := sum(each not in page for each in lines):
                    print(f"{_PAGE.name} has no row for {absent} of these.")


if __name__ == "__main__":
    main()
