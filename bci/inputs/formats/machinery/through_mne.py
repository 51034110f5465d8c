"""Takes the EEG and the markers out of what MNE has opened."""

from typing import Any

import numpy as np

from bci.errors import FormatError
from bci.inputs.formats.machinery import limits
from bci.inputs.formats.options import Picks, ReadOptions
from bci.inputs.formats.raw_recording import RawRecording
from bci.language import _
from bci.signal.markers import is_bad
from bci.signal.recording import Floats, Marker

QUIET = "critical"
"""MNE's `verbose` level at which it neither logs nor warns."""

_BLOCK_VALUES = 1 << 20


def picks_of(opened: Any, options: ReadOptions) -> Picks:
    """Choose the electrodes of MNE's Raw or Epochs, which type as EEG all that they do not know."""
    return options.pick(opened.ch_names, types=opened.get_channel_types(), trusting=True)


def from_raw(raw: Any, picks: Picks) -> RawRecording:
    """Load the picked channels of a Raw, and its annotations and trigger codes."""
    limits.check_shape(len(picks.rows), raw.n_times)
    limits.check_rate(rate_hz := float(raw.info["sfreq"]))
    values = _load(raw, picks.rows)
    values *= 1e6
    draft = RawRecording.of(picks, rate_hz, values, ["µV"])
    draft.bad = list(raw.info["bads"])
    labels = raw.ch_names
    status = [i for i, kind in enumerate(raw.get_channel_types()) if kind == "stim"]
    # Neuromag systems write each trigger line apart, and their sum under one of these names.
    for index in [i for i in status if labels[i] in ("STI 014", "STI101")][:1] or status:
        draft.add_codes(labels[index], np.round(_load(raw, [index])[0]))
    found = raw.annotations
    noted = [
        Marker(float(onset - raw.first_time), str(text), float(length_s))
        for onset, length_s, text in zip(
            found.onset, found.duration, found.description, strict=True
        )
    ]
    known = {(round(m.time_s * rate_hz), m.label) for m in noted}
    draft.markers = noted + [
        m for m in draft.markers if (round(m.time_s * rate_hz), m.label) not in known
    ]
    return draft


def from_epochs(epochs: Any, picks: Picks) -> RawRecording:
    """Join the picked channels of epochs end to end, with one marker at each one's time zero."""
    length = len(epochs.times)
    limits.check_shape(len(picks.rows), len(epochs.events) * length)
    limits.check_rate(rate_hz := float(epochs.info["sfreq"]))
    cuts = epochs.get_data(picks.rows, verbose=QUIET) if len(epochs.events) else []
    if not len(cuts):
        raise FormatError(_("All its epochs were dropped. Loosen their limits, or give the Raw."))
    draft = RawRecording.of(picks, rate_hz, np.hstack(cuts) * 1e6, ["µV"])
    draft.bad = list(epochs.info["bads"])
    starts = range(0, len(cuts) * length, length)
    names = {code: name for name, code in epochs.event_id.items()}
    cue = int(np.abs(epochs.times).argmin())
    for start, code in zip(starts, epochs.events[:, 2].tolist(), strict=True):
        draft.markers.append(Marker((start + cue) / rate_hz, str(names.get(code, code))))
    draft.mark_epochs(starts)
    for start, noted in zip(starts, epochs.get_annotations_per_epoch(), strict=True):
        for onset_s, length_s, text in (each[:3] for each in noted):
            first_s = max(onset_s - epochs.tmin, 0.0)
            last_s = min(onset_s + length_s - epochs.tmin, length / rate_hz)
            if is_bad(text):
                draft.markers.append(Marker(start / rate_hz + first_s, text, last_s - first_s))
    return draft


def _load(raw: Any, picks: list[int]) -> Floats:
    count = raw.n_times
    values = np.empty((len(picks), count))
    step = max(1, _BLOCK_VALUES // len(raw.ch_names))
    for start in range(0, count, step):
        stop = min(start + step, count)
        values[:, start:stop] = raw.get_data(picks, start, stop, verbose=QUIET)
    return values
