"""What the rules announce, besides the cues and outcomes of `bci.events`."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal

from bci.events import UNLESS_IT_TEACHES, Event, Origin

RewardKind = Literal["success", "held", "bonus", "let_go", "isolated"]


@dataclass(frozen=True)
class RoundStarted(Event):
    round: int
    """Counted from 1."""
    rounds: int
    trials: int
    """Imagery trials in this round."""


@dataclass(frozen=True)
class RoundEnded(Event):
    round: int
    hits: int
    trials: int
    stars: int
    """0 to 3."""


@dataclass(frozen=True)
class Demonstration(Event):
    """The scene shows the movement to imagine, with its sign. It is no trial and earns nothing."""

    name: str
    """The class, as in a cue."""
    movement: str
    duration_s: float


@dataclass(frozen=True)
class ControlPassed(Event):
    """Judged trials now show control: from the next trial on, imagery alone drives the game."""


@dataclass(frozen=True)
class LearnerChanged(Event):
    """How far the learner has come. It is sent as play begins and after each trial that taught."""

    trials: int = 0
    """The trials learned so far, over all visits, rest included."""
    judged: int = 0
    """The recent trials, judged before they were learned, that the forecast below rests on."""
    hits: float = 0.0
    """The share of imagery trials that are expected to be hits."""
    wrong: float = 0.0
    luck: float = 0.0
    """The share of hits to expect with no imagery, as rest trials show it."""
    in_control: bool = False
    suspect: bool = False
    """The eyes or the jaw follow the cues, so hits may be theirs."""
    grade: str = "learning"
    """`learning`, `none`, `some`, `good` or `suspect`."""
    frozen: bool = False
    drivers: Mapping[str, Any] | None = None
    """The electrodes and bands that drive the decoder. Only a game's last event has them."""
    warming_up: bool = False
    """The game makes the next movement by itself, and no command counts."""


@dataclass(frozen=True)
class GetReady(Event):
    """A cue comes in `duration_s`. It says nothing of which."""

    duration_s: float
    teaches: bool = False
    """The trial is meant to teach the decoder, as `Cue.teaches` will confirm."""
    in_view: bool = UNLESS_IT_TEACHES
    """As `Cue.in_view` will be."""

    def __post_init__(self) -> None:
        if self.in_view is UNLESS_IT_TEACHES:
            object.__setattr__(self, "in_view", not self.teaches)


@dataclass(frozen=True)
class RelaxAsked(Event):
    """A muscle is still tense, so the next cue waits. `GetReady` ends the wait."""


@dataclass(frozen=True)
class BreakStarted(Event):
    duration_s: float


@dataclass(frozen=True)
class Reward(Event):
    trial: int
    kind: RewardKind
    """With muscle, `let_go` is for relaxing soon after a hit, and `isolated` for opening the hand
    or lifting the wrist with the flexors quiet."""
    points: int
    score: int
    """The session's total, with these points."""
    streak: int


@dataclass(frozen=True)
class FalseCommand(Event):
    """A decoded command while the patient was asked to rest."""

    name: str
    origin: Origin


@dataclass(frozen=True)
class RestCounted(Event):
    """A span of asked-for rest ended. These spans are the minutes of false commands a minute."""

    duration_s: float
    origin: Origin


@dataclass(frozen=True)
class DifficultyChanged(Event):
    """Shaping has changed the difficulty. It is also sent as play begins."""

    step: int
    """0 is the level as written; higher is harder."""
    allowed_s: float
    hold_s: float
    false_per_min: float
    """Without a learner's cued trials, the threshold lets this many through on held-out rest."""
    luck: float | None = None
    """With them, the share of rest trials in which each command may come."""


@dataclass(frozen=True)
class StopOffered(Event):
    """Performance fell away, which is often tiredness."""

    early_rate: float
    recent_rate: float
    reason: Literal["hits", "effort"] = "hits"
    """What fell: the share of hits, or the effort, whose earlier size is then given as 1."""


@dataclass(frozen=True)
class Progress(Event):
    trials_done: int
    trials: int
    left_s: float


@dataclass(frozen=True)
class InputChanged(Event):
    """The therapist put another input in charge."""

    origin: Origin
