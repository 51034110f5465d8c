import subprocess
import sys

import pytest

from bci.computer import plugins
from game import games
from tests.conftest import ROOT


@pytest.fixture(scope="session")
def example(tmp_path_factory):
    """A folder into which the example package was installed from its wheel."""
    from hatchling.builders.wheel import WheelBuilder

    folder = tmp_path_factory.mktemp("example")
    builder = WheelBuilder(str(ROOT / "examples" / "intenta-example"))
    wheel = next(builder.build(directory=str(folder), versions=["standard"]))
    options = ["--no-deps", "--no-index", "--no-compile", "--target", str(folder / "site")]
    subprocess.run([sys.executable, "-m", "pip", "install", "-q", *options, wheel], check=True)
    return folder / "site"


@pytest.fixture
def install(monkeypatch):
    """Puts a folder of installed packages on this process's path."""

    def forget():
        plugins._installed.cache_clear()
        games._described.cache_clear()

    def add(folder):
        monkeypatch.syspath_prepend(folder)
        forget()

    yield add
    forget()
