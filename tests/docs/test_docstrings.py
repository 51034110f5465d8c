"""The examples in the docstrings of the public entries."""

import doctest
from importlib import import_module

import pytest

from tests.cued_runs import shuffled, synthetic


@pytest.mark.parametrize(
    "name",
    [
        "decoding.calibration.chance",
        "decoding.calibration.model",
        "decoding.calibration.training",
        "signal.channels.selection",
        "decoding.decoders.motor_beams",
        "analysis.erd.analysis",
        "analysis.evaluation.running",
        "inputs.formats.reading",
        "signal.trials",
    ],
)
def test_the_examples_give_what_they_show(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    run = synthetic(shuffled(["left", "right"], 10))
    result = doctest.testmod(import_module(f"bci.{name}"), extraglobs={"run": run})
    assert (result.failed, result.attempted > 0) == (0, True)
