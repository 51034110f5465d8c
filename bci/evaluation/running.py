"""Takes every decoder through every fold, on all cores."""

import os
import tempfile
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Literal

from joblib import Parallel, cpu_count, delayed

from bci import decoders as registry
from bci import leaks
from bci.calibration import Prepared, Trial, prepare, replay, train
from bci.commands import FALSE_PER_MIN
from bci.errors import BciError
from bci.evaluation import electrodes, scores, splits
from bci.evaluation.results import Evaluation, Result, Split
from bci.evaluation.scores import COMMAND_FROM_S, COMMAND_GRACE_S, Decision
from bci.events import REST
from bci.formats.reading import read_all
from bci.language import _
from bci.recording import Recording, RecordingLike

ALL = "all"


def evaluate(
    recordings: RecordingLike | Iterable[RecordingLike],
    *,
    classes: Mapping[str, str],
    decoders: str | Sequence[str] = registry.DEFAULT,
    by: Literal["trial", "run"] = "trial",
    folds: int = 5,
    test: RecordingLike | Iterable[RecordingLike] = (),
    channels: str | Sequence[str] | None = None,
    trial_s: float = 4.0,
    self_paced: bool = True,
    false_per_min: float = FALSE_PER_MIN,
    jobs: int | None = None,
    progress: Callable[[int, int], None] = lambda done, total: None,
) -> Evaluation:
    """Score decoders on trials that they were not trained on. All meet the same folds.

    Parameters
    ----------
    recordings : Recording, path, or iterable of them
        Oldest first. A path is a file that `bci.read` opens, or a BIDS folder of one person.
    classes : mapping of str to str
        Each class's marker label, such as ``{"left": "T1", "right": "T2", "rest": "T0"}``.
    decoders : str or sequence of str
        Names from `bci.decoders.NAMES`, as a list or with commas, or ``"all"``.
    by : {"trial", "run"}
        Cross-validate over `folds` folds of whole trials, or leave one recording out at a time.
    folds : int
        The number of folds by trial.
    test : Recording, path, or iterable of them
        If given, there is one fold: it trains on `recordings` and tests on these.
    channels : str or sequence of str, optional
        The electrodes to use, as a list or with commas; a name from `PRESETS` stands for several.
    trial_s : float
        The longest that a trial lasts after its cue.
    self_paced : bool
        Score the commands too, where there is a rest class. Each fold then needs an inner
        cross-validation for its threshold, which takes several times as long.
    false_per_min : float
        The false commands a minute of rest that the threshold aims at.
    jobs : int, optional
        The number of processes. By default, one for each core.
    progress : callable
        Called with the number of folds done and their total.

    Returns
    -------
    Evaluation
        Index it by a decoder's name. Its `warnings` say where the order of the cues may pass for
        control, and what was left out.

    Raises
    ------
    BciError
        If a file cannot be read, a marker or electrode is absent, a fold has too few training
        trials, or two recordings hold the same signal.

    Examples
    --------
    Here `run` is a `Recording` with the markers ``left`` and ``right``.

    >>> hands = {"left": "left", "right": "right"}
    >>> found = evaluate(run, classes=hands, decoders=["csp-lda", "mdm"], jobs=1)
    >>> found["mdm"].cued.trials, found["mdm"].cued.above_chance
    (20, True)
    """
    names = _decoder_names(decoders)
    training, testing = read_all(recordings), read_all(test)
    loaded = training + testing
    _check(training, by, false_per_min)
    chosen = None if channels is None else electrodes.choose(channels, loaded)
    split: Split = "test" if testing else by

    def prepared_for(name: str) -> Prepared:
        return prepare(loaded, classes=classes, trial_s=trial_s, decoder=name, channels=chosen)

    first = prepared_for(names[0])
    if testing:
        plan = splits.from_recording(first.trials, len(training))
    else:
        plan = splits.by_run(first.trials) if by == "run" else splits.by_trial(first.trials, folds)
    strictness = false_per_min if self_paced and REST in classes else None
    used: dict[str, tuple[str, ...]] = {}
    notes = leaks.order_warnings(first.trials, scores.scored_classes(first.classes))
    if leaks.in_blocks(first.trials, first.classes):
        notes += leaks.order_warnings(first.trials, first.classes)

    def tasks() -> Iterator[object]:
        # One decoder at a time, as the features of a dense cap take hundreds of megabytes.
        for name in names:
            prepared = first if name == names[0] else prepared_for(name)
            used[name] = prepared.layout.channels
            notes.extend(prepared.notes)
            yield from (delayed(_decide)(prepared, fold, strictness) for fold in plan)

    total = len(names) * len(plan)
    decided: list[list[Decision]] = []
    for decisions in _pool(min(jobs or cpu_count(), total))(tasks()):
        decided.append(decisions)
        progress(len(decided), total)
    results = tuple(
        _result(name, used[name], decided[i * len(plan) : (i + 1) * len(plan)], strictness)
        for i, name in enumerate(names)
    )
    return Evaluation(
        results=results,
        split=split,
        folds=len(plan),
        classes=dict(classes),
        trial_s=trial_s,
        files=tuple(str(run.path) if run.path else None for run in training),
        test_files=tuple(str(run.path) if run.path else None for run in testing),
        left_out=first.left_out,
        warnings=tuple(dict.fromkeys(notes)),
    )


def _decoder_names(decoders: str | Sequence[str]) -> list[str]:
    given = [decoders] if isinstance(decoders, str) else decoders
    words = [word.strip().lower() for text in given for word in text.split(",") if word.strip()]
    names = [name for word in words or [""] for name in (registry.NAMES if word == ALL else [word])]
    for name in names:
        registry.create(name)  # refuses an unknown name before any work is done
    return list(dict.fromkeys(names))


def _check(training: Sequence[Recording], by: str, false_per_min: float) -> None:
    if not training:
        raise BciError(_("There is no recording to train on. Give at least one."))
    if by not in ("trial", "run"):
        raise BciError(_("There is no split by {by}. Choose trial or run.").format(by=repr(by)))
    if not 0 < false_per_min <= 60:
        raise BciError(_("False commands a minute must be above 0 and at most 60. Choose again."))


def _pool(jobs: int) -> Parallel:
    pool = partial(Parallel, jobs, return_as="generator", batch_size=1)
    scratch = os.environ.get("JOBLIB_TEMP_FOLDER") or tempfile.gettempdir()
    if scratch.isascii():
        return pool()
    # joblib fails on a folder with an accent, as a Windows user's name may have. Then it is given
    # another, and sends the arrays through pipes so that nothing is written there.
    return pool(temp_folder=Path(scratch).anchor, max_nbytes=None)


def _decide(prepared: Prepared, fold: splits.Fold, false_per_min: float | None) -> list[Decision]:
    """Fit the decoder and its threshold on a fold's training trials, and test on the others."""
    sent: dict[int, list[tuple[float, str]]] = {}
    if false_per_min is None:
        state = prepared.fit(fold.train)
    else:
        model = train(prepared, fold.train)
        state = model.state
        for index in {trial.recording for trial in fold.test}:
            steps = replay(prepared, model, index, false_per_min=false_per_min)
            sent[index] = [(step.time_s, step.command) for step in steps if step.command]
    return [
        Decision(
            trial,
            dict(zip(prepared.classes, row, strict=True)),
            _during(trial, sent.get(trial.recording, [])),
        )
        for trial, row in zip(fold.test, prepared.score(state, fold.test).tolist(), strict=True)
    ]


def _during(trial: Trial, sent: Sequence[tuple[float, str]]) -> tuple[tuple[float, str], ...]:
    """Return the commands that count for a trial, timed from its cue."""
    return tuple(
        (time_s - trial.onset_s, command)
        for time_s, command in sent
        if COMMAND_FROM_S < time_s - trial.onset_s <= trial.duration_s + COMMAND_GRACE_S
    )


def _result(
    decoder: str,
    channels: tuple[str, ...],
    folds: Sequence[Sequence[Decision]],
    false_per_min: float | None,
) -> Result:
    decisions = [decision for fold in folds for decision in fold]
    classes = tuple(decisions[0].probabilities)
    scored = scores.scored_classes(classes)
    accuracies = (scores.share_right(fold, scored) for fold in folds)
    return Result(
        decoder=decoder,
        channels=channels,
        cued=scores.cued(decisions, scored),
        with_rest=None if scored == classes else scores.cued(decisions, classes),
        self_paced=None if false_per_min is None else scores.self_paced(decisions),
        fold_accuracies=tuple(accuracy for accuracy in accuracies if accuracy is not None),
    )
