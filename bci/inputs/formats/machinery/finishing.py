"""The last steps, which all formats share: the choice of channels, names, units and markers."""

import math
import re
from dataclasses import replace
from itertools import groupby
from pathlib import Path

import numpy as np

from bci.errors import FormatError
from bci.inputs.formats.machinery import limits, triggers
from bci.inputs.formats.machinery.losses import bridge_losses
from bci.inputs.formats.options import ReadOptions, key, same
from bci.inputs.formats.raw_recording import RawRecording, listed
from bci.language import _
from bci.signal.channels import (
    canonical,
    is_auxiliary,
    is_muscle,
    kinds,
    muscle_name,
    name_channels,
)
from bci.signal.channels.selection import is_unnamed
from bci.signal.markers import GAP_LABEL, Marker, is_bad
from bci.signal.recording import Recording
from bci.signal.units import check_units, stated_scale

# How MNE and EEGLAB mark a join, also in the files that they export.
_JOIN = re.compile(r"boundary|(?:bad|edge) boundary|bad_acq_skip|new segment/?", re.IGNORECASE)
_MNE_JOINS = ("BAD boundary", "EDGE boundary")
_BLOCK_VALUES = 1 << 20


def finish(draft: RawRecording, path: Path | None, options: ReadOptions) -> Recording:
    """Turn what a reader found into a recording. It changes `draft` on the way."""
    limits.check_rate(draft.rate_hz)
    if not draft.exact:  # whatever Intenta recorded is read back
        limits.check_shape(*draft.values.shape)
    limits.check_markers(len(draft.markers) + len(draft.responses))
    draft.notes += options.text.notes
    names, bad = _choose_channels(draft, options)
    _note_missing(draft, names)
    if not draft.exact:
        _scale(draft, names)
    markers, outside = _place_markers(draft)
    markers = bridge_losses(draft, markers, names)
    if (gaps := sum(marker.label == GAP_LABEL for marker in markers) - draft.joins) > 0:
        note = _("Gaps in the signal: {count}. Each is marked BAD_gap.")
        draft.notes.append(note.format(count=gaps))
    if bad:
        note = _("The file marks these electrodes as bad, so they are not decoded: {names}.")
        draft.notes.append(note.format(names=listed(bad)))
    left_out = {label or _("unlabelled"): why for label, why in draft.left_out.items()}
    return Recording(
        rate_hz=float(draft.rate_hz),
        channels=names,
        samples_uv=draft.values,
        markers=markers,
        left_out=list(left_out),
        notes=draft.notes,
        path=path,
        why_left_out=left_out,
        bad_channels=bad,
        markers_outside=outside,
        cut_short=draft.cut_short,
    )


def _choose_channels(draft: RawRecording, options: ReadOptions) -> tuple[list[str], list[str]]:
    """Carry out the user's choices, and return the names of the electrodes and of the bad ones."""
    names = name_channels([_as_muscle(draft, x, options) or x for x in draft.labels])
    _check_wanted(draft, names, options)
    stated = {key(channel.name): channel for channel in options.stated}
    units = draft.unit_of_each()
    rows, bad = [], []
    for row, (label, name) in enumerate(zip(draft.labels, names, strict=True)):
        if any(same(x, label) or same(x, name) for x in options.drop):
            draft.left_out[label] = _("dropped on request")
        elif kept := options.kept_as(name) or options.kept_as(label):
            draft.left_out.pop(label, None)
            names[row] = _kept_name(name if kept == label else kept, renamed=kept != label)
            rows.append(row)
        elif _may_be_trigger(draft, label) and _is_trigger(draft, row):
            _add_trigger(draft, name, row)
            draft.left_out[label] = _(kinds.MARKERS)
        elif label not in draft.left_out:
            rows.append(row)
            if label in draft.bad or (key(label) in stated and stated[key(label)].bad):
                bad.append(name)
        if key(label) in stated and not stated_scale(units[row]):
            units[row] = stated[key(label)].unit
    if not rows:
        raise limits.no_eeg()
    for place, row in enumerate(rows):
        if place != row:
            draft.values[place] = draft.values[row]  # in place, as a copy may take gigabytes
    draft.values, draft.units = draft.values[: len(rows)], [units[row] for row in rows]
    draft.labels = [draft.labels[row] for row in rows]
    return _checked_names(draft, [names[row] for row in rows]), bad


def _as_muscle(draft: RawRecording, label: str, options: ReadOptions) -> str | None:
    if options.kept_as(label):
        return None
    return draft.muscles.get(label) or (None if draft.exact else muscle_name(label))


def _kept_name(name: str, *, renamed: bool) -> str:
    """Name a channel that the user keeps: as an electrode, unless they rename it to a muscle."""
    if renamed and is_muscle(name):
        return name
    name = canonical(name) or name
    return name + kinds.KEPT if is_auxiliary(name) else name


def _may_be_trigger(draft: RawRecording, label: str) -> bool:
    return label not in draft.muscles and (is_unnamed(label) or label in draft.left_out)


def _check_wanted(draft: RawRecording, names: list[str], options: ReadOptions) -> None:
    loaded = {key(label) for label in (*draft.labels, *names)}
    others = {key(label) for label in draft.left_out}
    for wanted in (*options.keep, *options.drop):
        if key(wanted) not in loaded | others:
            text = _("It has no channel {name}. Choose among: {names}.")
            present = listed(list(dict.fromkeys([*draft.left_out, *names])))
            raise FormatError(text.format(name=repr(wanted), names=present))
        if wanted in options.keep and key(wanted) not in loaded:
            text = _("{name} is not sampled with the EEG, so it cannot be kept. Leave it out.")
            raise FormatError(text.format(name=repr(wanted)))


def _is_trigger(draft: RawRecording, row: int) -> bool:
    """Say whether a channel holds codes, beside a first or last one that does not."""
    other = draft.values[0 if row else -1]
    return (
        not draft.exact
        and triggers.holds_codes(draft.values[row])
        and np.nanmin(draft.values[row]) > -1.5
        and not triggers.holds_codes(other)
    )


def _add_trigger(draft: RawRecording, name: str, row: int) -> None:
    """Add a trigger channel's markers, but for those that the file also lists as events."""
    listed_too, draft.markers = draft.markers, []
    draft.add_codes(name, draft.values[row].round())
    known = {
        (np.rint(m.time_s * draft.rate_hz) + i, m.label) for m in listed_too for i in (-1, 0, 1)
    }
    new = [m for m in draft.markers if (round(m.time_s * draft.rate_hz), m.label) not in known]
    draft.markers = listed_too + new


def _checked_names(draft: RawRecording, names: list[str]) -> list[str]:
    if twice := [name for place, name in enumerate(names) if name in names[:place]]:
        text = _("--keep gives two channels the name {name}. Drop or rename the other one.")
        raise FormatError(text.format(name=twice[0]))
    for name in names:
        if (first := name.rpartition(" #")[0]) in names:
            draft.notes.append(_("Two channels are called {name}.").format(name=first))
    if not any(map(canonical, names)) and not all(map(is_muscle, names)):
        draft.notes.append(_("No channel has an electrode's name, so their places are unknown."))
    return names


def _note_missing(draft: RawRecording, names: list[str]) -> None:
    lacking = np.zeros(len(names), np.bool_)
    step = max(1, _BLOCK_VALUES // len(names))
    for start in range(0, draft.values.shape[1], step):
        block = draft.values[:, start : start + step]
        if (missing := ~np.isfinite(block)).any():
            block[np.isinf(block)] = np.nan
            lacking |= missing.any(axis=1)
    if holed := [name for name, lacks in zip(names, lacking, strict=True) if lacks]:
        draft.notes.append(_("Some samples have no value in: {names}.").format(names=listed(holed)))


def _scale(draft: RawRecording, names: list[str]) -> None:
    """Bring the values to microvolts. The electrodes and the muscles may differ in their unit."""
    start = 0
    for _muscles, group in groupby(names, is_muscle):
        rows = slice(start, start := start + len(list(group)))
        to_uv, check = check_units(draft.values[rows], draft.units[rows])
        if (to_uv != 1).any():
            draft.values[rows] *= to_uv
        if check.note and check.note not in draft.notes:
            draft.notes.append(check.note)


def _place_markers(draft: RawRecording) -> tuple[list[Marker], list[str]]:
    """Return the markers within the signal, in order, and the labels of those outside it."""
    end_s = (draft.values.shape[1] + 0.5) / draft.rate_hz
    inside, outside = [], []
    gaps: set[int] = set()
    for marker in (*draft.markers, *_responses(draft)):
        joins = marker.label in _MNE_JOINS if draft.exact else _JOIN.fullmatch(marker.label)
        label = GAP_LABEL if joins else marker.label
        if not -1.5 / draft.rate_hz <= marker.time_s <= end_s:
            outside.append(label)
            continue
        length_s = float(marker.duration_s) if 0 < marker.duration_s < math.inf else 0.0
        if label == GAP_LABEL:
            # EEGLAB gives a boundary the length of what was cut out, which is no longer there.
            length_s = 0.0 if marker.label == "boundary" else length_s
            if (at := round(marker.time_s * draft.rate_hz)) in gaps and not length_s:
                continue
            gaps.add(at)
        inside.append(Marker(max(float(marker.time_s), 0.0), label, length_s))
    if outside:
        note = _("Markers outside the signal were dropped: {count}.").format(count=len(outside))
        if len(outside) > 1 and all(is_bad(marker.label) for marker in inside):
            note += " " + _("They were probably stamped by another clock than the EEG.")
        draft.notes.append(note)
    return sorted(inside, key=lambda marker: marker.time_s), sorted(set(outside))


def _responses(draft: RawRecording) -> list[Marker]:
    """Put its source before a response, as in ``Response/1``, where it could pass for a cue."""
    cues = {marker.label for marker in draft.markers}
    numbered = any(label.isdigit() for label in cues)
    return [
        replace(marker, label=f"{source}/{marker.label}")
        if marker.label in cues or (numbered and marker.label.isdigit())
        else marker
        for source, marker in draft.responses
    ]
