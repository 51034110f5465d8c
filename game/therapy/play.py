"""The old home of `PlayRules`."""

from game.therapy.rules.play import PlayRules
from game.therapy.rules.trial import PlayTerms, Sent

__all__ = ["PlayRules", "PlayTerms", "Sent"]
