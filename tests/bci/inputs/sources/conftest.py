import pytest

from bci.inputs.sources.live import source as live


@pytest.fixture
def unhurried(monkeypatch):
    """For tests of other faults: a busy machine must not pass for a stall or a pause."""
    for name in ("_STALL_S", "_STALE_S"):
        monkeypatch.setattr(live, name, 60.0)
