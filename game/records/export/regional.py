"""The separators that a spreadsheet on this computer expects in a CSV file.

Excel takes them from the system's region, and from neither the file nor the language: Spain writes
1,5 and Mexico 1.5.
"""

import ctypes
import os
import subprocess
import sys
from contextlib import suppress

from bci.errors import BciError
from bci.language import _
from game.records.export.spreadsheet import Separators

_LIST_SEPARATOR, _DECIMAL_MARK = 0x0C, 0x0E
_POINT, _COMMA, _SWISS = (",", "."), (";", ","), (";", ".")


def separators_of(locale: str) -> Separators:
    """Return the separators of a locale that the user named, such as es or pt-br."""
    if marks := _SWISS if locale.lower() == "de-ch" else _usual_in(locale):
        return marks
    text = _("There is no locale {name!r}. Give a code such as en, es or es-mx.")
    raise BciError(text.format(name=locale[:40]))


def regional_separators(language: str) -> Separators:
    """Return the separators that suit the system or, if it has no region, `language`."""
    marks = system_separators() or _usual_in(language) or _POINT
    return _SWISS if marks == _SWISS else _COMMA if marks[1] == "," else _POINT


if sys.platform == "win32":

    def system_separators() -> Separators | None:
        """Return the marks between cells and before decimals, with the user's own changes."""
        cell, decimal = ctypes.create_unicode_buffer(16), ctypes.create_unicode_buffer(16)
        for kind, answer in ((_LIST_SEPARATOR, cell), (_DECIMAL_MARK, decimal)):
            if not ctypes.windll.kernel32.GetLocaleInfoEx(None, kind, answer, len(answer)):
                return None
        return cell.value, decimal.value

else:

    def system_separators() -> Separators | None:
        """Return the marks between cells and before decimals."""
        return None if (name := _locale_name()) in ("C", "POSIX") else _usual_in(name)


def _usual_in(locale: str) -> Separators | None:
    from babel import UnknownLocaleError, numbers

    try:
        decimal = numbers.get_decimal_symbol(locale.replace("-", "_"))
    except (UnknownLocaleError, ValueError):
        return None
    return _COMMA if decimal == "," else _POINT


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
