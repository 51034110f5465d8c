"""Moved to `game.engine.view`."""

from game.engine.view.board import Board

__all__ = ["Board"]
