"""How each outcome score changed, from its first measurement to its last."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from bci.language import _
from game.records.clinic.scores import INSTRUMENTS, MIQ_R, Score
from game.records.progress.formatting import as_given, short_day


class Measurement(NamedTuple):
    day: date
    value: float


@dataclass(frozen=True)
class OutcomeChange:
    """One part of one instrument, such as Fugl-Meyer's upper limb, over the course."""

    instrument: str
    part: str
    measurements: tuple[Measurement, ...]
    """Oldest first, one a day: a later entry for a day corrects the earlier one."""

    @property
    def first(self) -> Measurement:
        return self.measurements[0]

    @property
    def last(self) -> Measurement:
        return self.measurements[-1]

    @property
    def top(self) -> int | None:
        """The highest possible score, where the instrument is a known one."""
        known = INSTRUMENTS.get(self.instrument, {}).get(self.part)
        return known.high if known else None

    @property
    def title(self) -> str:
        known = INSTRUMENTS.get(self.instrument, {}).get(self.part)
        if self.part.lower() in ("", "total"):
            return self.instrument
        return f"{self.instrument}, {_(known.title).lower() if known else self.part}"

    @property
    def text(self) -> str:
        """The change as in "14 → 24 of 66", or the only value so far."""
        ends = [self.first, self.last] if len(self.measurements) > 1 else [self.first]
        values = " → ".join(as_given(each.value) for each in ends)
        return _("{value} of {top}").format(value=values, top=self.top) if self.top else values

    @property
    def detail(self) -> str:
        """The difference and its dates, as in "+10, from 2 Mar 2026 to 27 Apr 2026"."""
        first, last = short_day(self.first.day), short_day(self.last.day)
        if len(self.measurements) == 1:
            return _("Measured once, on {day}").format(day=first)
        gain = round(self.last.value - self.first.value, 6)
        change = ("+" if gain > 0 else "") + as_given(gain) if gain else _("No change")
        return _("{change}, from {first} to {last}").format(change=change, first=first, last=last)


def outcome_changes(scores: Iterable[Score]) -> list[OutcomeChange]:
    """Return each part's change from scores given oldest first. Those measured again lead.

    MIQ-R is left out, since it measures the ability to imagine and no outcome.
    """
    parts: dict[tuple[str, str], dict[date, float]] = {}
    for score in scores:
        for part, value in score.parts.items() if score.instrument != MIQ_R else ():
            parts.setdefault((score.instrument, part), {})[score.day] = value
    changes = (
        OutcomeChange(*key, tuple(Measurement(*each) for each in sorted(values.items())))
        for key, values in parts.items()
    )
    return sorted(changes, key=lambda c: (len(c.measurements) < 2, c.instrument not in INSTRUMENTS))
