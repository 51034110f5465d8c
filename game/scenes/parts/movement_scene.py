"""What the hand's scene and sit/stand share: following trials and demonstrations."""

from abc import abstractmethod
from collections.abc import Sequence

from panda3d.core import LPoint3, LVector3, NodePath

from bci.events import REST, Cue, Event, Outcome, SessionEnded
from game.engine.easing import clamp, smooth
from game.engine.scene import Scene, SceneSetup
from game.scenes.central_sign import CentralSign
from game.scenes.feedback import Feedback
from game.scenes.parts.butterfly import Butterfly
from game.scenes.parts.scenery import Scenery
from game.scenes.sparkles import Sparkles
from game.therapy.activities.events import ActivityEnded, ActivityStarted, PersonalBest
from game.therapy.events import ControlPassed, Demonstration, GetReady, Reward, RoundStarted

_ASSISTED_PACE = 0.65
_SLOW_MOTION_PACE, _SLOW_MOTION_SHARE = 0.3, 1 / 3
"""A demonstration plays the start of its movement this slowly, for this share of its time."""
_SPARE_S = 0.15
_FOCUS_S = 0.6


class MovementScene(Scene):
    """A scene in which a success plays one movement of the body.

    Until the outcome, a subclass knows of a trial only what `feedback` tells it.
    """

    scenery: Scenery
    sparkles: Sparkles
    butterfly: Butterfly
    sign: CentralSign

    def __init__(self, root: NodePath, setup: SceneSetup) -> None:
        super().__init__(root, setup)
        self.feedback = Feedback(setup)
        self.focus = 0.0
        """How fully a demonstration holds the view, from 0 to 1."""
        self._cue: Cue | None = None
        self._pace = 1.0
        self._demonstration: Demonstration | None = None
        self._shown_s = 0.0

    def show(self, event: Event) -> None:
        if isinstance(event, GetReady | Cue | SessionEnded):
            self._stop_demonstrating()
        self.sign.show(event)
        self.feedback.show(event)
        match event:
            case RoundStarted():
                self.scenery.begin_round(event.round)
                self.begin_round(event.round)
            case ActivityStarted():
                self.begin_activity(event.steps, event.goal)
            case Demonstration():
                self._start_demonstrating(event)
            case GetReady():
                self.get_ready()
                # Whatever still moves is hurried, so that all is still at the cue.
                time_s = max(event.duration_s - _SPARE_S, _SPARE_S)
                self._pace = max(self._pace, self._unsettled_s() / time_s)
            case Cue():
                self._begin_trial(event)
            case Outcome():
                self._end_trial(event)
            case Reward() if event.kind != "success":
                self.celebrate(bonus=event.kind == "bonus")
            case ControlPassed() | PersonalBest() | ActivityEnded(finished=True):
                self.celebrate(bonus=True)
            case SessionEnded():
                self._cue = None

    def update(self, dt_s: float) -> None:
        self._follow_demonstration(dt_s)
        self.feedback.update(dt_s)
        self.animate(dt_s, dt_s * self._pace)
        hurried_s = dt_s * max(self._pace, 1.0)
        self.scenery.update(hurried_s)
        stillness = self.feedback.stillness if self.feedback.resting else None
        self.butterfly.update(hurried_s, self.perch(), stillness)
        self.sparkles.update(hurried_s)
        self.sign.update(dt_s)
        if not self._unsettled_s():
            self._pace = 1.0

    @property
    def backdrop_is_steady(self) -> bool:
        dimming = 0 < self.focus < 1
        return not (self.setup.plain or self.scenery.busy_s or dimming)

    def _unsettled_s(self) -> float:
        return max(self.busy_s, self.scenery.busy_s, self.sparkles.busy_s, self.butterfly.busy_s)

    def _begin_trial(self, cue: Cue) -> None:
        self._cue = cue
        if self.feedback.cue is not None and cue.name != REST:
            self.prepare(cue.movement or cue.name)

    def _end_trial(self, outcome: Outcome) -> None:
        cue, self._cue = self._cue, None
        if cue is not None and cue.name != REST and outcome.result in ("hit", "assisted"):
            earned = outcome.result == "hit"
            self.prepare(cue.movement or cue.name)
            self.perform(cue.movement or cue.name, outcome.quality if earned else None)
            self._pace = 1.0 if earned else _ASSISTED_PACE
        if outcome.result == "held":
            self.butterfly.settle()

    def _start_demonstrating(self, demonstration: Demonstration) -> None:
        if self._demonstration is None:
            self._sign_at = self.sign.node.get_pos()
        self.sign.node.set_pos(self._sign_at)
        self.sign.node.set_pos(self.sign.node, self.sign_shift(demonstration.name))
        self._demonstration, self._shown_s = demonstration, 0.0
        self.demonstrate(demonstration.movement or demonstration.name)

    def _stop_demonstrating(self) -> None:
        if self._demonstration is not None:
            self._demonstration, self._pace = None, 1.0
            self.sign.hide()
            self.sign.node.set_pos(self._sign_at)
            self.end_demonstrations()

    def _follow_demonstration(self, dt_s: float) -> None:
        if (shown := self._demonstration) is not None:
            self._shown_s += dt_s
            left_s = shown.duration_s - self._shown_s
            if self._shown_s < shown.duration_s * _SLOW_MOTION_SHARE:
                self._pace = _SLOW_MOTION_PACE
            elif left_s > _SPARE_S:
                self._pace = max(_ASSISTED_PACE, self.busy_s / left_s)
            elif left_s < -2 * _SPARE_S:
                # The wait lets the next demonstration go on from this one's posture.
                self._stop_demonstrating()
        focus = clamp(self.focus + (dt_s if self._demonstration else -dt_s) / _FOCUS_S)
        if focus != self.focus:
            self.focus = focus
            self.scenery.dim(smooth(focus))

    @property
    @abstractmethod
    def busy_s(self) -> float:
        """Return how long the body and its things will still move, at a hit's pace."""

    @abstractmethod
    def begin_round(self, number: int) -> None: ...

    @abstractmethod
    def begin_activity(self, steps: Sequence[str], goal: str) -> None: ...

    def get_ready(self) -> None:
        """Set out whatever the coming trial needs, if that is not there yet."""

    @abstractmethod
    def prepare(self, movement: str) -> None:
        """Get into the posture that a movement starts from. A replayed file's cues may need it."""

    @abstractmethod
    def perform(self, movement: str, quality: float | None) -> None:
        """Make a movement, as the next step. An assisted one has no `quality`, and no stars."""

    @abstractmethod
    def sign_shift(self, name: str) -> LVector3:
        """Return how far a demonstration's sign moves to clear the movement, in its own radii."""

    @abstractmethod
    def demonstrate(self, movement: str) -> None:
        """Make a movement that achieves nothing lasting."""

    @abstractmethod
    def end_demonstrations(self) -> None:
        """Go back to how things were before the first demonstration."""

    @abstractmethod
    def celebrate(self, *, bonus: bool) -> None:
        """Mark a bonus, or else a rest trial that was held."""

    @abstractmethod
    def perch(self) -> LPoint3:
        """Return where the butterfly lands."""

    @abstractmethod
    def animate(self, dt_s: float, movement_s: float) -> None:
        """Move on by a frame. `movement_s` is the frame's time at the present movement's pace."""
