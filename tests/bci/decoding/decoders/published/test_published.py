"""Every published name, from calibration to the live stream."""

import json
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest
from pyriemann.tangentspace import TangentSpace
from sklearn.linear_model import LogisticRegression
from sklearn.pipeline import make_pipeline

import bci
from bci.decoding import decoders
from bci.decoding.calibration import level_to_beat, prepare
from bci.decoding.decoders.protocol import UNLABELLED, Run
from bci.decoding.decoders.published import describe
from bci.decoding.decoders.published.geometry import shrink
from bci.decoding.decoders.published.pipeline import CovarianceDecoder, balanced
from bci.decoding.decoders.published.recipes import RECIPES
from bci.signal.channels import EPOC
from tests.conftest import ROOT
from tests.cued_runs import GRASP, HANDS, named, shuffled, synthetic

every_decoder = pytest.mark.parametrize("name", decoders.PUBLISHED)
THREE = ("left", "right", "rest")


def probabilities(steps):
    return np.array([list(step.probabilities.values()) for step in steps])


def share_right(steps, recording, classes):
    times_s, table = np.array([step.time_s for step in steps]), probabilities(steps)
    return np.mean(
        [
            classes[table[abs(times_s - cue.time_s - 2.75) <= 1.25].mean(axis=0).argmax()]
            == cue.label
            for cue in recording.markers
        ]
    )


def held_out_share(prepared):
    """Train on all recordings but the last, and test on that."""
    last = len(prepared.streams) - 1
    tested = [trial for trial in prepared.trials if trial.recording == last]
    state = prepared.fit([trial for trial in prepared.trials if trial.recording < last])
    scores = prepared.score(state, tested)
    assert np.isfinite(scores).all()
    return np.mean(scores.argmax(axis=1) == [prepared.classes.index(t.name) for t in tested])


def test_every_name_has_a_recipe_and_a_line_of_its_own():
    assert tuple(RECIPES) == decoders.PUBLISHED
    assert len({describe(name) for name in decoders.NAMES}) == len(decoders.NAMES)


@every_decoder
def test_a_stored_model_plays_three_classes_at_another_rate_in_any_chunks(name):
    model = bci.calibrate(synthetic(shuffled(THREE, 8)), classes=named(*THREE), decoder=name)
    for value in model.state.values():
        assert value.dtype.kind == "f" if isinstance(value, np.ndarray) else json.dumps(value)
    later = synthetic(shuffled(THREE, 4, seed=1), seed=1, rate_hz=250.0)
    whole = model.start(later.channels, 250.0).push(later.samples_uv)
    live = bci.Model.from_bytes(model.to_bytes()).start(later.channels[::-1], 250.0)
    cuts = np.cumsum(np.random.default_rng(0).integers(0, 200, 100))
    pieces = [
        step for part in np.split(later.samples_uv[::-1], cuts, 1) for step in live.push(part)
    ]
    np.testing.assert_allclose(probabilities(pieces), probabilities(whole), atol=1e-6)
    assert share_right(whole, later, model.classes) >= 0.75
    assert {step.command for step in whole} == {None, "left", "right"}


@every_decoder
def test_average_referenced_and_dependent_electrodes_without_c3_or_c4(name):
    runs = []
    for seed in (0, 1):
        run = synthetic(
            shuffled(THREE[:2], 6, seed), seed=seed, channels=("FC5", "F3", "F4", "FC6")
        )
        signal = np.vstack([run.samples_uv, run.samples_uv[1] + run.samples_uv[2]])
        channels = [*run.channels, "AF3"]
        runs.append(replace(run, channels=channels, samples_uv=signal - signal.mean(axis=0)))
    assert held_out_share(prepare(runs, classes=named(*THREE[:2]), decoder=name)) >= 0.8


@every_decoder
def test_silence_and_a_huge_burst_still_give_probabilities(name):
    prepared = prepare(synthetic(shuffled(THREE, 5)), classes=named(*THREE), decoder=name)
    decoder, layout = decoders.create(name), prepared.layout
    windows = np.zeros((3, len(decoder.bands_hz), 3, 128))
    windows[1] = 1e8 * np.sin(np.arange(128))
    scored = decoder.scorer(layout, prepared.fit(prepared.trials))(
        decoder.describer(layout)(windows, np.zeros(3, bool))
    )
    assert scored.sum(axis=1) == pytest.approx(1)


def test_real_grasp_imagery_is_decoded_in_the_next_run(grasps):
    prepared = prepare(grasps, classes=GRASP, decoder="csp-lda")
    # These all describe a window by its covariance, so one preparation serves them.
    names = [name for name, recipe in RECIPES.items() if isinstance(recipe, CovarianceDecoder)]
    shares = [held_out_share(replace(prepared, decoder=name)) for name in names]
    assert np.median(shares) >= level_to_beat([20, 20])


def test_ts_lr_on_64_real_electrodes_is_pyriemann_s_pipeline(hands):
    prepared = prepare(hands[:2], classes=HANDS, decoder="ts-lr")
    seen, unseen = (stream.described.features for stream in prepared.streams)
    labels = np.full(len(seen), UNLABELLED)
    for trial in (trial for trial in prepared.trials if trial.recording == 0):
        labels[prepared.rows(trial)] = prepared.classes.index(trial.name)
    runs = [Run(seen, labels, labels, 0.125)]
    decoder = decoders.create("ts-lr")
    ours = decoder.scorer(prepared.layout, decoder.fit(prepared.layout, runs))(unseen[::20])
    windows, labels = balanced(runs, every_s=0.5, most=1500)
    pipeline = make_pipeline(TangentSpace(), LogisticRegression()).fit(shrink(windows), labels)
    np.testing.assert_allclose(ours, pipeline.predict_proba(shrink(unseen[::20])), atol=0.02)


@pytest.mark.parametrize("name", ["erd-lda", "armax-lda"])
def test_the_rhythm_decoders_take_the_nearest_electrodes(name):
    pick = decoders.create(name).pick
    assert pick(["Fz", "C4", "Cz", "C3", "Pz"]) == ["C3", "C4", "Cz"]
    assert pick(EPOC)[:2] == ["FC5", "FC6"]
    assert len(set(pick(EPOC))) == 3
    assert pick(["EEG 1", "EEG 2"]) == ["EEG 1", "EEG 2"]


def test_descriptions_and_play_need_none_of_the_training_libraries(tmp_path):
    recording = synthetic(shuffled(THREE, 5))
    model = bci.calibrate(recording, classes=named(*THREE), decoder="gf-ts-svm-rbf")
    (tmp_path / "model").write_bytes(model.to_bytes())
    script = """
import pathlib, sys
from bci.decoding.decoders.published import describe
assert describe("mdm") and "numpy" not in sys.modules
import bci
bci.Model.from_bytes(pathlib.Path(sys.argv[1]).read_bytes())
assert not {"sklearn", "pyriemann"} & set(sys.modules)
"""
    subprocess.run([sys.executable, "-c", script, tmp_path / "model"], check=True, cwd=ROOT)
