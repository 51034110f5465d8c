"""The old home of `needs_warm_up`."""

from game.therapy.reinforcement.control import needs_warm_up

__all__ = ["needs_warm_up"]
