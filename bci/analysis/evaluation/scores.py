"""Accuracy, kappa, AUC and the scores of commands, from decisions on held-out trials."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from bci.decoding.calibration import Trial, level_to_beat
from bci.decoding.decoders.protocol import Ints
from bci.events import REST
from bci.signal.recording import Floats

# A command belongs to a trial from when the cue can have caused it until just after the end.
COMMAND_FROM_S = 0.75
COMMAND_GRACE_S = 0.5


@dataclass(frozen=True, eq=False)
class Decision:
    """What a model that never saw a trial made of it."""

    trial: Trial
    probabilities: Mapping[str, float]
    """The mean over the trial's windows."""
    commands: tuple[tuple[float, str], ...] = ()
    """Seconds from the cue, and the class."""


@dataclass(frozen=True)
class Cued:
    """The scores of a forced choice among some classes, made once for each trial.

    Parameters
    ----------
    accuracy : float
        The balanced accuracy: the mean over classes of the share decoded rightly.
    chance : float
        The level to beat: guessing reaches it one time in twenty.
    above_chance : bool
        Whether `accuracy` passes `chance`.
    kappa : float
        Cohen's kappa.
    auc : float
        The area under the ROC curve; with more classes, the mean of each against the others.
    confusion : mapping of str to mapping of str to int
        Trials by cued class, then by decoded class.
    trials : int
    """

    accuracy: float
    chance: float
    above_chance: bool
    kappa: float
    auc: float
    confusion: Mapping[str, Mapping[str, int]]
    trials: int


@dataclass(frozen=True)
class SelfPaced:
    """The scores of the commands that a game would have received.

    Parameters
    ----------
    hits, wrong : float
        The share of imagery trials whose first command is the cued one, or another.
    false_per_min : float
        Commands a minute of cued rest.
    control : float
        Hits less luck or wrong, whichever is more: 0 is chance and 1 is perfect.
    delay_s : float or None
        The median time from the cue to a hit.
    luck : float
        The share of rest trials with a command, divided by the number of commands.
    """

    hits: float
    wrong: float
    false_per_min: float
    control: float
    delay_s: float | None
    luck: float = 0.0


def share_right(decisions: Sequence[Decision], classes: Sequence[str]) -> float | None:
    """Return the balanced accuracy of one fold over the classes that it has, if any."""
    counts = _confusion(decisions, classes)
    present = counts.sum(axis=1) > 0
    recalls = counts.diagonal()[present] / counts.sum(axis=1)[present]
    return float(recalls.mean()) if present.any() else None


def cued(decisions: Sequence[Decision], classes: Sequence[str]) -> Cued:
    """Score the trials of `classes`, each of which must have some."""
    counts = _confusion(decisions, classes)
    totals, trials = counts.sum(axis=1), int(counts.sum())
    accuracy = float(np.mean(counts.diagonal() / totals))
    chance = level_to_beat(totals.tolist())
    expected = totals @ counts.sum(axis=0) / trials**2
    return Cued(
        accuracy=accuracy,
        chance=chance,
        above_chance=accuracy > chance + 1e-9,
        kappa=float((counts.trace() / trials - expected) / (1 - expected)),
        auc=_auc(*_table(decisions, classes)),
        confusion={
            name: dict(zip(classes, row, strict=True))
            for name, row in zip(classes, counts.tolist(), strict=True)
        },
        trials=trials,
    )


def self_paced(decisions: Sequence[Decision]) -> SelfPaced:
    """Score commands. There must be trials of rest and of imagery."""
    rest = [d for d in decisions if d.trial.name == REST]
    imagery = [d for d in decisions if d.trial.name != REST]
    delays_s = [
        d.commands[0][0] for d in imagery if d.commands and d.commands[0][1] == d.trial.name
    ]
    rest_s = sum(d.trial.duration_s + COMMAND_GRACE_S - COMMAND_FROM_S for d in rest)
    luck = np.mean([bool(d.commands) for d in rest]) / len({d.trial.name for d in imagery})
    hits = len(delays_s) / len(imagery)
    wrong = (sum(bool(d.commands) for d in imagery) - len(delays_s)) / len(imagery)
    return SelfPaced(
        hits=hits,
        wrong=wrong,
        false_per_min=sum(len(d.commands) for d in rest) * 60 / rest_s,
        control=hits - max(float(luck), wrong),
        delay_s=float(np.median(delays_s)) if delays_s else None,
        luck=float(luck),
    )


def _table(decisions: Sequence[Decision], classes: Sequence[str]) -> tuple[list[int], Floats]:
    """Return the label of each trial of `classes`, and the probabilities (trials, classes)."""
    own = [decision for decision in decisions if decision.trial.name in classes]
    rows = np.array([[d.probabilities[name] for name in classes] for d in own]) + 1e-300
    rows = rows.reshape(len(own), len(classes))
    return [classes.index(d.trial.name) for d in own], rows / rows.sum(axis=1, keepdims=True)


def _confusion(decisions: Sequence[Decision], classes: Sequence[str]) -> Ints:
    labels, probabilities = _table(decisions, classes)
    counts = np.zeros((len(classes), len(classes)), np.int64)
    for label, guess in zip(labels, probabilities.argmax(axis=1), strict=True):
        counts[label, guess] += 1
    return counts


def _auc(labels: Sequence[int], probabilities: Floats) -> float:
    from sklearn.metrics import roc_auc_score

    columns = enumerate(probabilities.T)
    return float(np.mean([roc_auc_score(np.equal(labels, i), column) for i, column in columns]))
