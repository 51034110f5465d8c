"""Starts the app from an icon, where no terminal would show why it failed.

A failure is told in the system's own dialog, which needs no graphics driver, and is logged. The
top of this module imports no other package, so that it works in a damaged installation too.
"""

import ctypes
import faulthandler
import os
import platform
import sys
import tempfile
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

from game.engine.faults import FAULT_LOG, log_fault

if TYPE_CHECKING:
    from game.records import Store

TOLD = 10
"""The exit status after a dialog. Intenta.exe shows one of its own for any other failure."""

_APPLICATION_ID = "Intenta.Intenta"
"""As on the Start menu's entry, so that the taskbar shows Intenta and not Python."""
_ERROR_ICON_IN_FRONT = 0x10 | 0x10000
_NEWS_ICON_IN_FRONT = 0x40 | 0x10000
_YES_OR_NO, _YES = 0x4, 6


def main() -> None:
    """Open the app. Under pythonw.exe there are no standard streams, so they are made first."""
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:
            setattr(sys, name, Path(os.devnull).open("w", encoding="utf-8"))  # noqa: SIM115
    log = _log_path()
    with suppress(OSError):
        # A driver that crashes raises nothing. This notes the line of code that had called it.
        faulthandler.enable(os.open(log, os.O_WRONLY | os.O_APPEND), all_threads=False)
    try:
        _open_app()
    except Exception as error:
        text, details = _explain(error)
        log_fault(error, log, details=f"{platform.platform()}\n  {details}")
        _show(f"{text}\n\n{_('The details are in {path}.').format(path=log)}")
        sys.exit(TOLD)


def _open_app() -> None:
    if sys.platform == "win32":
        ctypes.windll.shell32.SetCurrentProcessExplicitAppUserModelID(_APPLICATION_ID)
    from game.records.settings import SettingsFile
    from game.records.storage.folder import find_home
    from game.translation import use_language

    use_language(SettingsFile(find_home()).load().language)

    from game.screens.launch import open_app

    with _open_records() as store:
        open_app(store)


def _open_records() -> "Store":
    """Offer to repair records that are too damaged to open, since no terminal is at hand."""
    from game.records import Store
    from game.records.storage import damage
    from game.records.storage.database import DamageError

    try:
        return Store.open()
    except DamageError:
        if not _ask(_("The records are damaged. Save all that can be read? Nothing is deleted.")):
            raise
    if repaired := damage.repair():
        _show("\n\n".join([repaired.line, *repaired.notes]), _NEWS_ICON_IN_FRONT)
    return Store.open()


def _explain(error: Exception) -> tuple[str, str]:
    """Return what to tell the user, and what to log. Other errors' text may hold a name."""
    try:
        from bci.computer.installation import blocked_advice, install_advice
        from bci.errors import BciError
    except Exception:
        return "Intenta is damaged. Install it again; the records are kept.", str(error)
    if blocked := blocked_advice(error):
        return blocked, " ".join(str(error).split())
    if isinstance(error, BciError):
        return str(error), " ".join(str(error).split())
    if isinstance(error, ImportError):
        package = (error.name or "").partition(".")[0]
        cause = _("A part of Intenta is missing or damaged.")
        advice = install_advice(package, again=True) if package else _("Install Intenta again.")
        return f"{cause} {advice}", str(error)
    text = _("This is a fault in Intenta ({kind}). What was recorded is kept. Try again.")
    return text.format(kind=type(error).__name__), ""


def _(text: str) -> str:
    """Translate, unless the installation is too damaged for `bci.language` to have loaded."""
    language = sys.modules.get("bci.language")
    return language._(text) if language else text


def _log_path() -> Path:
    """Return the log in the data folder or, if that takes no writes, among the temporary files."""
    with suppress(Exception):
        from game.records.storage.folder import find_home, make_folder

        path = make_folder(find_home()) / FAULT_LOG
        path.touch(mode=0o600)
        path.open("a").close()
        return path
    return Path(tempfile.gettempdir(), f"intenta-{FAULT_LOG}")


def _ask(question: str) -> bool:
    answer = None
    if sys.platform == "win32":
        style = _ERROR_ICON_IN_FRONT | _YES_OR_NO
        answer = ctypes.windll.user32.MessageBoxW(None, question, "Intenta", style)
    return answer == _YES


def _show(text: str, style: int = _ERROR_ICON_IN_FRONT) -> None:
    print(text, file=sys.stderr)
    if sys.platform == "win32":
        ctypes.windll.user32.MessageBoxW(None, text, "Intenta", style)


if __name__ == "__main__":
    main()
