import numpy as np
import pytest

from game.records.report.hemispheres import Trials, estimate


def game(rng, fall, *, moving=20, resting=6):
    """The cap's fitting moves every trial's power alike, and a short trial's varies more."""
    fitting = rng.normal(0, 2, 2)
    change = np.log1p([-fall, 0.0])
    return Trials(
        fitting + change + rng.normal(0, 0.6, (moving, 2)),
        fitting + rng.normal(0, 0.3, (resting, 2)),
    )


def test_the_interval_holds_the_true_change_in_nineteen_visits_of_twenty():
    rng = np.random.default_rng(0)
    found = [estimate([game(rng, 0.3), game(rng, 0.3, moving=8, resting=2)]) for _ in range(1000)]
    for side, truth in enumerate((-0.3, 0.0)):
        held = np.mean([pair[side].low < truth < pair[side].high for pair in found])
        assert held == pytest.approx(0.95, abs=0.025)
        assert np.median([pair[side].change for pair in found]) == pytest.approx(truth, abs=0.03)


def test_too_few_rest_trials_give_no_figure():
    rng = np.random.default_rng(0)
    assert estimate([]) is None
    assert estimate([game(rng, 0.3, resting=0), game(rng, 0.3, resting=2)]) is None
