"""Times a program from its launch to its exit."""

import os
import subprocess
import sys
import time
from pathlib import Path


def time_python(home: Path, *words: object) -> float:
    """Run Python with a data folder, and return the seconds that it took."""
    env = os.environ | {"INTENTA_HOME": str(home), "INTENTA_PASSWORD": "a benchmark's password"}
    began_s = time.perf_counter()
    subprocess.run(
        [sys.executable, *map(str, words)], env=env, check=True, stdout=subprocess.DEVNULL
    )
    return time.perf_counter() - began_s
