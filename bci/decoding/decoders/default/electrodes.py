"""Which electrodes the default decoder listens to, and which of them mirror each other."""

import math
import re
from collections.abc import Sequence

from bci.signal.channels import position
from bci.signal.head import twin_of

MOST = 24
_MOTOR_ROWS = re.compile(r"(FC|C|CP)[1-6z]")
_ENOUGH_MOTOR = 12
_PARIETAL = ("P3", "Pz", "P4")
"""Their rhythm also falls in imagery, which helps to tell it from rest. Small caps have them."""
_OVER_EYES_OR_VISION = re.compile(r"(N|NFp|Fp|AFp|AF|PO|POO|O|OI|I)(z|\d+h?)")
_ENOUGH_OTHERS = 6
_STRIP = ("C3", "C1", "Cz", "C2", "C4")


def choose(channels: Sequence[str]) -> list[str]:
    """Return the three rows over the motor cortex and three parietal sites, or else the nearest.

    The forehead and the back of the head tell where a person looks, so they are used only where
    little else is left. A few distant electrodes help: they show the noise that the others share.
    """
    motor = [name for name in channels if _MOTOR_ROWS.fullmatch(name)]
    if len(motor) >= _ENOUGH_MOTOR:
        return [name for name in channels if name in motor or name in _PARIETAL]
    others = [name for name in channels if not _OVER_EYES_OR_VISION.fullmatch(name)]
    usable = others if len(others) >= _ENOUGH_OTHERS or len(motor) >= 3 else list(channels)
    if len(usable) <= MOST:
        return usable
    if sum(position(name) is not None for name in usable) < MOST:
        return [usable[index * len(usable) // MOST] for index in range(MOST)]
    nearest = sorted(usable, key=_from_motor_strip)[:MOST]
    return [name for name in usable if name in nearest]


def mirrors(channels: Sequence[str]) -> list[int] | None:
    """Return the index of each electrode's twin across the midline, or None if most have none."""
    rows = {name: row for row, name in enumerate(channels)}
    twins = [rows.get(twin_of(name)) if position(name.split(" ")[0]) else None for name in channels]
    paired = sum(twin not in (None, row) for row, twin in enumerate(twins))
    if paired * 2 < len(channels):
        return None
    return [row if twin is None else twin for row, twin in enumerate(twins)]


def _from_motor_strip(name: str) -> float:
    places = [position(each) for each in _STRIP]
    if (place := position(name)) is None:
        return math.inf
    return round(min(math.dist(place, each) for each in places if each), 9)
