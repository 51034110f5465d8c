"""Checks on what a therapist types. Text is kept as typed: it is escaped where it is shown."""

import math
import unicodedata
from contextlib import suppress
from datetime import date, datetime

from bci.errors import BciError
from bci.language import _
from game.translation import LANGUAGES

LINE_LENGTH = 200
NOTE_LENGTH = 20_000
_DAY_FORMS = ("%Y-%m-%d", "%Y/%m/%d", "%d/%m/%Y", "%d-%m-%Y", "%d.%m.%Y")


def clean_text(text: str, *, what: str, longest: int = LINE_LENGTH, lines: bool = False) -> str:
    """Trim the text and compose its accents, which macOS and Windows type differently."""
    text = unicodedata.normalize("NFC", text).strip().replace("\r\n", "\n")
    if len(text) > longest:
        refusal = _("{what} is too long. Use at most {longest} characters.")
        raise BciError(refusal.format(what=what, longest=longest))
    allowed = "\n\t" if lines else ""
    if any(unicodedata.category(c) in ("Cc", "Cs") and c not in allowed for c in text):
        refusal = _("{what} has a character that cannot be shown. Type it again as plain text.")
        raise BciError(refusal.format(what=what))
    return text


def clean_note(text: str) -> str:
    return clean_text(text, what=_("The note"), longest=NOTE_LENGTH, lines=True)


def check_range(value: float, low: float, high: float, *, what: str, whole: bool = True) -> None:
    if not (math.isfinite(value) and low <= value <= high and (not whole or value == int(value))):
        refusal = (
            _("{what} cannot be {value}. Give a whole number from {low} to {high}.")
            if whole
            else _("{what} cannot be {value}. Give a number from {low} to {high}.")
        )
        raise BciError(refusal.format(what=what, value=value, low=low, high=high))


def check_language(code: str) -> None:
    if code not in LANGUAGES:
        refusal = _("The language must be one of: {codes}.")
        raise BciError(refusal.format(codes=", ".join(LANGUAGES)))


def check_past(day: date, today: date) -> None:
    if day > today:
        raise BciError(_("{day} is in the future. Check the date.").format(day=day))


def typed_day(text: str) -> date:
    """Read a date as year-month-day or day/month/year. The month never comes first."""
    for form in _DAY_FORMS:
        with suppress(ValueError):
            return datetime.strptime(text.strip(), form).date()  # noqa: DTZ007
    refusal = _("“{text}” is not a date that can be used. Type year-month-day, as in 2026-03-27.")
    raise BciError(refusal.format(text=text[:40]))


def folded(text: str) -> str:
    """Return the text without case or accents, for searching."""
    letters = unicodedata.normalize("NFKD", text.casefold())
    return "".join(letter for letter in letters if not unicodedata.combining(letter))
