"""Takes every decoder through every fold, and every learner through every trial, on all cores."""

import os
import tempfile
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Any, Literal, TypeVar

import numpy as np
from joblib import Parallel, cpu_count, delayed

from bci.analysis.evaluation import electrodes, playing, scores, splits
from bci.analysis.evaluation.attention import with_attention_alone
from bci.analysis.evaluation.contestants import Contestant, Field, Given
from bci.analysis.evaluation.results import Evaluation, Result
from bci.analysis.evaluation.scores import Decision
from bci.computer.plugins import Entry
from bci.decoding import decoders as registry
from bci.decoding import leaks
from bci.decoding.calibration import Prepared, prepare, train
from bci.decoding.calibration.classes import ordered_classes, scored_classes
from bci.decoding.calibration.prepared import usable_trials
from bci.decoding.commands import FALSE_PER_MIN
from bci.decoding.focus import Side
from bci.decoding.learning import Learner
from bci.decoding.learning.learner import LUCK
from bci.errors import BciError
from bci.events import REST
from bci.inputs.formats.reading import read_all
from bci.language import _
from bci.signal.recording import Recording, RecordingLike
from bci.signal.trials import Trial

_Done = TypeVar("_Done")
_Decided = tuple[list[Decision], tuple[str, ...]]
"""Some decisions, and the channels that they rest on."""


def evaluate(
    recordings: RecordingLike | Iterable[RecordingLike],
    *,
    classes: Mapping[str, str],
    decoders: Given = registry.DEFAULT,
    by: Literal["trial", "run"] = "trial",
    folds: int = 5,
    test: RecordingLike | Iterable[RecordingLike] = (),
    channels: str | Sequence[str] | None = None,
    trial_s: float = 4.0,
    self_paced: bool = True,
    false_per_min: float = FALSE_PER_MIN,
    focus: str | Sequence[str] | None = None,
    side: Side = "right",
    luck: float = LUCK,
    attention: bool = False,
    seed: int = 0,
    jobs: int | None = None,
    progress: Callable[[int, int], None] = lambda done, total: None,
) -> Evaluation:
    """Score decoders on trials that they were not trained on. All meet the same trials.

    A calibrated decoder is trained anew for each fold. The learner plays the trials in their
    order, and judges each before it learns from it.

    Parameters
    ----------
    recordings : Recording, mne.io.Raw, mne.Epochs, path, or iterable of them
        Oldest first. A path is a file that `bci.read` opens, or a BIDS folder of one person.
    classes : mapping of str to str
        Each class's marker label, such as ``{"left": "T1", "right": "T2", "rest": "T0"}``.
    decoders : str, estimator, Learner, or a list or mapping of them
        Names from `bci.decoding.decoders.names`, as a list or with commas, or ``"all"`` for those;
        ``"learner"``, or ``"learner:motor"`` and so on; scikit-learn estimators; or a `Learner`,
        which is copied with what it knows. The keys of a mapping name the results.
    by : {"trial", "run"}
        Cross-validate over `folds` folds of whole trials, or leave one recording out at a time.
    folds : int
        The number of folds by trial.
    test : like `recordings`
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
    focus : str or sequence of str, optional
        The focuses of ``"learner"``, or ``"all"`` for each that the channels allow. By default
        "any", or "muscle" where there is nothing but EMG.
    side, luck
        As for `bci.Learner`.
    attention : bool
        Also score each decoder with nothing but attention to follow the cues, in
        `Result.attention`. A decoder that hears only the motor system then falls to chance.
    seed : int
        The seed of the attention test.
    jobs : int, optional
        The number of processes. By default one for each core, and always 1 with an estimator.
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
    training, testing = read_all(recordings), read_all(test)
    loaded = training + testing
    _check(training, by, false_per_min)
    chosen = None if channels is None else electrodes.choose(channels, loaded)
    names = ordered_classes(classes)
    field = Field(names, [electrodes.only(x, chosen) for x in loaded], luck=luck, side=side)
    field.enter(decoders, focus)
    trials, left_out, notes = usable_trials(loaded, classes, trial_s)
    notes[:0] = [*field.warnings, *leaks.order_warnings(trials, scored_classes(names))]
    if leaks.in_blocks(trials, names):
        notes += leaks.order_warnings(trials, names)

    def heat_of(runs: list[Recording], found: list[Trial]) -> _Heat:
        if testing:
            plan = splits.from_recording(found, len(training))
        else:
            plan = splits.by_run(found) if by == "run" else splits.by_trial(found, folds)
        strictness = false_per_min if self_paced and REST in classes else None
        return _Heat(runs, found, plan, classes, trial_s, chosen, strictness, notes)

    heats = [heat_of(loaded, trials)]
    if attention:
        changed = with_attention_alone(loaded, trials, classes, np.random.default_rng(seed))
        heats.append(heat_of(changed, usable_trials(changed, classes, trial_s)[0]))
    results, *distracted = _run(heats, field.entered, jobs, progress)
    if attention:
        results = [replace(x, attention=y) for x, y in zip(results, distracted[0], strict=True)]
    if misled := [x.decoder for x in results if x.attention and x.attention.cued.above_chance]:
        text = _("These score on attention alone, so they may reward looking at the cue: {names}.")
        notes.append(text.format(names=", ".join(misled)))
    return Evaluation(
        results=tuple(results),
        split="test" if testing else by,
        folds=len(heats[0].plan),
        classes=dict(classes),
        trial_s=trial_s,
        files=tuple(str(run.path) if run.path else None for run in training),
        test_files=tuple(str(run.path) if run.path else None for run in testing),
        left_out=left_out,
        warnings=tuple(dict.fromkeys(notes)),
    )


@dataclass(frozen=True)
class _Heat:
    """The recordings, trials and folds that every contestant meets."""

    recordings: list[Recording]
    trials: list[Trial]
    plan: list[splits.Fold]
    classes: Mapping[str, str]
    trial_s: float
    channels: list[str] | None
    false_per_min: float | None
    """None where commands are not scored."""
    notes: list[str]
    """Preparing a decoder adds what it had to leave out."""

    def task_count(self, contestant: Contestant) -> int:
        return 1 if isinstance(contestant, Learner) else len(self.plan)

    def tasks(self, contestant: Contestant) -> Iterator[object]:
        if isinstance(contestant, Learner):
            runs = [electrodes.only(run, self.channels) for run in self.recordings]
            yield delayed(playing.learner_decisions)(contestant.to_bytes(), runs, self.trials)
            return
        how: dict[str, Any] = {
            "classes": self.classes,
            "trial_s": self.trial_s,
            "channels": self.channels,
        }
        entry = registry.REGISTRY.find(contestant) if isinstance(contestant, str) else None
        prepared = _attempt(entry, partial(prepare, self.recordings, decoder=contestant, **how))
        if isinstance(prepared, BciError):
            yield from [delayed(BciError)(str(prepared))] * len(self.plan)
            return
        self.notes.extend(prepared.notes)
        for fold in self.plan:
            played = {t.recording for t in fold.test} if self.false_per_min else ()
            tested = {index: self.recordings[index] for index in played}
            yield delayed(_attempt)(
                entry, partial(_decide, prepared, tested, fold, self.false_per_min)
            )

    def result(self, name: str, contestant: Contestant, decided: Sequence[_Decided]) -> Result:
        by_trial = {each.trial: each for decisions, _used in decided for each in decisions}
        folds = [[by_trial[trial] for trial in fold.test] for fold in self.plan]
        decisions = [decision for fold in folds for decision in fold]
        classes = ordered_classes(self.classes)
        scored = scored_classes(classes)
        accuracies = (scores.share_right(fold, scored) for fold in folds)
        return Result(
            decoder=name,
            channels=decided[-1][1],
            cued=scores.cued(decisions, scored),
            with_rest=None if scored == classes else scores.cued(decisions, classes),
            self_paced=None if self.false_per_min is None else scores.self_paced(decisions),
            fold_accuracies=tuple(accuracy for accuracy in accuracies if accuracy is not None),
            focus=contestant.focus if isinstance(contestant, Learner) else None,
        )


def _run(
    heats: Sequence[_Heat],
    entered: Mapping[str, Contestant],
    jobs: int | None,
    progress: Callable[[int, int], None],
) -> list[list[Result]]:
    """Return the result of each contestant in each heat."""
    rounds = [(heat, each) for heat in heats for each in entered.values()]
    total = sum(heat.task_count(each) for heat, each in rounds)
    # Sending an object to another process would pickle it.
    by_name = all(isinstance(each, str | Learner) for each in entered.values())
    pool = _pool(min(jobs or cpu_count(), total) if by_name else 1)
    decided: list[Any] = []
    # The tasks are made as they are needed: the features of a dense cap take hundreds of megabytes.
    for done in pool(task for heat, each in rounds for task in heat.tasks(each)):
        decided.append(done)
        progress(len(decided), total)
    waiting = iter(decided)
    parts = [{x: list(islice(waiting, h.task_count(entered[x]))) for x in entered} for h in heats]
    failed = {x: e for own in parts for x in own for e in own[x] if isinstance(e, BciError)}
    if len(failed) == len(entered):
        raise next(iter(failed.values()))
    heats[0].notes.extend(f"{name}: {refusal}" for name, refusal in failed.items())
    return [
        [heat.result(name, entered[name], own[name]) for name in entered if name not in failed]
        for heat, own in zip(heats, parts, strict=True)
    ]


def _attempt(entry: Entry | None, work: Callable[[], _Done]) -> _Done | BciError:
    """Do a decoder's work. A plug-in's failure is returned, so that the others are still scored."""
    if not (entry and entry.package):
        return work()
    try:
        with entry.blamed():
            return work()
    except BciError as refusal:
        return refusal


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


def _decide(
    prepared: Prepared,
    tested: Mapping[int, Recording],
    fold: splits.Fold,
    false_per_min: float | None,
) -> _Decided:
    """Fit the decoder and its threshold on a fold's training trials, and test on the others."""
    sent: dict[Trial, playing.Commands] = {}
    if false_per_min is None:
        state = prepared.fit(fold.train)
    else:
        model = train(prepared, fold.train)
        state = model.state
        for index, recording in tested.items():
            own = [trial for trial in fold.test if trial.recording == index]
            sent |= playing.model_commands(model, recording, own, false_per_min)
    decisions = [
        Decision(trial, dict(zip(prepared.classes, row, strict=True)), sent.get(trial, ()))
        for trial, row in zip(fold.test, prepared.score(state, fold.test).tolist(), strict=True)
    ]
    return decisions, prepared.layout.channels
