"""The old home of `calibration_minutes`."""

from game.therapy.protocols import calibration_minutes

__all__ = ["calibration_minutes"]
