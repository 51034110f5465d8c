"""What the patient is asked to do, by whether they imagine the movement or try to make it."""

from bci.events import REST
from bci.language import N_, _
from game.therapy.level import Level

ASKED: dict[str, tuple[str, str]] = {
    "close": (N_("Imagine closing your hand"), N_("Try to close your hand")),
    "open": (N_("Imagine opening your hand"), N_("Try to open your hand")),
    "wrist": (N_("Imagine lifting your wrist"), N_("Try to lift your wrist")),
    "left": (N_("Imagine closing your left hand"), N_("Try to close your left hand")),
    "right": (N_("Imagine closing your right hand"), N_("Try to close your right hand")),
    "stand": (N_("Imagine standing up"), N_("Try to push up, and stay seated")),
    "sit": (N_("Imagine sitting down"), N_("Try to push down, and stay seated")),
    "feet": (N_("Imagine pushing with both legs"), N_("Try to push with both legs, seated")),
    "left right": (
        N_("Imagine closing your left or your right hand"),
        N_("Try to close your left or your right hand"),
    ),
    "close open": (
        N_("Imagine closing your hand, and then opening it"),
        N_("Try to close your hand, and then to open it"),
    ),
    "sit stand": (
        N_("Imagine standing up, and then sitting down"),
        N_("Try to push up and then down, and stay seated"),
    ),
    REST: (N_("Stay still"), N_("Stay still")),
}
"""By the classes in alphabetical order, the words for imagining and for trying."""
_IMAGINING = N_("imagin")
"""The stem of the word. A therapist's own level has it in their language."""


def asked(*classes: str, attempt: bool) -> str:
    """Return the line that asks for one class, or for those of a level."""
    if words := ASKED.get(" ".join(sorted(classes))):
        return _(words[attempt])
    return ". ".join(asked(name, attempt=attempt) if name in ASKED else name for name in classes)


def goal_of(level: Level, *, attempt: bool) -> str:
    """Return a level's goal, unless it tells a patient who tries to imagine."""
    return _fitting(level.goal, attempt=attempt)


def instructions_of(level: Level, *, attempt: bool) -> str:
    """Return a level's instructions, unless they tell a patient who tries to imagine."""
    return _fitting(level.instructions, attempt=attempt)


def _fitting(text: str, *, attempt: bool) -> str:
    imagines = any(stem in text.lower() for stem in (_IMAGINING, _(_IMAGINING).lower()))
    return "" if attempt and imagines else _(text)
