import pytest

from game.records import Store


@pytest.fixture
def store(home):
    with Store.open() as opened:
        opened.patients.add("P1")
        yield opened
