"""Electrodes of the 10-05 system: their names in any spelling, and where they sit on the head."""

import math
import re
from collections.abc import Iterable
from functools import cache, lru_cache

Point = tuple[float, float, float]

EPOC = ("AF3", "F7", "F3", "FC5", "T7", "P7", "O1", "O2", "P8", "T8", "FC6", "F4", "F8", "AF4")
"""The electrodes of an Emotiv EPOC, in the order it sends them."""

# From the nasion to the inion, 5% (9 degrees) apart.
_ROWS = "N NFp Fp AFp AF AFF F FFC FC FCC C CCP CP CPP P PPO PO POO O OI I"
_STEP_DEG = 9.0
_RING_DEG = 72.0  # from Cz down to the ring through Fpz, T7 and Oz
_OLD_NAMES = {"t3": "T7", "t4": "T8", "t5": "P7", "t6": "P8"}

_SPELLING = re.compile(
    r"(?:(?:raw|eeg)[\W_]*)*(?P<name>[a-z]{1,4}(?:\d{1,2}h?)?)\.*"
    r"(?:[\s_:/-]+(?:ref\w*|le|ar|avg?|avr|car|cms|gnd|eeg|[am][12]|a1[+-]?a2|m1[+-]?m2)\.*)?"
    r"(?:[\s_]*[(\[][^()\[\]]*[)\]]|[\s_]+[uµμm]v)?"
)


@lru_cache(maxsize=4096)
def canonical(label: str) -> str | None:
    """Return the 10-05 name of an electrode, however its label is spelled.

    Parameters
    ----------
    label : str
        Such as ``C3..``, ``EEG C3-REF``, ``EEG.C3``, ``cz`` or the older ``T3``.

    Returns
    -------
    str or None
        None where the label names no electrode of the 10-05 system.
    """
    match = _SPELLING.fullmatch(label[:80].strip(" \t\0\"'").lower())
    return _names().get(match["name"]) if match else None


def position(name: str) -> Point | None:
    """Return an electrode's place on a spherical head of radius 1.

    Parameters
    ----------
    name : str
        Its label, in any spelling.

    Returns
    -------
    tuple of float or None
        x toward the right ear, y toward the nose and z up through Cz; None for an unknown name.
    """
    return _positions().get(canonical(name) or "")


def flat_position(name: str) -> tuple[float, float] | None:
    """Return an electrode's place on a map of the head from above.

    Parameters
    ----------
    name : str
        Its label, in any spelling.

    Returns
    -------
    tuple of float or None
        x to the right and y toward the nose; None for an unknown name. Nz, T9 and Iz lie at
        radius 1, and Fpz, T7 and Oz at 0.8.
    """
    if (point := position(name)) is None:
        return None
    x, y, z = point
    sideways = math.hypot(x, y)
    stretch = math.atan2(sideways, z) / (math.pi / 2) / sideways if sideways > 1e-9 else 0.0
    return x * stretch, y * stretch


def nearest(target: str, channels: Iterable[str]) -> str | None:
    """Find the channel that lies closest to an electrode.

    Parameters
    ----------
    target : str
        The electrode, such as ``C3``.
    channels : iterable of str
        The labels to choose from.

    Returns
    -------
    str or None
        The label as `channels` spells it; None where no place is known.
    """
    if (goal := position(target)) is None:
        return None
    distances = {name: math.dist(goal, at) for name in channels if (at := position(name))}
    return min(distances, key=lambda name: round(distances[name], 9), default=None)


@cache
def _names() -> dict[str, str]:
    return {name.lower(): name for name in _positions()} | _OLD_NAMES


@cache
def _positions() -> dict[str, Point]:
    """Compute the ideal, spherical layout that Oostenveld and Praamstra (2001) define."""
    left = {"A1": _on_sphere(105, 90), "M1": _on_sphere(105, 115)}
    found: dict[str, Point] = {}
    for step, row in enumerate(_ROWS.split()):
        along_deg = step * _STEP_DEG
        polar_deg, front = abs(90 - along_deg), along_deg < 90
        middle = found[f"{row}z"] = _on_sphere(polar_deg, 0 if front else 180)
        if polar_deg >= _RING_DEG:
            for column, aside_deg in (("1h", _STEP_DEG), ("1", 2 * _STEP_DEG)):
                left[row + column] = _on_sphere(polar_deg, aside_deg if front else 180 - aside_deg)
            continue
        temporal = row.replace("C", "T")
        names = [row + column for column in ("1h", "1", "3h", "3", "5h", "5")]
        names += [f"{temporal}7h", f"{temporal}7"]
        end = _on_sphere(_RING_DEG, along_deg)
        left |= {name: _along_row(middle, end, (i + 1) / 8) for i, name in enumerate(names)}
        left[f"{temporal}9h"] = _on_sphere(_RING_DEG + _STEP_DEG, along_deg)
        left[f"{temporal}9"] = _on_sphere(90, along_deg)
    left["O9"] = left["I1"]
    for name, (x, y, z) in left.items():
        found[name] = (x, y, z)
        found[re.sub(r"\d", lambda odd: str(int(odd[0]) + 1), name)] = (-x, y, z)
    return found


def _on_sphere(polar_deg: float, leftward_deg: float) -> Point:
    polar, turn = math.radians(polar_deg), math.radians(leftward_deg)
    return -math.sin(polar) * math.sin(turn), math.sin(polar) * math.cos(turn), math.cos(polar)


def _along_row(middle: Point, end: Point, share: float) -> Point:
    """Return the point a `share` of the way along the arc from a row's midline to its left end."""
    down_y, down_z = end[1] - middle[1], end[2] - middle[2]
    drop = math.hypot(down_y, down_z)
    radius = (end[0] ** 2 + drop**2) / (2 * drop)
    angle = share * math.atan2(-end[0], radius - drop)
    sunk = radius * (1 - math.cos(angle)) / drop
    return -radius * math.sin(angle), middle[1] + sunk * down_y, middle[2] + sunk * down_z
