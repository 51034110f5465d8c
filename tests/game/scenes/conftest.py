import gc

import pytest

from tools.screenshots.preview_scene import Preview


@pytest.fixture(scope="module")
def _buffer():
    # One that outlives an app's window draws nothing more, so each module has its own.
    buffer = Preview((480, 270))
    yield buffer
    buffer.close()


@pytest.fixture
def preview(_buffer):
    """A small offscreen view with no scene in it."""
    # A collection then looks only at this test's objects, and not at those of the whole suite.
    gc.freeze()
    yield _buffer
    gc.unfreeze()
    _buffer.unload()
