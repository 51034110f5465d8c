"""What a level file may say. docs/levels.md describes it for therapists."""

from typing import Annotated, Literal, Self

from pydantic import BaseModel, ConfigDict, Field, model_validator

from bci.language import _

LEVEL_FORMAT = 1

CommandName = Literal["left", "right", "close", "open", "wrist", "stand", "sit", "feet"]
PresetName = Literal["graz", "hand", "stand-sit", "top-up"]
Share = Annotated[float, Field(ge=0, le=1)]


class _Table(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)


class Trials(_Table):
    rounds: int = Field(default=1, ge=1, le=50)
    per_round: int = Field(default=10, ge=1, le=100)
    order: Literal["random", "alternate"] = "random"
    """With `alternate`, the cue is the movement that the posture allows. The posture then tells
    which of two classes is due, so only rest trials can show control."""
    allowed_s: float = Field(default=6.0, ge=3, le=30)
    hold_s: float = Field(default=0.25, ge=0, le=3)
    ready_s: float = Field(default=1.5, ge=0.5, le=10)
    rest_min_s: float = Field(default=3.0, ge=3, le=60)
    rest_max_s: float = Field(default=5.0, ge=3, le=60)
    hold_still: int = Field(default=3, ge=0, le=50)
    """Rest trials in a round, where that is more than one cue in four."""
    hold_still_s: float = Field(default=5.0, ge=2, le=30)
    """Accepted from older files. A rest trial lasts as long as the others."""
    at_sides: float | None = Field(default=None, ge=0, le=1)
    """With the focus `any`, the share of trials whose target is at a side. They do not teach."""
    break_s: float = Field(default=20.0, ge=0, le=600)

    @property
    def total(self) -> int:
        """The imagery trials of all rounds."""
        return self.rounds * self.per_round

    @property
    def rests_per_trial(self) -> float:
        """Rest trials for each imagery trial. They measure luck, so they are one cue in four."""
        return max(1 / 3, self.hold_still / self.per_round)

    @model_validator(mode="after")
    def _rest_is_a_range(self) -> Self:
        if self.rest_max_s < self.rest_min_s:
            raise ValueError(_("rest_max_s must be at least rest_min_s"))
        return self


class Rewards(_Table):
    points: int = Field(default=10, ge=1, le=1000)
    hold_still_points: int = Field(default=5, ge=0, le=1000)
    bonus_points: int = Field(default=25, ge=0, le=1000)
    schedule: Literal["fixed", "variable"] = "fixed"
    ratio: int = Field(default=3, ge=1, le=50)
    stars: tuple[Share, Share, Share] = (0.3, 0.5, 0.7)

    @model_validator(mode="after")
    def _stars_rise(self) -> Self:
        if not 0 < self.stars[0] <= self.stars[1] <= self.stars[2]:
            raise ValueError(_("stars must be three rising shares, such as [0.3, 0.5, 0.7]"))
        return self


class Shaping(_Table):
    enabled: bool = True
    target: float = Field(default=0.6, ge=0.3, le=0.95)


class Neglect(_Table):
    side: Literal["left", "right", "affected"] = "affected"
    share: float = Field(default=0.7, ge=0.5, le=1)
    lure: bool = True


class SelfPaced(_Table):
    duration_s: float = Field(default=120.0, ge=10, le=7200)
    coast_s: float = Field(default=5.0, ge=1, le=30)
    """How long the machine keeps going after a command to go."""


class Level(_Table):
    id: str
    """The file's name without its ending. Stars and difficulty are kept under it."""
    format: Literal[1] = 1
    title: str = Field(min_length=1, max_length=80)
    goal: str = Field(default="", max_length=200)
    instructions: str = Field(default="", max_length=1000)
    scene: str
    classes: tuple[CommandName, ...] = Field(min_length=1, max_length=2)
    grade: int = Field(default=1, ge=1, le=99)
    stars_to_unlock: int = Field(default=0, ge=0, le=1000)
    calibration: PresetName = "graz"
    look: dict[str, str] = {}
    trials: Trials = Trials()
    rewards: Rewards = Rewards()
    shaping: Shaping = Shaping()
    neglect: Neglect | None = None
    self_paced: SelfPaced | None = None

    @property
    def game(self) -> str:
        """The game that it belongs to. All the levels of one scene are one game."""
        return self.scene

    @property
    def movements(self) -> tuple[str, ...]:
        """The movements that hits make, in turn. Leg imagery alone both stands up and sits down."""
        if self.trials.order == "alternate" and self.classes == ("feet",):
            return ("stand", "sit")
        return self.classes

    @property
    def share_at_sides(self) -> float:
        """The share of trials whose target is at a side, once the patient is in control."""
        if self.trials.at_sides is not None:
            return self.trials.at_sides
        return 0.75 if self.neglect else 0.0

    def class_for(self, movement: str) -> str:
        return movement if movement in self.classes else self.classes[0]

    @model_validator(mode="after")
    def _classes_fit(self) -> Self:
        if len(set(self.classes)) < len(self.classes):
            raise ValueError(_("classes must name each movement once"))
        if self.neglect and set(self.classes) != {"left", "right"}:
            raise ValueError(_('[neglect] needs classes = ["left", "right"]'))
        return self
