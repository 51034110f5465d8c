"""Finds what would let a decoder score well without decoding anything.

There are two such leaks. The same signal may stand on both sides of a cross-validation, as when a
run is given beside its own export (`find_copies`, `repeated_trials`). Or time alone may predict
the class, as when the classes were recorded in blocks (`in_blocks`, `order_warnings`).

Signals are compared by the phase of their whitened 8-28 Hz band, in differences between
electrodes. So a copy is found whatever its format, unit, reference, sampling rate or cut.
"""

from collections import Counter
from collections.abc import Sequence
from functools import cache
from itertools import combinations, pairwise

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray
from scipy import fft
from scipy.ndimage import uniform_filter1d

from bci.errors import CalibrationError
from bci.language import _
from bci.signal.channels import canonical, is_auxiliary
from bci.signal.recording import Floats, Recording, RecordingLike, as_recording
from bci.signal.trials import Trial

_Phases = NDArray[np.complex64]

_BAND_HZ = (8.0, 28.0)
_WHITENING_HZ = 0.5
_RATE_HZ = 64  # of the phases
_PROBE = 80  # samples of phase that are compared at a time: 1.25 s
_PROBES = 16
_CUE_JITTER = 4  # samples by which the cues of two copies may differ
_ALIKE = 0.75  # the coherence of a probe with its copy; unrelated EEG stays under 0.6
_TRANSIENT = 5.0


def find_copies(recordings: Sequence[RecordingLike]) -> list[tuple[int, int]]:
    """Find the recordings that hold the same signal, whole or in part.

    Parameters
    ----------
    recordings : sequence of Recording
        Those without an electrode in common are compared only if they have equally many.

    Returns
    -------
    list of tuple of int
        The indices of each such pair, the lower first. An overlap of less than about an eighth of
        the shorter recording is not found.
    """

    loaded = [as_recording(each) for each in recordings]

    @cache
    def phases(index: int, rows: tuple[int, ...]) -> tuple[_Phases, NDArray[np.bool_]]:
        return _phases(loaded[index], rows)

    copies = []
    for pair in combinations(range(len(recordings)), 2):
        short, long = sorted(pair, key=lambda index: loaded[index].duration_s)
        rows = _common_rows([loaded[short], loaded[long]])
        if rows and _occurs_in(*phases(short, rows[0]), phases(long, rows[1])[0]):
            copies.append(pair)
    return copies


def check_distinct(recordings: Sequence[RecordingLike]) -> None:
    """Refuse recordings of which two hold the same signal.

    Parameters
    ----------
    recordings : sequence of Recording
        All that a score will rest on, for training and for testing.

    Raises
    ------
    CalibrationError
        If `find_copies` finds a pair. The message names it.
    """
    loaded = [as_recording(each) for each in recordings]
    for one, other in find_copies(loaded):
        raise CalibrationError(
            _(
                "Recordings {one} and {other} hold the same signal, so trials would be "
                "tested after being learned. Give each recording once."
            ).format(one=loaded[one].path or one + 1, other=loaded[other].path or other + 1)
        )


def repeated_trials(recordings: Sequence[RecordingLike], trials: Sequence[Trial]) -> list[Trial]:
    """Find the trials whose signal an earlier trial has too, in the same recording or another.

    Parameters
    ----------
    recordings : sequence of Recording
    trials : sequence of Trial
        As `bci.signal.trials.find_trials` gives them for these recordings.

    Returns
    -------
    list of Trial
        Every copy but the first.
    """
    used = {i: as_recording(recordings[i]) for i in sorted({trial.recording for trial in trials})}
    rows = _common_rows(list(used.values()))
    if not rows:
        return []
    phases = {i: _phases(used[i], own) for i, own in zip(used, rows, strict=True)}
    judged, spans = [], []
    for trial in trials:
        phase, steady = phases[trial.recording]
        first, end = (round((trial.onset_s + s) * _RATE_HZ) for s in (0.1, trial.duration_s))
        starts = range(first, min(end - _PROBE, len(steady) - _CUE_JITTER), _PROBE // 2)
        if (start := next((at for at in starts if steady[at]), None)) is not None:
            judged.append(trial)
            spans.append(phase[:, start - _CUE_JITTER : start + _PROBE + _CUE_JITTER])
    if not judged:
        return []
    shifted = sliding_window_view(np.array(spans), _PROBE, axis=2)
    probes = shifted[:, :, _CUE_JITTER].reshape(len(judged), -1).conj()
    least = _ALIKE * (np.abs(probes) ** 2).sum(axis=1, keepdims=True)
    alike = np.zeros((len(judged), len(judged)), np.bool_)
    for shift in range(shifted.shape[2]):
        alike |= np.abs(probes @ shifted[:, :, shift].reshape(len(judged), -1).T) > least
    return [judged[row] for row in np.flatnonzero(np.tril(alike, -1).any(axis=1))]


def in_blocks(trials: Sequence[Trial], classes: Sequence[str]) -> bool:
    """Say whether some class was recorded apart from another, so that drift tells them apart.

    Parameters
    ----------
    trials : sequence of Trial
        In order of time.
    classes : sequence of str
        The classes that are scored against each other.

    Returns
    -------
    bool
        True where, for some two classes, the class changes at most a third as often as it would in
        random order, and clearly less often than chance allows.
    """
    for pair in combinations(classes, 2):
        names = [trial.name for trial in trials if trial.name in pair]
        counts, total = Counter(names), len(names)
        if len(counts) < 2 or total < 3:
            continue
        # The mean and variance of the Wald-Wolfowitz runs test.
        expected = 2 * counts[pair[0]] * counts[pair[1]] / total
        spread = (expected * (expected - 1) / (total - 1)) ** 0.5
        changes = sum(a != b for a, b in pairwise(names))
        if changes <= min(expected / 3, expected - 2.5 * spread):
            return True
    return False


def order_warnings(trials: Sequence[Trial], classes: Sequence[str]) -> list[str]:
    """Warn where the order of the cues lets time predict the class.

    Parameters
    ----------
    trials : sequence of Trial
        In order of time.
    classes : sequence of str
        The classes that are scored against each other.

    Returns
    -------
    list of str
        One sentence if the classes come in blocks or take strict turns, else none.
    """
    if in_blocks(trials, classes):
        return [
            _(
                "The cues come in long blocks of one class, so drift can pass for control. "
                "Record them in random order."
            )
        ]
    cues = [trial for trial in trials if trial.name in classes]
    later = zip(cues, cues[len(classes) :], strict=False)
    repeats = [a.name == b.name for a, b in later if a.recording == b.recording]
    if repeats and sum(repeats) >= 0.95 * len(repeats):
        return [
            _(
                "The cues take strict turns, so timing can pass for control. "
                "Record them in random order."
            )
        ]
    return []


def _common_rows(recordings: Sequence[Recording]) -> list[tuple[int, ...]]:
    """Return each recording's rows of up to four electrodes that all have; or nothing."""
    rows = [
        {(canonical(x) or x).lower(): i for i, x in enumerate(r.channels) if not is_auxiliary(x)}
        or {x.lower(): r.channels.index(x) for x in r.muscles}
        for r in recordings
    ]
    if not rows:
        return []
    if not set(rows[0]).intersection(*rows) and len({len(own) for own in rows}) == 1:
        # An export may have lost the names, and kept the order.
        rows = [{f"{place:04}": row for place, row in enumerate(own.values())} for own in rows]
    names = sorted(set(rows[0]).intersection(*rows))
    chosen = names[:: max(1, len(names) // 4)][:4]
    return [tuple(own[name] for name in chosen) for own in rows] if chosen else []


def _phases(recording: Recording, rows: Sequence[int]) -> tuple[_Phases, NDArray[np.bool_]]:
    """Reduce a recording to what every copy of it keeps.

    Returns the phases as unit complex numbers, shape (1 or 2, samples at `_RATE_HZ`), and whether
    a probe may start at each sample. It may not where the signal is flat or has a transient, since
    any two steps or spikes look alike.
    """
    length = int(recording.duration_s * _RATE_HZ)
    if length <= _PROBE or recording.rate_hz < 2 * _BAND_HZ[1]:
        return np.zeros((1, 0), np.complex64), np.zeros(0, np.bool_)
    signals = np.nan_to_num(recording.samples_uv[list(rows)], posinf=0, neginf=0).clip(-1e9, 1e9)
    if len(signals) > 1:
        signals = np.diff(signals, axis=0)[[0, -1][: len(signals) - 1]]
    # The time derivative has no offset to make a step at either end.
    slopes = np.diff(signals, axis=1, prepend=signals[:, :1])
    band = _whitened_band(slopes, recording.rate_hz)[:, :length]
    size = np.abs(band)
    level = size.sum(axis=0)
    windows = sliding_window_view(level, _PROBE)
    steady = windows.max(axis=1) < _TRANSIENT * windows.min(axis=1).clip(0.5 * windows.mean(axis=1))
    at = (np.arange(len(level)) * recording.rate_hz / _RATE_HZ).astype(int)
    moving = np.logical_or.reduceat(slopes.any(axis=0), at)
    steady &= sliding_window_view(moving, _PROBE).mean(axis=1) > 0.8
    return (band / np.maximum(size, 1e-30)).astype(np.complex64), steady


def _whitened_band(signals: Floats, rate_hz: float) -> NDArray[np.complex128]:
    """Return `_BAND_HZ` with a flat spectrum, as an analytic signal at `_RATE_HZ`."""
    seconds = fft.next_fast_len(int(signals.shape[1] / rate_hz) + 2)
    low, high = (round(edge_hz * seconds) for edge_hz in _BAND_HZ)
    band = fft.rfft(signals, round(seconds * rate_hz))[:, low:high]
    # Whitening keeps a steady rhythm or a test tone, which any two recordings share, from deciding.
    power = uniform_filter1d(np.abs(band) ** 2, max(round(_WHITENING_HZ * seconds), 9), axis=1)
    taper = np.sin(np.linspace(0, np.pi, band.shape[1])) ** 0.5
    return np.asarray(fft.ifft(band * taper / np.sqrt(power.clip(1e-30)), seconds * _RATE_HZ))


def _occurs_in(phases: _Phases, steady: NDArray[np.bool_], other: _Phases) -> bool:
    """Say whether two or more probes of `phases` are found anywhere in `other`."""
    starts = np.flatnonzero(steady)
    if not len(starts) or len(other) != len(phases) or other.shape[1] < _PROBE:
        return False
    starts = starts[np.linspace(0, len(starts) - 1, _PROBES + 2).astype(int)[1:-1]]
    size = fft.next_fast_len(other.shape[1])
    spectrum = fft.fft(other, size)
    found = 0
    for start in starts:
        probe = phases[:, start : start + _PROBE]
        match = fft.ifft((spectrum * fft.fft(probe, size).conj()).sum(axis=0))
        found += bool(np.abs(match).max() > _ALIKE * (np.abs(probe) ** 2).sum())
        if found == 2:
            return True
    return False
