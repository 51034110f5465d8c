"""Two published figures came from leaks. Each test shows the leak, then that ours has none."""

from dataclasses import replace

import numpy as np
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis

from bci.analysis.evaluation import evaluate
from bci.decoding import decoders
from bci.decoding.calibration import prepare
from bci.decoding.decoders.protocol import UNLABELLED, Run
from bci.decoding.decoders.published.identification import Series, identify
from tests.cued_runs import GRASP, named, synthetic


def with_shuffled_cues(recording, seed):
    cues = [marker for marker in recording.markers if marker.label in GRASP.values()]
    labels = np.random.default_rng(seed).permutation([cue.label for cue in cues]).tolist()
    markers = [replace(cue, label=label) for cue, label in zip(cues, labels, strict=True)]
    return replace(recording, markers=markers)


def accuracy_with_windows_split_at_random(recording):
    prepared = prepare(recording, classes=GRASP, decoder="csp-nusvm")
    features = prepared.streams[0].described.features
    labels = np.full(len(features), UNLABELLED)
    for trial in prepared.trials:
        labels[prepared.rows(trial)] = prepared.classes.index(trial.name)
    tested = (np.random.default_rng(0).random(len(labels)) < 0.2) & (labels != UNLABELLED)
    taught = np.where(tested, UNLABELLED, labels)
    decoder = decoders.create("csp-nusvm")
    state = decoder.fit(prepared.layout, [Run(features, taught, taught, prepared.layout.step_s)])
    guesses = decoder.scorer(prepared.layout, state)(features[tested]).argmax(axis=1)
    return np.mean(guesses == labels[tested])


def test_overlapping_windows_never_straddle_a_fold(grasps):
    meaningless = [with_shuffled_cues(grasps[seed % 2], seed) for seed in range(4)]
    assert accuracy_with_windows_split_at_random(meaningless[0]) > 0.85
    ours = [
        evaluate(run, classes=GRASP, decoders="csp-nusvm", self_paced=False, jobs=1).results[0]
        for run in meaningless
    ]
    # Guessing stays under 0.6 on 160 trials 99 times in 100.
    assert np.mean([result.cued.accuracy for result in ours]) < 0.6


def test_armax_fed_the_true_past_scores_on_noise():
    postures = np.tile(np.repeat([1, 0], 8), 40)
    noise = np.random.default_rng(0).normal(size=(len(postures), 3))
    series = Series(noise, postures - 0.5, np.arange(len(postures)) < 448)
    estimate = (series.output - identify([series], 9).errors(series))[:, None]
    lda = LinearDiscriminantAnalysis().fit(estimate[:448], postures[:448])
    assert lda.score(estimate[448:], postures[448:]) > 0.98


def test_our_armax_stays_at_chance_on_noise_with_alternating_cues():
    found = [
        evaluate(
            synthetic(["left", "right"] * 20, seed=seed, depth=0.0),
            classes=named("left", "right"),
            decoders="armax-lda",
            jobs=1,
        )
        for seed in range(4)
    ]
    assert np.mean([each["armax-lda"].cued.accuracy for each in found]) < 0.6
    assert any("strict turns" in warning for warning in found[0].warnings)
