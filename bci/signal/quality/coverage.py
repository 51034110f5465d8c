"""Tells whether a montage covers the part of the motor cortex that a level trains."""

import math
from collections.abc import Iterable, Sequence

from bci.language import _
from bci.signal.channels import position

_AREAS = {
    "left": ("C4",),
    "right": ("C3",),
    "close": ("C3", "C4"),
    "open": ("C3", "C4"),
    "wrist": ("C3", "C4"),
    "stand": ("Cz",),
    "sit": ("Cz",),
    "feet": ("Cz",),
}
# In head radii: the next 10-10 electrode (FC3, C5) counts, and a diagonal one (FC5) does not.
_REACH = 0.35


def motor_sites(classes: Iterable[str]) -> list[str]:
    """Name those of C3, Cz and C4 that lie over the motor areas of classes such as "left"."""
    wanted = {site for name in classes for site in _AREAS.get(name, ())}
    return [site for site in ("C3", "Cz", "C4") if site in wanted]


def uncovered_sites(channels: Sequence[str], classes: Iterable[str]) -> list[str]:
    """Name those of `motor_sites` that have none of the working `channels` on or beside them."""
    places = [place for name in channels if (place := position(name))]
    return [
        site
        for site in motor_sites(classes)
        if not any(math.dist(position(site) or (), place) <= _REACH for place in places)
    ]


def coverage_warning(channels: Sequence[str], classes: Iterable[str]) -> str | None:
    """Put `uncovered_sites` into a translated warning, or return None if there are none."""
    if not (sites := uncovered_sites(channels, classes)):
        return None
    return _(
        "No working electrode lies over the motor cortex at {sites}, so control will be weaker. "
        "Move one there if the headset allows."
    ).format(sites=", ".join(sites))
