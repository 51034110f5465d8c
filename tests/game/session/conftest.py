import shutil

import pytest

from game.records import Store
from tests.game.session.playing import calibrate


@pytest.fixture(scope="session")
def calibrated_home(tmp_path_factory):
    """P1, with a simulated run of two hands, and a fixed model of it."""
    home = tmp_path_factory.mktemp("calibrated") / "home"
    with Store.open(home) as store:
        store.patients.add("P1")
        calibrate(store, "duck-hunt").train()
    return home


@pytest.fixture
def store(calibrated_home, home):
    shutil.copytree(calibrated_home, home)
    with Store.open(home) as store:
        yield store
