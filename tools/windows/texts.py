"""Writes the installer's and the launcher's texts for NSIS, in each language of the catalogues."""

import re
from collections.abc import Mapping
from locale import windows_locale
from pathlib import Path

from bci.language import _
from game.installer_texts import TEXTS
from game.translation import LANGUAGES, speaking
from tools.windows.host import run

_BLANKS = {
    "version": "${VERSION}",
    "folder": r"$LOCALAPPDATA\Intenta",
    "code": "$0",
    "log": r"$1\errors.log",
}
_ESCAPES = str.maketrans({"$": "$$", '"': r"$\"", "\n": r"$\n"})


def nsis_languages() -> dict[str, str]:
    """Return NSIS's name for each language that it has, by codes such as pt-br and pt."""
    [folder] = re.findall(r"NSISDIR=([^,\n]+)", run("makensis", "-HDRINFO"))
    names: dict[str, str] = {}
    for path in sorted(Path(folder, "Contrib", "Language files").glob("*.nlf")):
        # The first line that is a number is Windows' own for the language.
        number = re.findall(rb"(?m)^\d+", path.read_bytes())[0]
        code = windows_locale.get(int(number), "").lower().replace("_", "-")
        names.setdefault(code, path.stem)
        names.setdefault(code.partition("-")[0], path.stem)
    return names


def script(names: Mapping[str, str]) -> str:
    """Return the lines to include. Windows picks the language, or else the first, English.

    `names` is from `nsis_languages`. A language that NSIS lacks is left out.
    """
    codes: dict[str, str] = {}
    for code in LANGUAGES:
        if name := names.get(code) or names.get(code.partition("-")[0]):
            codes.setdefault(name, code)
    lines = []
    for name, code in codes.items():
        lines.append(f"!insertmacro Language {name}")
        with speaking(code):
            for key, text in TEXTS.items():
                words = _(text).translate(_ESCAPES).format(**_BLANKS)
                lines.append(f'LangString {key} ${{LANG_{name.upper()}}} "{words}"')
    return "\n".join(lines) + "\n"
