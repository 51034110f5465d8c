"""Finds the answers of a visit that the therapist should notice: high ones, and rising ones."""

from collections.abc import Sequence
from itertools import pairwise

from bci.language import _
from game.records.sessions.visits import AFTER, BEFORE, SCALE, Visit

_SYMPTOMS = ("pain", "fatigue")
HIGH = {"pain": 6, "fatigue": 7}
_POOR = 7
_RISE = 3
_CREEPING_VISITS = 3


def burden(question: str, value: int) -> int:
    """Turn an answer to run from 0 (best) to 10 (worst). Turning it twice gives it back."""
    return value if question in _SYMPTOMS else SCALE[1] - value


def concerns(visit: Visit, earlier: Sequence[Visit]) -> list[str]:
    """Return at most one sentence for each question of `visit`, pain first.

    `earlier` is the patient's visits before it, oldest first.
    """
    questions = dict.fromkeys((*_SYMPTOMS, *BEFORE, *AFTER))
    return [sentence for name in questions if (sentence := concern(name, visit, earlier))]


def concern(question: str, visit: Visit, earlier: Sequence[Visit]) -> str:
    """Return a sentence if the answer to one question has risen or is high, or else ""."""
    return _rise(question, visit, earlier) or _level(question, visit)


def _rise(question: str, visit: Visit, earlier: Sequence[Visit]) -> str:
    before, after = visit.before.get(question), visit.after.get(question)
    if question not in _SYMPTOMS or before is None:
        return ""
    past = [each.before[question] for each in earlier if question in each.before]
    recent = [*past, before][-_CREEPING_VISITS:]
    if after is not None and after - before >= _RISE:
        text = _("{what} rose during the visit, from {first} to {last}.")
        first, last = before, after
    elif past and before - past[-1] >= _RISE:
        text = _("{what} is up since last time, from {first} to {last}.")
        first, last = past[-1], before
    elif before - recent[0] >= _RISE and all(a < b for a, b in pairwise(recent)):
        text = _("{what} has risen over three visits, from {first} to {last}.")
        first, last = recent[0], before
    else:
        return ""
    return text.format(what=_(BEFORE[question]), first=first, last=last)


def _level(question: str, visit: Visit) -> str:
    given = [answers[question] for answers in (visit.before, visit.after) if question in answers]
    worst = max(given, key=lambda value: burden(question, value), default=None)
    if worst is None or burden(question, worst) < HIGH.get(question, _POOR):
        return ""
    high, poor = _("{what} is high: {value} of 10."), _("{what} is poor: {value} of 10.")
    title = _((BEFORE | AFTER)[question])
    return (high if question in _SYMPTOMS else poor).format(what=title, value=worst)
