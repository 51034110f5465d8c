"""The consequences: points for every success, and bonuses on a ratio schedule."""

from random import Random

from bci.events import Outcome
from game.therapy.events import Reward, RewardKind
from game.therapy.level import Rewards
from game.therapy.muscles import MuscleTrial

_LET_GO_WITHIN_S = 2.0
_ISOLATED_BELOW = 0.35
"""The flexors' share of the extensors' activity."""
_EXTENDING = ("open", "wrist")


class Scorekeeper:
    """Keeps a game's score and its streak of hits, and says what each outcome earns."""

    def __init__(self, rules: Rewards, rng: Random) -> None:
        self.score = 0
        self.streak = 0
        self._rules = rules
        self._rng = rng
        self._until_bonus = self._next_ratio()

    def rewards(self, outcome: Outcome) -> list[Reward]:
        """Return what a trial earns. A warm-up or help earns nothing: points follow imagery."""
        if outcome.warm_up:
            return []
        if outcome.result == "held" and (points := self._rules.hold_still_points):
            return [self._earn(outcome.time_s, outcome.trial, "held", points)]
        if outcome.result == "hit":
            return self._reinforce(outcome)
        if outcome.result in ("miss", "wrong", "assisted"):
            self.streak = 0
        return []

    def for_muscles(self, time_s: float, hit: MuscleTrial) -> list[Reward]:
        """Reward letting go after a hit, and extending without the flexors. Size earns nothing."""
        if not (points := self._rules.hold_still_points):
            return []
        given = []
        quiet_flexors = hit.cocontraction is not None and hit.cocontraction < _ISOLATED_BELOW
        if hit.cue in _EXTENDING and hit.extensors_lead and quiet_flexors:
            given.append(self._earn(time_s, hit.trial, "isolated", points))
        if hit.release_s is not None and hit.release_s <= _LET_GO_WITHIN_S:
            given.append(self._earn(time_s, hit.trial, "let_go", points))
        return given

    def stars(self, hits: int, trials: int) -> int:
        return sum(hits / trials >= share for share in self._rules.stars) if trials else 0

    def _reinforce(self, hit: Outcome) -> list[Reward]:
        self.streak += 1
        given = [self._earn(hit.time_s, hit.trial, "success", self._rules.points)]
        self._until_bonus -= 1
        if self._until_bonus == 0 and (bonus := self._rules.bonus_points):
            self._until_bonus = self._next_ratio()
            given.append(self._earn(hit.time_s, hit.trial, "bonus", bonus))
        return given

    def _earn(self, time_s: float, trial: int, kind: RewardKind, points: int) -> Reward:
        self.score += points
        return Reward(time_s, trial, kind, points, self.score, self.streak)

    def _next_ratio(self) -> int:
        ratio = self._rules.ratio
        return ratio if self._rules.schedule == "fixed" else self._rng.randint(1, 2 * ratio - 1)
