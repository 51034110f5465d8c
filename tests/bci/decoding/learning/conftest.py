import pytest

import bci
from tests.bci.decoding.learning.playing import blocks, play, record

SIDES = ("left", "right", "rest")


@pytest.fixture(scope="session")
def first_visit():
    return record(blocks(SIDES, 12))


@pytest.fixture(scope="session")
def second_visit():
    return record(blocks(SIDES, 6, seed=1), seed=1)


@pytest.fixture(scope="session")
def stored(first_visit):
    learner = bci.Learner(SIDES)
    play(learner, first_visit)
    return learner.to_bytes()


@pytest.fixture
def taught(stored):
    return bci.Learner.from_bytes(stored)
