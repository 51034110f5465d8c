import shutil

import pytest

from game.records import Store
from game.records.decoders.learning import key_for, learning_of, load_learner
from game.records.levels import list_levels
from tests.sessions.playing import simulate


@pytest.fixture(scope="session")
def calibrated_home(tmp_path_factory):
    """P1, with a simulated run for the classes of every level, and a fixed model of two hands."""
    home = tmp_path_factory.mktemp("calibrated") / "home"
    with Store.open(home) as store:
        store.patients.add("P1")
        for level in {frozenset(level.classes): level for level in list_levels()}.values():
            trials = 10 * len(level.classes)
            run = simulate(
                store, level.id, kind="calibration", seed=100, preset="graz", trials=trials
            )
            if "left" in level.classes:
                run[0].train()
            load_learner(store, learning_of(store, key_for(store, "P1", level.classes, "sim")))
    return home


@pytest.fixture
def store(calibrated_home, home):
    shutil.copytree(calibrated_home, home)
    with Store.open(home) as store:
        yield store
