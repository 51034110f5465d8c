"""Reads and writes the desktop's clipboard, for which Panda3D has no call."""

import atexit
import json
import os
import subprocess
import sys
import threading

_WAIT_S = 10.0
# SDL reaches the clipboard through a video driver. In this process it has the dummy one, so that
# it leaves the window to Panda3D; a short-lived process can have the real one.
_READER = (
    "import sys, pygame; pygame.display.init(); "
    "sys.stdout.buffer.write(pygame.scrap.get_text().encode(errors='replace'))"
)
# X11 keeps no copy: the writer must stay and answer each paste. It ends when its input is closed,
# or after ten minutes, so that a patient's note does not linger.
_WRITER = """
import json, select, sys, time, pygame
text = json.loads(sys.stdin.readline())
pygame.display.init()
driver = pygame.display.get_driver()
pygame.scrap.put_text(text)
print(driver not in ("dummy", "offscreen") and pygame.scrap.has_text(), flush=True)
end = time.monotonic() + 600
while driver == "x11" and time.monotonic() < end and not select.select([0], [], [], 0.03)[0]:
    pygame.event.pump()
"""
_NO_WINDOW = getattr(subprocess, "CREATE_NO_WINDOW", 0)
_writers: list["subprocess.Popen[bytes]"] = []


def write_clipboard(text: str) -> bool:
    """Put `text` on the clipboard, and return whether that worked. Call it off the main thread."""
    _end_writers()
    # Under Wayland only a program with a window may write, but its X11 side lets any.
    x11 = {"SDL_VIDEODRIVER": "x11"} if sys.platform == "linux" else {}
    try:
        writer = subprocess.Popen(
            [sys.executable, "-P", "-c", _WRITER],
            env=_environment() | x11,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            bufsize=0,
            creationflags=_NO_WINDOW,
        )
    except OSError:
        return False
    _writers.append(writer)
    assert writer.stdin
    assert writer.stdout
    patience = threading.Timer(_WAIT_S, writer.kill)
    patience.start()
    try:
        writer.stdin.write(json.dumps(text).encode() + b"\n")
        return bytes(writer.stdout.readline()).strip() == b"True"
    except OSError:
        return False
    finally:
        patience.cancel()


@atexit.register
def _end_writers() -> None:
    while _writers:
        with _writers.pop() as writer:
            writer.kill()


def _environment() -> dict[str, str]:
    env = {name: value for name, value in os.environ.items() if name != "SDL_VIDEODRIVER"}
    return env | {"PYGAME_HIDE_SUPPORT_PROMPT": "1", "SDL_MAC_BACKGROUND_APP": "1"}


def read_clipboard() -> str:
    """Return the clipboard's text, or "" where it has none. Call it off the main thread."""
    try:
        done = subprocess.run(
            [sys.executable, "-P", "-c", _READER],
            env=_environment(),
            stdin=subprocess.DEVNULL,
            capture_output=True,
            timeout=_WAIT_S,
            check=True,
            creationflags=_NO_WINDOW,
        )
    except (OSError, subprocess.SubprocessError):
        return ""
    return done.stdout.decode(errors="replace")
