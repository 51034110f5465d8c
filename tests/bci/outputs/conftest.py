import os

import pytest

from tests.bci.outputs.device import Device
from tests.game.session.conftest import calibrated_home, store

__all__ = ["calibrated_home", "store"]


@pytest.fixture
def device():
    if not hasattr(os, "openpty"):
        pytest.skip("needs POSIX")
    with Device() as made:
        yield made
