import pytest

from game.screens.home import HomeScreen
from tools.testing.driver import driven_app


@pytest.fixture
def d(store):
    """The app, on its home screen."""
    with driven_app(store) as driver:
        driver.app.replace(HomeScreen(driver.app))
        driver.step()
        yield driver
