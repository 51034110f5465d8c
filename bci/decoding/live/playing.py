"""Plays a recording and its trials to a live decoder, as a session would have."""

from collections.abc import Sequence

from bci.decoding.live.protocol import Decoding, Step
from bci.signal.markers import GAP_LABEL
from bci.signal.recording import Recording
from bci.signal.trials import Trial

_CLOSE, _GAP, _OPEN = range(3)  # their order when they fall on one sample


def gap_edges(recording: Recording) -> list[int]:
    """Return the samples that do not follow the one before: where each gap begins and ends."""
    gaps = [m for m in recording.markers if m.label == GAP_LABEL]
    edges_s = {at_s for m in gaps for at_s in (m.time_s, m.time_s + m.duration_s)}
    return sorted({round(at_s * recording.rate_hz) for at_s in edges_s})


def play(
    live: Decoding, recording: Recording, trials: Sequence[Trial], *, warm_up: bool = False
) -> list[Step]:
    """Push a recording up to its last trial's end, telling of each gap, cue and class in turn."""
    moments = [(sample, _GAP, 0) for sample in gap_edges(recording)]
    for place, trial in enumerate(trials):
        for at_s, kind in ((trial.onset_s, _OPEN), (trial.onset_s + trial.duration_s, _CLOSE)):
            moments.append((round(at_s * recording.rate_hz), kind, place))
    steps: list[Step] = []
    pushed = 0
    for sample, kind, place in sorted(moments):
        steps += live.push(recording.samples_uv[:, pushed : max(pushed, sample)])
        pushed = max(pushed, sample)
        if kind == _GAP:
            live.skip_gap()
        elif kind == _OPEN:
            live.open_trial(trials[place].duration_s, warm_up=warm_up)
        else:
            live.close_trial(trials[place].name)
            if place == len(trials) - 1:
                break
    return steps
