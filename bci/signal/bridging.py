"""Fills short losses of signal, so that one lost packet neither voids a trial nor rings a filter.

`bridge` fills a whole recording, and `Bridge` a stream. A straight line across a hole would leave a
click wherever there is hum or a strong rhythm. So a hole is filled with what the intact electrodes
and the last second predict, by least-squares autoregressive interpolation.
"""

from collections.abc import Sequence

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from bci.signal.channels import is_muscle
from bci.signal.recording import Floats

BRIDGED_LABEL = "bridged BAD_gap"
"""The label of a span whose samples were lost, and filled in.

It does not start with "bad", so trials across it count, here and in MNE. It holds the label of a
gap, so a program that searches the labels for lost signal still finds every loss.
"""

LONGEST_S = 0.05
"""The longest loss that is bridged. It may be twice that where most channels are intact."""

Mask = NDArray[np.bool_]
_Runs = tuple[NDArray[np.intp], NDArray[np.intp], NDArray[np.intp]]

_LARGEST_UV = 1e12
_CONTEXT_S, _MOST_CONTEXT = 1.0, 600
_MEMORY_S, _MOST_ORDER = 0.12, 32
_HELPERS = 8
_PREDICTED_PER_S = 40  # further holes keep their straight line, which bounds the time spent
_ZEROS_BY_CHANCE = 1e-8
_ZERO_JUMP = 12.0  # in the channel's usual steps from one sample to the next
_BLOCK = 2**22


def longest(rate_hz: float) -> int:
    """Return how many samples in a row can be bridged at this rate."""
    return max(1, int(LONGEST_S * rate_hz + 0.5))


def bridge(
    samples_uv: Floats, rate_hz: float, channels: Sequence[str] = ()
) -> tuple[Floats, list[tuple[int, int]]]:
    """Fill every loss of up to `LONGEST_S` in a signal.

    Parameters
    ----------
    samples_uv : ndarray, shape (channels, samples)
        A lost sample is NaN, or part of a packet of zeros. This array is not changed.
    rate_hz : float
        The sampling rate.
    channels : sequence of str
        The rows' names. A muscle's zeros are left alone, since a resting one may give them.

    Returns
    -------
    filled_uv : ndarray, shape (channels, samples)
        Longer losses are as they were. It is `samples_uv` itself where nothing was filled.
    spans : list of (int, int)
        The first sample and the length of each span in which some channel was filled.
    """
    filled_uv, found = samples_uv, np.zeros(samples_uv.shape[1], bool)
    size = max(_BLOCK // max(len(samples_uv), 1), 2 * _MOST_CONTEXT)
    for first in range(0, samples_uv.shape[1], size):
        start = max(first - _MOST_CONTEXT, 0)
        span = slice(start, first + size + 4 * longest(rate_hz))
        if not (lost := missing(filled_uv[:, span], channels)).any():
            continue
        block = np.array(filled_uv[:, span], np.float64)
        if (filled := fill(block, lost, rate_hz)).any():
            filled_uv = samples_uv.copy() if filled_uv is samples_uv else filled_uv
            filled_uv[:, span] = block
            found[span] |= filled.any(axis=0)
    return filled_uv, spans(found)


class Bridge:
    """Fills a stream's short losses. It holds samples back only while such a loss is still open."""

    def __init__(self, channels: Sequence[str], rate_hz: float) -> None:
        self._channels, self._rate_hz = channels, rate_hz
        self._kept_uv = np.empty((len(channels), 0))
        self._held = np.zeros((len(channels), 0), bool)

    @property
    def held(self) -> int:
        """How many samples are waiting for a loss to end."""
        return int(self._held.shape[1])

    def push(self, samples_uv: Floats) -> tuple[Floats, Mask]:
        """Take (channels, samples). Return those that are settled, and which were filled."""
        given = self._kept_uv.shape[1] - self.held
        signal_uv = np.hstack([self._kept_uv, samples_uv])
        filled = np.zeros(signal_uv.shape, bool)
        filled[:, given : given + self.held] = self._held
        end = signal_uv.shape[1]
        if not (np.isfinite(fresh := signal_uv[:, given:]).all() and fresh.all()):
            lost = missing(signal_uv, self._channels)
            filled |= fill(signal_uv, lost, self._rate_hz, since=given)
            _rows, firsts, ends = _runs(lost)
            still_open = (ends == end) & _are_short(lost, firsts, ends, self._rate_hz)
            end = max(given, int(firsts[still_open].min(initial=end)))
        self._kept_uv = signal_uv[:, max(0, end - _context(self._rate_hz)) :]
        self._held = filled[:, end:]
        return signal_uv[:, given:end].copy(), filled[:, given:end]

    def restart(self) -> tuple[Floats, Mask]:
        """Forget the signal so far, as at a gap, and return what was held back as it is."""
        held = self._kept_uv[:, self._kept_uv.shape[1] - self.held :], self._held
        self._kept_uv, self._held = self._kept_uv[:, :0], self._held[:, :0]
        return held


def missing(samples_uv: Floats, channels: Sequence[str] = ()) -> Mask:
    """Mark the samples of (channels, samples) that have no value, or are a packet of zeros."""
    lost: Mask = ~(np.abs(samples_uv) < _LARGEST_UV)
    zero = samples_uv == 0
    zero[[row for row, name in enumerate(channels) if is_muscle(name)]] = False
    if samples_uv.shape[1] < 16 or not zero.any():
        return lost
    rows, firsts, ends = _runs(zero)
    recent = np.where(lost | zero, np.nan, samples_uv)[:, -_MOST_CONTEXT:]
    steps = np.sort(np.abs(np.diff(recent)))
    counts = np.isfinite(steps).sum(axis=1)
    usual_step = steps[np.arange(len(steps)), counts // 2]
    # A coarse converter gives runs of zeros too, but then it also repeats its other values.
    repeating = ((steps == 0).sum(axis=1) + 1) / (counts + 1)
    edges = np.abs(np.pad(samples_uv, ((0, 0), (1, 1)), constant_values=np.nan))
    jump = np.fmin(edges[rows, firsts], edges[rows, ends + 1])
    sudden = (jump > _ZERO_JUMP * usual_step[rows]) & (usual_step[rows] > 0)
    repeating[(repeating > 0.1) | (counts < 16)] = 1.0
    packet = sudden | (repeating[rows] ** (ends - firsts) < _ZEROS_BY_CHANCE)
    for row, first, end in zip(rows[packet], firsts[packet], ends[packet], strict=True):
        lost[row, first:end] = True
    return lost


def fill(
    signal_uv: Floats, lost: Mask, rate_hz: float, *, since: int = 0, to_end: bool = False
) -> Mask:
    """Fill the short holes of (channels, samples) in place, and mark the samples that were filled.

    Only holes that reach the sample `since` are filled. With `to_end`, so is one that is still open
    at the last sample.
    """
    rows, firsts, ends = _runs(lost)
    total, filled = signal_uv.shape[1], np.zeros(lost.shape, bool)
    short = _are_short(lost, firsts, ends, rate_hz) & (firsts > 0) & (ends >= since)
    short &= to_end or ends < total
    holes: dict[tuple[int, int], list[int]] = {}
    for row, first, end in np.column_stack((rows, firsts, ends))[short].tolist():
        holes.setdefault((first, end), []).append(row)
        filled[row, first:end] = True
    for row in np.unique(rows[short]).tolist():
        known = np.flatnonzero(~lost[row])
        wanted = np.flatnonzero(filled[row])
        signal_uv[row, wanted] = np.interp(wanted, known, signal_uv[row, known])
    allowed = 4 + round(_PREDICTED_PER_S * (total - since) / rate_hz)
    longest_first = sorted(holes, key=lambda hole: hole[0] - hole[1])
    unfilled = lost & ~filled
    for first, end in sorted(longest_first[:allowed]):
        _predict(signal_uv, lost, unfilled, holes[first, end], slice(first, end), rate_hz)
    return filled


def spans(flags: Mask) -> list[tuple[int, int]]:
    """Return the first index and the length of each run of True in `flags`, shape (samples,)."""
    _rows, firsts, ends = _runs(flags[None])
    return list(zip(firsts.tolist(), (ends - firsts).tolist(), strict=True))


def _runs(flags: Mask) -> _Runs:
    """Return the row, the first index and the end of each run of True."""
    padded = np.zeros((len(flags), flags.shape[1] + 2), bool)
    padded[:, 1:-1] = flags
    rows, edges = np.nonzero(padded[:, 1:] != padded[:, :-1])
    return rows[::2], edges[::2], edges[1::2]


def _are_short(
    lost: Mask, firsts: NDArray[np.intp], ends: NDArray[np.intp], rate_hz: float
) -> Mask:
    """Mark the runs that can be bridged. The other electrodes vouch for a longer one."""
    crowded = np.append(0, np.cumsum(2 * lost.sum(axis=0) >= len(lost)))
    most = longest(rate_hz)
    return np.asarray((ends - firsts <= 2 * most) & (crowded[ends] - crowded[firsts] <= most))


def _context(rate_hz: float) -> int:
    return min(round(_CONTEXT_S * rate_hz), _MOST_CONTEXT)


def _predict(
    signal_uv: Floats, lost: Mask, unfilled: Mask, rows: list[int], hole: slice, rate_hz: float
) -> None:
    """Replace the straight line across one hole of some rows with a prediction, if one can be."""
    order = min(round(_MEMORY_S * rate_hz), _MOST_ORDER)
    start = max(0, hole.start - _context(rate_hz))
    start += int(np.flatnonzero(unfilled[rows, start : hole.start].any(axis=0)).max(initial=-1)) + 1
    following = np.asarray(lost[rows, hole.stop : hole.stop + order].any(axis=0))
    stop = hole.stop + int(np.flatnonzero(following).min(initial=len(following)))
    before, count = hole.start - start, hole.stop - hole.start
    if before < 3 * order:
        return
    local = signal_uv[:, start:stop]
    intact = ~(unfilled[:, start:stop].any(axis=1) | lost[:, hole.start : stop].any(axis=1))
    expected = local[rows, :before].mean(axis=1, keepdims=True)
    if intact.any():
        expected = expected + _from_neighbours(local[rows] - expected, local[intact], before)
    rest = local[rows] - expected
    rest[:, before : before + count] = _from_past(rest, before, count, order)
    low, high = (pick(local[rows], axis=1, keepdims=True) for pick in (np.min, np.max))
    guess = (rest + expected)[:, before : before + count]
    signal_uv[rows, hole] = np.clip(guess, 1.5 * low - 0.5 * high, 1.5 * high - 0.5 * low)


def _from_neighbours(wanted: Floats, others: Floats, before: int) -> Floats:
    """Regress each wanted row on the rows most like it, over the first `before` samples."""
    others = others - others[:, :before].mean(axis=1, keepdims=True)
    # Fitted on the steps between samples, since each electrode drifts by itself.
    steps = np.diff(others[:, :before])
    sizes = np.linalg.norm(steps, axis=1, keepdims=True) + 1e-12
    steps, others = steps / sizes, others / sizes
    likeness = steps @ np.diff(wanted[:, :before]).T
    best = np.argsort(-np.abs(likeness).sum(axis=1))[:_HELPERS]
    gram = steps[best] @ steps[best].T + 1e-3 * np.eye(len(best))
    return np.asarray(np.linalg.solve(gram, likeness[best]).T @ others[best])


def _from_past(signal: Floats, before: int, count: int, order: int) -> Floats:
    """Return the `count` samples after `before` that one autoregressive model finds most likely.

    The rows share the model, so filling them commutes with any spatial filter.
    """
    past = signal[:: -(-len(signal) // _HELPERS), :before]
    past = past / (np.diff(past).std(axis=1, keepdims=True) + 1e-12)
    lagged = sliding_window_view(past, order + 1, axis=1).reshape(-1, order + 1)
    gram = lagged.T @ lagged
    ridge = (1e-4 * len(lagged) + 1e-10 * gram[0, 0]) * np.eye(order)
    taps = np.append(-np.linalg.solve(gram[:-1, :-1] + ridge, gram[:-1, -1]), 1.0)
    known = signal[:, before - order :].copy()
    known[:, order : order + count] = 0.0
    equations = np.arange(known.shape[1] - order)[:, None]
    errors = np.zeros((len(equations), known.shape[1]))
    errors[equations, equations + np.arange(order + 1)] = taps
    unknown = errors[:, order : order + count]
    normal = unknown.T @ unknown + 1e-9 * np.eye(count)
    return np.asarray(-np.linalg.solve(normal, unknown.T @ errors @ known.T).T)
