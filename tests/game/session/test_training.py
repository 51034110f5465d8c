from datetime import UTC, datetime

import pytest

from game.records import Store
from game.records.decoders.training import train
from game.records.levels import load_level
from tests.game.session.playing import simulate

LEVEL = load_level("duck-hunt")


@pytest.fixture
def visits(home):
    """A store whose day the test sets, and a way to record a short run on that day."""
    today = [1]
    with Store.open(home, clock=lambda: datetime(2026, 3, today[0], 10, tzinfo=UTC)) as store:
        store.patients.add("P1")

        def record(day, seed=None, **options):
            today[0] = day
            options = {"kind": "calibration", "trials": 12, "seed": seed or day} | options
            return simulate(store, LEVEL.id, **options)[0]

        yield store, record


def test_each_basis_learns_from_its_own_visits(visits):
    store, record = visits
    ids = [record(day).id for day in (1, 3, 5, 8, 10)]

    def learned(basis):
        return list(train(store, "P1", LEVEL, basis=basis, origin="sim").session_ids)

    assert learned("today") == ids[-1:]
    assert learned("last-three") == ids[-3:]
    assert learned("top-up") == ids[-4:]


def test_executed_runs_copies_and_damaged_recordings_are_left_out(visits):
    store, record = visits
    damaged = record(1)
    store.sessions.get(damaged.id).recording.write_text("")
    record(2, seed=7)
    record(2, executed=True)
    copy = record(3, seed=7)
    assert train(store, "P1", LEVEL, basis="last-three", origin="sim").session_ids == (copy.id,)


def test_a_published_decoder_plays_as_it_is_and_the_default_gives_a_forecast(visits):
    store, record = visits
    record(1, trials=20)

    def learns(**options):
        return simulate(store, LEVEL.id, trials=1, **options)[0].learning

    assert train(store, "P1", LEVEL, origin="sim").verdict["forecast"]["in_control"]
    assert (learns(), learns(fixed=True)) == (True, False)
    assert "forecast" not in train(store, "P1", LEVEL, origin="sim", decoder="csp-lda").verdict
    assert (learns(), learns(fixed=False)) == (False, True)
