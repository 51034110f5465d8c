"""Checks that there are classes to tell apart, and enough trials of each."""

from collections import Counter
from collections.abc import Mapping, Sequence

from bci.errors import CalibrationError
from bci.events import REST
from bci.language import _
from bci.signal.trials import SHORTEST_TRIAL_S, Trial

FEWEST_TRIALS = 5


def ordered_classes(classes: Mapping[str, str]) -> tuple[str, ...]:
    """Return the names of two or more classes, with rest last."""
    if len(classes) < 2:
        raise CalibrationError(
            _(
                "Calibration needs two classes to tell apart. "
                "Name two movements, or one movement and rest."
            )
        )
    return tuple(sorted(classes, key=lambda name: name == REST))


def scored_classes(classes: Sequence[str]) -> tuple[str, ...]:
    """Return the classes that accuracy is taken over: the movements, or one movement and rest."""
    movements = tuple(name for name in classes if name != REST)
    return movements if len(movements) > 1 else tuple(classes)


def has_enough(trials: Sequence[Trial], classes: Sequence[str]) -> bool:
    """Say whether every class has at least `FEWEST_TRIALS` trials."""
    counts = Counter(trial.name for trial in trials)
    return all(counts[name] >= FEWEST_TRIALS for name in classes)


def check_counts(trials: Sequence[Trial], classes: Sequence[str], *, left_out: int = 0) -> None:
    """Refuse if a class has too few trials. The message counts the `left_out` ones too."""
    if has_enough(trials, classes):
        return
    counts = Counter(trial.name for trial in trials)
    name = min(classes, key=counts.__getitem__)
    cause = _("Too few trials of {name}: {count} can be used, and {fewest} are needed.").format(
        name=name, count=counts[name], fewest=FEWEST_TRIALS
    )
    if left_out:
        cause += " " + _("Trials left out as cut short or spoiled: {count}.").format(count=left_out)
    if left_out and not trials:
        advice = _("Each needs {least:g} s after its cue with no gap, bad span or other cue.")
        raise CalibrationError(cause + " " + advice.format(least=SHORTEST_TRIAL_S))
    raise CalibrationError(cause + " " + _("Record more: 20 of each class is a good number."))
