"""How far the person has risen: a little with evidence, and all the way on a command."""

import math

from game.engine.easing import approach, clamp, lerp, smooth
from game.scenes.sit_stand.skeleton import LIFT_OFF

_UP_S, _DOWN_S = 1.5, 1.9
_WHOLE_S = 3.2
"""With the chore that follows."""
_LEAN_SHARE, _DIP_SHARE = 0.85 * LIFT_OFF, 0.2
"""What evidence alone can do: lean without leaving the seat, or unlock the knees."""


class Movement:
    def __init__(self) -> None:
        self.rise = self._from = 0.0
        self.standing = False
        """The posture that is held, or on its way."""
        self.time_s = _WHOLE_S

    @property
    def left_s(self) -> float:
        """Return how long the movement and its chore will still take."""
        return _WHOLE_S - self.time_s

    def begin(self) -> None:
        """Start toward the other posture."""
        self.standing = not self.standing
        self.time_s, self._from = 0.0, self.rise

    def update(self, dt_s: float, movement_s: float, charge: float) -> None:
        """Move on by a frame. `movement_s` is the frame's time at the movement's pace."""
        share = self.time_s / (_UP_S if self.standing else _DOWN_S)
        self.time_s = min(self.time_s + movement_s, _WHOLE_S)
        if share < 1:
            share = clamp(self.time_s / (_UP_S if self.standing else _DOWN_S))
            # Under way from its first frame, and slowing to a stop.
            eased = lerp(smooth(share), math.sin(share * math.pi / 2), 0.6)
            self.rise = lerp(self._from, float(self.standing), eased)
        else:
            # A posture starts slowly, so this makes the lean itself grow evenly with the evidence.
            share = charge**0.65
            wanted = 1 - _DIP_SHARE * share if self.standing else _LEAN_SHARE * share
            self.rise = approach(self.rise, wanted, dt_s, 0.03)
