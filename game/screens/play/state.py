"""What the HUD shows, kept up to date from a session's events."""

from dataclasses import dataclass, field
from typing import Literal

from bci.decoding.focus import Focus
from bci.events import (
    DECODED_ORIGINS,
    REST,
    Command,
    Cue,
    Event,
    Evidence,
    Origin,
    Outcome,
    OutputChanged,
    Paused,
    Resumed,
    SessionStarted,
)
from bci.language import N_, _
from game.screens.play.activity import ActivityState
from game.screens.play.instructions import asked
from game.screens.words import class_title
from game.therapy.activities.events import ChoiceOffered
from game.therapy.events import (
    BreakStarted,
    ControlPassed,
    Demonstration,
    GetReady,
    InputChanged,
    LearnerChanged,
    Progress,
    RelaxAsked,
    Reward,
    RoundEnded,
    RoundStarted,
    StopOffered,
)
from game.therapy.timing import OPENING_S

_RESULTS = {
    "hit": (N_("Well done!"), "star"),
    "wrong": (N_("That was the other one"), "refresh"),
    "miss": (N_("Not this time"), "refresh"),
    "assisted": (N_("Done with help"), "people"),
    "held": (N_("Nice and still"), "check"),
    "moved": (N_("That one was for resting"), "refresh"),
}
_WELL_DONE = {"let_go": N_("And you let go well"), "isolated": N_("Nice and loose")}
BREAK = N_("Time for a break")
RELAX = N_("Let your arm go loose")
_FINE_HIT = 0.75
"""The quality from which a hit gets more praise."""
_COMMAND_SHOWN_S = 1.5
_PASSING_SHOWN_S = 5.0
_BEST_SHOWN_S = 7.0


@dataclass(frozen=True)
class Message:
    """Words for the patient, with the picture that says the same."""

    text: str = ""
    icon: str = ""
    """One of the widgets' icons, or `imagine`."""
    sign: str = ""
    """One of the scenes' signs."""


def _follow_the_sign() -> Message:
    return Message(_("Follow the sign"), "imagine")


@dataclass
class PlayState:
    origin: Origin = "keyboard"
    calibration: bool = False
    cued: bool = True
    learning: bool = False
    focus: Focus = "any"
    attempt: bool = False
    """The patient tries to make the movement, and does not just imagine it."""
    legs_as_one: bool = False
    """One push of the legs both stands up and sits down."""
    doing: ActivityState = field(default_factory=ActivityState)
    evidence: Evidence | None = None
    cued_now: str = ""
    """The class of the trial under way, from its cue to its outcome."""
    score: int = 0
    streak: int = 0
    round: RoundStarted | None = None
    round_ended: RoundEnded | None = None
    results: list[str] = field(default_factory=list)
    """Of this round's imagery trials."""
    said: Message = Message()
    """What is asked for now, or how it went. With no text, the level's goal is shown."""
    points: int = 0
    bonus: bool = False
    opening: bool = True
    """The patient is looking at their world, and nothing has been asked yet."""
    demonstration: Demonstration | None = None
    warm_up: bool = False
    passing: bool = False
    """Control has just passed to the patient."""
    in_trial: bool = False
    """From the warning to the outcome, when nothing may change that could draw the eyes."""
    movement: str = ""
    """The last one that was cued."""
    share_done: float = 0.0
    left_s: float = 0.0
    break_s: float = 0.0
    break_left_s: float = 0.0
    pause: Paused | None = None
    stop_offered: Literal["", "hits", "effort"] = ""
    """What has fallen, if a stop or a break is offered."""
    outputs: dict[str, str] = field(default_factory=dict)
    """The state of each output that is armed."""
    _shown_left_s: float = OPENING_S
    """Until the opening, a demonstration, the passing of control or a free command is over."""
    _longest_s: float = 0.0

    @property
    def message(self) -> str:
        return self.said.text

    def looks_alike(self, cue: Cue) -> bool:
        """Whether nothing but the scene's central sign may tell this cue's class.

        A frozen learner's central trials teach nothing, but must look like those that it learned.
        """
        return self.calibration or not cue.in_view or (self._hears_all and not cue.placement)

    def class_of(self, event: Cue | Demonstration) -> str:
        """Return what the patient is to do for a cue or a demonstration."""
        return event.name if self.legs_as_one else event.movement or event.name

    @property
    def _hears_all(self) -> bool:
        return self.learning and self.focus == "any"

    def hear(self, event: Event) -> None:
        self._hear_session(event)
        self._hear_phase(event)
        if not self.calibration:
            self.doing.hear(event)
            self._hear_trial(event)

    def advance(self, dt_s: float) -> None:
        if self.pause is not None:
            return
        self.break_left_s = max(0.0, self.break_left_s - dt_s)
        if self.break_left_s and self.break_s - self.break_left_s > _BEST_SHOWN_S:
            self.doing.best = None
        if not self.break_left_s:
            self.left_s = max(0.0, self.left_s - dt_s)
        if self._shown_left_s:
            self._shown_left_s = max(0.0, self._shown_left_s - dt_s)
            if not self._shown_left_s:
                self._end_phase()

    def _end_phase(self) -> None:
        self.opening, self.demonstration, self.passing = False, None, False
        self._shown_left_s = 0.0
        if not self.cued:
            self._say(Message())

    def _hear_session(self, event: Event) -> None:
        match event:
            case SessionStarted():
                self.origin, self.cued, self.learning = event.origin, event.cued, event.learning
                self.calibration, self.focus = event.kind == "calibration", event.focus
                self.attempt, self.legs_as_one = event.attempt, event.classes == ("feet",)
            case Evidence():
                self.evidence = event
            case InputChanged():
                self.origin, self.learning, self.warm_up = event.origin, False, False
                self.focus = "any"
            case Progress():
                self.left_s, self._longest_s = event.left_s, max(self._longest_s, event.left_s)
                by_time = 1 - event.left_s / max(self._longest_s, 1e-9)
                self.share_done = event.trials_done / event.trials if event.trials else by_time
            case BreakStarted():
                self.break_s = self.break_left_s = event.duration_s
                self._say(Message())
            case GetReady() | RoundStarted() | ChoiceOffered():
                self.break_left_s = 0.0
            case Paused():
                self.pause, self.break_left_s, self.in_trial = event, 0.0, False
            case Resumed():
                self.pause = None
            case OutputChanged(state="disarmed"):
                self.outputs.pop(event.output, None)
            case OutputChanged():
                self.outputs[event.output] = event.state

    def _hear_phase(self, event: Event) -> None:
        match event:
            case Demonstration():
                self._end_phase()
                self.demonstration, self._shown_left_s = event, event.duration_s
            case ControlPassed():
                self.passing, self.warm_up, self._shown_left_s = True, False, _PASSING_SHOWN_S
            case GetReady() | Cue():
                self._end_phase()
                self.in_trial, self.cued_now = True, event.name if isinstance(event, Cue) else ""
            case ChoiceOffered():
                self._end_phase()
            case Outcome():
                self.in_trial, self.cued_now = False, ""

    def _hear_trial(self, event: Event) -> None:
        match event:
            case RoundStarted():
                self.round, self.round_ended, self.results = event, None, []
                self.stop_offered = ""
                self._say(Message())
            case RoundEnded():
                self.round_ended = event
            case RelaxAsked():
                self._say(Message(_(RELAX), sign=REST))
            case GetReady() if not event.in_view or self._hears_all:
                # Words that changed with the cue would draw the eyes away from the sign.
                self._say(_follow_the_sign())
            case GetReady():
                self._say(Message(_("Get ready"), sign="ready"))
            case LearnerChanged() if self.cued:
                self.warm_up = event.warming_up
            case Cue():
                self._ask(event)
            case Command() if not self.cued:
                self._say(Message(class_title(event.name), sign=event.name))
                self.opening, self._shown_left_s = False, _COMMAND_SHOWN_S
            case Outcome():
                self._count(event)
            case Reward():
                self.score, self.streak = event.score, event.streak
                self.points += event.points
                self.bonus |= event.kind == "bonus"
                if event.kind in _WELL_DONE and not self.in_trial:
                    self.said = Message(_(_WELL_DONE[event.kind]), "star")
            case StopOffered():
                self.stop_offered = event.reason

    def _ask(self, cue: Cue) -> None:
        movement, self.warm_up = cue.movement or cue.name, cue.warm_up
        if self.looks_alike(cue):
            self._say(_follow_the_sign())
        else:
            words = asked(self.class_of(cue), attempt=self.attempt)
            by_hand = self.origin not in DECODED_ORIGINS and cue.name != REST
            self._say(Message(class_title(movement) if by_hand else words, sign=movement))
        if cue.name != REST:
            self.movement = movement

    def _count(self, outcome: Outcome) -> None:
        text, icon = _RESULTS.get(outcome.result, ("", ""))
        if outcome.warm_up and outcome.result == "assisted":
            text = N_("The game moves for you")
        elif outcome.result == "hit" and outcome.quality >= _FINE_HIT:
            text = N_("Excellent!")
        self._say(Message(text and _(text), icon))
        if outcome.cue != REST and outcome.result != "void":
            self.results.append(outcome.result)
            if outcome.result in ("miss", "wrong", "assisted"):
                self.streak = 0

    def _say(self, message: Message) -> None:
        self.said, self.points, self.bonus = message, 0, False
