"""Gaze, blinks and the jaw earn nothing."""

import numpy as np
import pytest

import bci
from bci.decoding import decoders
from bci.decoding.live.frontend import FrontEnd
from tests.bci.decoding.runs import WITH_REST, decoded, first_commands, shuffled, simulated

GRASP = {"close": "close", "rest": "rest"}


@pytest.mark.parametrize("classes", [WITH_REST, GRASP], ids=["sides", "grasp"])
@pytest.mark.parametrize("profile", ["eyes", "jaw"])
@pytest.mark.parametrize("seed", [0, 1])
def test_no_imagery_scores_at_chance_or_the_verdict_warns(profile, classes, seed):
    cues = shuffled(seed, **dict.fromkeys(classes, 20))
    model = bci.calibrate([simulated(cues, profile=profile, seed=seed)], classes=classes)
    warned = model.verdict.suspect and any(
        "motor rhythms" in warning for warning in model.verdict.warnings
    )
    run = simulated(cues, profile=profile, seed=seed + 10)
    played = first_commands(decoded(model, run), run)
    hits = np.mean([cue == command for cue, command in played if cue != "rest"])
    luck = np.mean([bool(command) for cue, command in played if cue == "rest"])
    assert warned or (not model.verdict.above_chance and hits <= luck + 0.15)
    if warned:
        assert model.verdict.advice.startswith("Do not train")


@pytest.mark.parametrize("profile", ["eyes", "jaw"])
def test_they_earn_nothing_from_a_decoder_of_real_imagery(model, profile):
    run = simulated(shuffled(0, left=20, right=20), profile=profile, seed=7)
    steps = decoded(model, run)
    assert sum(cue == command for cue, command in first_commands(steps, run)) <= 6
    assert not any(step.command for step in steps if step.spoiled)


@pytest.mark.parametrize("mains_hz", [50, 60])
def test_hum_that_comes_and_goes_at_one_electrode_changes_no_decision(model, mains_hz):
    run = simulated(shuffled(0, left=4, right=4), seed=7, rate_hz=250)
    clean = decoded(model, run)
    times_s = np.arange(run.samples_uv.shape[1]) / run.rate_hz
    hum_uv = 60 * np.sin(np.pi * times_s / 20) ** 2 * np.sin(2 * np.pi * mains_hz * times_s)
    run.samples_uv[run.channels.index("C3")] += hum_uv
    for with_hum, without in zip(decoded(model, run), clean, strict=True):
        assert with_hum.probabilities == pytest.approx(without.probabilities, abs=0.02)


def test_imagery_raises_no_warning(model):
    assert model.verdict.warnings == ()


def test_real_blinks_and_clenches_are_flagged(shared):
    recording = bci.read(shared / "formats" / "openbci-gui-v6.txt")
    front = FrontEnd(
        decoders.create("default"),
        electrodes=recording.channels,
        classes=list(GRASP),
        channels=recording.channels,
        rate_hz=recording.rate_hz,
    )
    batches = list(front.push(recording.samples_uv))
    times_s = np.concatenate([batch.ends for batch in batches]) / recording.rate_hz
    spoiled = np.concatenate([batch.spoiled for batch in batches])

    def share(start_s, end_s):
        return spoiled[(start_s < times_s) & (times_s < end_s)].mean()

    # Model-labelled from the traces: two trains of blinks, clenches, a movement, and calm.
    assert min(share(5.0, 6.4), share(15.6, 16.7), share(9.0, 13.7), share(86.4, 88.5)) >= 0.7
    assert share(27, 75) <= 0.02


@pytest.mark.parametrize("value", [0.0, 187_500.0, np.nan])
def test_an_electrode_that_dies_holds_commands_until_it_is_back(model, value):
    run = simulated(shuffled(0, left=15, right=15), seed=8)
    run.samples_uv[run.channels.index("C3"), 40 * 128 : 100 * 128] = value
    steps = decoded(model, run)
    assert all(s.spoiled and not s.command for s in steps if 40.2 < s.time_s < 100)
    assert all(np.isfinite(s.probabilities["left"]) for s in steps)
    later = first_commands(steps, run)[15:]
    assert sum(cue == command for cue, command in later) >= 11
