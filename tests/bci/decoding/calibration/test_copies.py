"""The same signal twice, and classes in blocks: neither may pass for control."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import signal

import bci
from bci.analysis.evaluation import evaluate
from bci.decoding import leaks
from bci.signal.trials import Trial
from tests.cued_runs import MOTOR, named, shuffled, synthetic

HANDS = named("left", "right")
RUN = synthetic(shuffled(HANDS, 10), channels=MOTOR, depth=0)
X = RUN.samples_uv
BAND = signal.butter(4, [7, 30], "band", fs=128, output="sos")


@pytest.mark.parametrize(
    "change",
    [
        {"samples_uv": (X * 2).round() * -500 + 4200},
        {"samples_uv": X[:, 3333:7000]},
        {"samples_uv": np.hstack([X[:, at : at + 256] for at in range(12000, 0, -640)])},
        {"samples_uv": X - X.mean(axis=0)},
        {"samples_uv": signal.sosfilt(BAND, X)},
        {"samples_uv": signal.resample_poly(X, 125, 64, axis=1), "rate_hz": 250.0},
        {"samples_uv": X[[4, 2]], "channels": ["c4", "EEG C3-REF"]},
        {"samples_uv": X[[2]], "channels": ["C3"]},
        {"channels": [f"EEG {n}" for n in range(7)]},
    ],
    ids=["unit", "cut", "epochs", "reference", "filter", "rate", "subset", "one", "unnamed"],
)
def test_a_copy_is_found_in_any_form(change):
    other = synthetic(shuffled(HANDS, 10), channels=MOTOR, seed=1)
    assert leaks.find_copies([RUN, other, replace(RUN, **change)]) == [(0, 2)]


def test_what_two_runs_may_share_without_being_copies():
    halves = [replace(RUN, samples_uv=part.copy()) for part in np.split(X, 2, axis=1)]
    assert leaks.find_copies(halves) == []
    for half in halves:
        half.samples_uv[2, ::300] += 5000
        half.samples_uv[:] += 80 * np.sin(np.arange(X.shape[1] // 2)) * np.arange(7)[:, None]
        half.samples_uv[:, 2000:5000] = 0
    flat = replace(RUN, samples_uv=np.full_like(X, np.nan))
    assert leaks.find_copies([*halves, flat, flat]) == []


def test_a_run_beside_its_export_is_refused_wherever_a_score_is_given():
    export = replace(RUN, samples_uv=X.round(1)[:, :-700])
    with pytest.raises(bci.BciError, match="1 and 2 hold the same signal"):
        bci.calibrate([RUN, export], classes=HANDS)
    with pytest.raises(bci.BciError, match="same signal"):
        evaluate(RUN, test=export, classes=HANDS, jobs=1)


def test_trials_that_one_file_holds_twice_count_once():
    later = [replace(marker, time_s=marker.time_s + RUN.duration_s) for marker in RUN.markers]
    twice = replace(RUN, samples_uv=np.tile(X, 2), markers=RUN.markers + later)
    verdict = bci.calibrate(twice, classes=HANDS).verdict
    assert (verdict.trials, verdict.above_chance) == (20, False)
    assert "has the same signal: 20" in " ".join(verdict.warnings)


def test_a_change_between_blocks_makes_the_verdict_suspect():
    run = synthetic(["left"] * 10 + ["right"] * 10, depth=0)
    run.samples_uv[0, 51 * 128 :] *= 0.5
    verdict = bci.calibrate(run, classes=HANDS).verdict
    assert (verdict.above_chance, verdict.suspect) == (True, True)
    assert "long blocks" in verdict.warnings[0]


def in_blocks(cues):
    return leaks.in_blocks(
        [Trial(n, 0, x, 5 * n, 4) for n, x in enumerate(cues)], sorted(set(cues))
    )


def test_blocks_are_told_from_random_order():
    assert all(map(in_blocks, ["L" * 5 + "R" * 5, ("L" * 10 + "R" * 10) * 3, "LR" * 10 + "0" * 10]))
    assert not in_blocks("L0R0" * 10)
    assert sum(in_blocks(shuffled("LR", 10, seed)) for seed in range(300)) <= 1
