"""Chooses the language of all text marked with `bci.language._`.

A language is a folder of gettext catalogues in assets/translations, named by its code in lower
case, such as fr or pt-br. The source names no language but English, in which the texts are written.
"""

import gettext
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from pathlib import Path

from bci import language as marked_text
from bci.language import N_
from game.bundle import ASSETS

CATALOGUES = ASSETS / "translations"
_OWN_NAME = N_("English")
"""Each catalogue translates this as the name of its own language."""


class _Languages(Mapping[str, str]):
    """The code of each language on offer, and its name in that language."""

    def __getitem__(self, code: str) -> str:
        if code not in self:
            raise KeyError(code)
        name = _catalogue(CATALOGUES, code).gettext(_OWN_NAME)
        return code if name == _OWN_NAME and code != "en" else name

    def __contains__(self, code: object) -> bool:
        return code in _codes(CATALOGUES)

    def __iter__(self) -> Iterator[str]:
        return iter(_codes(CATALOGUES))

    def __len__(self) -> int:
        return len(_codes(CATALOGUES))


LANGUAGES: Mapping[str, str] = _Languages()

_chosen = "en"
_borrowed: ContextVar[str | None] = ContextVar("language", default=None)


def use_language(code: str) -> None:
    """Switch the whole program."""
    global _chosen
    _chosen = code


@contextmanager
def speaking(code: str) -> Iterator[None]:
    """Switch this thread alone for a while, as for a report in another language."""
    token = _borrowed.set(code)
    try:
        yield
    finally:
        _borrowed.reset(token)


def current_language() -> str:
    """Return the code of this thread's language."""
    return _borrowed.get() or _chosen


@cache
def _codes(folder: Path) -> tuple[str, ...]:
    return ("en", *sorted({path.parent.name for path in folder.glob("*/*.mo")} - {"en"}))


@cache
def _catalogue(folder: Path, code: str) -> gettext.NullTranslations:
    merged = gettext.NullTranslations()
    for path in sorted((folder / code).glob("*.mo")):
        with path.open("rb") as file:
            merged.add_fallback(gettext.GNUTranslations(file))
    return merged


def _translate(text: str) -> str:
    # gettext answers the empty string with the catalogue's header.
    return _catalogue(CATALOGUES, current_language()).gettext(text) if text else text


marked_text.install(_translate)
