"""Turns a recording made elsewhere into a session's own files and events."""

from collections.abc import Mapping
from contextlib import closing
from pathlib import Path

from bci.events import Cue, Event, Origin, Outcome
from bci.inputs.formats import Recorder
from bci.signal.recording import Recording
from bci.signal.trials import find_trials

_BLOCK_SAMPLES = 65_536


def copy(recording: Recording, path: Path) -> None:
    """Write the samples and markers as BrainVision, without electrodes that are marked bad."""
    recording = recording.without_bad_channels()
    with closing(Recorder(path, recording.channels, recording.rate_hz)) as recorder:
        for start in range(0, recording.samples_uv.shape[1], _BLOCK_SAMPLES):
            recorder.write(recording.samples_uv[:, start : start + _BLOCK_SAMPLES])
        for marker in recording.markers:
            recorder.mark(marker.time_s, marker.label, marker.duration_s)


def trial_events(
    recording: Recording,
    markers: Mapping[str, str],
    *,
    trial_s: float,
    origin: Origin,
    start_s: float,
    first_trial: int,
) -> list[Event]:
    """Return a `Cue` and an `Outcome` for each trial that a calibration would find."""
    labels = {marker.label for marker in recording.markers}
    # Of several files, one may lack a class.
    cued = {name: marker for name, marker in markers.items() if marker in labels}
    trials = find_trials([recording], cued, trial_s)[0] if cued else []
    events: list[Event] = []
    for number, trial in enumerate(trials, first_trial):
        cue_s, name = start_s + trial.onset_s, trial.name
        events.append(Cue(cue_s, number, name, trial.duration_s, movement=name))
        events.append(Outcome(cue_s + trial.duration_s, number, name, "recorded", origin))
    return events
