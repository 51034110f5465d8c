"""Switches devices off first on every way out of the program that the system announces."""

import ctypes
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from types import FrameType

from bci.outputs.actuator import disarm_all

_ENDING = ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK")
"""Ctrl+C, a shutdown, a closed terminal and Ctrl+Break."""
_ABRUPT = ("SIGQUIT", "SIGTSTP")
"""Ctrl+\\ and Ctrl+Z, which go on to do what they always do."""
_CONSOLE_ENDING = (2, 5, 6)
"""Windows' CTRL_CLOSE_EVENT, CTRL_LOGOFF_EVENT and CTRL_SHUTDOWN_EVENT."""
_WM_CLOSE, _WM_DESTROY, _WM_QUERYENDSESSION, _WM_ENDSESSION = 0x10, 0x02, 0x11, 0x16
_GRACE_S = 4.0
WINDOW_TITLE = "Intenta's devices"
"""Of the hidden window that hears of a log-off or a shutdown on Windows."""


@contextmanager
def on_termination(stop: Callable[[], object]) -> Iterator[None]:
    """Within the block, answer a request to end the program: devices off first, then `stop`.

    Parameters
    ----------
    stop : callable
        Asks the program to end in good order, and returns at once. It may be called on any thread.

    Notes
    -----
    Python gives signals to the main thread alone, so on another this does nothing.
    """

    def end(*_details: object) -> None:
        disarm_all("end")
        stop()

    with ExitStack() as undo:
        if threading.current_thread() is threading.main_thread():
            for name in (*_ENDING, *_ABRUPT):
                number = getattr(signal, name, None)
                # Under nohup the program is meant to outlive its terminal.
                if number and not (name == "SIGHUP" and signal.getsignal(number) == signal.SIG_IGN):
                    before = signal.signal(number, end if name in _ENDING else _off_then_as_usual)
                    undo.callback(signal.signal, number, before)
            if sys.platform == "win32":
                undo.enter_context(_on_windows_ending(end))
        yield


def _off_then_as_usual(number: int, _frame: FrameType | None) -> None:
    disarm_all("interrupted")
    signal.signal(number, signal.SIG_DFL)
    signal.raise_signal(number)
    signal.signal(number, _off_then_as_usual)


if sys.platform == "win32":
    from ctypes import wintypes

    _MESSAGE = (wintypes.HWND, wintypes.UINT, wintypes.WPARAM, wintypes.LPARAM)
    _PROCEDURE = ctypes.WINFUNCTYPE(wintypes.LPARAM, *_MESSAGE)
    _WINDOW_PROCEDURE = -4

    @contextmanager
    def _on_windows_ending(end: Callable[[], None]) -> Iterator[None]:
        """Windows ends the process as soon as it has its answer, so that waits for the block."""
        left = threading.Event()

        def end_and_wait() -> None:
            end()
            left.wait(_GRACE_S)

        def handle(event: int) -> bool:
            if event in _CONSOLE_ENDING:
                end_and_wait()
            return event in _CONSOLE_ENDING

        handler = ctypes.WINFUNCTYPE(ctypes.c_int, ctypes.c_ulong)(handle)
        ctypes.windll.kernel32.SetConsoleCtrlHandler(handler, True)
        window = _SessionWindow(end_and_wait)
        try:
            yield
        finally:
            left.set()
            window.close()
            ctypes.windll.kernel32.SetConsoleCtrlHandler(handler, False)

    class _SessionWindow:
        """A hidden window. A process that loads user32 hears of a log-off or a shutdown only so.

        It has a thread of its own, so that a slow frame does not keep a device on.
        """

        def __init__(self, end: Callable[[], None]) -> None:
            self._end, self._handle, self._made = end, None, threading.Event()
            # Its own copy of the library, so that these types do not change anybody else's calls.
            self._user = user = ctypes.WinDLL("user32")
            user.CreateWindowExW.restype = wintypes.HWND
            user.SetWindowLongPtrW.argtypes = (wintypes.HWND, ctypes.c_int, _PROCEDURE)
            user.DefWindowProcW.restype = wintypes.LPARAM
            user.DefWindowProcW.argtypes = user.PostMessageW.argtypes = _MESSAGE
            self._thread = threading.Thread(target=self._serve, name="intenta-logoff", daemon=True)
            self._thread.start()
            self._made.wait(_GRACE_S)

        def close(self) -> None:
            if self._handle:
                self._user.PostMessageW(self._handle, _WM_CLOSE, 0, 0)
                self._thread.join(_GRACE_S)

        def _serve(self) -> None:
            user, message, procedure = self._user, wintypes.MSG(), _PROCEDURE(self._answer)
            nowhere = (0, 0, 0, 0, 0, None, None, None, None)
            self._handle = user.CreateWindowExW(0, "STATIC", WINDOW_TITLE, *nowhere)
            user.SetWindowLongPtrW(self._handle, _WINDOW_PROCEDURE, procedure)
            self._made.set()
            while self._handle and user.GetMessageW(ctypes.byref(message), None, 0, 0) > 0:
                user.DispatchMessageW(ctypes.byref(message))

        def _answer(self, window: int, message: int, ending: int, detail: int) -> int:
            if message == _WM_QUERYENDSESSION:
                # Another program may still call it off, so the session goes on, disarmed.
                disarm_all("end")
                return 1
            if message == _WM_ENDSESSION and ending:
                self._end()
            elif message == _WM_DESTROY:
                self._user.PostQuitMessage(0)
            return int(self._user.DefWindowProcW(window, message, ending, detail))
