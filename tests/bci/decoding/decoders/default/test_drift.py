"""The decoder follows the signal from day to day, and not the mix of classes."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest

import bci
from bci.decoding.decoders.default import class_bias
from tests.bci.decoding.runs import SIDES, accuracy, decoded, recalls, shuffled, simulated


@cache
def days(shared, person):
    return [bci.read(path) for path in sorted((shared / "eeg" / "graz-2b").glob(f"{person}*"))]


def trials_of(recording, markers):
    """These trials joined end to end, as the file itself has them."""
    size = round(4 * recording.rate_hz)
    starts = [round(marker.time_s * recording.rate_hz) for marker in markers]
    samples_uv = np.hstack([recording.samples_uv[:, start : start + size] for start in starts])
    moved = [replace(marker, time_s=4.0 * index) for index, marker in enumerate(markers)]
    return replace(recording, samples_uv=samples_uv, markers=moved)


@pytest.mark.parametrize("basis", ["today", "three visits", "three visits and a top-up"])
def test_each_basis_decodes_a_real_later_day(shared, basis):
    *earlier, today = days(shared, "B04")[:4]
    first, rest = trials_of(today, today.markers[:40]), trials_of(today, today.markers[40:])
    given = {
        "today": [first],
        "three visits": earlier,
        "three visits and a top-up": [*earlier, trials_of(today, today.markers[:10])],
    }
    model = bci.calibrate(given[basis], classes=SIDES)
    assert accuracy(decoded(model, rest), rest, SIDES) >= 0.85


@pytest.mark.parametrize("when", ["between days", "within the session"])
def test_electrodes_whose_gains_drift(model, when):
    run = simulated(shuffled(0, left=30, right=30), seed=9)
    gains = np.exp(np.random.default_rng(0).normal(0, 0.25, (15, 1)))
    share = 1 if when == "between days" else np.linspace(0, 1, run.samples_uv.shape[1])
    run = replace(run, samples_uv=run.samples_uv * gains**share)
    assert min(recalls(decoded(model, run), run, SIDES).values()) >= 0.85


@pytest.mark.parametrize(("most", "few"), [("left", "right"), ("right", "left")])
def test_a_session_of_nine_to_one_keeps_its_hand(model, most, few):
    run = simulated(shuffled(0, **{most: 54, few: 6}), seed=10, between_s=1)
    assert min(recalls(decoded(model, run), run, SIDES).values()) >= 0.83


def test_real_trials_at_nine_to_one_lean_far_less_than_plain_recentring(shared, monkeypatch):
    streams = []
    for person in ("B01", "B04", "B06", "B09"):
        *earlier, today = days(shared, person)[:4]
        model = bci.calibrate(earlier, classes=SIDES)
        for most in SIDES:
            others = [marker for marker in today.markers if marker.label != most][4::9]
            kept = [m for m in today.markers if m.label == most or m in others]
            streams.append((model, trials_of(today, kept), most))

    def recall_of_the_trained_hand():
        return np.mean([recalls(decoded(m, run), run, SIDES)[most] for m, run, most in streams])

    corrected = recall_of_the_trained_hand()
    monkeypatch.setattr(class_bias, "_EVEN_ODDS", 1e300)
    plain = recall_of_the_trained_hand()
    assert corrected >= max(0.72, plain + 0.08)
