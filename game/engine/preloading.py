"""Moved to `game.engine.view`."""

from game.engine.view.preloading import preload

__all__ = ["preload"]
