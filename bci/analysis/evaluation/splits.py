"""Which trials train and which test. A trial, with all its windows, is only ever on one side."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from bci.decoding.calibration import Trial
from bci.decoding.calibration.classes import FEWEST_TRIALS
from bci.decoding.calibration.cross_validation import held_out
from bci.errors import BciError
from bci.language import _


@dataclass(frozen=True)
class Fold:
    """The training trials and the test trials of one split."""

    train: tuple[Trial, ...]
    test: tuple[Trial, ...]


def by_trial(trials: Sequence[Trial], folds: int) -> list[Fold]:
    """Make folds that each test consecutive trials of every class, as neighbours share drift."""
    name, count = min(sorted(Counter(t.name for t in trials).items()), key=lambda pair: pair[1])
    if not 2 <= folds <= count:
        text = _("{count} trials of {name} cannot make {folds} folds. Choose 2 to {count}.")
        raise BciError(text.format(count=count, name=name, folds=folds))
    return [_hold_out(trials, set(tested)) for tested in held_out(trials, folds)]


def by_run(trials: Sequence[Trial]) -> list[Fold]:
    """Make a fold for each recording, which tests it and trains on the others."""
    runs = sorted({trial.recording for trial in trials})
    if len(runs) < 2:
        raise BciError(
            _("Testing by run needs two recordings with trials. Add one, or test by trial.")
        )
    return [_hold_out(trials, {t for t in trials if t.recording == run}) for run in runs]


def from_recording(trials: Sequence[Trial], first_tested: int) -> list[Fold]:
    """Make one fold, which trains on the recordings before the index `first_tested`."""
    tested = {trial for trial in trials if trial.recording >= first_tested}
    if absent := sorted({t.name for t in trials} - {t.name for t in tested}):
        raise BciError(
            _("The test recordings have no trial of {name}. Add one that has.").format(
                name=absent[0]
            )
        )
    return [_hold_out(trials, tested)]


def _hold_out(trials: Sequence[Trial], tested: set[Trial]) -> Fold:
    train = tuple(trial for trial in trials if trial not in tested)
    counts = Counter(trial.name for trial in train)
    name = min((trial.name for trial in trials), key=counts.__getitem__)
    if counts[name] < FEWEST_TRIALS:
        raise BciError(
            _(
                "This split leaves {count} trials of {name} to train on, and {fewest} are needed. "
                "Add a recording."
            ).format(count=counts[name], name=name, fewest=FEWEST_TRIALS)
        )
    return Fold(train, tuple(trial for trial in trials if trial in tested))
