"""Finds a model's electrodes in a signal, whatever their order or spelling."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from bci.decoding.live.filters import HIGHEST_RATE_HZ, LOWEST_RATE_HZ
from bci.errors import CalibrationError
from bci.language import _
from bci.signal.channels import canonical
from bci.signal.recording import Floats


def standard_name(label: str) -> str:
    """Return the electrode's 10-05 name where it has one, or else its label."""
    return canonical(label) or label.strip()


def rows_by_name(labels: Sequence[str]) -> dict[str, int]:
    """Map each electrode's folded name to its row. Of two with one name, the first counts."""
    rows: dict[str, int] = {}
    for row, label in enumerate(labels):
        rows.setdefault(standard_name(label).casefold(), row)
    return rows


def find_rows(wanted: Sequence[str], labels: Sequence[str]) -> list[int]:
    rows = rows_by_name(labels)
    if missing := [name for name in wanted if name.casefold() not in rows]:
        raise CalibrationError(
            _(
                "The calibration uses electrodes that this signal lacks: {missing}. "
                "The signal has: {present}. Connect them, or calibrate again with this headset."
            ).format(missing=listed(missing), present=listed(labels))
        )
    return [rows[name.casefold()] for name in wanted]


def as_chunk(chunk_uv: ArrayLike, channels: int) -> Floats:
    """Return the samples as an array of shape (channels, samples), or refuse another shape."""
    chunk = np.asarray(chunk_uv)
    if chunk.ndim != 2 or chunk.shape[0] != channels:
        raise CalibrationError(
            _(
                "A chunk of shape {shape} does not fit this stream. "
                "Give an array of ({count} channels, samples)."
            ).format(shape=chunk.shape, count=channels)
        )
    return chunk


def check_rate(rate_hz: float) -> None:
    if not LOWEST_RATE_HZ <= rate_hz <= HIGHEST_RATE_HZ:
        raise CalibrationError(
            _(
                "A signal sampled at {rate:g} Hz cannot be decoded. "
                "Set the headset to a rate from {low:g} to {high:g} Hz."
            ).format(rate=rate_hz, low=LOWEST_RATE_HZ, high=HIGHEST_RATE_HZ)
        )


def listed(names: Sequence[str], *, most: int = 24) -> str:
    """Join names into one short line."""
    shown = [" ".join(name.split())[:40] for name in names[:most]]
    return ", ".join(shown + ["..."] * (len(names) > most)) or _("none")
