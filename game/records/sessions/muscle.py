"""Stores each trial's muscle figures as text, so that a list of sessions need not parse them."""

import json

from game.therapy.muscles import MuscleTrial

__all__ = ["MuscleTrial", "pack", "unpack"]


def pack(trial: MuscleTrial) -> str:
    """Return text that can be appended to that of other trials."""
    return json.dumps(trial, separators=(",", ":")) + ","


def unpack(text: str) -> list[MuscleTrial]:
    """Return the trials in packed text. Damaged text has none."""
    fields = len(MuscleTrial._fields)
    try:
        return [MuscleTrial(*row[:fields]) for row in json.loads(f"[{text[:-1]}]")]
    except (ValueError, TypeError, KeyError):
        return []
