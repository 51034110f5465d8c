"""Cued play on forearm EMG: each person's days in order, from their very first trial."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
from scipy.signal import butter, iirnotch, sosfilt
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis

import bci
from bci.events import REST
from bci.signal.recording import Floats
from tools.results.people import Person
from tools.results.play import Feed
from tools.results.scores import Answer, Figures, figures

PEOPLE = tuple(
    Person(
        "emg/forearm",
        tuple(f"M{number:02}_day{day:02}.edf" for day in (1, 2, 3)),
        {name: name for name in ("close", "wrist", REST)},
        trial_s=2.5,
    )
    for number in range(1, 13)
)
_LUCK, _CHUNK_S, _FIRST_TRIALS = 0.05, 0.05, 8
_PEER_WINDOW_S, _PEER_STEP_S, _PEER_LEARNS_FROM_S = 0.25, 0.125, 0.75
_PEER_SURE, _PEER_STEPS, _PEER_MEMORY = 0.9, 3, 600
_WEAK_RATIO, _HUM_HZ = 1.5, 50.0

Runs = Sequence[bci.Recording]


def _muscle(person: Person, runs: Runs) -> Iterator[Answer]:
    learner = bci.Learner(person.markers, luck=_LUCK, focus="muscle")
    for run in runs:
        live = learner.start(run.channels, run.rate_hz)
        feed = Feed(live, run, chunk_s=_CHUNK_S)
        for cue in run.markers:
            feed.until(cue.time_s)
            live.open_trial(person.trial_s)
            steps = feed.until(cue.time_s + person.trial_s, cue_s=cue.time_s)
            yield Answer(cue.label, {}, [(at_s, s.command) for at_s, s in steps if s.command])
            live.close_trial(cue.label)
        learner = bci.Learner.from_bytes(learner.to_bytes())


def _hudgins(windows: Floats) -> Floats:
    """Map (windows, muscles, samples) to size, length, zero crossings and slope changes."""
    both = windows, np.diff(windows)
    sizes = [np.log(np.abs(each).mean(axis=2) + 1e-3) for each in both]
    return np.hstack(sizes + [(np.diff(np.sign(each)) != 0).mean(axis=2) for each in both])


def _peer(person: Person, runs: Runs) -> Iterator[Answer]:
    ends_s = np.arange(_PEER_WINDOW_S, person.trial_s + 1e-6, _PEER_STEP_S)
    rows: list[Floats] = []
    names: list[str] = []
    for run in runs:
        notch = np.hstack(iirnotch(_HUM_HZ, 10, fs=run.rate_hz))
        high_pass = butter(2, 20, "highpass", fs=run.rate_hz, output="sos")
        signal = sosfilt(np.vstack([high_pass, notch]), run.samples_uv)
        back = np.arange(-round(_PEER_WINDOW_S * run.rate_hz), 0)
        for cue in run.markers:
            lasts = np.round((cue.time_s + ends_s) * run.rate_hz).astype(int)
            features = _hudgins(signal[:, lasts[:, None] + back].swapaxes(0, 1))
            sent = []
            if len(set(names)) == len(person.markers):
                lda = LinearDiscriminantAnalysis(solver="lsqr", shrinkage="auto")
                lda.fit(rows[-_PEER_MEMORY:], names[-_PEER_MEMORY:])
                sure = lda.predict_proba(features) >= _PEER_SURE
                steady = np.lib.stride_tricks.sliding_window_view(sure, _PEER_STEPS, 0).all(axis=2)
                found = ((at + _PEER_STEPS - 1, lda.classes_[k]) for at, k in np.argwhere(steady))
                sent = [(float(ends_s[at]), str(name)) for at, name in found if name != REST]
            yield Answer(cue.label, {}, sent)
            rows += list(features[ends_s >= _PEER_LEARNS_FROM_S])
            names += [cue.label] * (len(rows) - len(names))


def _weakened(person: Person, run: bci.Recording, rng: np.random.Generator) -> bci.Recording:
    """Keep each movement's most own channel, and bury it in noise and wandering hum."""

    def size_uv(name: str) -> Floats:
        starts = [round((m.time_s + 0.5) * run.rate_hz) for m in run.markers if m.label == name]
        length = round((person.trial_s - 0.5) * run.rate_hz)
        return np.asarray(np.hstack([run.samples_uv[:, at : at + length] for at in starts]).std(1))

    sizes_uv = np.array([size_uv(name) for name in person.commands])
    rows = (sizes_uv / sizes_uv[::-1]).argmax(axis=1)
    signal = run.samples_uv[rows] / sizes_uv[[0, 1], rows, None] * np.sqrt(_WEAK_RATIO**2 - 1)
    times_s = np.arange(signal.shape[1]) / run.rate_hz
    swell = 3 + 2 * np.sin(times_s / 7 + rng.uniform(0, 6, (2, 1)))
    signal += rng.normal(size=signal.shape) + swell * np.sin(2 * np.pi * _HUM_HZ * times_s)
    return replace(run, channels=["EMG1", "EMG2"], samples_uv=5 * signal)


def _shuffled(_person: Person, run: bci.Recording, rng: np.random.Generator) -> bci.Recording:
    names = rng.permutation([cue.label for cue in run.markers]).tolist()
    return replace(
        run, markers=[replace(m, label=x) for m, x in zip(run.markers, names, strict=True)]
    )


_PLAYERS: dict[str, Callable[[Person, Runs], Iterator[Answer]]] = {"muscle": _muscle, "peer": _peer}
_CHANGES = {"weakened": _weakened, "shuffled": _shuffled}
SIGNALS = {"muscle": ("as recorded", "weakened", "shuffled"), "peer": ("as recorded", "weakened")}


def score(person: Person, folder: Path, player: str, signal: str) -> Figures:
    """Return the figures after the first eight trials, and control in those of each later day."""
    runs, rng = person.read(folder), person.rng()
    if signal in _CHANGES:
        runs = [_CHANGES[signal](person, run, rng) for run in runs]
    answers = list(_PLAYERS[player](person, runs))
    days = np.cumsum([len(run.markers) for run in runs[:-1]])
    mornings = [each for first in days for each in answers[first : first + _FIRST_TRIALS]]
    new_day = figures(person, mornings)["control"]
    return figures(person, answers[_FIRST_TRIALS:]) | {"new day": new_day}
