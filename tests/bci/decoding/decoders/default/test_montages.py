"""Any headset, and any way of sending its samples."""

from dataclasses import replace

import numpy as np
import pytest

import bci
from bci.decoding.decoders.default.electrodes import choose
from bci.decoding.decoders.matrices import Triangle
from bci.signal.channels import EPOC
from tests.bci.decoding.runs import SIDES, WITH_REST, accuracy, decoded, shuffled, simulated

CUES = shuffled(0, left=10, right=10, rest=10)
DENSE = [row + column for row in ("F", "FC", "C", "CP", "P") for column in "531z246"]
DENSE += [row + column for row in ("AF", "PO", "FCC") for column in "31z24"]
DENSE += ["Fp1", "Fpz", "Fp2", "O1", "Oz", "O2", "F7", "F8", "T7", "T8", "P7", "P8", "FT7", "FT8"]


@pytest.mark.parametrize(
    ("channels", "rate_hz", "classes", "least"),
    [
        (["C3", "Cz", "C4"], 125, WITH_REST, 0.85),
        (["C3", "Cz", "C4"], 1000, SIDES, 0.85),
        (DENSE, 250, WITH_REST, 0.85),
        (["FC3", "FC4", "CP3", "CP4", "Pz"], 500, SIDES, 0.85),
        (EPOC, 128, WITH_REST, 0.7),
    ],
)
def test_ten_trials_a_class_on_any_montage_and_rate(channels, rate_hz, classes, least):
    first, second = (simulated(CUES, seed=s, channels=channels, rate_hz=rate_hz) for s in (1, 2))
    model = bci.calibrate([first], classes=classes)
    assert accuracy(decoded(model, second), second, SIDES) >= least


def flat(samples):
    samples[5] = 0.0


def railed(samples):
    samples[5] = 187_500.0


def copied(samples):
    samples[5] = samples[8]


def without_data(samples):
    samples[5] = np.nan


def average_referenced(samples):
    samples -= samples.mean(axis=0)


@pytest.mark.parametrize("harm", [flat, railed, copied, without_data, average_referenced])
def test_dead_and_dependent_electrodes(harm):
    first, second = simulated(CUES, seed=1), simulated(CUES, seed=2)
    harm(first.samples_uv), harm(second.samples_uv)
    model = bci.calibrate([first], classes=WITH_REST)
    assert accuracy(decoded(model, second), second, SIDES) >= 0.85
    left_out = {"FCz", "Cz"} - set(model.channels)
    assert len(left_out) == (harm is not average_referenced)
    assert all(name in " ".join(model.verdict.warnings) for name in left_out)


def test_unnamed_channels_are_decoded():
    first, second = (
        replace(simulated(CUES, seed=seed), channels=[f"Channel {n}" for n in range(15)])
        for seed in (1, 2)
    )
    model = bci.calibrate([first], classes=WITH_REST)
    assert accuracy(decoded(model, second), second, SIDES) >= 0.85


def test_the_forehead_and_the_visual_cortex_are_left_out():
    assert len(DENSE) == 64
    motor_rows = {row + column for row in ("FC", "C", "CP") for column in "531z246"}
    assert set(choose(DENSE)) == motor_rows | {"P3", "Pz", "P4"}
    assert set(EPOC) - set(choose(EPOC)) == {"AF3", "AF4", "O1", "O2"}
    assert choose(["TP9", "AF7", "AF8", "TP10"]) == ["TP9", "AF7", "AF8", "TP10"]


def test_order_spelling_offsets_and_chunks_change_no_decision(model):
    run = simulated(CUES[:6], seed=3)
    whole = decoded(model, run)
    live = model.start([f"EEG {name.upper()}-REF" for name in run.channels[::-1]], run.rate_hz)
    cuts = np.sort(np.random.default_rng(0).integers(0, run.samples_uv.shape[1], 300))
    pieces = np.split(run.samples_uv[::-1] + 40_000.0, cuts, axis=1)
    chunked = [step for piece in pieces for step in live.push(piece)]
    assert [(s.time_s, s.command) for s in chunked] == [(s.time_s, s.command) for s in whole]
    assert any(step.command for step in whole)
    assert np.allclose(*([s.probabilities["left"] for s in x] for x in (whole, chunked)), atol=1e-4)
    assert len(whole) >= 8 * (run.duration_s - 1.5)


def test_later_samples_change_no_earlier_decision(model):
    run = simulated(CUES[:4], seed=3)
    cut = replace(run, samples_uv=run.samples_uv[:, :2000])
    assert decoded(model, cut) == decoded(model, run)[: len(decoded(model, cut))]


def test_a_stored_model_plays_at_another_rate(model):
    run = simulated(CUES, seed=4, rate_hz=500)
    again = bci.Model.from_bytes(model.to_bytes())
    assert decoded(again, run) == decoded(model, run)
    assert accuracy(decoded(again, run), run, SIDES) >= 0.85


def test_a_missing_electrode_is_named(model):
    with pytest.raises(bci.BciError, match=r"lacks: .*C4.*calibrate again"):
        model.start([name for name in model.channels if name != "C4"], 128)


def test_packed_weights_are_a_quadratic_form():
    rng, triangle = np.random.default_rng(0), Triangle(5)
    weights, matrix = rng.normal(size=triangle.length), np.cov(rng.normal(size=(5, 9)))
    form = triangle.unpack(weights * triangle.form_scale)
    assert np.trace(form @ matrix) == pytest.approx(weights @ triangle.pack(matrix))
