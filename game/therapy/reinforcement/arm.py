"""The rules for an arm that drives the game: let go between efforts, and rest when they fade."""

from collections import defaultdict
from statistics import median

from bci.events import REST, Event, Evidence, Outcome
from game.therapy.events import StopOffered
from game.therapy.muscles import MuscleTrial, MuscleWatch
from game.therapy.reinforcement.rewards import Scorekeeper

_EFFORTS = 4
_FADED = 0.5
_LEAST_EFFORT = 0.5
"""Above rest, as a share of it. An arm that never did more has nothing to fade from."""


class Arm:
    """Follows a game's events, and says what each effort earns once it is over."""

    def __init__(self, score: Scorekeeper) -> None:
        self._score, self._watch = score, MuscleWatch(decoded=True)
        self._last_hit: int | None = None
        self._efforts: defaultdict[str, list[float]] = defaultdict(list)

    def is_relaxed(self, time_s: float) -> bool:
        return self._watch.is_relaxed(time_s)

    def hear(self, event: Event) -> list[Event]:
        """Return the rewards and the offer of a break that follow from an event."""
        if isinstance(event, Outcome) and event.result == "hit":
            self._last_hit = event.trial
        trial = self._watch.hear(event)
        if trial is None or trial.cue == REST:
            return []
        # An effort that something else ends, such as the next cue, was never let go.
        let_go = trial.trial == self._last_hit and isinstance(event, Evidence)
        rewards = self._score.for_muscles(event.time_s, trial) if let_go else []
        offer = self._offer_break(event.time_s, trial)
        return [*rewards, *([offer] if offer else [])]

    def _offer_break(self, time_s: float, trial: MuscleTrial) -> StopOffered | None:
        """Compare each movement with itself, as one may be far weaker than another."""
        efforts = self._efforts[trial.cue]
        efforts.append(max(0.0, trial.effort_over_rest - 1))
        if len(efforts) < 2 * _EFFORTS:
            return None
        early, recent = median(efforts[:-_EFFORTS]), median(efforts[-_EFFORTS:])
        if early < _LEAST_EFFORT or recent > _FADED * early:
            return None
        self._efforts.clear()
        return StopOffered(time_s, 1.0, recent / early, reason="effort")
