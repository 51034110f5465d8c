"""What time stamps and packet counters tell: the rate, and where signal was lost."""

from collections.abc import Iterable, Mapping

import numpy as np
from numpy.typing import NDArray

from bci.errors import FormatError
from bci.inputs.formats.machinery import limits
from bci.language import _
from bci.signal.recording import Floats

_USUAL_RATES_HZ = (
    *(50, 64, 100, 125, 128, 160, 200, 220, 240, 250, 256, 300, 400, 500, 512, 600, 1000, 1024),
    *(1200, 1600, 2000, 2048, 2400, 4000, 4096, 4800, 5000, 8000, 10000, 16000),
)
_MOST_ASTRAY = 24  # samples by which a packet may be out of its place
_SETTLE_S = 2.0
_LONGEST_BURST_S = 1.1
_LEAST_GAP_WITH_JITTER_S = 0.1


def date_unit_s(times: Floats) -> float | None:
    """Return the unit in which stamps give a date between 1998 and 2096, if there is one."""
    middle = abs(float(np.nanmedian(times))) if np.isfinite(times).any() else 0.0
    return next((unit_s for unit_s in (1.0, 1e-3, 1e-6, 1e-9) if 9e8 < middle * unit_s < 4e9), None)


def rough_period(times: Floats) -> float:
    """Estimate the time between samples despite bursts and gaps, or return 0 if it is unknown."""
    stride = max(1, min(len(times) // 8, 500))
    steps = times[stride:] - times[:-stride]
    steps = steps[np.isfinite(steps)]
    return max(float(np.median(steps)) / stride, 0.0) if len(steps) else 0.0


def clock_gaps(times_s: Floats, *, least_s: float = 0.0) -> list[int]:
    """List the samples at which the clock jumps, forward or back, and stays there.

    Samples that come in a burst are stamped late, but the delay then shrinks again. After lost
    samples it does not: so a gap is a step in the least delay.
    """
    period_s = _period_s(times_s)
    at = np.flatnonzero(np.isfinite(times_s))
    if not period_s or len(at) < 3:
        return []
    delay_s = times_s[at] - at * period_s
    steps_s = np.abs(np.diff(delay_s))
    jitter_s = float(np.percentile(steps_s, 95, method="lower"))
    exact = jitter_s < 0.3 * period_s or _on_grid(np.diff(times_s[at]), period_s)
    limit_s = max(least_s, 0.7 * period_s if exact else _LEAST_GAP_WITH_JITTER_S)
    span = 3 if exact else int(np.clip(_SETTLE_S / period_s, 3, 4096))
    gaps: list[int] = []
    since = 0
    for i in np.flatnonzero(steps_s > limit_s) + 1:
        after = delay_s[i : i + span]
        step_s = abs(after.min() - delay_s[max(i - span, since) : i].min())
        unsettled = not exact and (len(after) < span or i - since < span)
        if step_s > (max(limit_s, _LONGEST_BURST_S) if unsettled else limit_s):
            gaps.append(int(at[i]))
            since = int(i)
    return gaps


def _period_s(times_s: Floats) -> float:
    steps_s = np.diff(times_s)
    steps_s = steps_s[np.abs(steps_s) < _LONGEST_BURST_S]
    if not (rough_s := rough_period(np.cumsum(steps_s))):
        return 0.0
    # A steady clock shows its period in each step, however many gaps it has.
    usual_s = float(np.median(steps_s))
    steady = np.abs(steps_s - usual_s) < 0.3 * usual_s
    is_steady = steady.mean() > 0.95 or (steady.mean() > 0.5 and _on_grid(steps_s, usual_s))
    return float(steps_s[steady].mean()) if is_steady else rough_s


def _on_grid(steps_s: Floats, period_s: float) -> bool:
    """Say whether nearly all steps are whole periods, as a steady clock's are despite losses."""
    periods = steps_s / period_s
    return bool(((np.abs(periods - periods.round()) < 0.3) & (periods > 0.5)).mean() > 0.995)


def measured_rate_hz(
    times_s: Floats, gaps: list[int], counted: Mapping[int, int] | None = None
) -> float | None:
    """Return the rate that the time stamps between `gaps` give, if they give one.

    `counted` has losses of a known length, across which the samples are still numbered.
    """
    lost = np.zeros(len(times_s))
    lost[list(counted or {})] = list((counted or {}).values())
    numbers = np.arange(len(times_s)) + np.cumsum(lost)
    samples, span_s = 0, 0.0
    for part, own in zip(np.split(times_s, gaps), np.split(numbers, gaps), strict=True):
        if len(at := np.flatnonzero(np.isfinite(part))) > 1:
            # A fitted line, since the first and the last stamp may each be a burst late.
            centred = own[at] - own[at].mean()
            slope = float(centred @ (part[at] - part[at[0]]) / (centred @ centred))
            samples, span_s = samples + len(at), span_s + slope * len(at)
    return samples / span_s if 0 < span_s < np.inf else None


def choose_rate(
    stated_hz: float | None, measured_hz: float | None, device_hz: float | None = None
) -> tuple[float, list[str]]:
    """Return the rate to read at, and the notes on it.

    A stated rate holds. Next comes the device's usual one, unless the stamps are over 2% from it.
    Last comes the measured one, rounded to a usual rate within 1%.
    """
    rate_hz = stated_hz or device_hz
    agrees = bool(rate_hz and (not measured_hz or abs(measured_hz / rate_hz - 1) <= 0.02))
    if stated_hz:
        rate_hz = stated_hz
        text = _("It is read at {rate:g} Hz, but its time stamps give {measured:.4g} Hz.")
        notes = [] if agrees else [text]
    elif device_hz and agrees:
        rate_hz = device_hz
        notes = [_("No rate is stated; the device's usual {rate:g} Hz is assumed.")]
    elif measured_hz:
        usual = min(_USUAL_RATES_HZ, key=lambda rate: abs(rate - measured_hz))
        rate_hz = float(usual) if abs(measured_hz / usual - 1) < 0.01 else round(measured_hz, 3)
        notes = [_("No rate is stated; {rate:g} Hz was worked out from the time stamps.")]
    else:
        raise FormatError(
            _("It states no sampling rate and has no usable times. Give one, as in --rate 250.")
        )
    limits.check_rate(rate_hz)
    return rate_hz, [note.format(rate=rate_hz, measured=measured_hz) for note in notes]


def counter_gaps(counter: Floats, *, slack: int = 0) -> dict[int, int] | None:
    """Map each sample at which a packet counter skips to how many were lost just before it.

    It is None for a column that does not count.
    Counters wrap round, step by two (Cyton with Daisy) or repeat (Ganglion, Muse).
    """
    steps = np.diff(counter)
    forward, back = steps > 0, steps < 0
    if forward.sum() < 2:
        return None
    usual = _commonest(steps[forward])
    step = usual + slack
    skips = steps > step
    if back.any():
        top, bottom = _commonest(counter[:-1][back]), _commonest(counter[1:][back])
        skips |= back & ((counter[:-1] < top - step) | (counter[1:] > bottom + step))
        steps = np.where(back, steps + top - bottom + usual, steps)
        # A count past the usual top is some other value, as an EPOC's battery level is.
        skips |= back & (steps > 1.5 * step) & (counter[:-1] <= top) & (counter[1:] >= bottom)
    if skips.sum() + back.sum() > 0.3 * forward.sum():
        return None
    repeats = _commonest(np.diff(np.flatnonzero(forward | back)).astype(np.float64))
    lost = np.clip((steps[skips] / usual - 1).round() * repeats, 0, 1e9)
    return {int(at) + 1: int(n) for at, n in zip(np.flatnonzero(skips), lost, strict=True)}


def packet_order(counter: Floats, values: Floats) -> NDArray[np.intp] | None:
    """Return the samples to keep, in order, where some came twice or early. Otherwise None.

    A count that comes again must bring the same `values`, shape (channels, samples). If it does
    not, the counter has started afresh or counts several samples at a time, and nothing is moved.
    """
    steps = np.diff(counter)
    if len(steps) < 8 or not np.isfinite(steps).all() or (usual := _commonest(steps)) <= 0:
        return None
    whole_round = np.ptp(counter) + usual
    # A counter that wraps round may go back across its top, as well as forward.
    steps = np.where(steps < -whole_round / 2, steps + whole_round, steps)
    steps = np.where(steps > whole_round - _MOST_ASTRAY * usual, steps - whole_round, steps)
    if not 0 >= steps.min() >= -_MOST_ASTRAY * usual:
        return None
    counts = np.cumsum([0.0, *steps])
    _counts, kept, copies = np.unique(counts, return_index=True, return_inverse=True)
    again = np.flatnonzero(kept[copies] != np.arange(len(counts)))
    alike = np.array_equal(values[:, again], values[:, kept[copies[again]]], equal_nan=True)
    return kept if alike else None


def lost_by_clock(times_s: Floats, gaps: Iterable[int], rate_hz: float) -> dict[int, int]:
    """Map each of `gaps` to the samples that the clock skips there, or to 0 where it goes back."""
    steps = {at: (times_s[at] - times_s[at - 1]) * rate_hz for at in gaps}
    return {at: round(step) - 1 if 1 < step < 1e9 else 0 for at, step in steps.items()}


def lost_between_blocks(starts_s: Floats, block_samples: int, rate_hz: float) -> dict[int, int]:
    """Map the first sample of each block that does not follow the last to the samples lost."""
    lost = np.diff(starts_s) * rate_hz - block_samples
    jumps = np.flatnonzero(np.abs(lost) > 0.7).tolist()
    return {(i + 1) * block_samples: round(np.clip(lost[i], 0, 1e9)) for i in jumps}


def _commonest(values: NDArray[np.float64]) -> float:
    kinds, counts = np.unique(values, return_counts=True)
    return float(kinds[counts.argmax()])
