"""Follows a stream's usual covariance, against which each window is re-centred."""

import numpy as np

from bci.signal.recording import Floats

FOLLOW_S = 180.0
"""How much of the stream the usual covariance rests on, in seconds."""

REFRESH_SHARE = 0.025
"""What follows from it is worked out again once this much of it is new."""


class Reference:
    """A running mean of covariances, shape (bands, channels, channels), as in Zanini et al. (2018).

    Shape and level are averaged apart, the level in logarithms, so no loud window can take it over.
    """

    def __init__(self, refresh_share: float = REFRESH_SHARE) -> None:
        self._refresh_share = refresh_share
        self.shape: Floats | float = 0.0
        self._level: Floats | float = 0.0
        self._new = 0.0

    def follow(self, shape: Floats, power: Floats, share: float) -> None:
        """Move a `share` of the way to a window's covariance, which is `shape` times `power`."""
        self.shape += share * (shape - self.shape)
        self._level += share * (np.log(power) - self._level)
        self._new += share

    def refreshed(self) -> Floats | None:
        """Return the mean if enough of it is new, since it was last returned, to matter."""
        if self._new < self._refresh_share:
            return None
        self._new = 0.0
        return np.asarray(self.shape * np.exp(self._level))
