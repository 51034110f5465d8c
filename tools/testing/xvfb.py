"""A private X display, for real windows that nobody has to see."""

import subprocess
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def private_display(size: tuple[int, int] = (1920, 1080)) -> Iterator[str]:
    """Start a display, and yield its name for DISPLAY."""
    command = ["Xvfb", "-displayfd", "1", "-screen", "0", f"{size[0]}x{size[1]}x24"]
    command += ["-nolisten", "tcp", "-noreset"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as server:
        assert server.stdout
        try:
            yield ":" + server.stdout.readline().decode().strip()
        finally:
            server.terminate()
