"""Moved to `game.engine.view`."""

from game.engine.view.eyes import Eyes, SideBySide

__all__ = ["Eyes", "SideBySide"]
