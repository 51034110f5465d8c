"""Says when control passes from the game to the patient, as the learner's judged trials allow.

With the focus `any`, a patient begins in a warm-up, in which the game makes every movement. The
other focuses work from the first trial. Either way the game helps after a miss until control shows.
"""

from collections.abc import Callable
from dataclasses import dataclass

from bci.focus import Focus
from game.therapy.events import LearnerChanged

WARM_UP_TRIALS = 15
"""Once this many trials are learned, commands count even if no control has shown.

Weak control takes many trials to show, and nobody learns it without feedback that follows imagery.
"""


def needs_warm_up(state: LearnerChanged, focus: Focus, *, replay: bool = False) -> bool:
    """Return whether no command may count yet. Those that may come from the face never do.

    The person in a recording cannot be warmed up, and a frozen learner's warm-up would never end.
    """
    untaught = focus == "any" and state.trials < WARM_UP_TRIALS and not state.in_control
    return state.suspect or (untaught and not (replay or state.frozen))


def has_control(state: LearnerChanged, *, before: bool = False) -> bool:
    """Return whether the patient plays with no help. In one game only suspicion takes that back."""
    return (before or state.in_control) and not state.suspect


@dataclass
class Handover:
    """Says how the next trial is played. The session keeps `state` up to date.

    A patient begins in a warm-up, in which the game makes every movement. If the warm-up ends with
    no sign of control, commands count, but the game still helps after each miss.
    """

    state: LearnerChanged
    disturbed: Callable[[], bool] = bool
    """Whether something other than imagery, such as a stimulator, marks the signal just now."""

    def __post_init__(self) -> None:
        self.passed = self._shown

    @property
    def beginning(self) -> bool:
        """Whether the learner is still gathering its first trials."""
        return not (self.passed or self.state.frozen) and self.state.trials < WARM_UP_TRIALS

    @property
    def warming_up(self) -> bool:
        """Commands that may come from the eyes or the jaw never count."""
        return self.beginning or self.state.suspect

    def review(self) -> bool:
        """Return True if control passes now. In one game only suspicion takes it back."""
        before = self.passed
        self.passed = self._shown or (before and not self.state.suspect)
        return self.passed and not before

    @property
    def _shown(self) -> bool:
        return self.state.in_control and not self.state.suspect
