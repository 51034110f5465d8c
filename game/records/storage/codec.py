"""Converts events and trials to stored text and back. What this version cannot read is skipped."""

import json
from collections.abc import Iterable, Mapping
from dataclasses import fields
from functools import cache
from typing import Any, NamedTuple, TypeVar

import bci.events
import game.therapy.activities.events
import game.therapy.events
from bci.events import Event

_Row = TypeVar("_Row", bound=NamedTuple)

_KINDS: dict[str, type[Event]] = {
    name: kind
    for module in (bci.events, game.therapy.events, game.therapy.activities.events)
    for name, kind in vars(module).items()
    if isinstance(kind, type) and issubclass(kind, Event)
}


def to_json(value: object) -> str:
    return json.dumps(value, separators=(",", ":"), default=_plain)


def _plain(value: Any) -> object:
    if isinstance(value, Mapping):
        return dict(value)
    if isinstance(value, set | frozenset):
        return sorted(value)
    # NumPy's numbers and arrays; anything else, such as a path, as its text.
    return value.tolist() if hasattr(value, "tolist") else str(value)


def known_fields(kind: type, values: dict[str, Any]) -> dict[str, Any]:
    """Return the stored values that a dataclass has fields for. A later version may add others."""
    names = _field_names(kind)
    return values if values.keys() <= names else {k: v for k, v in values.items() if k in names}


@cache
def _field_names(kind: Any) -> set[str]:
    return {field.name for field in fields(kind)}


def encode(event: Event) -> tuple[float, str, str]:
    """Return an event's time, the name of its class, and its other fields as JSON."""
    data = {field.name: getattr(event, field.name) for field in fields(event)}
    return float(data.pop("time_s")), type(event).__name__, to_json(data)


def decode(time_s: float, kind: str, data: str) -> Event | None:
    try:
        values: dict[str, Any] = {
            name: tuple(value) if isinstance(value, list) else value
            for name, value in known_fields(_KINDS[kind], json.loads(data)).items()
        }
        return _KINDS[kind](time_s=time_s, **values)
    except (KeyError, ValueError, TypeError, AttributeError):
        return None


def pack(values: Iterable[object]) -> str:
    """Return one trial's values as text, which can be appended to that of other trials."""
    return to_json(list(values)) + ","


def unpack(text: str, kind: type[_Row]) -> list[_Row]:
    """Return the trials in packed text. Damaged text has none."""
    try:
        return [kind(*row[: len(kind._fields)]) for row in json.loads(f"[{text[:-1]}]")]
    except (ValueError, TypeError, KeyError):
        return []
