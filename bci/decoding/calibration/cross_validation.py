"""Cross-validation by trial: what a decoder makes of each trial that it did not learn from."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np
from scipy.special import softmax

from bci.decoding.calibration.prepared import Prepared
from bci.decoding.commands import RestEvidence
from bci.events import REST
from bci.signal.recording import Floats
from bci.signal.trials import Trial

FOLDS = 5

Traces = Mapping[Trial, Floats]
"""Each trial's held-out probabilities in its artefact-free windows, shape (steps, classes)."""


def held_out(trials: Sequence[Trial], folds: int) -> Iterator[list[Trial]]:
    """Yield the test trials of each fold, which are consecutive ones of every class.

    They are not shuffled: neighbouring trials share slow drifts, which would inflate the accuracy.
    """
    by_class = [[t for t in trials if t.name == name] for name in sorted({t.name for t in trials})]
    for fold in range(folds):
        shares = (
            own[fold * len(own) // folds : (fold + 1) * len(own) // folds] for own in by_class
        )
        yield [trial for share in shares for trial in share]


def cross_validate(prepared: Prepared, trials: Sequence[Trial]) -> Traces:
    """Score each trial with a decoder that was trained without it."""
    traces: dict[Trial, Floats] = {}
    for test in held_out(trials, FOLDS):
        state = prepared.fit(sorted(set(trials) - set(test), key=lambda trial: trial.number))
        spans = [(trial.recording, prepared.clean_rows(trial)) for trial in test]
        traces.update(zip(test, prepared.traces(state, spans), strict=True))
    return dict(sorted(traces.items(), key=lambda item: item[0].number))


def rest_evidence(prepared: Prepared, traces: Traces) -> RestEvidence:
    """Collect the held-out probabilities at rest, from which the command threshold is set.

    Without rest trials, those of the other classes stand in, shifted to the classes' common mean.
    """
    rows = {
        name: np.concatenate([trace for trial, trace in traces.items() if trial.name == name])
        for name in prepared.classes
    }
    if REST not in rows:
        logs = [np.log(each + 1e-9) for each in rows.values()]
        middle = np.mean([each.mean(axis=0) for each in logs], axis=0)
        centred = np.concatenate([each - each.mean(axis=0) for each in logs])
        rows[REST] = softmax(centred + middle, axis=1)
    return RestEvidence(prepared.classes, rows[REST], prepared.layout.step_s)
