"""Follows the activity under way and the patient's choices, from a session's events."""

from dataclasses import dataclass, field

from bci.events import Event, Outcome
from bci.language import N_, _
from game.therapy.activities import ACTIVITIES, Activity, Part
from game.therapy.activities.director import parts_in
from game.therapy.activities.events import (
    ActivityEnded,
    ActivityStarted,
    ChoiceOffered,
    Chosen,
    PersonalBest,
)
from game.therapy.events import GetReady, RoundStarted
from game.therapy.level import Level

QUESTIONS = {
    "hand": N_("What shall we do?"),
    "duck_hunt": N_("Where shall we row?"),
    "sit_stand": N_("What shall we grow?"),
    "find": N_("What would you like here next time?"),
}
A_SURPRISE = N_("A surprise")
FINISHED, NEW_BEST = N_("Finished. Well done!"), N_("A personal best!")


@dataclass
class ActivityState:
    level: Level | None = None
    activity: Activity | None = None
    """The one under way, or the one that was just finished."""
    parts: tuple[Part, ...] = ()
    made: list[bool] = field(default_factory=list)
    """For each step that is done, whether it was a hit and not the game's help."""
    finished: bool = False
    offer: ChoiceOffered | None = None
    chosen: str | None = None
    best: PersonalBest | None = None
    """The first of the round that just ended."""

    @property
    def part(self) -> Part | None:
        """The part that the next movement does."""
        return self.parts[len(self.made)] if len(self.made) < len(self.parts) else None

    @property
    def question(self) -> str:
        game = self.level.game if self.level else ""
        about = "find" if self.offer and self.offer.kind == "find" else game
        return _(QUESTIONS.get(about, QUESTIONS["hand"]))

    def hear(self, event: Event) -> None:
        match event:
            case ChoiceOffered():
                self.offer, self.chosen, self.best = event, None, None
                self._clear()
            case Chosen():
                self.chosen = event.option
            case ActivityStarted():
                self._clear()
                self.offer, self.activity = None, ACTIVITIES.get(event.activity)
                if self.activity and self.level:
                    self.parts = parts_in(self.level, self.activity, len(event.steps))
            case Outcome(result="hit" | "assisted") if self.part:
                self.made.append(event.result == "hit")
            case ActivityEnded():
                self.finished = event.finished
            case PersonalBest():
                self.best = self.best or event
            case GetReady():
                self.best = None
                if self.finished:
                    self._clear()
            case RoundStarted() if self.finished:
                self._clear()

    def _clear(self) -> None:
        self.activity, self.parts, self.made, self.finished = None, (), [], False
