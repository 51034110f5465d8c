"""Turns MNE's Raw and Epochs into a `Recording`, and a `Recording` into a Raw."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import mne
import numpy as np

from bci.inputs.formats.machinery.finishing import finish
from bci.inputs.formats.machinery.through_mne import QUIET, from_epochs, from_raw, picks_of
from bci.inputs.formats.options import Picks, ReadOptions
from bci.signal.channels import is_muscle
from bci.signal.recording import Floats, Marker, Recording

_KEY = "intenta"
"""Under this key of ``info["temp"]``, a Raw carries what MNE has no place for."""
_CARRIED = ("left_out", "why_left_out", "notes", "path", "markers_outside", "cut_short")
_MONTAGE = "colin27_1005"


@dataclass(frozen=True, eq=False)
class Remainder:
    """What a Raw held that a recording has no place for, kept for the way back."""

    info: Any
    first_sample: int
    labels: Mapping[str, str]
    """The Raw's name for each of the recording's channels."""
    others: Mapping[str, Floats]
    """The samples of each channel that was left out, in MNE's units."""
    annotations: Any
    markers: tuple[Marker, ...]
    """What the annotations and the trigger channel were read as."""


def from_mne(given: Any, options: ReadOptions) -> Recording:
    """Copy the electrodes, muscles and events of a Raw or an Epochs, which stays as it is."""
    carried = temp.get(_KEY) if isinstance(temp := given.info.get("temp"), dict) else None
    picks = _own_picks(given, options) if carried else picks_of(given, options)
    if isinstance(given, mne.BaseEpochs):
        # Loading drops the epochs that its limits reject, and would do so in the caller's too.
        draft, file = from_epochs(given if given.preload else given.copy(), picks), given.filename
    else:
        draft, file = from_raw(given, picks), next(iter(given.filenames), None)
    draft.exact = bool(carried)
    recording = finish(draft, Path(file) if file else None, options)
    if carried:
        left_out = carried["why_left_out"] | recording.why_left_out
        names = list(dict.fromkeys(carried["left_out"] + recording.left_out))
        recording = replace(recording, **carried | {"why_left_out": left_out, "left_out": names})
    if isinstance(given, mne.BaseEpochs):
        return recording
    others = [row for row, label in enumerate(given.ch_names) if label not in draft.labels]
    values = given.get_data(others, verbose=QUIET) if others else []
    remainder = Remainder(
        given.info.copy(),
        given.first_samp,
        dict(zip(recording.channels, draft.labels, strict=True)),
        {given.ch_names[row]: own for row, own in zip(others, values, strict=True)},
        given.annotations.copy(),
        tuple(recording.markers),
    )
    return replace(recording, mne_remainder=remainder)


def to_mne(recording: Recording) -> Any:
    """Make a Raw in volts. See `Recording.to_mne`."""
    volts = np.asarray(recording.samples_uv, np.float64) * 1e-6
    restored = _restored(recording, volts)
    raw = restored or _new(recording, volts)
    markers, kept = recording.markers, recording.mne_remainder
    # `set_annotations` would cut them to the signal's length, and round them to microseconds.
    annotations = raw.annotations
    if restored and kept and raw.ch_names == kept.info.ch_names and tuple(markers) == kept.markers:
        # Markers have no channels or extras, and lack the EDGE at which MNE's filters stop.
        annotations += kept.annotations.copy()
        return raw
    annotations.append(
        [marker.time_s + raw.first_time for marker in markers],
        [marker.duration_s for marker in markers],
        [marker.label for marker in markers],
    )
    return raw


def _new(recording: Recording, volts: Floats) -> Any:
    types = ["emg" if is_muscle(name) else "eeg" for name in recording.channels]
    info = mne.create_info(list(recording.channels), recording.rate_hz, types, verbose=QUIET)
    montage = mne.channels.make_standard_montage(_MONTAGE)
    if set(montage.ch_names) & set(recording.channels):
        info.set_montage(montage, on_missing="ignore", verbose=QUIET)
    info["bads"] = list(recording.bad_channels)
    info["temp"] = {_KEY: {name: getattr(recording, name) for name in _CARRIED}}
    return mne.io.RawArray(volts, info, verbose=QUIET)


def _restored(recording: Recording, volts: Floats) -> Any:
    """Rebuild the Raw that a recording came from, unless it has since been changed too much."""
    kept = recording.mne_remainder
    if not kept or kept.info["sfreq"] != recording.rate_hz:
        return None
    if not set(recording.channels) <= set(kept.labels):
        return None
    rows = {label: own for label, own in kept.others.items() if len(own) == volts.shape[1]}
    rows |= {kept.labels[name]: own for name, own in zip(recording.channels, volts, strict=True)}
    order = [row for row, label in enumerate(kept.info["ch_names"]) if label in rows]
    info = mne.pick_info(kept.info, order, verbose=QUIET)
    bad = [label for label in info["bads"] if label in kept.others]
    info["bads"] = [kept.labels[name] for name in recording.bad_channels] + bad
    data = np.array([rows[label] for label in info["ch_names"]])
    return mne.io.RawArray(data, info, first_samp=kept.first_sample, verbose=QUIET)


def _own_picks(given: Any, options: ReadOptions) -> Picks:
    """Take a Raw that `to_mne` made at its word: its channels were chosen once already."""
    types = given.get_channel_types()
    rows = [row for row, kind in enumerate(types) if kind in ("eeg", "emg")]
    named = picks_of(given, options).muscles
    muscles = {row: name for row, name in named.items() if types[row] == "emg"}
    return replace(options.with_kept(given.ch_names, rows), muscles=muscles)
