"""Puts back the samples of a file's short losses, so that its trials and its clock stay whole."""

from collections import Counter
from dataclasses import replace

import numpy as np

from bci.inputs.formats.raw_recording import RawRecording
from bci.language import _
from bci.signal.bridging import BRIDGED_LABEL, bridge, longest
from bci.signal.markers import GAP_LABEL, Marker


def bridge_losses(draft: RawRecording, markers: list[Marker], names: list[str]) -> list[Marker]:
    """Fill each short loss in `draft`, and return `markers` with a bridged span for its gap."""
    rate_hz, total = draft.rate_hz, draft.values.shape[1]
    gaps = {round(m.time_s * rate_hz) for m in markers if m.label == GAP_LABEL}
    causes = Counter(round(m.time_s * rate_hz) for m in draft.markers if m.label == GAP_LABEL)
    short = {}
    for loss in draft.losses:
        at, count = round(loss.time_s * rate_hz), round(loss.length_s * rate_hz)
        # A gap with a second cause, such as the join of two runs, is more than this loss.
        alone = at in gaps and causes[at] == 1
        if alone and 0 < count <= longest(rate_hz) and 0 < at < total - count * loss.has_rows:
            short[at] = (count, loss.has_rows)
    if not short:
        return markers
    absent = np.zeros(total + 1, np.int64)
    for at, (count, has_rows) in short.items():
        absent[at] = 0 if has_rows else count
    shift = np.cumsum(absent)
    values = np.full((len(names), total + shift[-1]), np.nan)
    values[:, np.arange(total) + shift[:-1]] = draft.values
    spans = {at + int(shift[at - 1]): count for at, (count, _has_rows) in short.items()}
    lost = np.concatenate([np.arange(first, first + count) for first, count in spans.items()])
    values[:, lost] = np.nan
    # Only these samples: a cell that has no value stays NaN, and each decoder bridges that itself.
    values[:, lost] = bridge(values, rate_hz, names)[0][:, lost]
    draft.values = values
    note = _("Short losses of signal were bridged: {count}, {share:.1%} of the samples.")
    draft.notes.append(note.format(count=len(spans), share=len(lost) / values.shape[1]))

    def moved(marker: Marker) -> Marker:
        first = min(round(marker.time_s * rate_hz), total)
        last = min(max(round((marker.time_s + marker.duration_s) * rate_hz) - 1, first), total)
        longer_s = int(shift[last] - shift[first]) / rate_hz
        time_s = marker.time_s + int(shift[first]) / rate_hz
        return replace(marker, time_s=time_s, duration_s=marker.duration_s + longer_s)

    kept = [m for m in markers if m.label != GAP_LABEL or round(m.time_s * rate_hz) not in short]
    bridged = [Marker(at / rate_hz, BRIDGED_LABEL, count / rate_hz) for at, count in spans.items()]
    return sorted([*map(moved, kept), *bridged], key=lambda marker: marker.time_s)
