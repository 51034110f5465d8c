"""Chooses the electrodes to calibrate on: those that work in every recording."""

from collections.abc import Sequence

import numpy as np

from bci.decoding.decoders.protocol import Decoder
from bci.decoding.live.electrodes import find_rows, listed, rows_by_name, standard_name
from bci.errors import CalibrationError
from bci.language import N_, _
from bci.signal.channels import is_auxiliary
from bci.signal.recording import Recording

_FLAT = N_("Left out as flat, railed or without data: {names}.")
_COPY = N_("Left out as a copy of another electrode: {names}.")
_ABSENT = N_("Left out as missing from some recordings: {names}.")
_MARKED_BAD = N_("Left out as marked bad in the file: {names}.")
_PROBES = 4000


def choose_electrodes(
    recordings: Sequence[Recording], decoder: Decoder, only: Sequence[str] | None = None
) -> tuple[tuple[str, ...], list[str]]:
    """Return the electrodes, and sentences that name those which the decoder had to go without."""
    newest = recordings[-1].channels
    names = [standard_name(newest[row]) for row in rows_by_name(newest).values()]
    names = [name for name in names if not is_auxiliary(name)]
    if recordings[-1].muscles == newest:
        text = _("It holds only EMG, which needs no calibration. Use the learner's muscle focus.")
        raise CalibrationError(text)
    if only is not None:
        names = list(dict.fromkeys(standard_name(label) for label in only))
        find_rows(names, newest)
    faults: dict[str, str] = {}
    for recording in recordings:
        faults |= _faults(recording, names)
    working = [name for name in names if name not in faults]
    chosen = decoder.pick(working) if working else []
    missed = decoder.pick(names) if chosen else names
    notes = [
        _(fault).format(names=listed(lost))
        for fault in (_MARKED_BAD, _FLAT, _COPY, _ABSENT)
        if (lost := [name for name in missed if faults.get(name) == fault])
    ]
    if not chosen:
        advice = _("Check the headset, and use recordings made with the same electrodes.")
        raise CalibrationError(" ".join([_("No electrode can be used."), *notes, advice]))
    return tuple(chosen), notes


def _faults(recording: Recording, names: Sequence[str]) -> dict[str, str]:
    """Map each electrode that cannot be used in this recording to the sentence that says why."""
    rows = rows_by_name(recording.channels)
    marked_bad = rows_by_name(recording.bad_channels)
    length = recording.samples_uv.shape[1]
    probes = np.arange(0, length - 3, max(1, length // _PROBES))
    faults, seen = {}, set()
    for name in names:
        if name.casefold() not in rows or name.casefold() in marked_bad:
            faults[name] = _MARKED_BAD if name.casefold() in rows else _ABSENT
            continue
        signal = recording.samples_uv[rows[name.casefold()]]
        # A coarse converter repeats a value now and then, but seldom four times over.
        runs = signal[probes[:, None] + np.arange(4)]
        alive = np.isfinite(runs).all(axis=1) & (runs != runs[:, :1]).any(axis=1)
        if alive.sum() <= len(probes) / 2:
            faults[name] = _FLAT
        elif runs.tobytes() in seen:
            faults[name] = _COPY
        seen.add(runs.tobytes())
    return faults
