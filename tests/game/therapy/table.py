"""Plays rules by hand, with no EEG and no store."""

from dataclasses import replace
from random import Random

from bci.events import REST, Command, Cue
from game.records.levels import load_level
from game.therapy.plan import SessionPlan, make_rules
from game.therapy.reinforcement.control import needs_warm_up
from game.therapy.rules.trial import PlayTerms


def level_with(name="duck-hunt", **tables):
    level = load_level(name)
    changes = {k: getattr(level, k).model_copy(update=v) for k, v in tables.items()}
    return level.model_copy(update=changes)


class Table:
    def __init__(self, level, *, kind="play", origin="eeg", seed=0, recorded=None, **options):
        """With `learner`, a `LearnerChanged`, the rules play as they do with a learner."""
        self.events = []
        learner = options.pop("learner", None)
        plan = SessionPlan(kind, "P1", level, preset=options.pop("preset", None))
        terms = PlayTerms(**{"false_limit_per_min": 2.0, "luck_limit": learner and 0.12} | options)
        self._focus, self._replay, self.learner = terms.focus, recorded is not None, learner
        if learner:
            self._change_learner()
        self.rules = make_rules(
            plan,
            terms,
            self.hear,
            origin=origin,
            rng=Random(seed),
            recorded=recorded,
            learner=self.learner,
        )
        self.rules.begin()

    def hear(self, event):
        self.events.append(event)
        self.rules.hear(event)

    def learn(self, **changes):
        """Tell the rules of a change in the learner's state."""
        self._change_learner(**changes)
        self.rules.hear(self.learner)

    def _change_learner(self, **changes):
        state = replace(self.learner, **changes)
        warming_up = needs_warm_up(state, self._focus, replay=self._replay)
        self.learner = replace(state, warming_up=warming_up)

    def of(self, kind):
        return [event for event in self.events if isinstance(event, kind)]

    def until(self, kind):
        """Let time pass until the next event of that kind, and return it; None at the end."""
        seen = len(self.of(kind))
        while len(self.of(kind)) == seen:
            if self.rules.finished:
                return None
            self.rules.advance(self.rules.deadline_s)
        return self.of(kind)[seen]

    def send(self, name, after_s=2.0):
        self.rules.command(Command(self.rules.now_s + after_s, name, self.rules.origin))

    def play(self, answer=lambda cue: cue.name):
        """Answer each imagery cue with a command, or with None."""
        while cue := self.until(Cue):
            if cue.name != REST and (name := answer(cue)):
                self.send(name)
        return self
