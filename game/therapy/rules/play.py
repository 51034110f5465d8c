"""A cued level: rounds of trials, each a cue, an attempt and a consequence."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from random import Random

from bci.events import DECODED_ORIGINS, REST, Origin, Outcome, Result
from game.therapy.activities.director import Director, Programme
from game.therapy.events import LearnerChanged, Progress, RoundEnded, RoundStarted, StopOffered
from game.therapy.level import Level
from game.therapy.reinforcement.fatigue import FatigueWatch
from game.therapy.rules import schedule
from game.therapy.rules.schedule import RecordedTrial
from game.therapy.rules.script import Emit, Script
from game.therapy.rules.trial import PlayTerms, TrialRules
from game.therapy.timing import (
    CONSEQUENCE_S,
    HANDOVER_S,
    LEAD_IN_S,
    OPENING_S,
    WARM_UP_TRIAL_S,
    seconds_left,
)

_FIRST_GAME_TRIALS = 20
"""A game that opens with the warm-up has at least this many, so that some are left to play."""


class PlayRules(TrialRules):
    """Orders a game's trials into rounds and activities, and shapes their difficulty."""

    def __init__(
        self,
        level: Level,
        terms: PlayTerms,
        emit: Emit,
        *,
        origin: Origin,
        rng: Random,
        recorded: Sequence[RecordedTrial] | None = None,
        learner: LearnerChanged | None = None,
        programme: Programme | None = None,
    ) -> None:
        """`recorded` holds a replay's trials. `learner` is a learner's state as play begins."""
        super().__init__(level, terms, emit, origin=origin, rng=rng, learner=learner)
        self._recorded = recorded
        self._director = Director(programme or Programme(), level, emit, lambda: self.now_s)
        self._difficulty = self._shaper.difficulty(0.0)
        self._fatigue = FatigueWatch()
        self._total = self._count_trials()
        self._rounds = max(1, -(-self._total // level.trials.per_round))
        self._warm_up_cues = schedule.warm_up_cues(level, Random(rng.random()))
        self._results: list[Result] = []

    @property
    def _progress(self) -> float:
        return len(self._results) / max(1, self._total - 1)

    @property
    def choosing(self) -> bool:
        return self._director.choosing

    @property
    def _beginning(self) -> bool:
        """Whether the learner is still gathering its first trials."""
        return bool(self._learner and self._learner.warming_up and not self._learner.suspect)

    def _count_trials(self) -> int:
        table = self._level.trials
        if self._recorded is not None:
            return sum(trial.name != REST for trial in self._recorded)
        if self._beginning and not self._terms.trials:
            return max(table.rounds, -(-_FIRST_GAME_TRIALS // table.per_round)) * table.per_round
        return self._terms.trials or table.total

    def _script(self) -> Script[None]:
        self._emit(self._difficulty)
        self._report_progress()
        per_round = self._level.trials.per_round
        waiting = list(self._recorded or ())
        for number in range(1, self._rounds + 1):
            size = min(per_round, self._total - (number - 1) * per_round)
            before = len(self._results)
            beginning = self._beginning
            self._emit(RoundStarted(self.now_s, number, self._rounds, size))
            if number == 1:
                yield from self._open()
            if self._recorded is None:
                yield from self._drawn_round(size)
            else:
                part = schedule.first_trials(waiting, size if number < self._rounds else None)
                del waiting[: len(part)]
                yield from self._recorded_round(part)
            hits, ended = self._results[before:].count("hit"), len(self._results) - before
            # Stars are for a whole round: three hits of three do not earn them.
            stars = self._score.stars(hits, max(ended, per_round))
            self._emit(RoundEnded(self.now_s, number, hits, ended, stars))
            self._director.end_round(trusted=self._trusted, luck_limit=self._terms.luck_limit)
            if self._recorded is None and number < self._rounds:
                # No break stands between the warm-up and the patient's first real attempts.
                yield from self._take_break(0.0 if beginning else self._level.trials.break_s)
                yield from self._once(self._wait(LEAD_IN_S))
        yield from self._director.end_game(self.origin, may_wait=self._recorded is None)

    def _begin_activity(self) -> Script[None]:
        left, may_wait = self._total - len(self._results), self._recorded is None
        return self._director.before_trial(
            left, self.origin, helping=self._helping, may_wait=may_wait
        )

    def _open(self) -> Script[None]:
        if self.origin in DECODED_ORIGINS:
            yield from self._demonstrate(self._recorded, self._level.trials.ready_s)
        if self._recorded is None:
            yield from self._once(self._wait_until(max(OPENING_S, self.now_s + 1.0)))

    def _drawn_round(self, size: int) -> Script[None]:
        for name in self._draw(len(self._results) + size):
            yield from self._begin_activity()
            while not (yield from self._once(self._drawn_trial(name))):
                yield from self._once(self._wait(LEAD_IN_S))
            yield from self._once(self._wait(CONSEQUENCE_S))
            if self._review_control():
                yield from self._once(self._wait(HANDOVER_S))
            self._shape()

    def _draw(self, until: int) -> Iterator[str]:
        """Give cues until `until` imagery trials have ended. A warm-up has an order of its own."""
        while left := until - len(self._results):
            if self._warming_up:
                yield next(self._warm_up_cues)
                continue
            first = not self._cues_given
            cues = schedule.draw_round(self._level, left, self._neglected, self._rng, first=first)
            while cues and not self._warming_up:
                yield cues.pop(0)

    def _drawn_trial(self, name: str) -> Script[Outcome]:
        table, warm_up = self._level.trials, self._warming_up
        longest_s = table.rest_min_s if warm_up else table.rest_max_s
        yield from self._pause(self._rng.uniform(table.rest_min_s, longest_s) - CONSEQUENCE_S)
        teaches = self._draw_teaching()
        yield from self._get_ready(teaches=teaches)
        if name != REST and table.order == "alternate":
            name = self._level.class_for(self._next_movement())
        allowed_s = WARM_UP_TRIAL_S if warm_up else self._difficulty.allowed_s
        return (yield from self._trial(name, allowed_s, teaches=teaches))

    def _draw_teaching(self) -> bool:
        """Draw whether the next trial teaches, whatever its class. The others are at the sides."""
        if not self._learner:
            return False
        if self._warming_up or self._in_view(teaches=True):
            return True
        # A learner that has not found control yet needs most of the trials.
        return self._rng.random() >= self._level.share_at_sides * (1 if self._in_control else 0.5)

    def _recorded_round(self, trials: Sequence[RecordedTrial]) -> Script[None]:
        """The person in a recording saw none of our pictures, so every trial may teach."""
        for trial in trials:
            yield from self._begin_activity()
            teaches = self._learner is not None
            if (yield from self._reach(trial, self._warning(teaches=teaches))):
                yield from self._once(self._trial(trial.name, trial.duration_s, teaches=teaches))
                self._review_control()

    def _count(self, outcome: Outcome, *, helping: bool) -> None:
        self._director.count(outcome)
        if outcome.cue == REST:
            return
        self._results.append(outcome.result)
        self._report_progress()
        if outcome.origin in DECODED_ORIGINS and self._recorded is None and not outcome.warm_up:
            hit = outcome.result == "hit"
            if not helping:
                self._shaper.count_trial(hit=hit)
            self._offer(self._fatigue.count_trial(self.now_s, hit=hit))

    def _offer(self, offer: StopOffered | None) -> None:
        under_way = len(self._results) < self._total and not self._paused
        if offer and under_way and self._recorded is None:
            self._emit(offer)

    def _shape(self) -> None:
        difficulty = self._shaper.difficulty(self.now_s)
        if difficulty != replace(self._difficulty, time_s=self.now_s):
            self._difficulty = difficulty
            self._emit(difficulty)

    def _report_progress(self) -> None:
        done = len(self._results)
        if self._recorded:
            left_s = max(
                0.0, self._recorded[-1].time_s + self._recorded[-1].duration_s - self.now_s
            )
        else:
            left_s = seconds_left(self._level, self._total - done, self._difficulty.allowed_s)
        self._emit(Progress(self.now_s, done, self._total, left_s))
