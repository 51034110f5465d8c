import pytest

import bci
from tests.bci.decoding.runs import WITH_REST, shuffled, simulated


@pytest.fixture(scope="session")
def model():
    run = simulated(shuffled(1, left=20, right=20, rest=20), seed=1)
    return bci.calibrate([run], classes=WITH_REST)
