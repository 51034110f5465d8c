"""Turns cross-validated probabilities into a verdict, with its warnings and its advice."""

from collections.abc import Mapping, Sequence
from itertools import permutations

import numpy as np

from bci.decoding import leaks
from bci.decoding.calibration.chance import level_to_beat
from bci.decoding.calibration.classes import scored_classes
from bci.decoding.calibration.cross_validation import Traces
from bci.decoding.calibration.prepared import Prepared
from bci.decoding.calibration.verdict import USABLE_ACCURACY, Verdict
from bci.decoding.live.artefacts import FAST, SLOW, rises_with_cue
from bci.events import CLASS_TITLES, REST
from bci.language import N_, _
from bci.signal.recording import Floats
from bci.signal.trials import Trial

_LEVEL_P = 0.05
_GOOD_TRIALS = 20
_UNEVEN = 0.15
_MANY_ARTEFACTS = 0.3

_NOT_MOTOR = {
    SLOW: N_(
        "Control may not come from the motor rhythms: the eyes or the head moved with the cues. "
        "Ask the patient to look at one spot and keep still, then calibrate again."
    ),
    FAST: N_(
        "Control may not come from the motor rhythms: the jaw or the face tensed with the cues. "
        "Ask the patient to let the jaw hang loose, then calibrate again."
    ),
}


def judge(prepared: Prepared, traces: Traces, offered: Sequence[Trial]) -> Verdict:
    """Score the held-out `traces`. `offered` also has the trials that artefacts kept out."""
    classes = prepared.classes
    scored = scored_classes(classes)
    confusion = {name: dict.fromkeys(scored, 0) for name in scored}
    for trial, trace in traces.items():
        if trial.name in scored:
            confusion[trial.name][scored[trace.mean(axis=0)[: len(scored)].argmax()]] += 1
    counts = [sum(row.values()) for row in confusion.values()]
    recall = {name: row[name] / sum(row.values()) for name, row in confusion.items()}
    accuracy, chance = sum(recall.values()) / len(scored), level_to_beat(counts, p=_LEVEL_P)
    # The level must be passed, not met: folds share training trials, so chance scores vary more
    # than the binomial says.
    above = accuracy > chance + 1e-9
    weaker = min(recall, key=recall.__getitem__)
    confounds, cautions = _artefact_warnings(prepared, offered)
    advice = _advice(accuracy, recall, min(counts), above=above)
    if above and leaks.in_blocks(offered, scored):
        confounds += leaks.order_warnings(offered, scored)
    elif leaks.in_blocks(offered, classes):
        cautions += leaks.order_warnings(offered, classes)
    if confounds:
        advice = [_("Do not train with this calibration: the game may reward the wrong thing.")]
    return Verdict(
        accuracy=accuracy,
        chance=chance,
        above_chance=above,
        kappa=(accuracy - 1 / len(scored)) / (1 - 1 / len(scored)),
        confusion=confusion,
        weaker_class=weaker if recall[weaker] < max(recall.values()) else None,
        trials=sum(counts),
        warnings=(*confounds, *cautions, *prepared.notes),
        advice=" ".join(advice),
        suspect=bool(confounds),
    )


def _advice(accuracy: float, recall: Mapping[str, float], fewest: int, *, above: bool) -> list[str]:
    if not above:
        said = _(
            "No control shows yet, as in many people at first. Check the electrodes, practise "
            "with real or attempted movement, and calibrate again. Assisted games work meanwhile."
        )
    elif accuracy < USABLE_ACCURACY:
        said = _("Control is weak. Feel the movement from inside, and calibrate again.")
    else:
        said = _("Go on to a game. Imagine the movement in the same way there.")
    sentences = [said]
    weaker = min(recall, key=recall.__getitem__)
    if max(recall.values()) - recall[weaker] >= _UNEVEN:
        text = (
            _("Rest was harder to recognise: let the mind go quiet between movements.")
            if weaker == REST
            else _("“{name}” was harder to recognise: rehearse that movement first.")
        )
        sentences.append(text.format(name=_(CLASS_TITLES.get(weaker, weaker))))
    if fewest < _GOOD_TRIALS and accuracy < 0.8:
        sentences.append(_("A second run would give more to learn from."))
    return sentences


def _artefact_warnings(prepared: Prepared, trials: Sequence[Trial]) -> tuple[list[str], list[str]]:
    """Return two kinds of warning: of artefacts that follow a cue, and of many artefacts in all.

    A decoder can learn the first kind even where they are too small to be flagged.
    """
    excess: dict[str, list[Floats]] = {name: [] for name in prepared.classes}
    spoiled = []
    for trial in trials:
        stream = prepared.streams[trial.recording]
        rows = stream.rows(trial.onset_s + 0.5, trial.onset_s + trial.duration_s)
        if len(rows):
            excess[trial.name].append(stream.described.excess[rows].mean(axis=0))
            spoiled.append(stream.described.spoiled[rows].mean())
    pairs = [
        (np.array(excess[name]), np.array(excess[other]))
        for name, other in permutations(excess, 2)
        if name != REST
    ]
    confounds = [
        _(text)
        for band, text in _NOT_MOTOR.items()
        if any(rises_with_cue(mine[:, band], theirs[:, band], band) for mine, theirs in pairs)
    ]
    if (share := float(np.mean(spoiled))) >= _MANY_ARTEFACTS:
        text = _("Blinks, the jaw or movement spoiled {share:.0%} of the signal in the trials.")
        return confounds, [text.format(share=share)]
    return confounds, []
