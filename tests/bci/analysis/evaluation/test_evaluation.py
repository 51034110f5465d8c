from dataclasses import replace

import numpy as np
import pytest
from sklearn import metrics

import bci
from bci.analysis.evaluation import PRESETS, evaluate, plot, scores, splits
from bci.decoding import decoders, leaks
from bci.decoding.calibration import Trial
from bci.errors import BciError
from tests.cued_runs import HANDS, HANDS_AND_REST, MOTOR, named, shuffled, synthetic

SIDES = named("left", "right")


def trials_of(names, per_run=1000):
    return [Trial(i, i // per_run, name, 5.0 * i, 4.0) for i, name in enumerate(names)]


@pytest.mark.parametrize("classes", [("left", "right"), ("left", "right", "rest")])
def test_cued_scores_are_scikit_learn_s(classes):
    rng = np.random.default_rng(0)
    labels = rng.choice(len(classes), 90, p=[0.3, 0.7] if len(classes) == 2 else [0.2, 0.3, 0.5])
    table = rng.random((90, len(classes))) + 0.3 * np.eye(len(classes))[labels]
    table /= table.sum(axis=1, keepdims=True)
    decisions = [
        scores.Decision(trial, dict(zip(classes, row, strict=True)))
        for trial, row in zip(trials_of([classes[i] for i in labels]), table, strict=True)
    ]
    found, guesses = scores.cued(decisions, classes), table.argmax(axis=1)
    assert found.accuracy == pytest.approx(metrics.balanced_accuracy_score(labels, guesses))
    assert found.kappa == pytest.approx(metrics.cohen_kappa_score(labels, guesses))
    ranked = table[:, 1] if len(classes) == 2 else table
    assert found.auc == pytest.approx(metrics.roc_auc_score(labels, ranked, multi_class="ovr"))
    matrix = [list(row.values()) for row in found.confusion.values()]
    assert matrix == metrics.confusion_matrix(labels, guesses).tolist()


def test_self_paced_scores_count_the_first_command():
    sent = [
        ("left", [(2.0, "left"), (4.0, "right")]),
        ("left", [(1.0, "right"), (3.0, "left")]),
        ("right", [(3.0, "right")]),
        ("right", []),
        ("rest", [(1.0, "left"), (3.5, "left")]),
        ("rest", []),
    ]
    trials = trials_of([name for name, _ in sent])
    decisions = [scores.Decision(t, {}, c) for t, (_, c) in zip(trials, sent, strict=True)]
    assert scores.self_paced(decisions) == scores.SelfPaced(
        hits=0.5, wrong=0.25, false_per_min=16.0, control=0.25, delay_s=2.5, luck=0.25
    )


def test_folds_test_every_trial_once_and_never_train_on_it():
    trials = trials_of(shuffled(["left", "right", "rest", "rest"], 12), per_run=16)
    for plan in (splits.by_trial(trials, 5), splits.by_trial(trials, 12), splits.by_run(trials)):
        assert sorted(t.number for fold in plan for t in fold.test) == list(range(48))
        assert all(set(fold.train) == set(trials) - set(fold.test) for fold in plan)
    assert [{t.recording for t in fold.test} for fold in plan] == [{0}, {1}, {2}]


@pytest.mark.parametrize(
    ("cues", "expected"),
    [
        (["left", "rest", "right", "rest"] * 10, ["strict turns"]),
        (["left"] * 20 + ["right"] * 20, ["long blocks"]),
        (shuffled(SIDES, 20), []),
    ],
)
def test_a_predictable_order_of_cues_is_named(cues, expected):
    found = leaks.order_warnings(trials_of(cues), tuple(SIDES))
    assert len(found) == len(expected)
    assert all(words in warning for words, warning in zip(expected, found, strict=True))


@pytest.mark.parametrize("name", ["default", "ts-lr"])
def test_the_figures_are_those_of_calibrating_and_then_playing(hands, name):
    options = {"classes": HANDS_AND_REST, "channels": MOTOR}
    found = evaluate(hands[:2], test=hands[2], decoders=name, jobs=1, **options)[name]
    model = bci.calibrate(hands[:2], decoder=name, **options)
    live = model.start(hands[2].channels, hands[2].rate_hz)
    steps = [s for part in np.array_split(hands[2].samples_uv, 300, 1) for s in live.push(part)]
    confusion, hits = {cued: dict.fromkeys(HANDS, 0) for cued in HANDS}, []
    for cued, marker in HANDS.items():
        for cue_s in (m.time_s for m in hands[2].markers if m.label == marker):
            during = [s.probabilities for s in steps if 1.499 < s.time_s - cue_s < 4.001]
            confusion[cued][max(HANDS, key=lambda c: sum(p[c] for p in during))] += 1
            sent = [s.command for s in steps if s.command and 0.75 < s.time_s - cue_s <= 4.5]
            hits.append(sent[:1] == [cued])
    assert found.cued.confusion == confusion
    assert found.self_paced.hits == pytest.approx(np.mean(hits))
    assert any(hits)
    assert found.with_rest.trials == 30


def test_the_labels_of_the_test_recording_teach_nothing():
    train, test = (synthetic(shuffled(SIDES, 6, seed), seed=seed) for seed in (0, 1))
    other = {"left": "right", "right": "left"}
    swapped = replace(test, markers=[replace(m, label=other[m.label]) for m in test.markers])
    for given, accuracy in ((test, 1.0), (swapped, 0.0)):
        found = evaluate(train, test=given, classes=SIDES, decoders="all", jobs=1)
        assert [result.decoder for result in found.results] == list(decoders.NAMES)
        assert all(abs(result.cued.accuracy - accuracy) < 0.2 for result in found.results)


def test_presets_progress_and_plot(hands):
    told = []
    found = evaluate(
        hands,
        classes=HANDS,
        decoders=["csp-lda", "MDM"],
        by="run",
        channels="epoc-8,c3",
        jobs=1,
        progress=lambda *counts: told.append(counts),
    )
    assert [len(preset) for preset in PRESETS.values()] == [14, 12, 8]
    assert set(found["mdm"].channels) == {*PRESETS["epoc-8"], "C3"}
    assert told == [(done, 6) for done in range(1, 7)]
    assert found["mdm"].self_paced is None
    panel = plot(found).axes[0]
    names = [label.get_text() for label in panel.get_yticklabels()]
    assert [bar.get_width() for bar in panel.patches] == [found[n].cued.accuracy for n in names]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"decoders": "csp"}, "csp-lda"),
        ({"channels": "epoc"}, "lacks the electrodes AF3"),
        ({"channels": ","}, "Choose among C3, Cz, C4"),
        ({"folds": 1}, "Choose 2 to 8"),
        ({"folds": 10**9}, "Choose 2 to 8"),
        ({"folds": 2}, "leaves 4 trials"),
        ({"by": "run"}, "two recordings"),
        ({"by": "window"}, "trial or run"),
        ({"false_per_min": float("nan")}, "above 0"),
        ({"test": synthetic(["left"] * 3)}, "no trial of right"),
        ({"test": synthetic(shuffled(SIDES, 8))}, "same signal"),
    ],
)
def test_refusals_say_what_to_do(options, message):
    with pytest.raises(BciError, match=message):
        evaluate(synthetic(shuffled(SIDES, 8)), classes=SIDES, **options)
