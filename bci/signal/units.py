"""Checks the unit that a file or a stream states against the amplitude of its signal.

Start at `check_units`, which gives the factor that turns each channel into microvolts.
"""

import math
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from bci.language import _

_TO_UV = {"": 1e6, "m": 1e3, "milli": 1e3, "n": 1e-3, "nano": 1e-3}
_SYMBOLS = {1e6: "V", 1e3: "mV", 1.0: "µV", 1e-3: "nV"}
_TYPICAL_UV = 15.0
LEAST_UV = 0.2
LARGE_UV = 3_000.0
# A loose dry electrode swings over an amplifier's whole range, and is still in microvolts.
_MOST_UV = 200_000.0
_WINDOW = 256
_WINDOWS = 32


@dataclass(frozen=True)
class UnitCheck:
    """How to turn a signal into microvolts.

    Parameters
    ----------
    to_uv : float
        Multiply the values by this.
    note : str or None
        What was guessed or corrected, as a sentence.
    certain : bool
        False where the signal is flat or missing and tells nothing: check again later.
    """

    to_uv: float
    note: str | None = None
    certain: bool = True


def check_units(
    values: NDArray[np.floating], units: Sequence[str]
) -> tuple[NDArray[np.float64], UnitCheck]:
    """Find what turns each channel into microvolts, where channels may differ in their units.

    Parameters
    ----------
    values : ndarray, shape (channels, samples)
        As the source gives them. Half a second is enough.
    units : sequence of str
        One for each channel, one for all, or none. A channel without a known unit is taken to
        have the commonest.

    Returns
    -------
    to_uv : ndarray, shape (channels, 1)
        Multiply `values` by this.
    check : UnitCheck
        What was corrected, and whether the signal was enough to tell.
    """
    scales = [stated_scale(unit) for unit in units]
    known = Counter(scale for scale in scales if scale)
    if len(known) < 2:
        check = check_unit(values, _SYMBOLS[next(iter(known))] if known else None)
        return np.full((len(values), 1), check.to_uv), check
    usual = known.most_common(1)[0][0]
    relative = np.array([[(scale or usual) / usual] for scale in scales])
    check = check_unit(_excerpts(values) * relative, _SYMBOLS[usual])
    return relative * check.to_uv, check


def stated_scale(unit: str | None) -> float | None:
    """Return the microvolts in one `unit`, however it is spelled, or None if it is no voltage."""
    text = re.sub(r"[\s_()\[\]\0-]", "", (unit or "")[:40].lower())
    match = re.fullmatch(r"(.*?)v(?:olts?|oltios?)?", text)
    if not match:
        return None
    # The micro sign rarely survives a code page: ?V, ÂµV and the like all mean it.
    if re.fullmatch(r"u|mu|mc|mi[ck]ro|[^a-z0-9]{1,3}", match[1]):
        return 1.0
    return _TO_UV.get(match[1])


def amplitude(values: NDArray[np.floating]) -> float:
    """Return a robust standard deviation of `values`, shape (channels, samples), in their unit.

    It is the median over short windows and channels, so offsets, drift and dead channels do not
    move it.
    """
    if values.shape[1] < 8 or not len(values):
        return 0.0
    windows = _excerpts(values).reshape(-1, min(_WINDOW, values.shape[1]))
    known = np.isfinite(windows)
    windows = np.where(known, windows, np.nan)[known.mean(axis=1) > 0.75]
    median = np.median if np.isfinite(windows).all() else np.nanmedian
    with np.errstate(all="ignore"):
        spread = median(np.abs(windows - median(windows, axis=1, keepdims=True)), axis=1)
    alive = spread[(spread > 0) & (spread < 1e30)]
    return 1.4826 * float(np.median(alive)) if len(alive) else 0.0


def check_unit(values: NDArray[np.floating], unit: str | None) -> UnitCheck:
    """Find what turns a signal into microvolts, where all its channels have one unit.

    Parameters
    ----------
    values : ndarray, shape (channels, samples)
        As the source gives them. Half a second is enough.
    unit : str or None
        The stated unit. It is kept if it gives an amplitude that EEG can have; otherwise the
        values are rescaled by a power of 1,000.
    """
    stated = stated_scale(unit)
    scale = stated or 1.0
    swing = amplitude(values)
    if swing < 1e-30:
        note = None if stated else _("No unit is stated; the values are taken as microvolts.")
        return UnitCheck(scale, note, certain=False)
    if not LEAST_UV <= swing * scale <= (_MOST_UV if scale <= 1 else LARGE_UV):
        scale = _likely_scale(swing)
    return UnitCheck(scale, _explain(stated, scale, swing * scale))


def _excerpts(values: NDArray[np.floating]) -> NDArray[np.floating]:
    """Join evenly spread windows of each channel, so that a long signal costs no more."""
    count = values.shape[1]
    width = max(min(_WINDOW, count), 1)
    starts = np.linspace(0, count - width, min(_WINDOWS, count // width)).astype(int)
    return values[:, (starts[:, None] + np.arange(width)).ravel()]


def _likely_scale(swing: float) -> float:
    if LEAST_UV <= swing <= _MOST_UV:
        return 1.0
    return float(10.0 ** (3 * round(math.log10(_TYPICAL_UV / swing) / 3)))


def _explain(stated: float | None, scale: float, swing_uv: float) -> str | None:
    found = _SYMBOLS.get(scale, f"{scale:g} µV")
    if swing_uv > LARGE_UV:
        return _(
            "Read as {unit}, the signal swings by {swing:,.0f} µV, far more than EEG does. "
            "The electrodes are loose, or the values are in another unit."
        ).format(unit=found, swing=swing_uv)
    if stated is None:
        return _("No known unit is stated; by their size the values are in {unit}.").format(
            unit=found
        )
    if stated == scale:
        return None
    if scale not in _SYMBOLS:
        text = _("The values were not of EEG's size, so they were multiplied by {factor:g}.")
        return text.format(factor=scale / stated)
    return _(
        "The stated unit is {stated}, but by their size the values are in {unit}: corrected."
    ).format(stated=_SYMBOLS[stated], unit=found)
