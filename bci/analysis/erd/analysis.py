"""From recordings to the mean power around each class's cue."""

import math
from collections.abc import Mapping, Sequence
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from bci.analysis.erd.result import Erd, Powers
from bci.analysis.erd.wavelets import STEP_S, Wavelets
from bci.errors import BciError
from bci.inputs.formats.reading import RecordingLike, read_all
from bci.language import _
from bci.signal.channels import canonical, is_auxiliary
from bci.signal.recording import GAP_LABEL, Floats, Recording
from bci.signal.trials import LONGEST_TRIAL_S, Trial, find_trials

_FREQS_HZ = (6, 35)
_BASELINE_S = 1.0
_REACTION_S = 0.5
_MARGIN_S = 1.0
_SHORTEST_TRIAL_S = 1.0
_SLACK_S = 0.25  # how much shorter than the others a trial may be
# A pop or a clench raises every frequency at once. At this many times an electrode's usual power
# one trial would decide the mean; a burst of alpha alone stays well below it.
_ARTEFACT_RATIO = 12.0
# No comparison with NaN holds, so this limit keeps out missing samples too.
_LARGEST_UV = 1e9


def analyse(
    recordings: RecordingLike | Sequence[RecordingLike],
    classes: Mapping[str, str],
    *,
    trial_s: float = 4.0,
    channels: Sequence[str] | None = None,
    reference: Literal["recorded", "average"] = "recorded",
    reject: bool = True,
) -> Erd:
    """Compute the mean power around each class's cue, with 7-cycle Morlet wavelets.

    The grid is 1 Hz from 6 to 35 Hz, and 50 ms from one second before the cue to the trial's end.

    Parameters
    ----------
    recordings : Recording, path, or sequence of them
        Their trials are pooled. A path is a file that `bci.read` opens, or a BIDS folder.
    classes : mapping of str to str
        Each class's marker label.
    trial_s : float
        How long after the cue to analyse. Where most trials end sooner, their length is used.
    channels : sequence of str, optional
        By default, all. Those that are flat, absent or marked bad in a recording are left out.
    reference : {"recorded", "average"}
        The average is taken over all working electrodes, whatever `channels` is.
    reject : bool
        Leave a trial out of an electrode's mean where that electrode is flat or has an artefact.

    Returns
    -------
    Erd

    Raises
    ------
    BciError
        If a file cannot be read, the recordings share no electrode, or no trial is whole and
        clean with one second of signal before its cue.

    Examples
    --------
    Here `run` is a `Recording` in which imagining the right hand damps the rhythm at C3.

    >>> found = analyse(run, {"left": "left", "right": "right"})
    >>> found.trials
    {'left': 10, 'right': 10}
    >>> found.change("right").at("C3") < -50, found.laterality("right") > 0.5
    (True, True)
    """
    _check(classes, trial_s, reference)
    runs = [run.without_bad_channels() for run in read_all(recordings)]
    rows = [_live_rows(run) for run in runs]
    names = _shared(rows, channels)
    trials, cued, trial_s = _trials(runs, classes, trial_s)
    top_hz = min(_FREQS_HZ[1], 0.35 * min(run.rate_hz for run in runs))
    freqs_hz = np.arange(_FREQS_HZ[0], max(top_hz, _FREQS_HZ[0]) + 0.5, dtype=float)
    times_s: Floats = (
        np.arange(-round(_BASELINE_S / STEP_S), round(trial_s / STEP_S) + 1, dtype=float) * STEP_S
    )
    first = round(_MARGIN_S / STEP_S)

    powers: list[Powers] = []
    cues: list[str] = []
    for index, (run, live) in enumerate(zip(runs, rows, strict=True)):
        wavelets = Wavelets(freqs_hz, run.rate_hz, math.ceil(_BASELINE_S + trial_s + 2 * _MARGIN_S))
        for trial in (trial for trial in trials if trial.recording == index):
            epoch = _epoch(run, trial, wavelets.samples)
            picked = epoch[[live[channel] for channel in names]]
            common = epoch[list(live.values())] if reference == "average" else np.zeros((1, 1))
            if np.abs(picked).max() < _LARGEST_UV and np.abs(common).max() < _LARGEST_UV:
                power = wavelets.power(picked - common.mean(axis=0))
                powers.append(power[..., first : first + len(times_s)])
                cues.append(trial.name)

    clean = _clean(powers) if reject and powers else np.ones((len(powers), len(names)), np.bool_)
    usable = clean.mean(axis=1) > 0.5
    if not usable.any():
        raise BciError(
            _(
                "No whole, clean trial is marked {markers}. "
                "Check the markers, and that a second of signal comes before each cue."
            ).format(markers=", ".join(classes.values()))
        )
    means, by_trial = {}, {}
    for name in classes:
        if own := [i for i, cue in enumerate(cues) if cue == name and usable[i]]:
            means[name], by_trial[name] = _pool([powers[i] for i in own], clean[own], times_s)
    return Erd(names, freqs_hz, times_s, means, by_trial, cued - int(usable.sum()))


def _check(classes: Mapping[str, str], trial_s: float, reference: str) -> None:
    if not classes or len(set(classes.values())) < len(classes):
        raise BciError(_("ERD needs at least one class. Give each class a marker of its own."))
    if not _SHORTEST_TRIAL_S <= trial_s <= LONGEST_TRIAL_S:
        raise BciError(
            _("ERD needs trials of 1 to {most:g} seconds. Give another length.").format(
                most=LONGEST_TRIAL_S
            )
        )
    if reference not in ("recorded", "average"):
        raise BciError(f"There is no reference {reference!r}. Use 'recorded' or 'average'.")


def _live_rows(run: Recording) -> dict[str, int]:
    """Map each electrode to its row, unless it is flat or missing for most of the recording."""
    rows: dict[str, int] = {}
    sparse = run.samples_uv[:, :: max(1, run.samples_uv.shape[1] // 2000)]
    for row, label in enumerate(run.channels):
        with np.errstate(invalid="ignore"):
            steps = np.diff(sparse[row])
        alive = np.count_nonzero(np.isfinite(steps) & (steps != 0)) > len(steps) / 2
        if alive and not is_auxiliary(label):
            rows.setdefault(canonical(label) or label, row)
    return rows


def _shared(rows: list[dict[str, int]], wanted: Sequence[str] | None) -> tuple[str, ...]:
    labels = [name for live in rows for name in live] if wanted is None else wanted
    names = dict.fromkeys(canonical(label) or label for label in labels)
    shared = tuple(name for name in names if all(name in live for live in rows))
    if not (rows and shared):
        raise BciError(_("The recordings share no usable electrode. Choose ones from one headset."))
    return shared


def _trials(
    runs: Sequence[Recording], classes: Mapping[str, str], trial_s: float
) -> tuple[list[Trial], int, float]:
    """Return the trials of full length, how many were cued in all, and that length."""
    labels = {marker.label for run in runs for marker in run.markers}
    if not (present := {name: label for name, label in classes.items() if label in labels}):
        return [], 0, trial_s
    trials, left_out = find_trials(
        runs, present, trial_s, baseline_s=_BASELINE_S, shortest_s=_SHORTEST_TRIAL_S
    )
    usual_s = float(np.median([trial.duration_s for trial in trials] or [trial_s]))
    length_s = trial_s if usual_s > trial_s - _SLACK_S else usual_s
    whole = [trial for trial in trials if trial.duration_s > length_s - _SLACK_S]
    return whole, len(trials) + left_out, length_s


def _epoch(run: Recording, trial: Trial, size: int) -> Floats:
    """Cut a trial with its baseline and margins, shape (channels, `size`).

    A margin that would reach past an end of the recording, or across a join, is a reflection.
    """
    cue = round(trial.onset_s * run.rate_hz)
    gaps = [round(m.time_s * run.rate_hz) for m in run.markers if m.label == GAP_LABEL]
    first = round((trial.onset_s - _BASELINE_S - _MARGIN_S) * run.rate_hz)
    start = max(first, 0, *(gap for gap in gaps if gap <= cue))
    end = min(first + size, run.samples_uv.shape[1], *(gap for gap in gaps if gap > cue))
    margins = (start - first, first + size - end)
    return np.pad(run.samples_uv[:, start:end], ((0, 0), margins), "reflect")


def _clean(powers: Sequence[Powers]) -> NDArray[np.bool_]:
    """Flag what is neither flat nor an artefact, whatever the class: (trials, channels)."""
    usual = np.median([power.mean(axis=-1) for power in powers], axis=0)[..., None]
    levels = np.array([(power / np.maximum(usual, 1e-12)).mean(axis=1) for power in powers])
    return np.asarray((levels.max(axis=-1) < _ARTEFACT_RATIO) & (levels.mean(axis=-1) > 1e-6))


def _pool(
    powers: Sequence[Powers], clean: NDArray[np.bool_], times_s: Floats
) -> tuple[Powers, Powers]:
    """Return one class's entries of `Erd.power_uv2` and `Erd.by_trial_uv2`."""
    kept = clean | ~clean.any(axis=0)  # an electrode that is never clean is shown as it is
    weights = (kept / kept.sum(axis=0)).astype(np.float32)[..., None, None]
    mean = sum(power * weight for power, weight in zip(powers, weights, strict=True))
    spans = np.array([times_s < 0, times_s >= _REACTION_S], np.float32)
    spans /= spans.sum(axis=1, keepdims=True)
    by_trial = np.moveaxis(np.array([power @ spans.T for power in powers]), -1, 0)
    by_trial[:, ~kept] = np.nan
    return np.maximum(mean, np.float32(1e-12)), by_trial
