"""Numbers, dates and lists as the report's language writes them."""

from collections.abc import Iterable
from datetime import date, timedelta

from babel import dates, lists, localedata, numbers

from bci.language import _
from game.translation import current_language

NOTHING = "–"


def _locale() -> str:
    """Return the current language's locale. The English of the texts is British."""
    code = current_language().replace("-", "_")
    return code if code != "en" and localedata.exists(code) else "en_GB"


def number(value: float | None, places: int = 0, *, signed: bool = False) -> str:
    if value is None or value != value:
        return NOTHING
    value = round(value, places) or 0  # never "-0"
    text = numbers.format_decimal(value, "#,##0." + "0" * places, locale=_locale())
    return ("+" if signed and value > 0 else "") + text.replace("-", "−")


def as_given(value: float) -> str:
    """Return a number with the decimals that it was typed with."""
    return numbers.format_decimal(value, locale=_locale()).replace("-", "−")


def percent(share: float | None, *, signed: bool = False) -> str:
    if share is None or share != share:
        return NOTHING
    rounded = round(share, 2) or 0  # never "-0"
    text = numbers.format_percent(rounded, locale=_locale()).replace("-", "−")
    return ("+" if signed and rounded > 0 else "") + text


def out_of(hits: int, trials: int) -> str:
    return _("{hits} of {trials}").format(hits=number(hits), trials=number(trials))


def long_day(day: date) -> str:
    return dates.format_date(day, "long", locale=_locale())


def short_day(day: date) -> str:
    return dates.format_date(day, "d MMM y", locale=_locale()).replace(" ", "\u00a0")


def duration(span: timedelta) -> str:
    """Return it in days, weeks, months or years, with at least two of the unit where it can."""
    return dates.format_timedelta(span, granularity="day", threshold=2, locale=_locale())


def listed(items: Iterable[str]) -> str:
    return lists.format_list(list(items), locale=_locale())
