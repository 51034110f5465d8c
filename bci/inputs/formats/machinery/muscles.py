"""Adds EMG that was sampled apart from the EEG: at another rate, or by another device."""

import math
from collections.abc import Sequence

import numpy as np

from bci.inputs.formats.machinery import limits
from bci.inputs.formats.raw_recording import RawRecording
from bci.language import _
from bci.signal.recording import Floats

_LEAST_RATE_HZ = 200.0


def add_muscles(
    draft: RawRecording,
    muscles: RawRecording,
    names: Sequence[str],
    eeg_times_s: Floats,
    emg_times_s: Floats,
) -> None:
    """Resample `muscles` at the times of the EEG's samples, and add them to `draft` as `names`.

    The two arrays give the time of each sample on one clock. Where the EMG has none, it is NaN.
    An EEG that is too slow for a muscle is first raised to a whole multiple of its rate.
    """
    from scipy.signal import butter, sosfiltfilt  # slow to load, and few files need it

    factor = math.ceil(min(_LEAST_RATE_HZ, muscles.rate_hz) / draft.rate_hz - 1e-9)
    count = draft.values.shape[1]
    limits.check_shape(len(draft.labels) + len(names), count * factor)
    if factor > 1:
        places = np.minimum(np.arange(count * factor) / factor, count - 1)
        eeg_times_s = np.interp(places, np.arange(count), eeg_times_s)
        draft.values, draft.rate_hz = _at(draft.values, places), draft.rate_hz * factor
    values = muscles.values
    if muscles.rate_hz > 1.1 * draft.rate_hz and values.shape[1] > 64:
        low_pass = butter(6, 0.45 * draft.rate_hz, fs=muscles.rate_hz, output="sos")
        smooth = sosfiltfilt(low_pass, np.nan_to_num(values, posinf=0, neginf=0))
        values = np.where(np.isfinite(values), smooth, np.nan)
    places = np.interp(eeg_times_s, emg_times_s, np.arange(len(emg_times_s)))
    added = _at(values, places)
    nearest_s = emg_times_s[places.round().astype(int)]
    added[:, np.abs(nearest_s - eeg_times_s) > 2 / muscles.rate_hz] = np.nan
    draft.units = [*draft.unit_of_each(), *muscles.units]
    draft.values = np.vstack([draft.values, added])
    for label, name in zip(muscles.labels, names, strict=True):
        draft.left_out.pop(label, None)
        label = name if label in draft.labels else label
        draft.labels.append(label)
        draft.muscles[label] = name
    note = _("The EMG was sampled apart, at {own:g} Hz. It is read with the EEG at {rate:g} Hz.")
    draft.notes.append(note.format(own=muscles.rate_hz, rate=draft.rate_hz))


def _at(values: Floats, places: Floats) -> Floats:
    """Interpolate each row between its samples. A spline would spread a NaN over the whole row."""
    from scipy.ndimage import map_coordinates

    return np.array(
        [
            map_coordinates(row, [places], order=5 if np.isfinite(row).all() else 1, mode="mirror")
            for row in values
        ]
    )
