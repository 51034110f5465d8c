"""Says when control passes from the game to the patient, as the learner's judged trials allow.

With the focus `any`, a patient begins in a warm-up, in which the game makes every movement. The
other focuses work from the first trial. Either way the game helps after a miss until control shows.
"""

from bci.decoding.focus import Focus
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
