"""Has a learner learn again from what was stored of a session."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING

from bci.events import Cue, Event, Paused, Resumed, SignalJudged
from bci.signal.markers import GAP_LABEL, is_bad
from bci.signal.trials import find_trials
from game.therapy.events import InputChanged
from game.therapy.wiring import WIRED_EVENTS, WiredDecoder

if TYPE_CHECKING:
    from bci import Learner, Recording

PLAY_EVENTS = (*WIRED_EVENTS, SignalJudged, InputChanged)
"""What `teach_again` needs of a stored session."""

_LONGEST_PUSH_S = 10.0
"""A long recording is left on the disk, so it is decoded a piece at a time."""


class _Gap(Event):
    """Signal was lost just before this time."""


def teach_again(learner: "Learner", recording: "Recording", events: Iterable[Event]) -> None:
    """Run a stored game through the learner, as it ran live. A trial left open teaches nothing."""
    rate_hz = recording.rate_hz
    live = WiredDecoder(learner.start(recording.channels, rate_hz), rate_hz, learner.classes)
    gaps = [_Gap(marker.time_s) for marker in recording.markers if marker.label == GAP_LABEL]
    length, at, paused = recording.samples_uv.shape[1], 0, False
    left_out: set[str] = set()

    def sample(event: Event) -> int:
        return math.ceil(event.time_s * rate_hz - 1e-6)

    def push(until: int) -> None:
        size, end = round(_LONGEST_PUSH_S * rate_hz), min(until, length)
        for first in () if paused else range(at, end, size):
            list(live.push(recording.samples_uv[:, first : min(first + size, end)]))

    for event in sorted([*events, *gaps], key=sample):
        # The last trial of a replay may end a rounding error after its last sample.
        if isinstance(event, InputChanged) or sample(event) > length + 1:
            break
        push(sample(event))
        at = sample(event)
        if isinstance(event, Cue) and event.placement and not event.teaches:
            # A target at the side kept the trial from `any`. Other focuses are deaf to that.
            event = replace(event, teaches=learner.focus != "any")
        live.hear(event)
        if isinstance(event, SignalJudged) and event.left_out.keys() - left_out:
            left_out.update(event.left_out)
            live.leave_out(list(event.left_out))
        if isinstance(event, Paused | Resumed):
            paused = isinstance(event, Paused)
        if isinstance(event, Resumed | _Gap):
            live.skip_gap()
    push(length)
    live.finish()


def teach_calibration(learner: "Learner", run: "Recording", trial_s: float) -> None:
    """Learn from a run whose cues are named by class, as `by_class` gives it.

    A run of one class, or of classes in blocks, is passed over: its drift would pass for imagery.
    """
    from bci.decoding.leaks import in_blocks

    cued = {marker.label for marker in run.markers}
    classes = {name: name for name in learner.classes if name in cued}
    if len(classes) > 1 and not in_blocks(find_trials([run], classes, trial_s)[0], list(classes)):
        learner.learn_from(run, classes=classes, trial_s=trial_s)


def by_class(recording: "Recording", markers: Mapping[str, str]) -> "Recording":
    """Return a recording with its cues renamed to their classes and its bad spans kept."""
    names = {marker: name for name, marker in markers.items()}
    kept = [m for m in recording.markers if m.label in names or is_bad(m.label)]
    return replace(recording, markers=[replace(m, label=names.get(m.label, m.label)) for m in kept])
