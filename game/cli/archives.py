"""What the commands that write and read archives share: the password, and a clean stop."""

import getpass
import os
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from bci.errors import BciError
from game.cli.printing import warn

PASSWORD_VARIABLE = "INTENTA_PASSWORD"


def ask_password(*, new: bool) -> str:
    """Return the password from the environment, the terminal, or a line of standard input."""
    from game.records.storage.encryption import SHORTEST_PASSWORD

    if (password := os.environ.get(PASSWORD_VARIABLE)) is None:
        password = _typed("Password: ")
        if new and password and sys.stdin.isatty() and _typed("Again: ") != password:
            raise BciError("The two passwords differ. Nothing was written: try again.")
    if not password:
        raise BciError(f"A password is needed. Type it when asked, or set {PASSWORD_VARIABLE}.")
    if new and len(password) < SHORTEST_PASSWORD:
        warn(f"A password of under {SHORTEST_PASSWORD} characters is easily guessed.")
    return password


def _typed(prompt: str) -> str:
    if not sys.stdin.isatty():
        return sys.stdin.readline().rstrip("\r\n")
    try:
        return getpass.getpass(prompt)
    except EOFError:
        return ""


@contextmanager
def stopping_cleanly() -> Iterator[None]:
    """Take a request to end, or a closed terminal, as Ctrl+C, which leaves no half-written file."""
    names = ("SIGTERM", "SIGHUP") if threading.current_thread() is threading.main_thread() else ()
    numbers = [getattr(signal, name) for name in names if hasattr(signal, name)]
    # One that is ignored, as under nohup, stays so.
    usual = [number for number in numbers if signal.getsignal(number) == signal.SIG_DFL]
    for number in usual:
        signal.signal(number, signal.default_int_handler)
    try:
        yield
    finally:
        for number in usual:
            signal.signal(number, signal.SIG_DFL)
