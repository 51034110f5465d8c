"""The verdict says no more than the next run bears out."""

from dataclasses import replace

import numpy as np
import pytest

import bci
from bci.decoding.calibration import level_to_beat, prepare, train
from tests.bci.decoding.runs import WITH_REST, accuracy, decoded, shuffled, simulated

HANDS = {"left": "T1", "right": "T2", "rest": "T0"}
GRASP = {"close": "OVTK_GDF_Right", "rest": "OVTK_GDF_Tongue"}


def test_the_level_to_beat_is_the_binomial_one():
    assert [level_to_beat([n // 2] * 2) for n in (20, 40, 80)] == [0.75, 0.65, 0.6]


def test_shuffled_labels_pass_in_at_most_one_calibration_of_ten(shared):
    rng, passed = np.random.default_rng(0), []
    for name in ("S02_R1", "S04_R1"):
        prepared = prepare(shared / "eeg" / "openbci-grasp" / f"{name}.edf", classes=GRASP)
        assert train(prepared).verdict.above_chance
        for _ in range(30):
            names = rng.permutation([trial.name for trial in prepared.trials]).tolist()
            trials = [replace(t, name=n) for t, n in zip(prepared.trials, names, strict=True)]
            passed.append(train(prepared, trials).verdict.above_chance)
    assert np.mean(passed) <= 0.1


def test_its_accuracy_foretells_the_next_run_over_eight_people(shared):
    cases = [(f"physionet/S00{n}R", ("04", "08", "12"), HANDS) for n in (1, 2, 3)]
    cases += [(f"openbci-grasp/S{n:02}_R", "123", GRASP) for n in (2, 4, 6, 8, 10)]
    said, found = [], []
    for stem, runs, classes in cases:
        *earlier, later = (bci.read(shared / "eeg" / f"{stem}{run}.edf") for run in runs)
        model = bci.calibrate(earlier, classes=classes)
        said.append(model.verdict.accuracy)
        found.append(accuracy(decoded(model, later), later, dict(list(classes.items())[:2])))
    assert np.mean(said) == pytest.approx(np.mean(found), abs=0.08)
    assert np.mean(found) > 0.7


def test_it_names_the_weaker_class_and_what_to_try():
    run = simulated(shuffled(0, left=28, right=15, rest=20), seed=2)
    # In a third of the trials called right, the patient imagines the other hand.
    muddled = [marker for marker in run.markers if marker.label == "left"][::4]
    markers = [replace(m, label="right") if m in muddled else m for m in run.markers]
    verdict = bci.calibrate([replace(run, markers=markers)], classes=WITH_REST).verdict
    assert verdict.weaker_class == "right"
    assert "“Right hand” was harder to recognise" in verdict.advice


def test_no_control_is_said_plainly():
    run = simulated(shuffled(0, left=20, right=20, rest=20), profile="none")
    verdict = bci.calibrate([run], classes=WITH_REST).verdict
    assert not verdict.above_chance
    assert verdict.advice.startswith("No control shows yet")
