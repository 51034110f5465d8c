"""Draws the letters that the program's own font lacks, for the screens and the PDF alike.

A name may be in any script. Its letters are shaped and drawn with a font of the system, by the
FreeType and Raqm in Matplotlib. Where no font has them, they are spelled in Latin letters instead.
"""

import os
import re
import sys
import threading
import unicodedata
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache, lru_cache
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

if TYPE_CHECKING:
    from matplotlib.ft2font import FT2Font

_PLAIN = re.compile(r"[\n -~\u00a0-\u017e]*")
"""Text that the program's own font is known to have."""
_SANS = re.compile(r"sans|segoe|nirmala|ebrima|leelawui|msyh|malgun|gothic|pingfang|arial", re.I)
_STYLED = re.compile(r"bold|bd\.|italic|oblique|light|thin|black|medium|mono|condensed", re.I)
_MEASURING_PX = 64
_BEARING_EM = 0.04
_LOCK = threading.RLock()
"""A FreeType font holds the text that was last set in it."""


class Run(NamedTuple):
    """A stretch of a line in one font."""

    text: str
    font: Path | None
    """None for the program's own."""


class Ink(NamedTuple):
    """The picture of a run, and its place."""

    coverage: NDArray[np.uint8]
    """Shape (rows, columns), from the top."""
    left_px: float
    below_px: float
    """How far it reaches below the baseline."""


def runs(line: str, is_own: Callable[[str], bool]) -> list[Run]:
    """Split a line by font. `is_own` says whether the program's font has a character.

    Words of one script stay in one run with the spaces between them, so that a right-to-left name
    keeps its order.
    """
    if _PLAIN.fullmatch(line):
        return [Run(line, None)]
    line = re.sub(r"[^\S\n\u00a0]", " ", line)  # such as the wide space in a Japanese name
    ways = {unicodedata.bidirectional(letter) for letter in line}
    # In a line that is all right-to-left, so are the places of its numbers and punctuation.
    if ways & {"R", "AL"} and "L" not in ways and (font := font_with(_visible(line))):
        return [Run(line, font)]
    found: list[Run] = []
    for letters, own in _words(line, is_own):
        for run in [Run(letters, None)] if own else _foreign_runs(letters):
            between = found[-1] if len(found) > 1 and not found[-1].font else None
            if between and run.font and _joins(found[-2], between.text, run):
                found[-2:] = [Run(found[-2].text + between.text + run.text, run.font)]
            elif found and found[-1].font == run.font:
                found[-1] = Run(found[-1].text + run.text, run.font)
            else:
                found.append(run)
    return found


@lru_cache(maxsize=4096)
def width_em(run: Run) -> float:
    """Return the width of a run in a system font, as a multiple of the font's size."""
    with _LOCK:
        return _set(run, _MEASURING_PX).get_width_height()[0] / 64 / _MEASURING_PX + 2 * _BEARING_EM


def ink(run: Run, size_px: float) -> Ink:
    """Draw a run in a system font."""
    with _LOCK:
        font = _set(run, size_px)
        font.draw_glyphs_to_bitmap(antialiased=True)
        return Ink(np.array(font.get_image()), _BEARING_EM * size_px, font.get_descent() / 64)


def _words(line: str, is_own: Callable[[str], bool]) -> Iterator[tuple[str, bool]]:
    """Yield each stretch of the line, and whether the program's font has it."""
    start, own = 0, True
    for at, letter in enumerate(line):
        # A joiner or a mark belongs with the letter before it.
        attached = not own and unicodedata.category(letter) in ("Cf", "Mn")
        if not attached and (letter.isspace() or is_own(letter)) != own:
            if at > start:
                yield line[start:at], own
            start, own = at, not own
    yield line[start:], own


def _foreign_runs(letters: str) -> Iterator[Run]:
    """Yield them in one system font, else letter by letter, else in Latin letters."""
    visible = _visible(letters)
    if not visible:
        return
    if font := font_with(visible):
        yield Run(letters, font)
    elif len(visible) > 1 and any(font_with(frozenset(each)) for each in visible):
        for letter in letters:
            yield from _foreign_runs(letter)
    else:
        from anyascii import anyascii

        yield Run(anyascii(letters) or "?", None)


def _visible(letters: str) -> frozenset[str]:
    """Leave out joiners, marks of direction and variation selectors, which no font need have."""
    return frozenset(
        each
        for each in letters
        if unicodedata.category(each) != "Cf" and not "\ufe00" <= each <= "\ufe0f"
    )


def _joins(first: Run, between: str, second: Run) -> bool:
    """Say whether two runs of one font can take in the spaces and signs between them."""
    if not first.font or any(letter.isalpha() for letter in between):
        return False
    return first.font == second.font and _has(first.font, frozenset(between))


@lru_cache(maxsize=4096)
def font_with(letters: frozenset[str]) -> Path | None:
    """Return the first of `font_files` that has all these letters."""
    return next((path for path in font_files() if _has(path, letters)), None)


def _has(path: Path, letters: frozenset[str]) -> bool:
    codes = _codes(path)
    return all(ord(letter) in codes for letter in letters)


@cache
def _codes(path: Path) -> NDArray[np.int32]:
    """Return the characters in a font. One that is damaged, or only bitmaps, has none."""
    with _LOCK, suppress(OSError, RuntimeError):
        if (font := _open(path)).scalable:
            return np.fromiter(font.get_charmap(), np.int32)
    return np.zeros(0, np.int32)


@cache
def font_files() -> tuple[Path, ...]:
    """Return the system's fonts with the plain ones first, and last the one in Matplotlib."""
    files = [
        Path(folder, name)
        for place in _font_folders()
        for folder, _folders, names in os.walk(place)
        for name in names
        if name.lower().endswith((".ttf", ".ttc", ".otf", ".otc"))
        # The first has a box for every letter, and the others only pictures in colour.
        if not re.search(r"last ?resort|emoji|seguiemj", name, re.I)
    ]
    files.sort(key=lambda f: (bool(_STYLED.search(f.name)), not _SANS.search(f.name), f.name))
    package = find_spec("matplotlib")
    assert package
    return *files, Path(package.origin or "").parent / "mpl-data/fonts/ttf/DejaVuSans.ttf"


def _font_folders() -> list[Path]:
    if sys.platform == "win32":
        places = [r"%WINDIR%\Fonts", r"%LOCALAPPDATA%\Microsoft\Windows\Fonts"]
    elif sys.platform == "darwin":
        places = ["/System/Library/Fonts", "/Library/Fonts", "~/Library/Fonts"]
    else:
        places = ["/usr/share/fonts", "/usr/local/share/fonts", "~/.local/share/fonts", "~/.fonts"]
    return [Path(os.path.expandvars(place)).expanduser() for place in places]


@lru_cache(maxsize=16)
def _open(path: Path) -> "FT2Font":
    from matplotlib.ft2font import FT2Font

    return FT2Font(str(path))


def _set(run: Run, size_px: float) -> "FT2Font":
    from matplotlib.ft2font import LoadFlags

    assert run.font
    font = _open(run.font)
    font.set_size(size_px, 72)
    font.set_text(run.text, flags=LoadFlags.NO_HINTING | LoadFlags.NO_BITMAP)
    return font
