"""What the description of an LSL stream says of its channels, in a live stream or an XDF file.

A description is a tree as pyxdf gives it: an element is its text, or a mapping from each name to
the list of its children of that name.
"""

import re
from contextlib import suppress
from dataclasses import dataclass

TAGS = ("channels", "channel", "label", "name", "unit", "type", "scaling_factor")
"""The names of the elements that are read."""

EMG_TYPES = ("EMG", "SEMG")
"""The types of a stream that is all muscle."""

_POWERS_OF_TEN = {"0": "V", "-3": "mV", "-6": "uV", "-9": "nV"}  # as MNE-LSL writes units
_STEPPED_UNIT = re.compile(r"([\d.,]+(?:e[-+]?\d+)?)[\s*]*(\D*v(?:olts?)?)(?:/\w+)?", re.IGNORECASE)


@dataclass(frozen=True)
class Channels:
    """Each channel's label, type and unit, which are "" where the stream states none."""

    labels: tuple[str, ...]
    types: tuple[str, ...]
    units: tuple[str, ...]
    gains: tuple[float, ...]
    """What turns each channel's values into its unit."""


def described_channels(description: object, count: int, stream_type: str) -> Channels:
    """Read the ``desc`` element of a stream of `count` channels.

    The convention is desc/channels/channel. Neuroelectrics NIC writes desc/channel, and may list
    every name in that one element.
    """
    listing = first_child(description, "channels")
    elements = _children(listing, "channel") or _children(description, "channel")
    labels, types, units, factors = (
        _per_channel(elements, names, count)
        for names in (("label", "name"), ("type",), ("unit",), ("scaling_factor",))
    )
    if stream_type.strip().upper() in EMG_TYPES:
        types = tuple("EMG" if x.upper() in ("", "EEG", "EXG") else x for x in types)
    scales = list(map(_scale, units, factors))
    return Channels(labels, types, tuple(x[0] for x in scales), tuple(x[1] for x in scales))


def first_child(element: object, name: str) -> object:
    """Return an element's first child of this name, or None."""
    return next(iter(_children(element, name)), None)


def child_text(element: object, name: str) -> str:
    """Return the text of an element's first child of this name, or ""."""
    return _text(first_child(element, name))


def _children(element: object, name: str) -> list[object]:
    return element.get(name, []) if isinstance(element, dict) else []


def _text(element: object) -> str:
    return element.strip() if isinstance(element, str) else ""


def _per_channel(elements: list[object], names: tuple[str, ...], count: int) -> tuple[str, ...]:
    """Return each channel's text under the first of `names` that it has, or ""."""
    if len(elements) == 1:
        found = ([_text(child) for child in _children(elements[0], name)] for name in names)
        texts = next(filter(any, found), [])
        # One unit stands for all the channels, and one label does not.
        texts *= count if len(texts) == 1 and "label" not in names else 1
    else:
        texts = [next(filter(None, (child_text(x, name) for name in names)), "") for x in elements]
    return tuple(texts + [""] * count)[:count]


def _scale(unit: str, factor: str) -> tuple[str, float]:
    """Return a channel's unit, and what its values must be multiplied by to be in it."""
    gain = _positive(factor) or 1.0
    stepped = _STEPPED_UNIT.fullmatch(unit[:40])
    if stepped and (step := _positive(stepped[1])):
        return stepped[2], gain * step
    return _POWERS_OF_TEN.get(unit, unit), gain


def _positive(text: str) -> float | None:
    with suppress(ValueError):
        if 1e-15 < (number := float(text.replace(",", "."))) < 1e15:
            return number
    return None
