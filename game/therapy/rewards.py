"""The consequences: points for every success, and bonuses on a ratio schedule."""

from random import Random
from typing import Literal

from bci.events import Outcome
from game.therapy.events import Reward
from game.therapy.level import Rewards
from game.therapy.muscles import MuscleTrial

_LET_GO_WITHIN_S = 2.0
_ISOLATED_BELOW = 0.35
"""The flexors' share of the extensors' activity."""
_EXTENDING = ("open", "wrist")


class Scorekeeper:
    def __init__(self, rules: Rewards, rng: Random) -> None:
        self.score = 0
        self.streak = 0
        self._rules = rules
        self._rng = rng
        self._until_bonus = self._next_ratio()

    def rewards(self, outcome: Outcome) -> list[Reward]:
        """A warm-up or an assisted trial earns nothing: points must follow imagery alone."""
        if outcome.warm_up:
            return []
        if outcome.result == "held" and self._rules.hold_still_points:
            self.score += self._rules.hold_still_points
            points = self._rules.hold_still_points
            return [Reward(outcome.time_s, outcome.trial, "held", points, self.score, self.streak)]
        if outcome.result == "hit":
            return self._reinforce(outcome)
        if outcome.result in ("miss", "wrong", "assisted"):
            self.streak = 0
        return []

    def for_muscles(self, time_s: float, hit: MuscleTrial) -> list[Reward]:
        """Reward letting go after a hit, and extending without the flexors. Size earns nothing."""
        kinds: list[Literal["isolated", "let_go"]] = []
        if hit.cue in _EXTENDING and hit.extensors_lead and hit.cocontraction is not None:
            kinds += ["isolated"] if hit.cocontraction < _ISOLATED_BELOW else []
        if hit.release_s is not None and hit.release_s <= _LET_GO_WITHIN_S:
            kinds.append("let_go")
        points, given = self._rules.hold_still_points, []
        for kind in kinds if points else ():
            self.score += points
            given.append(Reward(time_s, hit.trial, kind, points, self.score, self.streak))
        return given

    def stars(self, hits: int, trials: int) -> int:
        return sum(hits / trials >= share for share in self._rules.stars) if trials else 0

    def _reinforce(self, hit: Outcome) -> list[Reward]:
        self.streak += 1
        self.score += self._rules.points
        given = [
            Reward(hit.time_s, hit.trial, "success", self._rules.points, self.score, self.streak)
        ]
        self._until_bonus -= 1
        if self._until_bonus == 0 and (bonus := self._rules.bonus_points):
            self._until_bonus = self._next_ratio()
            self.score += bonus
            given.append(Reward(hit.time_s, hit.trial, "bonus", bonus, self.score, self.streak))
        return given

    def _next_ratio(self) -> int:
        ratio = self._rules.ratio
        return ratio if self._rules.schedule == "fixed" else self._rng.randint(1, 2 * ratio - 1)
