"""Decoders that are calibrated once, and then streamed another recording with no cues."""

import hashlib
import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from statistics import fmean
from unittest.mock import patch

import numpy as np

import bci
from bci.decoding.calibration import Prepared, prepare, replay, train
from bci.decoding.decoders import NAMES, create
from bci.decoding.decoders.published import geometry
from bci.decoding.decoders.published.pipeline import CovarianceDecoder
from bci.events import REST
from bci.signal.recording import Floats
from tools.results import peers
from tools.results.people import GRACE_S, TRIAL_S, Person
from tools.results.scores import REACTION_S, Answer, Figures, answer_from, figures

ROWS = (*NAMES, "peer:csp-lda", "peer:ts-lr")

_CHUNK_S = 0.1
_PEER_STEP_S, _PEER_WINDOWS, _PEER_SURE, _PEER_WAIT_S = 0.125, 5, 0.8, 2.0


def splits(person: Person) -> list[tuple[list[int], int]]:
    """Return each case's calibration runs and its streamed run, as indices into the files."""
    runs = range(len(person.files))
    if person.group == "physionet":
        return [([run for run in runs if run != test], test) for test in runs]
    first = 3 if person.group == "graz-2b" else 1
    return [(list(runs[max(0, test - 3) : test]), test) for test in runs[first:]]


def score(person: Person, folder: Path, rows: Sequence[str]) -> dict[str, Figures]:
    """Return each decoder's figures, pooled over the person's cases."""
    runs = person.read(folder)
    answers: dict[str, list[Answer]] = {row: [] for row in rows}
    for taught, test in splits(person):
        case = _Case(person, [runs[index] for index in taught], runs[test])
        # Nine decoders take the same means and logarithms of the same windows.
        once = {"mean": _remembered(geometry.mean), "tangent": _remembered(geometry.tangent)}
        with patch.multiple(geometry, **once):  # type: ignore[call-overload]
            for row in rows:
                answers[row] += case.answers(row)
    return {row: _figures(person, answers[row]) for row in rows}


def _figures(person: Person, answers: Sequence[Answer]) -> Figures:
    row = figures(person, answers)
    if REST in person.markers:
        counts = [len(each.commands) for each in answers if each.cue == REST]
        row["false/min"] = fmean(counts) * 60 / (TRIAL_S + GRACE_S - REACTION_S)
    return row


class _Case:
    def __init__(self, person: Person, taught: list[bci.Recording], test: bci.Recording) -> None:
        self._person, self._taught, self._test = person, taught, test
        self._classes = {name: name for name in person.markers}
        self._prepared: tuple[Prepared, Prepared] | None = None

    def answers(self, row: str) -> Iterator[Answer]:
        if row.startswith("peer:"):
            yield from self._peer(row.removeprefix("peer:"))
            return
        # Steps do not depend on the chunks, so they are worked out in one push. Each is then timed
        # by the end of the tenth of a second that would have brought it.
        rate_hz = self._test.rate_hz
        size = round(_CHUNK_S * rate_hz)
        timed = [
            (math.ceil(round(step.time_s * rate_hz) / size) * size / rate_hz, step)
            for step in self._steps(row)
        ]
        for cue in self._test.markers:
            since = [(time_s - cue.time_s, step) for time_s, step in timed]
            yield answer_from(cue.label, [x for x in since if 0 < x[0] <= TRIAL_S + GRACE_S])

    def _steps(self, decoder: str) -> list[bci.Step]:
        if not isinstance(create(decoder), CovarianceDecoder):
            model = bci.calibrate(self._taught, classes=self._classes, decoder=decoder)
            return model.start(self._test.channels, self._test.rate_hz).push(self._test.samples_uv)
        # Fifteen decoders have the same features, so they are extracted once.
        if self._prepared is None:
            taught = prepare(self._taught, classes=self._classes, decoder="mdm")
            channels = taught.layout.channels
            test = prepare([self._test], classes=self._classes, decoder="mdm", channels=channels)
            self._prepared = taught, test
        taught, test = (replace(prepared, decoder=decoder) for prepared in self._prepared)
        return replay(test, train(taught), 0)

    def _peer(self, recipe: str) -> Iterator[Answer]:
        """Classify whole trials for accuracy, and 1 s windows for commands."""
        cues = [(peers.Epochs(run), run.markers) for run in self._taught]
        compared = self._person.compared
        trials = [(e.trial(m.time_s), m.label) for e, ms in cues for m in ms if m.label in compared]
        test, sent = peers.Epochs(self._test), []
        if REST in self._classes:
            starts_s = np.arange(0.5, TRIAL_S - 0.99, 0.5)
            windows = [
                (e.at(m.time_s + s, 1.0), m.label) for e, ms in cues for m in ms for s in starts_s
            ]
            sent = self._peer_commands(recipe, windows, test)
        epochs = np.array([test.trial(cue.time_s) for cue in self._test.markers])
        guesses = peers.fit(recipe, trials).predict(epochs)
        for cue, guess in zip(self._test.markers, guesses, strict=True):
            since = [(time_s - cue.time_s, name) for time_s, name in sent]
            during = [each for each in since if REACTION_S < each[0] <= TRIAL_S + GRACE_S]
            yield Answer(cue.label, {guess: 1.0}, during)

    def _peer_commands(
        self, recipe: str, windows: Sequence[tuple[Floats, str]], test: peers.Epochs
    ) -> list[tuple[float, str]]:
        pipeline = peers.fit(recipe, windows)
        ends_s = np.arange(1.0, self._test.duration_s, _PEER_STEP_S).tolist()
        shares = pipeline.predict_proba(np.array([test.at(end_s - 1, 1.0) for end_s in ends_s]))
        sent: list[tuple[float, str]] = []
        for index in range(_PEER_WINDOWS, len(ends_s)):
            mean = shares[index + 1 - _PEER_WINDOWS : index + 1].mean(axis=0)
            name = str(pipeline.classes_[mean.argmax()])
            ready = not sent or ends_s[index] - sent[-1][0] >= _PEER_WAIT_S
            if ready and name != REST and mean.max() >= _PEER_SURE:
                sent.append((ends_s[index], name))
        return sent


def _remembered(function: Callable[..., Floats]) -> Callable[..., Floats]:
    results: dict[tuple[object, ...], Floats] = {}

    def remembering(*arrays: Floats) -> Floats:
        key = tuple((a.shape, hashlib.sha1(a.tobytes()).digest()) for a in arrays)
        if key not in results:
            results[key] = function(*arrays)
        return results[key].copy()

    return remembering
