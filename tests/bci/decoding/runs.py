"""Simulated runs with cues, and the scores of a stream."""

import numpy as np

from bci import Marker, Recording
from bci.inputs.sources import SimulatedPatient

SIDES = {"left": "left", "right": "right"}
WITH_REST = SIDES | {"rest": "rest"}


def shuffled(seed, **counts):
    cues = [name for name, count in counts.items() for _ in range(count)]
    return np.random.default_rng(seed).permutation(cues).tolist()


def simulated(cues, *, profile="good", seed=0, between_s=3, **options):
    patient = SimulatedPatient(profile, seed=seed, speed=None, **options)
    rate_hz = patient.info.rate_hz
    parts, markers = [patient.take(round(5 * rate_hz))], []
    for name in cues:
        markers.append(Marker(sum(part.shape[1] for part in parts) / rate_hz, name))
        patient.follow(name)
        parts.append(patient.take(round(4 * rate_hz)))
        patient.follow(None)
        parts.append(patient.take(round(between_s * rate_hz)))
    return Recording(rate_hz, list(patient.info.channels), np.hstack(parts), markers)


def decoded(model, recording, **strictness):
    return model.start(recording.channels, recording.rate_hz, **strictness).push(
        recording.samples_uv
    )


def recalls(steps, recording, classes):
    """For each class, the share of its trials whose mean probability favours it."""
    right = {name: [] for name in classes}
    for marker in recording.markers:
        for name in (name for name, label in classes.items() if label == marker.label):
            during = [s for s in steps if 1.5 <= s.time_s - marker.time_s <= 4]
            totals = {each: sum(s.probabilities[each] for s in during) for each in classes}
            right[name].append(max(totals, key=totals.get) == name)
    return {name: np.mean(values) for name, values in right.items()}


def accuracy(steps, recording, classes):
    return np.mean(list(recalls(steps, recording, classes).values()))


def first_commands(steps, recording):
    """(cue, the first command of its trial or None)."""
    sent = [step for step in steps if step.command]
    return [
        (m.label, next((s.command for s in sent if 0.75 < s.time_s - m.time_s <= 4.5), None))
        for m in recording.markers
    ]
