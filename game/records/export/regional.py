"""The separators that a spreadsheet on this computer expects in a CSV file.

They belong to the system's regional settings, not to the language: Spain writes 1,5 and Mexico 1.5.
"""

import ctypes
import os
import subprocess
import sys
from contextlib import suppress

from game.records.export.spreadsheet import SEPARATORS

_LIST_SEPARATOR, _DECIMAL_MARK = 0x0C, 0x0E


def spreadsheet_locale(language: str) -> str:
    """Return the key of `SEPARATORS` that suits the system or, if it has no locale, `language`."""
    marks = system_separators() or _separators_of(language) or SEPARATORS["en"]
    same = (name for name, known in SEPARATORS.items() if known == marks)
    return next(same, "es" if marks[1] == "," else "en")


if sys.platform == "win32":

    def system_separators() -> tuple[str, str] | None:
        """Return the marks between cells and before decimals, with the user's own changes."""
        cell, decimal = ctypes.create_unicode_buffer(16), ctypes.create_unicode_buffer(16)
        for kind, answer in ((_LIST_SEPARATOR, cell), (_DECIMAL_MARK, decimal)):
            if not ctypes.windll.kernel32.GetLocaleInfoEx(None, kind, answer, len(answer)):
                return None
        return cell.value, decimal.value

else:

    def system_separators() -> tuple[str, str] | None:
        """Return the marks between cells and before decimals."""
        return None if (name := _locale_name()) in ("C", "POSIX") else _separators_of(name)


def _separators_of(locale: str) -> tuple[str, str] | None:
    from babel import UnknownLocaleError, numbers

    try:
        decimal = numbers.get_decimal_symbol(locale)
    except (UnknownLocaleError, ValueError):
        return None
    return ";" if decimal == "," else ",", decimal


def _locale_name() -> str:
    """Return a name such as es_MX. With no regional settings it is C."""
    if sys.platform == "darwin":
        with suppress(OSError, subprocess.SubprocessError):
            command = ["defaults", "read", "-g", "AppleLocale"]
            name = subprocess.check_output(command, text=True, timeout=5).strip()
            # A region other than the language's own is written as in en_US@rg=eszzzz.
            region = name.partition("rg=")[2][:2]
            return f"und_{region.upper()}" if region else name.partition("@")[0]
    names = (os.environ.get(variable) for variable in ("LC_ALL", "LC_NUMERIC", "LANG"))
    return next(filter(None, names), "C").partition("@")[0].partition(".")[0]
