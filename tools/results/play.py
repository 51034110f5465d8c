"""Cued play: each person's recordings in order, from their very first trial."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np

import bci
from bci.analysis.evaluation.attention import with_attention_alone
from bci.decoding.focus import Focus
from bci.decoding.live import Decoding
from bci.events import REST
from bci.signal.channels import canonical
from bci.signal.recording import Floats
from bci.signal.trials import find_trials
from tools.results import peers
from tools.results.people import GRACE_S, TRIAL_S, Person, scrambled
from tools.results.scores import Answer, Figures, TimedSteps, answer_from, figures, mean_of

_LUCK = 0.12
_CHUNK_S = 0.25
_CALIBRATION_TRIALS, _FIRST_TRIALS = 40, 16
_ATTENTION_SEEDS = 3
_PEER_EVERY, _PEER_MEMORY = 5, 300

Player = Callable[[Person, Sequence[bci.Recording]], Iterator[Answer]]


class Feed:
    """Pushes a recording in small chunks, so that no decoder can look ahead."""

    def __init__(self, live: Decoding, run: bci.Recording, *, chunk_s: float = _CHUNK_S) -> None:
        self._live, self._run, self._chunk_s, self._pushed = live, run, chunk_s, 0

    def until(self, time_s: float, *, cue_s: float = 0.0) -> TimedSteps:
        rate_hz, samples_uv, steps = self._run.rate_hz, self._run.samples_uv, []
        last = min(round(time_s * rate_hz), samples_uv.shape[1])
        while (first := self._pushed) < last:
            self._pushed = min(last, first + round(self._chunk_s * rate_hz))
            since_s = self._pushed / rate_hz - cue_s
            steps += [(since_s, s) for s in self._live.push(samples_uv[:, first : self._pushed])]
        return steps


def _trials(run: bci.Recording) -> Iterator[tuple[float, float, str]]:
    """Yield each cue's time, the time allowed, and the class."""
    limits_s = [cue.time_s for cue in run.markers[1:]] + [run.duration_s]
    for cue, limit_s in zip(run.markers, limits_s, strict=True):
        yield cue.time_s, min(TRIAL_S + GRACE_S, limit_s - cue.time_s), cue.label


def _learner(focus: Focus, person: Person, runs: Sequence[bci.Recording]) -> Iterator[Answer]:
    learner = bci.Learner(person.markers, luck=_LUCK, focus=focus)
    for run in runs:
        live = learner.start(run.channels, run.rate_hz)
        feed = Feed(live, run)
        for cue_s, allowed_s, name in _trials(run):
            feed.until(cue_s)
            live.open_trial(allowed_s)
            yield answer_from(name, feed.until(cue_s + allowed_s, cue_s=cue_s))
            live.close_trial(name)
        learner = bci.Learner.from_bytes(learner.to_bytes())


def _calibrated(person: Person, runs: Sequence[bci.Recording]) -> Iterator[Answer]:
    cues = runs[0].markers[:_CALIBRATION_TRIALS]
    end = round((cues[-1].time_s + TRIAL_S + GRACE_S) * runs[0].rate_hz)
    taught = replace(runs[0], samples_uv=runs[0].samples_uv[:, :end], markers=cues)
    model = bci.calibrate([taught], classes={name: name for name in person.markers})
    for run in runs:
        feed = Feed(model.start(run.channels, run.rate_hz), run)
        for cue_s, allowed_s, name in _trials(run):
            yield answer_from(name, feed.until(cue_s + allowed_s, cue_s=cue_s))


def _peer(person: Person, runs: Sequence[bci.Recording]) -> Iterator[Answer]:
    """Answer at each trial's end, with a threshold from the rest trials judged so far."""
    seen: list[tuple[Floats, str]] = []
    at_rest: list[float] = []
    pipeline = None
    for run in runs:
        epochs = peers.Epochs(run)
        for cue in run.markers:
            epoch = epochs.trial(cue.time_s)
            if pipeline is None:
                yield Answer(cue.label, {})
            else:
                shares = pipeline.predict_proba(epoch[None])[0]
                support = dict(zip(pipeline.classes_, shares, strict=True))
                best = max(person.commands, key=support.__getitem__)
                quantile = 1 - _LUCK * len(person.commands)
                sure = support[best] > (np.quantile(at_rest, quantile) if at_rest[3:] else 0.6)
                yield Answer(cue.label, support, [(TRIAL_S, best)] if sure else [])
                at_rest += [support[best]] * (cue.label == REST)
            seen.append((epoch, cue.label))
            if len(seen) % _PEER_EVERY == 0 and {name for _e, name in seen} == set(person.markers):
                pipeline = peers.fit("ts-lr", seen[-_PEER_MEMORY:])


_PLAYERS: dict[str, Player] = {
    "motor": partial(_learner, "motor"),
    "any": partial(_learner, "any"),
    "calibrated": _calibrated,
    "peer": _peer,
}
SIGNALS = {
    "motor": ("imagery", "attention", "sham", "movement"),
    "any": ("imagery", "attention", "movement"),
    "calibrated": ("imagery",),
    "peer": ("imagery", "attention"),
}
CAPS = {
    "Recommended": "C3 C4 FC1 FC2 CP5 CP6 Cz POz",
    "Motor rows": "FC3 FCz FC4 C3 Cz C4 CP3 CP4",
    "Unicorn": "Fz C3 Cz C4 Pz PO7 Oz PO8",
    "Crown": "CP3 C3 F5 PO3 PO4 F6 C4 CP4",
    "Cyton's default": "Fp1 Fp2 C3 C4 P7 P8 O1 O2",
    "EPOC": "AF3 F7 F3 FC5 T7 P7 O1 O2 P8 T8 FC6 F4 F8 AF4",
}


def score(
    person: Person, folder: Path, player: str, signal: str, cap: str | None = None
) -> Figures:
    """Return the figures after the trials that a calibration takes, and control in the first 16."""
    runs = [_wearing(run, CAPS[cap].split()) if cap else run for run in person.read(folder)]
    versions = [runs]
    if signal == "sham":
        rng = person.rng()
        versions = [[scrambled(run, rng) for run in runs]]
    elif signal == "attention":
        classes = {name: name for name in person.markers}
        trials, _left_out = find_trials(runs, classes, TRIAL_S)
        rngs = map(person.rng, range(_ATTENTION_SEEDS))
        versions = [with_attention_alone(runs, trials, classes, rng) for rng in rngs]
    return mean_of(_figures(person, each, player) for each in versions)


def _figures(person: Person, runs: Sequence[bci.Recording], player: str) -> Figures:
    answers = list(_PLAYERS[player](person, runs))
    row = figures(person, answers[min(_CALIBRATION_TRIALS, len(runs[0].markers)) :])
    if player != "calibrated":
        row["first"] = figures(person, answers[:_FIRST_TRIALS])["control"]
    return row


def _wearing(run: bci.Recording, electrodes: list[str]) -> bci.Recording:
    rows = [[canonical(name) for name in run.channels].index(name) for name in electrodes]
    return replace(run, channels=electrodes, samples_uv=run.samples_uv[rows])
