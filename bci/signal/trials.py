"""Finds the trials of each class in recordings.

Calibration, evaluation, ERD, replays and the learner all take their trials from `find_trials`.
This module loads no numerical library.
"""

import math
from bisect import bisect_right
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from statistics import median
from typing import TYPE_CHECKING

from bci.errors import CalibrationError
from bci.language import _
from bci.signal.markers import GAP_LABEL, Marker, is_bad

if TYPE_CHECKING:
    from bci.signal.recording import Recording, RecordingLike

SHORTEST_TRIAL_S = 1.5
LONGEST_TRIAL_S = 60.0

_SLACK_S = 0.25  # what a trial may lose to the end of its recording, and the jitter of cues
_TOGETHER_S = 0.02  # cues this close were sent at one moment
_ROUNDING_S = 1e-6
_MOST_LISTED = 24


@dataclass(frozen=True)
class Trial:
    """The span of a recording in which one class was cued.

    Parameters
    ----------
    number : int
        Its place among the trials of all the recordings, in order of time, from 0.
    recording : int
        The index of its recording.
    name : str
        Its class.
    onset_s : float
        The time of its cue, in seconds from the recording's first sample.
    duration_s : float
        Its length, with any grace time.
    """

    number: int
    recording: int
    name: str
    onset_s: float
    duration_s: float


def find_trials(
    recordings: Sequence["RecordingLike"],
    classes: Mapping[str, str],
    trial_s: float = 4.0,
    *,
    grace_s: float = 0.0,
    baseline_s: float = 0.0,
    shortest_s: float = SHORTEST_TRIAL_S,
) -> tuple[list[Trial], int]:
    """Find the whole, unspoiled trials that the markers of `classes` cue.

    A trial ends after `trial_s`, at the next cue, or when its marker says that it did, whichever
    comes first. Markers that mostly last under 1.5 s, like the 1.25 s arrow of the Graz protocol,
    tell how long the cue was shown and do not shorten their trials, unless those of one class
    differ and a fifth of them are longer. A cue that is repeated through its trial counts once. A
    trial is left out if it is cued as two classes at once, is cut short, or touches a bad span or
    a gap.

    Parameters
    ----------
    recordings : sequence of Recording, mne.io.Raw or mne.Epochs
        Oldest first.
    classes : mapping of str to str
        Each class's marker label, such as ``{"left": "T1", "right": "T2"}``.
    trial_s : float
        The longest that a trial lasts, in seconds.
    grace_s : float
        Time added to each trial for a late command, as far as the next cue, gap or end allows.
    baseline_s : float
        Time before each cue that must also be there and unspoiled.
    shortest_s : float
        A trial shorter than this is left out.

    Returns
    -------
    trials : list of Trial
        In order of time.
    left_out : int
        How many other trials were cued.

    Raises
    ------
    CalibrationError
        If `trial_s` is out of range, or `check_markers` refuses.

    Examples
    --------
    >>> import numpy as np
    >>> from bci import Marker, Recording
    >>> cues = [Marker(1.0, "T1"), Marker(7.0, "T2", 3.0), Marker(13.0, "T1"), Marker(14.0, "bad")]
    >>> run = Recording(100.0, ["C3"], np.zeros((1, 2000)), cues)
    >>> trials, left_out = find_trials([run], {"left": "T1", "right": "T2"})
    >>> [(trial.name, trial.onset_s, trial.duration_s) for trial in trials], left_out
    ([('left', 1.0, 4.0), ('right', 7.0, 3.0)], 1)
    """
    if not shortest_s <= trial_s <= LONGEST_TRIAL_S:
        raise CalibrationError(
            _("A trial cannot last {length:g} s. Choose from {low:g} to {high:g} s.").format(
                length=trial_s, low=shortest_s, high=LONGEST_TRIAL_S
            )
        )
    loaded = _loaded(recordings)
    check_markers(loaded, classes)
    trials: list[Trial] = []
    cued = 0
    for index, recording in enumerate(loaded):
        gaps_s = sorted(m.time_s for m in recording.markers if m.label == GAP_LABEL)
        cues = _cues(recording, classes, trial_s, gaps_s)
        cued += len(cues)
        bad = [m for m in recording.markers if is_bad(m.label) and m.label not in classes.values()]
        for cue, end_s, limit_s in _spans(cues, trial_s, recording.duration_s):
            start_s = cue.time_s - baseline_s
            long_enough = end_s - cue.time_s >= shortest_s - _ROUNDING_S
            if cue.label and start_s >= 0 and long_enough and not _touches(bad, start_s, end_s):
                if grace_s:
                    end_s = min(end_s + grace_s, limit_s, _first_after(gaps_s, cue.time_s))
                trials.append(Trial(len(trials), index, cue.label, cue.time_s, end_s - cue.time_s))
    return trials, cued - len(trials)


def length_warnings(
    recordings: Sequence["RecordingLike"], classes: Mapping[str, str], trial_s: float
) -> list[str]:
    """Warn where markers differ in length, yet are too short for `find_trials` to honour.

    Parameters
    ----------
    recordings, classes, trial_s
        As for `find_trials`.

    Returns
    -------
    list of str
        One sentence, or none.
    """
    for recording in _loaded(recordings):
        cues = _cues(recording, classes, trial_s, ())
        if _differing_lengths_s(cues) and not _are_timed(cues):
            text = _(
                "The markers differ in length, and most last under {least:g} s. Each trial is "
                "taken to last {length:g} s all the same: check that the task went on that long."
            )
            return [text.format(least=SHORTEST_TRIAL_S, length=trial_s)]
    return []


def check_markers(recordings: Sequence["RecordingLike"], classes: Mapping[str, str]) -> None:
    """Refuse a choice of markers that cannot give trials of every class.

    Parameters
    ----------
    recordings : sequence of Recording
        Between them, they must hold each marker.
    classes : mapping of str to str
        Each class's marker label. If it is empty, the recordings need only have some marker.

    Raises
    ------
    CalibrationError
        If two classes share a marker, or a marker is absent or lies outside the EEG's time.
    """
    for marker, count in Counter(classes.values()).items():
        if count > 1:
            raise CalibrationError(
                _("Two classes have the marker {marker}. Give each class its own.").format(
                    marker=repr(marker)
                )
            )
    counts: Counter[str] = Counter()
    outside: set[str] = set()
    for recording in _loaded(recordings):
        outside.update(recording.markers_outside)
        for each in recording.markers:
            if 0 <= each.time_s <= recording.duration_s + _SLACK_S:
                counts[each.label] += 1
            else:
                outside.add(each.label)
    missing = {name: marker for name, marker in classes.items() if marker not in counts}
    if outside.intersection(missing.values()) or (outside and all(map(is_bad, counts))):
        raise CalibrationError(
            _(
                "The cues lie outside the time of the EEG, so they were probably stamped by "
                "another clock. Record again with cues and EEG on one clock."
            )
        )
    if not counts:
        raise CalibrationError(
            _("The recording has no markers, so it has no trials. Choose one made with cues.")
        )
    for name, marker in missing.items():
        common = sorted(" ".join(x.split())[:40] for x, _n in counts.most_common(_MOST_LISTED))
        raise CalibrationError(
            _(
                "There is no marker {marker} for {name}. "
                "Choose among the markers that the recording has: {present}."
            ).format(
                marker=repr(marker),
                name=name,
                present=", ".join(common + ["..."] * (len(counts) > len(common))),
            )
        )


def _loaded(recordings: Sequence["RecordingLike"]) -> list["Recording"]:
    from bci.signal.recording import as_recording

    return [as_recording(each) for each in recordings]


def _cues(
    recording: "Recording", classes: Mapping[str, str], trial_s: float, gaps_s: Sequence[float]
) -> list[Marker]:
    """Return one marker for each trial, labelled with its class, or with "" where two clash."""
    names = {marker: name for name, marker in classes.items()}
    sent: list[Marker] = []
    for marker in sorted(recording.markers, key=lambda m: (m.time_s, -m.duration_s)):
        if marker.label not in names:
            continue
        if not sent or marker.time_s - sent[-1].time_s > _TOGETHER_S:
            sent.append(replace(marker, label=names[marker.label]))
        elif sent[-1].label != names[marker.label]:
            sent[-1] = replace(sent[-1], label="")
        else:
            sent.append(replace(marker, label=sent[-1].label))
    repeat_s = _repeat_within_s(sent, trial_s)
    cues = sent[:1]
    for before, cue in pairwise(sent):
        joined = _first_after(gaps_s, before.time_s) <= cue.time_s + _ROUNDING_S
        same = cue.label == before.label or not (cue.label and before.label)
        if not same or cue.time_s - before.time_s >= repeat_s or (joined and cue.duration_s):
            cues.append(cue)
            continue
        first = cues[-1]
        until_s = cue.time_s + cue.duration_s - first.time_s if cue.duration_s else 0.0
        cues[-1] = Marker(first.time_s, cue.label and first.label, max(first.duration_s, until_s))
    return cues


def _repeat_within_s(cues: Sequence[Marker], trial_s: float) -> float:
    """Return how soon a cue must follow one of its own class to be a repeat of it.

    That is sooner than `trial_s`, and sooner than the cue of another class ever comes: short
    trials that follow each other without a pause are no repeats.
    """
    steps = [(b.time_s - a.time_s, a.label != b.label) for a, b in pairwise(cues)]
    changes_s = [step_s for step_s, changed in steps if changed and step_s >= 1.0]
    spacing_s = min(changes_s, default=max((step_s for step_s, _changed in steps), default=0.0))
    return max(min(trial_s, spacing_s) - _SLACK_S, min(trial_s, SHORTEST_TRIAL_S) - _TOGETHER_S)


def _are_timed(cues: Sequence[Marker]) -> bool:
    """Say whether the lengths of these markers are those of their trials."""
    stated_s = [cue.duration_s for cue in cues if cue.duration_s > 0]
    long_s = SHORTEST_TRIAL_S - _ROUNDING_S
    return (bool(stated_s) and median(stated_s) >= long_s) or any(
        5 * sum(length_s >= long_s for length_s in own_s) >= len(own_s)
        for own_s in _differing_lengths_s(cues)
    )


def _differing_lengths_s(cues: Sequence[Marker]) -> list[list[float]]:
    """Return the markers' lengths for each class in which they are not all alike."""
    by_class: dict[str, list[float]] = {}
    for cue in cues:
        if cue.duration_s > 0:
            by_class.setdefault(cue.label, []).append(cue.duration_s)
    return [own_s for own_s in by_class.values() if max(own_s) - min(own_s) > _SLACK_S]


def _spans(
    cues: Sequence[Marker], trial_s: float, recording_s: float
) -> Iterator[tuple[Marker, float, float]]:
    """Yield each cue whose trial was recorded whole, its end, and the time of what follows."""
    timed = _are_timed(cues)
    limits_s = [cue.time_s for cue in cues[1:]] + [recording_s]
    for cue, limit_s in zip(cues, limits_s, strict=False):
        length_s = min(trial_s, cue.duration_s) if timed and cue.duration_s > 0 else trial_s
        if cue.time_s + length_s <= recording_s + _SLACK_S:
            limit_s = min(limit_s, recording_s)
            yield cue, min(cue.time_s + length_s, limit_s), limit_s


def _touches(spans: Sequence[Marker], start_s: float, end_s: float) -> bool:
    return any(
        span.time_s < end_s - _ROUNDING_S and span.time_s + span.duration_s > start_s + _ROUNDING_S
        for span in spans
    )


def _first_after(times_s: Sequence[float], time_s: float) -> float:
    index = bisect_right(times_s, time_s + _ROUNDING_S)
    return times_s[index] if index < len(times_s) else math.inf
