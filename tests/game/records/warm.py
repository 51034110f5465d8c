"""Imports what the child processes need, once."""

import bci.decoding.calibration
import bci.decoding.live
import bci.inputs.sources.simulated
import game.records.settings
import game.session
import tests.game.records.storage.test_crashes

__all__ = ["bci", "game", "tests"]
