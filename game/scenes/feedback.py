"""How far a limb may have moved in the trial under way. Every scene asks here, and none decides."""

import math
from collections.abc import Mapping

from bci.events import REST, Cue, Event, Evidence, Outcome, SessionEnded, SessionStarted
from game.engine.easing import approach, clamp, smooth, span
from game.engine.scene import SceneSetup

_BRAIN_LAG_S, _MUSCLE_LAG_S, _SINKING_LAG_S = 0.12, 0.015, 0.15
"""Two such lags in a row turn the decoder's steps into a curve. A muscle is felt at once, so its
picture must not wait."""
_DECISION_S = 0.13
_SETTLED = 1e-3
_UNNOTICED = 0.2
"""Evidence below this is noise, and takes nothing from the stillness of a rest."""


def share_of(charge: float) -> float:
    """Return a decoder's charge within 0 to 1. One that is no number counts as none."""
    return 0.0 if math.isnan(charge) else clamp(charge)


class Feedback:
    """The evidence for each command, smoothed. Give it every event, and `update` it every frame.

    It is the same whatever was cued, rest included: watching a limb move stirs the motor cortex
    too, so a limb that moved only when asked to would feed itself.

    In a calibration and in a trial that is not `in_view`, it knows no cue and no evidence. A scene
    that draws from it therefore cannot show the decoder the class.
    """

    def __init__(self, setup: SceneSetup) -> None:
        self.cue: Cue | None = None
        """The cue of the trial under way, if the picture may depend on it."""
        self._calibration, self._uncued = setup.calibration, False
        self._lag_s = _BRAIN_LAG_S
        self._charge: Mapping[str, float] = {}
        self._levels = dict.fromkeys(setup.classes, (0.0, 0.0))
        self._since_cue_s = 0.0

    def level(self, name: str) -> float:
        """Return how near one command is, from 0 to 1."""
        return self._levels.get(name, (0.0, 0.0))[1]

    @property
    def resting(self) -> bool:
        """Say whether a rest trial is in view."""
        return self.cue is not None and self.cue.name == REST

    @property
    def unrest(self) -> float:
        """Return how near the nearest command is, from 0 to 1."""
        return max(map(self.level, self._levels), default=0.0)

    @property
    def stillness(self) -> float:
        """Return how much of a rest has been held, from 0 to 1. Evidence takes it back."""
        if self.cue is None or not self.resting:
            return 0.0
        held = clamp(self._since_cue_s / max(self.cue.duration_s, 0.1))
        return held * (1 - smooth(span(self.unrest, _UNNOTICED, 1)))

    def show(self, event: Event) -> None:
        match event:
            case SessionStarted():
                self._uncued = not event.cued
                quick = event.focus in ("muscle", "both")
                self._lag_s = _MUSCLE_LAG_S if quick else _BRAIN_LAG_S
            case Cue():
                self.cue = event if event.in_view and not self._calibration else None
                self._charge, self._since_cue_s = {}, 0.0
            case Evidence() if self._uncued or self._follows_cue(event):
                self._charge = event.charge
            case Outcome() | SessionEnded():
                self.cue, self._charge = None, {}

    def _follows_cue(self, evidence: Evidence) -> bool:
        """Say whether a decision is of the trial in view, and not left over from the one before."""
        cue = self.cue
        return cue is not None and evidence.time_s - cue.time_s >= min(cue.reaction_s, _DECISION_S)

    def update(self, dt_s: float) -> None:
        self._since_cue_s += dt_s
        lag_s = self._lag_s if self._charge else _SINKING_LAG_S
        for name, (first, second) in self._levels.items():
            wanted = share_of(self._charge.get(name, 0.0))
            first = approach(first, wanted, dt_s, lag_s)
            second = approach(second, first, dt_s, lag_s)
            # Posing a limb is most of what it costs, so one that has arrived is left alone.
            settled = max(abs(first - wanted), abs(second - wanted)) < _SETTLED
            self._levels[name] = (wanted, wanted) if settled else (first, second)
