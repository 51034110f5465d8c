"""Compares the ERD of an imagined movement with that of the same movement when it is made."""

from dataclasses import dataclass

import numpy as np

from bci.analysis.erd.result import ALPHA, Band, Change, Erd
from bci.errors import BciError
from bci.language import _


@dataclass(frozen=True, eq=False)
class Comparison:
    """Executed and imagined ERD of one class and band, on the electrodes that both have.

    Parameters
    ----------
    executed, imagined : Change
    difference : Change
        Imagined less executed, in percentage points. Positive where imagery has the weaker ERD.
    similarity : float or None
        The correlation of the two scalp patterns. It needs three electrodes.
    """

    executed: Change
    imagined: Change
    difference: Change
    similarity: float | None


def compare(executed: Erd, imagined: Erd, name: str, *, band_hz: Band = ALPHA) -> Comparison:
    """Set the ERD of an executed movement beside that of the imagined one.

    Parameters
    ----------
    executed, imagined : Erd
    name : str
        The class, which both must have.
    band_hz : tuple of float
        The lowest and the highest frequency.

    Returns
    -------
    Comparison

    Raises
    ------
    BciError
        If the two share no electrode, or one lacks the class or the band.
    """
    shared = tuple(channel for channel in executed.channels if channel in imagined.channels)
    if not shared:
        raise BciError(_("The recordings share no usable electrode. Choose ones from one headset."))
    done, thought = (_on(erd.change(name, band_hz=band_hz), shared) for erd in (executed, imagined))
    difference = Change(shared, thought.percent - done.percent, np.hypot(thought.error, done.error))
    similarity = None
    if len(shared) >= 3 and np.ptp(done.percent) and np.ptp(thought.percent):
        similarity = float(np.corrcoef(done.percent, thought.percent)[0, 1])
    return Comparison(done, thought, difference, similarity)


def _on(change: Change, channels: tuple[str, ...]) -> Change:
    rows = [change.channels.index(channel) for channel in channels]
    return Change(channels, change.percent[rows], change.error[rows])
