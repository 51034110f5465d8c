import pytest

from game.records import Store
from tools.testing.driver import driven_app

SHORT_LEVEL = """
title = "Short"
scene = "{scene}"
classes = ["left", "right"]
[trials]
per_round = 2
rounds = {rounds}
hold_still = 0
allowed_s = 30
ready_s = 0.5
rest_min_s = 3
rest_max_s = 3
"""


@pytest.fixture
def store(home):
    with Store.open(home) as opened:
        yield opened


@pytest.fixture
def d(store):
    with driven_app(store) as driver:
        yield driver


@pytest.fixture
def short_level(home):
    """Writes a therapist's own level of two trials a round, called `a-short`."""

    def write(scene="bar", rounds=1):
        (home / "levels").mkdir(parents=True, exist_ok=True)
        path = home / "levels" / "a-short.toml"
        path.write_text(SHORT_LEVEL.format(scene=scene, rounds=rounds), encoding="utf-8")
        return path

    return write
