"""What the patient hears: the sound of each event, the world's music and the spoken words."""

from collections import Counter

from bci.events import REST, Cue, Event, Evidence, Outcome
from bci.language import _
from game.engine.sound import Sounds
from game.screens.play.activity import FINISHED, NEW_BEST
from game.screens.play.hud.choices import option_title
from game.screens.play.instructions import asked
from game.screens.play.state import BREAK, RELAX, PlayState
from game.therapy.activities import Part
from game.therapy.activities.events import (
    ActivityEnded,
    ActivityStarted,
    ChoiceOffered,
    Chosen,
    PersonalBest,
)
from game.therapy.events import (
    BreakStarted,
    ControlPassed,
    Demonstration,
    GetReady,
    RelaxAsked,
    Reward,
    RoundEnded,
)
from game.therapy.level import Level
from game.therapy.worlds import world_of

_SIDES = {"left": -1.0, "right": 1.0}
_RESULTS = {"held": "held", "miss": "miss", "wrong": "miss", "moved": "miss", "assisted": "held"}
_COMMON = ("ready", "cue", "cue_rest", "hit", "held", "miss", "bonus", "round", "control_passed")
_SPOKEN_CUES = 2
"""How often each movement's cue is spoken in a game. After that its sound is enough."""
_FIRST_WARMTH = 0.3


def preload_sounds(sounds: Sounds, level: Level) -> None:
    """Read all the sounds that a level may play."""
    cues = (f"cue_{name}" for name in {*level.classes, *level.movements})
    sounds.preload(*_COMMON, *cues, f"{level.scene}_hit", f"{level.scene}_ambience")
    sounds.preload_music(_music_of(level))


def _music_of(level: Level) -> str | None:
    world = world_of(level.game)
    return world.music if world else None


class Soundtrack:
    """Plays the sound and the words of each event, which it is given after `state` has heard it.

    A decoder that hears the whole head would learn the brain's answer to a sound that differs by
    class. So the music changes only at an outcome, and a trial that hides its class has one cue
    sound and no words.
    """

    def __init__(self, sounds: Sounds, state: PlayState, level: Level, hand_side: str) -> None:
        self._sounds, self._state, self._level = sounds, state, level
        self._sides = _SIDES | dict.fromkeys(("close", "open", "wrist"), _SIDES[hand_side])
        self._warmth, self._peak = _FIRST_WARMTH, 0.0
        self._cues_spoken: Counter[str] = Counter()
        self._part: Part | None = None
        self._hushed = True

    def hush(self, hushed: bool) -> None:
        """Stop or start the world's own sound and its music. A calibration has neither."""
        hushed = hushed or self._state.calibration
        if hushed != self._hushed:
            self._hushed, scene = hushed, self._level.scene
            self._sounds.loop(None if hushed else f"{scene}_ambience")
            self._sounds.play_music(None if hushed else _music_of(self._level), self._warmth)
        if hushed:
            self._sounds.say("")

    def hear(self, event: Event) -> None:
        self._play(event)
        self._answer_effort(event)
        if (words := self._words(event)) is not None:
            self._sounds.say(words)

    def _play(self, event: Event) -> None:
        sounds, sides = self._sounds, self._sides
        match event:
            case GetReady() | ChoiceOffered():
                sounds.play("ready")
            case Demonstration():
                sounds.play("cue")
            case Cue() if self._state.looks_alike(event):
                sounds.play("cue")
            case Cue():
                names = f"cue_{event.movement}", f"cue_{event.name}"
                sounds.play(*names, pan=sides.get(event.name, 0))
            case Outcome(result="hit"):
                sounds.play(f"{self._level.scene}_hit", "hit", pan=sides.get(event.cue, 0) / 2)
            case Outcome() if event.result in _RESULTS:
                sounds.play(_RESULTS[event.result])
            case ControlPassed():
                sounds.play("control_passed")
            case PersonalBest() if event is self._state.doing.best:
                sounds.play("control_passed")
            case Reward(kind="bonus"):
                sounds.play("bonus")
            case Reward(kind="let_go") | Chosen():
                sounds.play("held")
            case RoundEnded():
                sounds.play("round")

    def _answer_effort(self, event: Event) -> None:
        """Let the music fill with each effort: most with a good hit, and a little with a try."""
        match event:
            case Cue():
                self._peak = 0.0
            case Evidence() if self._state.cued_now:
                self._peak = max(self._peak, event.charge.get(self._state.cued_now, 0.0))
            case Outcome() if event.cue != REST and event.result != "void":
                effort = 0.7 + 0.3 * event.quality if event.result == "hit" else 0.5 * self._peak
                self._warmth += (effort - self._warmth) / 2
                self._sounds.warm_music(self._warmth)

    def _words(self, event: Event) -> str | None:
        """Return what to say. An empty text stops what is being said, and None lets it be."""
        state, doing = self._state, self._state.doing
        match event:
            case Demonstration():
                return asked(state.class_of(event), attempt=state.attempt)
            case Cue() if state.looks_alike(event):
                return ""
            case Cue() if self._cues_spoken[state.class_of(event)] < _SPOKEN_CUES:
                self._cues_spoken[state.class_of(event)] += 1
                return state.message
            case ActivityStarted() | Outcome() if doing.part and doing.part != self._part:
                self._part = doing.part
                return _(doing.part.name)
            case ActivityEnded(finished=True):
                self._part = None
                return _(FINISHED)
            case ChoiceOffered(lit=None):
                return doing.question
            case ChoiceOffered(lit=int(lit)):
                return option_title(doing, event.options[lit])
            case RelaxAsked():
                return _(RELAX)
            case PersonalBest() if event is doing.best:
                return _(NEW_BEST)
            case BreakStarted() if doing.best is None:
                return _(BREAK)
        return None
