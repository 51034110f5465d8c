"""Cued trials of a simulated patient, played into a learner."""

from dataclasses import dataclass

import numpy as np

from bci.inputs.sources import SimulatedPatient

CHANNELS = ("F7", "F8", "FC3", "FC4", "C3", "Cz", "C4", "CP3", "CP4")
RATE = 128


@dataclass
class Trial:
    name: str
    pause_uv: np.ndarray
    samples_uv: np.ndarray


def blocks(names, count, seed=0):
    rng = np.random.default_rng(seed)
    return [name for _ in range(count) for name in rng.permutation(names).tolist()]


def record(cues, profile="good", seed=0, channels=CHANNELS, pause_s=2):
    patient = SimulatedPatient(profile, seed=seed, speed=None, channels=channels)
    trials = []
    for name in cues:
        patient.follow(None)
        pause_uv = patient.take(pause_s * RATE)
        patient.follow(name)
        patient.attend(0.0)
        trials.append(Trial(name, pause_uv, patient.take(4 * RATE)))
    return trials


def play(learner, trials, channels=CHANNELS, *, change=lambda samples_uv: samples_uv, **closing):
    """Return each trial's class and the names of its commands."""
    live, played = learner.start(channels, RATE), []
    for trial in trials:
        assert not any(step.command for step in live.push(change(trial.pause_uv)))
        live.open_trial(4.0)
        steps = live.push(change(trial.samples_uv))
        live.close_trial(trial.name, **closing)
        played.append((trial.name, [step.command for step in steps if step.command]))
    return played


def hits(played, *names):
    return np.mean([sent == [name] for name, sent in played if name in names])
