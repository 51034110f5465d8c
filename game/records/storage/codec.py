"""Converts events to rows and back. A row that this version cannot read is skipped."""

import json
from collections.abc import Mapping
from dataclasses import fields
from typing import Any

import bci.events
import game.therapy.activities.events
import game.therapy.events
from bci.events import Event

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


def encode(event: Event) -> tuple[float, str, str]:
    """Return an event's time, the name of its class, and its other fields as JSON."""
    data = {field.name: getattr(event, field.name) for field in fields(event)}
    return float(data.pop("time_s")), type(event).__name__, to_json(data)


def decode(time_s: float, kind: str, data: str) -> Event | None:
    try:
        known = {field.name for field in fields(_KINDS[kind])}
        values: dict[str, Any] = {
            name: tuple(value) if isinstance(value, list) else value
            for name, value in json.loads(data).items()
            if name in known
        }
        return _KINDS[kind](time_s=time_s, **values)
    except (KeyError, ValueError, TypeError, AttributeError):
        return None
