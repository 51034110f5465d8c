"""Moved to `game.engine.view`."""

from game.engine.view.stage import SIDE_HEIGHT, SIDE_WIDTH, Stage

__all__ = ["SIDE_HEIGHT", "SIDE_WIDTH", "Stage"]
