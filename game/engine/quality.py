"""Moved to `game.engine.view`."""

from game.engine.view.quality import is_software

__all__ = ["is_software"]
